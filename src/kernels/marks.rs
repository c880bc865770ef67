//! Finds the marks of a bitmap, and draws a bitmap from the gaps between its marks.

pub(crate) use super::isa::FIND_SLACK;
use super::isa::Isa;
use super::{gaps, low_mask, prefetch, splat};

/// Lists `base + i` for each bit `i` that equals `mark`, for as long as `out` has room to spare.
/// Returns the bytes read and the marks found. Junk may follow those in `out`.
pub(crate) fn find(groups: &[[u8; 64]], mark: bool, base: u32, out: &mut [u32]) -> (usize, usize) {
    dispatch!(|isa| isa.find_marks(groups, splat(!mark), base, out))
}

/// Draws gaps that stand for `events`, at least one, from bit `start` on, and leaves all other bits alone.
pub(crate) fn draw(gaps: &[u32], events: usize, mark: bool, words: &mut [[u8; 8]], start: usize) {
    let (blank, stop) = (splat(!mark), start + events);
    let words = &mut words[start / 64..stop.div_ceil(64)];
    let (head, tail) = (low_mask(start % 64), !low_mask((stop - 1) % 64 + 1));
    // The next call will read its last word first, and that is about as far on again.
    prefetch(words, (2 * size_of_val(words)).saturating_sub(384), 768);
    let last = words.len() - 1;
    let old_last = u64::from_le_bytes(words[last]);
    words[0] = (u64::from_le_bytes(words[0]) & head | blank & !head).to_le_bytes();
    dispatch!(|isa| isa.draw_gaps(gaps, blank, words, start % 64));
    words[last] = (u64::from_le_bytes(words[last]) & !tail | old_last & tail).to_le_bytes();
}

/// Draws as many leading gaps as end before bit `end`. Returns the gaps and the events drawn.
pub(crate) fn draw_some(
    gaps: &[u32],
    mark: bool,
    words: &mut [[u8; 8]],
    start: usize,
    end: usize,
) -> (usize, usize) {
    let end = end.min(words.len().saturating_mul(64));
    let (mut drawn, mut next) = (0, start);
    // Few enough at a time that the words filled are still in the cache when the marks land.
    while let (count @ 1.., events) = gaps::fit(
        &gaps[drawn..gaps.len().min(drawn + 1024)],
        end.saturating_sub(next) as u64,
    ) {
        draw(&gaps[drawn..][..count], events as usize, mark, words, next);
        (drawn, next) = (drawn + count, next + events as usize);
    }
    (drawn, next - start)
}
