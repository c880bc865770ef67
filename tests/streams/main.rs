//! The Rust API and both formats. `levels` runs all of this again with each set of kernels.

mod classic;
mod damage;
mod edges;
mod flush;
mod levels;
mod limits;
mod properties;
mod recovery;
mod seeking;
mod sizes;
#[path = "../support/mod.rs"]
mod support;
