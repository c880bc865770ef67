//! Two NEON registers as a vector of eight 32-bit integers.

use std::arch::aarch64::*;

use super::Neon;
use crate::kernels::isa::Lanes;

type Pair = [uint32x4_t; 2];

/// Evaluates `$body` for each half of the named pairs.
macro_rules! halves {
    (|$($pair:ident),+| $body:expr) => {
        [{ $(let $pair = $pair[0];)+ $body }, { $(let $pair = $pair[1];)+ $body }]
    };
}

impl Neon {
    intrinsics! {
        // A shift heeds only the low byte of its count.
        fn capped(counts: uint32x4_t) -> int32x4_t { vreinterpretq_s32_u32(vminq_u32(counts, vdupq_n_u32(32))) }
        fn sums_within(half: uint32x4_t) -> uint32x4_t {
            let twos = vaddq_u32(half, vextq_u32::<3>(vdupq_n_u32(0), half));
            vaddq_u32(twos, vextq_u32::<2>(vdupq_n_u32(0), twos))
        }
        // A bit for each lane that is all ones, where the others are zero.
        fn bits_of(flags: uint16x8_t) -> u32 {
            vaddvq_u16(vandq_u16(flags, vld1q_u16([1, 2, 4, 8, 16, 32, 64, 128].as_ptr()))).into()
        }
    }
}

impl Lanes for Neon {
    const COUNT: usize = 8;
    type Vector = Pair;

    intrinsics! {
        fn splat(value: u32) -> Pair { [vdupq_n_u32(value); 2] }
        fn load(values: &[u32]) -> Pair { values[..8].as_ptr().cast::<Pair>().read_unaligned() }
        fn store(vector: Pair, values: &mut [u32]) {
            values[..8].as_mut_ptr().cast::<Pair>().write_unaligned(vector)
        }
        fn load_bytes(bytes: &[u8]) -> Pair {
            let shorts = vmovl_s8(vld1_s8(bytes[..8].as_ptr().cast()));
            let wide = [vmovl_s16(vget_low_s16(shorts)), vmovl_high_s16(shorts)];
            halves!(|wide| vreinterpretq_u32_s32(wide))
        }
        fn store_bytes(vector: Pair, bytes: &mut [u8]) {
            let [low, high] = halves!(|vector| vreinterpretq_u16_u32(vector));
            vst1_u8(bytes[..8].as_mut_ptr(), vmovn_u16(vuzp1q_u16(low, high)))
        }
        fn add(a: Pair, b: Pair) -> Pair { halves!(|a, b| vaddq_u32(a, b)) }
        fn sub(a: Pair, b: Pair) -> Pair { halves!(|a, b| vsubq_u32(a, b)) }
        fn or(a: Pair, b: Pair) -> Pair { halves!(|a, b| vorrq_u32(a, b)) }
        fn xor(a: Pair, b: Pair) -> Pair { halves!(|a, b| veorq_u32(a, b)) }
        fn and(a: Pair, b: Pair) -> Pair { halves!(|a, b| vandq_u32(a, b)) }
        fn shift_left(vector: Pair, counts: Pair) -> Pair {
            halves!(|vector, counts| vshlq_u32(vector, Neon(()).capped(counts)))
        }
        fn shift_right(vector: Pair, counts: Pair) -> Pair {
            halves!(|vector, counts| vshlq_u32(vector, vnegq_s32(Neon(()).capped(counts))))
        }
        fn running_sums(vector: Pair) -> Pair {
            let [low, high] = halves!(|vector| Neon(()).sums_within(vector));
            [low, vaddq_u32(high, vdupq_laneq_u32::<3>(low))]
        }
        fn last(vector: Pair) -> Pair { [vdupq_laneq_u32::<3>(vector[1]); 2] }
        fn is_negative(vector: Pair) -> Pair { halves!(|vector| vcltzq_s32(vreinterpretq_s32_u32(vector))) }
        fn is_odd(vector: Pair) -> Pair { halves!(|vector| vtstq_u32(vector, vdupq_n_u32(1))) }
        fn signs(vector: Pair) -> u32 {
            let [low, high] = halves!(|vector| vreinterpretq_s16_u32(vector));
            Neon(()).bits_of(vcltzq_s16(vuzp2q_s16(low, high)))
        }
        fn nonzero(vector: Pair) -> u32 {
            let shorts = vqmovn_high_u32(vqmovn_u32(vector[0]), vector[1]);
            Neon(()).bits_of(vtstq_u16(shorts, shorts))
        }
    }
}
