//! Huffman strings, and the packed codec.

use std::collections::BTreeMap;

use super::bits::Bits;
use super::{Fault, Result, digits, note, require};

/// The rank of each length and word.
pub struct Code(BTreeMap<(u32, u64), u64>);

impl Code {
    pub fn read(bits: &mut Bits) -> Result<Self> {
        let mut lengths = match bits.bits(1)? {
            1 => rising(bits)?,
            _ => listed(bits)?,
        };
        lengths.sort();
        let (mut words, mut word, mut previous) = (BTreeMap::new(), 0, 0);
        for (length, rank) in lengths {
            word <<= length - previous;
            words.insert((length, word), rank);
            (word, previous) = (word + 1, length);
        }
        Ok(Self(words))
    }

    pub fn ranks(&self) -> impl Iterator<Item = u64> {
        self.0.values().copied()
    }

    fn rank(&self, bits: &mut Bits) -> Result<u64> {
        let (mut length, mut word) = (0, 0);
        while !self.0.contains_key(&(length, word)) {
            (length, word) = (length + 1, 2 * word + bits.bits(1)?);
        }
        Ok(self.0[&(length, word)])
    }

    pub fn string(&self, bits: &mut Bits, count: usize) -> Result<Vec<u64>> {
        let longest = self.0.keys().map(|key| key.0).max().unwrap();
        let rounds = if count < 1024 { 0 } else { count / 32 };
        note(rounds > 0 && longest > 0, "a string in lanes");
        let width = digits(4 * rounds as u64 * u64::from(longest));
        let sizes: Vec<u64> = (0..7).map(|_| bits.bits(width)).collect::<Result<_>>()?;
        let mut ranks = vec![0; count];
        for lane in 0..8 {
            let start = bits.position();
            for round in 0..rounds {
                for rank in &mut ranks[32 * round + 4 * lane..][..4] {
                    *rank = self.rank(bits)?;
                }
            }
            let size = (bits.position() - start) as u64;
            require(sizes.get(lane).is_none_or(|&stated| stated == size))?;
        }
        for rank in &mut ranks[32 * rounds..] {
            *rank = self.rank(bits)?;
        }
        Ok(ranks)
    }
}

/// Each length, and its rank.
fn rising(bits: &mut Bits) -> Result<Vec<(u32, u64)>> {
    note(true, "a rising code");
    let (mut lengths, mut free, mut left) = (Vec::new(), 1, 256);
    for length in 1..=14 {
        let most = left.min(2 * free);
        let count = bits.bits(digits(most))?;
        require(count <= most)?;
        lengths.extend((256 - left..).take(count as usize).map(|at| (length, at)));
        (free, left) = (2 * free - count, left - count);
        if free == 0 {
            return Ok(lengths);
        }
    }
    Err(Fault::Corrupt)
}

fn listed(bits: &mut Bits) -> Result<Vec<(u32, u64)>> {
    note(true, "a listed code");
    let (mut lengths, mut rank, mut length, mut sum) = (Vec::new(), 0_u128, 2, 0);
    while sum < 1 << 14 {
        require(rank <= 255)?;
        length += match i128::from(bits.eg(1)?) {
            3 => {
                rank += u128::from(bits.eg(0)?) + 1;
                continue;
            }
            tag @ (0 | 1) => tag,
            2 => -1,
            tag if tag % 2 == 0 => tag / 2,
            tag => -(tag - 1) / 2,
        };
        require((0..=14).contains(&length))?;
        lengths.push((length as u32, rank as u64));
        (rank, sum) = (rank + 1, sum + (1 << (14 - length)));
    }
    require(sum == 1 << 14)?;
    Ok(lengths)
}

/// Whether each event is a mark.
pub fn packed(bits: &mut Bits, length: u64) -> Result<Vec<bool>> {
    let differing = |byte: u8| (0..7).filter(move |at| byte >> at & 1 != byte >> (at + 1) & 1);
    let mut order = Vec::from_iter(0..=255_u8);
    order.sort_by_cached_key(|&byte| (byte.count_ones(), differing(byte).count(), byte));
    let (size, mut bytes) = (length.div_ceil(8) as usize, Vec::new());
    let mut code = Code::read(bits)?;
    for start in (0..size).step_by(32_768) {
        if start > 0 {
            let is_new = bits.bits(1)? == 1;
            note(is_new, "packed with a second code");
            note(!is_new, "packed with a code that serves again");
            if is_new {
                code = Code::read(bits)?;
            }
        }
        let ranks = code.string(bits, (size - start).min(32_768))?;
        bytes.extend(ranks.into_iter().map(|rank| order[rank as usize]));
    }
    unpacked(&bytes, length)
}

/// The first `length` bits, after which all must be zeros.
pub fn unpacked(bytes: &[u8], length: u64) -> Result<Vec<bool>> {
    let mut bits = Bits::new(bytes);
    let events = (0..length).map(|_| Ok(bits.bits(1)? == 1));
    let events = events.collect::<Result<_>>()?;
    bits.finish().map(|()| events)
}
