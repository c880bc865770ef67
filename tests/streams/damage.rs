//! A damaged framed stream gives what came before the damage, and then an error.

use gizmo::{Content, Decoder, DecoderOptions, EncoderOptions, Error, Format};

use crate::support::choices::{byte_parts, event_parts};
use crate::support::forge::{flipped, sealed, sole_block, unsealed};
use crate::support::golden::goldens;
use crate::support::plain::{Outcome, Plain, decode, decode_every_way, records};

/// Each small framed golden stream, with its content.
fn small_streams() -> impl Iterator<Item = (&'static str, Vec<u8>, Plain)> {
    let framed = goldens()
        .into_iter()
        .filter(|golden| !golden.codecs.is_empty());
    let streams = framed.map(|golden| (golden.name, golden.read(), golden.plain()));
    streams.filter(|(_, stream, _)| stream.len() < 400)
}

fn is_a_fault(error: Option<Error>) -> bool {
    use Error::{Corrupt, Format, Truncated, Unsupported};
    matches!(
        error,
        Some(Corrupt { .. } | Truncated { .. } | Format { .. } | Unsupported { .. })
    )
}

#[track_caller]
fn assert_corrupt(input: &[u8], delivered: &[Plain], at: usize) {
    let Outcome { plain, error, .. } = decode(input);
    assert_eq!(plain, Plain::joined(delivered));
    assert!(
        matches!(error, Some(Error::Corrupt { offset, .. }) if offset == at as u64),
        "{error:?} is not corruption at {at}"
    );
}

#[test]
fn every_cut_is_truncation() {
    // An input that is cut just after a stream is whole.
    let is_one_stream = |name: &str| !name.contains("concatenated");
    for (name, stream, plain) in small_streams().filter(|small| is_one_stream(small.0)) {
        for size in 0..stream.len() {
            let outcome = decode(&stream[..size]);
            assert!(plain.starts_with(&outcome.plain), "{name} cut at {size}");
            assert!(
                matches!(outcome.error, Some(Error::Truncated { offset, .. }) if offset == size as u64),
                "{name} cut at {size}: {outcome:?}"
            );
        }
    }
}

#[test]
fn every_flip_is_a_fault() {
    for (name, stream, plain) in small_streams() {
        for bit in 0..8 * stream.len() {
            let outcome = decode(&flipped(&stream, bit));
            assert!(
                plain.starts_with(&outcome.plain) && is_a_fault(outcome.error),
                "{name}, bit {bit}: {outcome:?}"
            );
        }
    }
}

#[test]
fn every_flip_is_a_fault_in_one_call_too() {
    for (name, stream, plain) in small_streams().filter(|small| small.2.length() < 10_000) {
        for bit in 0..8 * stream.len() {
            let (damaged, mut decoder) = (flipped(&stream, bit), Decoder::default());
            let error = match plain.bytes.len() {
                0 => decoder.decode_bools(&damaged).err(),
                _ => decoder.decompress(&damaged).err(),
            };
            assert!(is_a_fault(error), "{name}, bit {bit}: {error:?}");
        }
    }
}

#[test]
fn a_prefix_gives_exactly_its_whole_blocks() {
    for parts in [event_parts(1, 3), byte_parts(1, 3)] {
        let records = records(EncoderOptions::new(), &parts);
        for (whole, record) in records.iter().enumerate() {
            for size in 0..record.len() {
                let outcome = decode(&[&records[..whole].concat(), &record[..size]].concat());
                assert_eq!(outcome.plain, Plain::joined(&parts[..whole]));
                assert!(matches!(outcome.error, Some(Error::Truncated { .. })));
            }
        }
    }
}

#[test]
fn a_record_out_of_place_is_corrupt_where_it_stands() {
    for make_parts in [event_parts, byte_parts] {
        let parts = make_parts(1, 4);
        let own = records(EncoderOptions::new(), &parts);
        let foreign = records(EncoderOptions::new(), &make_parts(2, 4));
        // Every way to drop, repeat, swap or borrow a record puts some wrong one in some place.
        for place in 1..own.len() {
            let before = own[..place].concat();
            for wrong in own.iter().chain(&foreign).filter(|&r| *r != own[place]) {
                let input = [&before[..], wrong, &own[place..].concat()].concat();
                assert_corrupt(&input, &parts[..place], before.len());
            }
        }
        let headless = decode(&own[1..].concat());
        assert!(headless.plain.length() == 0 && is_a_fault(headless.error));
    }
}

#[test]
fn the_digest_catches_a_block_from_a_stream_with_the_same_start() {
    let [own, twin] = [[1, 2], [2, 1]].map(|runs| [Plain::of_runs(&[7]), Plain::of_runs(&runs)]);
    let mut spliced = records(EncoderOptions::new(), &own);
    spliced[1] = records(EncoderOptions::new(), &twin).swap_remove(1);
    assert_corrupt(&spliced.concat(), &twin, spliced[..2].concat().len());
}

#[test]
fn every_field_of_the_end_record_is_checked_under_a_valid_checksum() {
    let parts = event_parts(1, 3);
    let records = records(EncoderOptions::new(), &parts);
    for bit in 0..8 * unsealed(&records[3]).len() {
        let end = sealed(&flipped(unsealed(&records[3]), bit));
        let outcome = decode(&[records[..3].concat(), end].concat());
        assert_eq!(outcome.plain, Plain::joined(&parts));
        assert!(is_a_fault(outcome.error), "bit {bit}");
    }
}

#[test]
fn trailing_garbage_is_corrupt() {
    let lone_end = records(EncoderOptions::new(), &event_parts(1, 1)).remove(1);
    for (_, stream, plain) in small_streams() {
        for garbage in [&[0][..], &[4, 7], b"\n", &[0xf9, 0], &lone_end] {
            let input = [&stream, garbage].concat();
            assert_corrupt(&input, std::slice::from_ref(&plain), stream.len());
        }
    }
}

#[test]
fn nonsense_under_a_valid_checksum_is_corrupt() {
    let (constant, raw, rice, stored, lz77, bwt) = (0, 1, 2, 16, 18, 19);
    let abab = [
        0x2e, 0x38, 2, 0x81, 0x81, 0x9e, 0x59, 0x38, 0xa8, 0x94, 0xb5, 0x29,
    ];
    let mut too_far_back = abab;
    too_far_back[10..].copy_from_slice(&[0xd5, 0x39]);
    // Each forgery stands beside the sound block that it differs from.
    type Block<'a> = (u8, &'a [u64], &'a [u8]);
    let pairs: [(Block, Block); 13] = [
        ((rice, &[10, 1], &[1, 2]), (rice, &[10, 1], &[2, 2])),
        ((rice, &[10, 1], &[1, 1]), (rice, &[10, 1], &[1, 3])),
        ((rice, &[10, 1], &[1, 1]), (rice, &[10, 1], &[9, 1])),
        ((rice, &[10, 1], &[1, 1]), (rice, &[10, 1], &[1, 1, 0])),
        ((raw, &[4, 2], &[3]), (raw, &[4, 2], &[1])),
        ((raw, &[4, 2], &[3]), (raw, &[4, 3], &[7])),
        ((raw, &[4, 2], &[3]), (raw, &[1 << 60, 1 << 59], &[3])),
        ((constant, &[9, 0], &[]), (constant, &[9, 1], &[])),
        ((constant, &[9, 0], &[]), (constant, &[9, 0], &[0])),
        ((stored, &[2], b"ab"), (stored, &[3], b"ab")),
        ((lz77, &[17], &abab), (lz77, &[16], &abab)),
        ((lz77, &[17], &abab), (lz77, &[18], &abab)),
        ((lz77, &[17], &abab), (lz77, &[17], &too_far_back)),
    ];
    for (sound, forged) in pairs {
        decode(&sole_block(sound.0, sound.1, sound.2)).unwrap();
        assert_corrupt(&sole_block(forged.0, forged.1, forged.2), &[], 0);
    }
    // The first three bits say that the text starts at row 7 of 5.
    assert_corrupt(&sole_block(bwt, &[5], &[0xf0]), &[], 0);
}

#[test]
fn what_a_newer_gizmo_might_write_is_unsupported() {
    let number_of = |input: &[u8]| match decode(input).error {
        Some(Error::Unsupported { number, .. }) => Some(number),
        _ => None,
    };
    for version in [0].into_iter().chain(4..16) {
        assert_eq!(number_of(&[0xf9, b'g', version << 4]), Some(version));
    }
    for (codec, counts) in [(15, &[10, 1][..]), (31, &[10])] {
        let stream = sole_block(codec, counts, b"new");
        assert_eq!(number_of(&stream), Some(codec));
        assert_corrupt(&flipped(&stream, 8 * stream.len() - 1), &[], 0);
    }
}

#[test]
fn events_and_bytes_do_not_mix() {
    let parts = [event_parts(1, 1).remove(0), byte_parts(1, 1).remove(0)];
    let streams = parts
        .each_ref()
        .map(|part| part.encode(EncoderOptions::new()));
    for (held, content, words) in [
        (0, Content::Events, "holds events"),
        (1, Content::Bytes, "holds bytes"),
    ] {
        let mixed = [&streams[held][..], &streams[1 - held]].concat();
        assert_corrupt(&mixed, &parts[held..=held], streams[held].len());

        let mut decoder = Decoder::default();
        decoder.open(&streams[held]).unwrap();
        let refusal = match content {
            Content::Events => decoder.read_bytes(&mut [0]),
            _ => decoder.read_bools(&mut [0]),
        };
        assert!(matches!(refusal, Err(Error::State(cause)) if cause.contains(words)));
        assert_eq!(decoder.content(), Some(content));
        assert_eq!(Outcome::of(&mut decoder).unwrap(), parts[held]);
    }
}

#[test]
fn the_other_format_can_be_refused() {
    for (written, wanted) in [
        (Format::Classic, Format::Framed),
        (Format::Framed, Format::Classic),
    ] {
        let stream = Plain::of_runs(&[3]).encode(EncoderOptions::new().format(written));
        let outcome = decode_every_way(DecoderOptions::new().format(wanted), &stream);
        assert!(matches!(
            outcome.error,
            Some(Error::Format { offset: 0, .. })
        ));
    }
}

#[test]
fn a_fault_stays_until_a_reset() {
    let plain = Plain::of_runs(&[3, 40, 5]);
    let stream = plain.encode(EncoderOptions::new());
    let (damaged, mut decoder) = (flipped(&stream, 8 * stream.len() - 1), Decoder::default());
    decoder.open(&damaged).unwrap();
    let fault = Outcome::of(&mut decoder).error.unwrap();
    assert_eq!(decoder.read_bools(&mut [0]), Err(fault));
    assert_eq!(decoder.skip(1), Err(fault));
    assert_eq!(decoder.seek(0), Err(fault));
    assert_eq!(decoder.write(&stream), Err(fault));
    assert_eq!(decoder.finish(), Err(fault));
    decoder.reset();
    decoder.open(&stream).unwrap();
    assert_eq!(Outcome::of(&mut decoder).unwrap(), plain);
}
