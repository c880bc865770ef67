//! Seeded inputs, and their other forms.

use fastrand::Rng;

use super::guard::guarded;
use crate::kernels::level::at_every_level;
use crate::kernels::split_rice::BATCH;

/// Checks the same cases at every level.
pub(super) fn for_cases(count: u64, check: impl Fn(&mut Rng)) {
    at_every_level(|| (0..count).for_each(|seed| check(&mut Rng::with_seed(seed))));
}

/// From 1 to 2^`bits`, with every order of magnitude as likely.
pub(super) fn any_size(rng: &mut Rng, bits: u32) -> usize {
    let most = 1 << rng.u32(..=bits);
    rng.usize(1..=most)
}

pub(super) fn coins(rng: &mut Rng, count: usize) -> Vec<bool> {
    (0..count).map(|_| rng.bool()).collect()
}

/// Checks many lists of gaps around 2^`exponent`, some with an outlier.
pub(super) fn for_any_gaps(exponents: std::ops::Range<u32>, check: impl Fn(&[u32], u32, &mut Rng)) {
    at_every_level(|| {
        let mut rng = Rng::with_seed(94);
        for _ in 0..200 {
            let (exponent, count) = (
                rng.u32(exponents.clone()),
                rng.usize(1..=BATCH) >> rng.u32(0..8) | 1,
            );
            let mut list: Vec<u32> = (0..count)
                .map(|_| (-(1.0 - rng.f64()).ln() * f64::from(1_u32 << exponent)) as u32)
                .collect();
            if rng.bool() {
                list[rng.usize(..count)] =
                    (rng.u64(0..400) << exponent).try_into().unwrap_or(u32::MAX);
            }
            check(&guarded(&list), exponent, &mut rng);
        }
    });
}

pub(super) fn events_of(list: &[u32]) -> Vec<bool> {
    list.iter()
        .flat_map(|&gap| std::iter::repeat_n(false, gap as usize).chain([true]))
        .collect()
}

pub(super) fn offsets_of(list: &[u32]) -> Vec<u64> {
    list.iter()
        .scan(0, |next, &gap| {
            Some(std::mem::replace(next, *next + u64::from(gap) + 1) + u64::from(gap))
        })
        .collect()
}

/// Packed lowest bit first, with zeros up to a multiple of `N` bytes.
pub(super) fn packed<const N: usize>(bits: &[bool]) -> Vec<[u8; N]> {
    let mut bytes: Vec<u8> = bits
        .chunks(8)
        .map(|byte| byte.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit)))
        .collect();
    bytes.resize(bytes.len().next_multiple_of(N), 0);
    bytes.as_chunks().0.to_vec()
}
