//! The functions that concern the library as a whole.

use std::ffi::c_char;

use super::boundary::{call, result};
use super::constants::*;

/// The version of the library that is running, such as "0.2.0".
#[unsafe(no_mangle)]
pub extern "C" fn gizmo_version_string() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The kernels in use: "avx512", "avx2", "neon", "simd128" or "portable". They are the fastest that the
/// CPU has, unless the environment variable GIZMO_KERNELS names another that it has. They never change
/// any output.
#[unsafe(no_mangle)]
pub extern "C" fn gizmo_kernels_string() -> *const c_char {
    crate::kernels::level::chosen().name().as_ptr()
}

/// A short static description of a status. Any value is safe.
#[unsafe(no_mangle)]
pub extern "C" fn gizmo_status_message(status: gizmo_status) -> *const c_char {
    let message = match status {
        GIZMO_OK => c"success",
        GIZMO_END => c"end of stream",
        GIZMO_LOST => c"part of the stream was lost",
        GIZMO_ERROR_ARGUMENT => c"invalid argument",
        GIZMO_ERROR_STATE => c"call out of place",
        GIZMO_ERROR_FORMAT => c"not a gizmo stream",
        GIZMO_ERROR_UNSUPPORTED => c"unsupported stream",
        GIZMO_ERROR_CORRUPT => c"corrupt stream",
        GIZMO_ERROR_TRUNCATED => c"truncated stream",
        GIZMO_ERROR_OPEN_RUN => c"the events end in trues that no false closes",
        GIZMO_ERROR_LIMIT => c"limit reached",
        GIZMO_ERROR_MEMORY => c"out of memory",
        GIZMO_ERROR_INTERNAL => c"internal error",
        _ => c"unknown status",
    };
    message.as_ptr()
}

/// The exponent that gives the shortest classic stream for independent events that are true with
/// this probability: 5 for roulette's 36/37.
///
/// Errors: ARGUMENT unless the probability is from 0 to 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_best_exponent(probability: f64, exponent: *mut u32) -> gizmo_status {
    call(|| {
        // SAFETY: the header's contract on pointers.
        let exponent = unsafe { result(exponent) }?;
        *exponent = crate::best_exponent(probability)?.into();
        Ok(())
    })
}
