//! LZ77: bytes as literals and copies of earlier bytes.
//!
//! After Ziv and Lempel, "A universal algorithm for sequential data compression" (1977). The bits
//! are specified in `docs/format/bytes.md`.

mod buckets;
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
    encode_parts(input, input.len(), out)
}

/// The same for an input whose statistics change after every `part_length` bytes.
pub(crate) fn encode_parts(
    input: &[u8],
    part_length: usize,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    let mut sections = SectionWriter::new(input, Distances::Coded, out).in_parts(part_length);
    parse::find_copies(input, usize::MAX, &mut sections)?;
    sections.finish()
}

/// Appends the payload if it takes at most `limit` bytes. If not, gives up early and leaves junk.
pub(crate) fn encode_within(
    input: &[u8],
    limit: usize,
    out: &mut Vec<u8>,
) -> Result<bool, OutOfMemory> {
    let last_end = out.len() + limit;
    let mut sections = SectionWriter::new(input, Distances::Coded, out);
    parse::find_copies(input, last_end, &mut sections)?;
    if sections.end() > last_end {
        return Ok(false);
    }
    sections.finish()?;
    Ok(out.len() <= last_end)
}

/// Fills the empty `out` with the `length` bytes that `payload` holds.
pub(crate) fn decode(payload: &[u8], length: usize, out: &mut Vec<u8>) -> Result<(), Fault> {
    expand(payload, Distances::Coded, length, out)
}
