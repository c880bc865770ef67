//! Long, live and random texts.

use std::io::{self, Read};

use super::{Reading, read, read_from, selection};
use crate::text::{self, Column, Kind};

const SEPARATORS: [&str; 10] = ["", "\n", "\r\n", "\r", " ", ",", ", ", ";", "\t", " \n"];

fn spaced(events: &[u64], separator: &str) -> String {
    events
        .iter()
        .map(|event| format!("{event}{separator}"))
        .collect()
}

#[test]
fn the_fast_path_reads_every_pattern_of_eight_events() {
    let events: Vec<u64> = (0..256 * 8)
        .map(|index| (index / 8) >> (index % 8) & 1)
        .collect();
    for separator in SEPARATORS {
        for start in 0..8 {
            let text = spaced(&events[start..], separator);
            let reading = read(text.as_bytes(), Kind::Events, None).unwrap();
            assert_eq!(reading.values, events[start..], "{separator:?}");
        }
    }
}

/// Read a byte at a time, a text never takes the fast path, so `read` compares the two.
#[test]
fn the_fast_path_misses_no_fault_and_keeps_count_of_lines() {
    let mut random = fastrand::Rng::with_seed(1);
    for separator in SEPARATORS {
        let events: Vec<u64> = (0..100).map(|_| random.u64(..2)).collect();
        let text = spaced(&events, separator).into_bytes();
        for place in 3..text.len() {
            let mut damaged = text.clone();
            damaged[place] ^= 1 << random.u32(..8);
            damaged.extend(b" 7");
            read(&damaged, Kind::Events, None).unwrap_err();
        }
    }
}

#[test]
fn random_text_reads_the_same_however_it_is_cut() {
    const PIECES: [&str; 24] = [
        "0", "1", "1", "01101001", "234", "\n", "\n", "\r", ",", ",", ";", "\t", " ", "\"", "[",
        "]", ".", "e", "-", "up", "y", "#", "\0", "é",
    ];
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..3000 {
        let pieces = (0..random.usize(..12)).map(|_| PIECES[random.usize(..PIECES.len())]);
        let text: String = pieces.collect();
        let kind = [Kind::Events, Kind::Numbers][random.usize(..2)];
        let column = [None, None, Some("up"), Some("1"), Some("2")][random.usize(..5)];
        drop(read(text.as_bytes(), kind, column));
    }
}

#[test]
fn other_formats_get_their_text_as_utf8() {
    let utf16: Vec<u8> = "\u{feff}{\"é\":1}"
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    assert_eq!(
        io::read_to_string(text::Utf8::new(&utf16[..])).unwrap(),
        "{\"é\":1}"
    );
}

#[test]
fn texts_longer_than_any_buffer() {
    let events: Vec<u64> = (0..200_000)
        .map(|index| u64::from(index % 37 != 0))
        .collect();
    let one_line = format!("Spins\n{}", spaced(&events, ","));
    let table = format!("up,note\n{}", spaced(&events, ",\"a\nb\"\n"));
    let after_blanks = "\n".repeat(200_000) + &spaced(&events, "");
    for (text, column) in [(one_line, None), (table, Some("up")), (after_blanks, None)] {
        let reading = read_from(text.as_bytes(), Kind::Events, column).unwrap();
        assert!(reading.values == events);
    }
}

#[test]
fn endless_tokens_and_rows_are_refused() {
    for (start, byte, kind, column, words) in [
        ("", b'x', Kind::Events, None, "is not an event"),
        ("", b'7', Kind::Numbers, None, "is not a number"),
        ("", 0, Kind::Events, None, "is not text"),
        ("", b'x', Kind::Events, Some("up"), "no column named"),
        (
            "up,note\n1,\"",
            b'\n',
            Kind::Events,
            Some("up"),
            "line 2: the row is longer",
        ),
        (
            "up,note\n1,a",
            b',',
            Kind::Events,
            Some("up"),
            "line 2: the row is longer",
        ),
    ] {
        let endless = start.as_bytes().chain(io::repeat(byte));
        let message = read_from(endless, kind, column).unwrap_err();
        assert!(message.contains(words), "{message}");
    }
}

/// Stands for a pipe on which nothing more has come yet.
struct Waiting;

impl Read for Waiting {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::WouldBlock.into())
    }
}

#[test]
fn values_are_handed_over_before_a_read_that_may_wait() {
    let up = Some(Column::Name("up".to_owned()));
    for (text, kind, column, expected) in [
        ("1", Kind::Events, &None, &[1][..]),
        ("0110", Kind::Events, &None, &[0, 1, 1, 0]),
        ("true ", Kind::Events, &None, &[1]),
        ("up\r0\r", Kind::Events, &None, &[0]),
        ("5\n", Kind::Numbers, &None, &[5]),
        ("{\"up\":true}", Kind::Events, &up, &[1]),
        ("é,up\n1,1\n", Kind::Events, &up, &[1]),
        ("day,up\r\n1,1\r\n", Kind::Events, &up, &[1]),
        ("day,up\n1,1\n2,0\n\n3,", Kind::Events, &up, &[1, 0]),
    ] {
        let mut reading = Reading::default();
        let result = text::read(
            text.as_bytes().chain(Waiting),
            selection(kind, column.as_ref()),
            |item| {
                reading.add(item);
                Ok(())
            },
        );
        assert!(matches!(result, Err(text::Error::Io(_))));
        assert_eq!(reading.values, expected, "{text:?}");
    }
}
