//! However events are cut into calls and layouts, the bytes are the same and so is what comes back.

use fastrand::Rng;
use gizmo::{BitOrder, Decoder, DecoderOptions, Encoder, EncoderOptions, Format, Level};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::data::{mixed, runs_of};
use crate::support::pipes::{any_size, check_anyhow, check_one_read, encode_anyhow};

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(94),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    }
}

/// The classic format, a bit at a time.
fn naive_classic(events: &[u8], exponent: u8) -> Vec<u8> {
    let mut bits = Vec::new();
    for run in runs_of(&[events, &[0]].concat()) {
        bits.extend(std::iter::repeat_n(1, (run >> exponent) as usize));
        bits.push(0);
        bits.extend((0..exponent).rev().map(|place| (run >> place & 1) as u8));
    }
    bits.resize(bits.len().next_multiple_of(8), 1);
    [exponent]
        .into_iter()
        .chain(
            bits.chunks(8)
                .map(|byte| byte.iter().fold(0, |byte, bit| byte << 1 | bit)),
        )
        .collect()
}

/// The smallest exponent that is cheapest for the first 4,096 runs.
fn naive_exponent(events: &[u8]) -> u8 {
    let runs = runs_of(&[events, &[0]].concat());
    (0..64)
        .min_by_key(|&exponent| {
            runs.iter()
                .take(4096)
                .map(|run| (run >> exponent) + u64::from(exponent))
                .sum::<u64>()
        })
        .unwrap()
}

/// Checks that `events` give `stream`, and the reverse, in any bit order, inverted or not.
pub fn check_both_ways(events: &[u8], stream: &[u8], options: EncoderOptions, rng: &mut Rng) {
    let order = if rng.bool() {
        BitOrder::LsbFirst
    } else {
        BitOrder::MsbFirst
    };
    let invert = rng.bool();
    let seen: Vec<u8> = events
        .iter()
        .map(|event| event ^ u8::from(invert))
        .collect();
    let mut encoder = Encoder::new(options.bit_order(order).invert(invert)).unwrap();
    let mut decoder = Decoder::new(DecoderOptions::new().bit_order(order).invert(invert));
    // Twice, so that the second round meets what the first left in the handles.
    for _ in 0..2 {
        let most = any_size(rng, events.len()).max(events.len() / 500);
        assert!(
            encode_anyhow(&mut encoder, &seen, order, most, rng) == stream,
            "the bytes differ"
        );
        check_anyhow(&mut decoder, stream, &seen, order, most, rng);
    }
    decoder.reset();
    decoder.open(stream).unwrap();
    for _ in 0..8 {
        decoder.seek(rng.u64(0..=events.len() as u64)).unwrap();
        _ = check_one_read(
            &mut decoder,
            &seen,
            [0, 1, 3, 4, 5][rng.usize(..5)],
            order,
            any_size(rng, events.len()),
            rng,
        )
        .unwrap();
    }
}

fn check_framed(seed: u64, length: usize, level: Level) {
    let mut rng = Rng::with_seed(seed);
    let (events, options) = (mixed(&mut rng, length), EncoderOptions::new().level(level));
    let stream = Encoder::new(options)
        .unwrap()
        .encode_bools(&events)
        .unwrap();
    assert!(
        stream.len() <= length.div_ceil(8) + 20 + 50 * (length >> 22),
        "the stream grew by more than its framing"
    );
    check_both_ways(&events, &stream, options, &mut rng);
}

fn check_classic(seed: u64, length: usize, exponent: Option<u8>) {
    let mut rng = Rng::with_seed(seed);
    let (events, options) = (
        mixed(&mut rng, length),
        EncoderOptions::new().format(Format::Classic),
    );
    let stream = naive_classic(&events, exponent.unwrap_or_else(|| naive_exponent(&events)));
    check_both_ways(
        &events,
        &stream,
        exponent.map_or(options, |exponent| options.exponent(exponent)),
        &mut rng,
    );
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn short_classic_streams(seed: u64, length in 0..3000_usize, exponent in prop::option::of(0..64_u8)) {
        check_classic(seed, length, exponent);
    }

    #[test]
    fn short_framed_streams(seed: u64, length in prop_oneof![0..70_usize, 0..20_000_usize], best: bool) {
        check_framed(seed, length, if best { Level::Best } else { Level::Default });
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn long_classic_streams(seed: u64, length in 0..600_000_usize, exponent in prop::option::of(0..10_u8)) {
        check_classic(seed, length, exponent);
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn framed_streams_of_several_blocks(seed: u64, length in 4_000_000..13_000_000_usize) {
        check_framed(seed, length, Level::Default);
    }
}
