//! Chooses the instruction set, once.

use std::ffi::CStr;
use std::sync::OnceLock;

#[cfg(target_arch = "aarch64")]
use super::isa::Neon;
use super::isa::Portable;
#[cfg(target_feature = "simd128")]
use super::isa::Simd128;
#[cfg(target_arch = "x86_64")]
use super::isa::{Avx2, Avx512};

/// An instruction set that this CPU is known to have.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Level {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
    #[cfg(target_feature = "simd128")]
    Simd128(Simd128),
}

impl Level {
    pub(crate) fn name(self) -> &'static CStr {
        match self {
            Self::Portable(_) => c"portable",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => c"avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => c"avx512",
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => c"neon",
            #[cfg(target_feature = "simd128")]
            Self::Simd128(_) => c"simd128",
        }
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub(super) fn avx2(self) -> Option<Avx2> {
        match self {
            Self::Portable(_) => None,
            Self::Avx2(avx2) => Some(avx2),
            Self::Avx512(avx512) => Some(avx512.avx2()),
        }
    }
}

/// The levels that this CPU can run, slowest first.
fn supported() -> impl Iterator<Item = Level> {
    [
        Some(Level::Portable(Portable)),
        #[cfg(target_arch = "x86_64")]
        Avx2::detect().map(Level::Avx2),
        #[cfg(target_arch = "x86_64")]
        Avx512::detect().map(Level::Avx512),
        #[cfg(target_arch = "aarch64")]
        Neon::detect().map(Level::Neon),
        #[cfg(target_feature = "simd128")]
        Some(Level::Simd128(Simd128)),
    ]
    .into_iter()
    .flatten()
}

/// The level that `GIZMO_KERNELS` names if the CPU has it, and otherwise the fastest.
fn choose() -> Level {
    // SAFETY: the name ends in a NUL. `std::env` would allocate, and abort when that fails.
    let value = unsafe { libc::getenv(c"GIZMO_KERNELS".as_ptr()) };
    // SAFETY: a pointer from `getenv` is null or a C string, and it is used at once.
    let wanted = (!value.is_null()).then(|| unsafe { CStr::from_ptr(value) });
    supported()
        .find(|level| Some(level.name()) == wanted)
        .or_else(|| supported().last())
        .unwrap_or(Level::Portable(Portable))
}

#[inline(always)]
pub(crate) fn chosen() -> Level {
    static CHOSEN: OnceLock<Level> = OnceLock::new();
    #[cfg(any(test, fuzzing))]
    if let Some(level) = FORCED.get() {
        return level;
    }
    *CHOSEN.get_or_init(choose)
}

#[cfg(any(test, fuzzing))]
thread_local! {
    static FORCED: std::cell::Cell<Option<Level>> = const { std::cell::Cell::new(None) };
}

/// Runs `check` on this thread once for each level that the CPU has.
#[cfg(any(test, fuzzing))]
pub fn at_every_level(mut check: impl FnMut()) {
    for level in supported() {
        FORCED.set(Some(level));
        check();
    }
    FORCED.set(None);
}

#[cfg(all(test, target_arch = "aarch64"))]
mod tests {
    #[test]
    fn arm_has_neon() {
        assert_eq!(super::supported().last().unwrap().name(), c"neon");
    }
}
