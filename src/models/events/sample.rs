//! Which parts of a block stand for the whole.

use std::ops::Range;

const MOST_STRETCHES: usize = 8;
/// Neighbours tell of streaks and rows, so a sample is not cut finer than this.
const SHORTEST_STRETCH: usize = 32;

/// Ranges of `count` items, spread evenly, with at most `wanted` items in all. Each starts at an
/// even number.
pub(super) fn stretches(count: usize, wanted: usize) -> impl Iterator<Item = Range<usize>> {
    let (parts, length) = match (wanted / SHORTEST_STRETCH).clamp(1, MOST_STRETCHES) {
        _ if wanted >= count => (1, count),
        parts => (parts, wanted / parts),
    };
    (0..parts).map(move |part| {
        let start = (count / parts * part + (count / parts - length) / 2) & !1;
        start..start + length
    })
}
