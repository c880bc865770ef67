//! Choosing copies, lazily: one is taken only if the next byte does not start a better one.

use super::chains::{Chains, LOOKAHEAD};
use super::sections::{Recent, SectionWriter};
use crate::error::OutOfMemory;
use crate::kernels::tuned;
use crate::kernels::word_at;

/// How many positions of a chain are tried, and how many when there is already a copy in hand.
const DEPTH: u32 = 6;
const LAZY_DEPTH: u32 = 3;
/// A copy this long ends the search.
const AMPLE_LENGTH: usize = 64;
/// Only this many positions at the end of a copy join the chains; its source has the others.
const MAX_INSERTED: usize = 256;
/// The search takes longer strides after every 2^this misses in a row, to hurry over noise.
const PATIENCE_BITS: u32 = 6;

/// Rough prices in bits: a literal, a copy apart from its distance, and a recent distance.
const LITERAL_BITS: isize = 5;
const COPY_BITS: isize = 8;
const RECENT_BITS: isize = 1;

#[derive(Clone, Copy, Default)]
struct Match {
    length: usize,
    distance: usize,
    /// The bits saved over literals. Zero means that there is no match.
    gain: isize,
}

impl Match {
    #[inline(always)]
    fn consider(&mut self, length: usize, distance: usize, distance_bits: isize) {
        let gain = length as isize * LITERAL_BITS - COPY_BITS - distance_bits;
        if gain > self.gain {
            *self = Self {
                length,
                distance,
                gain,
            };
        }
    }
}

pub(super) fn find_copies(input: &[u8], sections: &mut SectionWriter) -> Result<(), OutOfMemory> {
    let chains = Chains::new(input)?;
    tuned(
        #[inline(always)]
        || parse(input, chains, sections),
    )
}

#[inline(always)]
fn parse(
    input: &[u8],
    mut chains: Chains,
    sections: &mut SectionWriter,
) -> Result<(), OutOfMemory> {
    let limit = (input.len() + 1).saturating_sub(LOOKAHEAD);
    let (mut covered, mut position, mut misses) = (0, 1, 0);
    while position < limit {
        let recent = sections.recent();
        let mut best = search(input, &mut chains, position, recent, DEPTH);
        if best.gain == 0 {
            misses += 1;
            position += 1 + (misses >> PATIENCE_BITS);
            continue;
        }
        let mut start = position;
        position += 1;
        while position < limit && best.length < AMPLE_LENGTH {
            let later = search(input, &mut chains, position, recent, LAZY_DEPTH);
            position += 1;
            if later.gain <= best.gain + 1 {
                break;
            }
            (best, start) = (later, position - 1);
        }
        let end = start + best.length;
        // Strides and shallow searches can miss the true start.
        while start > covered.max(best.distance)
            && input[start - 1] == input[start - 1 - best.distance]
        {
            start -= 1;
        }
        sections.copy(start, end - start, best.distance)?;
        for inside in position.max(end.saturating_sub(MAX_INSERTED))..end.min(limit) {
            chains.insert(inside);
        }
        (covered, position, misses) = (end, end, 0);
    }
    Ok(())
}

/// Adds `position` to the chains, and finds the best match that starts there.
#[inline(always)]
fn search(input: &[u8], chains: &mut Chains, position: usize, recent: Recent, depth: u32) -> Match {
    let mut candidate = chains.insert(position);
    let mut best = Match::default();
    for distance in recent.0.map(|distance| distance as usize) {
        if let Some(source) = position.checked_sub(distance) {
            best.consider(
                common_length(input, source, position),
                distance,
                RECENT_BITS,
            );
        }
    }
    for _ in 0..depth {
        let distance = position - candidate;
        let length = common_length(input, candidate, position);
        best.consider(length, distance, (distance | 1).ilog2() as isize);
        match chains.next(candidate, position) {
            Some(next) if best.length < AMPLE_LENGTH => candidate = next,
            _ => break,
        }
    }
    best
}

/// How many bytes from `position` on equal those from the earlier `source` on.
#[inline(always)]
fn common_length(input: &[u8], source: usize, position: usize) -> usize {
    let mut length = 0;
    loop {
        let difference = word_at(input, source + length) ^ word_at(input, position + length);
        if difference != 0 {
            return length + difference.trailing_zeros() as usize / 8;
        }
        length += 8;
        if position + length + 8 > input.len() {
            let tail = input[position + length..]
                .iter()
                .zip(&input[source + length..]);
            return length + tail.take_while(|(a, b)| a == b).count();
        }
    }
}
