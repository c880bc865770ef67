//! After a flush, what can be read decodes to what was written.

use gizmo::{Decoder, Encoder, EncoderOptions, Format, Level};

use crate::support::choices::{BYTE_CODECS, byte_parts, event_parts};
use crate::support::pipes::drain;
use crate::support::plain::{Outcome, Plain};

/// Flushes after each part, with both handles working a byte at a time. `check` gets what has been
/// written and what has been decoded.
fn relay(options: EncoderOptions, parts: &[Plain], check: impl Fn(&Plain, &Plain)) -> Vec<u8> {
    let (mut encoder, mut decoder) = (Encoder::new(options).unwrap(), Decoder::default());
    let (mut stream, mut outcome) = (Vec::new(), Outcome::default());
    for count in 0..=parts.len() {
        let relayed = stream.len();
        match parts.get(count) {
            Some(part) => {
                part.write_to(&mut encoder, &mut stream);
                encoder.flush().unwrap();
            }
            None => encoder.finish().unwrap(),
        }
        assert_eq!(drain(&mut encoder, &mut stream, 1), count == parts.len());
        for &byte in &stream[relayed..] {
            assert_eq!(decoder.write(&[byte]), Ok(1));
            assert!(outcome.read_from(&mut decoder));
        }
        check(&Plain::joined(parts.iter().take(count + 1)), &outcome.plain);
    }
    decoder.finish().unwrap();
    outcome.read_from(&mut decoder);
    assert_eq!(outcome.unwrap(), Plain::joined(parts));
    stream
}

/// The empty parts make a flush before any write, and two in a row.
fn with_idle_flushes(parts: &[Plain]) -> Vec<Plain> {
    let padded = |part: &Plain| [Plain::default(), part.clone(), Plain::default()];
    parts.iter().flat_map(padded).collect()
}

fn events_cut_in_mid_run() -> Vec<Plain> {
    let trues = |count| Plain::of_streaks([(true, count)]);
    [vec![trues(5), trues(1), trues(300)], event_parts(1, 4)].concat()
}

#[test]
fn a_framed_flush_hands_over_everything_and_an_idle_one_costs_nothing() {
    let default = EncoderOptions::new();
    let events = [default, default.level(Level::Best)].map(|o| (o, events_cut_in_mid_run()));
    let bytes = BYTE_CODECS.map(|codec| (default.codec(codec), byte_parts(1, 4)));
    let all_of_it = |written: &Plain, decoded: &Plain| assert_eq!(written, decoded);
    for (options, parts) in events.into_iter().chain(bytes) {
        let idle = relay(options, &with_idle_flushes(&parts), all_of_it);
        assert_eq!(idle, relay(options, &parts, all_of_it));
    }
}

#[test]
fn a_classic_flush_hands_over_its_whole_bytes_and_changes_none() {
    let classic = EncoderOptions::new().format(Format::Classic);
    let parts = with_idle_flushes(&events_cut_in_mid_run());
    relay(classic, &parts, |written, decoded| {
        assert!(written.starts_with(decoded))
    });

    // With this exponent a byte holds part of two codes at most, and the last false is held back.
    let stream = relay(classic.exponent(8), &parts, |written, decoded| {
        let falses = |plain: &Plain| plain.length() - plain.trues();
        assert!(written.starts_with(decoded) && falses(written) <= falses(decoded) + 2);
    });
    assert_eq!(stream, Plain::joined(&parts).encode(classic.exponent(8)));
}
