//! A C handle, and the rules that hold for every call on one.

use std::ffi::{CStr, c_char};
use std::ptr::null_mut;

use crate::abi::{Handle, OneCall, Transfer, TransferBits, gizmo_free};
use crate::constants::*;

pub struct Owned {
    pub raw: Handle,
    free: unsafe extern "C" fn(Handle),
    error: unsafe extern "C" fn(Handle) -> *const c_char,
    /// The value of each parameter that has been accepted, by its number.
    params: [Option<u64>; 16],
}

impl Owned {
    /// # Safety
    /// The three functions are those of one kind of handle, and so is each that is given later.
    pub unsafe fn new(
        new: unsafe extern "C" fn() -> Handle,
        free: unsafe extern "C" fn(Handle),
        error: unsafe extern "C" fn(Handle) -> *const c_char,
    ) -> Self {
        // SAFETY: it takes nothing.
        let raw = unsafe { new() };
        Self {
            raw,
            free,
            error,
            params: [None; 16],
        }
    }

    pub fn has(&self, param: gizmo_param, value: u64) -> bool {
        self.params[param as usize] == Some(value)
    }

    pub fn is_set(&self, param: gizmo_param) -> bool {
        self.params[param as usize].is_some()
    }

    /// No call may panic or run out of memory, and each failure explains itself.
    pub fn checked(&self, status: i32) -> i32 {
        // SAFETY: the handle is live, and its message is a C string until the next call.
        let message = unsafe { CStr::from_ptr((self.error)(self.raw)) };
        assert!(
            (GIZMO_ERROR_LIMIT..=GIZMO_LOST).contains(&status),
            "{message:?}"
        );
        assert!(status >= 0 || !message.is_empty());
        status
    }

    pub fn call(&self, function: unsafe extern "C" fn(Handle) -> i32) -> i32 {
        // SAFETY: the handle is live, and a null one is allowed.
        let [refused, status] = [null_mut(), self.raw].map(|handle| unsafe { function(handle) });
        assert_eq!(refused, GIZMO_ERROR_ARGUMENT);
        self.checked(status)
    }

    pub fn set(
        &mut self,
        function: unsafe extern "C" fn(Handle, u32, u64) -> i32,
        param: u32,
        value: u64,
    ) {
        // SAFETY: the handle is live.
        if self.checked(unsafe { function(self.raw, param, value) }) == GIZMO_OK {
            self.params[param as usize] = Some(value);
        }
    }

    /// Returns the status, and the count that was taken or filled.
    pub fn transfer<T>(&self, function: Transfer<T>, items: &mut [T]) -> (i32, usize) {
        let mut done = usize::MAX;
        // SAFETY: the handle is live, and a null array is allowed.
        let refused = unsafe { function(self.raw, null_mut(), 1, &mut done) };
        assert_eq!((refused, done), (GIZMO_ERROR_ARGUMENT, 0));
        let start = if items.is_empty() {
            null_mut()
        } else {
            items.as_mut_ptr()
        };
        // SAFETY: the handle is live, and the array has this many items.
        let status = unsafe { function(self.raw, start, items.len(), &mut done) };
        self.counted(status, done, items.len())
    }

    /// Like `transfer`, for the bits from `first` on but the last `spare`.
    pub fn transfer_bits(
        &self,
        function: TransferBits,
        bits: &mut [u8],
        first: usize,
        spare: usize,
    ) -> (i32, usize) {
        let (count, mut done) = ((8 * bits.len()).saturating_sub(first + spare), usize::MAX);
        // SAFETY: the handle is live, and the range is empty or lies within the array.
        let status = unsafe { function(self.raw, bits.as_mut_ptr(), first, count, &mut done) };
        self.counted(status, done, count)
    }

    fn counted(&self, status: i32, done: usize, most: usize) -> (i32, usize) {
        assert!(done <= if status == GIZMO_OK { most } else { 0 });
        (self.checked(status), done)
    }

    pub fn one_call(&self, function: OneCall, input: &[u8]) -> Result<Vec<u8>, i32> {
        let (mut output, mut size) = (null_mut(), 0);
        // SAFETY: the handle is live, and the pointers are those of a slice and of two locals.
        let status = unsafe {
            function(
                self.raw,
                input.as_ptr(),
                input.len(),
                &mut output,
                &mut size,
            )
        };
        if self.checked(status) != GIZMO_OK {
            assert!(output.is_null());
            return Err(status);
        }
        // SAFETY: on success the result has `size` bytes, and is ours to free.
        unsafe {
            let copy = std::slice::from_raw_parts(output, size).to_vec();
            gizmo_free(output.cast());
            Ok(copy)
        }
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and is never used again.
        unsafe { (self.free)(self.raw) }
    }
}
