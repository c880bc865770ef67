//! Draws sixteen marks at a time, when they fall within 32 lanes of 32 bits.
//!
//! The marks that share a lane are summed, and the sums are spread out to their lanes. That is a long
//! chain of latencies, so it is done in three passes over a strip, each short enough to overlap.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Avx512, LANE_INDICES};
use crate::kernels::isa::{Lanes, portable};
use crate::kernels::prefetch;

const STRIP: usize = 16;

/// Sixteen marks must end before this bit, so that the whole word after them is stored too.
const REACH: u32 = 992;

/// As `Isa::draw_gaps`, but it fills only as far as the bit after the last mark, which it returns.
#[inline(always)]
pub(super) fn draw(
    isa: Avx512,
    sixteens: &[[u32; 16]],
    blank: u64,
    words: &mut [[u8; 8]],
    mut next: usize,
) -> usize {
    // SAFETY: `isa` proves AVX-512, and the arrays and vectors hold the same plain integers.
    // The load and the two stores lie within `lanes`.
    unsafe {
        let (zero, one, blanks) = (
            _mm512_setzero_si512(),
            _mm512_set1_epi32(1),
            _mm512_set1_epi64(blank as i64),
        );
        let (mut vectors, mut reached, mut used) = ([zero; STRIP], [0; STRIP], [0; STRIP]);
        for strip in sixteens.chunks(STRIP) {
            let mut first = next as u32 % 32;
            for ((gaps, bits), reached) in strip.iter().zip(&mut vectors).zip(&mut reached) {
                let gaps = transmute::<[u32; 16], __m512i>(*gaps);
                let ends = isa.running_sums(_mm512_add_epi32(gaps, one));
                *bits = _mm512_add_epi32(ends, _mm512_set1_epi32(first as i32 - 1));
                let end = first.wrapping_add(transmute::<__m512i, [u32; 16]>(ends)[15]);
                let is_long = _mm512_cmpge_epu32_mask(gaps, _mm512_set1_epi32(REACH as i32)) != 0;
                (*reached, first) = (if is_long { REACH } else { end }, end % 32);
            }
            for (vector, used) in vectors[..strip.len()].iter_mut().zip(&mut used) {
                let (own_lanes, sums) = (
                    _mm512_srli_epi32(*vector, 5),
                    isa.running_sums(_mm512_rolv_epi32(one, *vector)),
                );
                let is_last = _mm512_cmpneq_epi32_mask(
                    own_lanes,
                    _mm512_alignr_epi32(_mm512_set1_epi32(-1), own_lanes, 1),
                );
                *vector = _mm512_mask_compress_epi32(sums, is_last, sums);
                *used = _mm512_reduce_or_epi32(_mm512_sllv_epi32(one, own_lanes)) as u32;
            }
            for (index, gaps) in strip.iter().enumerate() {
                let lanes = words.as_flattened_mut()[next / 32 * 4..].first_chunk_mut::<128>();
                let Some(lanes) = lanes.filter(|_| reached[index] < REACH) else {
                    next = draw_singly(gaps, blank, words, next);
                    continue;
                };
                prefetch(lanes, 2048, 128);
                let (sums, used) = (vectors[index], used[index]);
                let values = _mm512_xor_si512(
                    _mm512_sub_epi32(sums, _mm512_alignr_epi32(sums, zero, 15)),
                    blanks,
                );
                let later = _mm512_add_epi32(
                    LANE_INDICES,
                    _mm512_set1_epi32((used as u16).count_ones() as i32),
                );
                let front = _mm512_mask_expand_epi32(blanks, used as u16, values);
                let back = _mm512_mask_expand_epi32(
                    blanks,
                    (used >> 16) as u16,
                    _mm512_permutexvar_epi32(later, values),
                );
                // The first lane may hold earlier marks.
                let earlier = _mm512_zextsi128_si512(_mm_loadu_si32(lanes.as_ptr()));
                let front =
                    _mm512_mask_xor_epi32(front, 1, front, _mm512_xor_si512(earlier, blanks));
                _mm512_storeu_si512(lanes.as_mut_ptr().cast(), front);
                _mm512_storeu_si512(lanes.as_mut_ptr().add(64).cast(), back);
                next = next / 32 * 32 + reached[index] as usize;
            }
        }
    }
    next
}

#[inline(always)]
fn draw_singly(gaps: &[u32; 16], blank: u64, words: &mut [[u8; 8]], start: usize) -> usize {
    let next = start + portable::events_of(gaps) as usize;
    let end = words.len().min(next / 64 + 1);
    portable::draw_gaps(gaps, blank, &mut words[..end], start);
    next
}
