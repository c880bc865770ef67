//! `gizmo_encoder` and its streaming functions.

use std::ffi::c_char;

use super::boundary::{bytes_for_bits, input, output, result, status_of_read};
use super::constants::*;
use super::handle::{self, Handle};
use super::params;
use crate::Encoder;
use crate::error::Result;

/// A pipe that takes events or bytes and gives a compressed stream.
#[derive(Default)]
pub struct gizmo_encoder(pub(super) Handle<Encoder>);

/// # Safety
/// `e` is null, or a live handle that no other thread is using.
unsafe fn call(
    e: *mut gizmo_encoder,
    work: impl FnOnce(&mut Encoder) -> Result<()>,
) -> gizmo_status {
    // SAFETY: promised by the caller.
    unsafe { e.as_mut() }.map_or(GIZMO_ERROR_ARGUMENT, |e| {
        e.0.call(|encoder| work(encoder).map(|()| GIZMO_OK))
    })
}

/// # Safety
/// As for `call` and `result`.
unsafe fn write<T: Default>(
    e: *mut gizmo_encoder,
    taken: *mut T,
    work: impl FnOnce(&mut Encoder) -> Result<T>,
) -> gizmo_status {
    // SAFETY: promised by the caller.
    unsafe {
        let taken = result(taken);
        call(e, |encoder| {
            taken.and_then(|taken| work(encoder).map(|count| *taken = count))
        })
    }
}

/// A new encoder with the default parameters. NULL if memory has run out.
#[unsafe(no_mangle)]
pub extern "C" fn gizmo_encoder_new() -> *mut gizmo_encoder {
    handle::allocate()
}

/// Frees an encoder. NULL is harmless.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encoder_free(e: *mut gizmo_encoder) {
    // SAFETY: the header's contract on handles.
    unsafe { handle::free(e) }
}

/// Drops the stream in hand and starts another. It keeps the parameters and the buffers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encoder_reset(e: *mut gizmo_encoder) -> gizmo_status {
    let reset = |encoder: &mut Encoder| {
        encoder.reset();
        Ok(())
    };
    // SAFETY: the header's contract on handles.
    unsafe { call(e, reset) }
}

/// Sets a parameter.
///
/// Errors: ARGUMENT for an unknown parameter or value; STATE once the stream has begun.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encoder_set(
    e: *mut gizmo_encoder,
    param: gizmo_param,
    value: u64,
) -> gizmo_status {
    // SAFETY: the header's contract on handles.
    unsafe {
        call(e, |encoder| {
            encoder.set_options(params::set_encoder(encoder.options(), param, value)?)
        })
    }
}

/// Writes a byte an event: zero is false, and all else true.
///
/// Errors, for every write: STATE after finish, or if events and bytes would mix; LIMIT past
/// 2^64 - 1 events; MEMORY. A write that fails has taken nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encoder_write_bools(
    e: *mut gizmo_encoder,
    events: *const u8,
    count: usize,
    taken: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        write(e, taken, |encoder| {
            encoder.write_bools(input(events, count)?)
        })
    }
}

/// Writes `count` packed events, from bit `first_bit` of `bits` on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encoder_write_bits(
    e: *mut gizmo_encoder,
    bits: *const u8,
    first_bit: usize,
    count: usize,
    taken: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        write(e, taken, |encoder| {
            encoder.write_bits(
                input(bits, bytes_for_bits(first_bit, count)?)?,
                first_bit,
                count,
            )
        })
    }
}

/// Writes, for each value, that many trues and then a false.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encoder_write_runs(
    e: *mut gizmo_encoder,
    runs: *const u64,
    count: usize,
    taken: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe { write(e, taken, |encoder| encoder.write_runs(input(runs, count)?)) }
}

/// Writes a true at each position, and falses up to it. Positions count from the start of the
/// stream. gizmo_encoder_write_repeat adds the falses after the last.
///
/// Errors: also ARGUMENT unless each position lies after every event written before it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encoder_write_positions(
    e: *mut gizmo_encoder,
    positions: *const u64,
    count: usize,
    taken: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        write(e, taken, |encoder| {
            encoder.write_positions(input(positions, count)?)
        })
    }
}

/// As gizmo_encoder_write_positions, for positions of 32 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encoder_write_positions32(
    e: *mut gizmo_encoder,
    positions: *const u32,
    count: usize,
    taken: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        write(e, taken, |encoder| {
            encoder.write_positions32(input(positions, count)?)
        })
    }
}

/// Writes one event `count` times, in no more time than once. Zero is false, and all else true.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encoder_write_repeat(
    e: *mut gizmo_encoder,
    event: u8,
    count: u64,
    taken: *mut u64,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe { write(e, taken, |encoder| encoder.write_repeat(event != 0, count)) }
}

/// Writes ordinary bytes.
///
/// Errors: also STATE in the classic format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encoder_write_bytes(
    e: *mut gizmo_encoder,
    bytes: *const u8,
    count: usize,
    taken: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        write(e, taken, |encoder| {
            encoder.write_bytes(input(bytes, count)?)
        })
    }
}

/// Makes what has been written decodable from what can now be read. That ends a framed block, and so
/// costs its framing. A classic stream hands over only its whole bytes.
///
/// Errors: STATE after finish; MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encoder_flush(e: *mut gizmo_encoder) -> gizmo_status {
    // SAFETY: the header's contract on handles.
    unsafe { call(e, Encoder::flush) }
}

/// Ends the stream. Read until GIZMO_END. A second call does nothing.
///
/// Errors: STATE if a codec for bytes is set in the classic format; MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encoder_finish(e: *mut gizmo_encoder) -> gizmo_status {
    // SAFETY: the header's contract on handles.
    unsafe { call(e, Encoder::finish) }
}

/// Moves compressed bytes to `out`. Returns GIZMO_OK, or GIZMO_END after the last.
///
/// Errors: MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encoder_read(
    e: *mut gizmo_encoder,
    out: *mut u8,
    capacity: usize,
    filled: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    let (e, out, filled) = unsafe { (e.as_mut(), output(out, capacity), result(filled)) };
    e.map_or(GIZMO_ERROR_ARGUMENT, |e| {
        e.0.call(|encoder| {
            let filled = filled?;
            Ok(status_of_read(encoder.read(out?)?, |count| *filled = count))
        })
    })
}

/// The last error in full, or "" if there has been none. It lasts until the next call on the handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encoder_error(e: *const gizmo_encoder) -> *const c_char {
    // SAFETY: the header's contract on handles.
    Handle::message(unsafe { e.as_ref() }.map(|e| &e.0))
}
