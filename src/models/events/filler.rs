//! Fills a block with the streaks that a decoder finds, and holds them to its shape.

use super::shape::{OVERSHOOT, Shape, TOO_BIG};
use crate::error::Fault;
use crate::events::Block;
use crate::kernels::streaks;

pub(super) struct Filler<'a> {
    block: &'a mut Block,
    shape: Shape,
    /// Whether an odd number of changes has come.
    is_inside: bool,
}

impl<'a> Filler<'a> {
    pub(super) fn new(block: &'a mut Block, shape: Shape) -> Self {
        Self {
            block,
            shape,
            is_inside: false,
        }
    }

    fn left(&self, value: bool) -> Result<u64, Fault> {
        let left = self.shape.count(value).checked_sub(self.block.count(value));
        left.ok_or(OVERSHOOT)
    }

    /// Adds a gap and then a streak of marks.
    #[inline]
    pub(super) fn add(&mut self, gap: u64, streak: u64) -> Result<(), Fault> {
        let mark = self.shape.mark;
        if gap > self.left(!mark)? || streak > self.left(mark)? {
            return Err(OVERSHOOT);
        }
        let fits = self.block.push_pair(mark, gap, streak)?;
        fits.then_some(()).ok_or(TOO_BIG)
    }

    /// Adds the events up to each change in turn. The changes must rise, and only the very first
    /// may be zero.
    pub(super) fn add_changes(&mut self, changes: &[u64]) -> Result<(), Fault> {
        self.add_rising(
            streaks::is_rising(changes)
                .then_some(changes)
                .ok_or(OVERSHOOT)?,
        )
    }

    /// The same, for changes that are known to rise among themselves.
    pub(super) fn add_rising(&mut self, mut changes: &[u64]) -> Result<(), Fault> {
        if let ([0, later @ ..], 0, false) = (changes, self.block.len(), self.is_inside) {
            (changes, self.is_inside) = (later, true);
        }
        let (Some(&first), Some(&last)) = (changes.first(), changes.last()) else {
            return Ok(());
        };
        if first <= self.block.len() || last > self.shape.length {
            return Err(OVERSHOOT);
        }
        let value = self.is_inside == self.shape.mark;
        self.is_inside ^= changes.len() % 2 == 1;
        if !self.block.push_ends(value, changes)? {
            return Err(TOO_BIG);
        }
        self.left(self.shape.mark).map(drop)
    }

    /// Adds streaks with these starts, and one more mark than these spans. `room` has two for each.
    pub(super) fn add_spans(
        &mut self,
        starts: &[u64],
        spans: &[u64],
        room: &mut [u64],
    ) -> Result<(), Fault> {
        let changes = &mut room[..2 * starts.len()];
        for (pair, (&start, &span)) in
            (changes.as_chunks_mut().0.iter_mut()).zip(starts.iter().zip(spans))
        {
            // An end that wraps does not rise, and so is refused.
            *pair = [start, start.wrapping_add(span).wrapping_add(1)];
        }
        self.add_changes(changes)
    }

    pub(super) fn finish(mut self) -> Result<(), Fault> {
        if self.left(self.shape.mark)? > 0 || self.is_inside {
            return Err(Fault::Corrupt(
                "the block has fewer rare events than its count",
            ));
        }
        self.add(self.left(!self.shape.mark)?, 0)
    }
}
