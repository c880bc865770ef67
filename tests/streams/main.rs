//! The Rust API and both formats. `levels` runs all of this again with each set of kernels.

mod best;
mod bitmaps;
mod classic;
mod damage;
mod edges;
mod flush;
mod labels;
mod levels;
mod limits;
mod pairs;
mod platforms;
mod positions32;
mod properties;
mod recovery;
mod seeking;
mod sizes;
mod structure_sizes;
mod structured;
#[path = "../support/mod.rs"]
mod support;
mod threads;
