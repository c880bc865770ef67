//! Scratch space that the event codecs keep from block to block.

use super::Shape;
use crate::codes::binned;
use crate::events::{Block, Scanner, WINDOW};

#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) scanner: Scanner,
    pub(super) binned_encoder: binned::Encoder,
    pub(super) binned_decoder: binned::Decoder,
    pub(super) gaps: Vec<u32>,
    pub(super) pairs: [Vec<u64>; 2],
    pub(super) words: Vec<[u8; 8]>,
}

impl Workspace {
    /// Frees the large buffers that only other kinds of block need, so that a stream that has
    /// blocks of every kind takes no more memory than one of them.
    pub(super) fn shed(&mut self, shape: Shape, block: &mut Block) {
        if shape.length > WINDOW {
            (self.gaps, self.words) = Default::default();
        }
        block.shed(shape.length);
    }
}
