//! The limits on output, on memory and on a stream's length.

use std::io::{Seek, Write};

use fastrand::Rng;
use gizmo::{Decoder, DecoderOptions, Encoder, EncoderOptions, Error, MAX_BLOCK_SIZE, Progress};

use crate::support::choices::{byte_parts, event_options, event_parts};
use crate::support::data::noise;
use crate::support::forge::{sole_block, varints};
use crate::support::memory::within_memory;
use crate::support::plain::{Feed, Outcome, Plain, decode, decode_every_way, decode_with, records};

const MIB: u64 = 1 << 20;

fn is_limit(error: Option<Error>, expected: u64) -> bool {
    matches!(error, Some(Error::Limit { limit, .. }) if limit == expected)
}

#[test]
fn output_stops_at_the_limit_and_may_reach_it() {
    let (events, bytes) = (event_parts(1, 3), byte_parts(1, 3));
    let plain = Plain::joined(&events);
    let mut cases =
        Vec::from(event_options().map(|options| (plain.encode(options), plain.clone())));
    for parts in [events, bytes] {
        cases.push((
            records(EncoderOptions::new(), &parts).concat(),
            Plain::joined(&parts),
        ));
    }
    for (stream, plain) in cases {
        let under = |limit| decode_every_way(DecoderOptions::new().max_output(limit), &stream);
        for limit in [0, 1, plain.length() / 3, plain.length() - 1] {
            let outcome = under(limit);
            assert_eq!(outcome.plain, plain.part(0..limit));
            assert!(is_limit(outcome.error, limit));
        }
        assert_eq!(under(plain.length()).unwrap(), plain);
    }
}

#[test]
fn what_is_skipped_does_not_count_as_output() {
    let plain = Plain::of_runs(&[1000, 7]);
    for options in event_options() {
        let stream = plain.encode(options);
        let mut decoder = Decoder::new(DecoderOptions::new().max_output(9));
        decoder.open(&stream).unwrap();
        assert!(matches!(decoder.skip(1000), Ok(Progress::Filled(_))));
        assert_eq!(Outcome::of(&mut decoder).unwrap(), plain.part(1000..1009));
    }
}

#[test]
fn one_call_refuses_a_huge_run_before_it_allocates() {
    within_memory(4 * MIB, || {
        for options in event_options() {
            let [huge, exact] =
                [1 << 60, MIB - 1].map(|run| Plain::of_runs(&[run]).encode(options));
            let mut capped = Decoder::new(DecoderOptions::new().max_output(MIB));
            assert!(is_limit(capped.decode_bools(&huge).err(), MIB));
            assert!(is_limit(capped.decode_bits(&huge).err(), MIB));
            assert!(is_limit(capped.decode_runs(&huge).err(), MIB));
            assert!(is_limit(capped.decode_positions(&huge).err(), MIB));
            assert_eq!(capped.decode_bools(&exact).unwrap().len() as u64, MIB);

            let mut uncapped = Decoder::default();
            assert!(is_limit(uncapped.decode_bools(&huge).err(), 1 << 30));
            assert_eq!(uncapped.decode_runs(&huge), Ok(vec![1 << 60]));
        }
    });
}

#[test]
#[cfg(target_pointer_width = "32")]
fn a_result_too_long_to_count_is_a_limit_error() {
    let mut decoder = Decoder::new(DecoderOptions::new().max_output(u64::MAX));
    let [falses, trues] = [false, true]
        .map(|value| Plain::of_streaks([(value, 1 << 32)]).encode(EncoderOptions::new()));
    let most = u32::MAX.into();
    assert!(is_limit(decoder.decode_bools(&trues).err(), most));
    assert!(is_limit(decoder.decode_positions(&trues).err(), most));
    assert!(is_limit(decoder.decode_runs(&falses).err(), most));
    assert!(is_limit(gizmo::unrle(&[most], Some(u64::MAX)).err(), most));
}

#[test]
#[cfg(target_pointer_width = "32")]
fn packed_bits_may_be_too_many_to_count_in_a_word() {
    let plain = Plain::of_streaks([(false, (1 << 32) - 2), (true, 5), (false, 1)]);
    let stream = plain.encode(EncoderOptions::new());
    let (bits, length) = Decoder::default().decode_bits(&stream).unwrap();
    assert_eq!(
        (length, &bits[(1 << 29) - 2..]),
        (plain.length(), &[0, 0xc0, 7][..])
    );
    // The last bits that a word can number.
    let mut encoder = Encoder::default();
    assert_eq!(encoder.write_bits(&bits, usize::MAX - 3, 3), Ok(3));
    let mut stream = Vec::new();
    encoder.finish().unwrap();
    crate::support::pipes::drain(&mut encoder, &mut stream, 100);
    assert_eq!(decode(&stream).unwrap(), Plain::of_events(&[0, 0, 1]));
}

#[test]
fn a_block_that_would_need_too_much_memory_is_refused_unallocated() {
    within_memory(2 * MIB, || {
        let options = DecoderOptions::new().max_memory(MIB);
        for codec in 16..22 {
            let stream = sole_block(codec, &[MAX_BLOCK_SIZE as u64], &[1; 100]);
            assert!(is_limit(decode_every_way(options, &stream).error, MIB));
        }
        for codec in (1..11).chain([12]) {
            let stream = sole_block(codec, &[1 << 22, 1 << 21], &[1; 100]);
            assert!(is_limit(decode_every_way(options, &stream).error, MIB));
        }
    });
}

#[test]
fn a_block_over_the_memory_limit_is_not_even_buffered() {
    // The payload is a hole in a file, so that the test itself never holds it.
    let mut file = tempfile::tempfile().unwrap();
    let header = [&b"\xf9g\x10\x50"[..], &varints(&[32 * MIB; 2])].concat();
    file.write_all(&header).unwrap();
    file.set_len(header.len() as u64 + 32 * MIB + 4).unwrap();
    file.rewind().unwrap();
    within_memory(2 * MIB, || {
        let mut decoder = Decoder::new(DecoderOptions::new().max_memory(MIB));
        decoder.open_reader(&mut file).unwrap();
        assert!(is_limit(Outcome::of(&mut decoder).error, MIB));
    });
}

#[test]
fn the_blocks_before_one_over_the_memory_limit_are_delivered() {
    let parts = [100, 2 << 20].map(|size| Plain::of_bytes(noise(&mut Rng::with_seed(1), size)));
    let stream = records(EncoderOptions::new(), &parts).concat();
    for feed in [Feed::Opened, Feed::Reader, Feed::Written(5000)] {
        let outcome = decode_with(DecoderOptions::new().max_memory(MIB), &stream, feed);
        assert!(outcome.plain == parts[0] && is_limit(outcome.error, MIB));
    }
}

#[test]
fn forged_counts_of_events_cause_no_large_allocation() {
    within_memory(4 * MIB, || {
        for codec in (1..7).chain(8..15) {
            for counts in [
                [u64::MAX, 1 << 62],
                [(1 << 32) - 1, 1 << 30],
                [1 << 22, 1 << 21],
            ] {
                let error = decode(&sole_block(codec, &counts, &[0xff; 40])).error;
                assert!(
                    matches!(error, Some(Error::Corrupt { .. })),
                    "{codec}: {error:?}"
                );
            }
        }
    });
}

#[test]
fn a_stream_holds_one_event_less_than_two_to_the_64() {
    let plain = Plain::of_streaks([(true, 1 << 63), (false, 1), (true, (1 << 63) - 2)]);
    for options in event_options() {
        let mut encoder = Encoder::new(options).unwrap();
        plain.write_to(&mut encoder, &mut Vec::new());
        assert!(is_limit(encoder.write_repeat(true, 1).err(), u64::MAX));
        assert!(is_limit(encoder.write_bools(&[0]).err(), u64::MAX));
        assert!(is_limit(encoder.write_runs(&[0]).err(), u64::MAX));
        assert_eq!(decode(&plain.encode(options)).unwrap(), plain);
    }
    let streams = [&plain, &Plain::of_runs(&[0])].map(|part| part.encode(EncoderOptions::new()));
    let outcome = decode(&streams.concat());
    assert!(outcome.plain == plain && matches!(outcome.error, Some(Error::Corrupt { .. })));
}
