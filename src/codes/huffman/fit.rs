//! Fitting a code to counts.

use std::hint::select_unpredictable;

use super::code::{Census, Code};
use crate::bits::bit_length;

/// A longer code saves almost nothing, and its table would crowd the first-level cache.
const LONGEST_FITTED: u32 = 13;

impl Code {
    /// The best code for ranks with these counts. They come to between 1 and 2^24.
    pub(crate) fn fit(counts: &[u32]) -> Self {
        let (mut keys, mut used) = ([0; 257], 0);
        for (rank, &count) in counts.iter().enumerate() {
            // Among equals the later rank gets the longer code, which is cheaper to describe.
            keys[used] = count << 8 | (255 - rank as u32);
            used += usize::from(count > 0);
        }
        let keys = &mut keys[..used];
        let rank_of = |key: u32| 255 - (key & 255) as usize;
        let mut code = Self::only(rank_of(keys[used - 1]));
        if used == 1 {
            return code;
        }
        keys.sort_unstable();
        code.census = census_for(keys.iter().map(|key| key >> 8));
        let mut keys = keys.iter().rev();
        for (length, &count) in code.census.iter().enumerate() {
            for &key in keys.by_ref().take(count.into()) {
                code.lengths[rank_of(key)] = length as u8;
            }
        }
        code
    }

    /// The best code for two or more ranks whose weights are positive and never rise. Its
    /// description is short.
    pub(crate) fn fit_falling(weights: &[u32]) -> Self {
        Self::rising(census_for(weights.iter().rev().copied()))
    }
}

/// The lengths for 2 to 256 weights that never fall.
fn census_for(weights: impl ExactSizeIterator<Item = u32> + Clone) -> Census {
    let (count, total) = (weights.len(), weights.clone().sum::<u32>());
    // A short string cannot repay the time to fill a large table.
    let limit = bit_length(total.into()).clamp(9, LONGEST_FITTED) as usize;
    // Rarer ranks take the room of a longest code all the same, so they are weighed as such.
    let least = total >> limit;
    let (mut leaves, mut nodes) = ([u32::MAX; 258], [u32::MAX; 256]);
    for (leaf, weight) in leaves.iter_mut().zip(weights) {
        *leaf = weight.max(least);
    }

    // Both queues stay sorted, so the two lightest are always at their fronts.
    let (mut leaf, mut node, mut taken_before) = (0, 0, [0_u8; 256]);
    for made in 0..count - 1 {
        taken_before[made] = node as u8;
        let mut sum = 0;
        for _ in 0..2 {
            let is_node = nodes[node % 256] < leaves[leaf];
            sum += select_unpredictable(is_node, nodes[node % 256], leaves[leaf]);
            (node, leaf) = (node + usize::from(is_node), leaf + usize::from(!is_node));
        }
        nodes[made] = sum;
    }

    // The nodes of one depth are neighbours, and so are their children.
    let (mut census, mut first, mut end) = (Census::default(), count - 2, count - 1);
    for depth in 1.. {
        let children = usize::from(taken_before[first]);
        census[depth.min(limit)] += (2 * (end - first) - (first - children)) as u16;
        if children == first {
            break;
        }
        (first, end) = (children, first);
    }

    // Codes that were cut to the limit overfill it. Each split of a shorter one houses one of them.
    let room = |length: usize| usize::from(census[length]) << (limit - length);
    for _ in 1 << limit..(1..=limit).map(room).sum() {
        let shorter = census[..limit].iter().rposition(|&count| count > 0);
        let shorter = shorter.unwrap_or(0);
        census[shorter] -= 1;
        census[shorter + 1] += 2;
        census[limit] -= 1;
    }
    census
}
