//! The event codecs 0 to 4 and 11, inner blocks, and what all event codecs must keep to.

use super::binned::sequence;
use super::bits::Bits;
use super::{
    Fault, Result, adaptive, append, bytes, edges, factors, geometric, huffman, mixed, note,
    repeats, require, trend,
};

const ANY_CODEC_LENGTH: u64 = 1 << 22;
const LONG_BLOCK_WORK: u64 = 147_456;

/// A gap, and the count of marks that follow it.
pub type Pair = (u64, u64);

pub fn decode(
    codec: u8,
    mark: bool,
    length: u64,
    marks: u64,
    payload: &[u8],
) -> Result<Vec<(bool, u64)>> {
    if codec > 14 {
        return Err(Fault::Unsupported);
    }
    require(marks <= length / 2 && (marks == 0) == (codec == 0))?;
    let long = length > ANY_CODEC_LENGTH;
    if long {
        require(!matches!(codec, 1 | 8 | 11 | 12))?;
        require(!matches!(codec, 2 | 3) || (length < 1 << 32 && marks <= LONG_BLOCK_WORK))?;
    }
    let mut counts_streaks = codec >= 4;
    let pairs = match codec {
        5 => single(geometric::gaps(payload, length, marks)?),
        6 => adaptive::pairs(payload, length, marks)?,
        7 => mixed::pairs(payload, length, marks)?,
        11 => marks_of(as_bytes(payload, length)?, mark),
        _ => {
            let mut bits = Bits::new(payload);
            let pairs = match codec {
                0 => Vec::new(),
                1 => marks_of(raw(&mut bits, length)?, mark),
                2 => single(split_rice(&mut bits, length, marks)?),
                3 => single(binned_gaps(&mut bits, marks)?),
                4 => binned_pairs(&mut bits, marks)?,
                8 => marks_of(huffman::packed(&mut bits, length)?, true),
                9 => edges::pairs(&mut bits, length)?,
                10 => {
                    let pairs;
                    (pairs, counts_streaks) = repeats::pairs(&mut bits, length, marks)?;
                    pairs
                }
                12 => marks_of(repeats::difference(&mut bits, length)?, mark),
                13 => factors::pairs(&mut bits, length)?,
                _ => trend::pairs(&mut bits, length, marks)?,
            };
            bits.finish()?;
            pairs
        }
    };

    let (mut streaks, mut others_left, mut marks_left) = (Vec::new(), length - marks, marks);
    for (gap, streak) in pairs {
        require(gap <= others_left && streak <= marks_left)?;
        others_left -= gap;
        marks_left -= streak;
        append(&mut streaks, !mark, gap);
        append(&mut streaks, mark, streak);
    }
    append(&mut streaks, !mark, others_left);
    require(marks_left == 0)?;
    require(!long || !counts_streaks || streaks.len() as u64 <= LONG_BLOCK_WORK)?;
    Ok(streaks)
}

fn single(gaps: Vec<u64>) -> Vec<Pair> {
    gaps.into_iter().map(|gap| (gap, 1)).collect()
}

fn marks_of(events: Vec<bool>, mark: bool) -> Vec<Pair> {
    let gaps = events.split(|&event| event == mark);
    let mut pairs = single(gaps.map(|gap| gap.len() as u64).collect());
    pairs.pop();
    pairs
}

/// The streaks of a block that may have the codecs that `is_allowed`.
pub fn inner_block(
    bits: &mut Bits,
    length: u64,
    is_allowed: fn(u8) -> bool,
) -> Result<Vec<(bool, u64)>> {
    let (codec, mark) = (bits.bits(4)? as u8, bits.bits(1)? == 1);
    let (marks, size) = (bits.number()?, bits.number()?);
    bits.padding()?;
    require(is_allowed(codec))?;
    note(codec == 14, "a trend inside factors");
    note(codec == 12, "a difference inside factors");
    note(
        matches!(codec, 9 | 10),
        "edges or repeats inside another block",
    );
    note(matches!(codec, 5..=7), "a modelled block inside another");
    decode(codec, mark, length, marks, bits.bytes(size)?)
}

fn raw(bits: &mut Bits, length: u64) -> Result<Vec<bool>> {
    (0..length).map(|_| Ok(bits.bits(1)? == 0)).collect()
}

fn as_bytes(payload: &[u8], length: u64) -> Result<Vec<bool>> {
    let Some((&codec @ 16..=21, payload)) = payload.split_first() else {
        return Err(Fault::Corrupt);
    };
    note(codec == 18, "as bytes in LZ77");
    note(codec == 19, "as bytes in BWT");
    huffman::unpacked(&bytes::decode(codec, length.div_ceil(8), payload)?, length)
}

fn split_rice(bits: &mut Bits, length: u64, marks: u64) -> Result<Vec<u64>> {
    let mut exponent = 0;
    while (320 * marks) << exponent < 77 * (2 * length - marks) {
        exponent += 1;
    }
    let mut gaps = vec![0; marks as usize];
    for group in gaps.chunks_mut(64) {
        for plane in 0..exponent {
            for gap in group.iter_mut() {
                *gap |= bits.bits(1)? << plane;
            }
        }
    }
    bits.padding()?;
    for gap in &mut gaps {
        *gap |= bits.zeros()? << exponent;
    }
    Ok(gaps)
}

fn binned_gaps(bits: &mut Bits, marks: u64) -> Result<Vec<u64>> {
    let mut gaps = Vec::new();
    for start in (0..marks).step_by(65_536) {
        gaps.extend(sequence(bits, (marks - start).min(65_536), 32)?);
    }
    Ok(gaps)
}

fn binned_pairs(bits: &mut Bits, marks: u64) -> Result<Vec<Pair>> {
    let last = bits.number()?;
    // No block of any length has room for more.
    require(last < marks.min(ANY_CODEC_LENGTH))?;
    let plus_one = |value: u64| value.checked_add(1).ok_or(Fault::Corrupt);
    let (mut gaps, mut streaks) = (vec![bits.number()?], Vec::new());
    for start in (0..=last).step_by(16_384) {
        let count = (last + 1 - start).min(16_384);
        for gap in sequence(bits, count - u64::from(start == 0), 64)? {
            gaps.push(plus_one(gap)?);
        }
        for streak in sequence(bits, count, 64)? {
            streaks.push(plus_one(streak)?);
        }
    }
    Ok(gaps.into_iter().zip(streaks).collect())
}
