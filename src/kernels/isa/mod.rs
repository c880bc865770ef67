//! The primitives that differ between instruction sets.
//!
//! A value of an implementing type is proof that the CPU has its instructions.

// Which of the shared parts are used depends on the CPU.
#![cfg_attr(not(target_arch = "x86_64"), allow(dead_code, unused_macros))]

/// Defines methods whose bodies are only intrinsics.
macro_rules! intrinsics {
    ($(fn $name:ident($($argument:ident: $kind:ty),*) $(-> $result:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $kind),*) $(-> $result)? {
            // SAFETY: `self` proves the instruction set, and each pointer is to a slice that has
            // just been cut to the size of the access.
            unsafe { $body }
        }
    )*};
}

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod bytewise;
mod lanes;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
#[cfg(target_feature = "simd128")]
mod wasm;
#[cfg(target_arch = "x86_64")]
mod x86_lanes;

pub(super) use lanes::Lanes;
pub(crate) use lanes::MAX_LANES;
#[cfg(target_arch = "aarch64")]
pub(crate) use neon::Neon;
pub(crate) use portable::Portable;
pub(super) use portable::{events_of, inverted_code};
#[cfg(target_feature = "simd128")]
pub(crate) use wasm::Simd128;
#[cfg(target_arch = "x86_64")]
pub(crate) use {avx2::Avx2, avx512::Avx512};

/// `find_marks` may stop once its output has less room than this.
pub(crate) const FIND_SLACK: usize = 528;

/// `find_marks` is given at most this many groups.
pub(super) const STRIP_GROUPS: usize = 32;

pub(super) trait Isa: Copy {
    /// Bit `i` of the result says whether `bytes[i] & mask` is not zero.
    fn test_bytes(self, bytes: &[u8; 64], mask: u8) -> u64;

    /// Sets `bytes[i] |= value` wherever bit `i` of `chosen` is set.
    fn mark_bytes(self, bytes: &mut [u8; 64], chosen: u64, value: u8);

    /// The low byte of each value after a right shift.
    #[inline(always)]
    fn narrow(self, values: &[u32; 64], shift: u32) -> [u8; 64] {
        portable::narrow(values, shift)
    }

    /// `(high[i] << 8 | low[i]) >> shift`.
    #[inline(always)]
    fn join_bytes(self, high: &[u8; 64], low: &[u8; 64], shift: u32) -> [u32; 64] {
        portable::join_bytes(high, low, shift)
    }

    /// Stores the position of each gap's mark, where `last` is that of the mark before them.
    /// Returns that of their last.
    #[inline(always)]
    fn accumulate(self, gaps: &[u32], last: u64, positions: &mut [u64]) -> u64 {
        portable::accumulate(gaps, last, positions)
    }

    /// As `accumulate`, modulo 2^32.
    #[inline(always)]
    fn accumulate32(self, gaps: &[u32], last: u32, positions: &mut [u32]) -> u32 {
        portable::accumulate32(gaps, last, positions)
    }

    /// The unary codes of quotients below 16, joined in eights, and the widths of those in bits.
    /// A joined code is junk if its width is over 64.
    #[inline(always)]
    fn join_unary(self, quotients: &[u8; 64]) -> ([u64; 8], [u64; 8]) {
        portable::join_unary(quotients)
    }

    #[inline(always)]
    fn count_bits(self, byte: u8) -> usize {
        byte.count_ones() as usize
    }

    /// Starts `out` with `base + i` for each set bit `i` of `word`, rising, and junk after them.
    /// `base` is a multiple of 64.
    #[inline(always)]
    fn list_bits(self, word: u64, base: u8, out: &mut [u8; 72]) {
        portable::list_bits(word, base, out);
    }

    /// Lists `base + i` for each set bit `i` of the groups, after an exclusive or with `flip`.
    /// Returns the bytes read and the marks found. Junk may follow those in `out`.
    #[inline(always)]
    fn find_marks(
        self,
        groups: &[[u8; 64]],
        flip: u64,
        base: u32,
        out: &mut [u32],
    ) -> (usize, usize) {
        portable::find_marks(groups, flip, base, out)
    }

    /// Fills `words` with `blank` from bit `start` on, and flips the bit of each gap's mark.
    /// The word that holds bit `start` must be blank from there on already.
    #[inline(always)]
    fn draw_gaps(self, gaps: &[u32], blank: u64, words: &mut [[u8; 8]], start: usize) {
        portable::draw_gaps(gaps, blank, words, start);
    }

    /// Sets every word, of which there is at least one and most often few.
    #[inline(always)]
    fn fill_words(self, words: &mut [[u8; 8]], value: u64) {
        portable::fill_words(words, value);
    }

    /// The inverted classic codes of 32 runs, joined in fours, and the widths of those in bits.
    /// A joined code is junk if its width is over 64.
    #[inline(always)]
    fn join_codes(self, runs: &[u32; 32], exponent: u32) -> ([u64; 8], [u64; 8]) {
        portable::join_codes(runs, exponent)
    }
}
