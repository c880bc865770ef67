//! The one-call functions, and the memory that they return.

use std::ffi::c_void;
use std::ptr::NonNull;

use super::boundary::{bytes_for_bits, call, input, result};
use super::constants::*;
use super::decoder::gizmo_decoder;
use super::encoder::gizmo_encoder;
use crate::error::{OutOfMemory, Result};
use crate::whole::{Buffer, countable};
use crate::{Decoder, Encoder, runs};

/// What a result is made of. All its bits may be zero.
pub(super) trait Numbers {}

impl Numbers for u8 {}
impl Numbers for u64 {}
impl Numbers for [f64; 2] {}

/// Numbers on the C heap, so that `gizmo_free` needs no size.
pub(super) struct Owned<T> {
    items: NonNull<T>,
    count: usize,
}

impl<T: Numbers> Buffer<T> for Owned<T> {
    fn zeroed(count: usize) -> Result<Self, OutOfMemory> {
        // SAFETY: `calloc` takes any sizes, and checks their product.
        let items = unsafe { libc::calloc(count.max(1), size_of::<T>()) };
        NonNull::new(items.cast())
            .map(|items| Self { items, count })
            .ok_or(OutOfMemory)
    }
}

impl<T> AsMut<[T]> for Owned<T> {
    fn as_mut(&mut self) -> &mut [T] {
        // SAFETY: `zeroed` made this many, and zero bits are valid `Numbers`.
        unsafe { std::slice::from_raw_parts_mut(self.items.as_ptr(), self.count) }
    }
}

impl<T> Drop for Owned<T> {
    fn drop(&mut self) {
        // SAFETY: the memory came from `calloc`, and has not been handed over.
        unsafe { libc::free(self.items.as_ptr().cast()) }
    }
}

/// The two places that a result goes to.
pub(super) struct Places<'a, T>(Result<&'a mut *mut T>, Result<&'a mut usize>);

impl<T> Places<'_, T> {
    /// # Safety
    /// As for `result`.
    pub(super) unsafe fn new(items: *mut *mut T, count: *mut usize) -> Self {
        // SAFETY: promised by the caller.
        unsafe { Self(result(items), result(count)) }
    }

    fn fill(self, work: impl FnOnce() -> Result<Owned<T>>) -> Result<()> {
        let (items, count) = (self.0?, self.1?);
        let owned = std::mem::ManuallyDrop::new(work()?);
        (*items, *count) = (owned.items.as_ptr(), owned.count);
        Ok(())
    }
}

/// # Safety
/// `e` is null or a live handle that no other thread is using, and the others are as for `result`.
pub(super) unsafe fn encode(
    e: *mut gizmo_encoder,
    stream: *mut *mut u8,
    size: *mut usize,
    work: impl FnOnce(&mut Encoder) -> Result<Vec<u8>>,
) -> gizmo_status {
    // SAFETY: promised by the caller.
    let (e, places) = unsafe { (e.as_mut(), Places::new(stream, size)) };
    let copied = |encoder: &mut Encoder| {
        let stream = work(encoder)?;
        let mut owned = Owned::zeroed(stream.len())?;
        owned.as_mut().copy_from_slice(&stream);
        Ok(owned)
    };
    e.unwrap_or(&mut gizmo_encoder::default())
        .0
        .call(|encoder| places.fill(|| copied(encoder)).map(|()| GIZMO_OK))
}

/// # Safety
/// `d` is null or a live handle that no other thread is using, and `stream` is as for `input`.
pub(super) unsafe fn decode<T>(
    d: *mut gizmo_decoder,
    stream: *const u8,
    size: usize,
    places: Places<T>,
    work: impl FnOnce(&mut Decoder<'static>, &'static [u8]) -> Result<Owned<T>>,
) -> gizmo_status {
    // SAFETY: promised by the caller. `work` ends in a reset, which ends the borrow.
    let (d, stream) = unsafe { (d.as_mut(), input(stream, size)) };
    d.unwrap_or(&mut gizmo_decoder::default())
        .0
        .call(|decoder| places.fill(|| work(decoder, stream?)).map(|()| GIZMO_OK))
}

/// Frees a result of the one-call functions. NULL is harmless.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_free(result: *mut c_void) {
    // SAFETY: the header's contract: it is null, or a result that `calloc` made.
    unsafe { libc::free(result) }
}

/// Encodes a byte an event into a whole stream, for the caller to pass to gizmo_free.
///
/// In every one-call function the handle may be NULL, for the default parameters. Otherwise it is
/// reset, lends its parameters and buffers, and keeps the full text of an error. After an error the
/// result is NULL and its count zero, and a refused argument may leave the handle as it was. The
/// errors are those of the streaming functions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encode_bools(
    e: *mut gizmo_encoder,
    events: *const u8,
    count: usize,
    stream: *mut *mut u8,
    size: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        encode(e, stream, size, |encoder| {
            encoder.encode_bools(input(events, count)?)
        })
    }
}

/// Encodes `count` packed events.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encode_bits(
    e: *mut gizmo_encoder,
    bits: *const u8,
    count: usize,
    stream: *mut *mut u8,
    size: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        encode(e, stream, size, |encoder| {
            encoder.encode_bits(input(bits, bytes_for_bits(0, count)?)?, count)
        })
    }
}

/// Encodes runs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encode_runs(
    e: *mut gizmo_encoder,
    runs: *const u64,
    count: usize,
    stream: *mut *mut u8,
    size: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        encode(e, stream, size, |encoder| {
            encoder.encode_runs(input(runs, count)?)
        })
    }
}

/// Encodes `length` events that are true at these rising positions alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_encode_positions(
    e: *mut gizmo_encoder,
    positions: *const u64,
    count: usize,
    length: u64,
    stream: *mut *mut u8,
    size: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        encode(e, stream, size, |encoder| {
            encoder.encode_positions(input(positions, count)?, length)
        })
    }
}

/// Compresses ordinary bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_compress(
    e: *mut gizmo_encoder,
    bytes: *const u8,
    count: usize,
    stream: *mut *mut u8,
    size: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        encode(e, stream, size, |encoder| {
            encoder.compress(input(bytes, count)?)
        })
    }
}

/// Decodes a whole input to a byte an event, for the caller to pass to gizmo_free.
///
/// Every one-call decoding function checks GIZMO_PARAM_MAX_OUTPUT before it allocates the result.
/// Without that parameter, a result of over 1 GiB is GIZMO_ERROR_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decode_bools(
    d: *mut gizmo_decoder,
    stream: *const u8,
    size: usize,
    events: *mut *mut u8,
    count: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        decode(
            d,
            stream,
            size,
            Places::new(events, count),
            |decoder, stream| Ok(decoder.whole_bools(stream)?.0),
        )
    }
}

/// Decodes to `count` packed events, padded with zeros to a whole byte.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decode_bits(
    d: *mut gizmo_decoder,
    stream: *const u8,
    size: usize,
    bits: *mut *mut u8,
    count: *mut usize,
) -> gizmo_status {
    let counted_in_events = |decoder: &mut Decoder<'static>, stream| {
        let (mut bits, length): (Owned<u8>, _) = decoder.whole_bits(stream, countable)?;
        // From here on the count is only handed over, and never used to make a slice.
        bits.count = length;
        Ok(bits)
    };
    // SAFETY: the header's contract on handles and pointers.
    unsafe { decode(d, stream, size, Places::new(bits, count), counted_in_events) }
}

/// Decodes to runs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decode_runs(
    d: *mut gizmo_decoder,
    stream: *const u8,
    size: usize,
    runs: *mut *mut u64,
    count: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        decode(
            d,
            stream,
            size,
            Places::new(runs, count),
            |decoder, stream| Ok(decoder.whole_runs(stream)?.0),
        )
    }
}

/// Decodes to the `count` positions of the trues among `length` events.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decode_positions(
    d: *mut gizmo_decoder,
    stream: *const u8,
    size: usize,
    positions: *mut *mut u64,
    count: *mut usize,
    length: *mut u64,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        let length = result(length);
        decode(
            d,
            stream,
            size,
            Places::new(positions, count),
            |decoder, stream| {
                let (length, positions) = (length?, decoder.whole_positions(stream)?);
                *length = positions.1;
                Ok(positions.0)
            },
        )
    }
}

/// Decompresses ordinary bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_decompress(
    d: *mut gizmo_decoder,
    stream: *const u8,
    size: usize,
    bytes: *mut *mut u8,
    count: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        decode(
            d,
            stream,
            size,
            Places::new(bytes, count),
            |decoder, stream| Ok(decoder.whole_bytes(stream)?.0),
        )
    }
}

/// The count of trues before each false, for the caller to pass to gizmo_free.
///
/// Errors: ARGUMENT if there are no events; OPEN_RUN if the last is true; MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_rle(
    events: *const u8,
    count: usize,
    runs: *mut *mut u64,
    run_count: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on pointers.
    unsafe { call(|| Places::new(runs, run_count).fill(|| runs::rle_into(input(events, count)?))) }
}

/// The events of these runs, as 0s and 1s, for the caller to pass to gizmo_free.
///
/// Errors: LIMIT if there would be more than `max_output`, where zero means 1 GiB; MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_unrle(
    runs: *const u64,
    run_count: usize,
    max_output: u64,
    events: *mut *mut u8,
    count: *mut usize,
) -> gizmo_status {
    let limit = (max_output > 0).then_some(max_output);
    // SAFETY: the header's contract on pointers.
    unsafe {
        call(|| {
            Places::new(events, count).fill(|| runs::unrle_into(input(runs, run_count)?, limit))
        })
    }
}
