//! The primitives for 64-bit ARM CPUs, all of which have NEON.
//!
//! A shift by a vector takes its count, which is signed, from the low byte of each lane.

mod lanes;
mod scattered;

use std::arch::aarch64::*;
use std::arch::asm;
use std::mem::transmute;

use super::portable::{self, EACH_BYTE, SET_BITS};
use super::{Isa, bytewise};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Neon(());

/// Byte `i` has bit `i` set.
const OWN_BITS: u64 = 0x8040_2010_0804_0201;

/// Defines a function of two vectors as one instruction. From its intrinsic, the compiler makes up to three.
macro_rules! instruction {
    ($(#[$doc:meta])* $name:ident = $mnemonic:literal) => {
        $(#[$doc])*
        #[inline(always)]
        fn $name(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
            let result;
            // SAFETY: `self` proves NEON, and the instruction touches only these registers.
            unsafe {
                asm!(
                    concat!($mnemonic, " {0:v}.16b, {1:v}.16b, {2:v}.16b"),
                    lateout(vreg) result, in(vreg) a, in(vreg) b,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            result
        }
    };
}

impl Neon {
    instruction! {
        /// The sums of neighbouring bytes, those of `a` first.
        add_pairs = "addp"
    }
    instruction! {
        /// All ones in each byte where the two share a bit.
        share_bits = "cmtst"
    }

    pub(in crate::kernels) fn detect() -> Option<Self> {
        cfg!(all(target_feature = "neon", target_endian = "little")).then_some(Self(()))
    }

    /// The sum of each four of 64 bytes.
    #[inline(always)]
    fn add_fours(self, [a, b, c, d]: [uint8x16_t; 4]) -> uint8x16_t {
        self.add_pairs(self.add_pairs(a, b), self.add_pairs(c, d))
    }

    /// Each lane of `steps` plus the three steps before it. `earlier` carries those between calls.
    #[inline(always)]
    fn sums_of_four(self, steps: uint32x4_t, earlier: &mut [uint32x4_t; 2]) -> uint32x4_t {
        // SAFETY: `self` proves NEON.
        unsafe {
            let twos = vaddq_u32(steps, vextq_u32::<3>(earlier[0], steps));
            let fours = vaddq_u32(twos, vextq_u32::<2>(earlier[1], twos));
            *earlier = [steps, twos];
            fours
        }
    }
}

impl Isa for Neon {
    #[inline(always)]
    fn test_bytes(self, bytes: &[u8; 64], mask: u8) -> u64 {
        // SAFETY: `self` proves NEON, and any 64 bytes are four valid vectors.
        unsafe {
            let own_bit = vreinterpretq_u8_u64(vdupq_n_u64(OWN_BITS));
            let mut flags: [uint8x16_t; 4] = transmute(*bytes);
            for flags in &mut flags {
                *flags = vandq_u8(self.share_bits(*flags, vdupq_n_u8(mask)), own_bit);
            }
            let fours = self.add_fours(flags);
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(self.add_pairs(fours, fours)))
        }
    }

    #[inline(always)]
    fn mark_bytes(self, bytes: &mut [u8; 64], chosen: u64, value: u8) {
        // SAFETY: `self` proves NEON, and 64 bytes and four vectors hold the same values.
        unsafe {
            let mut quarters: [uint8x16_t; 4] = transmute(*bytes);
            let chosen = vreinterpretq_u8_u64(vdupq_n_u64(chosen));
            let own_bit = vreinterpretq_u8_u64(vdupq_n_u64(OWN_BITS));
            for (quarter, first) in quarters.iter_mut().zip([0, 2, 4, 6]) {
                let own_byte = vcombine_u8(vdup_n_u8(first), vdup_n_u8(first + 1));
                let is_set = self.share_bits(vqtbl1q_u8(chosen, own_byte), own_bit);
                *quarter = vorrq_u8(*quarter, vandq_u8(is_set, vdupq_n_u8(value)));
            }
            *bytes = transmute::<[uint8x16_t; 4], [u8; 64]>(quarters);
        }
    }

    #[inline(always)]
    fn narrow(self, values: &[u32; 64], shift: u32) -> [u8; 64] {
        // SAFETY: `self` proves NEON, and the arrays and vectors hold the same plain integers.
        unsafe {
            let vectors: [[uint32x4_t; 4]; 4] = transmute(*values);
            let (shift, mut bytes) = (vdupq_n_s32(-(shift as i32)), [vdupq_n_u8(0); 4]);
            for (bytes, [a, b, c, d]) in bytes.iter_mut().zip(vectors) {
                let shifted = |vector| vreinterpretq_u16_u32(vshlq_u32(vector, shift));
                let halves = |a, b| vreinterpretq_u8_u16(vuzp1q_u16(shifted(a), shifted(b)));
                *bytes = vuzp1q_u8(halves(a, b), halves(c, d));
            }
            transmute(bytes)
        }
    }

    #[inline(always)]
    fn join_bytes(self, high: &[u8; 64], low: &[u8; 64], shift: u32) -> [u32; 64] {
        // SAFETY: `self` proves NEON, and the arrays and vectors hold the same plain integers.
        unsafe {
            let [high, low]: [[uint8x16_t; 4]; 2] = transmute([*high, *low]);
            let (shift, mut values) = (vdupq_n_s16(-(shift as i16)), [[[vdupq_n_u32(0); 2]; 2]; 4]);
            let widened = |pairs| {
                let joined = vshlq_u16(vreinterpretq_u16_u8(pairs), shift);
                [vmovl_u16(vget_low_u16(joined)), vmovl_high_u16(joined)]
            };
            for ((values, high), low) in values.iter_mut().zip(high).zip(low) {
                *values = [widened(vzip1q_u8(low, high)), widened(vzip2q_u8(low, high))];
            }
            transmute(values)
        }
    }

    #[inline(always)]
    fn accumulate(self, gaps: &[u32], last: u64, positions: &mut [u64]) -> u64 {
        let (groups, rest) = gaps.as_chunks::<16>();
        let (front, back) = positions.split_at_mut(gaps.len() - rest.len());
        // SAFETY: `self` proves NEON, and the arrays and vectors hold the same plain integers.
        let (reached, any) = unsafe {
            let (zero, one) = (vdupq_n_u32(0), vdupq_n_u32(1));
            let (mut four, mut earlier, mut any) = ([vdupq_n_u64(last); 2], [zero; 2], zero);
            for (gaps, positions) in groups.iter().zip(front.as_chunks_mut::<16>().0) {
                let gaps: [uint32x4_t; 4] = transmute(*gaps);
                for (gaps, positions) in gaps.into_iter().zip(positions.as_chunks_mut().0) {
                    let sums = self.sums_of_four(vaddq_u32(gaps, one), &mut earlier);
                    four = [
                        vaddw_u32(four[0], vget_low_u32(sums)),
                        vaddw_high_u32(four[1], sums),
                    ];
                    *positions = transmute::<[uint64x2_t; 2], [u64; 4]>(four);
                    any = vorrq_u32(any, gaps);
                }
            }
            (vgetq_lane_u64::<1>(four[1]), vmaxvq_u32(any))
        };
        // Four smaller gaps cannot pass 32 bits.
        match any < 1 << 29 {
            true => portable::accumulate(rest, reached, back),
            false => portable::accumulate(gaps, last, positions),
        }
    }

    #[inline(always)]
    fn accumulate32(self, gaps: &[u32], last: u32, positions: &mut [u32]) -> u32 {
        let (groups, rest) = gaps.as_chunks::<16>();
        let (front, back) = positions.split_at_mut(gaps.len() - rest.len());
        // SAFETY: `self` proves NEON, and the arrays and vectors hold the same plain integers.
        let last = unsafe {
            let (mut four, mut earlier) = (vdupq_n_u32(last), [vdupq_n_u32(0); 2]);
            for (gaps, positions) in groups.iter().zip(front.as_chunks_mut::<16>().0) {
                let gaps: [uint32x4_t; 4] = transmute(*gaps);
                for (gaps, positions) in gaps.into_iter().zip(positions.as_chunks_mut().0) {
                    let steps = vaddq_u32(gaps, vdupq_n_u32(1));
                    four = vaddq_u32(four, self.sums_of_four(steps, &mut earlier));
                    *positions = transmute::<uint32x4_t, [u32; 4]>(four);
                }
            }
            vgetq_lane_u32::<3>(four)
        };
        portable::accumulate32(rest, last, back)
    }

    #[inline(always)]
    fn join_unary(self, quotients: &[u8; 64]) -> ([u64; 8], [u64; 8]) {
        // SAFETY: `self` proves NEON, and the arrays and vectors hold the same plain integers.
        unsafe {
            let quarters: [uint8x16_t; 4] = transmute(*quotients);
            let one = vdupq_n_u64(1);
            let (mut codes, mut widths) = ([one; 4], [one; 4]);
            for (index, quotients) in quarters.into_iter().enumerate() {
                let each = vaddq_u8(quotients, vdupq_n_u8(1));
                widths[index] = vpaddlq_u32(vpaddlq_u16(vpaddlq_u8(each)));
                // From the last code back, each pushes the later ones up.
                let (each, mut code) = (vreinterpretq_s64_u8(each), one);
                for byte in (1..8).rev() {
                    let width = vshlq_s64(each, vdupq_n_s64(-8 * byte));
                    code = vorrq_u64(vshlq_u64(code, width), one);
                }
                codes[index] = vshlq_u64(code, vreinterpretq_s64_u8(quotients));
            }
            transmute::<[[uint64x2_t; 4]; 2], [[u64; 8]; 2]>([codes, widths]).into()
        }
    }

    /// The instruction that counts would take the byte to a vector register and back.
    #[inline(always)]
    fn count_bits(self, byte: u8) -> usize {
        SET_BITS.1[usize::from(byte)].into()
    }

    #[inline(always)]
    fn list_bits(self, word: u64, base: u8, out: &mut [u8; 72]) {
        // SAFETY: `self` proves NEON. At most 56 bits come before any byte, so each store is within `out`.
        unsafe {
            let counts = vget_lane_u64::<0>(vreinterpret_u64_u8(vcnt_u8(vcreate_u8(word))));
            let (starts, mut bases) = (counts.wrapping_mul(EACH_BYTE << 8), vdup_n_u8(base));
            for (byte, start) in word.to_le_bytes().into_iter().zip(starts.to_le_bytes()) {
                let indices = vadd_u8(vcreate_u8(SET_BITS.0[usize::from(byte)]), bases);
                vst1_u8(out.as_mut_ptr().add(start.into()), indices);
                bases = vadd_u8(bases, vdup_n_u8(8));
            }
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
        bytewise::draw_gaps(self, gaps, blank, words, start);
    }

    #[inline(always)]
    fn join_codes(self, runs: &[u32; 32], exponent: u32) -> ([u64; 8], [u64; 8]) {
        // SAFETY: `self` proves NEON, each load is of sixteen runs, and the arrays and vectors hold the
        // same plain integers.
        unsafe {
            let (stop, fixed) = (vdupq_n_u32(1 << exponent), vdupq_n_u32(exponent + 1));
            let remainder = vdupq_n_u32((1 << exponent) - 1);
            let append = |joined, code, width| {
                vorrq_u64(vshlq_u64(joined, vreinterpretq_s64_u64(width)), code)
            };
            let (mut codes, mut widths) = ([[vdupq_n_u64(0); 2]; 2], [[vdupq_n_u64(0); 2]; 2]);
            for (index, sixteen) in runs.as_chunks::<16>().0.iter().enumerate() {
                // The first run of each four, then the second of each, and so on.
                let uint32x4x4_t(a, b, c, d) = vld4q_u32(sixteen.as_ptr());
                let ([front, back], sums) = (&mut codes[index], &mut widths[index]);
                for runs in [a, b, c, d] {
                    let code = vorrq_u32(vbicq_u32(remainder, runs), stop);
                    let quotients = vshlq_u32(runs, vdupq_n_s32(-(exponent as i32)));
                    let low = vaddl_u32(vget_low_u32(quotients), vget_low_u32(fixed));
                    let high = vaddl_high_u32(quotients, fixed);
                    *front = append(*front, vmovl_u32(vget_low_u32(code)), low);
                    *back = append(*back, vmovl_high_u32(code), high);
                    *sums = [vaddq_u64(sums[0], low), vaddq_u64(sums[1], high)];
                }
            }
            transmute::<[[[uint64x2_t; 2]; 2]; 2], [[u64; 8]; 2]>([codes, widths]).into()
        }
    }
}
