//! What the kinds of handle share: their memory, their last error, and poisoning.

use std::alloc::{self, Layout};
use std::ffi::c_char;
use std::fmt::Display;
use std::io::Write;

use super::boundary::{catch, status_of};
use super::constants::*;
use crate::error::Result;

const MESSAGE_SIZE: usize = 256;

pub(super) struct Handle<T> {
    pub(super) inner: T,
    is_poisoned: bool,
    /// A C string. Its room is fixed, so that running out of memory can be reported too.
    message: [u8; MESSAGE_SIZE],
}

impl<T: Default> Default for Handle<T> {
    fn default() -> Self {
        Self {
            inner: T::default(),
            is_poisoned: false,
            message: [0; MESSAGE_SIZE],
        }
    }
}

impl<T> Handle<T> {
    pub(super) fn note(&mut self, message: impl Display) {
        self.message.fill(0);
        // The only failure is a message too long, and that is cut short.
        _ = write!(&mut self.message[..MESSAGE_SIZE - 1], "{message}");
    }

    pub(super) fn call(
        &mut self,
        work: impl FnOnce(&mut T) -> Result<gizmo_status>,
    ) -> gizmo_status {
        if self.is_poisoned {
            return GIZMO_ERROR_INTERNAL;
        }
        match catch(|| work(&mut self.inner)) {
            Some(Ok(status)) => status,
            Some(Err(error)) => {
                self.note(error);
                status_of(error)
            }
            None => {
                self.is_poisoned = true;
                self.note("internal error: gizmo has a bug, and this handle can only be freed");
                GIZMO_ERROR_INTERNAL
            }
        }
    }

    pub(super) fn is_poisoned(&self) -> bool {
        self.is_poisoned
    }

    pub(super) fn message(handle: Option<&Self>) -> *const c_char {
        handle.map_or(c"the handle is null".as_ptr(), |handle| {
            handle.message.as_ptr().cast()
        })
    }
}

/// Like `Box::into_raw(Box::default())`, but null where that would abort.
pub(super) fn allocate<H: Default>() -> *mut H {
    const { assert!(size_of::<H>() > 0) };
    // SAFETY: the layout is not empty, and the memory is written only if it was granted.
    unsafe {
        let handle = alloc::alloc(Layout::new::<H>()).cast::<H>();
        if !handle.is_null() {
            handle.write(H::default());
        }
        handle
    }
}

/// # Safety
/// `handle` is null, or came from `allocate` and is not used again.
pub(super) unsafe fn free<H>(handle: *mut H) {
    if !handle.is_null() {
        // SAFETY: `allocate` used the global allocator and the layout of `H`, as a box does.
        catch(|| drop(unsafe { Box::from_raw(handle) }));
    }
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;

    #[test]
    fn a_panic_poisons_the_handle() {
        let mut handle = Handle::<u8>::default();
        assert_eq!(handle.call(|_| Ok(GIZMO_END)), GIZMO_END);
        assert_eq!(handle.call(|_| panic!("a bug")), GIZMO_ERROR_INTERNAL);
        assert_eq!(handle.call(|_| Ok(GIZMO_OK)), GIZMO_ERROR_INTERNAL);
        let message = CStr::from_bytes_until_nul(&handle.message).unwrap();
        assert!(message.to_bytes().starts_with(b"internal error"));
    }
}
