//! Every model on every kind of block, whether or not the encoder would choose it.

use fastrand::Rng;

use super::{EdgeList, Model, Plan, read, write};
use crate::error::Fault;
use crate::kernels::level::at_every_level;

fn list_of(length: u32, pairs: &[(u64, u64)]) -> EdgeList {
    EdgeList::of_pairs(length, pairs.len(), pairs.iter().copied()).unwrap()
}

fn list_where(length: u32, mut is_mark: impl FnMut(u32) -> bool) -> EdgeList {
    let events = Vec::from_iter((0..length).map(&mut is_mark));
    let (mut pairs, mut gap) = (Vec::new(), 0);
    for streak in events.chunk_by(bool::eq) {
        if streak[0] {
            pairs.push((std::mem::take(&mut gap), streak.len() as u64));
        } else {
            gap = streak.len() as u64;
        }
    }
    list_of(length, &pairs)
}

fn models(width: u32, cycle: u32) -> [Model; 4] {
    let (picture, table) = (Model::Picture { width }, Model::Table { width, cycle });
    [
        picture,
        table,
        Model::Line,
        Model::Drift {
            season: if cycle.is_multiple_of(2) { 0 } else { width },
        },
    ]
}

/// The payload, once it is seen to decode.
fn payload(list: &mut EdgeList, model: Model) -> Vec<u8> {
    let mut payload = Vec::new();
    list.restart();
    assert!(write(list, Plan::new(model, 0, list.edge_count()), &mut payload).unwrap());
    let found = read(&payload, list.length.into(), list.marks.into()).unwrap();
    assert!(found.edges == list.edges, "{model:?}");
    assert_eq!(found.steps_taken(), list.steps_taken());
    payload
}

#[test]
fn the_documented_examples() {
    let mut list = list_of(96, &[(15, 4), (7, 6), (6, 7), (6, 5), (9, 1)]);
    let page = include_str!("../../../../docs/format/mixed.md");
    for (name, model) in ["Picture", "Table", "Line", "Drift"]
        .iter()
        .zip(models(12, 2))
    {
        let payload = payload(&mut list, model);
        let digits = Vec::from_iter(payload.iter().map(|byte| format!("{byte:02x}")));
        let row = format!("| {name} | `{}` |", digits.join(" "));
        assert!(page.contains(&row), "{row}");
    }
}

#[test]
fn every_model_round_trips_anything_alike_at_every_level() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..150 {
        let length = 8 + (rng.u32(..30_000) >> rng.u32(..12));
        let width = 8 + (rng.u32(..=length - 8) >> rng.u32(..10));
        let (period, streak, noise) = (1 << rng.u32(1..12), 1 << rng.u32(..7), 2 << rng.u32(..14));
        let pattern = Vec::from_iter((0..rng.usize(2..=period)).map(|_| rng.u8(..3) == 0));
        let is_mark =
            |at: u32| pattern[at as usize / streak % pattern.len()] != (rng.u32(..noise) == 0);
        let mut list = list_where(length, is_mark);
        if (1..=length / 2).contains(&list.marks) {
            for model in models(width, rng.u32(2..=16)) {
                let first = payload(&mut list, model);
                at_every_level(|| assert_eq!(payload(&mut list, model), first));
            }
        }
    }
}

#[test]
fn time_goes_by_the_edge() {
    let longest = u64::from(u32::MAX);
    let square = [vec![(1 << 31, 300)], vec![((1 << 16) - 300, 300); 299]].concat();
    for pairs in [
        &[(0, 1)][..],
        &[(longest - 1, 1)],
        &[(5, longest / 2)],
        &square,
    ] {
        let mut list = list_of(u32::MAX, pairs);
        for model in [Model::Picture { width: 1 << 16 }, Model::Line] {
            assert!(payload(&mut list, model).len() < 60);
            assert!(list.steps_taken() < 6000, "{model:?}");
        }
    }
}

#[test]
fn a_long_repeat_is_copied_wholesale() {
    let mut rng = Rng::with_seed(2);
    let pattern = Vec::from_iter((0..1000).map(|_| rng.u8(..3) == 0));
    let mut list = list_where(1 << 20, |at| pattern[at as usize % 1000] != (at == 777_777));
    for model in &models(333, 2)[..3] {
        // The pattern itself is 115 bytes of information.
        assert!(payload(&mut list, *model).len() < 300, "{model:?}");
        assert!(list.steps_taken() < 12_000, "{model:?}");
    }
}

#[test]
fn a_block_that_needs_too_many_steps_is_not_written() {
    let (mut list, mut out) = (list_where(3000, |at| at % 3 == 0), vec![7]);
    for model in models(30, 2) {
        list.steps_left = 1000;
        assert_eq!(
            write(&mut list, Plan::new(model, 0, 0), &mut out),
            Ok(false)
        );
        assert_eq!(out, [7]);
    }
}

#[test]
fn the_limits_are_faults() {
    let cause = |payload: &[u8], length, marks| match read(payload, length, marks) {
        Err(Fault::Corrupt(cause)) => cause,
        _ => "",
    };
    assert!(cause(&[], 1 << 32, 1).contains("too long"));
    assert!(cause(&[], (1 << 23) + 1, 1).contains("too many steps"));
    // A picture's width with no end, and then one that is wider than the block.
    assert!(cause(&[0x80], 100, 1).contains("out of range"));
    assert!(cause(&[0x80, 0x80], 100, 1).contains("out of range"));

    let mut list = list_of((1 << 22) + 1, &vec![(1, 1); 73_729]);
    let forged = {
        let mut out = Vec::new();
        write(&mut list, Plan::new(Model::Line, 0, 0), &mut out).unwrap();
        out
    };
    assert!(cause(&forged, (1 << 22) + 1, 73_729).contains("too many streaks"));
}

#[test]
fn garbage_is_corrupt_or_within_the_block() {
    let (mut rng, mut accepted) = (Rng::with_seed(3), 0);
    for _ in 0..4000 {
        let length = 2 + (rng.u64(..(1 << 32) - 2) >> rng.u32(..32));
        let marks = 1 + rng.u64(..(length / 2).min(300));
        let mut payload = Vec::from_iter((0..rng.usize(1..30)).map(|_| rng.u8(..)));
        // Drift would take its time over the long ones.
        payload[0] |= u8::from(length > 1 << 16) << 5;
        if let Ok(list) = read(&payload, length, marks) {
            assert!(list.edges.is_sorted_by(|a, b| a < b));
            assert!(list.edges.iter().all(|&edge| u64::from(edge) < length));
            accepted += 1;
        }
    }
    assert!(accepted > 500, "{accepted}");
}

#[test]
fn the_survey_tells_the_kinds_apart() {
    let mut rng = Rng::with_seed(4);
    for one_in in [2, 3, 8, 37, 300] {
        let list = list_where(300_000, |_| rng.u32(..one_in) == 0);
        assert!(list.looks_independent() && !list.has_patterns(), "{one_in}");
        assert!(
            !list.repeats().are_common && !list.has_columns(100),
            "{one_in}"
        );
    }
    let drifting = list_where(100_000, |at| rng.u32(..10) < 2 + at / 512 % 2);
    assert!(!drifting.looks_independent() && !drifting.has_patterns());

    assert!(drifting.season().unwrap().is_multiple_of(256));
    assert_ne!(drifting.season(), Ok(0));

    let beats = Vec::from_iter((0..500).map(|_| (rng.u64(280..320), 1)));
    assert!(list_of(200_000, &beats).is_steady() && !drifting.is_steady());
    assert!(list_where(700_000, |at| at % 7 < 3).repeats().are_common);

    let mut recent = 1u32;
    let parity = list_where(100_000, |_| {
        recent = recent << 1 | (recent >> 9 ^ recent >> 6 ^ u32::from(rng.u8(..4) == 0)) & 1;
        recent & 1 == 1
    });
    assert!(parity.has_patterns());

    let choices = Vec::from_iter((0..500).map(|_| rng.u32(..5).pow(2)));
    assert_eq!(
        list_where(10_000, |at| choices[at as usize / 20] == at % 20).period(0),
        Some(20)
    );

    let day = Vec::from_iter((0..1440).map(|_| rng.u8(..40) == 0));
    let log = list_where(200_000, |at| day[at as usize % 1440] && at / 1440 % 7 != 6);
    let repeats = log.repeats();
    assert!(repeats.are_common && log.period(repeats.distance) == Some(1440));
    let days = Model::Table {
        width: 1440,
        cycle: 7,
    };
    assert_eq!(
        log.model_of_rows(10_080, 500, &mut Vec::new()),
        Ok(Some(days))
    );
}
