//! Queries and combinations of streams whose headers and indexes may lie under valid checksums.

#![no_main]

use fastrand::Rng;
use gizmo::{Bitmap, Combination, Encoder, EncoderOptions, Operation, Result};
use gizmo_fuzz::support::plain::{Feed, Plain, decode_with};
use gizmo_fuzz::{affordable, mended, rng_of};

type Answers = [Result<Option<u64>>; 4];

fn ask(bitmap: &Bitmap<&[u8]>, key: u64) -> Answers {
    [
        bitmap.contains(key).map(|found| Some(found.into())),
        bitmap.rank(key).map(Some),
        bitmap.select(key),
        bitmap.next(key),
    ]
}

fn expected(plain: &Plain, key: u64) -> Answers {
    let select = |mut rank: u64| {
        let mut start = 0;
        for &(value, length) in &plain.streaks {
            if value && rank < length {
                return Some(start + rank);
            }
            rank -= if value { length } else { 0 };
            start += length;
        }
        None
    };
    let rank = plain.part(0..key).trues();
    let contains = u64::from(select(rank) == Some(key));
    [Some(contains), Some(rank), select(key), select(rank)].map(Ok)
}

fn key(bitmap: &Bitmap<&[u8]>, rng: &mut Rng) -> u64 {
    let most = [bitmap.length(), bitmap.trues(), u64::MAX][rng.usize(..3)];
    rng.u64(..=most)
}

/// Combines the input with one streak of trues, so that the results follow from its ranks.
fn check_combining(bitmap: &Bitmap<&[u8]>, plain: Option<&Plain>, rng: &mut Rng) {
    let (options, end) = (EncoderOptions::new(), key(bitmap, rng));
    let head = Plain::of_streaks([(true, end)]).encode(options);
    let head = Bitmap::open(&head[..]).unwrap();
    let combination = |operation| Combination::new(operation, [bitmap, &head]).unwrap();
    let operations = [Operation::And, Operation::Or, Operation::Xor];
    let counts = operations.map(|operation| combination(operation).count());
    let tail = combination(Operation::AndNot).encode(&mut Encoder::default());
    let Some(plain) = plain else { return };

    let rest = plain.part(end..u64::MAX);
    let (before, after) = (plain.trues() - rest.trues(), rest.trues());
    assert_eq!(counts, [before, end + after, end - before + after].map(Ok));
    let cleared = Plain::joined([&Plain::of_streaks([(false, end)]), &rest]);
    assert_eq!(tail, Ok(cleared.encode(options)));
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (input, mut rng) = (mended(data), rng_of(data));
    let strict = decode_with(affordable(&input), &input, Feed::Opened);
    let Ok(mut bitmap) = Bitmap::open(&input[..]) else {
        return;
    };
    bitmap.set_max_memory([0, 1 << 12, 1 << 26][rng.usize(..3)]);
    let plain = strict.error.is_none().then_some(&strict.plain);
    for _ in 0..12 {
        let key = key(&bitmap, &mut rng);
        let answers = ask(&bitmap, key);
        assert!(plain.is_none_or(|plain| answers == expected(plain, key)));
    }
    check_combining(&bitmap, plain, &mut rng);

    // Damage that the checksums can see changes no answer.
    let Some(plain) = plain else { return };
    let mut damaged = input.clone();
    damaged[rng.usize(..input.len())] ^= rng.u8(1..);
    if let Ok(damaged) = Bitmap::open(&damaged[..]) {
        let key = key(&bitmap, &mut rng);
        for (found, right) in ask(&damaged, key).into_iter().zip(expected(plain, key)) {
            assert!(found.is_err() || found == right);
        }
    }
});
