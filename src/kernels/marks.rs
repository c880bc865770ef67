//! Finds the marks or the changes of a bitmap, and draws a bitmap from the gaps between its marks.

use super::bitmap::leading_blanks;
pub(crate) use super::isa::FIND_SLACK;
use super::isa::{Isa, STRIP_GROUPS};
use super::{gaps, low_mask, prefetch, splat};

/// Which bits of a bitmap to list.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Sought {
    /// Those that equal this.
    Marks(bool),
    /// Those that differ from the bit before, which for the first is this.
    Changes(bool),
}

/// Lists `base + i` for each bit `i` that is sought, for as long as `out` has room to spare.
/// Returns the bytes read and the bits found. Junk may follow those in `out`.
pub(crate) fn find(
    groups: &[[u8; 64]],
    sought: Sought,
    base: u32,
    out: &mut [u32],
) -> (usize, usize) {
    dispatch!(|isa| match sought {
        Sought::Marks(mark) => in_strips(
            groups,
            out,
            #[inline(always)]
            |_| splat(!mark),
            #[inline(always)]
            |strip, blank, at, out| isa.find_marks(strip, blank, base + at, out),
        ),
        Sought::Changes(first) => {
            let mut changes = [[0; 64]; STRIP_GROUPS];
            in_strips(
                groups,
                out,
                #[inline(always)]
                |done| splat(done.last().map_or(first, |group| group[63] >= 0x80)),
                #[inline(always)]
                |strip, blank, at, out| {
                    let changes = &mut changes[..strip.len()];
                    mark_changes(strip.as_flattened(), blank, changes.as_flattened_mut());
                    isa.find_marks(changes, 0, base + at, out)
                },
            )
        }
    })
}

/// Passes over groups that hold only the word that `blank_after` gives, and has `find` search the rest.
#[inline(always)]
fn in_strips(
    groups: &[[u8; 64]],
    out: &mut [u32],
    blank_after: impl Fn(&[[u8; 64]]) -> u64,
    mut find: impl FnMut(&[[u8; 64]], u64, u32, &mut [u32]) -> (usize, usize),
) -> (usize, usize) {
    let (mut next, mut found) = (0, 0);
    while out.len() - found >= FIND_SLACK {
        let blank = blank_after(&groups[..next]);
        next += leading_blanks(&groups[next..], blank);
        let strip = &groups[next..groups.len().min(next + STRIP_GROUPS)];
        if strip.is_empty() {
            break;
        }
        let (bytes, count) = find(strip, blank, 512 * next as u32, &mut out[found..]);
        found += count;
        if bytes < 64 * strip.len() {
            return (64 * next + bytes, found);
        }
        next += strip.len();
    }
    (64 * next, found)
}

/// Sets the bits that differ from the one before, which for the first is the top bit of `before`.
#[inline(always)]
fn mark_changes(bytes: &[u8], before: u64, changes: &mut [u8]) {
    let (words, changes) = (bytes.as_chunks::<8>().0, changes.as_chunks_mut::<8>().0);
    let of = |before: u64, word: &[u8; 8]| {
        let word = u64::from_le_bytes(*word);
        (word ^ (word << 1 | before >> 63)).to_le_bytes()
    };
    // The first group apart, so that the others are stored as whole vectors.
    let first: [u64; 8] = std::array::from_fn(|at| {
        at.checked_sub(1)
            .map_or(before, |at| u64::from_le_bytes(words[at]))
    });
    for ((changes, before), word) in changes[..8].iter_mut().zip(first).zip(&words[..8]) {
        *changes = of(before, word);
    }
    for ((changes, before), word) in changes[8..].iter_mut().zip(&words[7..]).zip(&words[8..]) {
        *changes = of(u64::from_le_bytes(*before), word);
    }
}

/// Draws gaps that stand for `events`, at least one, from bit `start` on, and leaves all other bits alone.
pub(crate) fn draw(gaps: &[u32], events: usize, mark: bool, words: &mut [[u8; 8]], start: usize) {
    within_words(words, start, events, splat(!mark), |words| {
        // The next call will read its last word first, and that is about as far on again.
        prefetch(words, (2 * size_of_val(words)).saturating_sub(384), 768);
        dispatch!(|isa| isa.draw_gaps(gaps, splat(!mark), words, start % 64));
    });
}

/// Lends `draw` the words that hold `events` bits from `start` on, the first of them blank from there.
/// Whatever it does to the bits after those is undone.
#[inline(always)]
pub(super) fn within_words(
    words: &mut [[u8; 8]],
    start: usize,
    events: usize,
    blank: u64,
    draw: impl FnOnce(&mut [[u8; 8]]),
) {
    let stop = start + events;
    let words = &mut words[start / 64..stop.div_ceil(64)];
    let (head, tail) = (low_mask(start % 64), !low_mask((stop - 1) % 64 + 1));
    let last = words.len() - 1;
    let old_last = u64::from_le_bytes(words[last]);
    words[0] = (u64::from_le_bytes(words[0]) & head | blank & !head).to_le_bytes();
    draw(words);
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
