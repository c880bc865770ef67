//! Puts headers and checksums around payloads, and ends the stream.

use super::draft::Coded;
use super::fields::MAX_HEADER;
use super::ledger::{Ledger, Point};
use super::record::{BlockHeader, Label, Place};
use crate::error::OutOfMemory;
use crate::io::Output;
use crate::memory::Grow;

#[derive(Default)]
pub(crate) struct Framer {
    label: Label,
    ledger: Ledger,
    /// Known once the first block is out.
    stream_id: Option<u16>,
}

impl Framer {
    pub(super) fn reset(&mut self, label: Label) {
        (self.label, self.stream_id) = (label, None);
        self.ledger.clear();
    }

    pub(crate) fn has_begun(&self) -> bool {
        self.stream_id.is_some()
    }

    /// Writes a block whose payload `append` gives.
    pub(crate) fn write_block(
        &mut self,
        sole: bool,
        output: &mut Output,
        append: impl FnOnce(&mut Vec<u8>) -> Coded,
    ) -> Result<(), OutOfMemory> {
        // The header needs the payload's size, so it goes in last, at the end of room left for it.
        let out = output.tail();
        let (room, payload) = (out.len(), out.len() + MAX_HEADER);
        out.try_resize(payload, 0)?;
        let (codec, shape) = append(out)?;
        let place = match self.stream_id {
            None => Place::First {
                label: self.label,
                sole,
            },
            Some(stream_id) => Place::Later {
                stream_id,
                start: self.ledger.length(),
            },
        };
        let header = BlockHeader {
            place,
            codec,
            shape,
        };
        let fields = header.write((out.len() - payload) as u64);
        let start = payload - fields.bytes().len();
        out[start..payload].copy_from_slice(fields.bytes());
        let checksum = append_checksum(out, start)?;
        let extent = Point {
            offset: (out.len() - start) as u64,
            position: shape.length,
            trues: header.trues(),
        };
        output.cut(room, start - room);

        self.stream_id.get_or_insert(checksum as u16);
        self.ledger.add_block(extent, checksum)
    }

    /// There must have been a block, and not a sole one.
    pub(crate) fn write_end(&self, output: &mut Output) -> Result<(), OutOfMemory> {
        let out = output.tail();
        let start = out.len();
        self.ledger.write(self.stream_id.unwrap_or(0), out)?;
        append_checksum(out, start).map(drop)
    }
}

fn append_checksum(out: &mut Vec<u8>, start: usize) -> Result<u32, OutOfMemory> {
    let checksum = crc32fast::hash(&out[start..]);
    out.try_extend(&checksum.to_le_bytes())?;
    Ok(checksum)
}
