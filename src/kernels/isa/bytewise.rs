//! Finds and draws marks a byte of the bitmap at a time, with no branch that depends on one mark.
//! It suits any instruction set with vectors.

use std::mem::MaybeUninit;

use super::portable::{self, SET_BITS};
use super::{FIND_SLACK, Isa, Lanes, MAX_LANES, STRIP_GROUPS};
use crate::kernels::prefetch;

/// Whether a few words suggest that the groups' marks are spread evenly, one to three to a word.
/// An instruction set may have a better way to find those.
#[inline(always)]
pub(super) fn are_scattered(groups: &[[u8; 64]], flip: u64) -> bool {
    let words = groups.as_flattened().as_chunks().0;
    let (mut busy, mut marks) = (0, 0);
    for index in 0..8 {
        let count = (u64::from_le_bytes(words[index * groups.len()]) ^ flip).count_ones();
        (busy, marks) = (busy + u32::from(count > 0), marks + count);
    }
    busy >= 5 && marks <= 3 * busy
}

/// As `Isa::find_marks`. It lists the words that have marks, then such bytes, and then the marks,
/// each from a mask with a bit for every item.
#[inline(always)]
pub(super) fn find_marks(
    isa: impl Isa,
    groups: &[[u8; 64]],
    flip: u64,
    base: u32,
    out: &mut [u32],
) -> (usize, usize) {
    const WORDS: usize = 8 * STRIP_GROUPS;
    assert!(groups.len() <= STRIP_GROUPS);
    let (bytes, flip, mut busy_bytes) = (groups.as_flattened(), flip as u8, [0; WORDS]);
    for (mask, group) in busy_bytes.as_chunks_mut().0.iter_mut().zip(groups) {
        prefetch(group, 4096, 64);
        let mut marks = *group;
        marks.iter_mut().for_each(|byte| *byte ^= flip);
        *mask = isa.test_bytes(&marks, 0xff).to_le_bytes();
    }
    let (mut words, mut word_count) = ([0; WORDS + 72], 0);
    for (masks, first) in busy_bytes.as_chunks().0.iter().zip([0, 64, 128, 192]) {
        let (busy, Some(room)) = (
            isa.test_bytes(masks, 0xff),
            words[word_count..].first_chunk_mut(),
        ) else {
            break;
        };
        isa.list_bits(busy, first, room);
        word_count += busy.count_ones() as usize;
    }

    let mut places = [const { MaybeUninit::<u16>::uninit() }; 8 * WORDS + 8];
    let (places, mut count) = (places.as_mut_ptr().cast::<u16>(), 0);
    for &word in &words[..word_count] {
        let mask = busy_bytes[usize::from(word)];
        let mut eight = [8 * u16::from(word); 8];
        for (place, bit) in eight.iter_mut().zip(&WIDE_SET_BITS[usize::from(mask)]) {
            *place += bit;
        }
        // SAFETY: each word adds at most eight to `count`, so these stay within `places`.
        unsafe { places.add(count).cast::<[u16; 8]>().write(eight) };
        count += isa.count_bits(mask);
    }
    // SAFETY: the first `count` places have been written.
    let mut places = unsafe { std::slice::from_raw_parts(places, count) };
    let mut found = 0;
    while let Some(&first) = places.first() {
        let room = out.len() - found;
        if room < FIND_SLACK {
            return (first.into(), found);
        }
        let some;
        (some, places) = places.split_at(places.len().min(room / 8));
        for &place in some {
            // SAFETY: a place is that of a byte of a group, since only those have bits in the masks.
            let marks = unsafe { bytes.get_unchecked(usize::from(place)) } ^ flip;
            let mut eight = [base + 8 * u32::from(place); 8];
            for (offset, &bit) in eight.iter_mut().zip(&WIDE_SET_BITS[usize::from(marks)]) {
                *offset += u32::from(bit);
            }
            // SAFETY: `out` had room for eight offsets for each of these bytes.
            unsafe { out.as_mut_ptr().add(found).cast::<[u32; 8]>().write(eight) };
            found += isa.count_bits(marks);
        }
    }
    (bytes.len(), found)
}

/// For each byte, the indices of its set bits.
static WIDE_SET_BITS: [[u16; 8]; 256] = {
    let (mut table, mut index) = ([[0; 8]; 256], 0);
    while index < 8 * 256 {
        table[index / 8][index % 8] = SET_BITS.0[index / 8].to_le_bytes()[index % 8] as u16;
        index += 1;
    }
    table
};

/// The marks whose bytes are worked out before any is flipped.
pub(super) const STRIP: usize = 8 * MAX_LANES;
/// A strip of gaps below this cannot pass 32 bits.
const LONG_GAP: u32 = 1 << 24;

/// As `Isa::draw_gaps`. Vectors work out each mark's byte and bit, which leaves one instruction a mark.
#[inline(always)]
pub(super) fn draw_gaps<L: Lanes>(
    isa: L,
    gaps: &[u32],
    blank: u64,
    words: &mut [[u8; 8]],
    start: usize,
) {
    // Marks that share a byte wait for one another.
    if (64 * words.len()).saturating_sub(start) < 16 * gaps.len() || gaps.len() < MAX_LANES {
        return portable::draw_gaps(gaps, blank, words, start);
    }
    words[start / 64 + 1..].as_flattened_mut().fill(blank as u8);
    let (bytes, mut next) = (words.as_flattened_mut(), start);
    let (mut places, mut bits) = ([0; STRIP], [0; STRIP]);
    let [one, three, seven] = [1, 3, 7].map(|value| isa.splat(value));
    let (whole, rest) = gaps.split_at(gaps.len() / MAX_LANES * MAX_LANES);
    for strip in whole.chunks(STRIP) {
        let (mut last, mut any) = (isa.splat((next as u32 % 8).wrapping_sub(1)), isa.splat(0));
        let slots = places
            .chunks_exact_mut(L::COUNT)
            .zip(bits.chunks_exact_mut(L::COUNT));
        for (gaps, (places, bits)) in strip.chunks_exact(L::COUNT).zip(slots) {
            let gaps = isa.load(gaps);
            let sums = isa.running_sums(isa.add(gaps, one));
            let offsets = isa.add(last, sums);
            (last, any) = (isa.add(last, isa.last(sums)), isa.or(any, gaps));
            isa.store(isa.shift_right(offsets, three), places);
            isa.store(isa.shift_left(one, isa.and(offsets, seven)), bits);
        }
        if isa.nonzero(isa.and(any, isa.splat(LONG_GAP.wrapping_neg()))) != 0 {
            next = draw_singly(strip, bytes, next);
            continue;
        }
        let (places, last) = (&places[..strip.len()], strip.len() - 1);
        // SAFETY: no gap is long, so the places never fall.
        unsafe {
            flip_bits(
                places.as_chunks().0,
                bits.as_chunks().0,
                &mut bytes[next / 8..],
            )
        };
        next = 8 * (next / 8 + places[last] as usize) + bits[last].trailing_zeros() as usize + 1;
    }
    draw_singly(rest, bytes, next);
}

/// Flips the bits that the low byte of each of `bits` has, in the byte at its place.
///
/// # Safety
/// No place may be greater than the last.
#[inline(always)]
pub(super) unsafe fn flip_bits<T: Copy + Into<u32>>(
    places: &[[T; MAX_LANES]],
    bits: &[[T; MAX_LANES]],
    bytes: &mut [u8],
) {
    let bytes = &mut bytes[..=places[places.len() - 1][MAX_LANES - 1].into() as usize];
    for (places, bits) in places.iter().zip(bits) {
        for (&place, &bit) in places.iter().zip(bits) {
            // SAFETY: the last place is within `bytes`, and so the caller says that this is.
            unsafe { *bytes.get_unchecked_mut(place.into() as usize) ^= bit.into() as u8 };
        }
    }
}

/// Flips the bit of each gap's mark. Returns the bit after the last.
#[inline(always)]
pub(super) fn draw_singly(gaps: &[u32], bytes: &mut [u8], mut next: usize) -> usize {
    for &gap in gaps {
        next += gap as usize;
        bytes[next / 8] ^= 1 << (next % 8);
        next += 1;
    }
    next
}
