//! Made-up inputs, each with one kind of structure.

use fastrand::Rng;

use crate::contest::{Contest, print_sizes};
use crate::gizmo::Library;
use crate::set::{File, Set};

const LENGTH: u64 = 4_000_000;
const VALUES: usize = 200_000;

/// A rising sum of steps of at least one, with about this mean.
fn arrivals(seed: u64, mean: f64) -> impl Iterator<Item = u64> {
    let (mut rng, mut time) = (Rng::with_seed(seed), 0);
    std::iter::repeat_with(move || {
        time += 1 + (-mean * (1.0 - rng.f64()).ln()) as u64;
        time
    })
}

fn repeated(pattern: &[bool], mut is_flipped: impl FnMut() -> bool) -> File {
    File::of_events(LENGTH, 0, |at| {
        pattern[at as usize % pattern.len()] ^ is_flipped()
    })
}

/// A few from one of eight machines in each of some milliseconds.
fn identifiers(rng: &mut Rng) -> File {
    let ids = arrivals(2, 20.0).flat_map(|millisecond| {
        let first = (400_000_000_000 + millisecond) << 22 | rng.u64(..8) << 12;
        first..=first + rng.u64(..3)
    });
    File::of_positions(ids.take(VALUES).collect())
}

pub fn run(library: &Library) {
    let mut rng = Rng::with_seed(1);
    let coins = Vec::from_iter((0..1000).map(|_| rng.bool()));
    let day = Vec::from_iter((0..1440).map(|_| rng.u8(..10) == 0));
    let nanoseconds =
        arrivals(1, 5000.0).map(|microsecond| (1_700_000_000_000_000 + microsecond) * 1000);
    let sets = [
        ("1,000 random events, repeated", repeated(&coins, || false)),
        (
            "`1101000`, repeated",
            repeated(&b"1101000".map(|digit| digit == b'1'), || false),
        ),
        (
            "A day of 1,440 minutes, repeated with one flip in 2,000",
            repeated(&day, || rng.u32(..2000) == 0),
        ),
        (
            "Nanosecond timestamps, measured in microseconds",
            File::of_positions(nanoseconds.take(VALUES).collect()),
        ),
        (
            "Identifiers: milliseconds × 2^22 + machine × 2^12 + counter",
            identifiers(&mut rng),
        ),
    ]
    .map(|(name, file)| Set {
        name: name.into(),
        files: vec![file],
    });
    let contests = sets
        .each_ref()
        .map(|set| Contest::hold(set, std::slice::from_ref(library), &[]));
    print_sizes("Size on made-up events, in bytes", "Input", &contests);
}
