//! Events in their internal forms, and the caller's layouts to and from those.
//!
//! No one form suits all data, so there are three. *Streaks* hold any length in a few words.
//! *Gaps* count the events before each *mark*, and are the fastest while marks are rare.
//! A *bitmap* holds what is too busy for either.

mod bits;
mod block;
mod cursor;
mod gather;
mod piece;
pub(crate) mod sinks;
pub(crate) mod sources;

pub(crate) use bits::{Bits, Scanner, check_bit_range, fill};
pub(crate) use block::{Block, LIST_LIMIT, WINDOW};
pub(crate) use cursor::Cursor;
pub use piece::Streak;
pub(crate) use piece::{Gaps, Piece};

/// Gaps are handled this many at a time, so that a batch stays in the first-level cache.
pub(crate) const BATCH: usize = 2048;
