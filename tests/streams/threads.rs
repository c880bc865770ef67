//! Threads change nothing but the time that a stream takes.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::LazyLock;

use fastrand::Rng;
use gizmo::{Decoder, DecoderOptions, Encoder, EncoderOptions, Error, Level, Progress};

use crate::support::choices::BYTE_CODECS;
use crate::support::data::{independent, noise, streaky};
use crate::support::forge::{flipped, sealed, unsealed};
use crate::support::pipes::drain;
use crate::support::plain::{Feed, Outcome, Plain, decode_with, read_once, records};

const BLOCK: usize = 40_000;
const FEEDS: [Feed; 4] = [
    Feed::Opened,
    Feed::Reader,
    Feed::Written(999),
    Feed::Written(usize::MAX),
];

/// Blocks that repeat themselves, but for one of noise and a short last one.
fn byte_parts() -> Vec<Plain> {
    let mut rng = Rng::with_seed(1);
    let part = |(size, times)| Plain::of_bytes(noise(&mut rng, size).repeat(times));
    let parts = [
        (5000, 8),
        (400, 100),
        (8000, 5),
        (BLOCK, 1),
        (2000, 20),
        (4000, 10),
        (100, 3),
    ];
    parts.map(part).into()
}

fn event_parts() -> Vec<Plain> {
    let mut rng = Rng::with_seed(2);
    let part = |index| match index {
        2 => independent(&mut rng, 100_000, 0.1),
        4 => independent(&mut rng, 50, 0.5),
        _ => streaky(&mut rng, 100_000, 30.0, 90.0),
    };
    (0..7)
        .map(part)
        .map(|events| Plain::of_events(&events))
        .collect()
}

/// The parts of a stream, and its records.
type Stream = (Vec<Plain>, Vec<Vec<u8>>);

static STREAMS: LazyLock<[Stream; 2]> = LazyLock::new(|| {
    [byte_parts(), event_parts()].map(|parts| {
        let records = records(EncoderOptions::new(), &parts);
        (parts, records)
    })
});

#[track_caller]
fn assert_same_outcome(options: DecoderOptions, input: &[u8]) -> Outcome {
    let alone = decode_with(options, input, Feed::Opened);
    for (feed, threads) in FEEDS.into_iter().zip([2, 3, 4, 2]) {
        assert_eq!(
            decode_with(options.threads(threads), input, feed),
            alone,
            "{feed:?}"
        );
    }
    alone
}

#[test]
fn the_handles_keep_their_auto_traits() {
    fn shareable<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(_: T) {}
    fn sendable<T: Send + Unpin>(_: T) {}
    shareable(Encoder::default());
    // The input may be declared after its decoder, and so be dropped first.
    let mut decoder = Decoder::default();
    let input = vec![4, 7];
    decoder.open(&input).unwrap();
    sendable(Decoder::default());
}

#[test]
fn bytes_are_the_same_for_any_number_of_threads() {
    let plain = Plain::joined(&STREAMS[0].0);
    for codec in BYTE_CODECS {
        let options = EncoderOptions::new().codec(codec).block_size(BLOCK);
        let alone = plain.encode(options);
        for threads in [0, 2, 3, usize::MAX] {
            assert!(plain.encode(options.threads(threads)) == alone);
            let mut encoder = Encoder::new(options.threads(threads)).unwrap();
            assert!(encoder.compress(&plain.bytes).unwrap() == alone);
            let mut decoder = Decoder::new(DecoderOptions::new().threads(threads));
            assert!(decoder.decompress(&alone).unwrap() == plain.bytes);
        }
    }
}

#[test]
fn events_are_the_same_for_any_number_of_threads() {
    // Blocks of several kinds, so that anything a codec kept from its last block would show.
    let mut rng = Rng::with_seed(3);
    let row = independent(&mut rng, 1000, 0.2);
    let mut events = streaky(&mut rng, 9 << 20, 20.0, 70.0);
    events.extend(row.repeat(4500));
    events.extend(independent(&mut rng, 6 << 20, 0.03));
    for (level, events) in [
        (Level::Default, &events[..]),
        (Level::Best, &events[..8 << 20]),
    ] {
        let options = EncoderOptions::new().level(level);
        let alone = Encoder::new(options).unwrap().encode_bools(events).unwrap();
        let mut encoder = Encoder::new(options.threads(2)).unwrap();
        assert!(encoder.encode_bools(events).unwrap() == alone);
        let mut decoder = Decoder::new(DecoderOptions::new().threads(2));
        assert!(decoder.decode_bools(&alone).unwrap() == events);
    }
}

#[test]
fn a_flush_gives_all_that_was_written_to_a_decoder_that_is_not_finished() {
    let parts = [3 * BLOCK + 5, 10, 2 * BLOCK, BLOCK]
        .map(|size| Plain::joined(&STREAMS[0].0).part(0..size as u64));
    let options = EncoderOptions::new().block_size(BLOCK);
    let flushed = records(options.threads(3), &parts);
    assert!(flushed == records(options, &parts));
    let mut decoder = Decoder::new(DecoderOptions::new().threads(3));
    for (bytes, part) in flushed.iter().zip(&parts) {
        assert_eq!(decoder.write(bytes), Ok(bytes.len()));
        let mut outcome = Outcome::default();
        assert!(outcome.read_from(&mut decoder));
        assert_eq!(outcome.unwrap(), *part);
    }
}

#[test]
fn a_second_read_delivers_the_block_before_a_partial_one() {
    for (parts, records) in &*STREAMS {
        let input = [&records[0][..], &records[1][..20]].concat();
        let (mut decoder, mut outcome) = (
            Decoder::new(DecoderOptions::new().threads(4)),
            Outcome::default(),
        );
        assert_eq!(decoder.write(&input), Ok(input.len()));
        assert!(outcome.read_from(&mut decoder) && outcome.read_from(&mut decoder));
        assert_eq!(outcome.unwrap(), parts[0]);
    }
}

#[test]
fn a_finished_block_is_read_without_more_input() {
    let options = EncoderOptions::new().block_size(BLOCK).threads(4);
    let (mut encoder, mut stream) = (Encoder::new(options).unwrap(), Vec::new());
    let (parts, records) = &STREAMS[0];
    Plain::joined(parts)
        .part(0..BLOCK as u64 + 1)
        .write_to(&mut encoder, &mut stream);
    while stream.is_empty() {
        std::thread::yield_now();
        drain(&mut encoder, &mut stream, 1 << 16);
    }
    assert!(stream == records[0]);
}

#[test]
fn faults_and_losses_come_in_the_same_place() {
    for (parts, records) in &*STREAMS {
        let whole = records.concat();
        let joined = assert_same_outcome(DecoderOptions::new(), &whole.repeat(2));
        assert_eq!(joined.unwrap(), Plain::joined(parts.iter().chain(parts)));
        for (place, record) in records.iter().enumerate().step_by(3) {
            let middle = 4 * record.len();
            let forged = sealed(&flipped(unsealed(record), middle));
            let with = |wrong: &[u8]| {
                [
                    &records[..place].concat(),
                    wrong,
                    &records[place + 1..].concat(),
                ]
                .concat()
            };
            let cut = [&records[..place].concat(), &record[..record.len() / 2]].concat();
            for input in [
                with(&flipped(record, middle)),
                with(&forged),
                with(&[]),
                with(&record.repeat(2)),
                cut,
            ] {
                assert!(
                    assert_same_outcome(DecoderOptions::new(), &input)
                        .error
                        .is_some()
                );
                assert_same_outcome(DecoderOptions::new().recover(true), &input);
            }
        }
    }
}

#[test]
fn the_limits_are_the_same() {
    for (parts, records) in &*STREAMS {
        let input = records.concat();
        let errors = Vec::from_iter((14..23).map(|bits| {
            assert_same_outcome(DecoderOptions::new().max_memory(1 << bits), &input).error
        }));
        assert!(matches!(errors[..], [Some(Error::Limit { .. }), .., None]));
        let limit = parts[0].length() + 7;
        let outcome = assert_same_outcome(DecoderOptions::new().max_output(limit), &input);
        assert_eq!(outcome.plain.length(), limit);
    }
}

#[test]
fn seeks_and_resets_may_leave_blocks_unread() {
    let (mut rng, mut decoder) = (
        Rng::with_seed(4),
        Decoder::new(DecoderOptions::new().threads(3)),
    );
    let inputs = STREAMS
        .each_ref()
        .map(|(parts, records)| (Plain::joined(parts), records.concat()));
    for (plain, input) in inputs.iter().cycle().take(4) {
        decoder.reset();
        decoder.open(input).unwrap();
        for _ in 0..10 {
            let start = rng.u64(..plain.length());
            decoder.seek(start).unwrap();
            let mut found = Plain::default();
            while found.length() < 120_000
                && read_once(&mut decoder, &mut found, 500).unwrap() != Progress::End
            {}
            assert_eq!(found, plain.part(start..start + found.length()));
        }
    }
}
