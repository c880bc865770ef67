//! Quick estimates of what integers would cost, for choosing between codecs without running them.

use super::ans::cost::{BIT, NAT, log2};
use crate::bits::bit_length;
use crate::kernels::tuned;

/// Values up to 3 have a class each, and the others one for each half of an octave.
const CLASSES: usize = 128;
/// About what a binned sequence spends on its header, and on each bin.
const HEADER_BITS: u64 = 14;
const BIN_BITS: u64 = 7;

/// `count × log2(total / count)`, in units of [`BIT`].
#[inline]
pub(crate) fn surprise(count: u32, total: u32) -> u64 {
    u64::from(count) * (log2(total) - log2(count.max(1)))
}

/// The bits of `total` independent events of which `count` have one value.
pub(crate) fn entropy_bits(count: u64, total: u64) -> u64 {
    let rare = count.min(total - count);
    if rare == 0 {
        return 0;
    }
    // The common events' logarithm is too near zero for fixed point, but this series is not.
    let cost_of_common = if total / 32 > rare {
        u128::from(rare - (u128::from(rare).pow(2) / u128::from(total) / 2) as u64)
            * u128::from(NAT)
    } else {
        u128::from(total - rare) * u128::from(wide_log2(total) - wide_log2(total - rare))
    };
    let cost_of_rare = u128::from(rare) * u128::from(wide_log2(total) - wide_log2(rare));
    ((cost_of_common + cost_of_rare) / u128::from(BIT)) as u64
}

fn wide_log2(value: u64) -> u64 {
    let excess = bit_length(value).saturating_sub(32);
    log2((value >> excess) as u32) + u64::from(excess) * BIT
}

/// About how many bits a binned sequence of `total` values like `sample` would take. It does not
/// see that a few large values recur, and then says too much.
pub(crate) fn sequence_bits<T: Copy + Into<u64>>(sample: &[T], total: u64) -> u64 {
    tuned(
        #[inline(always)]
        || {
            let class_of = |value: u64| {
                let shift = (value | 2).ilog2() - 1;
                (2 * shift as usize + (value >> shift) as usize) % CLASSES
            };
            let Some(largest) = sample.iter().map(|&value| value.into()).max() else {
                return 0;
            };
            let classes = class_of(largest) + 1;
            // The bits in which a class's values differ are those that some have and not all.
            let (mut counts, mut some, mut all) =
                ([0_u32; CLASSES], [0; CLASSES], [u64::MAX; CLASSES]);
            for &value in sample {
                let (value, class) = (value.into(), class_of(value.into()));
                counts[class] += 1;
                some[class] |= value;
                all[class] &= value;
            }
            let (mut cost, mut used, sampled) = (0, 0, sample.len() as u32);
            for class in (0..classes).filter(|&class| counts[class] > 0) {
                let width = match counts[class] {
                    ..4 => (class as u32 / 2).saturating_sub(1),
                    _ => bit_length(some[class] ^ all[class]),
                };
                cost += surprise(counts[class], sampled) + u64::from(counts[class] * width) * BIT;
                used += 1;
            }
            // Counts suit their own sample better than other values, by about half a nat each.
            let flattery = (used - 1) * NAT / 2 * total.saturating_sub(sampled.into());
            let values_cost =
                (u128::from(cost) * u128::from(total) + u128::from(flattery)) / u128::from(sampled);
            (values_cost / u128::from(BIT)) as u64 + HEADER_BITS + BIN_BITS * used
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codes::binned::estimate_bits;

    #[test]
    fn entropy_is_within_a_thousandth() {
        for (count, total) in [
            (1, 2),
            (500, 1000),
            (1000, 37_000),
            (9000, 10_000),
            (70, 1 << 60),
        ] {
            let term = |count: u64| count as f64 * (total as f64 / count as f64).log2();
            let rare = count.min(total - count) as f64;
            let common = -(total as f64 - rare) * (-rare / total as f64).ln_1p() / 2_f64.ln();
            let exact = term(rare as u64) + common;
            let error = (entropy_bits(count, total) as f64 - exact).abs();
            assert!(error <= 1.0 + exact / 1000.0, "{count} of {total}");
        }
        assert_eq!([entropy_bits(0, 9), entropy_bits(9, 9)], [0, 0]);
    }

    #[test]
    fn smooth_and_clustered_sequences_are_within_a_twentieth() {
        let mut rng = fastrand::Rng::with_seed(1);
        let draws: [fn(&mut fastrand::Rng) -> u64; 3] = [
            |rng| (-rng.f64().ln() * 90.0) as u64,
            |rng| rng.u64(..) >> rng.u32(..64),
            |rng| 1 << 40 | rng.u64(..8),
        ];
        for draw in draws {
            let values: Vec<u64> = (0..5000).map(|_| draw(&mut rng)).collect();
            let (rough, exact) = (
                sequence_bits(&values[..500], 5000),
                estimate_bits(&values, 5000),
            );
            assert!(rough.abs_diff(exact) < exact / 20, "{rough} for {exact}");
        }
    }
}
