//! Streaming compression for true/false data, and for bytes.
//!
//! An [`Encoder`] and a [`Decoder`] are pipes that work in bounded memory. Each also has methods
//! that do a whole buffer in one call:
//!
//! ```
//! let events: Vec<u8> = (0..10_000).map(|spin| u8::from(spin % 37 != 0)).collect();
//! let stream = gizmo::Encoder::default().encode_bools(&events)?;
//! assert!(stream.len() < 40);
//! assert_eq!(gizmo::Decoder::default().decode_bools(&stream)?, events);
//! # Ok::<(), gizmo::Error>(())
//! ```
//!
//! Events come and go in four layouts:
//!
//! | Layout | Meaning |
//! | --- | --- |
//! | bools | A byte an event: zero is false, and all else true |
//! | bits | Packed, in either [`BitOrder`] |
//! | runs | Each value is that many trues and then a false |
//! | positions | The indices of the trues, rising |

mod bitmap;
mod bits;
mod classic;
mod codes;
mod decoder;
mod encoder;
mod error;
mod events;
mod ffi;
mod frame;
mod io;
mod kernels;
mod memory;
mod models;
mod options;
mod pairs;
mod progress;
mod runs;
mod threads;
mod whole;

pub use bitmap::{Bitmap, Combination, Operation, Positions};
pub use classic::best_exponent;
pub use codes::integer;
pub use decoder::Decoder;
pub use encoder::Encoder;
pub use error::{Error, Result};
pub use events::Streak;
#[cfg(fuzzing)]
pub use kernels::level::at_every_level;
pub use options::{
    BitOrder, Codec, Compatibility, Content, DecoderOptions, EncoderOptions, Format, Hint, Level,
    MAX_BLOCK_SIZE,
};
pub use pairs::{Quantizer, quantize_pairs, restore_pairs};
pub use progress::{Loss, Progress, Skipped};
pub use runs::{rle, unrle};

/// With the decoder's `whole_` methods, this lets the bindings in this repository decode straight into
/// their own language's memory. It is no part of the API, and any release may change it.
#[doc(hidden)]
pub mod binding {
    pub use crate::error::OutOfMemory;
    pub use crate::whole::{Buffer, DEFAULT_LIMIT};
}

/// The kernels in use: `"avx512"`, `"avx2"`, `"neon"`, `"simd128"` or `"portable"`.
///
/// They are the fastest that the CPU has, unless the environment variable `GIZMO_KERNELS` names
/// another that it has. The choice is made once, and never changes any output.
pub fn kernels() -> &'static str {
    kernels::level::chosen().name().to_str().unwrap_or_default()
}

/// Runs the manual's Rust examples as doctests.
#[cfg(doctest)]
#[doc = include_str!("../docs/bitmaps.md")]
#[doc = include_str!("../docs/integer-codes.md")]
#[doc = include_str!("../docs/rust.md")]
struct Manual;
