//! Bytes that did not shrink.
//!
//! Each is raised by one, so that a stream held inside another does not look like blocks to recovery.

use crate::error::{Fault, OutOfMemory};
use crate::memory::Grow;

fn append_raised(bytes: &[u8], step: u8, out: &mut Vec<u8>) -> Result<(), OutOfMemory> {
    out.make_room(bytes.len())?;
    out.extend(bytes.iter().map(|byte| byte.wrapping_add(step)));
    Ok(())
}

pub(super) fn encode(input: &[u8], out: &mut Vec<u8>) -> Result<(), OutOfMemory> {
    append_raised(input, 1, out)
}

pub(super) fn decode(payload: &[u8], length: usize, out: &mut Vec<u8>) -> Result<(), Fault> {
    if payload.len() != length {
        return Err(Fault::Corrupt(
            "a stored block's size does not match its length",
        ));
    }
    Ok(append_raised(payload, u8::MAX, out)?)
}

pub(super) fn decoding_memory(length: u64) -> u64 {
    length
}
