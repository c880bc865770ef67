//! Each change as a move from the like change one width back: for masks, maps and scanned pages.
//!
//! It is the idea of two-dimensional fax coding (ITU-T T.6), with fitted codes, and with no rows: the
//! changes are one list, so blank rows cost nothing and the time goes by the change. The bits are
//! specified in `docs/format/edges.md`.

mod decode;
mod encode;
mod steps;

pub(super) use decode::decode;
pub(super) use encode::{encode, estimate};

/// Whether a block of this length may have edges.
pub(super) fn allows(length: u64) -> bool {
    length < crate::kernels::edges::POSITION_LIMIT.into()
}
