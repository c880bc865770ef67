//! The Rust API and both formats. `levels` runs all of this again with each set of kernels.

mod levels;
mod properties;
#[path = "../support/mod.rs"]
mod support;
