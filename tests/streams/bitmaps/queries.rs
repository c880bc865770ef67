//! Contains, rank, select, next and the iterator.

use fastrand::Rng;
use gizmo::{Bitmap, Encoder, EncoderOptions, Error, Hint};

use super::samples::{any_lead, sample, scattered};
use crate::support::data::independent;
use crate::support::golden::goldens;
use crate::support::memory::within_memory;
use crate::support::plain::{Plain, records};

/// Asks about both ends and the inside of some streaks, in any order, and about what lies past them.
fn check(bitmap: &Bitmap<&[u8]>, plain: &Plain, rng: &mut Rng) {
    assert_eq!(
        (bitmap.length(), bitmap.trues()),
        (plain.length(), plain.trues())
    );
    // Each is a position, its value, its rank and the next true.
    let mut facts = vec![
        (plain.length(), false, plain.trues(), None),
        (u64::MAX, false, plain.trues(), None),
    ];
    let (mut start, mut trues) = (0, 0);
    for (index, &(value, length)) in plain.streaks.iter().enumerate() {
        let is_last = index + 1 == plain.streaks.len();
        if index == 0 || is_last || rng.usize(..plain.streaks.len()) < 150 {
            facts.extend([0, rng.u64(..length), length - 1].map(|step| match value {
                true => (start + step, true, trues + step, Some(start + step)),
                false => (
                    start + step,
                    false,
                    trues,
                    (!is_last).then_some(start + length),
                ),
            }));
        }
        (start, trues) = (start + length, trues + u64::from(value) * length);
    }
    rng.shuffle(&mut facts);
    let (positions, mut answers) = (
        Vec::from_iter(facts.iter().map(|fact| fact.0)),
        vec![7; facts.len()],
    );
    bitmap.contains_each(&positions, &mut answers).unwrap();
    assert_eq!(
        answers,
        Vec::from_iter(facts.iter().map(|fact| u8::from(fact.1)))
    );
    // The rest in order, or a small budget would have a block decoded for each.
    facts[20.min(positions.len())..].sort();
    for (position, value, rank, next) in facts {
        let found = (
            bitmap.contains(position),
            bitmap.rank(position),
            bitmap.next(position),
        );
        assert_eq!(found, (Ok(value), Ok(rank), Ok(next)), "at {position}");
        assert_eq!(bitmap.select(rank), Ok(next));
    }
    let mut end = 0;
    let expected = plain.streaks.iter().flat_map(|&(value, length)| {
        end += length;
        end - u64::from(value) * length..end
    });
    assert!(bitmap.iter().take(20_000).eq(expected.take(20_000).map(Ok)));
}

#[test]
fn any_stream_answers_as_its_events_do() {
    let mut rng = Rng::with_seed(13);
    let samples = Vec::from_iter((0..150).map(|round| {
        let lead = any_lead(&mut rng);
        sample(&mut rng, round % 3, lead)
    }));
    let mut bitmap = Bitmap::default();
    for (plain, stream) in &samples {
        bitmap.set_max_memory([0, 20_000, 1 << 30][rng.usize(..3)]);
        bitmap.reopen(&stream[..]).unwrap();
        check(&bitmap, plain, &mut rng);
    }
}

#[test]
fn every_golden_stream_answers_or_says_what_it_is() {
    for golden in goldens() {
        let (stream, plain) = (golden.read(), golden.plain());
        match Bitmap::open(&stream[..]) {
            Err(Error::Format { cause, .. }) if golden.name.ends_with(".classic") => {
                assert!(cause.contains("classic"))
            }
            Err(Error::State(cause)) if !plain.bytes.is_empty() => {
                assert!(cause.contains("holds bytes"))
            }
            opened => check(&opened.expect(golden.name), &plain, &mut Rng::with_seed(1)),
        }
    }
}

#[test]
fn full_blocks_answer() {
    let mut rng = Rng::with_seed(2);
    for chance_of_false in [0.5, 0.1, 0.98] {
        let plain = Plain::of_events(&independent(&mut rng, 4_500_000, chance_of_false));
        let stream = plain.encode(EncoderOptions::new());
        check(&Bitmap::open(&stream[..]).unwrap(), &plain, &mut rng);
    }
}

#[test]
fn more_blocks_than_the_index_lists_answer() {
    let mut rng = Rng::with_seed(3);
    let parts = Vec::from_iter((0..9000).map(|index| match index % 7 {
        0..3 => Plain::of_streaks([(false, 10)]),
        _ => scattered(&mut rng, 2, 2, 5),
    }));
    let joined = parts
        .iter()
        .flat_map(|part| part.encode(EncoderOptions::new()))
        .collect();
    for stream in [records(EncoderOptions::new(), &parts).concat(), joined] {
        check(
            &Bitmap::open(&stream[..]).unwrap(),
            &Plain::joined(&parts),
            &mut rng,
        );
    }
}

#[test]
fn the_longest_stream_answers() {
    for value in [false, true] {
        let plain = Plain::of_streaks([(value, 1), (!value, u64::MAX - 3), (value, 2)]);
        let stream = plain.encode(EncoderOptions::new());
        check(
            &Bitmap::open(&stream[..]).unwrap(),
            &plain,
            &mut Rng::with_seed(4),
        );
    }
}

#[test]
fn the_budget_bounds_what_is_kept() {
    let block = Encoder::default().encode_runs(&[9; 100_000]).unwrap();
    let stream = block.repeat(200);
    within_memory(12 << 20, || {
        let mut bitmap = Bitmap::open(&stream).unwrap();
        bitmap.set_max_memory(2 << 20);
        for block in 0..200 {
            assert_eq!(bitmap.rank(block * 1_000_000 + 10), Ok(block * 900_000 + 9));
        }
    });
}

#[test]
fn a_bitmap_owns_its_bytes_on_any_thread() {
    let mut encoder = Encoder::new(EncoderOptions::new().hint(Hint::Png).width(3)).unwrap();
    let stream = encoder.encode_bools(&[0, 1, 1]).unwrap();
    let bitmap = Bitmap::open(stream.clone()).unwrap();
    assert_eq!((bitmap.hint(), bitmap.width()), (Some(Hint::Png), Some(3)));
    assert!(matches!(
        bitmap.contains_each(&[1], &mut []),
        Err(Error::Argument(_))
    ));
    let answer = std::thread::spawn(move || (bitmap.select(1), bitmap.into_inner()));
    assert_eq!(answer.join().unwrap(), (Ok(Some(2)), stream));
}
