//! Finding the width of records: the distance at which bytes are most alike.
//!
//! Every distance is tried on a small sample, and the few best on a larger one. Both are in
//! proportion to the block, and most blocks without records never reach the second.

use crate::kernels::{tuned, word_at};

/// A shorter block would hardly repay the search.
const MIN_LENGTH: usize = 512;
/// A row of 4,096 pixels of four bytes.
const MAX_DISTANCE: usize = 1 << 14;
/// Distances are tried this many at a time, and a block has as many bytes for each that it tries.
const BATCH: usize = 64;
/// Bytes that differ by this much are as unlike as any.
const MAX_UNLIKENESS: u8 = 15;
/// Each sample has up to this many stretches.
const STRETCHES: usize = 64;
const SHORT_STRETCH: usize = 8;
const LONG_STRETCH: usize = 64;
/// How far a stretch moves in search of bytes that are not all the same.
const MAX_SHIFT: usize = 256;
/// A glance takes one stretch in this many.
const GLANCE_STEP: usize = 5;
const FINALISTS: usize = 8;
/// Distances that stand for bytes with nothing in common, as 256ths of the greatest.
const ARBITRARY: [usize; 4] = [139, 173, 211, 251];

pub(super) fn find(input: &[u8]) -> Option<usize> {
    if input.len() < MIN_LENGTH {
        return None;
    }
    let reach = (input.len() / BATCH).clamp(2 * BATCH, MAX_DISTANCE) / BATCH * BATCH;
    tuned(
        #[inline(always)]
        || settle(input, reach, shortlist(input, reach)?),
    )
}

#[inline(always)]
fn unlikeness(a: u8, b: u8) -> u8 {
    a.wrapping_sub(b).min(b.wrapping_sub(a)).min(MAX_UNLIKENESS)
}

/// Starts `places` with where stretches of `length` bytes begin, after the first `reach` bytes.
fn scatter<'a>(
    input: &[u8],
    reach: usize,
    length: usize,
    places: &'a mut [usize; STRETCHES],
) -> &'a [usize] {
    let room = input.len() - reach - length;
    let count = (room / 64).clamp(4, STRETCHES);
    let spacing = room / count;
    for (index, place) in places[..count].iter_mut().enumerate() {
        // Even steps could keep in step with the records.
        let jitter = ((index + length) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48;
        let first = reach + index * spacing + ((jitter * spacing as u64) >> 16) as usize;
        let is_varied = |&place: &usize| {
            let word = word_at(input, place);
            word != word.rotate_left(8)
        };
        let mut nearby = (first..(first + MAX_SHIFT).min(reach + room)).step_by(8);
        *place = nearby.find(is_varied).unwrap_or(first);
    }
    &places[..count]
}

/// The best distances up to `reach`, unless none stands out.
#[inline(always)]
fn shortlist(input: &[u8], reach: usize) -> Option<[usize; FINALISTS]> {
    let mut places = [0; STRETCHES];
    let places = scatter(input, reach, SHORT_STRETCH, &mut places);
    let mean = |step| {
        let scores = score_batch(input, places, step, reach);
        scores
            .iter()
            .map(|&score| usize::from(score))
            .sum::<usize>()
            / BATCH
    };
    let (usual, usual_at_a_glance) = (mean(1), mean(GLANCE_STEP));
    let mut best = [(u16::MAX, 1); FINALISTS];
    for farthest in (BATCH..=reach).step_by(BATCH) {
        // Noise is the quickest input to code, and a glance is enough to tell it.
        let glance = score_batch(input, places, GLANCE_STEP, farthest);
        let least = glance.into_iter().fold(u16::MAX, u16::min);
        if usize::from(least) > usual_at_a_glance - usual_at_a_glance / 12 {
            continue;
        }
        for (index, &score) in score_batch(input, places, 1, farthest)
            .iter()
            .enumerate()
            .rev()
        {
            if score < best[FINALISTS - 1].0 {
                let rank = best.partition_point(|other| other.0 <= score);
                best[rank..].rotate_right(1);
                best[rank] = (score, farthest - index);
            }
        }
    }
    stands_out(best[0].0.into(), usual).then(|| best.map(|(_, distance)| distance))
}

/// The scores of the distances from `farthest` down, on every `step`th place.
#[inline(always)]
fn score_batch(input: &[u8], places: &[usize], step: usize, farthest: usize) -> [u16; BATCH] {
    let mut scores = [0u16; BATCH];
    for &place in places.iter().step_by(step) {
        let earlier = &input[place - farthest..][..BATCH + SHORT_STRETCH];
        let mut sums = [0u8; BATCH];
        for (offset, &byte) in input[place..][..SHORT_STRETCH].iter().enumerate() {
            for (sum, &other) in sums.iter_mut().zip(&earlier[offset..][..BATCH]) {
                *sum = sum.wrapping_add(unlikeness(byte, other));
            }
        }
        for (score, sum) in scores.iter_mut().zip(sums) {
            *score = score.wrapping_add(sum.into());
        }
    }
    scores
}

/// The best of the finalists, or the least of its factors that does nearly as well.
#[inline(always)]
fn settle(input: &[u8], reach: usize, finalists: [usize; FINALISTS]) -> Option<usize> {
    let mut places = [0; STRETCHES];
    let places = scatter(input, reach, LONG_STRETCH, &mut places);
    let mut best = (usize::MAX, 1);
    for distance in finalists {
        best = best.min((score(input, places, distance), distance));
    }
    let (least, distance) = best;
    // One table in a text can make a distance stand out, so it must do so in many places.
    let (mut usual, mut votes) = (0, 0);
    for place in places.chunks(1) {
        let mut usual_here = 0;
        for share in ARBITRARY {
            usual_here += score(input, place, reach * share / 256);
        }
        usual_here /= ARBITRARY.len();
        votes += usize::from(stands_out(score(input, place, distance), usual_here));
        usual += usual_here;
    }
    if 3 * votes < places.len() || !stands_out(least, usual) {
        return None;
    }
    let nearly = least + (usual - least) / 8;
    (1..=distance / 2)
        .find(|&factor| distance % factor == 0 && score(input, places, factor) <= nearly)
        .or(Some(distance))
}

/// One byte in eight that recurs is enough, as the top of a random floating-point number does.
fn stands_out(score: usize, usual: usize) -> bool {
    score < usual - usual / 10
}

#[inline(always)]
fn score(input: &[u8], places: &[usize], distance: usize) -> usize {
    let mut total = 0;
    for &place in places {
        let [here, earlier] = [place, place - distance].map(|at| &input[at..][..LONG_STRETCH]);
        let pairs = here.iter().zip(earlier);
        total += usize::from(pairs.fold(0, |sum: u16, (&a, &b)| sum + u16::from(unlikeness(a, b))));
    }
    total
}
