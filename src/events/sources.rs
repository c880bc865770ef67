//! The layouts that events are written in. Each turns the start of the caller's memory into pieces.
//!
//! A source offers its pieces to `push`, and returns how many of its items they stood for. It
//! checks those items first, so a refusal leaves the stream as it was.

use super::{BATCH, Bits, Gaps, Piece};
use crate::error::{Error, Result};
use crate::kernels::positions::Position;
use crate::kernels::{bitmap, bools, gaps};
use crate::memory::Grow;

/// Events that need rearranging go through a buffer of this many.
pub(crate) const STAGED_EVENTS: usize = 1 << 17;

/// Where pieces go. It takes all of a streak or of gaps, and at least the start of any bits.
pub(crate) trait Target {
    /// The events taken so far.
    fn length(&self) -> u64;

    /// Returns the events taken.
    fn push(&mut self, piece: Piece) -> Result<u64>;

    /// Whether its output should be read before more is pushed.
    fn is_full(&self) -> bool;
}

pub(crate) const TOO_LONG: Error = Error::Limit {
    what: "the length of the stream",
    limit: u64::MAX,
};

fn check_room(target: &impl Target, events: u64) -> Result<()> {
    target
        .length()
        .checked_add(events)
        .map(drop)
        .ok_or(TOO_LONG)
}

/// Scratch space for the sources.
#[derive(Debug, Default)]
pub(crate) struct Staging {
    words: Vec<[u8; 8]>,
    gaps: Vec<u32>,
}

pub(crate) fn repeat(value: bool, count: u64, target: &mut impl Target) -> Result<u64> {
    check_room(target, count)?;
    target.push(Piece::streak(value, count))
}

pub(crate) fn lsb_bits(
    bytes: &[u8],
    first: usize,
    count: usize,
    target: &mut impl Target,
) -> Result<usize> {
    check_room(target, count as u64)?;
    let count = count.min(super::BIT_SPAN);
    let bits = Bits::new(&bytes[first / 64 * 8..], first % 64, count);
    let mut taken = 0;
    while taken < count && !target.is_full() {
        taken += target.push(Piece::Bits(bits.skip(taken)))? as usize;
    }
    Ok(taken)
}

impl Staging {
    pub(crate) fn msb_bits(
        &mut self,
        bytes: &[u8],
        first: usize,
        count: usize,
        target: &mut impl Target,
    ) -> Result<usize> {
        let count = count.min(STAGED_EVENTS);
        let bytes = &bytes[first / 8..(first + count).div_ceil(8)];
        self.words.grow_to(bytes.len().div_ceil(8))?;
        let staged = &mut self.words.as_flattened_mut()[..bytes.len()];
        staged.copy_from_slice(bytes);
        bitmap::swap_bit_order(staged);
        lsb_bits(staged, first % 8, count, target)
    }

    pub(crate) fn bools(&mut self, events: &[u8], target: &mut impl Target) -> Result<usize> {
        let events = &events[..events.len().min(STAGED_EVENTS)];
        self.words.grow_to(events.len().div_ceil(64))?;
        bools::pack(events, &mut self.words);
        lsb_bits(self.words.as_flattened(), 0, events.len(), target)
    }

    pub(crate) fn runs(&mut self, runs: &[u64], target: &mut impl Target) -> Result<usize> {
        let runs = &runs[..runs.len().min(BATCH)];
        self.gaps.grow_to(runs.len())?;
        let gaps = &mut self.gaps[..runs.len()];
        if let Some(events) = gaps::from_runs(runs, gaps) {
            check_room(target, events)?;
            target.push(Piece::Gaps(Gaps::new(false, gaps, events)))?;
        } else {
            let events = runs
                .iter()
                .try_fold(runs.len() as u64, |sum, &run| sum.checked_add(run));
            check_room(target, events.ok_or(TOO_LONG)?)?;
            for &run in runs {
                push_gap(run, false, target)?;
            }
        }
        Ok(runs.len())
    }

    /// There must be at least one position.
    pub(crate) fn positions<P: Position>(
        &mut self,
        positions: &[P],
        target: &mut impl Target,
    ) -> Result<usize> {
        let positions = &positions[..positions.len().min(BATCH)];
        let (first, last, start): (u64, u64, u64) = (
            positions[0].into(),
            positions[positions.len() - 1].into(),
            target.length(),
        );
        self.gaps.grow_to(positions.len())?;
        let gaps = &mut self.gaps[..positions.len()];
        // Small gaps prove that the positions rise, unless they wrapped and so ended lower.
        let small = P::to_gaps(positions, &mut gaps[1..]) && first <= last;
        if first < start || !(small || positions.is_sorted_by(|a, b| a < b)) {
            return Err(Error::Argument(
                "each position must lie after every event written before it",
            ));
        }
        let end = last.checked_add(1).ok_or(TOO_LONG)?;
        if let (true, Ok(first_gap)) = (small, u32::try_from(first - start)) {
            gaps[0] = first_gap;
            target.push(Piece::Gaps(Gaps::new(true, gaps, end - start)))?;
        } else {
            for &position in positions {
                push_gap(position.into() - target.length(), true, target)?;
            }
        }
        Ok(positions.len())
    }
}

fn push_gap(gap: u64, mark: bool, target: &mut impl Target) -> Result<()> {
    target.push(Piece::streak(!mark, gap))?;
    target.push(Piece::streak(mark, 1)).map(drop)
}
