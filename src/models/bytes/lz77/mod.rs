//! LZ77: bytes as literals and copies of earlier bytes.
//!
//! After Ziv and Lempel, "A universal algorithm for sequential data compression" (1977). The bits
//! are specified in `docs/format/bytes.md`.

mod chains;
mod expand;
mod parse;
mod sections;
#[cfg(test)]
pub(super) mod tests;

pub(crate) use expand::decoding_memory;
pub(super) use expand::expand;
pub(super) use sections::{Distances, SectionWriter};

use crate::error::{Fault, OutOfMemory};

/// Appends the payload for `input`, of 1 byte to 64 MiB.
pub(crate) fn encode(input: &[u8], out: &mut Vec<u8>) -> Result<(), OutOfMemory> {
    let mut sections = SectionWriter::new(input, Distances::Coded, out);
    parse::find_copies(input, &mut sections)?;
    sections.finish()
}

/// Fills the empty `out` with the `length` bytes that `payload` holds.
pub(crate) fn decode(payload: &[u8], length: usize, out: &mut Vec<u8>) -> Result<(), Fault> {
    expand(payload, Distances::Coded, length, out)
}
