//! A decoded block as the streaks of one value, its *mark*.

use std::hint::select_unpredictable;
use std::ops::Range;

use crate::error::OutOfMemory;
use crate::kernels::sets::{self, Offset};
use crate::memory;

/// Streaks may touch. The buffers are kept from block to block, and may run on past `count`.
#[derive(Default)]
pub(super) struct List<T> {
    pub(super) mark: bool,
    count: usize,
    /// Each streak is one mark, so `lasts` and `before` are not needed.
    pub(super) is_singles: bool,
    firsts: Vec<T>,
    lasts: Vec<T>,
    /// The marks before each streak. Only `rank` and `select` need it.
    before: Vec<T>,
}

impl<T: Offset> List<T> {
    /// Becomes `count` single marks, whose offsets the caller fills in.
    pub(super) fn hold_singles(
        &mut self,
        mark: bool,
        count: usize,
    ) -> Result<&mut [T], OutOfMemory> {
        (self.mark, self.count, self.is_singles) = (mark, count, true);
        memory::scratch(&mut self.firsts, count)
    }

    /// Becomes the streaks that start and end at these offsets.
    pub(super) fn hold_streaks(&mut self, mark: bool, changes: &[u64]) -> Result<(), OutOfMemory> {
        let spans = changes.as_chunks().0;
        (self.mark, self.count, self.is_singles) = (mark, spans.len(), false);
        let firsts = memory::scratch(&mut self.firsts, spans.len())?;
        let lasts = memory::scratch(&mut self.lasts, spans.len())?;
        sets::split_spans(spans, firsts, lasts);
        Ok(())
    }

    pub(super) fn prepare(&mut self) -> Result<(), OutOfMemory> {
        if !self.is_singles {
            let mut marks = T::default();
            let before = memory::scratch(&mut self.before, self.count)?;
            for (before, (&first, &last)) in
                before.iter_mut().zip(self.firsts.iter().zip(&self.lasts))
            {
                *before = marks;
                marks = marks + (last - first) + T::truncated(1);
            }
        }
        Ok(())
    }

    pub(super) fn memory(&self) -> usize {
        (self.firsts.capacity() + self.lasts.capacity() + self.before.capacity()) * size_of::<T>()
    }

    #[inline(always)]
    pub(super) fn firsts(&self) -> &[T] {
        &self.firsts[..self.count]
    }

    #[inline(always)]
    pub(super) fn lasts(&self) -> &[T] {
        &(if self.is_singles {
            &self.firsts
        } else {
            &self.lasts
        })[..self.count]
    }

    /// The first streak that ends after `offset`, which lies in the block.
    #[inline(always)]
    fn streak_from(&self, offset: u64) -> usize {
        let offset = T::truncated(offset);
        self.lasts().partition_point(|&last| last < offset)
    }

    /// Where a streak starts. After the last, that is past any block.
    #[inline(always)]
    fn start_of(&self, streak: usize) -> u64 {
        let first = self.firsts().get(streak);
        first.map_or(u64::MAX, |&first| first.into())
    }

    #[inline(always)]
    pub(super) fn contains(&self, offset: u64) -> bool {
        (self.start_of(self.streak_from(offset)) <= offset) == self.mark
    }

    /// The trues before `offset`, in a block with this many `marks`.
    #[inline(always)]
    pub(super) fn rank(&self, offset: u64, marks: u64) -> u64 {
        let streak = self.streak_from(offset);
        let marks = if self.is_singles {
            streak as u64
        } else {
            let before = self.before[..self.count].get(streak);
            before.map_or(marks, |&before| before.into())
                + offset.saturating_sub(self.start_of(streak))
        };
        if self.mark { marks } else { offset - marks }
    }

    /// The offset of a true that the block has.
    #[inline(always)]
    pub(super) fn select(&self, rank: u64, marks: u64) -> u64 {
        let firsts = self.firsts();
        match (self.mark, self.is_singles) {
            (true, true) => firsts[rank as usize].into(),
            (true, false) => {
                let (before, rank) = (&self.before[..self.count], T::truncated(rank));
                let streak = before.partition_point(|&before| before <= rank) - 1;
                (firsts[streak] + (rank - before[streak])).into()
            }
            (false, true) => {
                rank + count_leading(firsts.len(), |at| firsts[at].into() - at as u64 <= rank)
                    as u64
            }
            (false, false) => {
                let before = &self.before[..self.count];
                let streak =
                    count_leading(firsts.len(), |at| (firsts[at] - before[at]).into() <= rank);
                rank + before.get(streak).map_or(marks, |&before| before.into())
            }
        }
    }

    /// The streaks that have events in `range`, which lies in the block and is not empty.
    pub(super) fn streaks_in(&self, range: &Range<u64>) -> Range<usize> {
        let (firsts, end) = (self.firsts(), T::truncated(range.end));
        let from = match range.start {
            0 => 0,
            start => self.streak_from(start),
        };
        match firsts.last() {
            Some(&first) if first >= end => from..firsts.partition_point(|&first| first < end),
            _ => from..firsts.len(),
        }
    }

    /// The start and the end of each streak in `range`, cut to it, where `origin` stands for its start.
    #[inline(always)]
    pub(super) fn spans(&self, range: Range<u64>, origin: u64) -> impl Iterator<Item = (u64, u64)> {
        let streaks = self.streaks_in(&range);
        let shift = origin.wrapping_sub(range.start);
        let ends = self.firsts()[streaks.clone()]
            .iter()
            .zip(&self.lasts()[streaks]);
        ends.map(move |(&first, &last)| {
            let (start, end) = (
                range.start.max(first.into()),
                range.end.min(last.into() + 1),
            );
            (start.wrapping_add(shift), end.wrapping_add(shift))
        })
    }

    /// As `spans`, for what lies between the streaks.
    #[inline(always)]
    pub(super) fn gaps(&self, range: Range<u64>, origin: u64) -> impl Iterator<Item = (u64, u64)> {
        let (mut start, stop) = (origin, origin + (range.end - range.start));
        let spans = self.spans(range, origin).chain([(stop, stop)]);
        spans
            .map(move |(end, next)| (std::mem::replace(&mut start, next), end))
            .filter(|(start, end)| start < end)
    }

    pub(super) fn count_marks(&self, range: Range<u64>) -> u64 {
        if self.is_singles {
            return self.streaks_in(&range).len() as u64;
        }
        self.spans(range, 0).map(|(start, end)| end - start).sum()
    }

    /// An offset up to which every event from `offset` on is `value`. It may lie past the block.
    pub(super) fn stays(&self, value: bool, offset: u64) -> u64 {
        let streak = self.streak_from(offset);
        match (self.start_of(streak), value == self.mark) {
            (start, true) if start <= offset => self.lasts()[streak].into() + 1,
            (_, true) => offset,
            (start, false) => start.max(offset),
        }
    }

    /// Where the streak starts that comes `count` after the one at `offset`. It may lie past the block.
    pub(super) fn reach(&self, offset: u64, count: usize) -> u64 {
        if self.count <= count {
            return u64::MAX;
        }
        self.start_of(self.streak_from(offset) + count)
    }
}

/// How many of the indices below `count` pass a test that all the first ones pass.
#[inline(always)]
fn count_leading(mut count: usize, passes: impl Fn(usize) -> bool) -> usize {
    let mut base = 0;
    while count > 1 {
        let half = count / 2;
        base = select_unpredictable(passes(base + half), base + half, base);
        count -= half;
    }
    base + usize::from(count == 1 && passes(base))
}
