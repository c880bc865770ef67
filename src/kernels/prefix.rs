//! How far two strings of bytes agree.

pub(crate) const PREFIX: usize = 16;

/// How many bytes at the start of `a` equal those of `b`.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn common_prefix(a: &[u8; PREFIX], b: &[u8; PREFIX]) -> usize {
    use std::arch::x86_64::{_mm_cmpeq_epi8, _mm_loadu_si128, _mm_movemask_epi8};
    // SAFETY: every x86-64 CPU has SSE2, and each array is one vector long.
    let equal = unsafe {
        let [a, b] = [
            _mm_loadu_si128(a.as_ptr().cast()),
            _mm_loadu_si128(b.as_ptr().cast()),
        ];
        _mm_movemask_epi8(_mm_cmpeq_epi8(a, b))
    };
    equal.trailing_ones() as usize
}

/// How many bytes at the start of `a` equal those of `b`.
#[cfg(target_arch = "aarch64")]
#[inline(always)]
pub(crate) fn common_prefix(a: &[u8; PREFIX], b: &[u8; PREFIX]) -> usize {
    use std::arch::aarch64::*;
    // SAFETY: every 64-bit ARM CPU has NEON, and each array is one vector long.
    let equal = unsafe {
        let equal = vceqq_u8(vld1q_u8(a.as_ptr()), vld1q_u8(b.as_ptr()));
        // Narrowing leaves four bits for each byte.
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(
            equal,
        ))))
    };
    equal.trailing_ones() as usize / 4
}

/// How many bytes at the start of `a` equal those of `b`.
#[cfg(target_feature = "simd128")]
#[inline(always)]
pub(crate) fn common_prefix(a: &[u8; PREFIX], b: &[u8; PREFIX]) -> usize {
    use std::arch::wasm32::{u8x16_bitmask, u8x16_eq, v128_load};
    // SAFETY: each array is one vector long, and a load needs no alignment.
    let equal = unsafe { u8x16_eq(v128_load(a.as_ptr().cast()), v128_load(b.as_ptr().cast())) };
    u32::from(u8x16_bitmask(equal)).trailing_ones() as usize
}

/// How many bytes at the start of `a` equal those of `b`.
#[cfg(not(any(
    target_arch = "x86_64",
    target_arch = "aarch64",
    target_feature = "simd128"
)))]
#[inline(always)]
pub(crate) fn common_prefix(a: &[u8; PREFIX], b: &[u8; PREFIX]) -> usize {
    (u128::from_le_bytes(*a) ^ u128::from_le_bytes(*b)).trailing_zeros() as usize / 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stops_at_the_first_difference() {
        for length in 0..=PREFIX {
            let other = std::array::from_fn(|index| if index == length { 0x85 } else { 5 });
            assert_eq!(common_prefix(&[5; PREFIX], &other), length);
        }
    }
}
