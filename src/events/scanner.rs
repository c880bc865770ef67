//! Scratch space for turning packed events into gaps or streaks, a batch at a time.

use super::{BATCH, Bits, Gaps};
use crate::error::OutOfMemory;
use crate::kernels::marks::{self, Sought};
use crate::kernels::{gaps, positions};
use crate::memory::Grow;

#[derive(Debug, Default)]
pub(crate) struct Scanner {
    offsets: Vec<u32>,
    gaps: Vec<u32>,
    ends: Vec<u64>,
}

impl Scanner {
    /// The offsets of at most `limit` leading marks or changes, and the events looked at.
    pub(crate) fn offsets(
        &mut self,
        bits: Bits,
        sought: Sought,
        limit: usize,
    ) -> Result<(&[u32], usize), OutOfMemory> {
        // Finding more than are wanted is quicker than finding them singly, unless those are very few.
        let slack = if limit < 32 { 0 } else { marks::FIND_SLACK + 8 };
        let room = limit.min(bits.len()).clamp(1, BATCH - 8) + slack;
        self.offsets.grow_to(room)?;
        let (looked_at, found) = bits.find(sought, &mut self.offsets[..room]);
        Ok(match self.offsets[..found].get(limit) {
            Some(&unwanted) => (&self.offsets[..limit], unwanted as usize),
            None => (&self.offsets[..found], looked_at),
        })
    }

    /// Where some leading streaks end, if the events start at `position`. The last may go on.
    pub(super) fn ends(&mut self, bits: Bits, position: u64) -> Result<&[u64], OutOfMemory> {
        let (offsets, looked_at) = self.offsets(bits, Sought::Changes(bits.first()), usize::MAX)?;
        let found = offsets.len();
        self.ends.grow_to(found + 1)?;
        positions::from_offsets(&self.offsets[..found], position, &mut self.ends);
        self.ends[found] = position + looked_at as u64;
        Ok(&self.ends[..=found])
    }

    /// The gaps before at most `limit` leading marks, the events that those stand for, and the
    /// events without a mark that were seen to follow.
    pub(crate) fn gaps(
        &mut self,
        bits: Bits,
        mark: bool,
        limit: usize,
    ) -> Result<(Gaps<'_>, u64), OutOfMemory> {
        let (offsets, looked_at) = self.offsets(bits, Sought::Marks(mark), limit)?;
        let (found, events) = (
            offsets.len(),
            offsets.last().map_or(0, |&last| u64::from(last) + 1),
        );
        self.gaps.grow_to(found)?;
        gaps::from_offsets(&self.offsets[..found], &mut self.gaps);
        Ok((
            Gaps::new(mark, &self.gaps[..found], events),
            looked_at as u64 - events,
        ))
    }

    /// Fills `gaps` with those before the leading marks, or as many as there are. Returns the gaps
    /// filled and the events that they stand for. There must be fewer than 2^32 events.
    pub(crate) fn fill_gaps(
        &mut self,
        bits: Bits,
        mark: bool,
        gaps: &mut [u32],
    ) -> Result<(usize, usize), OutOfMemory> {
        let (mut filled, mut events, mut blank) = (0, 0, 0);
        while filled < gaps.len() && events + blank < bits.len() {
            let (found, tail) = self.gaps(bits.skip(events + blank), mark, gaps.len() - filled)?;
            if !found.gaps.is_empty() {
                gaps[filled..][..found.gaps.len()].copy_from_slice(found.gaps);
                gaps[filled] += blank as u32;
                filled += found.gaps.len();
                events += std::mem::take(&mut blank) + found.events as usize;
            }
            blank += tail as usize;
        }
        Ok((filled, events))
    }
}
