//! Recovery delivers every intact block, and says exactly what was lost.

use fastrand::Rng;
use gizmo::{Decoder, DecoderOptions, Encoder, EncoderOptions, Error, Loss, Progress};

use crate::support::choices::{byte_parts, event_parts};
use crate::support::data::noise;
use crate::support::forge::{flipped, sealed, unsealed, varints};
use crate::support::plain::{Feed, Outcome, Plain, decode_every_way, decode_with, records};

fn recovering() -> DecoderOptions {
    DecoderOptions::new().recover(true)
}

/// A stream of four blocks, and an end record.
struct Sample {
    parts: Vec<Plain>,
    records: Vec<Vec<u8>>,
}

const END: usize = 4;

impl Sample {
    fn of(parts: Vec<Plain>) -> Self {
        let records = records(EncoderOptions::new(), &parts);
        Self { parts, records }
    }

    fn of_both_contents(seed: u64) -> [Self; 2] {
        [event_parts(seed, END), byte_parts(seed, END)].map(Self::of)
    }

    fn start_of(&self, record: usize) -> u64 {
        self.parts[..record].iter().map(Plain::length).sum()
    }

    fn with(&self, record: usize, replacement: &[u8]) -> Vec<u8> {
        let mut records = self.records.clone();
        records[record] = replacement.to_vec();
        records.concat()
    }

    /// What is left when the records `from..to` are lost.
    fn without(&self, from: usize, to: usize) -> Outcome {
        let start = self.start_of(from);
        let count = (to <= END).then(|| self.start_of(to) - start);
        Outcome {
            plain: Plain::joined(self.parts[..from].iter().chain(&self.parts[to.min(END)..])),
            losses: vec![Loss { start, count }],
            error: None,
        }
    }

    /// Ways to spoil one record: a flip, a missing byte and an extra one, at every place.
    fn spoiled(&self, record: usize) -> impl Iterator<Item = Vec<u8>> {
        let bytes = &self.records[record];
        // Doubling the first or last byte, or dropping the last, can leave the record whole.
        (0..bytes.len()).flat_map(move |at| {
            let inside = at.clamp(1, bytes.len() - 2);
            [
                flipped(bytes, 8 * at + at % 8),
                [&bytes[..inside], &bytes[inside + 1..]].concat(),
                [&bytes[..inside], &[0xf8], &bytes[inside..]].concat(),
            ]
            .map(|spoiled| self.with(record, &spoiled))
        })
    }
}

#[track_caller]
fn recover(input: &[u8]) -> Outcome {
    decode_every_way(recovering(), input)
}

#[test]
fn a_sound_input_loses_nothing() {
    for sample in Sample::of_both_contents(1) {
        let twice = sample.records.concat().repeat(2);
        assert_eq!(
            recover(&twice).unwrap(),
            Plain::joined(sample.parts.iter().chain(&sample.parts))
        );
    }
}

#[test]
fn a_flipped_missing_or_inserted_byte_costs_its_own_record() {
    for sample in Sample::of_both_contents(1) {
        for record in 0..=END {
            for input in sample.spoiled(record) {
                assert_eq!(recover(&input), sample.without(record, record + 1));
            }
        }
    }
}

#[test]
fn a_hole_across_blocks_is_one_loss() {
    for sample in Sample::of_both_contents(2) {
        let records = &sample.records;
        for (from, to) in (0..END).flat_map(|from| (from + 1..=END).map(move |to| (from, to))) {
            let (before, after) = (records[..from].concat(), records[to..].concat());
            let ragged = [&records[from][..7], &records[to - 1][9..]].concat();
            for hole in [vec![], ragged, vec![0; 5000]] {
                let input = [&before[..], &hole, &after].concat();
                assert_eq!(recover(&input), sample.without(from, to));
            }
        }
    }
}

#[test]
fn with_no_end_only_the_start_of_the_loss_is_known() {
    for sample in Sample::of_both_contents(3) {
        for (record, bytes) in sample.records.iter().enumerate() {
            for size in usize::from(record == 0)..bytes.len() {
                let input = [&sample.records[..record].concat(), &bytes[..size]].concat();
                assert_eq!(recover(&input), sample.without(record, END + 1));
            }
        }
    }
}

#[test]
fn bytes_between_blocks_and_repeated_blocks_cost_nothing() {
    let junk = noise(&mut Rng::with_seed(1), 3000);
    for sample in Sample::of_both_contents(4) {
        for record in 1..=END {
            for extra in [&junk[..], &[0xf9], &sample.records[record - 1]] {
                let input = sample.with(record, &[extra, &sample.records[record]].concat());
                assert_eq!(recover(&input), sample.without(record, record));
            }
        }
    }
}

#[test]
fn a_block_with_a_valid_checksum_and_nonsense_inside_is_lost() {
    for sample in Sample::of_both_contents(5) {
        // The tag follows the magic, the id and the start. Codecs 15 and 31 are unknown.
        let mut block = unsealed(&sample.records[2]).to_vec();
        block[4 + varints(&[sample.start_of(2)]).len()] |= 15;
        assert_eq!(
            recover(&sample.with(2, &sealed(&block))),
            sample.without(2, 3)
        );
    }
}

#[test]
fn positions_after_a_loss_are_those_of_the_original() {
    let sample = Sample::of(event_parts(6, END));
    let (whole, damaged) = (sample.records.concat(), sample.with(1, &[]));
    let (mut expected, length) = Decoder::default().decode_positions(&whole).unwrap();
    expected.retain(|position| !(sample.start_of(1)..sample.start_of(2)).contains(position));

    let (mut decoder, mut found, mut buffer) = (Decoder::new(recovering()), Vec::new(), [0; 50]);
    decoder.open(&damaged).unwrap();
    loop {
        match decoder.read_positions(&mut buffer).unwrap() {
            Progress::Filled(count) => found.extend_from_slice(&buffer[..count]),
            Progress::Lost(_) => assert_eq!(decoder.position(), sample.start_of(2)),
            _ => break,
        }
    }
    assert_eq!((found, decoder.length()), (expected, Some(length)));
}

#[test]
fn a_loss_in_one_of_several_streams_is_placed_in_the_whole() {
    for (sample, other) in Sample::of_both_contents(7)
        .into_iter()
        .zip(Sample::of_both_contents(8))
    {
        let (neighbour, around) = (other.records.concat(), Plain::joined(&other.parts));
        for record in 0..=END {
            for damaged in sample
                .spoiled(record)
                .step_by(17)
                .chain([sample.with(record, &[])])
            {
                let mut expected = sample.without(record, record + 1);
                expected.plain = Plain::joined([&around, &expected.plain, &around]);
                expected.losses[0].start += around.length();
                assert_eq!(
                    recover(&[&neighbour[..], &damaged, &neighbour].concat()),
                    expected
                );
            }
        }
    }
}

#[test]
fn a_stream_held_inside_another_is_not_taken_for_its_blocks() {
    // Noise keeps the inner stream incompressible, so that the outer blocks hold it as it is.
    let mut rng = Rng::with_seed(9);
    let inner = Sample::of(Vec::from_iter(
        (0..END).map(|_| Plain::of_bytes(noise(&mut rng, 400))),
    ));
    let as_bytes = Plain::of_bytes(inner.records.concat());
    let as_bits = |bytes: &[u8]| {
        let stream = Encoder::default()
            .encode_bits(bytes, 8 * bytes.len())
            .unwrap();
        recover(&stream).unwrap()
    };
    let of_events = Vec::from_iter((0..END).map(|_| as_bits(&noise(&mut rng, 400))));
    for held in [as_bytes, as_bits(&Sample::of(of_events).records.concat())] {
        let outer = Sample::of(vec![held; END]);
        for record in 0..END {
            let input = outer.with(record, &flipped(&outer.records[record], 0));
            assert_eq!(recover(&input), outer.without(record, record + 1));
        }
    }
}

#[test]
fn a_flood_of_false_headers_does_not_hide_what_follows() {
    let sample = Sample::of(byte_parts(10, END));
    let header = [&b"\xf9g\x10\x10"[..], &varints(&[100_000; 2])].concat();
    let input = sample.with(1, &header.repeat(12_000));
    for feed in [Feed::Opened, Feed::Reader, Feed::Written(999)] {
        assert_eq!(
            decode_with(recovering(), &input, feed),
            sample.without(1, 2)
        );
    }
}

#[test]
fn what_recovery_cannot_do_is_refused() {
    let text = recover(b"no record starts anywhere in this text");
    assert!(matches!(text.error, Some(Error::Format { .. })));

    let stream = Plain::of_runs(&[5]).encode(EncoderOptions::new());
    let mut decoder = Decoder::new(recovering());
    assert!(matches!(
        decoder.decode_bools(&stream),
        Err(Error::State(_))
    ));
    decoder.open(&stream).unwrap();
    assert!(matches!(decoder.seek(1), Err(Error::State(_))));
}
