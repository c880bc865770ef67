//! Positions of 32 bits are those of 64, as far as they reach.

use fastrand::Rng;
use gizmo::{Decoder, DecoderOptions, Encoder, EncoderOptions, Error, Progress};

use crate::support::choices::event_options;
use crate::support::data::{independent, mixed, streaky};
use crate::support::pipes::{any_size, drain};
use crate::support::plain::{Plain, records};

const REACH: u64 = 1 << 32;

/// Contents that are decoded to each form: gaps of either value, streaks, and a bitmap.
fn contents(rng: &mut Rng) -> [Plain; 5] {
    [
        independent(rng, 300_000, 0.03),
        independent(rng, 100_000, 0.97),
        independent(rng, 20_000, 0.5),
        streaky(rng, 50_000, 9.0, 70.0),
        mixed(rng, 50_000),
    ]
    .map(|events| Plain::of_events(&events))
}

fn trues_of(plain: &Plain, start: u64) -> Vec<u64> {
    let events = plain.events().into_iter().zip(start..);
    events
        .filter(|event| event.0 == 1)
        .map(|event| event.1)
        .collect()
}

/// The positions read, and what ended them.
fn read32(decoder: &mut Decoder, capacity: usize) -> (Vec<u64>, Result<Progress, Error>) {
    let (mut positions, mut buffer) = (Vec::new(), vec![0; capacity]);
    loop {
        match decoder.read_positions32(&mut buffer) {
            Ok(Progress::Filled(count @ 1..)) => {
                positions.extend(buffer[..count].iter().map(|&position| u64::from(position)))
            }
            other => return (positions, other),
        }
    }
}

#[test]
fn they_are_written_as_the_wider_ones_are() {
    let mut rng = Rng::with_seed(1);
    for plain in contents(&mut rng) {
        let last = *trues_of(&plain, 0).last().unwrap();
        for start in [0, REACH - 1 - last] {
            let wide = trues_of(&plain, start);
            let narrow = Vec::from_iter(wide.iter().map(|&position| position as u32));
            let (mut encoder, mut stream, mut rest) = (Encoder::default(), Vec::new(), &narrow[..]);
            while !rest.is_empty() {
                let count = any_size(&mut rng, rest.len());
                rest = &rest[encoder.write_positions32(&rest[..count]).unwrap()..];
            }
            encoder.finish().unwrap();
            drain(&mut encoder, &mut stream, 1 << 12);
            assert_eq!(
                Ok(stream),
                encoder.encode_positions(&wide, start + last + 1)
            );
        }
    }
}

#[test]
fn they_must_rise() {
    for positions in [&[5, 5][..], &[5, 4, 9], &[1, u32::MAX, 0, 7]] {
        let refusal = Encoder::default().write_positions32(positions);
        assert!(matches!(refusal, Err(Error::Argument(_))), "{positions:?}");
    }
    let mut encoder = Encoder::default();
    encoder.write_repeat(false, REACH).unwrap();
    assert!(matches!(
        encoder.write_positions32(&[0]),
        Err(Error::Argument(_))
    ));
}

#[test]
fn they_are_read_from_every_format() {
    let mut rng = Rng::with_seed(2);
    for plain in contents(&mut rng) {
        let inverted = Plain::of_streaks(
            plain
                .streaks
                .iter()
                .map(|&(value, length)| (!value, length)),
        );
        for stream in event_options().map(|options| plain.encode(options)) {
            for (capacity, invert, read) in [
                (1, false, &plain),
                (5000, false, &plain),
                (5000, true, &inverted),
            ] {
                let mut decoder = Decoder::new(DecoderOptions::new().invert(invert));
                decoder.open(&stream).unwrap();
                assert!(read32(&mut decoder, capacity) == (trues_of(read, 0), Ok(Progress::End)));
            }
        }
    }
}

#[test]
fn a_true_out_of_reach_is_a_limit_and_is_not_lost() {
    let mut rng = Rng::with_seed(3);
    for plain in contents(&mut rng) {
        let offsets = trues_of(&plain, 0);
        let middle = offsets[offsets.len() * 3 / 4];
        for start in [REACH - middle - 1, REACH - middle, REACH, REACH + 9] {
            let parts = [Plain::of_streaks([(false, start)]), plain.clone()];
            let stream = records(EncoderOptions::new(), &parts).concat();
            let all = trues_of(&plain, start);
            let (near, far) = all.split_at(all.partition_point(|&position| position < REACH));
            for capacity in [3, 100_000] {
                let mut decoder = Decoder::default();
                decoder.open(&stream).unwrap();
                let (found, end) = read32(&mut decoder, capacity);
                assert!(found == near && matches!(end, Err(Error::Limit { .. })));
                assert_eq!(read32(&mut decoder, capacity), (vec![], end));
                assert_eq!(decoder.position(), far[0]);
                let mut rest = vec![0; far.len()];
                assert_eq!(
                    decoder.read_positions(&mut rest),
                    Ok(Progress::Filled(far.len()))
                );
                assert!(rest == far);
            }
        }
    }
}

#[test]
fn falses_out_of_reach_are_no_error() {
    let positions = [0, REACH - 1];
    let stream = Encoder::default()
        .encode_positions(&positions, u64::MAX)
        .unwrap();
    let mut decoder = Decoder::default();
    decoder.open(&stream).unwrap();
    assert_eq!(
        read32(&mut decoder, 9),
        (positions.to_vec(), Ok(Progress::End))
    );
}
