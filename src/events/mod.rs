//! Events in their internal forms, and the caller's layouts to and from those.
//!
//! No one form suits all data, so there are three. *Streaks* hold any length in a few words,
//! as the positions of their *bounds*.
//! *Gaps* count the events before each *mark*, and are the fastest while marks are rare.
//! A *bitmap* holds what is too busy for either.

mod bits;
mod block;
mod changes;
mod convert;
mod cursor;
mod gather;
mod piece;
mod scanner;
pub(crate) mod sinks;
pub(crate) mod sources;
mod streak;

pub(crate) use bits::{Bits, check_bit_range, fill};
pub(crate) use block::{Block, Held, LIST_LIMIT, Summary, WINDOW, is_dense};
pub(crate) use changes::{Changes, append_changes};
pub(crate) use cursor::Cursor;
pub(crate) use piece::{Gaps, Piece, Streaks};
pub(crate) use scanner::Scanner;
pub use streak::Streak;

/// Gaps are handled this many at a time, so that a batch stays in the first-level cache.
pub(crate) const BATCH: usize = 2048;

/// The caller's packed events are handled this many at a time, so that sums of their numbers fit 32 bits.
pub(crate) const BIT_SPAN: usize = 1 << 30;
