//! Stands in for `fold.rs` on CPUs that cannot gather and spread bits. They code gap by gap.

#[derive(Clone, Copy)]
pub(crate) enum Folder {}

impl Folder {
    pub(crate) fn detect() -> Option<Self> {
        None
    }

    pub(crate) fn fold(self, _: &mut [[u8; 8]], _: usize, _: &mut [[u8; 8]], _: usize) -> usize {
        match self {}
    }

    pub(crate) fn unfold(self, _: &[u8], _: &[u8], _: bool, _: &mut [[u8; 8]]) {
        match self {}
    }
}
