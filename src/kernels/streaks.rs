//! Streaks as their *bounds*: the position where the first starts, and then where each ends.

use std::hint::select_unpredictable;
use std::mem::MaybeUninit;
use std::slice::from_raw_parts_mut;

use super::isa::{Isa, Lanes, MAX_LANES};
use super::marks::within_words;
use super::splat;

/// Streaks are drawn this many at a time, so that their words stay in the first-level cache. It is even.
const BATCH: usize = 256;
/// The mean length below which streaks are busy, for the widest vectors.
const LONGEST_BUSY: usize = 64;

/// The events in the first streak, the third, and so on.
pub(crate) fn count_alternate(bounds: &[u64]) -> u64 {
    dispatch!(|_| {
        let pairs = bounds.as_chunks().0.iter();
        pairs.fold(0_u64, |sum, &[start, end]| {
            sum.wrapping_add(end.wrapping_sub(start))
        })
    })
}

/// Whether each bound lies after the one before.
pub(crate) fn is_rising(bounds: &[u64]) -> bool {
    let later = bounds.get(1..).unwrap_or_default();
    dispatch!(|_| bounds
        .iter()
        .zip(later)
        .fold(true, |all, (a, b)| all & (a < b)))
}

/// Draws streaks, the first of `value`, from bit `start` on, and leaves all other bits alone. It is
/// fastest if most events equal `blank`. There must be at least one.
pub(crate) fn draw(bounds: &[u64], value: bool, blank: bool, words: &mut [[u8; 8]], start: usize) {
    dispatch!(|isa| {
        for first in (0..bounds.len() - 1).step_by(BATCH) {
            let batch = &bounds[first..bounds.len().min(first + BATCH + 1)];
            let (at, events) = (
                start + (batch[0] - bounds[0]) as usize,
                (batch[batch.len() - 1] - batch[0]) as usize,
            );
            let origin = batch[0].wrapping_sub(at as u64 % 64);
            let blank = if is_busy(isa, batch.len(), events) {
                value
            } else {
                blank
            };
            within_words(
                words,
                at,
                events,
                splat(blank),
                #[inline(always)]
                |words| match is_busy(isa, batch.len(), events) {
                    true => draw_changes(isa, &batch[1..], origin, splat(blank), words),
                    false => draw_marked(
                        isa,
                        batch[usize::from(value == blank)..].as_chunks().0,
                        origin,
                        splat(blank),
                        words,
                    ),
                },
            );
        }
    });
}

/// Whether streaks are so short that it is quicker to go over every word than over every streak.
#[inline(always)]
fn is_busy<L: Lanes>(_: L, streaks: usize, events: usize) -> bool {
    L::COUNT > 1 && streaks >= 32 && events < streaks * (LONGEST_BUSY / MAX_LANES * L::COUNT)
}

/// Sets a bit at each change, and then flips each event if an odd number lie at or before it.
#[inline(always)]
fn draw_changes<L: Lanes>(isa: L, changes: &[u64], origin: u64, blank: u64, words: &mut [[u8; 8]]) {
    const CELLS: usize = 2 * BATCH * LONGEST_BUSY / 32;
    let mut cells = [const { MaybeUninit::<u32>::uninit() }; CELLS];
    let used = &mut cells[..(2 * words.len() + 1).next_multiple_of(MAX_LANES)];
    used.fill(MaybeUninit::new(0));
    // SAFETY: these cells have just been written, and any four bytes are a valid cell.
    let bytes: &mut [u8] =
        unsafe { from_raw_parts_mut(used.as_mut_ptr().cast(), size_of_val(used)) };
    let (mut places, mut bits, last) = ([0; BATCH], [0; BATCH], bytes.len() as u32 - 1);
    for (offset, change) in places.iter_mut().zip(changes) {
        *offset = change.wrapping_sub(origin) as u32;
    }
    for (place, bit) in places.iter_mut().zip(&mut bits).take(changes.len()) {
        (*place, *bit) = ((*place / 8).min(last), 1_u32 << (*place % 8));
    }
    // The padding flips nothing.
    let eights = places
        .as_chunks::<8>()
        .0
        .iter()
        .zip(bits.as_chunks::<8>().0);
    for (places, bits) in eights.take(changes.len().div_ceil(8)) {
        for (&place, &bit) in places.iter().zip(bits) {
            // SAFETY: no place is after the last byte.
            unsafe { *bytes.get_unchecked_mut(place as usize) ^= bit as u8 };
        }
    }

    // SAFETY: as above.
    let used: &mut [u32] =
        unsafe { from_raw_parts_mut(bytes.as_mut_ptr().cast(), bytes.len() / 4) };
    used.iter_mut().for_each(|cell| *cell = u32::from_le(*cell));
    let mut before = isa.splat(blank as u32);
    for cells in used.chunks_exact_mut(L::COUNT) {
        let mut flips = isa.load(cells);
        for shift in [1, 2, 4, 8, 16] {
            flips = isa.xor(flips, isa.shift_left(flips, isa.splat(shift)));
        }
        let odd = isa.is_negative(flips);
        let sums = isa.running_sums(odd);
        isa.store(
            isa.xor(flips, isa.is_odd(isa.xor(isa.xor(sums, odd), before))),
            cells,
        );
        before = isa.xor(before, isa.last(sums));
    }
    let earlier = u64::from_le_bytes(words[0]) ^ blank;
    for (bytes, cell) in words
        .as_flattened_mut()
        .as_chunks_mut()
        .0
        .iter_mut()
        .zip(used)
    {
        *bytes = cell.to_le_bytes();
    }
    words[0] = (u64::from_le_bytes(words[0]) ^ earlier).to_le_bytes();
}

#[inline(always)]
fn draw_marked(isa: impl Isa, marked: &[[u64; 2]], origin: u64, blank: u64, words: &mut [[u8; 8]]) {
    let (mut index, mut word) = (0, u64::from_le_bytes(words[0]));
    words[1..].as_flattened_mut().fill(blank as u8);
    for streak in marked {
        let [start, end] = streak.map(|bound| bound.wrapping_sub(origin) as usize);
        let (first, last) = (start / 64, end / 64);
        // The word in hand is stored after every change, so no load ever waits for a store.
        word = select_unpredictable(first == index, word, blank) ^ u64::MAX << (start % 64);
        words[first] = word.to_le_bytes();
        word = select_unpredictable(last == first, word, !blank) ^ u64::MAX << (end % 64);
        if last > first + 1 {
            isa.fill_words(&mut words[first + 1..last], !blank);
        }
        if let Some(slot) = words.get_mut(last) {
            *slot = word.to_le_bytes();
        }
        index = last;
    }
}

/// Stores the low half of each bound.
pub(crate) fn narrow(bounds: &[u64], narrowed: &mut [u32]) {
    dispatch!(
        |_| for (narrowed, &bound) in narrowed.iter_mut().zip(bounds) {
            *narrowed = bound as u32;
        }
    );
}

/// Stores half of each value, and returns whether the halves rise.
pub(crate) fn widen_halves(doubled: &[u32], bounds: &mut [u64]) -> bool {
    dispatch!(|_| {
        // Apart, so that the test has vectors of narrow lanes.
        let mut falls = 0;
        for (before, doubled) in doubled.iter().zip(&doubled[1..]) {
            falls |= (doubled / 2).wrapping_sub(before / 2 + 1);
        }
        for (bound, doubled) in bounds.iter_mut().zip(doubled) {
            *bound = (doubled / 2).into();
        }
        falls >> 31 == 0
    })
}
