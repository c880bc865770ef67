//! The primitives in plain Rust, for any CPU.

use std::hint::select_unpredictable;

use super::{FIND_SLACK, Isa};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Portable;

pub(super) const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// Byte `i` counts the ones that come before the `i`th unary code's own.
pub(super) const STOPS_BEFORE: u64 = 0x0706_0504_0302_0100;

/// Keeps the top bit of each byte, and sets it if the byte is not zero.
#[inline(always)]
fn nonzero_bytes(word: u64) -> u64 {
    let low = 0x7f * EACH_BYTE;
    (((word & low) + low) | word) & !low
}

impl Isa for Portable {
    #[inline(always)]
    fn test_bytes(self, bytes: &[u8; 64], mask: u8) -> u64 {
        let mut result = 0;
        for (index, word) in bytes.as_chunks().0.iter().enumerate() {
            let flags = nonzero_bytes(u64::from_le_bytes(*word) & (u64::from(mask) * EACH_BYTE));
            // The product gathers the eight flags in its top byte.
            result |= (flags.wrapping_mul(0x0002_0408_1020_4081) >> 56) << (8 * index);
        }
        result
    }

    #[inline(always)]
    fn mark_bytes(self, bytes: &mut [u8; 64], chosen: u64, value: u8) {
        for (word, bits) in bytes.as_chunks_mut().0.iter_mut().zip(chosen.to_le_bytes()) {
            let flags = nonzero_bytes((u64::from(bits) * EACH_BYTE) & 0x8040_2010_0804_0201) >> 7;
            *word = (u64::from_le_bytes(*word) | (flags * u64::from(value))).to_le_bytes();
        }
    }
}

#[inline(always)]
pub(super) fn narrow(values: &[u32; 64], shift: u32) -> [u8; 64] {
    let mut bytes = [0; 64];
    for (byte, value) in bytes.iter_mut().zip(values) {
        *byte = (value >> shift) as u8;
    }
    bytes
}

#[inline(always)]
pub(super) fn join_bytes(high: &[u8; 64], low: &[u8; 64], shift: u32) -> [u32; 64] {
    let mut values = [0; 64];
    for (index, value) in values.iter_mut().enumerate() {
        *value = u32::from(u16::from_le_bytes([low[index], high[index]]) >> shift);
    }
    values
}

#[inline(always)]
pub(super) fn accumulate(gaps: &[u32], mut last: u64, positions: &mut [u64]) -> u64 {
    for (position, &gap) in positions.iter_mut().zip(gaps) {
        last = last.wrapping_add(u64::from(gap) + 1);
        *position = last;
    }
    last
}

#[inline(always)]
pub(super) fn accumulate32(gaps: &[u32], mut last: u32, positions: &mut [u32]) -> u32 {
    for (position, &gap) in positions.iter_mut().zip(gaps) {
        last = last.wrapping_add(gap.wrapping_add(1));
        *position = last;
    }
    last
}

#[inline(always)]
pub(super) fn join_unary(quotients: &[u8; 64]) -> ([u64; 8], [u64; 8]) {
    let (mut codes, mut widths) = ([0; 8], [0; 8]);
    for (index, eight) in quotients.as_chunks().0.iter().enumerate() {
        // The product sums each byte with those before it.
        let stops = u64::from_le_bytes(*eight).wrapping_mul(EACH_BYTE) + STOPS_BEFORE;
        for stop in stops.to_le_bytes() {
            codes[index] |= 1_u64.wrapping_shl(stop.into());
        }
        widths[index] = (stops >> 56) + 1;
    }
    (codes, widths)
}

/// For each byte, the indices of its set bits, one to a byte, and how many there are.
pub(super) static SET_BITS: ([u64; 256], [u8; 256]) = {
    let (mut indices, mut counts) = ([0; 256], [0; 256]);
    let mut byte = 1_usize;
    while byte < 256 {
        indices[byte] = indices[byte & (byte - 1)] << 8 | byte.trailing_zeros() as u64;
        counts[byte] = byte.count_ones() as u8;
        byte += 1;
    }
    (indices, counts)
};

#[inline(always)]
pub(super) fn list_bits(word: u64, base: u8, out: &mut [u8; 72]) {
    let mut bases = u64::from(base) * EACH_BYTE;
    let mut count = 0;
    for byte in word.to_le_bytes().map(usize::from) {
        let indices = SET_BITS.0[byte] | bases;
        out[count & 63..][..8].copy_from_slice(&indices.to_le_bytes());
        count += usize::from(SET_BITS.1[byte]);
        bases = bases.wrapping_add(8 * EACH_BYTE);
    }
}

#[inline(always)]
pub(super) fn find_marks(
    groups: &[[u8; 64]],
    flip: u64,
    base: u32,
    out: &mut [u32],
) -> (usize, usize) {
    let mut found = 0;
    for (index, group) in groups.iter().enumerate() {
        if out.len() - found < FIND_SLACK {
            return (64 * index, found);
        }
        let words = group.as_chunks().0;
        let marks_of = |word: &[u8; 8]| u64::from_le_bytes(*word) ^ flip;
        if words.iter().fold(0, |any, word| any | marks_of(word)) == 0 {
            continue;
        }
        let mut word_base = base + 512 * index as u32;
        for word in words {
            let mut marks = marks_of(word);
            let end = found + marks.count_ones() as usize;
            // Four at a time whatever the count: a loop for each mark would mispredict its end.
            loop {
                for slot in found..found + 4 {
                    // SAFETY: a group has at most 512 marks, and at most 4 slots of junk follow
                    // them. `FIND_SLACK` slots were free at its start.
                    unsafe { *out.get_unchecked_mut(slot) = word_base + marks.trailing_zeros() };
                    marks &= marks.wrapping_sub(1);
                }
                found += 4;
                if found >= end {
                    break;
                }
            }
            found = end;
            word_base += 64;
        }
    }
    (64 * groups.len(), found)
}

#[inline(always)]
pub(super) fn draw_gaps(gaps: &[u32], blank: u64, words: &mut [[u8; 8]], start: usize) {
    let (mut index, mut bit) = (start / 64, start.wrapping_sub(1));
    let Some((first, later)) = words.get_mut(index..).and_then(<[_]>::split_first_mut) else {
        return;
    };
    later.as_flattened_mut().fill(blank as u8);
    // Adding one, or minus one, flips a blank bit a cycle sooner than the instruction made for that.
    let (mut word, step) = (u64::from_le_bytes(*first), blank | 1);
    let mut flip = |gap: &u32| {
        bit = bit.wrapping_add(*gap as usize + 1);
        // The word in hand is stored after every mark, so no load ever waits for a store.
        word =
            select_unpredictable(bit / 64 == index, word, blank).wrapping_add(step << (bit % 64));
        index = bit / 64;
        words[index] = word.to_le_bytes();
    };
    let (fours, rest) = gaps.as_chunks::<4>();
    for four in fours {
        four.iter().for_each(&mut flip);
    }
    rest.iter().for_each(flip);
}

#[inline(always)]
pub(super) fn fill_words(words: &mut [[u8; 8]], value: u64) {
    let (count, word) = (words.len(), value.to_le_bytes());
    // Stores that overlap save a loop whose end would be mispredicted.
    if let Some(last) = words.last_chunk_mut::<4>() {
        *last = [word; 4];
        words.as_chunks_mut().0.fill([word; 4]);
    } else {
        for index in [0, count / 2, count - 1] {
            words[index] = word;
        }
    }
}

#[inline(always)]
pub(super) fn join_codes(runs: &[u32; 32], exponent: u32) -> ([u64; 8], [u64; 8]) {
    let (mut codes, mut widths) = ([0_u64; 8], [0; 8]);
    for (index, four) in runs.as_chunks::<4>().0.iter().enumerate() {
        for &run in four {
            let (code, width) = inverted_code(run, exponent);
            codes[index] = codes[index].wrapping_shl(width as u32) | code;
            widths[index] += width;
        }
    }
    (codes, widths)
}

/// The inverted code of a run, and its width.
#[inline(always)]
pub(in crate::kernels) fn inverted_code(run: u32, exponent: u32) -> (u64, u64) {
    let stop = 1 << exponent;
    (
        u64::from(!run & (stop - 1) | stop),
        u64::from(run >> exponent) + u64::from(exponent) + 1,
    )
}

/// The events that `gaps` stand for.
#[inline(always)]
pub(in crate::kernels) fn events_of(gaps: &[u32]) -> u64 {
    gaps.iter().map(|&gap| u64::from(gap)).sum::<u64>() + gaps.len() as u64
}
