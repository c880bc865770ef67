//! Damaged streams give an error or the right answer.

use fastrand::Rng;
use gizmo::{Bitmap, Combination, Encoder, EncoderOptions, Error, Operation, Result};

use super::combining::{OPERATIONS, combined};
use super::samples::scattered;
use crate::support::forge::{flipped, sole_block};
use crate::support::plain::{Plain, records};

fn parts() -> [Plain; 4] {
    let mut rng = Rng::with_seed(9);
    [(20, 0, 6), (1, 9, 0), (20, 1, 1), (9, 6, 9)]
        .map(|(pairs, trues, falses)| scattered(&mut rng, pairs, trues, falses))
}

fn answers(bitmap: &Bitmap<&[u8]>) -> Vec<Result<Option<u64>>> {
    let each = |key| {
        let contains = bitmap.contains(key).map(|is_true| Some(is_true.into()));
        [
            contains,
            bitmap.rank(key).map(Some),
            bitmap.select(key / 4),
            bitmap.next(key),
        ]
    };
    (0..5000).step_by(41).flat_map(each).collect()
}

/// Returns whether the damage was noticed.
fn is_noticed(damaged: &[u8], sound: &[u8], plain: &Plain) -> bool {
    let (Ok(bitmap), sound) = (Bitmap::open(damaged), Bitmap::open(sound).unwrap()) else {
        return true;
    };
    assert_eq!(
        (bitmap.length(), bitmap.trues()),
        (plain.length(), plain.trues())
    );
    for (found, expected) in answers(&bitmap).into_iter().zip(answers(&sound)) {
        assert!(found.is_err() || found == expected);
    }
    for operation in OPERATIONS {
        let mut combination = Combination::new(operation, [&sound, &bitmap]).unwrap();
        match combination.count() {
            Ok(count) => assert_eq!(count, combined(operation, &[plain, plain]).trues()),
            Err(_) => assert_eq!(combination.faulty_input(), Some(1)),
        }
    }
    bitmap.iter().last().unwrap().is_err() && (&bitmap ^ &sound).is_err()
}

#[test]
fn every_flipped_bit_and_every_cut_is_noticed() {
    let (parts, options) = (parts(), EncoderOptions::new());
    let plain = Plain::joined(&parts);
    for stream in [records(options, &parts).concat(), plain.encode(options)] {
        for bit in 0..8 * stream.len() {
            assert!(
                is_noticed(&flipped(&stream, bit), &stream, &plain),
                "bit {bit}"
            );
        }
        for size in 0..stream.len() {
            assert!(
                matches!(Bitmap::open(&stream[..size]), Err(Error::Truncated { .. })),
                "{size} bytes"
            );
        }
        let garbage = Bitmap::open([&stream[..], b"more"].concat());
        assert!(matches!(garbage, Err(Error::Corrupt { .. })));
    }
}

#[test]
fn blocks_out_of_place_are_noticed() {
    let parts = parts();
    let records = records(EncoderOptions::new(), &parts);
    for order in [
        &[0, 2, 1, 3, 4][..],
        &[0, 1, 3, 4],
        &[0, 1, 1, 2, 3, 4],
        &[1, 2, 3, 4],
        &[0, 1, 2, 3],
    ] {
        let stream = Vec::from_iter(order.iter().flat_map(|&index| records[index].clone()));
        assert!(
            is_noticed(&stream, &records.concat(), &Plain::joined(&parts)),
            "{order:?}"
        );
    }
}

#[test]
fn a_block_from_a_stream_that_starts_alike_is_noticed_by_its_counts() {
    let parts = |value| [true, value, true].map(|value| Plain::of_streaks([(value, 50)]));
    let [mut ours, theirs] =
        [true, false].map(|value| records(EncoderOptions::new(), &parts(value)));
    let sound = ours.concat();
    ours[1].clone_from(&theirs[1]);
    assert!(is_noticed(
        &ours.concat(),
        &sound,
        &Plain::joined(&parts(true))
    ));
}

#[test]
fn damage_spoils_only_its_block() {
    let parts = parts();
    let mut records = records(EncoderOptions::new(), &parts);
    *records[1].last_mut().unwrap() ^= 1;
    let bitmap = Bitmap::open(records.concat()).unwrap();
    let (inside, mut answers) = (parts[0].length() + 1, [1; 2]);
    let outcome = bitmap.contains_each(&[inside - 2, inside], &mut answers);
    assert!(matches!(
        (outcome, answers),
        (Err(Error::Corrupt { .. }), [0, 0])
    ));
    assert_eq!(
        bitmap.select(bitmap.trues() - 1),
        Ok(Some(bitmap.length() - 1))
    );
}

#[test]
fn a_failed_open_leaves_the_bitmap_empty() {
    let mut bitmap = Bitmap::open(Encoder::default().encode_bools(&[1]).unwrap()).unwrap();
    assert_eq!(bitmap.contains(0), Ok(true));
    assert!(matches!(
        bitmap.reopen(b"text".to_vec()),
        Err(Error::Format { .. })
    ));
    assert_eq!((bitmap.length(), bitmap.contains(0)), (0, Ok(false)));
}

#[test]
fn an_unknown_codec_is_unsupported() {
    let bitmap = Bitmap::open(sole_block(15, &[100, 3], b"new")).unwrap();
    let count = Combination::new(Operation::And, [&bitmap, &bitmap])
        .unwrap()
        .count();
    assert!(matches!(count, Err(Error::Unsupported { number: 15, .. })));
}
