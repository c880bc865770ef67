//! Masks as people keep them: PBM, PNG and COCO's run-length JSON.
//!
//! Whatever the kind, the events are the pixels row by row from the top left, and a true is what
//! the kind itself calls 1.

pub mod coco;
mod coco_json;
mod interlace;
pub mod pbm;
mod picture;
pub mod png;
mod shades;

pub use picture::{Mask, NextRow, Size, clear_padding};
