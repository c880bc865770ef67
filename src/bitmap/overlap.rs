//! Counts the trues that two decoded blocks share, without listing them.

use std::ops::Range;

use super::list::List;
use super::tile::{Tile, View};
use super::words::Words;
use crate::kernels::sets::{self, Offset};

/// Both blocks must hold all the positions.
pub(super) fn count_shared(a: &Tile, b: &Tile, positions: &Range<u64>) -> u64 {
    let (in_a, in_b) = (a.offsets(positions), b.offsets(positions));
    let alike = match (a.view(), b.view()) {
        (View::Narrow(a), View::Narrow(b)) if a.is_singles && b.is_singles => {
            in_singles(a, in_a, b, in_b)
        }
        (View::Narrow(a), View::Narrow(b)) => in_lists(a, in_a, b, in_b),
        (View::Narrow(a), View::Wide(b)) => in_lists(a, in_a, b, in_b),
        (View::Wide(a), View::Wide(b)) => in_lists(a, in_a, b, in_b),
        (View::Narrow(a), View::Words(b)) if a.is_singles => {
            let shift = in_b.start.wrapping_sub(in_a.start) as u32;
            let offsets = &a.firsts()[a.streaks_in(&in_a)];
            sets::count_at(b.words().as_flattened(), offsets, shift)
        }
        (View::Narrow(a), View::Words(b)) => {
            sets::count_in_bits(b.words().as_flattened(), a.spans(in_a, in_b.start))
        }
        (View::Wide(a), View::Words(b)) => {
            sets::count_in_bits(b.words().as_flattened(), a.spans(in_a, in_b.start))
        }
        (View::Words(a), View::Words(b)) => in_words(a, in_a, b, in_b),
        (View::Wide(_), View::Narrow(_)) | (View::Words(_), _) => {
            return count_shared(b, a, positions);
        }
    };
    // That counts the events where each block has its mark, which may be false.
    let falses = |tile: &Tile| positions.end - positions.start - tile.count_trues(positions);
    match (mark_of(a), mark_of(b)) {
        (true, true) => alike,
        (true, false) => a.count_trues(positions) - alike,
        (false, true) => b.count_trues(positions) - alike,
        (false, false) => a.count_trues(positions) - (falses(b) - alike),
    }
}

fn mark_of(tile: &Tile) -> bool {
    super::tile::by_form!(tile, |list| list.mark, |_| true)
}

fn in_singles(a: &List<u32>, in_a: Range<u64>, b: &List<u32>, in_b: Range<u64>) -> u64 {
    let mut sides = [(a, in_a), (b, in_b)]
        .map(|(list, range)| (&list.firsts()[list.streaks_in(&range)], range.start as u32));
    if sides[0].0.len() < sides[1].0.len() {
        sides.swap(0, 1);
    }
    let [(many, origin), (few, start)] = sides;
    let shift = origin.wrapping_sub(start);
    let (count, [in_many, in_few]) = sets::count_in_groups(many, few, shift);
    let rest = few[in_few..].iter().map(|offset| {
        let offset = u64::from(offset.wrapping_add(shift));
        (offset, offset + 1)
    });
    count + sets::count_in_streaks(&many[in_many..], &many[in_many..], rest)
}

fn in_lists<A: Offset, B: Offset>(
    a: &List<A>,
    in_a: Range<u64>,
    b: &List<B>,
    in_b: Range<u64>,
) -> u64 {
    let (of_a, of_b) = (a.streaks_in(&in_a), b.streaks_in(&in_b));
    if of_a.len() >= of_b.len() {
        sets::count_in_streaks(
            &a.firsts()[of_a.clone()],
            &a.lasts()[of_a],
            b.spans(in_b, in_a.start),
        )
    } else {
        sets::count_in_streaks(
            &b.firsts()[of_b.clone()],
            &b.lasts()[of_b],
            a.spans(in_a, in_b.start),
        )
    }
}

fn in_words(a: &Words, mut in_a: Range<u64>, b: &Words, mut in_b: Range<u64>) -> u64 {
    let mut count = 0;
    if (in_a.start | in_b.start).is_multiple_of(64) {
        let whole = (in_a.end - in_a.start) / 64;
        let [of_a, of_b] = [(a, &in_a), (b, &in_b)]
            .map(|(words, range)| &words.words()[range.start as usize / 64..][..whole as usize]);
        count = sets::count_in_both(of_a, of_b);
        in_a.start += 64 * whole;
        in_b.start += 64 * whole;
    }
    let (mut a, mut b) = (a.bits(in_a), b.bits(in_b));
    while !a.is_empty() {
        let mut lined_up = [[[0; 8]; 64]; 2];
        for (bits, words) in [&mut a, &mut b].into_iter().zip(&mut lined_up) {
            let step = 64 * words.len();
            bits.take(step).copy_to(words.as_flattened_mut(), 0);
            *bits = bits.skip(step);
        }
        count += sets::count_in_both(&lined_up[0], &lined_up[1]);
    }
    count
}
