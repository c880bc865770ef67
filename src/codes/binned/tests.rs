use super::*;
use crate::bits::{low_bits, written};
use fastrand::Rng;
use std::fmt::Debug;

fn decode<T: Value>(bytes: &[u8], count: usize) -> Result<Vec<T>, Fault> {
    let mut values = vec![T::MAX; count];
    let mut input = BitReader::new(bytes);
    Decoder::default().read(&mut input, &mut values)?;
    input.finish().map(|()| values)
}

fn encode<T: Value>(values: &[T]) -> Vec<u8> {
    written(|out| Encoder::default().write(values, out))
}

/// Returns the size in bits, once it has agreed with the estimate.
fn round_trip<T: Value + Debug>(values: &[T]) -> u64 {
    let bytes = encode(values);
    assert_eq!(decode(&bytes, values.len()).as_deref(), Ok(values));
    let bits = bytes.len() as u64 * 8;
    let estimate = estimate_bits(values, values.len() as u64);
    assert!(
        bits.abs_diff(estimate) <= 40 + bits / 20,
        "{bits} {estimate}"
    );
    bits
}

/// A random mixture of clusters, each of any size and spread.
fn mixture(rng: &mut Rng, count: usize) -> Vec<u64> {
    let scale = rng.u32(..64);
    let clusters: Vec<_> = (0..1 << rng.u32(..10))
        .map(|_| {
            (
                rng.u64(..) >> rng.u32(scale..64),
                rng.u32(..=64 - scale) >> rng.u32(..8),
            )
        })
        .collect();
    let draw = |_| {
        let (centre, spread) = clusters[rng.usize(..clusters.len())];
        centre ^ low_bits(rng.u64(..), spread)
    };
    (0..count).map(draw).collect()
}

fn geometric(rng: &mut Rng, mean: f64, count: usize) -> Vec<u32> {
    let log_ratio = (mean / (mean + 1.0)).ln();
    (0..count)
        .map(|_| ((1.0 - rng.f64()).ln() / log_ratio) as u32)
        .collect()
}

#[test]
fn mixtures_round_trip_whatever_the_scratch_held() {
    let mut rng = Rng::with_seed(6);
    let (mut encoder, mut decoder) = (Encoder::default(), Decoder::default());
    for _ in 0..1500 {
        let count = 1 + (rng.usize(..20_000) >> rng.u32(..14));
        let values = mixture(&mut rng, count);
        round_trip(&values);
        round_trip(&values.iter().map(|&value| !value).collect::<Vec<_>>());
        round_trip(
            &values
                .iter()
                .map(|&value| !value as u32)
                .collect::<Vec<_>>(),
        );
        let bytes = written(|out| encoder.write(&values, out));
        assert_eq!(bytes, encode(&values));
        let mut decoded = vec![0u64; count];
        decoder
            .read(&mut BitReader::new(&bytes), &mut decoded)
            .unwrap();
        assert_eq!(decoded, values);
    }
}

#[test]
fn the_documented_examples_decode() {
    assert_eq!(decode(&[0x0c, 0x4b, 0xe0, 0x2c], 3), Ok(vec![5u32, 0, 300]));
    let bytes = [0xa7, 0x8e, 0x43, 0x2f, 0xe6, 0x8c, 0xd4, 0x06];
    let values = vec![1u32, 0, 1000, 1, 0, 1000, 1, 1, 1000, 0, 1, 1];
    assert_eq!(decode(&bytes, 12), Ok(values));
}

#[test]
fn extremes_round_trip() {
    for count in [1, 2, 11, 12, 13, MAX_VALUES] {
        for pair in [
            [0, u64::MAX],
            [u64::MAX, u64::MAX - 2],
            [1 << 63, (1 << 63) - 1],
        ] {
            round_trip(&(0..count).map(|index| pair[index % 2]).collect::<Vec<_>>());
            round_trip(
                &(0..count)
                    .map(|index| pair[index % 2] as u32)
                    .collect::<Vec<_>>(),
            );
        }
    }
}

#[test]
fn more_clusters_than_symbols_round_trip() {
    let cluster = |index: u64| (8 + index % 8) << (index / 8 % 61);
    let values: Vec<_> = (0..MAX_VALUES as u64).map(cluster).collect();
    round_trip(&values);
}

#[test]
fn a_constant_costs_its_own_bits() {
    assert_eq!(round_trip(&[0u32; MAX_VALUES]), 8);
    assert!(round_trip(&vec![1u64 << 40; MAX_VALUES]) <= 64);
    assert!(round_trip(&[1u64 << 40; 3]) <= 64);
}

#[test]
fn geometric_values_come_close_to_their_entropy() {
    let mut rng = Rng::with_seed(7);
    for mean in [0.25, 1.0, 3.0, 7.0, 36.0, 1000.0, 1e6f64] {
        let values = geometric(&mut rng, mean, MAX_VALUES);
        let sum: f64 = values.iter().map(|&value| f64::from(value)).sum();
        let ideal = MAX_VALUES as f64 * (mean + 1.0).log2() + sum * (1.0 + 1.0 / mean).log2();
        let bits = round_trip(&values) as f64;
        assert!(bits < ideal * 1.003, "{mean}: {}", bits / ideal);
        let guess = estimate_bits(&values[..2000], MAX_VALUES as u64) as f64;
        assert!((guess / bits - 1.0).abs() < 0.05, "{mean}");
    }
}

#[test]
fn popular_values_and_tight_clusters_are_not_lost_in_wide_bins() {
    let mut rng = Rng::with_seed(8);
    let mut values: Vec<u32> = (0..10_000)
        .map(|index| [86_400, 87_000][index % 2])
        .collect();
    values
        .iter_mut()
        .step_by(101)
        .for_each(|value| *value = rng.u32(..100_000));
    assert!(round_trip(&values) < 13_500);
    values.fill_with(|| 1_000_003 + rng.u32(..16));
    values[77] = 5;
    assert!(round_trip(&values) < 40_500);
}

#[test]
fn garbage_and_damage_never_panic() {
    let mut rng = Rng::with_seed(9);
    for _ in 0..300 {
        let count = rng.usize(1..200);
        let mut bytes = encode(&mixture(&mut rng, count));
        assert!(decode::<u64>(&bytes[..bytes.len() - 1], count).is_err());
        for bit in 0..(bytes.len() * 8).min(300) {
            bytes[bit / 8] ^= 1 << (bit % 8);
            let _ = (decode::<u32>(&bytes, count), decode::<u64>(&bytes, count));
            bytes[bit / 8] ^= 1 << (bit % 8);
        }
        rng.fill(&mut bytes);
        let _ = (decode::<u32>(&bytes, count), decode::<u64>(&bytes, count));
    }
}

#[test]
fn each_corruption_is_named() {
    // The form, then Exp-Golomb numbers with their orders.
    let check = |form, numbers: &[(u64, u32)], cause| {
        let bytes = written(|out| {
            out.put(form, 1)?;
            for &(value, order) in numbers {
                out.put_exp_golomb(value, order)?;
            }
            out.put(u64::MAX, 64)
        });
        assert_eq!(decode::<u32>(&bytes, 1), Err(Fault::Corrupt(cause)));
    };
    check(
        0,
        &[(33, 3), (0, 1)],
        "a plain sequence has impossible widths",
    );
    check(
        0,
        &[(3, 3), (3, 1)],
        "a plain sequence has impossible widths",
    );
    check(
        0,
        &[(2, 3), (2, 1)],
        "a value is longer than its sequence allows",
    );
    check(1, &[(256, 2)], "a sequence has too many bins");
    for (tag, number, cause) in [
        (3, 0, "a bin has an impossible width"),
        (u64::MAX - 1, 0, "a bin has an impossible width"),
        (2, 64, "a bin has an impossible width"),
        (2, 33, "a bin reaches past the largest value"),
        (1, 1 << 31, "a bin reaches past the largest value"),
        (126, u64::MAX - 1, "a bin reaches past the largest value"),
    ] {
        check(1, &[(0, 2), (tag, 0), (number, 0)], cause);
    }
}
