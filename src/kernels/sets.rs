//! Counting what two sets share, and merging them. A *span* is the start and the end of a streak.

use std::ops::{Add, Sub};

use super::positions::Position;
use super::{low_mask, word_at};

/// The streaks that one span is compared with at once.
const GROUP: usize = 16;

/// An offset into a block.
pub(crate) trait Offset:
    Position + Default + Add<Output = Self> + Sub<Output = Self>
{
}

impl Offset for u32 {}

impl Offset for u64 {}

/// Counts the events of rising `spans` that lie in the streaks with these first and last offsets.
/// It is fastest if the spans are the fewer.
pub(crate) fn count_in_streaks<T: Offset>(
    firsts: &[T],
    lasts: &[T],
    mut spans: impl Iterator<Item = (u64, u64)>,
) -> u64 {
    let ((groups, odd_firsts), (last_groups, odd_lasts)) =
        (firsts.as_chunks::<GROUP>(), lasts.as_chunks::<GROUP>());
    let (zero, one) = (T::default(), T::truncated(1));
    dispatch!(|_| {
        let Some(mut span) = spans.next() else {
            return 0;
        };
        let mut sums = [zero; GROUP];
        let total = |sums: [T; GROUP]| sums.into_iter().fold(zero, T::add).into();
        for (firsts, lasts) in groups.iter().zip(last_groups) {
            let limit: u64 = lasts[GROUP - 1].into();
            while span.0 <= limit {
                let (start, end) = (T::truncated(span.0), T::truncated(span.1));
                for lane in 0..GROUP {
                    let stop = end.min(lasts[lane] + one);
                    sums[lane] = sums[lane] + (stop - stop.min(start.max(firsts[lane])));
                }
                if span.1 > limit + 1 {
                    break;
                }
                match spans.next() {
                    Some(next) => span = next,
                    None => return total(sums),
                }
            }
        }
        let mut count: u64 = total(sums);
        for (&first, &last) in odd_firsts.iter().zip(odd_lasts) {
            let (start, end) = (first.into(), last.into() + 1);
            loop {
                count += end.min(span.1).saturating_sub(start.max(span.0));
                if span.1 > end {
                    break;
                }
                match spans.next() {
                    Some(next) => span = next,
                    None => return count,
                }
            }
        }
        count
    })
}

/// Counts the offsets that two rising lists share, once `shift`, which wraps, is added to those of
/// `few`. It stops at the last whole group of either, and also returns how many of each it has passed.
pub(crate) fn count_in_groups(many: &[u32], few: &[u32], shift: u32) -> (u64, [usize; 2]) {
    const FEW: usize = GROUP / 2;
    let (many, few) = (many.as_chunks::<GROUP>().0, few.as_chunks::<FEW>().0);
    dispatch!(|_| {
        let (mut in_many, mut in_few, mut count) = (0, 0, 0_u32);
        // Without branches, since which list moves on cannot be predicted.
        while let (Some(group), Some(others)) = (many.get(in_many), few.get(in_few)) {
            for offset in group {
                let offset = offset.wrapping_sub(shift);
                count += u32::from(others.iter().fold(false, |is, &at| is | (at == offset)));
            }
            let (last, other_last) = (group[GROUP - 1].wrapping_sub(shift), others[FEW - 1]);
            in_many += usize::from(last <= other_last);
            in_few += usize::from(other_last <= last);
        }
        (count.into(), [GROUP * in_many, FEW * in_few])
    })
}

/// Counts the set bits of `bytes` in the spans.
pub(crate) fn count_in_bits(bytes: &[u8], spans: impl Iterator<Item = (u64, u64)>) -> u64 {
    /// The bits that one load gives from any start.
    const STEP: usize = 56;
    dispatch!(|_| {
        let mut count = 0;
        for (start, end) in spans {
            let (mut next, end) = (start as usize, end as usize);
            while next < end {
                let word = word_at(bytes, next / 8) >> (next % 8);
                count += u64::from((word & low_mask(STEP.min(end - next))).count_ones());
                next += STEP;
            }
        }
        count
    })
}

/// Counts the set bits of `bytes` at these offsets plus `shift`, which wraps.
pub(crate) fn count_at(bytes: &[u8], offsets: &[u32], shift: u32) -> u64 {
    let quads = bytes.as_chunks::<4>().0;
    let Some(last) = quads.len().checked_sub(1) else {
        return 0;
    };
    dispatch!(|_| {
        let bits = offsets.iter().map(|offset| {
            let offset = offset.wrapping_add(shift);
            // No offset passes the end. Saying so leaves the loop without a branch.
            u32::from_le_bytes(quads[last.min(offset as usize / 32)]) >> (offset % 32) & 1
        });
        bits.fold(0, u32::wrapping_add).into()
    })
}

/// Counts the bits that are set in both.
pub(crate) fn count_in_both(a: &[[u8; 8]], b: &[[u8; 8]]) -> u64 {
    dispatch!(|_| a
        .iter()
        .zip(b)
        .map(|(a, b)| u64::from((u64::from_le_bytes(*a) & u64::from_le_bytes(*b)).count_ones()))
        .sum())
}

/// Sets each bit of `bytes` that is set in `other`.
pub(crate) fn unite(bytes: &mut [u8], other: &[u8]) {
    dispatch!(|_| for (byte, other) in bytes.iter_mut().zip(other) {
        *byte |= other;
    });
}

/// Sets the bits of each span, none empty, or flips them if `FLIPS`.
pub(crate) fn paint<const FLIPS: bool>(
    words: &mut [[u8; 8]],
    spans: impl Iterator<Item = (u64, u64)>,
) {
    let apply = |word: &mut [u8; 8], bits: u64| {
        let old = u64::from_le_bytes(*word);
        *word = (if FLIPS { old ^ bits } else { old | bits }).to_le_bytes();
    };
    dispatch!(|_| for (start, end) in spans {
        let (first, last) = (start as usize / 64, (end - 1) as usize / 64);
        let (head, tail) = (u64::MAX << (start % 64), u64::MAX >> (63 - (end - 1) % 64));
        if first == last {
            apply(&mut words[first], head & tail);
        } else {
            apply(&mut words[first], head);
            for word in &mut words[first + 1..last] {
                apply(word, u64::MAX);
            }
            apply(&mut words[last], tail);
        }
    });
}

/// Merges two lists of the rising positions where a value changes, from false, to those of their
/// union, or of their parity if `FLIPS`. Each list ends false. Returns how many there are.
pub(crate) fn merge<const FLIPS: bool>(a: &[u64], b: &[u64], out: &mut [u64]) -> usize {
    let (mut in_a, mut in_b, mut count) = (0, 0, 0);
    // Without branches, since which list comes next cannot be predicted.
    while let (Some(&next_a), Some(&next_b)) = (a.get(in_a), b.get(in_b)) {
        out[count] = next_a.min(next_b);
        in_a += usize::from(next_a <= next_b);
        in_b += usize::from(next_b <= next_a);
        count += ((if FLIPS { in_a ^ in_b } else { in_a | in_b }) ^ count) & 1;
    }
    for rest in [&a[in_a..], &b[in_b..]] {
        out[count..][..rest.len()].copy_from_slice(rest);
        count += rest.len();
    }
    count
}

/// Stores the first and the last offset of each streak, given its start and its end.
pub(crate) fn split_spans<T: Offset>(spans: &[[u64; 2]], firsts: &mut [T], lasts: &mut [T]) {
    dispatch!(|_| for (&[start, end], (first, last)) in
        spans.iter().zip(firsts.iter_mut().zip(lasts))
    {
        (*first, *last) = (T::truncated(start), T::truncated(end.wrapping_sub(1)));
    });
}
