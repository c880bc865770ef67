//! The records that a stream is made of: a header, a body and a checksum.

use super::fields::{BadField, FieldReader, FieldWriter, MAX_HEADER};
use crate::error::{Error, Result};
use crate::io::Input;
use crate::models::{Known, Memory, Shape, content_of, pairs};
use crate::options::{BitOrder, Content, Hint, MAX_BLOCK_SIZE};

/// Every record starts with this byte, which starts no UTF-8 text and no classic stream.
pub(crate) const LEAD: u8 = 0xf9;
const FIRST: u8 = b'g';
const LATER: u8 = b'b';
const END: u8 = b'z';
const OPTIONAL: u8 = b'n';

// The versions. A stream has a later one only if it needs it, so that older readers read the rest.
const PLAIN: u8 = 1;
const WITH_WIDTH: u8 = 2;
/// To an older reader, the counts of a block of pairs could look corrupt.
const WITH_PAIRS: u8 = 3;

/// The descriptor's low four bits index this.
const HINTS: [Option<Hint>; 13] = [
    None,
    Some(Hint::Bools),
    Some(Hint::Bits(BitOrder::LsbFirst)),
    Some(Hint::Bits(BitOrder::MsbFirst)),
    Some(Hint::Runs),
    Some(Hint::Positions),
    Some(Hint::PbmRaw),
    Some(Hint::PbmPlain),
    Some(Hint::Png),
    Some(Hint::CocoPlain),
    Some(Hint::CocoCompressed),
    Some(Hint::Roaring32),
    Some(Hint::Roaring64),
];

// The tag's bits.
const CODEC: u8 = 0x1f;
const MARK: u8 = 0x20;
const SOLE: u8 = 0x40;
const PACKED: u8 = 0x80;

/// Two counts that would each take a three-byte varint share five bytes, at this many bits each.
const PACKED_BITS: u32 = 20;
const PACKABLE: std::ops::Range<u64> = 1 << 14..1 << PACKED_BITS;

const MAX_EVENT_PAYLOAD: u64 = 1 << 20;
const MAX_PAIRS_PAYLOAD: u64 = 1 << 21;
const MAX_OPTIONAL_BODY: u64 = 1 << 16;
pub(super) const MAX_END_BODY: u64 = 122_918;

pub(super) const CHECKSUM_SIZE: usize = 4;

/// What a stream says of itself. No block's content depends on it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Label {
    pub(crate) hint: Option<Hint>,
    /// Zero if none is recorded.
    pub(crate) width: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// A sole block is a whole stream, with no end record.
    First {
        label: Label,
        sole: bool,
    },
    Later {
        stream_id: u16,
        start: u64,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct BlockHeader {
    pub(super) place: Place,
    pub(super) codec: u8,
    pub(super) shape: Shape,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Header {
    Block(BlockHeader),
    End {
        stream_id: u16,
    },
    /// A record that a later version may use, and that this one checks and passes over.
    Optional,
}

impl BlockHeader {
    /// `None` for an empty block, which goes with any kind.
    pub(super) fn content(&self) -> Option<Content> {
        (self.shape.length > 0).then(|| content_of(self.codec))
    }

    pub(super) fn trues(&self) -> u64 {
        if content_of(self.codec) == Content::Events {
            self.shape.trues()
        } else {
            0
        }
    }

    pub(super) fn write(&self, body_size: u64) -> FieldWriter {
        let Self {
            place,
            codec,
            shape,
        } = *self;
        let mut fields = FieldWriter::new();
        fields.fixed(LEAD.into(), 1);
        let mut tag = codec | if shape.mark { MARK } else { 0 };
        match place {
            Place::First {
                label: Label { hint, width },
                sole,
            } => {
                let hint = HINTS.iter().position(|&known| known == hint).unwrap_or(0) as u8;
                fields.fixed(FIRST.into(), 1);
                let version = match (content_of(codec), width) {
                    (Content::Pairs, _) => WITH_PAIRS,
                    (_, 0) => PLAIN,
                    _ => WITH_WIDTH,
                };
                fields.fixed((version << 4 | hint).into(), 1);
                if version != PLAIN {
                    fields.varint(width);
                }
                tag |= if sole { SOLE } else { 0 };
            }
            Place::Later { stream_id, start } => {
                fields
                    .fixed(LATER.into(), 1)
                    .fixed(stream_id.into(), 2)
                    .varint(start);
            }
        }
        let packed = PACKABLE.contains(&shape.marks) && PACKABLE.contains(&body_size);
        fields
            .fixed((tag | if packed { PACKED } else { 0 }).into(), 1)
            .varint(shape.length);
        match content_of(codec) {
            Content::Events if packed => fields.fixed(shape.marks | body_size << PACKED_BITS, 5),
            Content::Events => fields.varint(shape.marks).varint(body_size),
            Content::Bytes | Content::Pairs => fields.varint(body_size),
        };
        fields
    }
}

pub(super) fn write_end_header(stream_id: u16, body_size: u64) -> FieldWriter {
    let mut fields = FieldWriter::new();
    fields
        .fixed(LEAD.into(), 1)
        .fixed(END.into(), 1)
        .fixed(stream_id.into(), 2)
        .varint(body_size);
    fields
}

/// A record whose header has been parsed. Nothing in it can be trusted until `verify` passes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Record {
    pub(super) header: Header,
    pub(super) header_size: usize,
    pub(super) body_size: usize,
}

/// Why no record could be parsed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum NoRecord {
    Field(BadField),
    Foreign,
    Version(u8),
}

impl From<BadField> for NoRecord {
    fn from(bad: BadField) -> Self {
        Self::Field(bad)
    }
}

impl Record {
    pub(super) fn parse(bytes: &[u8]) -> Result<Self, NoRecord> {
        let mut fields = FieldReader(bytes);
        if fields.fixed(1)? != LEAD.into() {
            return Err(NoRecord::Foreign);
        }
        let (header, body_size) = match fields.fixed(1)? as u8 {
            FIRST => {
                let descriptor = fields.fixed(1)? as u8;
                let width = match descriptor >> 4 {
                    PLAIN => 0,
                    WITH_WIDTH | WITH_PAIRS => fields.varint()?,
                    version => return Err(NoRecord::Version(version)),
                };
                let hint = HINTS.get(usize::from(descriptor & 0xf)).copied().flatten();
                let label = Label { hint, width };
                parse_block(&mut fields, Place::First { label, sole: false })?
            }
            LATER => {
                let place = Place::Later {
                    stream_id: fields.fixed(2)? as u16,
                    start: fields.varint()?,
                };
                parse_block(&mut fields, place)?
            }
            END => {
                let (header, size) = (
                    Header::End {
                        stream_id: fields.fixed(2)? as u16,
                    },
                    fields.varint()?,
                );
                require(size <= MAX_END_BODY, "the seek index is too large")?;
                (header, size)
            }
            OPTIONAL => {
                let (_kind, size) = (fields.varint()?, fields.varint()?);
                require(size <= MAX_OPTIONAL_BODY, "an optional record is too large")?;
                (Header::Optional, size)
            }
            _ => return Err(NoRecord::Foreign),
        };
        Ok(Self {
            header,
            header_size: bytes.len() - fields.0.len(),
            body_size: body_size as usize,
        })
    }

    /// Parses the header at the input's offset.
    pub(super) fn peek(input: &mut Input) -> Result<Result<Self, NoRecord>> {
        input.fetch(MAX_HEADER)?;
        Ok(Self::parse(input.bytes()))
    }

    pub(super) fn size(&self) -> usize {
        self.header_size + self.body_size + CHECKSUM_SIZE
    }

    pub(super) fn decoding_memory(&self) -> Memory {
        match self.header {
            Header::Block(BlockHeader { codec, shape, .. }) => {
                Known::find(codec).map_or(Memory::default(), |codec| codec.decoding_memory(shape))
            }
            Header::End { .. } | Header::Optional => Memory::default(),
        }
    }

    /// `bytes` starts with the whole record, here and in `checksum`.
    pub(super) fn body<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        &bytes[self.header_size..][..self.body_size]
    }

    pub(super) fn checksum(&self, bytes: &[u8]) -> u32 {
        FieldReader(&bytes[self.size() - CHECKSUM_SIZE..])
            .fixed(CHECKSUM_SIZE)
            .unwrap_or(0) as u32
    }

    /// Checks the record at the input's offset. False if the rest of it has not been written yet.
    pub(super) fn verify(&self, input: &mut Input) -> Result<bool> {
        input.fetch(self.size())?;
        let Some(bytes) = input.bytes().get(..self.size()) else {
            return if input.is_complete() {
                Err(truncated(input, "the input ends inside a block"))
            } else {
                Ok(false)
            };
        };
        if crc32fast::hash(&bytes[..bytes.len() - CHECKSUM_SIZE]) != self.checksum(bytes) {
            return Err(Error::Corrupt {
                offset: input.offset(),
                cause: "the checksum does not match",
            });
        }
        Ok(true)
    }
}

pub(super) fn truncated(input: &Input, cause: &'static str) -> Error {
    Error::Truncated {
        offset: input.offset() + input.bytes().len() as u64,
        cause,
    }
}

fn require(holds: bool, otherwise: &'static str) -> Result<(), BadField> {
    if holds {
        Ok(())
    } else {
        Err(BadField::Invalid(otherwise))
    }
}

fn parse_block(fields: &mut FieldReader, mut place: Place) -> Result<(Header, u64), BadField> {
    let (tag, length) = (fields.fixed(1)? as u8, fields.varint()?);
    let (codec, is_sole) = (tag & CODEC, tag & SOLE != 0);
    match &mut place {
        Place::First { sole, .. } => *sole = is_sole,
        Place::Later { .. } => require(!is_sole, "a later block claims to be the only one")?,
    }
    require(length > 0 || is_sole, "a block is empty")?;
    let (marks, size) = match content_of(codec) {
        Content::Events if tag & PACKED != 0 => {
            let both = fields.fixed(5)?;
            (both % PACKABLE.end, both >> PACKED_BITS)
        }
        Content::Events => (fields.varint()?, fields.varint()?),
        Content::Bytes => {
            let size = fields.varint()?;
            require(
                tag & (MARK | PACKED) == 0,
                "a block of bytes has the flags of events",
            )?;
            require(
                size <= length && length <= MAX_BLOCK_SIZE as u64,
                "a block of bytes is too large",
            )?;
            (0, size)
        }
        Content::Pairs => {
            let size = fields.varint()?;
            require(
                tag & (MARK | PACKED) == 0,
                "a block of pairs has the flags of events",
            )?;
            require(
                size <= MAX_PAIRS_PAYLOAD && length <= pairs::MAX_PAIRS as u64,
                "a block of pairs is too large",
            )?;
            (0, size)
        }
    };
    require(
        marks <= length / 2,
        "the block's rare events outnumber the others",
    )?;
    require(
        size <= MAX_EVENT_PAYLOAD || content_of(codec) != Content::Events,
        "a block of events is too large",
    )?;
    let shape = Shape {
        length,
        mark: tag & MARK != 0,
        marks,
    };
    Ok((
        Header::Block(BlockHeader {
            place,
            codec,
            shape,
        }),
        size,
    ))
}
