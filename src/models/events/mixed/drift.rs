//! Dense events whose rate drifts, and that have no other pattern. That needs only running means,
//! which are several times as fast as the learner's contexts.

use super::edge_list::EdgeList;
use super::past::place;
use crate::codes::mixer::{squash, stretch};
use crate::codes::range::{Chance, Coder};
use crate::error::Fault;

/// Each mean remembers about 2^this events.
const MEMORIES: [u32; 4] = [2, 4, 6, 9];
const MAX_WEIGHT: i32 = 1 << 22;

#[inline(always)]
pub(super) fn run(list: &mut EdgeList, coder: &mut impl Coder) -> Result<(), Fault> {
    list.spend(list.length)?;
    // The means are out of 2^24, and the weights out of 2^20.
    let rate = ((u64::from(list.marks) << 24) / u64::from(list.length)) as i32;
    let base = stretch((rate >> 8) as Chance);
    let (mut means, mut weights) = ([rate; 4], [1 << 17; 4]);
    // An extra logit for each value of the last three events, out of 2^20.
    let mut biases = [0; 8];
    let (mut recent, mut passed) = (0, 0);
    // The decoder's edges wait here, since a branch on each event could not be predicted.
    let mut found = [0; 256];
    for start in (0..list.length).step_by(found.len()) {
        let pace = 2 + (1 << 15) / (start + 2048) as i32;
        let mut count = 0;
        for now in start..list.length.min(start + found.len() as u32) {
            // Drawing a mean towards the block's rate keeps its logit from the extremes.
            let logits = means.map(|mean| stretch(((15 * mean + rate) >> 12) as Chance) - base);
            let bias = &mut biases[recent];
            let terms = (0..4).map(|lane| logits[lane] * (weights[lane] >> 8));
            let chance = squash(base + ((*bias + terms.sum::<i32>()) >> 12));

            let is_edge = place(&list.edges, passed + count) == i64::from(now);
            let was_mark = recent & 1 == 1;
            let is_mark = coder.code(chance, is_edge != was_mark);
            found[count % found.len()] = now;
            count += usize::from(is_mark != was_mark);
            recent = (recent << 1 | usize::from(is_mark)) & 7;

            let error = (((i32::from(is_mark) << 16) - i32::from(chance)) * pace) >> 6;
            *bias = (*bias + error).clamp(-MAX_WEIGHT, MAX_WEIGHT);
            for lane in 0..4 {
                let weight = weights[lane] + ((logits[lane] * error + 128) >> 8);
                weights[lane] = weight.clamp(-MAX_WEIGHT, MAX_WEIGHT);
                means[lane] += ((i32::from(is_mark) << 24) - means[lane]) >> MEMORIES[lane];
            }
        }
        for &edge in &found[..count] {
            list.put_edge(passed, edge.into())?;
            passed += 1;
        }
    }
    Ok(())
}
