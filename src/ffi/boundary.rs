//! What every call passes through: the checks on pointers, the panic guard, and the statuses.

use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::constants::*;
use crate::error::{Error, Result};
use crate::progress::Progress;

pub(super) fn status_of(error: Error) -> gizmo_status {
    match error {
        Error::Argument(_) | Error::Pair { .. } => GIZMO_ERROR_ARGUMENT,
        Error::State(_) => GIZMO_ERROR_STATE,
        Error::Format { .. } => GIZMO_ERROR_FORMAT,
        Error::Unsupported { .. } => GIZMO_ERROR_UNSUPPORTED,
        Error::Corrupt { .. } => GIZMO_ERROR_CORRUPT,
        Error::Truncated { .. } => GIZMO_ERROR_TRUNCATED,
        Error::OpenRun { .. } => GIZMO_ERROR_OPEN_RUN,
        Error::Limit { .. } => GIZMO_ERROR_LIMIT,
        Error::Memory => GIZMO_ERROR_MEMORY,
        // C has no way to give a decoder a reader.
        Error::Io { .. } => GIZMO_ERROR_INTERNAL,
    }
}

/// The status of a read. `store` gets what it delivered, if anything.
pub(super) fn status_of_read<T>(progress: Progress<T>, store: impl FnOnce(T)) -> gizmo_status {
    match progress {
        Progress::Filled(count) => {
            store(count);
            GIZMO_OK
        }
        Progress::NeedsInput => GIZMO_OK,
        Progress::Lost(_) => GIZMO_LOST,
        Progress::End => GIZMO_END,
    }
}

/// A thread that is in a call, or zero. Each has a cache line to itself.
#[repr(align(64))]
struct Seat(AtomicUsize);

/// This stands in for a thread-local flag. After `dlopen`, the loader allocates a thread's local
/// storage at its first use, and aborts the host if it cannot.
static SEATS: [Seat; 256] = [const { Seat(AtomicUsize::new(0)) }; 256];

/// A number, never zero, that no other living thread has.
fn this_thread() -> usize {
    #[cfg(unix)]
    // SAFETY: it has no preconditions.
    return unsafe { libc::pthread_self() } as usize;
    #[cfg(not(unix))]
    #[allow(clippy::missing_const_for_thread_local, reason = "it is const")]
    {
        thread_local!(static MARK: u8 = const { 0 });
        MARK.with(|mark| std::ptr::from_ref(mark).addr())
    }
}

/// If every seat is taken, or two threads take the same one, the calls go ahead, and only a bug's
/// panic would be printed. So there is no atomic exchange, which takes as long as a bitmap's query.
#[inline]
fn take_seat() -> Option<&'static Seat> {
    let thread = this_thread();
    // The numbers are addresses a stack apart, which a prime spreads out.
    let (before, after) = SEATS.split_at(thread % 251);
    let mut seats = after.iter().chain(before);
    let seat = seats.find(|seat| seat.0.load(Relaxed) == 0)?;
    seat.0.store(thread, Relaxed);
    Some(seat)
}

fn is_in_call() -> bool {
    let thread = this_thread();
    SEATS.iter().any(|seat| seat.0.load(Relaxed) == thread)
}

/// Runs `work`, and turns a panic into `None` without printing anything.
pub(super) fn catch<T>(work: impl FnOnce() -> T) -> Option<T> {
    type Hook = Box<dyn Fn(&PanicHookInfo) + Send + Sync>;
    // A Rust host may share this runtime, so its own panics still reach its own hook.
    static HOST_HOOK: OnceLock<Hook> = OnceLock::new();
    if !std::thread::panicking() {
        HOST_HOOK.get_or_init(|| {
            let hook = panic::take_hook();
            panic::set_hook(Box::new(|info| {
                if let (false, Some(hook)) = (is_in_call(), HOST_HOOK.get()) {
                    hook(info);
                }
            }));
            hook
        });
    }
    let seat = take_seat();
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    if let Some(seat) = seat {
        seat.0.store(0, Relaxed);
    }
    outcome.ok()
}

/// The status of a call that has no handle.
pub(super) fn call(work: impl FnOnce() -> Result<()>) -> gizmo_status {
    catch(work).map_or(GIZMO_ERROR_INTERNAL, |outcome| {
        outcome.map_or_else(status_of, |()| GIZMO_OK)
    })
}

fn check_array<T>(items: *const T, count: usize) -> Result<()> {
    Err(Error::Argument(match count.checked_mul(size_of::<T>()) {
        _ if items.is_null() => "a pointer is null",
        _ if !items.is_aligned() => "a pointer is not aligned for its type",
        Some(size) if size <= isize::MAX as usize => return Ok(()),
        _ => "a count is larger than any buffer",
    }))
}

/// # Safety
/// `items` is null, or valid for `count` reads while the slice lives.
pub(super) unsafe fn input<'a, T>(items: *const T, count: usize) -> Result<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    check_array(items, count)?;
    // SAFETY: checked above, and promised by the caller.
    Ok(unsafe { std::slice::from_raw_parts(items, count) })
}

/// # Safety
/// `items` is null, or valid for `count` writes, and unshared while the slice lives.
pub(super) unsafe fn output<'a, T>(items: *mut T, count: usize) -> Result<&'a mut [T]> {
    if count == 0 {
        return Ok(&mut []);
    }
    check_array(items, count)?;
    // SAFETY: checked above, and promised by the caller.
    Ok(unsafe { std::slice::from_raw_parts_mut(items, count) })
}

/// The place for a result, set to zero so that a call that fails leaves nothing stale in it.
///
/// # Safety
/// `place` is null, or valid for a write, and unshared while the reference lives.
pub(super) unsafe fn result<'a, T: Default>(place: *mut T) -> Result<&'a mut T> {
    check_array(place, 1)?;
    // SAFETY: checked above, and promised by the caller.
    unsafe {
        place.write(T::default());
        Ok(&mut *place)
    }
}

/// The bytes from the start of a buffer that a range of bits reaches.
pub(super) fn bytes_for_bits(first_bit: usize, count: usize) -> Result<usize> {
    let end = first_bit
        .checked_add(count)
        .ok_or(Error::Argument("a range of bits is larger than any buffer"))?;
    Ok(if count == 0 { 0 } else { end.div_ceil(8) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_calling_thread_is_in_a_call_and_only_until_it_ends() {
        let elsewhere = || std::thread::spawn(is_in_call).join().unwrap();
        assert_eq!(catch(|| (is_in_call(), elsewhere())), Some((true, false)));
        assert_eq!(catch(|| panic!("a bug")), None::<()>);
        assert!(!is_in_call());
    }
}
