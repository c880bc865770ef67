//! Lists of gaps, to and from runs. A gap stands for that many events and then a mark.

use super::isa::events_of;
use super::prefix::{PREFIX, common_prefix};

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

/// How many leading gaps of `later` equal those of `earlier`, which is no shorter.
#[inline(always)]
pub(crate) fn count_alike(earlier: &[u32], later: &[u32]) -> usize {
    let mut count = 0;
    for (a, b) in earlier
        .as_chunks::<PREFIX>()
        .0
        .iter()
        .zip(later.as_chunks::<PREFIX>().0)
    {
        let mut equal = [0; PREFIX];
        for index in 0..PREFIX {
            equal[index] = u8::from(a[index] == b[index]).wrapping_neg();
        }
        let alike = common_prefix(&equal, &[0xff; PREFIX]);
        if alike < PREFIX {
            return count + alike;
        }
        count += PREFIX;
    }
    let rest = earlier[count..].iter().zip(&later[count..]);
    count + rest.take_while(|(a, b)| a == b).count()
}
