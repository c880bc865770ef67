//! Pairs of measurements: the bound, the sizes, the refusals, and damage.

use std::f64::consts::TAU;

use fastrand::Rng;
use gizmo::{Bitmap, Decoder, DecoderOptions, Encoder, Error, Loss, Quantizer};
use gizmo::{quantize_pairs, restore_pairs};

use crate::support::choices::rounds;
use crate::support::forge::flipped;
use crate::support::memory::within_memory;
use crate::support::plain::{Plain, decode, decode_every_way};
use crate::support::wander::wander;

const BLOCK: usize = 1 << 16;

fn uniform(rng: &mut Rng, count: usize, reach: f64) -> Vec<[f64; 2]> {
    let pair = |_| [(); 2].map(|()| (2.0 * rng.f64() - 1.0) * reach);
    (0..count).map(pair).collect()
}

/// The worst error, as a part of the bound. Quantizing again must move nothing.
#[track_caller]
fn worst_error(pairs: &[[f64; 2]], max_error: f64) -> f64 {
    let round_trip = |pairs| restore_pairs(&quantize_pairs(pairs, max_error)?, None);
    let restored = round_trip(pairs).unwrap();
    assert_eq!(restored.len(), pairs.len());
    let mut worst = 0.0;
    for ([x, y], [near_x, near_y]) in pairs.iter().zip(&restored) {
        let error = ((x - near_x) / max_error).hypot((y - near_y) / max_error);
        assert!(
            error <= 1.0,
            "{x:e}, {y:e} is off by {error} of {max_error:e}"
        );
        worst = error.max(worst);
    }
    assert!(round_trip(&restored).unwrap() == restored);
    worst
}

#[test]
fn the_bound_holds_at_every_scale() {
    for (_, mut rng) in rounds(400) {
        let max_error = (1.0 + rng.f64()) * 2_f64.powi(rng.i32(-1000..1023));
        let reach = (max_error * (rng.f64() * 54.0 - 5.1).exp2()).min(f64::MAX);
        worst_error(&uniform(&mut rng, 200, reach), max_error);
    }
    let edges = [f64::MAX, f64::MIN, 0.0, -0.0, 5e-324, f64::MIN_POSITIVE];
    let corners = Vec::from_iter(edges.iter().flat_map(|&x| edges.map(|y| [x, y])));
    for max_error in [f64::MAX, 1e308, 1e300, 1e294] {
        worst_error(&corners, max_error);
    }
}

/// The corners of the hexagons are the farthest points, and large values round the most.
#[test]
fn the_bound_holds_at_the_corners_of_cells_where_rounding_is_coarsest() {
    for (seed, mut rng) in rounds(240) {
        let (margin, max_error) = (seed as i32 % 12 + 1, 0.001 + rng.f64());
        let radius = max_error * (1.0 - 2_f64.powi(-margin));
        let largest = max_error * 2_f64.powi(50 - margin);
        let corner = |_| {
            let steps = [radius * 3_f64.sqrt(), radius * 3.0];
            let (sine, cosine) = (f64::from(rng.u8(..6)) * TAU / 6.0).sin_cos();
            let mut centre = |step: f64| {
                let value = largest * (0.99 - 0.2 * rng.f64()) * [1.0, -1.0][rng.usize(..2)];
                (value / step).round() * step
            };
            [
                centre(steps[0]) + radius * sine,
                centre(steps[1]) + radius * cosine,
            ]
        };
        let worst = worst_error(&Vec::from_iter((0..200).map(corner)), max_error);
        assert!(worst * max_error > 0.9 * radius, "these were no corners");
    }
}

#[test]
fn uniform_points_take_a_third_of_a_bit_less_than_any_coder_of_squares() {
    for (step, mut rng) in rounds(6) {
        let reach = 300.0 * 1.13_f64.powi(step as i32);
        let pairs = uniform(&mut rng, BLOCK, reach);
        let bits = 8.0 * quantize_pairs(&pairs, 1.0).unwrap().len() as f64 / BLOCK as f64;
        let squares = (2.0 * reach / 2_f64.sqrt()).powi(2);
        assert!(squares.log2() - bits >= 0.35, "{bits} bits within {reach}");
    }
}

#[test]
fn differences_are_taken_where_they_are_smaller() {
    let (mut rng, mut place) = (Rng::with_seed(1), [1e9, -1e9]);
    let steps = uniform(&mut rng, 4000, 8.0).into_iter();
    let walk = Vec::from_iter(steps.map(|[x, y]| {
        place = [place[0] + x, place[1] + y];
        place
    }));
    let angles = (0..4000).map(|at| f64::from(at) / 1000.0);
    let circle = Vec::from_iter(angles.map(|angle| [1e6 * angle.cos(), 1e6 * angle.sin()]));
    for (pairs, most_bits) in [(walk, 7.2), (circle, 4.5), (vec![place; 4000], 0.1)] {
        let bits = 8.0 * quantize_pairs(&pairs, 1.0).unwrap().len() as f64 / 4000.0;
        assert!(bits < most_bits, "{bits} is not below {most_bits}");
    }
}

#[test]
fn a_pair_that_cannot_be_kept_is_named() {
    let limit = 2_f64.powi(49);
    assert!(quantize_pairs(&[[limit, -limit]], 1.0).is_ok());
    for (value, max_error, words) in [
        (f64::NAN, 1.0, "NaN"),
        (f64::INFINITY, f64::MAX, "infinity"),
        (f64::NEG_INFINITY, 1.0, "infinity"),
        (-limit.next_up(), 1.0, "too fine"),
        (51.5, 1e-15, "too fine"),
    ] {
        for pair in [[value, 0.0], [0.0, value]] {
            let error = quantize_pairs(&[[0.0; 2], [0.0; 2], pair, pair], max_error).unwrap_err();
            assert!(matches!(error, Error::Pair { index: 2, .. }), "{error}");
            assert!(error.to_string().contains(words), "{error}");
        }
    }
    let subnormal = quantize_pairs(&[[0.0; 2]], 1e-310);
    assert!(matches!(subnormal, Err(Error::Pair { index: 0, .. })));
    for max_error in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(
            quantize_pairs(&[], max_error),
            Err(Error::Argument(_))
        ));
    }
}

#[test]
fn the_stream_does_not_depend_on_the_writes_or_on_one_that_was_refused() {
    let mut rng = Rng::with_seed(2);
    for count in [0, 1, BLOCK, BLOCK + 1] {
        let pairs = uniform(&mut rng, count, 50.0);
        let (mut quantizer, mut stream) = (Quantizer::new(0.5).unwrap(), Vec::new());
        for (index, piece) in pairs.chunks(9999).enumerate() {
            let refused = quantizer.write(&[[1.0; 2], [f64::NAN; 2]], &mut stream);
            let expected = 9999 * index as u64 + 1;
            assert!(matches!(refused, Err(Error::Pair { index, .. }) if index == expected));
            quantizer.write(piece, &mut stream).unwrap();
        }
        quantizer.finish(&mut stream).unwrap();
        assert!(stream == quantize_pairs(&pairs, 0.5).unwrap());
        assert_eq!(restore_pairs(&stream, None).unwrap().len(), count);
    }
}

#[test]
fn a_limit_is_checked_before_the_result_is_allocated() {
    let block = quantize_pairs(&vec![[1.0; 2]; BLOCK], 1.0).unwrap();
    assert!(restore_pairs(&block, Some(BLOCK as u64)).is_ok());
    let over_a_gibibyte = block.repeat(1025);
    within_memory(2 << 20, || {
        for (stream, limit) in [(&block, Some(BLOCK as u64 - 1)), (&over_a_gibibyte, None)] {
            assert!(matches!(
                restore_pairs(stream, limit),
                Err(Error::Limit { .. })
            ));
        }
    });
}

#[test]
fn pairs_are_neither_events_nor_bytes() {
    let stream = quantize_pairs(&[[1.0; 2]], 1.0).unwrap();
    let (mut encoder, mut decoder) = (Encoder::default(), Decoder::default());
    for (error, words) in [
        (decoder.decode_bools(&stream).err(), "holds pairs"),
        (decoder.decompress(&stream).err(), "holds pairs"),
        (Bitmap::open(&stream[..]).err(), "holds pairs"),
        (
            restore_pairs(&encoder.compress(b"a").unwrap(), None).err(),
            "holds bytes",
        ),
        (
            restore_pairs(&encoder.encode_bools(&[1]).unwrap(), None).err(),
            "holds events",
        ),
        (restore_pairs(&[4, 0x0f], None).err(), "holds events"),
    ] {
        assert!(
            matches!(error, Some(Error::State(cause)) if cause.contains(words)),
            "{error:?}"
        );
    }
}

/// Three flushed blocks of 20 pairs and the end record, with all that they restore.
fn records() -> (Vec<Vec<u8>>, Plain) {
    let (mut quantizer, mut records) = (Quantizer::new(0.1).unwrap(), vec![Vec::new(); 4]);
    let pairs = uniform(&mut Rng::with_seed(3), 60, 5.0);
    for (block, record) in pairs.chunks(20).zip(&mut records) {
        quantizer.write(block, record).unwrap();
        quantizer.flush(record).unwrap();
    }
    quantizer.finish(&mut records[3]).unwrap();
    let restored = restore_pairs(&records.concat(), None).unwrap();
    (records, Plain::of_pairs(&restored))
}

#[test]
fn every_cut_and_every_flip_is_a_fault() {
    let (records, plain) = records();
    let stream = records.concat();
    let cuts = (0..stream.len()).map(|size| stream[..size].to_vec());
    for damaged in cuts.chain((0..8 * stream.len()).map(|bit| flipped(&stream, bit))) {
        let outcome = decode(&damaged);
        assert!(plain.starts_with(&outcome.plain) && outcome.error.is_some());
        assert!(restore_pairs(&damaged, None).is_err());
    }
}

#[test]
fn seeking_and_recovery_count_in_pairs() {
    let (mut records, plain) = records();
    let (stream, mut decoder) = (records.concat(), Decoder::default());
    decoder.open(&stream).unwrap();
    wander(&mut decoder, &plain, 100, &mut Rng::with_seed(4));

    records[1][20] ^= 1;
    let recovered = decode_every_way(DecoderOptions::new().recover(true), &records.concat());
    let (start, count) = (20, Some(20));
    assert_eq!(recovered.losses, [Loss { start, count }]);
    assert_eq!(
        recovered.plain,
        Plain::joined(&[plain.part(0..20), plain.part(40..60)])
    );
}
