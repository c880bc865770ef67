//! Streaks as their bounds.

use super::cases::{any_size, coins, for_cases, packed};
use super::guard::{guarded, guarded_room};
use crate::kernels::streaks;

fn any_bounds(rng: &mut fastrand::Rng, first: u64) -> Vec<u64> {
    let mut bounds = vec![first];
    for _ in 0..rng.u8(1..4) {
        let longest = [any_size(rng, 10), any_size(rng, 7)];
        for at in 0..any_size(rng, 9) {
            bounds.push(bounds[bounds.len() - 1] + rng.usize(1..=longest[at % 2]) as u64);
        }
    }
    bounds
}

#[test]
fn streaks_are_drawn_and_counted() {
    for_cases(600, |rng| {
        let first = [0, 1 << 32, u64::MAX - (1 << 21)][rng.usize(..3)];
        let (bounds, value) = (guarded(&any_bounds(rng, first)), rng.bool());
        let mut events = Vec::new();
        for (at, bound) in bounds[1..].iter().enumerate() {
            events.resize((bound - first) as usize, value == (at % 2 == 0));
        }
        // Half of them end with the last word.
        let start = [rng.usize(..200), events.len().wrapping_neg() % 64][rng.usize(..2)];
        let mut canvas = coins(rng, (start + events.len()).next_multiple_of(64));
        let mut words = guarded(&packed(&canvas));
        streaks::draw(&bounds, value, rng.bool(), &mut words, start);
        canvas[start..][..events.len()].copy_from_slice(&events);
        assert!(*words == packed(&canvas));
        let count = events.iter().filter(|&&event| event == value).count();
        assert_eq!(streaks::count_alternate(&bounds), count as u64);
    });
}

#[test]
fn bounds_are_checked_narrowed_and_widened() {
    for_cases(300, |rng| {
        let first = rng.u64(..1 << 30);
        let mut bounds = guarded(&any_bounds(rng, first));
        let (at, rises) = (rng.usize(1..bounds.len()), rng.bool());
        if !rises {
            bounds[at] = bounds[at - 1] >> rng.u8(..2);
        }
        assert_eq!(streaks::is_rising(&bounds), rises);
        let (mut narrow, mut wide) = (guarded_room(bounds.len()), guarded_room(bounds.len()));
        streaks::narrow(&bounds, &mut narrow);
        narrow
            .iter_mut()
            .for_each(|value| *value = 2 * *value + rng.u32(..2));
        assert_eq!(streaks::widen_halves(&narrow, &mut wide), rises);
        assert_eq!(*wide, *bounds);
    });
}
