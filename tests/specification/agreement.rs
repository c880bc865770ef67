//! The two decoders agree on what today's encoder writes, and on what no encoder would.

use fastrand::Rng;
use gizmo::{Codec, EncoderOptions, Level};

use crate::support::choices::{BYTE_CODECS, event_options};
use crate::support::data::{independent, mixed, streaky, table};
use crate::support::forge::{flipped, sealed, sole_block, unsealed};
use crate::support::golden::goldens;
use crate::support::pipes::any_size;
use crate::support::plain::{Plain, records};
use crate::verdict::verdict;

fn check_events(plain: &Plain) {
    for options in event_options() {
        assert_eq!(verdict(&plain.encode(options)).as_ref(), Ok(plain));
    }
}

#[test]
fn on_events_of_every_kind() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let length = any_size(&mut rng, 60_000) - 1;
        check_events(&Plain::of_events(&mixed(&mut rng, length)));
    }
}

#[test]
fn on_several_chunks_and_several_blocks() {
    let mut rng = Rng::with_seed(2);
    let spaced = Vec::from_iter((0..200_000).map(|_| [2, 3, 3, 40][rng.usize(..4)]));
    check_events(&Plain::of_runs(&spaced));
    check_events(&Plain::of_events(&streaky(&mut rng, 9_000_000, 20.0, 70.0)));
    check_events(&Plain::of_events(&independent(&mut rng, 4_500_000, 0.05)));
}

#[test]
fn on_streaks_of_every_magnitude() {
    let mut rng = Rng::with_seed(3);
    for bits in 1..=57 {
        let count = any_size(&mut rng, 120);
        let streak = |index| (index % 2 == 0, any_size(&mut rng, 1 << bits) as u64);
        let plain = Plain::of_streaks((0..count).map(streak));
        for level in [Level::Default, Level::Best] {
            let stream = plain.encode(EncoderOptions::new().level(level));
            assert_eq!(verdict(&stream).as_ref(), Ok(&plain));
        }
    }
}

#[test]
fn on_bytes() {
    let mut rng = Rng::with_seed(4);
    for most in [10, 300, 5000, 200_000].repeat(4) {
        let (mut bytes, values) = (vec![0], any_size(&mut rng, 256));
        while bytes.len() < most {
            bytes.extend((0..rng.usize(..9)).map(|_| rng.usize(..values) as u8));
            let start = bytes.len() - any_size(&mut rng, bytes.len());
            (0..any_size(&mut rng, 60)).for_each(|index| bytes.push(bytes[start + index]));
        }
        let plain = Plain::of_bytes(bytes);
        for codec in BYTE_CODECS {
            let stream = plain.encode(EncoderOptions::new().codec(codec).block_size(150_000));
            assert_eq!(verdict(&stream).as_ref(), Ok(&plain));
        }
    }
}

#[test]
fn on_records() {
    let (mut rng, mut with_records) = (Rng::with_seed(7), 0);
    for codec in [Codec::Lz77, Codec::Bwt].repeat(40) {
        let (width, length) = (any_size(&mut rng, 300), rng.usize(..30_000));
        let plain = Plain::of_bytes(table(&mut rng, width, length));
        let stream = plain.encode(EncoderOptions::new().codec(codec));
        assert_eq!(verdict(&stream).as_ref(), Ok(&plain));
        with_records += usize::from(stream[3] & 0x1f >= 20);
    }
    assert!(with_records > 40, "only {with_records} blocks had records");
}

#[test]
fn on_each_side_of_each_thinning_of_the_index() {
    for blocks in [1, 2, 4096, 4097, 4098, 4099, 8193, 8194, 8195, 16_389] {
        let parts = Vec::from_iter((0..blocks).map(|index| Plain::of_runs(&[index % 300])));
        let stream = records(EncoderOptions::new(), &parts).concat();
        assert_eq!(verdict(&stream), Ok(Plain::joined(&parts)));
    }
}

#[test]
fn on_every_flip_under_a_valid_checksum() {
    for golden in goldens().iter().filter(|golden| golden.is_one_block()) {
        let (stream, plain) = (golden.read(), golden.plain());
        if plain.streaks.len() + plain.bytes.len() < 2000 {
            for bit in 0..8 * unsealed(&stream).len() {
                _ = verdict(&sealed(&flipped(unsealed(&stream), bit)));
            }
        }
    }
}

#[test]
fn on_random_payloads() {
    const HUGE: usize = 1 << (usize::BITS - 2);
    let (mut rng, mut accepted) = (Rng::with_seed(5), 0);
    for codec in (0..7).chain(8..15).chain(16..22).cycle().take(20 * 1500) {
        let length = any_size(&mut rng, if codec < 16 { HUGE } else { 300 });
        let length = any_size(&mut rng, length);
        let marks = any_size(&mut rng, (length / 2).min(200));
        let counts = &[length as u64, marks as u64][..if codec < 16 { 2 } else { 1 }];
        let payload = Vec::from_iter((1..any_size(&mut rng, 24)).map(|_| rng.u8(..)));
        accepted += usize::from(verdict(&sole_block(codec, counts, &payload)).is_ok());
    }
    assert!(accepted > 100, "only {accepted} payloads made sense");
}

#[test]
fn on_random_classic_streams() {
    let mut rng = Rng::with_seed(6);
    for exponent in (0..=64).cycle().take(5000) {
        let filler = rng.u8(..) | rng.u8(..);
        let codes = (1..any_size(&mut rng, 400)).map(|_| rng.u8(..) | filler);
        _ = verdict(&Vec::from_iter([exponent].into_iter().chain(codes)));
    }
}

/// Sequences of zeros let a few bytes stand for any number of marks.
#[test]
fn on_the_limits_of_long_blocks() {
    // The plain form of a sequence of zeros, as `bits(1)`, `eg(3)` and `eg(1)`.
    const ZEROS: &str = "0100010";
    let number = |value: u64| {
        let length = u64::from(value.ilog2() + 1);
        let low_bits =
            |value: u64| (0..value.ilog2()).map(move |at| ["0", "1"][value as usize >> at & 1]);
        let zeros = "0".repeat((length + 1).ilog2() as usize);
        zeros + "1" + &String::from_iter(low_bits(length + 1).chain(low_bits(value)))
    };
    let block = |codec, length, marks: u64| {
        let bits = match codec {
            3 => ZEROS.repeat(marks.div_ceil(65_536) as usize),
            _ => number(marks - 1) + "1" + &ZEROS.repeat(2 * marks.div_ceil(16_384) as usize),
        };
        let byte = |bits: &[u8]| bits.iter().rfold(0, |byte, bit| byte << 1 | bit & 1);
        let payload = Vec::from_iter(bits.as_bytes().chunks(8).map(byte));
        sole_block(codec, &[length, marks], &payload)
    };
    for (codec, length, marks, is_allowed) in [
        (3, 1 << 22, 1 << 21, true),
        (3, (1 << 22) + 1, 147_456, true),
        (3, (1 << 22) + 1, 147_457, false),
        (3, (1 << 32) - 1, 5, true),
        (3, 1 << 32, 5, false),
        (4, 1 << 22, 1 << 21, true),
        (4, (1 << 22) + 1, 73_728, true),
        (4, (1 << 22) + 1, 73_729, false),
        (4, u64::MAX, 73_728, true),
    ] {
        let found = verdict(&block(codec, length, marks));
        assert_eq!(found.is_ok(), is_allowed, "{codec}, {length}, {marks}");
    }
}
