//! Pairs of measurements.

use std::ptr::null_mut;

use super::boundary::input;
use super::constants::gizmo_status;
use super::decoder::gizmo_decoder;
use super::encoder::gizmo_encoder;
use super::whole::{Places, decode, encode};
use crate::error::Error;
use crate::options::{Compatibility, DecoderOptions, Format};
use crate::{Decoder, quantize_pairs};

/// Rounds pairs of measurements to a hexagonal grid, and makes a stream of them for the caller to pass
/// to gizmo_free. `xy` is x0, y0, x1, y1 and so on. Each point will be restored within `max_error` of
/// itself, in a straight line.
///
/// Errors: ARGUMENT if `max_error` is not finite and above zero, or if a pair holds a NaN, an infinity
/// or a value of over 2^49 times `max_error` (gizmo_encode_pairs names the pair); MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_quantize_pairs(
    xy: *const f64,
    pairs: usize,
    max_error: f64,
    stream: *mut *mut u8,
    size: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on pointers.
    unsafe { gizmo_encode_pairs(null_mut(), xy, pairs, max_error, stream, size) }
}

/// The pairs of a stream, for the caller to pass to gizmo_free. They are the same on every platform.
///
/// Errors: LIMIT if there are more than `max_pairs`, where zero means 1 GiB of them; STATE if the
/// stream holds events or bytes; FORMAT, UNSUPPORTED, CORRUPT or TRUNCATED; MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_restore_pairs(
    stream: *const u8,
    size: usize,
    max_pairs: u64,
    xy: *mut *mut f64,
    pairs: *mut usize,
) -> gizmo_status {
    let options = DecoderOptions {
        max_output: (max_pairs > 0).then_some(max_pairs),
        ..DecoderOptions::new()
    };
    // SAFETY: the header's contract on pointers.
    unsafe {
        let places = Places::new(xy.cast(), pairs);
        decode(null_mut(), stream, size, places, |_, stream| {
            Decoder::new(options).whole_pairs(stream)
        })
    }
}

/// gizmo_quantize_pairs as a one-call function, whose handle keeps an error's text, which names the pair.
///
/// Errors: also STATE if the handle asks for the classic format or for what 0.1.0 reads. No other
/// parameter applies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encode_pairs(
    e: *mut gizmo_encoder,
    xy: *const f64,
    pairs: usize,
    max_error: f64,
    stream: *mut *mut u8,
    size: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        encode(e, stream, size, |encoder| {
            encoder.reset();
            let options = encoder.options();
            if options.format == Format::Classic || options.compatibility == Compatibility::V0_1 {
                return Err(Error::State(
                    "neither the classic format nor gizmo 0.1.0 has a place for pairs",
                ));
            }
            quantize_pairs(input(xy.cast(), pairs)?, max_error)
        })
    }
}

/// gizmo_restore_pairs as a one-call function. GIZMO_PARAM_MAX_OUTPUT counts pairs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decode_pairs(
    d: *mut gizmo_decoder,
    stream: *const u8,
    size: usize,
    xy: *mut *mut f64,
    pairs: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        let places = Places::new(xy.cast(), pairs);
        decode(d, stream, size, places, Decoder::whole_pairs)
    }
}
