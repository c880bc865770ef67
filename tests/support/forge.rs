//! Streams that no encoder would write.

pub const SOLE: u8 = 0x40;

pub fn from_hex(text: &str) -> Vec<u8> {
    let pairs = text.as_bytes().chunks(2);
    pairs
        .map(|pair| u8::from_str_radix(str::from_utf8(pair).unwrap(), 16).unwrap())
        .collect()
}

pub fn flipped(bytes: &[u8], bit: usize) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    bytes[bit / 8] ^= 1 << (bit % 8);
    bytes
}

pub fn varints(values: &[u64]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for &value in values {
        let last = value.max(1).ilog2() / 7;
        let group = |index| (value >> (7 * index)) as u8 & 0x7f | u8::from(index < last) << 7;
        bytes.extend((0..=last).map(group));
    }
    bytes
}

/// These bytes and their checksum.
pub fn sealed(bytes: &[u8]) -> Vec<u8> {
    [bytes, &crc32fast::hash(bytes).to_le_bytes()].concat()
}

/// All of a record but its checksum.
pub fn unsealed(record: &[u8]) -> &[u8] {
    &record[..record.len() - 4]
}

/// A stream of one block. `counts` is the length, and for events the marks too.
pub fn sole_block(tag: u8, counts: &[u64], payload: &[u8]) -> Vec<u8> {
    let fields = varints(&[counts, &[payload.len() as u64]].concat());
    sealed(&[&[0xf9, b'g', 0x10, SOLE | tag], &fields[..], payload].concat())
}

pub fn optional_record(kind: u64, body: &[u8]) -> Vec<u8> {
    sealed(
        &[
            &[0xf9, b'n'],
            &varints(&[kind, body.len() as u64])[..],
            body,
        ]
        .concat(),
    )
}

/// Joins the records of a stream of two blocks, with `extra` after each block and counted in the index.
pub fn with_extra_records(records: &[Vec<u8>], extra: &[u8]) -> Vec<u8> {
    let [first, second, end] = records else {
        panic!("the stream does not have two blocks");
    };
    let (header, size) = record_sizes(end).unwrap();
    let (digest, points) = end[header..][..size - 4].split_at(4);
    let value = |digits: &[u8]| {
        digits
            .iter()
            .rfold(0, |value, &digit| value << 7 | u64::from(digit & 0x7f))
    };
    let mut points = Vec::from_iter(points.split_inclusive(|&digit| digit < 0x80).map(value));
    for offset in points.iter_mut().step_by(3) {
        *offset += extra.len() as u64;
    }
    let body = [digest, &varints(&points)].concat();
    let header = [&end[..4], &varints(&[body.len() as u64 + 4])].concat();
    let size = (header.len() + body.len() + 8) as u32;
    let end = sealed(&[&header, &body, &size.to_le_bytes()[..]].concat());
    [first, extra, second, extra, &end].concat()
}

/// The sizes of the header and the body of the record that `bytes` seems to start with.
pub fn record_sizes(bytes: &[u8]) -> Option<(usize, usize)> {
    fn number(rest: &mut &[u8], size: usize, digit_bits: u32) -> Option<u64> {
        let digits = rest
            .split_off(..size)?
            .iter()
            .map(|&digit| u64::from(digit));
        Some(digits.rfold(0, |value, digit| {
            (value << digit_bits) + digit % (1 << digit_bits)
        }))
    }
    let varint = |rest: &mut &[u8]| number(rest, rest.iter().position(|&b| b < 0x80)? + 1, 7);

    let rest = &mut bytes.strip_prefix(&[0xf9])?;
    let kind = *rest.split_off_first()?;
    let (fixed, has_varint) = match kind {
        b'g' => (1, rest.first()? >> 4 == 2),
        b'n' => (0, true),
        _ => (2, kind == b'b'),
    };
    rest.split_off(..fixed)?;
    if has_varint {
        varint(rest)?;
    }
    let body = if kind == b'z' || kind == b'n' {
        varint(rest)?
    } else {
        let (tag, _length) = (number(rest, 1, 8)?, varint(rest)?);
        match tag & 0x90 {
            0x80 => number(rest, 5, 8)? >> 20,
            0 => varint(rest).and_then(|_marks| varint(rest))?,
            _ => varint(rest)?,
        }
    };
    Some((bytes.len() - rest.len(), body as usize))
}
