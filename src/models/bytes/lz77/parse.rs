//! Choosing copies, lazily: one is taken only if the next byte does not start a better one.

use super::buckets::{Buckets, WAYS};
use super::sections::{Recent, SectionWriter};
use crate::error::OutOfMemory;
use crate::kernels::prefix::{PREFIX, common_prefix};
use crate::kernels::tuned;
use std::hint::select_unpredictable;

/// A copy this long ends the search.
const AMPLE_LENGTH: usize = 96;
/// Only this many positions at the end of a copy join the buckets; its source has the others.
const MAX_INSERTED: usize = 32;
/// The search takes longer strides after every 2^this misses in a row, to hurry over noise.
const PATIENCE_BITS: u32 = 6;

/// Rough prices in bits: a literal, a copy apart from its distance, and one at a recent distance.
const LITERAL_BITS: i32 = 5;
const COPY_BITS: i32 = 8;
const RECENT_COPY_BITS: i32 = COPY_BITS + 1;
/// What a copy must gain over the one a byte before it, to be worth a literal.
const DELAY_BITS: i32 = 2;

#[derive(Clone, Copy)]
struct Match {
    length: usize,
    source: usize,
    /// The bits saved over literals.
    gain: i32,
}

impl Match {
    #[inline(always)]
    fn new(length: usize, source: usize, price: i32) -> Self {
        Self {
            length,
            source,
            gain: length as i32 * LITERAL_BITS - price,
        }
    }

    /// The better of the two.
    #[inline(always)]
    fn or(self, other: Self) -> Self {
        let wins = other.gain > self.gain;
        Self {
            length: select_unpredictable(wins, other.length, self.length),
            source: select_unpredictable(wins, other.source, self.source),
            gain: select_unpredictable(wins, other.gain, self.gain),
        }
    }
}

/// Stops early if the output passes `last_end`.
pub(super) fn find_copies(
    input: &[u8],
    last_end: usize,
    sections: &mut SectionWriter,
) -> Result<(), OutOfMemory> {
    let buckets = Buckets::new(input)?;
    tuned(
        #[inline(always)]
        || parse(input, buckets, last_end, sections),
    )
}

#[inline(always)]
fn parse(
    input: &[u8],
    mut buckets: Buckets,
    last_end: usize,
    sections: &mut SectionWriter,
) -> Result<(), OutOfMemory> {
    let limit = (input.len() + 1).saturating_sub(PREFIX);
    let (mut covered, mut position, mut misses) = (0, 1, 0);
    while position < limit {
        let recent = sections.recent();
        let mut best = search(input, buckets.insert(position), position, recent);
        if best.gain <= 0 {
            misses += 1;
            position += 1 + (misses >> PATIENCE_BITS);
            continue;
        }
        buckets.expect(position + best.length);
        buckets.expect(position + best.length + 1);
        let mut start = position;
        position += 1;
        while position < limit && best.length < AMPLE_LENGTH {
            let later = search(input, buckets.insert(position), position, recent);
            position += 1;
            if later.gain <= best.gain + DELAY_BITS {
                break;
            }
            (best, start) = (later, position - 1);
        }
        let (end, distance) = (start + best.length, start - best.source);
        // Strides and full buckets can hide the true start.
        while start > covered.max(distance) && input[start - 1] == input[start - 1 - distance] {
            start -= 1;
        }
        sections.copy(start, end - start, distance)?;
        if sections.end() > last_end {
            break;
        }
        for inside in position.max(end.saturating_sub(MAX_INSERTED))..end.min(limit) {
            buckets.insert(inside);
        }
        (covered, position, misses) = (end, end, 0);
    }
    Ok(())
}

/// The best match at `position`, of those at the recent distances and those in its bucket.
#[inline(always)]
fn search(input: &[u8], bucket: [u32; WAYS], position: usize, recent: Recent) -> Match {
    let [latest, older] = recent
        .0
        .map(|distance| position.saturating_sub(distance as usize));
    let far_price = |source: u32| COPY_BITS + ((position as u32 - source) | 1).ilog2() as i32;
    let here = prefix_at(input, position);
    let start_of = |source: usize, price: i32| {
        // With this, the compiler needs no other check of the bounds.
        assert!(source < position);
        let length = common_prefix(prefix_at(input, source), here);
        Match::new(length, source, price)
    };
    // Which source wins cannot be predicted, so all are compared without a branch.
    let mut best = start_of(latest, RECENT_COPY_BITS).or(start_of(older, RECENT_COPY_BITS));
    for source in bucket {
        best = best.or(start_of(source as usize, far_price(source)));
    }
    if best.length < PREFIX {
        return best;
    }

    best.length = common_length(input, best.source, position);
    best.gain += (best.length - PREFIX) as i32 * LITERAL_BITS;
    let recent = [(latest, RECENT_COPY_BITS), (older, RECENT_COPY_BITS)];
    let far = bucket
        .iter()
        .map(|&source| (source as usize, far_price(source)));
    for (source, price) in recent.into_iter().chain(far) {
        if best.length >= AMPLE_LENGTH || position + best.length == input.len() {
            break;
        }
        // A longer match agrees where this one stops.
        let last = best.length + 1 - PREFIX;
        if prefix_at(input, source + last) == prefix_at(input, position + last) {
            best = best.or(Match::new(
                common_length(input, source, position),
                source,
                price,
            ));
        }
    }
    best
}

#[inline(always)]
fn prefix_at(input: &[u8], position: usize) -> &[u8; PREFIX] {
    &input[position..position + PREFIX].as_chunks().0[0]
}

/// How many bytes from `position` on equal those from the earlier `source` on.
#[inline(always)]
fn common_length(input: &[u8], source: usize, position: usize) -> usize {
    let mut length = 0;
    while position + length + PREFIX <= input.len() {
        let [earlier, here] = [source + length, position + length];
        let more = common_prefix(prefix_at(input, earlier), prefix_at(input, here));
        if more < PREFIX {
            return length + more;
        }
        length += PREFIX;
    }
    let tail = input[position + length..]
        .iter()
        .zip(&input[source + length..]);
    length + tail.take_while(|(a, b)| a == b).count()
}
