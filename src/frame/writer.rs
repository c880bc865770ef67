//! Cuts events or bytes into blocks, and frames them.

use super::fields::MAX_HEADER;
use super::ledger::{Ledger, Point};
use super::record::{BlockHeader, Label, Place};
use crate::error::OutOfMemory;
use crate::events::{Block, Piece};
use crate::io::Output;
use crate::memory::Grow;
use crate::models::events::Workspace;
use crate::models::{self, Settings, Shape};
use crate::options::{Codec, Compatibility, Content, EncoderOptions, Level};

/// A full block is kept until more arrives, since only then is it known not to be the sole one.
#[derive(Default)]
pub(crate) struct Writer {
    options: EncoderOptions,
    block: Block,
    bytes: Vec<u8>,
    pub(crate) workspace: Workspace,
    ledger: Ledger,
    /// Known once the first block is out.
    stream_id: Option<u16>,
}

impl Writer {
    pub(crate) fn reset(&mut self, options: EncoderOptions) {
        (self.options, self.stream_id) = (options, None);
        self.block.clear();
        self.bytes.clear();
        self.ledger.clear();
    }

    fn byte_codec(&self) -> Codec {
        self.options
            .codec
            .unwrap_or(if self.options.level == Level::Best {
                Codec::Bwt
            } else {
                Codec::Lz77
            })
    }

    fn label(&self) -> Label {
        Label {
            hint: self.options.hint,
            width: match self.options.compatibility {
                Compatibility::Latest => self.options.width,
                Compatibility::V0_1 => 0,
            },
        }
    }

    /// Returns the events taken: all of them, unless they are bits.
    pub(crate) fn push(&mut self, mut piece: Piece, out: &mut Output) -> Result<u64, OutOfMemory> {
        let mut taken = 0;
        loop {
            let count = self.block.push(piece, &mut self.workspace.scanner)?;
            taken += count;
            if count == piece.len() {
                return Ok(taken);
            }
            self.write_block(Content::Events, false, out)?;
            piece = piece.skip(count);
            if taken > 0 && matches!(piece, Piece::Bits(_)) {
                return Ok(taken);
            }
        }
    }

    /// Takes at least one of `bytes`, and returns how many.
    pub(crate) fn push_bytes(
        &mut self,
        bytes: &[u8],
        out: &mut Output,
    ) -> Result<usize, OutOfMemory> {
        let block_size = self
            .options
            .block_size
            .unwrap_or(if self.byte_codec() == Codec::Bwt {
                8 << 20
            } else {
                2 << 20
            });
        if self.bytes.len() == block_size {
            self.write_block(Content::Bytes, false, out)?;
        }
        let count = bytes.len().min(block_size - self.bytes.len());
        self.bytes.try_extend(&bytes[..count])?;
        Ok(count)
    }

    pub(crate) fn flush(&mut self, content: Content, out: &mut Output) -> Result<(), OutOfMemory> {
        if self.block.len() > 0 || !self.bytes.is_empty() {
            self.write_block(content, false, out)?;
        }
        Ok(())
    }

    pub(crate) fn finish(&mut self, content: Content, out: &mut Output) -> Result<(), OutOfMemory> {
        let Some(stream_id) = self.stream_id else {
            return self.write_block(content, true, out);
        };
        self.flush(content, out)?;
        let out = out.tail();
        let start = out.len();
        self.ledger.write(stream_id, out)?;
        append_checksum(out, start).map(drop)
    }

    fn write_block(
        &mut self,
        content: Content,
        sole: bool,
        output: &mut Output,
    ) -> Result<(), OutOfMemory> {
        // The header needs the payload's size, so it goes in last, at the end of room left for it.
        let out = output.tail();
        let (room, payload) = (out.len(), out.len() + MAX_HEADER);
        out.try_resize(payload, 0)?;
        let settings = Settings {
            level: self.options.level,
            width: self.options.width,
            compatible: self.options.compatibility == Compatibility::V0_1,
        };
        let (shape, codec) = match content {
            Content::Events => (
                Shape::of(&self.block),
                models::events::encode(&mut self.block, settings, sole, &mut self.workspace, out)?,
            ),
            Content::Bytes => {
                let shape = Shape {
                    length: self.bytes.len() as u64,
                    ..Shape::default()
                };
                (
                    shape,
                    models::bytes::encode(&self.bytes, self.byte_codec(), settings, out)?,
                )
            }
        };
        let place = match self.stream_id {
            None => Place::First {
                label: self.label(),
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
        self.block.clear();
        self.bytes.clear();
        self.ledger.add_block(extent, checksum)
    }
}

fn append_checksum(out: &mut Vec<u8>, start: usize) -> Result<u32, OutOfMemory> {
    let checksum = crc32fast::hash(&out[start..]);
    out.try_extend(&checksum.to_le_bytes())?;
    Ok(checksum)
}
