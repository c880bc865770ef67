//! Fixed-size records: a rearrangement of a block, around an inner codec.
//!
//! The bytes are specified in `docs/format/records.md`.

mod choice;
mod differences;
mod layout;
#[cfg(test)]
mod tests;
mod transpose;
mod width;

use super::{bwt, lz77};
use crate::error::{Fault, OutOfMemory};
use layout::Layout;

/// The codec of the rearranged bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Inner {
    Lz77,
    Bwt,
}

impl Inner {
    pub(super) fn encode(self, input: &[u8], out: &mut Vec<u8>) -> Result<(), OutOfMemory> {
        match self {
            Self::Lz77 => lz77::encode(input, out),
            Self::Bwt => bwt::encode(input, out),
        }
    }

    /// Appends the payload of the codec of records.
    fn encode_as(
        self,
        layout: &Layout,
        input: &[u8],
        out: &mut Vec<u8>,
    ) -> Result<(), OutOfMemory> {
        layout.write(out)?;
        let arranged = layout.arrange(input)?;
        match self {
            Self::Lz77 => lz77::encode_parts(&arranged, layout.part_length(input.len()), out),
            Self::Bwt => bwt::encode_owned(arranged, out),
        }
    }

    /// Appends the smaller of this codec's own payload and that of records around it, and says
    /// whether it was the latter. A `width` of 0 is not known.
    pub(super) fn encode_smaller(
        self,
        input: &[u8],
        width: u64,
        out: &mut Vec<u8>,
    ) -> Result<bool, OutOfMemory> {
        let start = out.len();
        let Some(layout) = choice::likely_layout(input, width, self)? else {
            return self.encode(input, out).map(|()| false);
        };
        match self {
            // The plain payload comes second, since it can be given up once it is the larger.
            Self::Lz77 => {
                self.encode_as(&layout, input, out)?;
                let end = out.len();
                if lz77::encode_within(input, end - start, out)? {
                    out.drain(start..end);
                    return Ok(false);
                }
                out.truncate(end);
                Ok(true)
            }
            // Sorting leaves no memory to keep two payloads.
            Self::Bwt => {
                self.encode(input, out)?;
                let plain_end = out.len();
                out.truncate(start);
                self.encode_as(&layout, input, out)?;
                if out.len() < plain_end {
                    return Ok(true);
                }
                out.truncate(start);
                self.encode(input, out).map(|()| false)
            }
        }
    }

    /// Fills the empty `out` with the `length` bytes that a payload of records holds.
    pub(super) fn decode_records(
        self,
        payload: &[u8],
        length: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        let (layout, inner_payload) = Layout::read(payload, length)?;
        match self {
            Self::Lz77 => lz77::decode(inner_payload, length, out)?,
            Self::Bwt => bwt::decode(inner_payload, length, out)?,
        }
        Ok(layout.restore(out)?)
    }

    /// The most that [`decode_records`](Self::decode_records) allocates, its output included.
    pub(super) fn records_memory(self, length: u64) -> u64 {
        match self {
            Self::Lz77 => lz77::decoding_memory(length).saturating_add(length),
            // The copy that turns columns into rows is smaller than the links, which are gone by then.
            Self::Bwt => bwt::decoding_memory(length),
        }
    }
}
