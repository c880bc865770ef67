use super::differences::{MAX_LISTED, Mask};
use super::*;
use crate::kernels::level::at_every_level;
use crate::models::Settings;
use crate::models::bytes::lz77::tests::noise;
use crate::models::bytes::{self, Codec};
use crate::options;
use fastrand::Rng;

const CODECS: [options::Codec; 2] = [options::Codec::Lz77, options::Codec::Bwt];

/// Returns the codec's number and the payload.
fn round_trip(input: &[u8], codec: options::Codec, settings: Settings) -> (u8, Vec<u8>) {
    let (mut payload, mut out) = (vec![0xee], Vec::new());
    let number = bytes::encode(input, codec, settings, &mut payload).unwrap();
    assert_eq!(payload.remove(0), 0xee);
    let codec = Codec::find(number).unwrap();
    codec.decode(&payload, input.len(), &mut out).unwrap();
    assert!(out == input);
    (number, payload)
}

fn with_width(width: u64) -> Settings {
    Settings {
        width,
        ..Settings::default()
    }
}

fn plain_size(input: &[u8], codec: options::Codec) -> usize {
    let settings = Settings {
        compatible: true,
        ..with_width(4)
    };
    let (number, payload) = round_trip(input, codec, settings);
    assert!(number < 20);
    payload.len()
}

/// Records whose every column drifts by small steps.
fn drifting(rng: &mut Rng, width: usize, length: usize) -> Vec<u8> {
    let mut bytes = Vec::from_iter((0..width.min(length)).map(|_| rng.u8(..)));
    while bytes.len() < length {
        bytes.push(bytes[bytes.len() - width].wrapping_add(rng.u8(..3)));
    }
    bytes
}

fn words(rng: &mut Rng, count: usize) -> Vec<u8> {
    let word = |_| Vec::from_iter((0..rng.usize(1..9)).map(|_| rng.u8(b'a'..=b'z')));
    let words = Vec::from_iter((0..300).map(word));
    Vec::from_iter((0..count).map(|_| &words[rng.usize(..300)][..])).join(&b' ')
}

#[test]
fn every_layout_matches_its_definition_and_is_undone() {
    let mut rng = Rng::with_seed(1);
    for width in (1..=70).chain([255, 256, 257, 600]) {
        for rows in [2, 3, 4, 7, 8, 9, 67, 150] {
            let input = Vec::from_iter((0..rows * width + rng.usize(..width)).map(|_| rng.u8(..)));
            let listed = Vec::from_iter((0..width).map(|_| rng.bool()));
            let (subtracted, flags) = match rng.u8(..4) {
                0 => (Mask::NONE, vec![false; width]),
                2.. if width <= MAX_LISTED => (Mask::of(width, |column| listed[column]), listed),
                _ => (Mask::ALL, vec![true; width]),
            };
            let by_column = rng.bool();
            let mut expected = input.clone();
            for at in 0..rows * width {
                let (row, column) = (at / width, at % width);
                let above = if row > 0 && flags[column] {
                    input[at - width]
                } else {
                    0
                };
                expected[if by_column { column * rows + row } else { at }] =
                    input[at].wrapping_sub(above);
            }
            let (layout, mut header) = (
                Layout {
                    width,
                    subtracted,
                    by_column,
                },
                Vec::new(),
            );
            layout.write(&mut header).unwrap();
            assert_eq!(
                Layout::read(&header, input.len()),
                Ok((layout.clone(), &[][..]))
            );
            at_every_level(|| {
                let mut bytes = layout.arrange(&input).unwrap();
                assert!(bytes == expected, "{width} by {rows}");
                layout.restore(&mut bytes).unwrap();
                assert!(bytes == input, "{width} by {rows}");
            });
        }
    }
}

#[test]
fn the_width_is_found_and_not_a_multiple_of_it() {
    let mut rng = Rng::with_seed(2);
    for width in [1, 2, 3, 4, 13, 24, 64, 65, 100, 257, 1000, 3001] {
        let input = drifting(&mut rng, width, 100 * width + 5000);
        at_every_level(|| assert_eq!(width::find(&input), Some(width)));
    }
}

#[test]
fn text_and_noise_have_no_width() {
    let mut rng = Rng::with_seed(3);
    for length in [0, 511, 512, 3000, 50_000, 1 << 20] {
        assert_eq!(width::find(&noise(length)), None);
        assert_eq!(width::find(&vec![7; length]), None);
        assert_eq!(width::find(&words(&mut rng, length / 5)), None);
    }
}

#[test]
fn numbers_shrink() {
    let mut rng = Rng::with_seed(4);
    let mut sum = 0u64;
    let mut next = |step| {
        sum += rng.u64(..step);
        sum
    };
    let times = Vec::from_iter((0..8000).flat_map(|_| next(200).to_le_bytes()));
    let sound = Vec::from_iter((0..30_000).flat_map(|_| (next(16) as u16).to_le_bytes()));
    let picture = drifting(&mut rng, 600, 100_000);
    for input in [times, sound, picture] {
        for codec in CODECS {
            let size = round_trip(&input, codec, Settings::default()).1.len();
            assert!(
                10 * size < 7 * plain_size(&input, codec),
                "{codec:?}: {size}"
            );
        }
    }
}

#[test]
fn a_given_width_is_used_where_the_search_does_not_reach() {
    let input = drifting(&mut Rng::with_seed(5), 20_000, 100_000);
    for (codec, number) in CODECS.into_iter().zip([20, 21]) {
        assert!(round_trip(&input, codec, Settings::default()).0 < 20);
        let (found, payload) = round_trip(&input, codec, with_width(20_000));
        assert!(found == number && payload.len() < input.len() / 2);
    }
}

#[test]
fn no_width_makes_a_block_larger() {
    let mut rng = Rng::with_seed(6);
    for round in 0..300 {
        let (width, length) = (
            1 + (rng.usize(..400) >> rng.u32(..8)),
            rng.usize(..9000) >> rng.u32(..9),
        );
        let mut input = drifting(&mut rng, width, length);
        input.extend(words(&mut rng, length * (round % 3) / 8));
        let given = [0, 0, width as u64, rng.u64(..20), u64::MAX][rng.usize(..5)];
        let codec = CODECS[round % 2];
        let coded = round_trip(&input, codec, with_width(given));
        assert!(coded.1.len() <= plain_size(&input, codec));
        at_every_level(|| assert!(round_trip(&input, codec, with_width(given)) == coded));
    }
}

#[test]
fn a_misleading_sample_costs_nothing() {
    // The sample is the middle of each quarter.
    let mut rng = Rng::with_seed(7);
    let mut quarter = || {
        [
            words(&mut rng, 2000),
            drifting(&mut rng, 4, 2000),
            words(&mut rng, 2000),
        ]
        .concat()
    };
    let input = [quarter(), quarter(), quarter(), quarter()].concat();
    for (codec, inner) in CODECS.into_iter().zip([Inner::Lz77, Inner::Bwt]) {
        assert!(choice::likely_layout(&input, 4, inner).unwrap().is_some());
        let (number, payload) = round_trip(&input, codec, with_width(4));
        assert!(number < 20 && payload.len() == plain_size(&input, codec));
    }
}

#[test]
fn each_corruption_is_named() {
    let too_wide = "a record's width does not fit its block";
    let cut_short = "the header of a block of records is cut short";
    for (header, cause) in [
        (&[2, 1, 0][..], cut_short),
        (&[4, 9, 0, 0, 1], cut_short),
        (&[2, 0, 0, 0], too_wide),
        (&[3, 0xf5, 1, 0], too_wide),
        (&[1, 0xff, 0xff, 0xff], too_wide),
        (&[6, 1, 0, 0], "a block of records has an unknown form"),
        (&[5, 1, 1, 0], "too many columns are listed"),
        (&[4, 3, 0, 0, 8], "a listed column lies outside its record"),
    ] {
        for inner in [Inner::Lz77, Inner::Bwt] {
            let outcome = inner.decode_records(header, 1001, &mut Vec::new());
            assert_eq!(outcome, Err(Fault::Corrupt(cause)));
        }
    }
}
