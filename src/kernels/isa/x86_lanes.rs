//! Vectors of 32-bit integers for AVX2 and AVX-512.

use std::arch::x86_64::*;

use super::lanes::Lanes;
use super::{Avx2, Avx512};

impl Lanes for Avx2 {
    const COUNT: usize = 8;
    type Vector = __m256i;

    intrinsics! {
        fn splat(value: u32) -> __m256i { _mm256_set1_epi32(value as i32) }
        fn load(values: &[u32]) -> __m256i { _mm256_loadu_si256(values[..8].as_ptr().cast()) }
        fn store(vector: __m256i, values: &mut [u32]) {
            _mm256_storeu_si256(values[..8].as_mut_ptr().cast(), vector)
        }
        fn load_bytes(bytes: &[u8]) -> __m256i {
            _mm256_cvtepi8_epi32(_mm_loadu_si64(bytes[..8].as_ptr()))
        }
        fn store_bytes(vector: __m256i, bytes: &mut [u8]) {
            let (low, high) = (_mm256_castsi256_si128(vector), _mm256_extracti128_si256(vector, 1));
            let halves = _mm_packs_epi32(low, high);
            _mm_storeu_si64(bytes[..8].as_mut_ptr(), _mm_packs_epi16(halves, halves))
        }
        fn add(a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi32(a, b) }
        fn sub(a: __m256i, b: __m256i) -> __m256i { _mm256_sub_epi32(a, b) }
        fn or(a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn xor(a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
        fn and(a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn shift_left(vector: __m256i, counts: __m256i) -> __m256i { _mm256_sllv_epi32(vector, counts) }
        fn shift_right(vector: __m256i, counts: __m256i) -> __m256i { _mm256_srlv_epi32(vector, counts) }
        fn running_sums(vector: __m256i) -> __m256i {
            let twos = _mm256_add_epi32(vector, _mm256_slli_si256(vector, 4));
            let fours = _mm256_add_epi32(twos, _mm256_slli_si256(twos, 8));
            let ends = _mm256_shuffle_epi32(fours, 0xff);
            _mm256_add_epi32(fours, _mm256_permute2x128_si256(ends, ends, 0x08))
        }
        fn last(vector: __m256i) -> __m256i { _mm256_permutevar8x32_epi32(vector, _mm256_set1_epi32(7)) }
        fn is_negative(vector: __m256i) -> __m256i { _mm256_srai_epi32(vector, 31) }
        fn is_odd(vector: __m256i) -> __m256i { _mm256_srai_epi32(_mm256_slli_epi32(vector, 31), 31) }
        fn signs(vector: __m256i) -> u32 { _mm256_movemask_ps(_mm256_castsi256_ps(vector)) as u32 }
    }
}

impl Lanes for Avx512 {
    const COUNT: usize = 16;
    type Vector = __m512i;

    intrinsics! {
        fn splat(value: u32) -> __m512i { _mm512_set1_epi32(value as i32) }
        fn load(values: &[u32]) -> __m512i { _mm512_loadu_si512(values[..16].as_ptr().cast()) }
        fn store(vector: __m512i, values: &mut [u32]) {
            _mm512_storeu_si512(values[..16].as_mut_ptr().cast(), vector)
        }
        fn load_bytes(bytes: &[u8]) -> __m512i {
            _mm512_cvtepi8_epi32(_mm_loadu_si128(bytes[..16].as_ptr().cast()))
        }
        fn store_bytes(vector: __m512i, bytes: &mut [u8]) {
            _mm_storeu_si128(bytes[..16].as_mut_ptr().cast(), _mm512_cvtepi32_epi8(vector))
        }
        fn add(a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi32(a, b) }
        fn sub(a: __m512i, b: __m512i) -> __m512i { _mm512_sub_epi32(a, b) }
        fn or(a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn xor(a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
        fn and(a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn shift_left(vector: __m512i, counts: __m512i) -> __m512i { _mm512_sllv_epi32(vector, counts) }
        fn shift_right(vector: __m512i, counts: __m512i) -> __m512i { _mm512_srlv_epi32(vector, counts) }
        fn running_sums(vector: __m512i) -> __m512i {
            let zero = _mm512_setzero_si512();
            let twos = _mm512_add_epi32(vector, _mm512_alignr_epi32(vector, zero, 15));
            let fours = _mm512_add_epi32(twos, _mm512_alignr_epi32(twos, zero, 14));
            let eights = _mm512_add_epi32(fours, _mm512_alignr_epi32(fours, zero, 12));
            _mm512_add_epi32(eights, _mm512_alignr_epi32(eights, zero, 8))
        }
        fn last(vector: __m512i) -> __m512i { _mm512_permutexvar_epi32(_mm512_set1_epi32(15), vector) }
        fn is_negative(vector: __m512i) -> __m512i { _mm512_srai_epi32(vector, 31) }
        fn is_odd(vector: __m512i) -> __m512i { _mm512_srai_epi32(_mm512_slli_epi32(vector, 31), 31) }
        fn signs(vector: __m512i) -> u32 { _mm512_movepi32_mask(vector).into() }
    }
}
