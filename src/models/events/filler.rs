//! Fills a block with pairs of a gap and a streak of marks, and holds them to its shape.

use super::shape::{OVERSHOOT, Shape, TOO_BIG};
use crate::error::Fault;
use crate::events::Block;

pub(super) struct Filler<'a> {
    block: &'a mut Block,
    mark: bool,
    marks_left: u64,
    others_left: u64,
}

impl<'a> Filler<'a> {
    pub(super) fn new(block: &'a mut Block, shape: Shape) -> Self {
        Self {
            block,
            mark: shape.mark,
            marks_left: shape.marks,
            others_left: shape.length - shape.marks,
        }
    }

    #[inline]
    pub(super) fn add(&mut self, gap: u64, streak: u64) -> Result<(), Fault> {
        self.others_left = self.others_left.checked_sub(gap).ok_or(OVERSHOOT)?;
        self.marks_left = self.marks_left.checked_sub(streak).ok_or(OVERSHOOT)?;
        self.block
            .push_pair(self.mark, gap, streak)?
            .then_some(())
            .ok_or(TOO_BIG)
    }

    /// Adds pairs, after the first, whose lengths are all one short.
    pub(super) fn add_all(&mut self, gaps: &mut [u64], streaks: &mut [u64]) -> Result<(), Fault> {
        for (lengths, left) in [
            (&mut *gaps, &mut self.others_left),
            (&mut *streaks, &mut self.marks_left),
        ] {
            let total = lengths
                .iter()
                .map(|&length| u128::from(length))
                .sum::<u128>()
                + lengths.len() as u128;
            *left = u128::from(*left).checked_sub(total).ok_or(OVERSHOOT)? as u64;
            lengths.iter_mut().for_each(|length| *length += 1);
        }
        self.block
            .push_pairs(self.mark, gaps, streaks)?
            .then_some(())
            .ok_or(TOO_BIG)
    }

    pub(super) fn finish(mut self) -> Result<(), Fault> {
        if self.marks_left > 0 {
            return Err(Fault::Corrupt(
                "the block has fewer rare events than its count",
            ));
        }
        self.add(self.others_left, 0)
    }
}
