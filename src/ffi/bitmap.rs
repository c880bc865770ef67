//! `gizmo_bitmap`, and the functions that combine bitmaps.

use std::ffi::c_char;

use super::boundary::{self, input, output, result};
use super::constants::*;
use super::encoder::gizmo_encoder;
use super::handle::{self, Handle};
use super::{params, whole};
use crate::error::{Error, Result};
use crate::{Bitmap, Combination};

type Borrowing = Bitmap<&'static [u8]>;

const NOT_OPEN: Error = Error::State("the bitmap has no stream; open one first");

/// A framed stream of events, queried where it lies as the set of its trues' positions. Past its
/// length, all is false.
///
/// A block is checked and decoded when a question first needs it, so any question may give a fault
/// of the stream, or MEMORY. The handle stays usable. Without an open stream they give STATE.
#[derive(Default)]
pub struct gizmo_bitmap(Handle<Borrowing>);

/// No stream is empty, so no bytes stand for none.
fn opened(bitmap: &Borrowing) -> Result<&Borrowing> {
    Some(bitmap)
        .filter(|_| !bitmap.as_bytes().is_empty())
        .ok_or(NOT_OPEN)
}

/// # Safety
/// `b` is null, or a live handle that no other thread is using.
#[inline(always)]
unsafe fn call(
    b: *mut gizmo_bitmap,
    work: impl FnOnce(&mut Borrowing) -> Result<gizmo_status>,
) -> gizmo_status {
    // SAFETY: promised by the caller.
    unsafe { b.as_mut() }.map_or(GIZMO_ERROR_ARGUMENT, |b| b.0.call(work))
}

/// # Safety
/// As for `call` and `result`.
#[inline(always)]
unsafe fn ask(
    b: *mut gizmo_bitmap,
    answer: *mut u64,
    question: impl FnOnce(&Borrowing) -> Result<Option<u64>>,
) -> gizmo_status {
    // SAFETY: promised by the caller.
    unsafe {
        let answer = result(answer);
        call(b, |bitmap| {
            let (answer, found) = (answer?, question(opened(bitmap)?)?);
            *answer = found.unwrap_or(0);
            Ok(found.map_or(GIZMO_END, |_| GIZMO_OK))
        })
    }
}

/// A new bitmap with no stream. NULL if memory has run out.
#[unsafe(no_mangle)]
pub extern "C" fn gizmo_bitmap_new() -> *mut gizmo_bitmap {
    handle::allocate()
}

/// Frees a bitmap, but not its stream. NULL is harmless.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_bitmap_free(b: *mut gizmo_bitmap) {
    // SAFETY: the header's contract on handles.
    unsafe { handle::free(b) }
}

/// Sets GIZMO_PARAM_MAX_MEMORY, at any time.
///
/// Errors: ARGUMENT for any other parameter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_bitmap_set(
    b: *mut gizmo_bitmap,
    param: gizmo_param,
    value: u64,
) -> gizmo_status {
    let set = |bitmap: &mut Borrowing| {
        if param != GIZMO_PARAM_MAX_MEMORY {
            return Err(Error::Argument("a bitmap has no such parameter"));
        }
        bitmap.set_max_memory(value);
        Ok(GIZMO_OK)
    };
    // SAFETY: the header's contract on handles.
    unsafe { call(b, set) }
}

/// Borrows one stream, or several that are joined, and reads the totals and the seek index. The bytes
/// must stay valid and unchanged until the next open, or the free. After an error, other than a
/// refused argument, the bitmap has no stream.
///
/// Errors: FORMAT for a classic stream; STATE for a stream of bytes; any fault that hides the totals;
/// MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_bitmap_open(
    b: *mut gizmo_bitmap,
    stream: *const u8,
    size: usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers, and this function's on the borrow.
    unsafe {
        call(b, |bitmap| {
            let outcome = bitmap.reopen(input(stream, size)?);
            outcome
                .inspect_err(|_| _ = bitmap.reopen(&[]))
                .map(|()| GIZMO_OK)
        })
    }
}

/// Answers GIZMO_INFO_LENGTH, _TRUES, _HINT, _WIDTH, _FORMAT or _CONTENT. It leaves gizmo_bitmap_error
/// as it was.
///
/// Errors: ARGUMENT for any other question; STATE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_bitmap_get(
    b: *const gizmo_bitmap,
    info: gizmo_info,
    value: *mut u64,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    match unsafe { (b.as_ref(), result(value)) } {
        (Some(b), _) if b.0.is_poisoned() => GIZMO_ERROR_INTERNAL,
        (Some(b), Ok(value)) => boundary::call(|| {
            let answer = params::get_bitmap(&b.0.inner, info)?;
            opened(&b.0.inner).map(|_| *value = answer)
        }),
        _ => GIZMO_ERROR_ARGUMENT,
    }
}

/// Sets each answer to 1 if the event at its position is true, and to 0 if not. The positions may come
/// in any order. After a fault of the stream, every answer is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_bitmap_contains(
    b: *mut gizmo_bitmap,
    positions: *const u64,
    count: usize,
    answers: *mut u8,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        call(b, |bitmap| {
            let (positions, answers) = (input(positions, count)?, output(answers, count)?);
            opened(bitmap)?
                .contains_each(positions, answers)
                .map(|()| GIZMO_OK)
        })
    }
}

/// Counts the trues before `position`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_bitmap_rank(
    b: *mut gizmo_bitmap,
    position: u64,
    trues: *mut u64,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe { ask(b, trues, |bitmap| bitmap.rank(position).map(Some)) }
}

/// Finds the true that has `rank` others before it. GIZMO_END if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_bitmap_select(
    b: *mut gizmo_bitmap,
    rank: u64,
    position: *mut u64,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe { ask(b, position, |bitmap| bitmap.select(rank)) }
}

/// Finds the first true at or after `from`. GIZMO_END if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_bitmap_next(
    b: *mut gizmo_bitmap,
    from: u64,
    position: *mut u64,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe { ask(b, position, |bitmap| bitmap.next(from)) }
}

/// The text of the bitmap's last error, or "". It is valid until the next call on the bitmap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_bitmap_error(b: *const gizmo_bitmap) -> *const c_char {
    // SAFETY: the header's contract on handles.
    Handle::message(unsafe { b.as_ref() }.map(|b| &b.0))
}

/// Runs `work` on the combination, and leaves the text of an error with the input that caused it.
///
/// # Safety
/// `inputs` is as for `input`, and each is null or a live handle that no other thread is using.
unsafe fn combine<T>(
    op: gizmo_operation,
    inputs: *const *mut gizmo_bitmap,
    count: usize,
    work: impl FnOnce(&mut Combination) -> Result<T>,
) -> Result<T> {
    // SAFETY: promised by the caller.
    let (operation, inputs) = (params::operation(op)?, unsafe { input(inputs, count) }?);
    for &b in inputs {
        // SAFETY: promised by the caller. No other reference to the handle is alive.
        let b = unsafe { b.as_mut() }.ok_or(Error::Argument("a bitmap is null"))?;
        if b.0.is_poisoned() {
            return Err(Error::State(
                "a bitmap has met a bug, and can only be freed",
            ));
        }
        opened(&b.0.inner)
            .map(drop)
            .inspect_err(|error| b.0.note(error))?;
    }
    // SAFETY: none is null. The references are shared, so one handle may appear twice.
    let bitmaps = inputs.iter().map(|&b| unsafe { &(*b).0.inner });
    let mut combination = Combination::new(operation, bitmaps)?;
    let (outcome, culprit) = (work(&mut combination), combination.faulty_input());
    drop(combination);
    if let (Err(error), Some(culprit)) = (&outcome, culprit) {
        // SAFETY: the shared references have ended.
        unsafe { &mut *inputs[culprit] }.0.note(error);
    }
    outcome
}

/// Combines bitmaps into the very stream that encoding the result's events would give, for the caller
/// to pass to gizmo_free. `e` may be NULL, as in the other one-call functions.
///
/// The result is as long as the longest input, and one bitmap may appear twice. Apart from the result,
/// memory does not grow with their length.
///
/// Errors: ARGUMENT for no inputs or an unknown operation; STATE for an input with no stream; a fault
/// in an input's stream, whose text gizmo_bitmap_error of that input then has too; MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_combine(
    e: *mut gizmo_encoder,
    op: gizmo_operation,
    inputs: *const *mut gizmo_bitmap,
    count: usize,
    stream: *mut *mut u8,
    size: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        whole::encode(e, stream, size, |encoder| {
            combine(op, inputs, count, |combination| combination.encode(encoder))
        })
    }
}

/// Counts the trues that gizmo_combine would give, without making the stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_combine_count(
    op: gizmo_operation,
    inputs: *const *mut gizmo_bitmap,
    count: usize,
    trues: *mut u64,
) -> gizmo_status {
    // SAFETY: the header's contract on handles and pointers.
    unsafe {
        boundary::call(|| {
            let trues = result(trues)?;
            combine(op, inputs, count, |combination| combination.count())
                .map(|count| *trues = count)
        })
    }
}
