//! Changes to steps, and back.

use fastrand::Rng;

use super::cases::{any_size, for_cases};
use super::guard::{guarded, guarded_room};
use crate::kernels::edges::{
    self, BIRTH, DROP, FAR, MAX_LANES, NEAR, NO_CHANGE, POSITION_LIMIT, Place, RUN, SHORTEST_RUN,
    STRAIGHT, Script,
};

/// An even count of changes in rows that wander, and their width.
fn any_picture(rng: &mut Rng) -> (Vec<u32>, u32) {
    let (across, calm) = (2 * any_size(rng, 6), any_size(rng, 10));
    let (width, mut row) = ((across * (1 + any_size(rng, 9))) as u32, Vec::new());
    let (mut changes, mut top) = (Vec::new(), [0, POSITION_LIMIT - 70 * width][rng.usize(..2)]);
    for _ in 0..any_size(rng, 6) {
        row.resize_with(across, || rng.u32(..width));
        for edge in &mut row {
            let reach = any_size(rng, 7) as u32 * u32::from(rng.usize(..calm) == 0);
            *edge = (*edge + rng.u32(..=2 * reach)).saturating_sub(reach) % width;
        }
        row.sort();
        row.dedup();
        changes.extend(row[..row.len() / 2 * 2].iter().map(|edge| top + edge));
        top += width;
    }
    changes.extend([top, top + 1]);
    (changes, width)
}

#[derive(Default)]
struct Naive {
    steps: Vec<u8>,
    numbers: [Vec<u32>; 4],
    /// Twice each change, plus one if its edge last went left.
    kept: Vec<u32>,
    above: usize,
}

fn naive(changes: &[u32], width: u32) -> Naive {
    let mut made = Naive::default();
    let Naive {
        steps,
        numbers,
        kept,
        above,
    } = &mut made;
    while let Some(&here) = changes.get(kept.len()) {
        let (next, after) = (kept.len(), changes.get(kept.len() + 1));
        if *above < next
            && changes[*above + 1] + width < here
            && (after.is_some() || *above + 2 < next)
        {
            steps.push(DROP);
            *above += 2;
        } else if let Some(after) =
            after.filter(|&&after| *above == next || after < changes[*above] + width)
        {
            steps.push(BIRTH);
            numbers[0].push(here - kept.last().map_or(0, |last| last / 2 + 1));
            numbers[1].push(after - here - 1);
            kept.extend([2 * here + 1, 2 * after]);
        } else {
            let (like, was_left) = (changes[*above] + width, kept[*above] % 2 == 1);
            let distance = here.abs_diff(like);
            let is_back = u32::from(distance > 0 && (here < like) != was_left);
            numbers[2].extend(
                distance
                    .checked_sub(NEAR + 1)
                    .map(|excess| 2 * excess + is_back),
            );
            steps.push(match is_back {
                _ if distance > NEAR => FAR,
                0 => 2 * distance as u8,
                _ => 1_u8.wrapping_sub(2 * distance as u8),
            });
            kept.push(2 * here + (u32::from(was_left) ^ is_back));
            *above += 1;
        }
    }
    made
}

#[test]
fn changes_become_steps() {
    for_cases(600, |rng| {
        let (changes, width) = any_picture(rng);
        let (expected, count) = (naive(&changes, width), changes.len());
        let window = guarded(&[&[u32::MAX], &changes[..], &[NO_CHANGE; MAX_LANES + 1]].concat());
        let mut ways = guarded(&Vec::from_iter(window.iter().map(|_| rng.u32(..))));
        let mut steps = guarded_room(expected.steps.len() + MAX_LANES);
        let mut lists = expected
            .numbers
            .each_ref()
            .map(|list| guarded_room(list.len() + MAX_LANES));
        let mut script = Script {
            steps: &mut steps,
            numbers: lists.each_mut().map(|list| &mut list[..]),
            step_count: 0,
            births: 0,
            far_moves: 0,
            runs: 0,
        };
        let end = script.align(
            &window,
            &mut ways,
            width,
            Place { next: 1, above: 1 },
            1 + count,
        );
        assert_eq!((end.next, end.above), (1 + count, 1 + expected.above));
        assert_eq!(script.steps[..script.step_count], expected.steps);
        assert_eq!(script.listed_numbers(), expected.numbers);
        let row = expected.kept[expected.above..]
            .iter()
            .map(|kept| (kept % 2).wrapping_neg());
        assert!(row.eq(ways[end.above..end.next].iter().copied()));
    });
}

#[test]
fn steps_become_changes() {
    for_cases(600, |rng| {
        let (changes, width) = any_picture(rng);
        let (mut made, mut steps) = (naive(&changes, width), Vec::new());
        for alike in made.steps.chunk_by(|a, b| a == b) {
            match (alike.len() as u32).checked_sub(SHORTEST_RUN) {
                Some(excess) if alike[0] == STRAIGHT && rng.bool() => {
                    made.numbers[3].push(excess);
                    steps.push(RUN);
                }
                _ => steps.extend(alike),
            }
        }
        let (count, kinds) = (steps.len(), [DROP, BIRTH, FAR, RUN]);
        let mut expected =
            Vec::from_iter((0..count as u32).filter(|&at| kinds.contains(&steps[at as usize])));
        steps.resize(count.next_multiple_of(64), STRAIGHT);
        let mut breaks = guarded_room(count + MAX_LANES);
        assert_eq!(
            edges::find_breaks(&guarded(steps.as_chunks().0), &mut breaks),
            kinds.map(|kind| steps.iter().filter(|&&step| step == kind).count())
        );
        assert!(breaks.starts_with(&expected));

        expected.push(count as u32);
        steps.resize(count + MAX_LANES, STRAIGHT);
        made.numbers[..2]
            .iter_mut()
            .for_each(|list| list.push(rng.u32(..)));
        let lists = made.numbers.each_ref().map(|list| guarded(list));
        let mut kept = guarded(&vec![u32::MAX; 1 + changes.len() + MAX_LANES]);
        let numbers = lists.each_ref().map(|list| &list[..]);
        let above = edges::follow(
            &guarded(&steps),
            &guarded(&expected),
            numbers,
            width,
            &mut kept,
            1,
        );
        assert_eq!(above, Some(1 + made.above));
        assert_eq!(kept[1..=changes.len()], made.kept);
    });
}
