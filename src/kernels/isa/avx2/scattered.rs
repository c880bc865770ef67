//! Finds marks that are spread evenly, at most four to a lane of 32 bits but seldom none.
//!
//! Each lane's lowest marks are peeled off as powers of two, and turning those into floating-point
//! numbers gives their places as exponents. The conversion is exact, so no rounding can differ.

use std::arch::x86_64::*;
use std::mem::{MaybeUninit, transmute};

use super::Avx2;
use crate::kernels::isa::{FIND_SLACK, STRIP_GROUPS};
use crate::kernels::prefetch;

const SLOTS: u32 = 4;

/// As `Isa::find_marks`.
#[inline(always)]
pub(super) fn find_marks(
    isa: Avx2,
    groups: &[[u8; 64]],
    flip: u64,
    base: u32,
    out: &mut [u32],
) -> (usize, usize) {
    assert!(groups.len() <= STRIP_GROUPS && out.len() >= FIND_SLACK);
    let mut offsets = [const { MaybeUninit::<u16>::uninit() }; 512 * STRIP_GROUPS + SLOTS as usize];
    let (offsets, most) = (offsets.as_mut_ptr().cast::<u16>(), out.len() - 512);
    let (mut found, mut done) = (0, 0);
    while done < groups.len() && found <= most {
        for (half, first) in groups[done]
            .as_chunks()
            .0
            .iter()
            .zip([512 * done, 512 * done + 256])
        {
            // SAFETY: `offsets` has room for every bit of a strip, and for the slots after the last.
            found += unsafe { find_in_vector(isa, half, flip, first as u16, offsets.add(found)) };
        }
        prefetch(&groups[done], 4096, 64);
        done += 1;
    }
    // SAFETY: the first `found` offsets have been written.
    let offsets = unsafe { std::slice::from_raw_parts(offsets, found) };
    for (slot, &offset) in out.iter_mut().zip(offsets) {
        *slot = base + u32::from(offset);
    }
    (64 * done, found)
}

/// Stores `first + i` for each mark `i`, and returns how many there are.
///
/// # Safety
/// `out` must have room for them, and for `SLOTS` more.
#[inline(always)]
unsafe fn find_in_vector(_: Avx2, bytes: &[u8; 32], flip: u64, first: u16, out: *mut u16) -> usize {
    /// What a floating-point number adds to its exponent.
    const BIAS: i16 = 127;
    let mut found = 0;
    // SAFETY: the first argument proves AVX2, and the arrays and vectors hold the same plain integers.
    // The caller's promise covers the stores. The loads are volatile so that they stay loads, which
    // cost less than extracting lanes.
    unsafe {
        let marks = _mm256_xor_si256(
            transmute::<[u8; 32], __m256i>(*bytes),
            _mm256_set1_epi64x(flip as i64),
        );
        let (mut rest, mut powers) = (marks, [marks; SLOTS as usize]);
        for power in &mut powers {
            let lowest = _mm256_and_si256(rest, _mm256_sub_epi32(_mm256_setzero_si256(), rest));
            rest = _mm256_xor_si256(rest, lowest);
            *power = _mm256_castps_si256(_mm256_cvtepi32_ps(lowest));
        }
        let lanes = (&raw const marks).cast::<u32>();
        if _mm256_testz_si256(rest, rest) == 0 {
            for lane in 0..8 {
                let mut marks = lanes.add(lane).read_volatile();
                while marks != 0 {
                    out.add(found)
                        .write(first + 32 * lane as u16 + marks.trailing_zeros() as u16);
                    (marks, found) = (marks & (marks - 1), found + 1);
                }
            }
            return found;
        }
        let starts = _mm256_add_epi16(
            _mm256_setr_epi16(
                0, 0, 32, 32, 64, 64, 96, 96, 128, 128, 160, 160, 192, 192, 224, 224,
            ),
            _mm256_set1_epi16(first as i16 - BIAS),
        );
        let mut twos = [starts; 2];
        for (two, &[early, late]) in twos.iter_mut().zip(powers.as_chunks().0) {
            // The sign goes out at the top, and the fraction's bits are all zero.
            let exponents =
                _mm256_slli_epi16(_mm256_or_si256(_mm256_srli_epi32(early, 16), late), 1);
            *two = _mm256_add_epi16(_mm256_srli_epi16(exponents, 8), starts);
        }
        let fours = [
            _mm256_unpacklo_epi32(twos[0], twos[1]),
            _mm256_unpackhi_epi32(twos[0], twos[1]),
        ];
        let fours = (&raw const fours).cast::<u64>();
        // Unpacking works within each half, and so leaves this order.
        for (lane, index) in [0, 1, 4, 5, 2, 3, 6, 7].into_iter().enumerate() {
            out.add(found)
                .cast::<u64>()
                .write_unaligned(fours.add(index).read_volatile());
            found += lanes.add(lane).read_volatile().count_ones() as usize;
        }
    }
    found
}
