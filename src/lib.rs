//! Streaming compression for true/false events and for bytes.

mod error;
mod memory;

pub use error::{Error, Result};
