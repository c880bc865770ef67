//! The edges codec.

use super::binned::sequence;
use super::bits::Bits;
use super::events::Pair;
use super::huffman::Code;
use super::{Result, note, require};

struct Picture {
    length: i64,
    width: i64,
    /// Each with its way.
    changes: Vec<(i64, i64)>,
    above: usize,
}

impl Picture {
    fn last(&self) -> i64 {
        self.changes.last().map_or(-1, |change| change.0)
    }

    fn add(&mut self, change: i64, way: i64) -> Result<()> {
        require(self.last() < change && change <= self.length)?;
        self.changes.push((change, way));
        Ok(())
    }

    fn step(&mut self, distance: i64) -> Result<()> {
        require(self.above < self.changes.len())?;
        let (like, way) = self.changes[self.above];
        self.above += 1;
        let new_way = if distance < 0 { -way } else { way };
        self.add(like + self.width + distance * way, new_way)
    }

    fn chunk(&mut self, bits: &mut Bits) -> Result<()> {
        let last_step = bits.number()?;
        require(last_step < 65_536)?;
        let code = Code::read(bits)?;
        require(code.ranks().all(|rank| rank <= 130))?;
        let ranks = code.string(bits, last_step as usize + 1)?;
        let mut list = |rank| -> Result<_> {
            let count = ranks.iter().filter(|&&found| found == rank).count();
            let values = sequence(bits, count as u64, 32)?;
            Ok(values.into_iter().map(|value| value as i64))
        };
        let (mut gaps, mut spans) = (list(3)?, list(3)?);
        let (mut distances, mut counts) = (list(1)?, list(0)?);
        note(distances.len() > 0, "edges with far moves");
        note(counts.len() > 0, "edges with runs");
        note(ranks.contains(&2), "edges with drops");

        let most = self.changes.len() + 32_769;
        for &rank in &ranks {
            match rank as i64 {
                0 => {
                    let count = counts.next().unwrap() + 4;
                    require(count <= 32_769)?;
                    (0..count).try_for_each(|_| self.step(0))?;
                }
                1 => {
                    let distance = distances.next().unwrap();
                    self.step((64 + distance / 2) * if distance % 2 == 1 { -1 } else { 1 })?;
                }
                2 => {
                    require(self.above < self.changes.len())?;
                    self.above += 2;
                }
                3 => {
                    self.add(self.last() + 1 + gaps.next().unwrap(), -1)?;
                    self.add(self.last() + 1 + spans.next().unwrap(), 1)?;
                }
                rank if rank % 2 == 1 => self.step((rank - 3) / 2)?,
                rank => self.step(-(rank - 4) / 2)?,
            }
            require(self.changes.len() <= most)?;
        }
        self.above = self.above.max(self.changes.len().saturating_sub(16_384));
        Ok(())
    }
}

pub fn pairs(bits: &mut Bits, length: u64) -> Result<Vec<Pair>> {
    let less_one = bits.number()?;
    require(length < 1 << 30 && less_one < length - 1)?;
    let mut picture = Picture {
        length: length as i64,
        width: less_one as i64 + 1,
        changes: Vec::new(),
        above: 0,
    };
    loop {
        let (is_last, before) = (bits.bits(1)? == 1, picture.changes.len());
        picture.chunk(bits)?;
        if is_last {
            break;
        }
        note(true, "edges in several chunks");
        // No block of any length has room for more.
        require((before + 32_768..=1 << 22).contains(&picture.changes.len()))?;
    }
    let (pairs, odd) = picture.changes.as_chunks();
    require(odd.is_empty())?;
    let mut last = 0;
    let pair = |&[(start, _), (end, _)]: &[(i64, i64); 2]| {
        let gap = start - std::mem::replace(&mut last, end);
        (gap as u64, (end - start) as u64)
    };
    Ok(pairs.iter().map(pair).collect())
}
