//! What a stream says besides its content: the hint, the width and optional records.

use gizmo::{Compatibility, Decoder, DecoderOptions, EncoderOptions, Format, Hint, Level, Loss};

use crate::support::choices::{byte_parts, event_parts};
use crate::support::forge::{flipped, optional_record, varints, with_extra_records};
use crate::support::plain::{Outcome, Plain, decode, decode_every_way, records};

fn opened(input: &[u8]) -> Decoder<'_> {
    let mut decoder = Decoder::default();
    decoder.open(input).unwrap();
    decoder
}

#[test]
fn any_width_is_recorded_and_changes_no_content() {
    for parts in [event_parts(1, 3), byte_parts(1, 3), vec![Plain::default()]] {
        for width in [1, 2, 7, 64, 1000, 1 << 22, 1 << 32, u64::MAX] {
            for level in [Level::Default, Level::Best] {
                let options = EncoderOptions::new().width(width).level(level);
                let stream = records(options, &parts).concat();
                assert_eq!(decode(&stream).unwrap(), Plain::joined(&parts));
                assert_eq!(opened(&stream).width(), Some(width));
            }
        }
    }
}

#[test]
fn a_width_costs_its_varint_and_only_it_raises_the_version() {
    let plain = Plain::of_streaks([(false, 5000)]);
    let without = plain.encode(EncoderOptions::new().hint(Hint::Roaring64));
    assert_eq!((without[2] >> 4, opened(&without).width()), (1, None));
    for width in [127, 128, 16_383, u64::MAX] {
        let with = plain.encode(EncoderOptions::new().width(width));
        assert_eq!(with[2] >> 4, 2);
        assert_eq!(with.len(), without.len() + varints(&[width]).len());
    }
}

#[test]
fn a_format_with_no_place_for_the_width_leaves_it_out() {
    let plain = Plain::joined(&event_parts(1, 3));
    let classic = EncoderOptions::new().format(Format::Classic);
    assert_eq!(plain.encode(classic.width(10)), plain.encode(classic));

    let old = EncoderOptions::new().compatibility(Compatibility::V0_1);
    let stream = plain.encode(old.width(10));
    assert_eq!((stream[2] >> 4, opened(&stream).width()), (1, None));
    assert_eq!(decode(&stream).unwrap(), plain);
}

#[test]
fn a_seek_past_the_first_stream_keeps_its_label() {
    let parts = event_parts(1, 3);
    let first = records(
        EncoderOptions::new().width(5).hint(Hint::PbmRaw),
        &parts[..2],
    )
    .concat();
    let second = parts[2].encode(EncoderOptions::new().width(9).hint(Hint::Png));
    let input = [first, second].concat();
    let mut decoder = opened(&input);
    decoder.seek(Plain::joined(&parts).length() - 1).unwrap();
    assert_eq!(
        (decoder.width(), decoder.hint()),
        (Some(5), Some(Hint::PbmRaw))
    );
}

#[test]
fn recovery_loses_the_width_only_with_the_first_block() {
    let parts = event_parts(1, 3);
    for (damaged, width) in [(0, None), (1, Some(10))] {
        let mut records = records(EncoderOptions::new().width(10), &parts);
        records[damaged] = flipped(&records[damaged], 8 * 20);
        let (input, mut decoder) = (
            records.concat(),
            Decoder::new(DecoderOptions::new().recover(true)),
        );
        decoder.open(&input).unwrap();
        let kept = Plain::joined([&parts[1 - damaged], &parts[2]]);
        assert_eq!(
            (Outcome::of(&mut decoder).plain, decoder.width()),
            (kept, width)
        );
    }
}

#[test]
fn seeking_and_recovery_pass_over_optional_records() {
    let (parts, note) = (
        event_parts(1, 2),
        optional_record(9, b"for a later version"),
    );
    let records = records(EncoderOptions::new().width(10), &parts);
    let (stream, once) = (with_extra_records(&records, &note), Plain::joined(&parts));
    let (input, twice) = (
        [&stream[..], &note].concat().repeat(2),
        Plain::joined([&once, &once]),
    );
    let mut decoder = opened(&input);
    assert_eq!(decoder.length(), Some(twice.length()));
    for position in (0..twice.length()).rev().step_by(700) {
        decoder.seek(position).unwrap();
        assert_eq!(
            Outcome::of(&mut decoder).unwrap(),
            twice.part(position..u64::MAX)
        );
    }

    let recovering = DecoderOptions::new().recover(true);
    assert_eq!(decode_every_way(recovering, &input).unwrap(), twice);
    let (start, second) = (parts[0].length(), records[0].len() + note.len());
    for (byte, count, kept) in [
        (second - 9, 0, &once),
        (second + 20, parts[1].length(), &parts[0]),
    ] {
        let outcome = decode_every_way(recovering, &flipped(&stream, 8 * byte));
        assert_eq!((&outcome.plain, outcome.error), (kept, None));
        assert_eq!(
            outcome.losses,
            [Loss {
                start,
                count: Some(count)
            }]
        );
    }
}
