//! Draws marks whose gaps are short enough for lanes of 16 bits, which halves the work on vectors.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::Avx2;
use crate::kernels::isa::bytewise::{STRIP, draw_singly, flip_bits};
use crate::kernels::prefetch;

/// A strip of gaps below this can pass 16 bits only by the few that it starts into a byte.
const LONG_GAP: i32 = 1 << 9;

/// Whether long gaps would be rare, but marks would seldom share a byte.
#[inline(always)]
pub(super) fn suits(gaps: usize, events: usize) -> bool {
    (16 * gaps..56 * gaps).contains(&events)
}

/// As `Isa::draw_gaps`.
#[inline(always)]
pub(super) fn draw_gaps(_: Avx2, gaps: &[u32], blank: u64, words: &mut [[u8; 8]], start: usize) {
    words[start / 64 + 1..].as_flattened_mut().fill(blank as u8);
    let (bytes, mut next) = (words.as_flattened_mut(), start);
    let (mut places, mut bits) = ([[0_u16; 16]; STRIP / 16], [[0_u16; 16]; STRIP / 16]);
    let (strips, rest) = gaps.as_chunks::<STRIP>();
    let size = bytes.len();
    for strip in strips {
        // The next call will start by filling about as much again.
        prefetch(&bytes[next / 8..], size, 704);
        // SAFETY: the first argument proves AVX2, and the arrays and vectors hold the same plain integers.
        let (is_short, end) = unsafe {
            let (mut last, mut any) =
                (_mm256_set1_epi16((next % 8) as i16), _mm256_setzero_si256());
            last = _mm256_sub_epi16(last, _mm256_set1_epi16(1));
            let powers = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
            for (gaps, (places, bits)) in strip
                .as_chunks::<16>()
                .0
                .iter()
                .zip(places.iter_mut().zip(&mut bits))
            {
                let [early, late]: [__m256i; 2] = transmute(*gaps);
                any = _mm256_or_si256(any, _mm256_or_si256(early, late));
                let gaps =
                    _mm256_permute4x64_epi64(_mm256_packus_epi32(early, late), 0b11_01_10_00);
                let mut sums = _mm256_add_epi16(gaps, _mm256_set1_epi16(1));
                sums = _mm256_add_epi16(sums, _mm256_slli_si256(sums, 2));
                sums = _mm256_add_epi16(sums, _mm256_slli_si256(sums, 4));
                sums = _mm256_add_epi16(sums, _mm256_slli_si256(sums, 8));
                let halves = _mm256_shuffle_epi8(sums, _mm256_set1_epi16(0x0f0e));
                let swapped = _mm256_permute2x128_si256(halves, halves, 1);
                let carried = _mm256_blend_epi32(_mm256_setzero_si256(), swapped, 0xf0);
                let offsets = _mm256_add_epi16(_mm256_add_epi16(sums, last), carried);
                last = _mm256_add_epi16(last, _mm256_add_epi16(halves, swapped));
                let bit =
                    _mm256_shuffle_epi8(powers, _mm256_and_si256(offsets, _mm256_set1_epi16(7)));
                [*places, *bits] =
                    transmute::<[__m256i; 2], [[u16; 16]; 2]>([_mm256_srli_epi16(offsets, 3), bit]);
            }
            let end = transmute::<__m256i, [u16; 16]>(last)[0];
            (
                _mm256_testz_si256(any, _mm256_set1_epi32(-LONG_GAP)) == 1,
                usize::from(end) + 1,
            )
        };
        // A sum that has wrapped is less than the count.
        if is_short && end >= STRIP {
            // SAFETY: no gap is long and the sum has not wrapped, so the places never fall.
            unsafe { flip_bits(&places, &bits, &mut bytes[next / 8..]) };
            next = next / 8 * 8 + end;
        } else {
            next = draw_singly(strip, bytes, next);
        }
    }
    draw_singly(rest, bytes, next);
}
