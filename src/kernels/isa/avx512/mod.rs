//! The primitives for x86-64 CPUs with AVX-512 VBMI2: Ice Lake, Zen 4 and later.

mod sixteens;

use std::arch::x86_64::*;
use std::mem::{MaybeUninit, transmute};

use super::portable::STOPS_BEFORE;
use super::{Avx2, Isa, Lanes, STRIP_GROUPS, bytewise};
use crate::kernels::prefetch;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Avx512(Avx2);

/// A vector whose byte `i` is `first + i * step`, wrapping.
const fn byte_series(first: u8, step: u8) -> __m512i {
    let mut bytes = [0_u8; 64];
    let mut index = 0;
    while index < 64 {
        bytes[index] = first.wrapping_add(step.wrapping_mul(index as u8));
        index += 1;
    }
    // SAFETY: any 64 bytes are a valid vector.
    unsafe { transmute(bytes) }
}

const BYTE_INDICES: __m512i = byte_series(0, 1);

// SAFETY: any sixteen integers are a valid vector.
const LANE_INDICES: __m512i =
    unsafe { transmute([0_u32, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]) };

impl Avx512 {
    pub(in crate::kernels) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512vbmi2")
            && is_x86_feature_detected!("avx512vpopcntdq");
        Avx2::detect().filter(|_| present).map(Self)
    }

    pub(in crate::kernels) fn avx2(self) -> Avx2 {
        self.0
    }

    #[inline(always)]
    pub(in crate::kernels) fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,movbe,popcnt")]
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl")]
        #[target_feature(enable = "avx512vbmi,avx512vbmi2,avx512vpopcntdq")]
        fn with_features<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `detect` found these features.
        unsafe { with_features(work) }
    }

    /// For each set bit `i` of `stops`, at most 32 and all below bit 56, lists `base + i` and a byte
    /// that starts with the seven bits of `word` after bit `i`. Junk follows both lists.
    #[inline(always)]
    pub(in crate::kernels) fn list_codes(
        self,
        stops: u64,
        word: u64,
        base: u8,
        places: &mut [u8; 32],
        remainders: &mut [u8; 32],
    ) {
        // SAFETY: `self` proves VBMI, and the arrays and vectors hold the same plain integers.
        unsafe {
            let bits = _mm512_castsi512_si256(self.compress(stops, BYTE_INDICES));
            let following =
                _mm256_multishift_epi64_epi8(bits, _mm256_set1_epi64x((word >> 1) as i64));
            [*places, *remainders] = transmute::<[__m256i; 2], [[u8; 32]; 2]>([
                _mm256_add_epi8(bits, _mm256_set1_epi8(base as i8)),
                following,
            ]);
        }
    }

    /// The bytes that `chosen` selects, moved to the front. Merging into the source, where zeroing
    /// would do, avoids a false dependency on the destination in Zen 4 and 5.
    #[inline(always)]
    fn compress(self, chosen: u64, bytes: __m512i) -> __m512i {
        // SAFETY: `self` proves VBMI2.
        unsafe { _mm512_mask_compress_epi8(bytes, chosen, bytes) }
    }
}

impl Isa for Avx512 {
    #[inline(always)]
    fn test_bytes(self, bytes: &[u8; 64], mask: u8) -> u64 {
        // SAFETY: `self` proves AVX-512, and the load covers exactly `bytes`.
        unsafe {
            _mm512_test_epi8_mask(
                _mm512_loadu_si512(bytes.as_ptr().cast()),
                _mm512_set1_epi8(mask as i8),
            )
        }
    }

    #[inline(always)]
    fn mark_bytes(self, bytes: &mut [u8; 64], chosen: u64, value: u8) {
        // SAFETY: `self` proves AVX-512, and the load and the store cover exactly `bytes`.
        unsafe {
            let old = _mm512_loadu_si512(bytes.as_ptr().cast());
            let new = _mm512_or_si512(old, _mm512_maskz_set1_epi8(chosen, value as i8));
            _mm512_storeu_si512(bytes.as_mut_ptr().cast(), new);
        }
    }

    #[inline(always)]
    fn narrow(self, values: &[u32; 64], shift: u32) -> [u8; 64] {
        const LOW_BYTES: __m512i = byte_series(0, 4);
        // SAFETY: `self` proves VBMI, and the arrays and vectors hold the same plain integers.
        unsafe {
            let mut vectors: [__m512i; 4] = transmute(*values);
            for vector in &mut vectors {
                *vector = _mm512_srlv_epi32(*vector, _mm512_set1_epi32(shift as i32));
            }
            let front = _mm512_permutex2var_epi8(vectors[0], LOW_BYTES, vectors[1]);
            let back = _mm512_permutex2var_epi8(vectors[2], LOW_BYTES, vectors[3]);
            transmute(_mm512_mask_blend_epi64(0xf0, front, back))
        }
    }

    #[inline(always)]
    fn join_bytes(self, high: &[u8; 64], low: &[u8; 64], shift: u32) -> [u32; 64] {
        // SAFETY: `self` proves VBMI, and the arrays and vectors hold the same plain integers.
        unsafe {
            let [high, low]: [__m512i; 2] = transmute([*high, *low]);
            let mut values = [low; 4];
            for (index, quarter) in values.iter_mut().enumerate() {
                // The first two bytes of lane `i` are byte `i` of `low` and of `high`.
                let sources = _mm512_add_epi32(LANE_INDICES, _mm512_set1_epi32(16 * index as i32));
                let pairs = _mm512_add_epi32(
                    _mm512_mullo_epi32(sources, _mm512_set1_epi32(0x101)),
                    _mm512_set1_epi32(64 << 8),
                );
                let joined =
                    _mm512_maskz_permutex2var_epi8(0x3333_3333_3333_3333, low, pairs, high);
                *quarter = _mm512_srlv_epi32(joined, _mm512_set1_epi32(shift as i32));
            }
            transmute(values)
        }
    }

    #[inline(always)]
    fn accumulate(self, gaps: &[u32], last: u64, positions: &mut [u64]) -> u64 {
        let mut done = 0;
        // SAFETY: `self` proves AVX-512, and the arrays and vectors hold the same plain integers.
        let last = unsafe {
            let mut last = _mm512_set1_epi64(last as i64);
            for (gaps, positions) in gaps
                .as_chunks::<16>()
                .0
                .iter()
                .zip(positions.as_chunks_mut::<16>().0)
            {
                let gaps: __m512i = transmute(*gaps);
                // Sixteen smaller gaps cannot pass 32 bits.
                if _mm512_cmpge_epu32_mask(gaps, _mm512_set1_epi32(1 << 27)) != 0 {
                    break;
                }
                let sums = self.running_sums(_mm512_add_epi32(gaps, _mm512_set1_epi32(1)));
                let front = _mm512_cvtepu32_epi64(_mm512_castsi512_si256(sums));
                let back = _mm512_cvtepu32_epi64(_mm512_extracti64x4_epi64(sums, 1));
                *positions = transmute::<[__m512i; 2], [u64; 16]>([
                    _mm512_add_epi64(front, last),
                    _mm512_add_epi64(back, last),
                ]);
                last = _mm512_add_epi64(last, _mm512_permutexvar_epi64(_mm512_set1_epi64(7), back));
                done += 16;
            }
            transmute::<__m512i, [u64; 8]>(last)[0]
        };
        super::portable::accumulate(&gaps[done..], last, &mut positions[done..])
    }

    #[inline(always)]
    fn accumulate32(self, gaps: &[u32], last: u32, positions: &mut [u32]) -> u32 {
        let (groups, rest) = gaps.as_chunks::<16>();
        let (front, back) = positions.split_at_mut(gaps.len() - rest.len());
        // SAFETY: `self` proves AVX-512, and the arrays and vectors hold the same plain integers.
        let last = unsafe {
            let mut last = _mm512_set1_epi32(last as i32);
            for (gaps, positions) in groups.iter().zip(front.as_chunks_mut::<16>().0) {
                let gaps = transmute::<[u32; 16], __m512i>(*gaps);
                let sums = self.running_sums(_mm512_add_epi32(gaps, _mm512_set1_epi32(1)));
                *positions = transmute::<__m512i, [u32; 16]>(_mm512_add_epi32(sums, last));
                last =
                    _mm512_add_epi32(last, _mm512_permutexvar_epi32(_mm512_set1_epi32(15), sums));
            }
            transmute::<__m512i, [u32; 16]>(last)[0]
        };
        super::portable::accumulate32(rest, last, back)
    }

    #[inline(always)]
    fn join_unary(self, quotients: &[u8; 64]) -> ([u64; 8], [u64; 8]) {
        // SAFETY: `self` proves AVX-512, and the arrays and vectors hold the same plain integers.
        unsafe {
            let one = _mm512_set1_epi64(1);
            let sums = _mm512_mullo_epi64(
                transmute::<[u8; 64], __m512i>(*quotients),
                _mm512_set1_epi8(1),
            );
            let mut stops = _mm512_add_epi8(sums, _mm512_set1_epi64(STOPS_BEFORE as i64));
            let widths = _mm512_add_epi64(_mm512_srli_epi64(stops, 56), one);
            let mut codes = _mm512_setzero_si512();
            for _ in 0..8 {
                // A rotation, unlike a shift, ignores the later bytes of its count.
                codes = _mm512_or_si512(codes, _mm512_rolv_epi64(one, stops));
                stops = _mm512_srli_epi64(stops, 8);
            }
            transmute::<[__m512i; 2], [[u64; 8]; 2]>([codes, widths]).into()
        }
    }

    #[inline(always)]
    fn list_bits(self, word: u64, base: u8, out: &mut [u8; 72]) {
        // SAFETY: `self` proves AVX-512, and `out` has room for the 64 bytes stored.
        unsafe {
            let indices = _mm512_or_si512(BYTE_INDICES, _mm512_set1_epi8(base as i8));
            _mm512_storeu_si512(out.as_mut_ptr().cast(), self.compress(word, indices));
        }
    }

    /// Drops the empty bytes first, so that the work on marks is always done in full vectors.
    #[inline(always)]
    fn find_marks(
        self,
        groups: &[[u8; 64]],
        flip: u64,
        base: u32,
        out: &mut [u32],
    ) -> (usize, usize) {
        const ROOM: usize = 64 * STRIP_GROUPS + 8;
        let mut kept = [const { MaybeUninit::<u8>::uninit() }; ROOM];
        let mut places = [const { MaybeUninit::<u16>::uninit() }; ROOM];
        let (kept, places) = (
            kept.as_mut_ptr().cast::<u8>(),
            places.as_mut_ptr().cast::<u16>(),
        );
        let mut found = 0;
        assert!(groups.len() <= STRIP_GROUPS);
        let mut count = 0;
        // SAFETY: `self` proves AVX-512. Each group adds at most 64 to `count` and stores at
        // most 64 entries from there, and 8 of padding follow the last, all within `ROOM`.
        unsafe {
            for (index, group) in groups.iter().enumerate() {
                prefetch(group, 4096, 64);
                let bytes = _mm512_loadu_si512(group.as_ptr().cast());
                let bytes = _mm512_xor_si512(bytes, _mm512_set1_epi64(flip as i64));
                let busy = _mm512_test_epi8_mask(bytes, bytes);
                let indices = self.compress(busy, BYTE_INDICES);
                _mm512_storeu_si512(
                    kept.add(count).cast(),
                    _mm512_permutexvar_epi8(indices, bytes),
                );
                let first = _mm512_set1_epi16(64 * index as i16);
                let front = _mm512_cvtepu8_epi16(_mm512_castsi512_si256(indices));
                _mm512_storeu_si512(places.add(count).cast(), _mm512_or_si512(front, first));
                if busy.count_ones() > 32 {
                    let back = _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64(indices, 1));
                    _mm512_storeu_si512(
                        places.add(count + 32).cast(),
                        _mm512_or_si512(back, first),
                    );
                }
                count += busy.count_ones() as usize;
            }
            kept.add(count).write_bytes(0, 8);
            places.add(count).write_bytes(0, 8);
        }
        // SAFETY: `self` proves AVX-512. Entries below `count + 8` were written above. A word
        // has at most 64 marks, stored 16 at a time, and `out` is checked to have room for 64.
        unsafe {
            let strip_base = _mm512_set1_epi32(base as i32);
            for at in (0..count).step_by(8) {
                if out.len() - found < 64 {
                    return (usize::from(places.add(at).read()), found);
                }
                let word = kept.add(at).cast::<u64>().read_unaligned();
                let bytes = _mm256_cvtepu16_epi32(_mm_loadu_si128(places.add(at).cast()));
                let firsts = _mm512_zextsi256_si512(_mm256_slli_epi32(bytes, 3));
                let mut bits = self.compress(word, BYTE_INDICES);
                let end = found + word.count_ones() as usize;
                loop {
                    let wide = _mm512_cvtepu8_epi32(_mm512_castsi512_si128(bits));
                    let first = _mm512_permutexvar_epi32(_mm512_srli_epi32(wide, 3), firsts);
                    let offset =
                        _mm512_or_si512(first, _mm512_and_si512(wide, _mm512_set1_epi32(7)));
                    _mm512_storeu_si512(
                        out.as_mut_ptr().add(found).cast(),
                        _mm512_add_epi32(offset, strip_base),
                    );
                    found += 16;
                    if found >= end {
                        break;
                    }
                    bits = _mm512_alignr_epi32(bits, bits, 4);
                }
                found = end;
            }
        }
        (64 * groups.len(), found)
    }

    #[inline(always)]
    fn fill_words(self, words: &mut [[u8; 8]], value: u64) {
        let (eights, rest) = words.as_chunks_mut::<8>();
        eights.fill([value.to_le_bytes(); 8]);
        // SAFETY: `self` proves AVX-512, and the mask keeps the store within `rest`.
        unsafe {
            let chosen = ((1_u32 << rest.len()) - 1) as u8;
            _mm512_mask_storeu_epi64(
                rest.as_mut_ptr().cast(),
                chosen,
                _mm512_set1_epi64(value as i64),
            );
        }
    }

    #[inline(always)]
    fn draw_gaps(self, gaps: &[u32], blank: u64, words: &mut [[u8; 8]], start: usize) {
        // With longer gaps than this, too many sixteens would not fit their lanes.
        let is_dense = 64 * words.len() <= 48 * gaps.len();
        let (sixteens, rest) = if is_dense {
            gaps.as_chunks()
        } else {
            (&[][..], gaps)
        };
        let next = sixteens::draw(self, sixteens, blank, words, start);
        bytewise::draw_gaps(self, rest, blank, words, next);
    }

    #[inline(always)]
    fn join_codes(self, runs: &[u32; 32], exponent: u32) -> ([u64; 8], [u64; 8]) {
        // Half-width vectors measure faster here.
        self.avx2().join_codes(runs, exponent)
    }
}
