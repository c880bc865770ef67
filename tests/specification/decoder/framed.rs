//! The framed container: blocks, their checksums, and the end record.

use super::{Decoded, Fault, Label, Result, append, bytes, events, pairs, require};

const FIRST_BLOCK: u8 = 0x67;
const LATER_BLOCK: u8 = 0x62;
const END_RECORD: u8 = 0x7a;
const OPTIONAL_RECORD: u8 = 0x6e;

const HEXAGONS: u8 = 28;

/// The bytes, the content and the trues of a stream before some record.
type Point = [u64; 3];

pub fn decode(input: &[u8]) -> Result<Decoded> {
    let kinds = [FIRST_BLOCK, LATER_BLOCK, END_RECORD, OPTIONAL_RECORD];
    if input.get(1).is_some_and(|kind| !kinds.contains(kind)) {
        return Err(Fault::Format);
    }
    let mut fields = Fields { input, position: 0 };
    let mut output = Output::default();
    while fields.position < input.len() {
        stream(&mut fields, &mut output)?;
        skip_optional_records(&mut fields)?;
    }
    let Decoded { bytes, label, .. } = &mut output.decoded;
    if let (Some(label), true) = (label, output.total > 0) {
        label.holds_bytes = !bytes.is_empty();
    }
    Ok(output.decoded)
}

fn stream(fields: &mut Fields, output: &mut Output) -> Result<()> {
    let stream_start = fields.position;
    require(fields.magic()? == FIRST_BLOCK)?;
    let descriptor = fields.fixed(1)? as u8;
    let width = match descriptor >> 4 {
        1 => 0,
        2 | 3 => fields.varint()?,
        _ => return Err(Fault::Unsupported),
    };
    let mut block = Block::read(fields, stream_start)?;
    output.decoded.label.get_or_insert(Label {
        holds_bytes: block.tag & 0x10 != 0 && block.tag & 0x1f != HEXAGONS,
        hint: descriptor & 0xf,
        width,
    });
    let id = u64::from(block.checksum & 0xffff);
    let (mut points, mut digest) = (vec![[0; 3]], 0u32);
    loop {
        require(!block.sole() || points.len() == 1)?;
        let trues = output.add(&block)?;
        if block.sole() {
            return Ok(());
        }
        skip_optional_records(fields)?;
        digest = digest.rotate_left(1).wrapping_add(block.checksum);
        let [_, content_before, trues_before] = points[points.len() - 1];
        let (record_start, content) = (fields.position, content_before + block.length);
        points.push([
            (record_start - stream_start) as u64,
            content,
            trues_before + trues,
        ]);

        let kind = fields.magic()?;
        require(kind == LATER_BLOCK || kind == END_RECORD)?;
        require(fields.fixed(2)? == id)?;
        if kind == END_RECORD {
            return end_record(fields, record_start, digest, &points);
        }
        require(fields.varint()? == content)?;
        block = Block::read(fields, record_start)?;
    }
}

fn skip_optional_records(fields: &mut Fields) -> Result<()> {
    while fields.input[fields.position..].starts_with(&[0xf9, OPTIONAL_RECORD]) {
        let record = fields.position;
        let (_magic, _kind, size) = (fields.magic()?, fields.varint()?, fields.varint()?);
        require(size <= 65_536)?;
        fields.take(size)?;
        fields.checksum(record)?;
    }
    Ok(())
}

/// `starts` has the start of every block, and then that of the end record.
fn end_record(fields: &mut Fields, record: usize, digest: u32, starts: &[Point]) -> Result<()> {
    let body_size = fields.varint()?;
    require(body_size <= 122_918)?;
    let mut body = Fields {
        input: fields.take(body_size)?,
        position: 0,
    };
    fields.checksum(record)?;

    let (last_block, mut stride) = (starts.len() - 2, 1);
    while last_block / stride > 4096 {
        stride *= 2;
    }
    require(body.fixed(4) == Ok(digest.into()))?;
    let mut previous = [0; 3];
    let indexed = (stride..=last_block).step_by(stride);
    for number in indexed.chain([last_block + 1]) {
        for (now, before) in starts[number].into_iter().zip(previous) {
            require(body.varint() == Ok(now - before))?;
        }
        previous = starts[number];
    }
    require(body.fixed(4) == Ok((fields.position - record) as u64))?;
    require(body.position == body.input.len())
}

struct Block<'a> {
    tag: u8,
    length: u64,
    marks: u64,
    payload: &'a [u8],
    checksum: u32,
}

impl<'a> Block<'a> {
    /// Reads from the tag on.
    fn read(fields: &mut Fields<'a>, record_start: usize) -> Result<Self> {
        let (tag, length) = (fields.fixed(1)? as u8, fields.varint()?);
        let (marks, size, most) = if tag & 0x1f == HEXAGONS {
            require(tag & 0xa0 == 0 && length <= 1 << 16)?;
            (0, fields.varint()?, 1 << 21)
        } else if tag & 0x10 != 0 {
            require(tag & 0xa0 == 0 && length <= 1 << 26)?;
            (0, fields.varint()?, length)
        } else if tag & 0x80 != 0 {
            let packed = fields.fixed(5)?;
            (packed % (1 << 20), packed >> 20, 1 << 20)
        } else {
            (fields.varint()?, fields.varint()?, 1 << 20)
        };
        require(size <= most && marks <= length / 2 && (length > 0 || tag & 0x40 != 0))?;
        Ok(Self {
            tag,
            length,
            marks,
            payload: fields.take(size)?,
            checksum: fields.checksum(record_start)?,
        })
    }

    fn sole(&self) -> bool {
        self.tag & 0x40 != 0
    }
}

#[derive(Default)]
struct Output {
    decoded: Decoded,
    total: u64,
}

impl Output {
    /// Returns the block's count of trues.
    fn add(&mut self, block: &Block) -> Result<u64> {
        let (codec, length, payload) = (block.tag & 0x1f, block.length, block.payload);
        self.total = self.total.checked_add(length).ok_or(Fault::Corrupt)?;
        let Decoded {
            streaks,
            bytes,
            pairs,
            ..
        } = &mut self.decoded;
        let is_alone = match codec {
            0..16 => bytes.is_empty() && pairs.is_empty(),
            HEXAGONS => streaks.is_empty() && bytes.is_empty(),
            _ => streaks.is_empty() && pairs.is_empty(),
        };
        require(length == 0 || is_alone)?;
        let mut trues = 0;
        match codec {
            0..16 => {
                let mark = block.tag & 0x20 != 0;
                for (value, count) in events::decode(codec, mark, length, block.marks, payload)? {
                    trues += u64::from(value) * count;
                    append(streaks, value, count);
                }
            }
            HEXAGONS => pairs.extend(pairs::decode(payload, length as usize)?),
            _ => bytes.extend(bytes::decode(codec, length, payload)?),
        }
        require(length > 0 || [0, 16, HEXAGONS].contains(&codec))?;
        Ok(trues)
    }
}

struct Fields<'a> {
    input: &'a [u8],
    position: usize,
}

impl<'a> Fields<'a> {
    fn take(&mut self, size: u64) -> Result<&'a [u8]> {
        let rest = &self.input[self.position..];
        let field = rest.get(..size as usize).ok_or(Fault::Truncated)?;
        self.position += field.len();
        Ok(field)
    }

    fn fixed(&mut self, size: u64) -> Result<u64> {
        let highest_first = self.take(size)?.iter().rev();
        Ok(highest_first.fold(0, |value, &byte| value << 8 | u64::from(byte)))
    }

    fn varint(&mut self) -> Result<u64> {
        let mut value = 0u128;
        for index in 0..10 {
            let byte = self.fixed(1)?;
            value |= u128::from(byte & 0x7f) << (7 * index);
            if byte < 0x80 {
                return value.try_into().map_err(|_| Fault::Corrupt);
            }
        }
        Err(Fault::Corrupt)
    }

    /// Returns the byte that tells the kinds of record apart.
    fn magic(&mut self) -> Result<u8> {
        require(self.fixed(1)? == 0xf9)?;
        Ok(self.fixed(1)? as u8)
    }

    fn checksum(&mut self, record_start: usize) -> Result<u32> {
        let mut crc = u32::MAX;
        for &byte in &self.input[record_start..self.position] {
            crc ^= u32::from(byte);
            for _ in 0..8 {
                crc = (crc >> 1) ^ ((crc & 1) * 0xedb8_8320);
            }
        }
        require(self.fixed(4)? == u64::from(!crc))?;
        Ok(!crc)
    }
}
