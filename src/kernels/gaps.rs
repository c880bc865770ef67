//! Lists of gaps, to and from runs and positions. A gap stands for that many events and then a mark.

use super::isa::{Isa, events_of};

/// The events that `gaps` stand for.
pub(crate) fn count_events(gaps: &[u32]) -> u64 {
    dispatch!(|_| events_of(gaps))
}

/// How many leading gaps stand for at most `room` events, and the events that they stand for.
pub(crate) fn fit(gaps: &[u32], room: u64) -> (usize, u64) {
    let (mut count, mut events) = (0, 0);
    // A gap is at least one event, so a small room never costs a long sum.
    let gaps = &gaps[..gaps.len().min(usize::try_from(room).unwrap_or(usize::MAX))];
    dispatch!(|_| for chunk in gaps.as_chunks::<128>().0 {
        let more = events_of(chunk);
        if more > room - events {
            break;
        }
        count += chunk.len();
        events += more;
    });
    while let Some(&gap) = gaps
        .get(count)
        .filter(|&&gap| u64::from(gap) < room - events)
    {
        count += 1;
        events += u64::from(gap) + 1;
    }
    (count, events)
}

pub(crate) fn count_nonzero(gaps: &[u32]) -> usize {
    dispatch!(|_| gaps
        .iter()
        .map(|&gap| u32::from(gap != 0))
        .fold(0, u32::wrapping_add)) as usize
}

/// Copies runs to `gaps`, and counts their events. `None` if one does not fit 32 bits.
pub(crate) fn from_runs(runs: &[u64], gaps: &mut [u32]) -> Option<u64> {
    dispatch!(|_| {
        let (mut any, mut sum) = (0, 0_u64);
        for (gap, &run) in gaps.iter_mut().zip(runs) {
            *gap = run as u32;
            any |= run;
            sum = sum.wrapping_add(run);
        }
        (any >> 32 == 0).then(|| sum + runs.len() as u64)
    })
}

pub(crate) fn to_runs(gaps: &[u32], runs: &mut [u64]) {
    dispatch!(
        |_| for (runs, gaps) in runs.chunks_mut(64).zip(gaps.chunks(64)) {
            super::prefetch(runs, 4096, 512);
            for (run, &gap) in runs.iter_mut().zip(gaps) {
                *run = gap.into();
            }
        }
    );
}

/// Stores the gap before each position but the first. False if one does not fit 32 bits.
pub(crate) fn between_positions(positions: &[u64], gaps: &mut [u32]) -> bool {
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

/// Stores the gap before each of these rising offsets, the first counted from zero.
pub(crate) fn from_offsets(offsets: &[u32], gaps: &mut [u32]) {
    let Some((&first, later)) = offsets.split_first() else {
        return;
    };
    gaps[0] = first;
    dispatch!(
        |_| for ((gap, previous), offset) in gaps[1..].iter_mut().zip(offsets).zip(later) {
            *gap = offset.wrapping_sub(*previous).wrapping_sub(1);
        }
    );
}

/// Stores the position of each mark, where the first gap starts at `start`. Counts the events.
pub(crate) fn to_positions(gaps: &[u32], start: u64, positions: &mut [u64]) -> u64 {
    dispatch!(|isa| isa.accumulate(gaps, start.wrapping_sub(1), positions)).wrapping_add(1) - start
}

pub(crate) fn offsets_to_positions(offsets: &[u32], start: u64, positions: &mut [u64]) {
    dispatch!(
        |_| for (position, &offset) in positions.iter_mut().zip(offsets) {
            *position = start + u64::from(offset);
        }
    );
}

/// Lists the positions of streaks of trues, each given as (events before it, its length), for as
/// long as `positions` has room to spare. Junk may follow them.
/// Returns the streaks listed, their trues, and the position after the last.
#[inline(always)]
pub(crate) fn count_up(
    streaks: impl Iterator<Item = (u64, u64)>,
    start: u64,
    positions: &mut [u64],
) -> (usize, usize, u64) {
    dispatch!(|_| {
        let (mut listed, mut filled, mut next) = (0, 0, start);
        for (gap, trues) in streaks {
            let room = &mut positions[filled..];
            if trues.saturating_add(8) >= room.len() as u64 {
                break;
            }
            // Eight at a time whatever the length: a loop for each would mispredict its end.
            let mut eight: [u64; 8] =
                std::array::from_fn(|offset| (next + gap).wrapping_add(offset as u64));
            let mut done = 0;
            loop {
                room[done..done + 8].copy_from_slice(&eight);
                done += 8;
                if done >= trues as usize {
                    break;
                }
                eight = eight.map(|position| position.wrapping_add(8));
            }
            (listed, filled, next) = (listed + 1, filled + trues as usize, next + gap + trues);
        }
        (listed, filled, next)
    })
}
