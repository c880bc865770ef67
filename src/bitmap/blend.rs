//! The union or the parity of decoded blocks over a range of positions: painted as bits where they
//! are busy, and merged as changes where they are not.

use std::ops::Range;

use super::list::List;
use super::tile::{Tile, by_form};
use crate::error::OutOfMemory;
use crate::events::Bits;
use crate::kernels::bitmap;
use crate::kernels::sets::{self, Offset};
use crate::memory::Grow;

/// A bit for each position of a range.
#[derive(Default)]
pub(super) struct Canvas {
    positions: Range<u64>,
    is_parity: bool,
    words: Vec<[u8; 8]>,
    /// A block's bits, moved to line up with those.
    lined_up: Vec<u8>,
}

impl Canvas {
    /// The most events at once, so that they stay in the second-level cache.
    pub(super) const EVENTS: u64 = 1 << 20;

    pub(super) fn start(
        &mut self,
        positions: Range<u64>,
        is_parity: bool,
    ) -> Result<(), OutOfMemory> {
        self.words.clear();
        let count = (positions.end - positions.start).div_ceil(64);
        (self.positions, self.is_parity) = (positions, is_parity);
        self.words.try_resize(count as usize, [0; 8])
    }

    /// Adds the events of a block that equal `value`.
    pub(super) fn add(&mut self, tile: &Tile, value: bool) -> Result<(), OutOfMemory> {
        let range = tile.offsets(&self.positions);
        by_form!(tile, |list| self.add_list(list, range, value), |words| {
            self.add_bits(words.bits(range).inverted_if(!value))?
        });
        Ok(())
    }

    fn add_list<T: Offset>(&mut self, list: &List<T>, range: Range<u64>, value: bool) {
        match (list.mark == value, self.is_parity) {
            (true, true) => sets::paint::<true>(&mut self.words, list.spans(range, 0)),
            (true, false) => sets::paint::<false>(&mut self.words, list.spans(range, 0)),
            (false, true) => sets::paint::<true>(&mut self.words, list.gaps(range, 0)),
            (false, false) => sets::paint::<false>(&mut self.words, list.gaps(range, 0)),
        }
    }

    fn add_bits(&mut self, bits: Bits) -> Result<(), OutOfMemory> {
        let size = bits.len().div_ceil(8);
        self.lined_up.grow_to(size)?;
        let lined_up = &mut self.lined_up[..size];
        lined_up[size - 1] = 0;
        bits.copy_to(lined_up, 0);
        let add = if self.is_parity {
            bitmap::add
        } else {
            sets::unite
        };
        add(self.words.as_flattened_mut(), lined_up);
        Ok(())
    }

    pub(super) fn bits(&self) -> Bits<'_> {
        let count = self.positions.end - self.positions.start;
        Bits::new(self.words.as_flattened(), 0, count as usize)
    }
}

/// Lists of the positions where a value changes, each from false and back to it.
#[derive(Default)]
pub(super) struct Merger {
    /// The lists, one after another, and where each ends.
    changes: Vec<u64>,
    ends: Vec<usize>,
    merged: Vec<u64>,
}

impl Merger {
    pub(super) fn start(&mut self) {
        self.ends.clear();
    }

    /// Adds the streaks of `value` that a list has in `range`, which starts at position `origin`.
    pub(super) fn add<T: Offset>(
        &mut self,
        list: &List<T>,
        range: Range<u64>,
        origin: u64,
        value: bool,
    ) -> Result<(), OutOfMemory> {
        let start = self.ends.last().copied().unwrap_or(0);
        self.changes
            .grow_to(start + 2 * list.streaks_in(&range).len() + 2)?;
        let (out, mut count) = (&mut self.changes[start..], 0);
        let push = |(start, end)| {
            // Single marks may touch, and then are one streak.
            let touches = count > 0 && out[count - 1] == start;
            out[count] = start;
            count += 2 * usize::from(!touches);
            out[count - 1] = end;
        };
        match list.mark == value {
            true => list.spans(range, origin).for_each(push),
            false => list.gaps(range, origin).for_each(push),
        }
        match count {
            0 => Ok(()),
            _ => self.ends.try_push(start + count),
        }
    }

    /// Merges the lists in pairs, until one is left.
    pub(super) fn finish(&mut self, is_parity: bool) -> Result<&[u64], OutOfMemory> {
        let merge = if is_parity {
            sets::merge::<true>
        } else {
            sets::merge::<false>
        };
        while let [_, .., total] = self.ends[..] {
            self.merged.grow_to(total)?;
            let (mut start, mut filled, pairs) = (0, 0, self.ends.len().div_ceil(2));
            for pair in 0..pairs {
                let middle = self.ends[2 * pair];
                let end = self.ends.get(2 * pair + 1).copied().unwrap_or(middle);
                let (a, b) = (&self.changes[start..middle], &self.changes[middle..end]);
                filled += merge(a, b, &mut self.merged[filled..]);
                (self.ends[pair], start) = (filled, end);
            }
            self.ends.truncate(pairs);
            std::mem::swap(&mut self.changes, &mut self.merged);
        }
        Ok(&self.changes[..self.ends.first().copied().unwrap_or(0)])
    }
}
