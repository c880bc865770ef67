//! The integer codes.

use super::boundary::{call, input, output, result};
use super::constants::*;
use crate::error::{Error, Result};
use crate::integer::Code;

const PLAIN_CODES: [(gizmo_code, Code); 4] = [
    (GIZMO_CODE_UNARY, Code::Unary),
    (GIZMO_CODE_GAMMA, Code::Gamma),
    (GIZMO_CODE_STEP, Code::Step),
    (GIZMO_CODE_STEP_GAMMA, Code::StepGamma),
];

fn code_of(code: gizmo_code, parameter: u64) -> Result<Code> {
    match (code, PLAIN_CODES.iter().find(|plain| plain.0 == code)) {
        (GIZMO_CODE_RICE, _) => Ok(Code::Rice(parameter.try_into().unwrap_or(u8::MAX))),
        (GIZMO_CODE_GOLOMB, _) => Ok(Code::Golomb(parameter)),
        (_, Some(plain)) if parameter == 0 => Ok(plain.1),
        (_, Some(_)) => Err(Error::Argument("this code has no parameter")),
        (_, None) => Err(Error::Argument("there is no such code")),
    }
}

/// The exact length in bits of these values in a code. `parameter` is zero for a code that has none.
///
/// Errors: ARGUMENT for an unknown code or parameter, or a value that the code cannot express;
/// LIMIT if the length passes 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_code_length(
    code: gizmo_code,
    parameter: u64,
    values: *const u64,
    count: usize,
    bits: *mut u64,
) -> gizmo_status {
    // SAFETY: the header's contract on pointers.
    let (values, bits) = unsafe { (input(values, count), result(bits)) };
    call(|| {
        let bits = bits?;
        *bits = code_of(code, parameter)?.bit_length(values?)?;
        Ok(())
    })
}

/// Writes the values as a bare bit string, from the most significant end of each byte, and pads the
/// last byte with `padding`, 0 or 1. `filled` counts bytes.
///
/// Errors: as for gizmo_code_length, and LIMIT if the output does not fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_code_encode(
    code: gizmo_code,
    parameter: u64,
    values: *const u64,
    count: usize,
    padding: u8,
    out: *mut u8,
    capacity: usize,
    filled: *mut usize,
) -> gizmo_status {
    // SAFETY: the header's contract on pointers.
    let (values, out, filled) =
        unsafe { (input(values, count), output(out, capacity), result(filled)) };
    call(|| {
        let filled = filled?;
        if padding > 1 {
            return Err(Error::Argument("the padding bit must be 0 or 1"));
        }
        *filled = code_of(code, parameter)?.encode(values?, padding == 1, out?)?;
        Ok(())
    })
}

/// Reads exactly `count` values from the start of a bit string, and says how many bits they took.
///
/// Errors: ARGUMENT for an unknown code or parameter; TRUNCATED if the data ends first; CORRUPT if a
/// value passes 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_code_decode(
    code: gizmo_code,
    parameter: u64,
    data: *const u8,
    size: usize,
    values: *mut u64,
    count: usize,
    bits: *mut u64,
) -> gizmo_status {
    // SAFETY: the header's contract on pointers.
    let (data, values, bits) = unsafe { (input(data, size), output(values, count), result(bits)) };
    call(|| {
        let bits = bits?;
        *bits = code_of(code, parameter)?.decode(data?, values?)?;
        Ok(())
    })
}

/// The code and parameter that take the fewest bits for these values.
///
/// Errors: MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gizmo_code_cheapest(
    values: *const u64,
    count: usize,
    code: *mut gizmo_code,
    parameter: *mut u64,
) -> gizmo_status {
    // SAFETY: the header's contract on pointers.
    let (values, code, parameter) =
        unsafe { (input(values, count), result(code), result(parameter)) };
    call(|| {
        let (code, parameter) = (code?, parameter?);
        (*code, *parameter) = match Code::cheapest(values?)? {
            Code::Rice(exponent) => (GIZMO_CODE_RICE, exponent.into()),
            Code::Golomb(modulus) => (GIZMO_CODE_GOLOMB, modulus),
            other => (
                PLAIN_CODES
                    .iter()
                    .find(|plain| plain.1 == other)
                    .map_or(0, |plain| plain.0),
                0,
            ),
        };
        Ok(())
    })
}
