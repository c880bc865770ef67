//! The two decoders name the same fault at each edge of the container, and read the same label.

use gizmo::{Codec, Content, Decoder, EncoderOptions, Hint, Progress};

use crate::decoder::Fault::{Corrupt, Format, Truncated, Unsupported};
use crate::decoder::{Label, decode};
use crate::support::forge::{
    flipped, optional_record, sealed, sole_block, unsealed, varints, with_extra_records,
};
use crate::support::plain::{Plain, records};
use crate::verdict::{agreed_fault, verdict};

/// Two blocks and the end record.
fn three_records() -> Vec<Vec<u8>> {
    let parts = [Plain::of_runs(&[20, 3]), Plain::of_runs(&[9, 0, 65])];
    records(EncoderOptions::new().width(8), &parts)
}

#[test]
fn an_input_that_starts_with_another_record_has_lost_its_head() {
    let (records, optional) = (three_records(), optional_record(1, b"note"));
    for headless in [&records[1], &records[2], &optional] {
        assert_eq!(agreed_fault(headless), Some(Corrupt));
    }
    for second in (0..=255).filter(|second| !b"gbzn".contains(second)) {
        assert_eq!(agreed_fault(&[0xf9, second, 0x10]), Some(Format));
    }
    assert_eq!(agreed_fault(&[0xf9]), Some(Truncated));
}

#[test]
fn what_follows_a_stream_is_read_as_a_record() {
    let records = three_records();
    for (trailing, fault) in [
        (&[0][..], Some(Corrupt)),
        (&[4, 7], Some(Corrupt)),
        (&[0xf9, 0], Some(Corrupt)),
        (&records[1], Some(Corrupt)),
        (&records[2], Some(Corrupt)),
        (&[0xf9], Some(Truncated)),
        (&[0xf9, b'g'], Some(Truncated)),
        (&[0xf9, b'n', 1], Some(Truncated)),
        (&[0xf9, b'g', 0x40], Some(Unsupported)),
        (&optional_record(1, b""), None),
    ] {
        let input = [&records.concat(), trailing].concat();
        assert_eq!(agreed_fault(&input), fault, "{trailing:02x?}");
    }
}

#[test]
fn the_version_is_judged_before_the_checksum_and_the_codec_after() {
    let stream = sole_block(0, &[9, 0], &[]);
    // The one that is left out makes it version 3.
    for bit in [20, 22, 23] {
        assert_eq!(agreed_fault(&flipped(&stream, bit)), Some(Unsupported));
    }
    let mut unknown = stream.clone();
    unknown[3] |= 15;
    assert_eq!(agreed_fault(&unknown), Some(Corrupt));
    assert_eq!(agreed_fault(&sealed(unsealed(&unknown))), Some(Unsupported));
    // Inside a stream no first block may stand, whatever its version.
    let inside = [&three_records()[0][..], &[0xf9, b'g', 0x40]].concat();
    assert_eq!(agreed_fault(&inside), Some(Corrupt));
}

#[test]
fn an_unknown_codec_keeps_to_the_rules_of_every_block() {
    let (events, bytes, mark) = (15, 31, 0x20);
    for (tag, counts, size, fault) in [
        (events, &[10, 5][..], 1 << 20, Unsupported),
        (events, &[10, 0], 1, Unsupported),
        (events, &[0, 0], 0, Unsupported),
        (events, &[u64::MAX, 1 << 62], 1, Unsupported),
        (events, &[10, 6], 1, Corrupt),
        (events, &[10, 5], (1 << 20) + 1, Corrupt),
        (bytes, &[1 << 26], 1, Unsupported),
        (bytes, &[0], 0, Unsupported),
        (bytes, &[(1 << 26) + 1], 1, Corrupt),
        (bytes, &[3], 4, Corrupt),
        (bytes | mark, &[3], 1, Corrupt),
    ] {
        let stream = sole_block(tag, counts, &vec![0; size]);
        assert_eq!(agreed_fault(&stream), Some(fault), "{tag}, {counts:?}");
    }
    let mixed = [sole_block(0, &[9, 0], &[]), sole_block(bytes, &[3], &[1])].concat();
    assert_eq!(agreed_fault(&mixed), Some(Corrupt));
}

#[test]
fn raw_writes_the_events_after_the_last_mark() {
    let expected = Plain::of_streaks([(false, 1), (true, 19)]);
    assert_eq!(verdict(&sole_block(1, &[20, 1], &[1, 0, 0])), Ok(expected));
    assert_eq!(agreed_fault(&sole_block(1, &[20, 1], &[1])), Some(Corrupt));
}

#[test]
fn optional_records_are_checked_and_counted() {
    let records = three_records();
    let content = verdict(&records.concat());
    let (largest, small) = (
        optional_record(u64::MAX, &[0xf9; 65_536]),
        optional_record(0, b"x"),
    );
    for extra in [&largest, &small, &small.repeat(3)] {
        assert_eq!(verdict(&with_extra_records(&records, extra)), content);
    }
    let uncounted = [&records[0], &small, &records[1], &records[2]]
        .map(Vec::as_slice)
        .concat();
    let endless = [&[0xf9, b'n'], &varints(&[0, u64::MAX])[..]].concat();
    for wrong in [
        &optional_record(0, &[0; 65_537]),
        &flipped(&small, 32),
        &endless,
    ] {
        let input = with_extra_records(&records, wrong);
        assert_eq!(agreed_fault(&input), Some(Corrupt));
    }
    assert_eq!(agreed_fault(&uncounted), Some(Corrupt));
}

#[test]
fn the_first_stream_gives_the_label_and_the_first_with_content_its_kind() {
    let (events, bytes) = (
        EncoderOptions::new(),
        EncoderOptions::new().codec(Codec::Rle),
    );
    let no_events = Plain::default().encode(events.hint(Hint::Runs).width(5));
    let no_bytes = Plain::default().encode(bytes);
    let some_events = Plain::of_runs(&[3]).encode(events.hint(Hint::Png).width(2));
    let some_bytes = Plain::of_bytes("abc").encode(bytes.width(9));
    for (streams, holds_bytes, (hint, number), width) in [
        ([&no_events, &no_bytes], false, (Some(Hint::Runs), 4), 5),
        ([&no_bytes, &no_events], true, (None, 0), 0),
        ([&no_events, &some_bytes], true, (Some(Hint::Runs), 4), 5),
        ([&no_bytes, &some_events], false, (None, 0), 0),
        ([&some_events, &no_bytes], false, (Some(Hint::Png), 8), 2),
    ] {
        let input = streams.map(Vec::as_slice).concat();
        let label = Label {
            holds_bytes,
            hint: number,
            width,
        };
        assert_eq!(decode(&input).unwrap().label, Some(label));

        let (mut opened, mut written) = (Decoder::default(), Decoder::default());
        opened.open(&input).unwrap();
        assert_eq!(written.write(&input), Ok(input.len()));
        written.finish().unwrap();
        while written.verify().unwrap() != Progress::End {}
        for decoder in [opened, written] {
            assert_eq!(decoder.content() == Some(Content::Bytes), holds_bytes);
            assert_eq!(
                (decoder.hint(), decoder.width().unwrap_or(0)),
                (hint, width)
            );
        }
    }
}
