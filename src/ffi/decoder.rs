//! `gizmo_decoder` and its streaming functions.

use std::ffi::c_char;

use super::boundary::{self, bytes_for_bits, input, output, result, status_of_read};
use super::constants::*;
use super::handle::{self, Handle};
use super::params;
use crate::error::Result;
use crate::{Decoder, Progress};

/// A pipe that takes a compressed stream in either format and gives its events or bytes.
#[derive(Default)]
pub struct gizmo_decoder(pub(super) Handle<Decoder<'static>>);

/// # Safety
/// `d` is null, or a live handle that no other thread is using.
unsafe fn call(
    d: *mut gizmo_decoder,
    work: impl FnOnce(&mut Decoder<'static>) -> Result<()>,
) -> gizmo_status {
    // SAFETY: promised by the caller.
    unsafe { d.as_mut() }.map_or(GIZMO_ERROR_ARGUMENT, |d| {
        d.0.call(|decoder| work(decoder).map(|()| GIZMO_OK))
    })
}

/// # Safety
/// As for `call` and `result`.
unsafe fn read<T: Default>(
    d: *mut gizmo_decoder,
    filled: *mut T,
    work: impl FnOnce(&mut Decoder) -> Result<Progress<T>>,
) -> gizmo_status {
    // SAFETY: promised by the caller.
    let (d, filled) = unsafe { (d.as_mut(), result(filled)) };
    d.map_or(GIZMO_ERROR_ARGUMENT, |d| {
        d.0.call(|decoder| {
            let filled = filled?;
            Ok(status_of_read(work(decoder)?, |count| *filled = count))
        })
    })
}

/// A new decoder with the default parameters. NULL if memory has run out.
#[unsafe(no_mangle)]
pub extern "C" fn gizmo_decoder_new() -> *mut gizmo_decoder {
    handle::allocate()
}

/// Frees a decoder. NULL is harmless.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decoder_free(d: *mut gizmo_decoder) {
    // SAFETY: the header's contract on handles.
    unsafe { handle::free(d) }
}

/// Drops the stream in hand, and any fault, and awaits another. It keeps the parameters and the buffers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decoder_reset(d: *mut gizmo_decoder) -> gizmo_status {
    let reset = |decoder: &mut Decoder| {
        decoder.reset();
        Ok(())
    };
    // SAFETY: the header's contract on handles.
    unsafe { call(d, reset) }
}

/// Sets a parameter.
///
/// Errors: ARGUMENT for an unknown parameter or value; STATE once the stream has begun.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decoder_set(
    d: *mut gizmo_decoder,
    param: gizmo_param,
    value: u64,
) -> gizmo_status {
    // SAFETY: the header's contract on handles.
    unsafe {
        call(d, |decoder| {
            decoder.set_options(params::set_decoder(decoder.options(), param, value)?)
        })
    }
}

/// Answers a GIZMO_INFO_ question. It leaves gizmo_decoder_error as it was.
///
/// Errors: ARGUMENT for an unknown question; STATE if the answer is not known.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decoder_get(
    d: *const gizmo_decoder,
    info: gizmo_info,
    value: *mut u64,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    match unsafe { (d.as_ref(), result(value)) } {
        (Some(d), _) if d.0.is_poisoned() => GIZMO_ERROR_INTERNAL,
        (Some(d), Ok(value)) => {
            boundary::call(|| params::get(&d.0.inner, info).map(|answer| *value = answer))
        }
        _ => GIZMO_ERROR_ARGUMENT,
    }
}

/// Takes compressed bytes.
///
/// Errors: STATE after finish or open; MEMORY; any fault that a read has already reported.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decoder_write(
    d: *mut gizmo_decoder,
    data: *const u8,
    count: usize,
    taken: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        read(d, taken, |decoder| {
            decoder.write(input(data, count)?).map(Progress::Filled)
        })
    }
}

/// Says that there is no more input. A second call does nothing.
///
/// Errors: any fault that a read has already reported.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decoder_finish(d: *mut gizmo_decoder) -> gizmo_status {
    // SAFETY: the header's contract on handles.
    unsafe { call(d, Decoder::finish) }
}

/// Reads a byte an event: 0 or 1.
///
/// Every read returns GIZMO_OK, GIZMO_END or, while recovering, GIZMO_LOST.
/// Errors: FORMAT, UNSUPPORTED, CORRUPT and TRUNCATED for faults in the stream; LIMIT; MEMORY;
/// STATE if events are asked of a stream of bytes, or bytes of a stream of events.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decoder_read_bools(
    d: *mut gizmo_decoder,
    events: *mut u8,
    capacity: usize,
    filled: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        read(d, filled, |decoder| {
            decoder.read_bools(output(events, capacity)?)
        })
    }
}

/// Reads at most `capacity` packed events, from bit `first_bit` of `bits` on. The bits that it does
/// not fill are left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decoder_read_bits(
    d: *mut gizmo_decoder,
    bits: *mut u8,
    first_bit: usize,
    capacity: usize,
    filled: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        read(d, filled, |decoder| {
            decoder.read_bits(
                output(bits, bytes_for_bits(first_bit, capacity)?)?,
                first_bit,
                capacity,
            )
        })
    }
}

/// Reads runs: the count of trues before each false.
///
/// Errors: also OPEN_RUN, after the last closed run, at trues that no false closes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decoder_read_runs(
    d: *mut gizmo_decoder,
    runs: *mut u64,
    capacity: usize,
    filled: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        read(d, filled, |decoder| {
            decoder.read_runs(output(runs, capacity)?)
        })
    }
}

/// Reads the positions of the trues, counted from the start of the input. Slots after those filled,
/// up to `capacity`, may be changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decoder_read_positions(
    d: *mut gizmo_decoder,
    positions: *mut u64,
    capacity: usize,
    filled: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        read(d, filled, |decoder| {
            decoder.read_positions(output(positions, capacity)?)
        })
    }
}

/// As gizmo_decoder_read_positions, for positions of 32 bits.
///
/// Errors: also LIMIT at a true past 2^32 - 1, after those before it. It is still the next event,
/// and can be read in another layout.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decoder_read_positions32(
    d: *mut gizmo_decoder,
    positions: *mut u32,
    capacity: usize,
    filled: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        read(d, filled, |decoder| {
            decoder.read_positions32(output(positions, capacity)?)
        })
    }
}

/// Reads ordinary bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decoder_read_bytes(
    d: *mut gizmo_decoder,
    bytes: *mut u8,
    capacity: usize,
    filled: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        read(d, filled, |decoder| {
            decoder.read_bytes(output(bytes, capacity)?)
        })
    }
}

/// Passes over at most `count` events or bytes, as a read would, and counts the trues among them.
/// Whole framed blocks are not decoded, and after gizmo_decoder_open the seek index jumps over them
/// unread. So a seek and a skip count the trues of any range from the blocks at its two ends.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decoder_skip(
    d: *mut gizmo_decoder,
    count: u64,
    skipped: *mut u64,
    trues: *mut u64,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        let trues = result(trues);
        read(d, skipped, |decoder| {
            let trues = trues?;
            Ok(decoder.skip(count)?.map(|skipped| {
                *trues = skipped.trues;
                skipped.count
            }))
        })
    }
}

/// The last error in full, with the byte offset of a fault, or "" if there has been none.
/// It lasts until the next call on the handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decoder_error(d: *const gizmo_decoder) -> *const c_char {
    // SAFETY: the header's contract on handles.
    Handle::message(unsafe { d.as_ref() }.map(|d| &d.0))
}

/// Borrows the whole input, a mapped file say, in place of write and finish. It must stay as it is
/// until the decoder is reset or freed. Faults in it surface in reads.
///
/// Errors: STATE if the decoder already has input; MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decoder_open(
    d: *mut gizmo_decoder,
    data: *const u8,
    count: usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers, and on how long `data` lives.
    unsafe { call(d, |decoder| decoder.open(input(data, count)?)) }
}

/// Makes `position` the next to be read. It decodes one framed block at most, and scans a classic stream.
///
/// Errors: STATE without gizmo_decoder_open, or while recovering; ARGUMENT past the end, and then
/// the position stays as it was; any fault on the way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decoder_seek(d: *mut gizmo_decoder, position: u64) -> gizmo_status {
    // SAFETY: the header's contract on handles.
    unsafe { call(d, |decoder| decoder.seek(position)) }
}
