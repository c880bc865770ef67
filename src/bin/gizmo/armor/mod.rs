//! Armour: a payload as base64 or uuencode, and the way back from what mail has made of that.
//!
//! Reading streams, in bounded memory. `lines` cleans the text, `scan` finds its blocks with the help
//! of `base64` and `uu`, and `read` picks the blocks that are wanted. The result does not depend on how
//! the text is cut into reads.
//!
//! This module uses nothing else in the binary, so that a fuzz target can include it.

mod base64;
mod findings;
mod lines;
mod read;
mod scan;
mod symbols;
mod uu;
mod write;

pub use findings::Repair;
pub use read::{Unarmor, Wanted};
pub use write::Armor;
