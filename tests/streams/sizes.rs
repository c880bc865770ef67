//! What the framing costs, and how near independent events come to their entropy.

use fastrand::Rng;
use gizmo::{Encoder, EncoderOptions, Format, Level};

use crate::support::choices::event_options;
use crate::support::data::{count_trues, independent, mixed, noise, packed, roulette};
use crate::support::forge::record_sizes;

fn encode(options: EncoderOptions, events: &[u8]) -> Vec<u8> {
    Encoder::new(options).unwrap().encode_bools(events).unwrap()
}

/// The payload's size for each block of a stream.
fn payload_sizes(mut stream: &[u8]) -> Vec<usize> {
    let mut sizes = Vec::new();
    while let Some((header, body)) = record_sizes(stream) {
        sizes.extend((stream[1] != b'z').then_some(body));
        stream = &stream[header + body + 4..];
    }
    sizes
}

fn framing_of(stream: &[u8]) -> usize {
    stream.len() - payload_sizes(stream).iter().sum::<usize>()
}

/// In bytes, by the share of trues that these events really have.
fn entropy(events: &[u8]) -> f64 {
    let trues = count_trues(events) as f64;
    let part = |count: f64| -count * (count / events.len() as f64).log2();
    (part(trues) + part(events.len() as f64 - trues)) / 8.0
}

#[test]
fn up_to_a_million_events_take_sixteen_bytes_of_framing_and_never_grow() {
    let mut rng = Rng::with_seed(1);
    let mut inputs = Vec::from_iter((0..=20).map(|bits| mixed(&mut rng, 1_000_000 >> bits)));
    for one_in in [2.0, 3.0, 10.0, 37.0, 61.0, 62.0, 1e3] {
        inputs.push(independent(&mut rng, 1_000_000, 1.0 / one_in));
    }
    for events in inputs {
        let stream = encode(EncoderOptions::new(), &events);
        assert!(framing_of(&stream) <= 16, "{:02x?}", &stream[..12]);
        assert!(stream.len() <= events.len().div_ceil(8) + 16);
    }
}

#[test]
fn a_long_stream_spends_a_twentieth_of_a_percent_on_framing() {
    let mut rng = Rng::with_seed(2);
    let mut encoder = Encoder::default();
    let spins = packed(&roulette(2, 1 << 22), 0, Default::default(), 0).repeat(8);
    let sparse = Vec::from_iter((0..600_000).map(|_| rng.u64(..2000)));
    for stream in [
        encoder.encode_bits(&spins, 8 * spins.len()).unwrap(),
        encoder.encode_runs(&sparse).unwrap(),
        encoder.compress(&noise(&mut rng, 5 << 20)).unwrap(),
    ] {
        assert!(payload_sizes(&stream).len() > 2);
        assert!(2000 * framing_of(&stream) < stream.len());
    }
}

#[test]
fn roulette_is_near_its_entropy() {
    let events = roulette(3, 1 << 23);
    for (options, most) in event_options().into_iter().zip([1.013, 1.001, 1.013]) {
        let ratio = encode(options, &events).len() as f64 / entropy(&events);
        assert!(ratio <= most, "{options:?}: {ratio}");
    }
}

#[test]
fn the_best_level_is_near_the_entropy_at_other_densities() {
    let (mut rng, best) = (Rng::with_seed(4), EncoderOptions::new().level(Level::Best));
    for (one_in, length) in [
        (2.0, 1 << 19),
        (8.0, 1 << 20),
        (1e3, 1 << 23),
        (1e6, 1 << 24),
    ] {
        let events = independent(&mut rng, length, 1.0 / one_in);
        let size = encode(best, &events).len() as f64;
        assert!(
            size <= 1.002 * entropy(&events) + 24.0,
            "one in {one_in}: {size}"
        );
    }
}

#[test]
fn short_messages_stay_short() {
    let default = EncoderOptions::new();
    for (options, most) in [
        (default.format(Format::Classic), 231),
        (default.level(Level::Best), 242),
    ] {
        let sizes = (0..1000).map(|seed| encode(options, &roulette(seed, 10_000)).len());
        let total: usize = sizes.sum();
        assert!(total < 1000 * most, "{options:?}: {total}");
    }
}
