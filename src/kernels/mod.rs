//! The hot loops.
//!
//! Each loop is written once, over the few primitives of [`isa::Isa`], and compiled once for each
//! instruction set. Every level gives the same results; only the speed differs.

#![allow(unsafe_code)]

/// Evaluates `$body` with `$isa` bound to the chosen instruction set, and compiled for it.
/// What `$body` calls must be `#[inline(always)]` to share in that.
macro_rules! dispatch {
    (|$isa:pat_param| $body:expr) => {
        match $crate::kernels::level::chosen() {
            #[cfg(target_arch = "x86_64")]
            $crate::kernels::level::Level::Avx512(avx512) => avx512.run(
                #[inline(always)]
                || {
                    let $isa = avx512;
                    $body
                },
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::kernels::level::Level::Avx2(avx2) => avx2.run(
                #[inline(always)]
                || {
                    let $isa = avx2;
                    $body
                },
            ),
            #[cfg(target_arch = "aarch64")]
            $crate::kernels::level::Level::Neon($isa) => $body,
            #[cfg(target_feature = "simd128")]
            $crate::kernels::level::Level::Simd128($isa) => $body,
            $crate::kernels::level::Level::Portable($isa) => $body,
        }
    };
}

mod appender;
pub(crate) mod bitmap;
pub(crate) mod bools;
pub(crate) mod classic;
pub(crate) mod echo;
pub(crate) mod edges;
#[cfg_attr(not(target_arch = "x86_64"), path = "no_fold.rs")]
pub(crate) mod fold;
pub(crate) mod gaps;
pub(crate) mod huffman;
mod isa;
pub(crate) mod level;
pub(crate) mod marks;
pub(crate) mod packer;
pub(crate) mod positions;
pub(crate) mod prefix;
pub(crate) mod sets;
#[cfg(target_arch = "x86_64")]
mod sieve;
pub(crate) mod split_rice;
pub(crate) mod streaks;
#[cfg(all(test, unix))]
mod tests;

/// Runs an `#[inline(always)]` closure compiled for AVX2, BMI2 and LZCNT where the CPU has them.
#[inline(always)]
pub(crate) fn tuned<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = level::chosen().avx2() {
        return avx2.run(work);
    }
    work()
}

/// The eight bytes from `index` on as a little-endian word, with zeros for those past the end.
#[inline(always)]
pub(crate) fn word_at(bytes: &[u8], index: usize) -> u64 {
    match bytes
        .get(index..index.wrapping_add(8))
        .and_then(<[u8]>::first_chunk)
    {
        Some(word) => u64::from_le_bytes(*word),
        None => partial_word(bytes, index),
    }
}

#[cold]
#[inline(always)]
fn partial_word(bytes: &[u8], index: usize) -> u64 {
    let (mut word, mut end) = (0, bytes.len());
    while end > index {
        end -= 1;
        word = word << 8 | u64::from(bytes[end]);
    }
    word
}

/// Starts bringing into the cache the `size` bytes that lie `distance` after the start of `items`.
/// They need not belong to `items`, or exist.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], distance: usize, size: usize) {
    for offset in (distance..distance + size).step_by(64) {
        let line = items.as_ptr().cast::<i8>().wrapping_add(offset);
        #[cfg(target_arch = "x86_64")]
        // SAFETY: every x86-64 CPU has SSE, and a prefetch never faults.
        unsafe {
            std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(line)
        };
        #[cfg(target_arch = "aarch64")]
        // SAFETY: a prefetch changes nothing, and never faults.
        unsafe {
            std::arch::asm!("prfm pldl2keep, [{}]", in(reg) line, options(readonly, nostack, preserves_flags))
        };
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        let _ = line;
    }
}

/// Passes codes and their widths through memory, since loading the lanes is cheaper than extracting
/// them. Aligned stores never straddle a page, which would stall those loads.
#[inline(always)]
fn lanes_of(codes: [u64; 8], widths: [u64; 8]) -> impl Iterator<Item = (u64, u64)> {
    #[repr(align(64))]
    struct Aligned([[u64; 8]; 2]);
    let Aligned([codes, widths]) = std::hint::black_box(Aligned([codes, widths]));
    codes.into_iter().zip(widths)
}

/// A word whose lowest `count` bits are set, for `count` up to 64.
#[inline(always)]
pub(crate) const fn low_mask(count: usize) -> u64 {
    if count >= 64 {
        u64::MAX
    } else {
        (1 << count) - 1
    }
}

/// A word with every bit equal to `bit`.
#[inline(always)]
pub(crate) fn splat(bit: bool) -> u64 {
    u64::from(bit).wrapping_neg()
}
