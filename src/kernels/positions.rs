//! The positions of trues, of 32 or 64 bits, to and from gaps, offsets and streaks.

use super::isa::Isa;
use super::split_rice::Wide;

/// An integer that the caller keeps positions in. No kernel checks that a position fits it.
pub(crate) trait Position: Copy + Ord + Into<u64> {
    /// The events from the start of a stream whose positions fit.
    const REACH: u64;

    fn truncated(position: u64) -> Self;

    /// Stores the gap before each position but the first. False if one does not fit 32 bits, or is
    /// negative, though a step from near the greatest position to near zero may pass for small.
    fn to_gaps(positions: &[Self], gaps: &mut [u32]) -> bool;

    /// Stores the position of each mark, where the first gap starts at `start`. Counts the events.
    fn from_gaps(gaps: &[u32], start: u64, positions: &mut [Self]) -> u64;

    /// As room for split Rice codes whose first gap starts at `start`.
    fn as_wide(positions: &mut [Self], start: u64) -> Wide<'_>;
}

impl Position for u64 {
    const REACH: u64 = u64::MAX;

    #[inline(always)]
    fn truncated(position: u64) -> Self {
        position
    }

    fn to_gaps(positions: &[Self], gaps: &mut [u32]) -> bool {
        dispatch!(|_| {
            let mut any = 0;
            for ((gap, previous), position) in gaps.iter_mut().zip(positions).zip(&positions[1..]) {
                let wide = position.wrapping_sub(*previous).wrapping_sub(1);
                *gap = wide as u32;
                any |= wide;
            }
            any >> 32 == 0
        })
    }

    fn from_gaps(gaps: &[u32], start: u64, positions: &mut [Self]) -> u64 {
        let last = dispatch!(|isa| isa.accumulate(gaps, start.wrapping_sub(1), positions));
        last.wrapping_add(1) - start
    }

    fn as_wide(positions: &mut [Self], start: u64) -> Wide<'_> {
        Wide::Positions(positions, start)
    }
}

impl Position for u32 {
    const REACH: u64 = 1 << 32;

    #[inline(always)]
    fn truncated(position: u64) -> Self {
        position as u32
    }

    fn to_gaps(positions: &[Self], gaps: &mut [u32]) -> bool {
        dispatch!(|_| {
            let mut falls = 0;
            for ((gap, previous), position) in gaps.iter_mut().zip(positions).zip(&positions[1..]) {
                *gap = position.wrapping_sub(*previous).wrapping_sub(1);
                falls |= u32::from(position <= previous).wrapping_neg();
            }
            falls == 0
        })
    }

    fn from_gaps(gaps: &[u32], start: u64, positions: &mut [Self]) -> u64 {
        if gaps.is_empty() {
            return 0;
        }
        let before = (start as u32).wrapping_sub(1);
        u64::from(dispatch!(|isa| isa.accumulate32(gaps, before, positions))) + 1 - start
    }

    fn as_wide(positions: &mut [Self], start: u64) -> Wide<'_> {
        Wide::Positions32(positions, start as u32)
    }
}

pub(crate) fn from_offsets<P: Position>(offsets: &[u32], start: u64, positions: &mut [P]) {
    dispatch!(
        |_| for (position, &offset) in positions.iter_mut().zip(offsets) {
            *position = P::truncated(start + u64::from(offset));
        }
    );
}

/// Lists the positions of streaks of trues, each given as (events before it, its length), for as
/// long as they fit their type and `positions` has room to spare. Junk may follow them.
/// Returns the streaks listed, their trues, and the position after the last.
#[inline(always)]
pub(crate) fn count_up<P: Position>(
    streaks: impl Iterator<Item = (u64, u64)>,
    start: u64,
    positions: &mut [P],
) -> (usize, usize, u64) {
    let plus = |position: P, step: usize| P::truncated(position.into().wrapping_add(step as u64));
    dispatch!(|_| {
        let offsets: [usize; 8] = std::array::from_fn(|offset| offset);
        // Given constants, the compiler for ARM adds to each position singly.
        #[cfg(target_arch = "aarch64")]
        let offsets = std::hint::black_box(offsets);
        let (mut listed, mut filled, mut next) = (0, 0, start);
        for (gap, trues) in streaks {
            let room = &mut positions[filled..];
            if trues.saturating_add(8) >= room.len() as u64 || next + gap + trues > P::REACH {
                break;
            }
            // Eight at a time whatever the length: a loop for each would mispredict its end.
            let first = P::truncated(next + gap);
            let mut eight: [P; 8] = std::array::from_fn(|index| plus(first, offsets[index]));
            let mut done = 0;
            loop {
                room[done..done + 8].copy_from_slice(&eight);
                done += 8;
                if done >= trues as usize {
                    break;
                }
                eight = eight.map(|position| plus(position, 8));
            }
            (listed, filled, next) = (listed + 1, filled + trues as usize, next + gap + trues);
        }
        (listed, filled, next)
    })
}
