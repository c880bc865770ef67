//! Counting, comparing and copying whole bytes of a bitmap.

use super::{prefetch, splat};

pub(crate) fn count_ones(words: &[[u8; 8]]) -> u64 {
    dispatch!(|_| words
        .iter()
        .map(|word| u64::from(u64::from_le_bytes(*word).count_ones()))
        .sum())
}

/// Counts, over every word but the last, the set bits and the bits that differ from the next one.
pub(crate) fn count_ones_and_changes(words: &[[u8; 8]]) -> (u64, u64) {
    dispatch!(|_| {
        let (mut ones, mut changes) = (0, 0);
        for (word, next) in words.iter().zip(words.get(1..).unwrap_or_default()) {
            let (word, next) = (u64::from_le_bytes(*word), u64::from_le_bytes(*next));
            ones += u64::from(word.count_ones());
            changes += u64::from((word ^ (word >> 1 | next << 63)).count_ones());
        }
        (ones, changes)
    })
}

/// How many leading groups hold nothing but `bit`.
pub(crate) fn count_uniform_groups(groups: &[[u8; 64]], bit: bool) -> usize {
    dispatch!(|_| leading_blanks(groups, splat(bit)))
}

#[inline(always)]
pub(super) fn leading_blanks(groups: &[[u8; 64]], blank: u64) -> usize {
    let mut count = 0;
    for four in groups.as_chunks::<4>().0 {
        if !is_blank(four, blank) {
            break;
        }
        prefetch(four, 4096, 256);
        count += 4;
    }
    while count < groups.len() && is_blank(&groups[count..=count], blank) {
        count += 1;
    }
    count
}

/// The compiler would take the vectors apart, to compare each word alone.
#[cfg(target_feature = "simd128")]
#[inline(always)]
fn is_blank(groups: &[[u8; 64]], blank: u64) -> bool {
    use std::arch::wasm32::*;
    let mut any = u64x2_splat(0);
    for quarter in groups.as_flattened().as_chunks::<16>().0 {
        // SAFETY: the bytes fill a vector, and a load needs no alignment.
        let bits = unsafe { v128_load(quarter.as_ptr().cast()) };
        any = v128_or(any, v128_xor(bits, u64x2_splat(blank)));
    }
    !v128_any_true(any)
}

#[cfg(not(target_feature = "simd128"))]
#[inline(always)]
fn is_blank(groups: &[[u8; 64]], blank: u64) -> bool {
    let mut any = 0;
    for word in groups.as_flattened().as_chunks().0 {
        any |= u64::from_le_bytes(*word) ^ blank;
    }
    any == 0
}

/// Flips each bit of `bytes` that is set in `other`.
pub(crate) fn add(bytes: &mut [u8], other: &[u8]) {
    dispatch!(|_| for (byte, other) in bytes.iter_mut().zip(other) {
        *byte ^= other;
    });
}

/// Fills `out` with the bits of `source` from bit `shift` (below 8) on, inverted if `flip`.
pub(crate) fn copy(source: &[u8], shift: usize, flip: bool, out: &mut [u8]) {
    let flip = splat(flip) as u8;
    if shift == 0 && flip == 0 {
        return out.copy_from_slice(&source[..out.len()]);
    }
    dispatch!(|_| if shift == 0 {
        for (byte, source) in out.iter_mut().zip(source) {
            *byte = source ^ flip;
        }
    } else {
        for ((byte, low), high) in out.iter_mut().zip(source).zip(&source[1..]) {
            *byte = (low >> (shift & 7) | high << ((8 - shift) & 7)) ^ flip;
        }
    });
}

/// Turns each byte from one bit order into the other.
pub(crate) fn swap_bit_order(bytes: &mut [u8]) {
    dispatch!(|_| for byte in bytes.iter_mut() {
        *byte = byte.reverse_bits();
    });
}
