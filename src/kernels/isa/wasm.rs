//! The primitives for WebAssembly's 128-bit SIMD. A module cannot ask whether its engine has that,
//! so the build settles it.
//!
//! No instruction shifts each lane by its own count, so codes are joined and marks drawn in portable code.

use std::arch::wasm32::*;
use std::mem::transmute;

use super::{Isa, Lanes, bytewise, portable};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Simd128;

#[inline(always)]
fn load<T: Copy, const COUNT: usize>(items: &[T; COUNT]) -> v128 {
    const { assert!(size_of::<[T; COUNT]>() == size_of::<v128>()) };
    // SAFETY: the integers fill a vector, and a load needs no alignment.
    unsafe { v128_load(items.as_ptr().cast()) }
}

#[inline(always)]
fn store<T: Copy, const COUNT: usize>(vector: v128, items: &mut [T; COUNT]) {
    const { assert!(size_of::<[T; COUNT]>() == size_of::<v128>()) };
    // SAFETY: the integers fill a vector, any bits suit them, and a store needs no alignment.
    unsafe { v128_store(items.as_mut_ptr().cast(), vector) }
}

impl Isa for Simd128 {
    #[inline(always)]
    fn test_bytes(self, bytes: &[u8; 64], mask: u8) -> u64 {
        let mut zeros = 0;
        for (index, quarter) in bytes.as_chunks::<16>().0.iter().enumerate() {
            let is_zero = u8x16_eq(v128_and(load(quarter), u8x16_splat(mask)), u8x16_splat(0));
            zeros |= u64::from(u8x16_bitmask(is_zero)) << (16 * index);
        }
        !zeros
    }

    #[inline(always)]
    fn mark_bytes(self, bytes: &mut [u8; 64], chosen: u64, value: u8) {
        const EACH: u64 = 0x0101_0101_0101_0101;
        let (chosen, own_bit) = (u64x2_splat(chosen), u64x2_splat(0x8040_2010_0804_0201));
        for (quarter, first) in bytes.as_chunks_mut::<16>().0.iter_mut().zip([0, 2, 4, 6]) {
            let own_byte = u8x16_swizzle(chosen, u64x2(first * EACH, (first + 1) * EACH));
            let is_set = u8x16_eq(v128_and(own_byte, own_bit), own_bit);
            let marks = v128_and(is_set, u8x16_splat(value));
            store(v128_or(load(quarter), marks), quarter);
        }
    }

    #[inline(always)]
    fn narrow(self, values: &[u32; 64], shift: u32) -> [u8; 64] {
        let mut bytes = [0; 64];
        let low = |four: &[u32; 4]| v128_and(u32x4_shr(load(four), shift), u32x4_splat(0xff));
        let sixteens = values.as_chunks::<4>().0.as_chunks::<4>().0;
        for (quarter, [a, b, c, d]) in bytes.as_chunks_mut::<16>().0.iter_mut().zip(sixteens) {
            let front = u16x8_narrow_i32x4(low(a), low(b));
            let back = u16x8_narrow_i32x4(low(c), low(d));
            store(u8x16_narrow_i16x8(front, back), quarter);
        }
        bytes
    }

    #[inline(always)]
    fn join_bytes(self, high: &[u8; 64], low: &[u8; 64], shift: u32) -> [u32; 64] {
        let mut values = [[u32x4_splat(0); 4]; 4];
        let quarters = high.as_chunks::<16>().0.iter().zip(low.as_chunks::<16>().0);
        for (sixteen, (high, low)) in values.iter_mut().zip(quarters) {
            let (high, low) = (load(high), load(low));
            let front =
                u8x16_shuffle::<0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23>(low, high);
            let back = u8x16_shuffle::<8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31>(
                low, high,
            );
            let (front, back) = (u16x8_shr(front, shift), u16x8_shr(back, shift));
            *sixteen = [
                u32x4_extend_low_u16x8(front),
                u32x4_extend_high_u16x8(front),
                u32x4_extend_low_u16x8(back),
                u32x4_extend_high_u16x8(back),
            ];
        }
        // SAFETY: the vectors and the array hold the same plain integers.
        unsafe { transmute(values) }
    }

    #[inline(always)]
    fn accumulate(self, gaps: &[u32], last: u64, positions: &mut [u64]) -> u64 {
        let (mut last, mut done) = (u64x2_splat(last), 0);
        let fours = positions.as_chunks_mut::<2>().0.as_chunks_mut::<2>().0;
        for (gaps, [front, back]) in gaps.as_chunks::<4>().0.iter().zip(fours) {
            let gaps = load(gaps);
            // Four smaller gaps cannot pass 32 bits.
            if v128_any_true(v128_and(gaps, i32x4_splat(-1 << 29))) {
                break;
            }
            let sums = self.running_sums(u32x4_add(gaps, u32x4_splat(1)));
            let high = u64x2_extend_high_u32x4(sums);
            store(u64x2_add(last, u64x2_extend_low_u32x4(sums)), front);
            store(u64x2_add(last, high), back);
            last = u64x2_add(last, u64x2_shuffle::<1, 1>(high, high));
            done += 4;
        }
        let last = u64x2_extract_lane::<0>(last);
        portable::accumulate(&gaps[done..], last, &mut positions[done..])
    }

    #[inline(always)]
    fn find_marks(
        self,
        groups: &[[u8; 64]],
        flip: u64,
        base: u32,
        out: &mut [u32],
    ) -> (usize, usize) {
        bytewise::find_marks(self, groups, flip, base, out)
    }
}

/// The first items of a slice that has them.
#[inline(always)]
fn four<T: Copy>(items: &[T]) -> [T; 4] {
    items[..4].as_chunks().0[0]
}

/// Works on each lane alone.
#[inline(always)]
fn singly(a: v128, b: v128, work: impl Fn(u32, u32) -> u32) -> v128 {
    let (mut left, mut right) = ([0; 4], [0; 4]);
    store(a, &mut left);
    store(b, &mut right);
    load(&[0, 1, 2, 3].map(|lane| work(left[lane], right[lane])))
}

impl Lanes for Simd128 {
    const COUNT: usize = 4;
    type Vector = v128;

    #[inline(always)]
    fn splat(self, value: u32) -> v128 {
        u32x4_splat(value)
    }

    #[inline(always)]
    fn load(self, values: &[u32]) -> v128 {
        load(&four(values))
    }

    #[inline(always)]
    fn store(self, vector: v128, values: &mut [u32]) {
        store(vector, &mut values[..4].as_chunks_mut::<4>().0[0]);
    }

    #[inline(always)]
    fn load_bytes(self, bytes: &[u8]) -> v128 {
        let bytes = u32x4_splat(u32::from_le_bytes(four(bytes)));
        i32x4_extend_low_i16x8(i16x8_extend_low_i8x16(bytes))
    }

    #[inline(always)]
    fn store_bytes(self, vector: v128, bytes: &mut [u8]) {
        let halves = i16x8_narrow_i32x4(vector, vector);
        let word = u32x4_extract_lane::<0>(i8x16_narrow_i16x8(halves, halves));
        bytes[..4].copy_from_slice(&word.to_le_bytes());
    }

    #[inline(always)]
    fn add(self, a: v128, b: v128) -> v128 {
        u32x4_add(a, b)
    }

    #[inline(always)]
    fn sub(self, a: v128, b: v128) -> v128 {
        u32x4_sub(a, b)
    }

    #[inline(always)]
    fn or(self, a: v128, b: v128) -> v128 {
        v128_or(a, b)
    }

    #[inline(always)]
    fn xor(self, a: v128, b: v128) -> v128 {
        v128_xor(a, b)
    }

    #[inline(always)]
    fn and(self, a: v128, b: v128) -> v128 {
        v128_and(a, b)
    }

    #[inline(always)]
    fn shift_left(self, vector: v128, counts: v128) -> v128 {
        singly(vector, counts, u32::unbounded_shl)
    }

    #[inline(always)]
    fn shift_right(self, vector: v128, counts: v128) -> v128 {
        singly(vector, counts, u32::unbounded_shr)
    }

    #[inline(always)]
    fn running_sums(self, vector: v128) -> v128 {
        let zero = u32x4_splat(0);
        let twos = u32x4_add(vector, u32x4_shuffle::<3, 4, 5, 6>(zero, vector));
        u32x4_add(twos, u32x4_shuffle::<2, 3, 4, 5>(zero, twos))
    }

    #[inline(always)]
    fn last(self, vector: v128) -> v128 {
        u32x4_shuffle::<3, 3, 3, 3>(vector, vector)
    }

    #[inline(always)]
    fn is_negative(self, vector: v128) -> v128 {
        i32x4_shr(vector, 31)
    }

    #[inline(always)]
    fn is_odd(self, vector: v128) -> v128 {
        i32x4_shr(i32x4_shl(vector, 31), 31)
    }

    #[inline(always)]
    fn signs(self, vector: v128) -> u32 {
        i32x4_bitmask(vector).into()
    }
}
