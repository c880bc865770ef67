//! Streaks as their *bounds*: the position where the first starts, and then where each ends.

use std::hint::select_unpredictable;

use super::isa::Isa;
use super::marks::within_words;
use super::splat;

/// The blank is laid for this many streaks at a time, so that it is still in the cache for them.
const BATCH: usize = 64;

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
    let events = (bounds[bounds.len() - 1] - bounds[0]) as usize;
    let origin = bounds[0].wrapping_sub(start as u64 % 64);
    let marked = bounds[usize::from(value == blank)..].as_chunks().0;
    within_words(words, start, events, splat(blank), |words| {
        dispatch!(|isa| draw_marked(isa, marked, origin, splat(blank), words));
    });
}

#[inline(always)]
fn draw_marked(isa: impl Isa, marked: &[[u64; 2]], origin: u64, blank: u64, words: &mut [[u8; 8]]) {
    let (mut index, mut word, mut laid) = (0, u64::from_le_bytes(words[0]), 1);
    for batch in marked.chunks(BATCH) {
        let last = batch[batch.len() - 1][1].wrapping_sub(origin) as usize;
        let reach = words.len().min(last / 64 + 1);
        words[laid..reach].as_flattened_mut().fill(blank as u8);
        laid = reach;
        for streak in batch {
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
    words[laid..].as_flattened_mut().fill(blank as u8);
}

/// Stores the low half of each bound.
pub(crate) fn narrow(bounds: &[u64], narrowed: &mut [u32]) {
    dispatch!(
        |_| for (narrowed, &bound) in narrowed.iter_mut().zip(bounds) {
            *narrowed = bound as u32;
        }
    );
}

/// Stores half of each value.
pub(crate) fn widen_halves(doubled: &[u32], bounds: &mut [u64]) {
    dispatch!(
        |_| for (bound, &doubled) in bounds.iter_mut().zip(doubled) {
            *bound = (doubled / 2).into();
        }
    );
}
