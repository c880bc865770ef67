//! Dense events whose rate drifts, perhaps by the season, and that have no other pattern. That needs
//! only running means, which are several times as fast as the learner's contexts.

use super::edge_list::EdgeList;
use super::past::place;
use crate::codes::mixer::{squash, stretch};
use crate::codes::range::{Chance, Coder};
use crate::error::{Fault, OutOfMemory};
use crate::memory::{Grow, filled};

/// The means and their weights change once for this many events.
const GROUP: u32 = 4;
/// The decoder's edges wait for this many events, since a branch on each could not be predicted.
const BATCH: u32 = 256;
/// Each running mean remembers about 2^this groups.
const MEMORIES: [u32; 3] = [1, 3, 5];
/// The rate of a season ago is that of this many groups to either side.
pub(super) const RADIUS: u32 = 8;
const MAX_WEIGHT: i32 = 1 << 22;

/// `season` is in groups, and is 0 if there is none.
#[inline(always)]
pub(super) fn run(list: &mut EdgeList, season: u32, coder: &mut impl Coder) -> Result<(), Fault> {
    list.spend(list.length)?;
    // The means are out of 2^24, and the weights out of 2^20. The last mean is that of a season ago.
    let rate = ((u64::from(list.marks) << 24) / u64::from(list.length)) as i32;
    let base = stretch((rate >> 8) as Chance);
    let (mut means, mut weights) = ([rate; 4], [1 << 17; 4]);
    // An extra logit for each value of the last four events, out of 2^20.
    let mut biases = [0; 16];
    // The marks before each group, modulo 256.
    let mut totals = filled(list.length.div_ceil(GROUP) as usize + 1, 0u8)?;
    let (mut recent, mut passed, mut found) = (0, 0, [0; BATCH as usize]);
    for start in (0..list.length).step_by(BATCH as usize) {
        let pace = 3 + (1 << 15) / (start + 2048) as i32;
        let (end, mut count) = (list.length.min(start + BATCH), 0);
        for group in start / GROUP..end.div_ceil(GROUP) {
            if season > 0 && group >= season + RADIUS {
                let around = &totals[(group - season - RADIUS) as usize..];
                means[3] = i32::from(around[2 * RADIUS as usize].wrapping_sub(around[0])) << 18;
            }
            // Drawing a mean towards the block's rate keeps its logit from the extremes.
            let logits = means.map(|mean| stretch(((15 * mean + rate) >> 12) as Chance) - base);
            let terms = (0..4).map(|lane| logits[lane] * (weights[lane] >> 8));
            let (logit, mut errors, mut marks) = ((base << 12) + terms.sum::<i32>(), 0, 0);

            for now in GROUP * group..end.min(GROUP * (group + 1)) {
                let bias = &mut biases[recent % 16];
                let chance = squash((logit + *bias) >> 12);
                let is_edge = place(&list.edges, passed + count) == i64::from(now);
                let was_mark = recent & 1 == 1;
                let is_mark = coder.code_unpredictable(chance, is_edge != was_mark);
                found[count % found.len()] = now;
                count += usize::from(is_mark != was_mark);
                recent = recent << 1 | usize::from(is_mark);
                marks += u8::from(is_mark);

                let error = (((i32::from(is_mark) << 16) - i32::from(chance)) * pace) >> 6;
                *bias = (*bias + error).clamp(-MAX_WEIGHT, MAX_WEIGHT);
                errors += error;
            }

            totals[group as usize + 1] = totals[group as usize].wrapping_add(marks);
            for (weight, logit) in weights.iter_mut().zip(logits) {
                *weight = (*weight + ((logit * errors + 128) >> 8)).clamp(-MAX_WEIGHT, MAX_WEIGHT);
            }
            for (mean, memory) in means.iter_mut().zip(MEMORIES) {
                *mean += ((i32::from(marks) << 22) - *mean) >> memory;
            }
        }
        for &edge in &found[..count] {
            list.put_edge(passed, edge.into())?;
            passed += 1;
        }
    }
    Ok(())
}

impl EdgeList {
    /// The distance in groups, if any, at which the rate's short swings recur beyond doubt.
    pub(crate) fn season(&self) -> Result<u32, OutOfMemory> {
        const SLICE: u32 = RADIUS * GROUP;
        const MOST_SLICES: u32 = 1 << 13;
        const LONGEST: usize = 1 << 9;
        let (mut swings, mut mean, mut passed) = (Vec::new(), 0, 0);
        let (mut marks_before, mut last_marks) = (0, 0);
        for slice in 1..=(self.length / SLICE).min(MOST_SLICES) {
            let end = slice * SLICE;
            while let Some(&[first, last]) = self.edges.get(passed..passed + 2)
                && last <= end
            {
                (marks_before, passed) = (marks_before + last - first, passed + 2);
            }
            let begun = self
                .edges
                .get(passed)
                .map_or(0, |&first| end.saturating_sub(first));
            let marks = marks_before + begun;
            let swing = 8 * (marks - std::mem::replace(&mut last_marks, marks)) as i16 - mean;
            mean += swing / 4;
            swings.try_push(swing)?;
        }
        let likeness = |lag: usize| -> i32 {
            let pairs = swings[lag..].iter().zip(&swings);
            pairs
                .map(|(&late, &early)| i32::from(late) * i32::from(early))
                .sum()
        };
        let lags = (2..LONGEST.min(swings.len() / 2)).map(|lag| (likeness(lag), lag as u32));
        let by_chance = likeness(0) / swings.len().isqrt().max(1) as i32;
        let best = lags.max().filter(|&(likeness, _)| likeness > 3 * by_chance);
        Ok(best.map_or(0, |(_, lag)| lag * RADIUS))
    }
}
