//! The primitives for x86-64 CPUs with AVX2, BMI2 and LZCNT.

mod near;
mod scattered;

use std::arch::x86_64::*;
use std::mem::transmute;

use super::portable::STOPS_BEFORE;
use super::{Isa, bytewise};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Avx2 {
    fast_pext: bool,
}

impl Avx2 {
    pub(in crate::kernels) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("movbe")
            && is_x86_feature_detected!("popcnt");
        present.then(|| Self {
            fast_pext: !pext_is_microcoded(),
        })
    }

    #[inline(always)]
    pub(in crate::kernels) fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,movbe,popcnt")]
        fn with_features<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `detect` found these features.
        unsafe { with_features(work) }
    }

    pub(in crate::kernels) fn has_fast_pext(self) -> bool {
        self.fast_pext
    }

    /// Gathers the bits of `word` that `mask` selects at the low end.
    #[inline(always)]
    pub(in crate::kernels) fn extract(self, word: u64, mask: u64) -> u64 {
        // SAFETY: `self` proves BMI2.
        unsafe { _pext_u64(word, mask) }
    }

    /// Spreads the low bits of `word` over the places that `mask` selects.
    #[inline(always)]
    pub(in crate::kernels) fn deposit(self, word: u64, mask: u64) -> u64 {
        // SAFETY: `self` proves BMI2.
        unsafe { _pdep_u64(word, mask) }
    }
}

/// AMD and Hygon CPUs before Zen 3 (family 0x19) take hundreds of cycles over `pext` and `pdep`.
#[allow(unused_unsafe, reason = "`__cpuid` is safe only in newer compilers")]
fn pext_is_microcoded() -> bool {
    // SAFETY: every x86-64 CPU has CPUID leaves 0 and 1.
    let (vendor, signature) = unsafe { (__cpuid(0).ebx, __cpuid(1).eax) };
    let family = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
    matches!(&vendor.to_le_bytes(), b"Auth" | b"Hygo") && family < 0x19
}

impl Isa for Avx2 {
    #[inline(always)]
    fn test_bytes(self, bytes: &[u8; 64], mask: u8) -> u64 {
        // SAFETY: `self` proves AVX2, and any 64 bytes are two valid vectors.
        unsafe {
            let halves: [__m256i; 2] = transmute(*bytes);
            let mut zeros = 0;
            for (index, half) in halves.into_iter().enumerate() {
                let masked = _mm256_and_si256(half, _mm256_set1_epi8(mask as i8));
                let is_zero = _mm256_cmpeq_epi8(masked, _mm256_setzero_si256());
                zeros |= u64::from(_mm256_movemask_epi8(is_zero) as u32) << (32 * index);
            }
            !zeros
        }
    }

    #[inline(always)]
    fn mark_bytes(self, bytes: &mut [u8; 64], chosen: u64, value: u8) {
        const EACH: i64 = 0x0101_0101_0101_0101;
        // SAFETY: `self` proves AVX2, and 64 bytes and two vectors hold the same values.
        unsafe {
            let mut halves: [__m256i; 2] = transmute(*bytes);
            let chosen = _mm256_set1_epi64x(chosen as i64);
            let own_bit = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
            for (half, first) in halves.iter_mut().zip([0, 4 * EACH]) {
                let own_byte =
                    _mm256_setr_epi64x(first, first + EACH, first + 2 * EACH, first + 3 * EACH);
                let bits = _mm256_and_si256(_mm256_shuffle_epi8(chosen, own_byte), own_bit);
                let is_set = _mm256_cmpeq_epi8(bits, own_bit);
                *half = _mm256_or_si256(
                    *half,
                    _mm256_and_si256(is_set, _mm256_set1_epi8(value as i8)),
                );
            }
            *bytes = transmute::<[__m256i; 2], [u8; 64]>(halves);
        }
    }

    #[inline(always)]
    fn narrow(self, values: &[u32; 64], shift: u32) -> [u8; 64] {
        // SAFETY: `self` proves AVX2, and the arrays and vectors hold the same plain integers.
        unsafe {
            let mut vectors: [__m256i; 8] = transmute(*values);
            for vector in &mut vectors {
                let shifted = _mm256_srlv_epi32(*vector, _mm256_set1_epi32(shift as i32));
                *vector = _mm256_and_si256(shifted, _mm256_set1_epi32(0xff));
            }
            let mut halves = [_mm256_setzero_si256(); 2];
            for (half, &[a, b, c, d]) in halves.iter_mut().zip(vectors.as_chunks().0) {
                let packed =
                    _mm256_packus_epi16(_mm256_packus_epi32(a, b), _mm256_packus_epi32(c, d));
                *half =
                    _mm256_permutevar8x32_epi32(packed, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
            }
            transmute(halves)
        }
    }

    #[inline(always)]
    fn join_bytes(self, high: &[u8; 64], low: &[u8; 64], shift: u32) -> [u32; 64] {
        // SAFETY: `self` proves AVX2, and the arrays and vectors hold the same plain integers.
        unsafe {
            let [high, low]: [[__m256i; 2]; 2] = transmute([*high, *low]);
            let (zero, shift) = (_mm256_setzero_si256(), _mm_cvtsi32_si128(shift as i32));
            // Unpacking works within each half, and this order makes up for that.
            let order = _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7);
            let mut values = [[zero; 4]; 2];
            for index in 0..2 {
                let high = _mm256_permutevar8x32_epi32(high[index], order);
                let low = _mm256_permutevar8x32_epi32(low[index], order);
                let front = _mm256_srl_epi16(_mm256_unpacklo_epi8(low, high), shift);
                let back = _mm256_srl_epi16(_mm256_unpackhi_epi8(low, high), shift);
                values[index] = [
                    _mm256_unpacklo_epi16(front, zero),
                    _mm256_unpackhi_epi16(front, zero),
                    _mm256_unpacklo_epi16(back, zero),
                    _mm256_unpackhi_epi16(back, zero),
                ];
            }
            transmute(values)
        }
    }

    #[inline(always)]
    fn accumulate(self, gaps: &[u32], last: u64, positions: &mut [u64]) -> u64 {
        let mut done = 0;
        // SAFETY: `self` proves AVX2, and the arrays and vectors hold the same plain integers.
        let last = unsafe {
            let mut last = _mm256_set1_epi64x(last as i64);
            for (gaps, positions) in gaps
                .as_chunks::<8>()
                .0
                .iter()
                .zip(positions.as_chunks_mut::<8>().0)
            {
                let gaps: __m256i = transmute(*gaps);
                // Eight smaller gaps cannot pass 32 bits.
                if _mm256_testz_si256(gaps, _mm256_set1_epi32(-1 << 28)) == 0 {
                    break;
                }
                let mut sums = _mm256_add_epi32(gaps, _mm256_set1_epi32(1));
                sums = _mm256_add_epi32(sums, _mm256_slli_epi64(sums, 32));
                sums = _mm256_add_epi32(
                    sums,
                    _mm256_blend_epi32(
                        _mm256_setzero_si256(),
                        _mm256_shuffle_epi32(sums, 0x55),
                        0xcc,
                    ),
                );
                let front =
                    _mm256_add_epi64(_mm256_cvtepu32_epi64(_mm256_castsi256_si128(sums)), last);
                let middle = _mm_shuffle_epi32(_mm256_castsi256_si128(sums), 0xff);
                let back =
                    _mm256_cvtepu32_epi64(_mm_add_epi32(_mm256_extracti128_si256(sums, 1), middle));
                *positions =
                    transmute::<[__m256i; 2], [u64; 8]>([front, _mm256_add_epi64(back, last)]);
                last = _mm256_add_epi64(last, _mm256_permute4x64_epi64(back, 0xff));
                done += 8;
            }
            transmute::<__m256i, [u64; 4]>(last)[0]
        };
        super::portable::accumulate(&gaps[done..], last, &mut positions[done..])
    }

    #[inline(always)]
    fn accumulate32(self, gaps: &[u32], last: u32, positions: &mut [u32]) -> u32 {
        let (groups, rest) = gaps.as_chunks::<8>();
        let (front, back) = positions.split_at_mut(gaps.len() - rest.len());
        // SAFETY: `self` proves AVX2, and the arrays and vectors hold the same plain integers.
        let last = unsafe {
            let mut last = _mm256_set1_epi32(last as i32);
            for (gaps, positions) in groups.iter().zip(front.as_chunks_mut::<8>().0) {
                let mut sums =
                    _mm256_add_epi32(transmute::<[u32; 8], __m256i>(*gaps), _mm256_set1_epi32(1));
                sums = _mm256_add_epi32(sums, _mm256_slli_si256(sums, 4));
                sums = _mm256_add_epi32(sums, _mm256_slli_si256(sums, 8));
                let halves = _mm256_shuffle_epi32(sums, 0xff);
                let swapped = _mm256_permute2x128_si256(halves, halves, 1);
                sums = _mm256_add_epi32(
                    sums,
                    _mm256_blend_epi32(_mm256_setzero_si256(), swapped, 0xf0),
                );
                *positions = transmute::<__m256i, [u32; 8]>(_mm256_add_epi32(sums, last));
                last = _mm256_add_epi32(last, _mm256_add_epi32(halves, swapped));
            }
            transmute::<__m256i, [u32; 8]>(last)[0]
        };
        super::portable::accumulate32(rest, last, back)
    }

    #[inline(always)]
    fn join_unary(self, quotients: &[u8; 64]) -> ([u64; 8], [u64; 8]) {
        // SAFETY: `self` proves AVX2, and the arrays and vectors hold the same plain integers.
        unsafe {
            let halves: [__m256i; 2] = transmute(*quotients);
            let one = _mm256_set1_epi64x(1);
            let (mut codes, mut widths) = ([_mm256_setzero_si256(); 2], halves);
            for (index, mut stops) in halves.into_iter().enumerate() {
                stops = _mm256_add_epi8(stops, _mm256_slli_epi64(stops, 8));
                stops = _mm256_add_epi8(stops, _mm256_slli_epi64(stops, 16));
                stops = _mm256_add_epi8(stops, _mm256_slli_epi64(stops, 32));
                stops = _mm256_add_epi8(stops, _mm256_set1_epi64x(STOPS_BEFORE as i64));
                widths[index] = _mm256_add_epi64(_mm256_srli_epi64(stops, 56), one);
                for byte in 0..8 {
                    let only_this =
                        _mm256_setr_epi64x(byte - 256, byte - 248, byte - 256, byte - 248);
                    let stop = _mm256_sllv_epi64(one, _mm256_shuffle_epi8(stops, only_this));
                    codes[index] = _mm256_or_si256(codes[index], stop);
                }
            }
            transmute::<[[__m256i; 2]; 2], [[u64; 8]; 2]>([codes, widths]).into()
        }
    }

    #[inline(always)]
    fn find_marks(
        self,
        groups: &[[u8; 64]],
        flip: u64,
        base: u32,
        out: &mut [u32],
    ) -> (usize, usize) {
        match bytewise::are_scattered(groups, flip) {
            true => scattered::find_marks(self, groups, flip, base, out),
            false => bytewise::find_marks(self, groups, flip, base, out),
        }
    }

    #[inline(always)]
    fn draw_gaps(self, gaps: &[u32], blank: u64, words: &mut [[u8; 8]], start: usize) {
        match near::suits(gaps.len(), (64 * words.len()).saturating_sub(start)) {
            true => near::draw_gaps(self, gaps, blank, words, start),
            false => bytewise::draw_gaps(self, gaps, blank, words, start),
        }
    }

    #[inline(always)]
    fn join_codes(self, runs: &[u32; 32], exponent: u32) -> ([u64; 8], [u64; 8]) {
        // SAFETY: `self` proves AVX2, and the arrays and vectors hold the same plain integers.
        unsafe {
            let low_half = _mm256_set1_epi64x(0xffff_ffff);
            let remainder = _mm256_set1_epi32(((1_u32 << exponent) - 1) as i32);
            let stop = _mm256_set1_epi32((1_u32 << exponent) as i32);
            let fixed = _mm256_set1_epi64x(i64::from(exponent) + 1);
            let vectors: [__m256i; 4] = transmute(*runs);
            let (mut pairs, mut pair_widths) = (vectors, vectors);
            for (index, runs) in vectors.into_iter().enumerate() {
                let codes = _mm256_or_si256(_mm256_andnot_si256(runs, remainder), stop);
                let quotients = _mm256_srlv_epi32(runs, _mm256_set1_epi32(exponent as i32));
                let first = _mm256_add_epi64(_mm256_and_si256(quotients, low_half), fixed);
                let second = _mm256_add_epi64(_mm256_srli_epi64(quotients, 32), fixed);
                let leading = _mm256_sllv_epi64(_mm256_and_si256(codes, low_half), second);
                pairs[index] = _mm256_or_si256(leading, _mm256_srli_epi64(codes, 32));
                pair_widths[index] = _mm256_add_epi64(first, second);
            }
            let (mut codes, mut widths) = ([fixed; 2], [fixed; 2]);
            for index in 0..2 {
                let (a, b) = (2 * index, 2 * index + 1);
                let second = _mm256_unpackhi_epi64(pair_widths[a], pair_widths[b]);
                let width = _mm256_add_epi64(
                    _mm256_unpacklo_epi64(pair_widths[a], pair_widths[b]),
                    second,
                );
                let leading = _mm256_sllv_epi64(_mm256_unpacklo_epi64(pairs[a], pairs[b]), second);
                let code = _mm256_or_si256(leading, _mm256_unpackhi_epi64(pairs[a], pairs[b]));
                // Unpacking works within each half, and so leaves the order 0, 2, 1, 3.
                codes[index] = _mm256_permute4x64_epi64(code, 0b11_01_10_00);
                widths[index] = _mm256_permute4x64_epi64(width, 0b11_01_10_00);
            }
            transmute::<[[__m256i; 2]; 2], [[u64; 8]; 2]>([codes, widths]).into()
        }
    }
}
