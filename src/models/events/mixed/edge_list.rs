//! A block on its way in or out, and the limits that bound the time and memory of any payload.

use crate::error::{Fault, OutOfMemory};
use crate::events::{Changes, LIST_LIMIT, WINDOW};
use crate::memory::Grow;

const MAX_STEPS: u32 = 1 << 23;

pub(crate) struct EdgeList {
    pub(super) length: u32,
    pub(super) marks: u32,
    /// The places of the events that differ from the one before, where a mark is unlike whatever
    /// precedes the block. The encoder has them all from the start, and the decoder adds to them.
    pub(super) edges: Vec<u32>,
    pub(super) steps_left: u32,
}

impl EdgeList {
    pub(super) fn new(length: u32, marks: u32) -> Self {
        Self {
            length,
            marks,
            edges: Vec::new(),
            steps_left: MAX_STEPS,
        }
    }

    /// Lists the edges of a block that has `count` changes.
    pub(crate) fn of_changes(
        length: u32,
        marks: u32,
        count: usize,
        mut changes: Changes,
    ) -> Result<Self, OutOfMemory> {
        const BATCH: usize = 4096;
        let mut list = Self::new(length, marks);
        list.edges.make_room(count)?;
        for start in (0..count).step_by(BATCH) {
            let batch = changes.get(start..count.min(start + BATCH))?;
            list.edges.extend(batch.iter().map(|&change| change as u32));
        }
        list.edges.pop_if(|last| *last == length);
        Ok(list)
    }

    /// Lists the edges of `count` (gap, streak) pairs.
    pub(super) fn of_pairs(
        length: u32,
        count: usize,
        pairs: impl Iterator<Item = (u64, u64)>,
    ) -> Result<Self, OutOfMemory> {
        let (mut list, mut end) = (Self::new(length, 0), 0);
        list.edges.make_room(2 * count)?;
        for (gap, streak) in pairs {
            let start = end + gap as u32;
            end = start + streak as u32;
            list.marks += streak as u32;
            list.edges.try_extend(&[start, end])?;
        }
        list.edges.pop_if(|last| *last == length);
        Ok(list)
    }

    /// Each streak of marks as (the events since the last one, its length).
    pub(crate) fn pairs(&self) -> impl Iterator<Item = (u64, u64)> {
        let mut end = 0;
        self.edges.chunks(2).map(move |pair| {
            let gap = pair[0] - end;
            end = pair.get(1).copied().unwrap_or(self.length);
            (gap.into(), (end - pair[0]).into())
        })
    }

    /// About `count` edges from the middle, as a block of their own.
    pub(super) fn sample(&self, count: usize) -> Result<Self, OutOfMemory> {
        let count = (count.min(self.edges.len()) / 2).max(1);
        let skipped = (self.edges.len() / 2).saturating_sub(count) / 2;
        let pairs = || self.pairs().skip(skipped).take(count);
        let length: u64 = pairs().map(|(gap, streak)| gap + streak).sum();
        Self::of_pairs(length as u32, count, pairs())
    }

    /// How many others there are, and how many marks.
    pub(super) fn counts(&self) -> [i64; 2] {
        [self.length - self.marks, self.marks].map(i64::from)
    }

    pub(super) fn most_edges(length: u64, marks: u64) -> u64 {
        let most = if length > WINDOW { LIST_LIMIT } else { length };
        most.min(marks.saturating_mul(2))
    }

    pub(crate) fn restart(&mut self) {
        self.steps_left = MAX_STEPS;
    }

    pub(super) fn steps_taken(&self) -> u32 {
        MAX_STEPS - self.steps_left
    }

    #[inline(always)]
    pub(super) fn spend(&mut self, steps: u32) -> Result<(), Fault> {
        let left = self.steps_left.checked_sub(steps);
        self.steps_left = left.ok_or(Fault::Corrupt("a mixed block takes too many steps"))?;
        Ok(())
    }

    /// Records the edge that follows the first `index`, unless it is known already.
    #[inline(always)]
    pub(super) fn put_edge(&mut self, index: usize, place: i64) -> Result<(), Fault> {
        if index == self.edges.len() {
            let most = Self::most_edges(self.length.into(), self.marks.into()) as usize;
            if index == most {
                return Err(Fault::Corrupt("a mixed block has too many streaks"));
            }
            self.edges.plan_for(index + 1, most)?;
            self.edges.try_push(place as u32)?;
        }
        debug_assert_eq!(i64::from(self.edges[index]), place);
        Ok(())
    }
}
