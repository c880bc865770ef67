//! Events with rows, periods, repeats or common factors get all that any others do.

use std::collections::BTreeSet;

use fastrand::Rng;
use gizmo::{
    BitOrder, Compatibility, Decoder, DecoderOptions, Encoder, EncoderOptions, Level, Loss,
    Progress,
};

use crate::properties::check_both_ways;
use crate::support::choices::rounds;
use crate::support::forge::{flipped, sealed, unsealed};
use crate::support::golden::goldens;
use crate::support::pipes::{any_size, check_anyhow, drain};
use crate::support::plain::{Feed, Outcome, Plain, decode_every_way, decode_with, records};
use crate::support::structures::{STRUCTURES, Structure, any_structure, outlines};
use crate::support::wander::wander;
use crate::support::wild::{Block, PACKED};

const NEWER_CODECS: [&str; 7] = [
    "packed",
    "edges",
    "repeats",
    "as bytes",
    "difference",
    "factors",
    "trend",
];
/// Longer contents are not spelled out a byte an event.
const MOST_SPELLED_OUT: u64 = 6_000_000;

fn codecs_of(stream: &[u8]) -> Vec<&'static str> {
    let mut decoder = Decoder::default();
    decoder.open(stream).unwrap();
    while decoder.verify().unwrap() != Progress::End {}
    decoder.codecs().collect()
}

fn encode_again(encoder: &mut Encoder, plain: &Plain) -> Vec<u8> {
    let mut stream = Vec::new();
    encoder.reset();
    plain.write_to(encoder, &mut stream);
    encoder.finish().unwrap();
    drain(encoder, &mut stream, 1 << 16);
    stream
}

/// Checks every layout that can hold the events, and seeking. Returns the codecs.
fn check((plain, width): &Structure, level: Level, rng: &mut Rng) -> Vec<&'static str> {
    let options = EncoderOptions::new().level(level).width(*width);
    let (stream, length) = (plain.encode(options), plain.length());
    let mut decoder = Decoder::default();
    if length <= MOST_SPELLED_OUT.min(300 * plain.streaks.len() as u64) {
        check_both_ways(&plain.events(), &stream, options, rng);
    } else if plain.trues() < 1 << 20 {
        let (mut positions, mut start) = (Vec::new(), 0);
        for &(value, count) in &plain.streaks {
            positions.extend(start..start + u64::from(value) * count);
            start += count;
        }
        let mut encoder = Encoder::new(options).unwrap();
        assert!(encoder.encode_positions(&positions, length).unwrap() == stream);
        assert!(decoder.decode_positions(&stream).unwrap() == (positions, length));
    }
    decoder.reset();
    decoder.open(&stream).unwrap();
    assert_eq!(Outcome::of(&mut decoder).unwrap(), *plain);
    assert_eq!(
        (decoder.length(), decoder.trues()),
        (Some(length), Some(plain.trues()))
    );
    wander(&mut decoder, plain, 10, rng);
    codecs_of(&stream)
}

#[track_caller]
fn assert_has_newer_codecs(used: &BTreeSet<&str>) {
    assert!(
        NEWER_CODECS.iter().all(|name| used.contains(name)),
        "{used:?}"
    );
}

#[test]
fn short_streams_in_every_layout() {
    let mut used = BTreeSet::new();
    for (seed, mut rng) in rounds(330) {
        println!("seed {seed}");
        let streaks = any_size(&mut rng, 6000);
        let level = [Level::Default, Level::Default, Level::Best][seed % 3];
        used.extend(check(
            &any_structure(&mut rng, seed, streaks),
            level,
            &mut rng,
        ));
    }
    assert_has_newer_codecs(&used);
}

#[test]
fn long_streams_in_every_layout() {
    for (seed, mut rng) in rounds(STRUCTURES.len()) {
        println!("seed {seed}");
        let streaks = rng.usize(100_000..250_000);
        check(
            &any_structure(&mut rng, seed, streaks),
            Level::Default,
            &mut rng,
        );
    }
}

#[test]
fn pictures_that_are_busy_or_long() {
    for (seed, mut rng) in rounds(3) {
        // The last has more changes in a row than a chunk may look back over.
        let (streaks, across, spacing) =
            [(160_000, 90, 14), (40_000, 9, 900), (99_000, 11_000, 30)][seed % 3];
        let picture = outlines(&mut rng, streaks, across, spacing);
        let (streaks, length) = (picture.0.streaks.len(), picture.0.length());
        let codecs = check(&picture, Level::Default, &mut rng);
        assert!(seed > 1 || (codecs == ["edges"] && (streaks > 147_456) != (length > 1 << 22)));
    }
}

#[test]
fn what_a_handle_has_coded_before_changes_nothing() {
    for (seed, mut rng) in rounds(4) {
        let (level, most) = [(Level::Default, 100_000), (Level::Best, 5000)][seed % 2];
        let options = EncoderOptions::new()
            .level(level)
            .width(seed as u64 / 2 % 2 * 100);
        let (mut encoder, mut decoder) = (Encoder::new(options).unwrap(), Decoder::default());
        let cases = Vec::from_iter((0..60).map(|_| {
            let (kind, streaks) = (rng.usize(..), any_size(&mut rng, most));
            let (plain, _) = any_structure(&mut rng, kind, streaks);
            let stream = plain.encode(options);
            let damaged = sealed(&flipped(
                unsealed(&stream),
                rng.usize(..8 * stream.len() - 32),
            ));
            (plain, stream, damaged)
        }));
        for (plain, stream, damaged) in &cases {
            assert!(encode_again(&mut encoder, plain) == *stream, "seed {seed}");
            for input in [damaged, stream] {
                decoder.reset();
                decoder.open(input).unwrap();
                let fresh = decode_with(DecoderOptions::new(), input, Feed::Opened);
                assert_eq!(Outcome::of(&mut decoder), fresh, "seed {seed}");
            }
        }
    }
}

#[test]
fn threads_change_nothing() {
    for (seed, mut rng) in rounds(2) {
        let (level, streaks) = [(Level::Default, 60_000), (Level::Best, 10_000)][seed % 2];
        let part = |kind| any_structure(&mut rng, kind, streaks).0.part(0..1 << 59);
        let parts = Vec::from_iter((0..STRUCTURES.len()).map(part));
        let options = EncoderOptions::new().level(level);
        let stream = records(options, &parts).concat();
        assert!(records(options.threads(3), &parts).concat() == stream);
        let whole = Plain::joined(&parts);
        assert!(level == Level::Best || whole.encode(options.threads(3)) == whole.encode(options));
        let outcome = decode_with(DecoderOptions::new().threads(3), &stream, Feed::Opened);
        assert_eq!(outcome.unwrap(), whole);
    }
}

#[test]
fn a_compatible_stream_has_only_the_first_seven_codecs() {
    for (seed, mut rng) in rounds(110) {
        let streaks = any_size(&mut rng, 20_000);
        let (plain, width) = any_structure(&mut rng, seed, streaks);
        let options = EncoderOptions::new()
            .compatibility(Compatibility::V0_1)
            .width(width);
        let stream = plain.encode(options.level([Level::Default, Level::Best][seed % 2]));
        let is_newer = |name: &&str| *name == "mixed" || NEWER_CODECS.contains(name);
        assert_eq!(
            codecs_of(&stream).into_iter().find(is_newer),
            None,
            "seed {seed}"
        );
        assert_eq!(stream[2] >> 4, 1);
        assert_eq!(
            decode_with(DecoderOptions::new(), &stream, Feed::Opened).unwrap(),
            plain
        );
    }
}

#[test]
fn choices_that_gizmo_would_not_make_are_read_in_every_layout() {
    for (seed, mut rng) in rounds(300) {
        let streaks = any_size(&mut rng, 3000);
        let plain = any_structure(&mut rng, seed / 6, streaks).0.part(0..30_000);
        if let Some(block) = Block::wild(&mut rng, &plain, PACKED + (seed % 7) as u8) {
            let (stream, order) = (block.stream(), BitOrder::LsbFirst);
            check_anyhow(
                &mut Decoder::default(),
                &stream,
                &plain.events(),
                order,
                9999,
                &mut rng,
            );
        }
    }
}

#[test]
fn recovery_loses_only_the_damaged_block() {
    let is_newer = |names: &[&str]| names.iter().any(|name| NEWER_CODECS.contains(name));
    let goldens = goldens()
        .into_iter()
        .filter(|golden| is_newer(golden.codecs));
    let mut parts = Vec::from_iter(goldens.map(|golden| golden.plain()));
    parts.retain(|part| part.streaks.len() < 10_000);
    let sound = records(EncoderOptions::new(), &parts);
    assert_has_newer_codecs(&BTreeSet::from_iter(codecs_of(&sound.concat())));
    for lost in 0..parts.len() {
        let mut records = sound.clone();
        records[lost] = flipped(&sound[lost], 8 * sound[lost].len() - 50);
        let outcome = decode_every_way(DecoderOptions::new().recover(true), &records.concat());
        let start = Plain::joined(&parts[..lost]).length();
        let losses = outcome
            .losses
            .iter()
            .map(|&Loss { start, count, .. }| (start, count));
        assert_eq!(
            Vec::from_iter(losses),
            [(start, Some(parts[lost].length()))]
        );
        assert_eq!(
            outcome.plain,
            Plain::joined(parts[..lost].iter().chain(&parts[lost + 1..]))
        );
        assert_eq!(outcome.error, None);
    }
}
