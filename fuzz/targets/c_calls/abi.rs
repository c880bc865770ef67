//! The functions of `include/gizmo.h` that the target calls.

use std::ffi::{c_char, c_void};

pub type Handle = *mut c_void;
pub type Transfer<T> = unsafe extern "C" fn(Handle, *mut T, usize, *mut usize) -> i32;
pub type TransferBits = unsafe extern "C" fn(Handle, *mut u8, usize, usize, *mut usize) -> i32;
pub type OneCall = unsafe extern "C" fn(Handle, *const u8, usize, *mut *mut u8, *mut usize) -> i32;

/// Declares functions that share their parameters. Inputs are `*mut` so that reads and writes do.
macro_rules! functions {
    ($($parameters:tt -> $result:ty: $($name:ident),+;)*) => {
        // SAFETY: these match the header, where `const` makes no difference to a call.
        unsafe extern "C" {
            $($(pub fn $name $parameters -> $result;)+)*
        }
    };
}

functions! {
    () -> Handle: gizmo_encoder_new, gizmo_decoder_new;
    (pointer: *mut c_void) -> (): gizmo_encoder_free, gizmo_decoder_free, gizmo_free;
    (handle: Handle) -> *const c_char: gizmo_encoder_error, gizmo_decoder_error;
    (handle: Handle) -> i32:
        gizmo_encoder_reset, gizmo_encoder_flush, gizmo_encoder_finish,
        gizmo_decoder_reset, gizmo_decoder_finish;
    (handle: Handle, param: u32, value: u64) -> i32: gizmo_encoder_set, gizmo_decoder_set;
    (handle: Handle, items: *mut u8, count: usize, done: *mut usize) -> i32:
        gizmo_encoder_write_bools, gizmo_encoder_write_bytes, gizmo_encoder_read,
        gizmo_decoder_write, gizmo_decoder_read_bools, gizmo_decoder_read_bytes;
    (handle: Handle, items: *mut u64, count: usize, done: *mut usize) -> i32:
        gizmo_encoder_write_runs, gizmo_encoder_write_positions,
        gizmo_decoder_read_runs, gizmo_decoder_read_positions;
    (handle: Handle, bits: *mut u8, first: usize, count: usize, done: *mut usize) -> i32:
        gizmo_encoder_write_bits, gizmo_decoder_read_bits;
    (handle: Handle, event: u8, count: u64, taken: *mut u64) -> i32: gizmo_encoder_write_repeat;
    (handle: Handle, count: u64, skipped: *mut u64, trues: *mut u64) -> i32: gizmo_decoder_skip;
    (handle: Handle, info: u32, value: *mut u64) -> i32: gizmo_decoder_get;
    (handle: Handle, data: *const u8, size: usize) -> i32: gizmo_decoder_open;
    (handle: Handle, position: u64) -> i32: gizmo_decoder_seek;
    (handle: Handle, input: *const u8, size: usize, output: *mut *mut u8, count: *mut usize) -> i32:
        gizmo_encode_bools, gizmo_compress, gizmo_decode_bools, gizmo_decompress;
}
