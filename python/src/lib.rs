//! `gizmo_codec._native`: gizmo's Rust API over Python's buffers, with the GIL released.
//!
//! The package around it checks arguments and shapes arrays. `_native.pyi` has the signatures.

mod arrow;
mod bitmap;
mod decoder;
mod encoder;
mod errors;
mod memory;
mod quantizer;
mod whole;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        bitmap::Bitmap, decoder::Decoder, encoder::Encoder, quantizer::Quantizer, whole::Stream,
    };

    #[pymodule_export]
    const DEFAULT_LIMIT: u64 = gizmo::binding::DEFAULT_LIMIT;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
