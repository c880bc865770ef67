//! Framed streams of events as sets: questions about one, and combinations of several.
//!
//! Each file uses only those after it: `combination`, `handle` and `sweep`, `blend` and `overlap`,
//! `store`, `tile`, `list` and `words`.

mod blend;
mod combination;
mod handle;
mod list;
mod overlap;
mod store;
mod sweep;
mod tile;
mod words;

pub use combination::Combination;
pub use handle::{Bitmap, Positions};
pub use sweep::Operation;
