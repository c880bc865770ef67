//! Seeks, skips and totals, through a borrowed stream and through a reader.

use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom};

use fastrand::Rng;
use gizmo::{Decoder, DecoderOptions, EncoderOptions, Error, Format, Progress, Skipped};

use crate::support::choices::{byte_parts, event_options, event_parts};
use crate::support::data::roulette;
use crate::support::forge::flipped;
use crate::support::plain::{Outcome, Plain, records};
use crate::support::wander::wander;

/// A reader that gives short reads, counts their bytes, and fails once its calls are spent.
struct Frail {
    file: Cursor<Vec<u8>>,
    calls_left: usize,
    bytes_read: usize,
}

impl Frail {
    /// The stream does not start the file.
    fn new(stream: &[u8], calls_left: usize) -> Self {
        let mut file = Cursor::new([b"before", stream].concat());
        file.set_position(6);
        Self {
            file,
            calls_left,
            bytes_read: 0,
        }
    }

    fn spend_a_call(&mut self) -> io::Result<()> {
        self.calls_left = self.calls_left.checked_sub(1).ok_or(ErrorKind::TimedOut)?;
        Ok(())
    }
}

impl Read for Frail {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.spend_a_call()?;
        let most = out.len().min(3000);
        self.file
            .read(&mut out[..most])
            .inspect(|count| self.bytes_read += count)
    }
}

impl Seek for Frail {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.spend_a_call()?;
        self.file.seek(to)
    }
}

fn opened_both_ways(options: DecoderOptions, stream: &[u8], mut check: impl FnMut(&mut Decoder)) {
    let mut reader = Frail::new(stream, usize::MAX);
    let mut decoder = Decoder::new(options);
    decoder.open(stream).unwrap();
    check(&mut decoder);
    decoder.reset();
    decoder.open_reader(&mut reader).unwrap();
    check(&mut decoder);
}

fn check_random_access(stream: &[u8], plain: &Plain) {
    let mut rng = Rng::with_seed(1);
    for invert in [false, true] {
        let mut plain = plain.clone();
        plain
            .streaks
            .iter_mut()
            .for_each(|streak| streak.0 ^= invert);
        opened_both_ways(DecoderOptions::new().invert(invert), stream, |decoder| {
            let totals = (Some(plain.length()), Some(plain.trues()));
            if decoder.format() == Some(Format::Framed) {
                assert_eq!((decoder.length(), decoder.trues()), totals);
            }
            wander(decoder, &plain, 150, &mut rng);
            decoder.seek(plain.length()).unwrap();
            assert_eq!(decoder.skip(1), Ok(Progress::End));
            assert_eq!((decoder.length(), decoder.trues()), totals);
        });
    }
}

/// Streams of one, no, several, one flushed and again several blocks.
fn concatenation(parts: &[Plain]) -> Vec<Vec<u8>> {
    let options = EncoderOptions::new();
    let soles = [&parts[0], &Plain::default()].map(|part| part.encode(options));
    let longer = [&parts[1..6], &parts[6..7], &parts[7..]].map(|parts| records(options, parts));
    [soles.to_vec(), longer.concat()].concat()
}

#[test]
fn in_one_block_and_in_a_classic_stream() {
    let huge = Plain::of_runs(&[1 << 40, 0, 1 << 62, 9]);
    for plain in [
        Plain::of_events(&roulette(1, 200_000)),
        huge,
        Plain::default(),
    ] {
        for options in event_options() {
            check_random_access(&plain.encode(options), &plain);
        }
    }
}

#[test]
fn in_several_blocks_and_in_concatenated_streams() {
    for parts in [event_parts(1, 12), byte_parts(1, 12)] {
        let plain = Plain::joined(&parts);
        check_random_access(&records(EncoderOptions::new(), &parts).concat(), &plain);
        check_random_access(&concatenation(&parts).concat(), &plain);
    }
}

#[test]
fn in_more_blocks_or_streams_than_an_index_holds() {
    let parts = Vec::from_iter((0..9000).map(|index| Plain::of_runs(&[index % 7])));
    let soles = parts
        .iter()
        .flat_map(|part| part.encode(EncoderOptions::new()));
    for stream in [
        records(EncoderOptions::new(), &parts).concat(),
        soles.collect(),
    ] {
        check_random_access(&stream, &Plain::joined(&parts));
    }
}

#[test]
fn a_range_count_needs_only_the_blocks_at_its_ends() {
    let parts = event_parts(1, 12);
    let range = Plain::joined(&parts[..2]).length() + 10..Plain::joined(&parts[..10]).length() + 10;
    let expected = Skipped {
        count: range.end - range.start,
        trues: Plain::joined(&parts).part(range.clone()).trues(),
    };
    let single = records(EncoderOptions::new(), &parts);
    for (mut records, ruined) in [
        (single, &[1, 3, 6, 9, 11][..]),
        (concatenation(&parts), &[4, 5, 11, 12]),
    ] {
        for &index in ruined {
            records[index] = flipped(&records[index], 8 * records[index].len() - 40);
        }
        opened_both_ways(DecoderOptions::new(), &records.concat(), |decoder| {
            decoder.seek(range.start).unwrap();
            assert_eq!(decoder.skip(expected.count), Ok(Progress::Filled(expected)));
            decoder.seek(range.start).unwrap();
            assert!(matches!(
                Outcome::of(decoder).error,
                Some(Error::Corrupt { .. })
            ));
        });
    }
}

#[test]
fn a_seek_reads_little_of_a_long_stream() {
    let parts = vec![Plain::of_events(&roulette(1, 50_000)); 200];
    let stream = records(EncoderOptions::new(), &parts).concat();
    let mut reader = Frail::new(&stream, usize::MAX);
    let mut decoder = Decoder::default();
    decoder.open_reader(&mut reader).unwrap();
    for position in [9_000_001, 1_234_567, 5_000_001] {
        decoder.seek(position).unwrap();
    }
    drop(decoder);
    assert!(
        reader.bytes_read < stream.len() / 5,
        "{}",
        reader.bytes_read
    );
}

#[test]
fn a_stream_with_no_end_can_be_searched_as_far_as_it_goes() {
    let parts = event_parts(1, 5);
    let (plain, records) = (
        Plain::joined(&parts),
        records(EncoderOptions::new(), &parts),
    );
    opened_both_ways(DecoderOptions::new(), &records[..5].concat(), |decoder| {
        assert_eq!(decoder.length(), None);
        for position in [plain.length() - 5, 3] {
            decoder.seek(position).unwrap();
        }
        let outcome = Outcome::of(decoder);
        assert_eq!(outcome.plain, plain.part(3..u64::MAX));
        assert!(matches!(outcome.error, Some(Error::Truncated { .. })));
    });
}

#[test]
fn a_written_stream_can_skip_but_not_seek() {
    let parts = event_parts(1, 5);
    let (plain, stream) = (
        Plain::joined(&parts),
        records(EncoderOptions::new(), &parts).concat(),
    );
    let mut decoder = Decoder::default();
    assert_eq!(decoder.write(&stream), Ok(stream.len()));
    assert!(matches!(decoder.seek(0), Err(Error::State(_))));
    assert!(matches!(decoder.open(&stream), Err(Error::State(_))));
    let (count, trues) = (plain.length(), plain.trues());
    assert_eq!(
        decoder.skip(u64::MAX),
        Ok(Progress::Filled(Skipped { count, trues }))
    );
    assert_eq!(
        (decoder.skip(1), decoder.length()),
        (Ok(Progress::NeedsInput), None)
    );
    decoder.finish().unwrap();
    assert_eq!(decoder.skip(1), Ok(Progress::End));
    assert_eq!(
        (decoder.length(), decoder.trues()),
        (Some(count), Some(trues))
    );
}

#[test]
fn a_reader_that_fails_at_any_call_gives_its_error_and_nothing_wrong() {
    let parts = vec![Plain::of_events(&roulette(1, 300_000)); 12];
    let plain = Plain::joined(&parts);
    let classic = plain.encode(EncoderOptions::new().format(Format::Classic));
    let framed = concatenation(&parts).concat();
    let start = plain.length() - 400_000;
    let rest = plain.part(start..u64::MAX);
    for (stream, recover) in [(&classic, false), (&framed, false), (&framed, true)] {
        for calls in 0.. {
            let mut reader = Frail::new(stream, calls);
            let mut decoder = Decoder::new(DecoderOptions::new().recover(recover));
            let mut error = decoder.open_reader(&mut reader).err();
            while error.is_none() && decoder.position() < start {
                error = decoder.skip(start - decoder.position()).err();
            }
            if error.is_none() {
                let outcome = Outcome::of(&mut decoder);
                if outcome.error.is_none() {
                    assert!(outcome.unwrap() == rest && calls > 10);
                    break;
                }
                assert!(rest.starts_with(&outcome.plain) && outcome.losses.is_empty());
                error = outcome.error;
            }
            assert!(
                matches!(
                    error,
                    Some(Error::Io {
                        kind: ErrorKind::TimedOut,
                        ..
                    })
                ),
                "{error:?}"
            );
        }
    }
}
