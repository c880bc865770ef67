//! Contents at the edges: the shortest, the longest, the most regular and the most random.

use std::collections::BTreeSet;

use fastrand::Rng;
use gizmo::{BitOrder, Codec, Decoder, Encoder, EncoderOptions, Error, Format, Progress};

use crate::support::choices::{BYTE_CODECS, event_options};
use crate::support::data::noise;
use crate::support::plain::{Feed, Outcome, Plain, decode, decode_with};

#[test]
fn the_four_shortest_contents_are_four_streams() {
    for options in event_options() {
        let streams = [&[][..], &[0], &[1], &[1, 1]].map(|events| {
            let stream = Encoder::new(options).unwrap().encode_bools(events).unwrap();
            assert_eq!(Decoder::default().decode_bools(&stream).unwrap(), events);
            stream
        });
        assert_eq!(BTreeSet::from(streams).len(), 4);
    }
}

#[test]
fn no_input_is_truncated_and_an_empty_stream_is_empty_in_every_layout() {
    let error = decode(&[]).error;
    assert!(matches!(error, Some(Error::Truncated { offset: 0, .. })));
    let for_bytes = EncoderOptions::new().codec(BYTE_CODECS[0]);
    for options in event_options().into_iter().chain([for_bytes]) {
        let (stream, mut decoder) = (Plain::default().encode(options), Decoder::default());
        assert_eq!(decoder.decode_bools(&stream), Ok(vec![]));
        assert_eq!(decoder.decode_bits(&stream), Ok((vec![], 0)));
        assert_eq!(decoder.decode_runs(&stream), Ok(vec![]));
        assert_eq!(decoder.decode_positions(&stream), Ok((vec![], 0)));
        assert_eq!(decoder.decompress(&stream), Ok(vec![]));
    }
}

#[test]
fn padding_never_counts() {
    for options in event_options() {
        for order in [BitOrder::LsbFirst, BitOrder::MsbFirst] {
            let mut encoder = Encoder::new(options.bit_order(order)).unwrap();
            let stream = encoder.encode_bits(&[0xff], 3).unwrap();
            assert_eq!(Decoder::default().decode_bits(&stream), Ok((vec![7], 3)));
        }
    }
}

#[test]
fn the_length_survives_positions() {
    for options in event_options() {
        let stream = Encoder::new(options).unwrap().encode_positions(&[5], 1000);
        let decoded = Decoder::default().decode_positions(&stream.unwrap());
        assert_eq!(decoded, Ok((vec![5], 1000)));
    }
}

#[test]
fn trues_that_no_false_closes_can_still_be_read() {
    let plain = Plain::of_events(&[1, 0, 0, 1, 1]);
    for options in event_options() {
        let (stream, mut decoder, mut runs) = (plain.encode(options), Decoder::default(), [9; 4]);
        decoder.open(&stream).unwrap();
        assert_eq!(decoder.read_runs(&mut runs), Ok(Progress::Filled(2)));
        assert_eq!(runs[..2], [1, 0]);
        assert_eq!(
            decoder.read_runs(&mut runs),
            Err(Error::OpenRun { trues: 2 })
        );
        assert_eq!(Outcome::of(&mut decoder).unwrap(), plain.part(3..5));
    }
}

#[test]
fn an_outlier_costs_a_framed_stream_a_few_bytes() {
    let runs = [&[1; 1000][..], &[1 << 40]].concat();
    for options in event_options() {
        let stream = Encoder::new(options).unwrap().encode_runs(&runs).unwrap();
        // The classic exponent must suit the outlier, at four bytes for every run.
        let is_classic = options == options.format(Format::Classic);
        assert!(stream.len() < if is_classic { 4100 } else { 300 });
        assert_eq!(Decoder::default().decode_runs(&stream).as_ref(), Ok(&runs));
    }
}

#[test]
fn huge_runs_have_exact_totals() {
    let runs = [1 << 32, 1 << 63];
    for options in event_options() {
        let stream = Encoder::new(options).unwrap().encode_runs(&runs).unwrap();
        let mut decoder = Decoder::default();
        decoder.open(&stream).unwrap();
        assert_eq!(Outcome::of(&mut decoder).unwrap(), Plain::of_runs(&runs));
        let trues = runs[0] + runs[1];
        assert_eq!(
            (decoder.length(), decoder.trues()),
            (Some(trues + 2), Some(trues))
        );
    }
}

#[test]
fn random_bytes_one_more_than_a_block_grow_by_the_framing_alone() {
    let plain = Plain::of_bytes(noise(&mut Rng::with_seed(1), (1 << 18) + 1));
    for codec in BYTE_CODECS {
        let stream = plain.encode(EncoderOptions::new().codec(codec).block_size(1 << 18));
        assert!(stream.len() <= plain.bytes.len() + 60);
        assert_eq!(
            decode_with(Default::default(), &stream, Feed::Opened).unwrap(),
            plain
        );
    }
}

/// Quadratic work on any of these would not end.
#[test]
fn a_mebibyte_of_one_pattern_is_tiny() {
    for pattern in [&b"\0"[..], b"ab", b"the same line, over and over again\n"] {
        let bytes = Vec::from_iter(pattern.iter().copied().cycle().take(1 << 20));
        for codec in [Codec::Lz77, Codec::Bwt] {
            let mut encoder = Encoder::new(EncoderOptions::new().codec(codec)).unwrap();
            let stream = encoder.compress(&bytes).unwrap();
            assert!(stream.len() < 300, "{codec:?}: {}", stream.len());
            assert!(Decoder::default().decompress(&stream).unwrap() == bytes);
        }
    }
}

#[test]
fn runs_of_exactly_two_bytes_survive() {
    for text in ["xyz1122", "xyz1112"] {
        for times in [1, 100] {
            let plain = Plain::of_bytes(text.repeat(times));
            let stream = plain.encode(EncoderOptions::new().codec(Codec::Rle));
            assert_eq!(decode(&stream).unwrap(), plain);
        }
    }
}
