//! Seeded events, a byte each, and their other layouts.

use fastrand::Rng;
use gizmo::BitOrder;

/// A geometric length of at least one, with about this mean.
fn length_around(rng: &mut Rng, mean: f64) -> usize {
    1 + ((1.0 - rng.f64()).ln() / (1.0 - 1.0 / mean).ln()) as usize
}

/// Streaks of trues and of falses in turn, with these mean lengths.
pub fn streaky(rng: &mut Rng, length: usize, trues: f64, falses: f64) -> Vec<u8> {
    let (mut events, mut value) = (Vec::with_capacity(length), rng.bool());
    while events.len() < length {
        let streak = length_around(rng, if value { trues } else { falses });
        events.resize(
            length.min(events.len().saturating_add(streak)),
            value.into(),
        );
        value = !value;
    }
    events
}

/// Independent events, each false with this probability.
pub fn independent(rng: &mut Rng, length: usize, chance_of_false: f64) -> Vec<u8> {
    streaky(
        rng,
        length,
        1.0 / chance_of_false,
        1.0 / (1.0 - chance_of_false),
    )
}

pub fn roulette(seed: u64, length: usize) -> Vec<u8> {
    independent(&mut Rng::with_seed(seed), length, 1.0 / 37.0)
}

/// Events of one kind picked at random: constant, independent, streaky or periodic.
fn any_kind(rng: &mut Rng, length: usize) -> Vec<u8> {
    let mut events = match rng.u8(0..8) {
        0 => vec![1; length],
        1 => {
            let period = rng.usize(2..200);
            (0..length)
                .map(|index| u8::from(index % period != 0))
                .collect()
        }
        2 | 3 => {
            let means = [1.0, 1.5, 4.0, 30.0, 900.0, 200_000.0];
            let (trues, falses) = (means[rng.usize(..6)], means[rng.usize(..6)]);
            streaky(rng, length, trues, falses)
        }
        _ => {
            let one_in =
                [2.0, 2.7, 4.0, 8.0, 15.0, 27.0, 37.0, 58.0, 300.0, 5e3, 1e6][rng.usize(..11)];
            independent(rng, length, 1.0 / one_in)
        }
    };
    if rng.bool() {
        events.iter_mut().for_each(|event| *event ^= 1);
    }
    events
}

/// Events of one to three kinds in turn.
pub fn mixed(rng: &mut Rng, length: usize) -> Vec<u8> {
    let mut events = Vec::new();
    for _ in 0..rng.usize(0..3) {
        let part = rng.usize(0..=length - events.len());
        events.extend(any_kind(rng, part));
    }
    events.extend(any_kind(rng, length - events.len()));
    events
}

pub fn noise(rng: &mut Rng, size: usize) -> Vec<u8> {
    let mut bytes = vec![0; size];
    rng.fill(&mut bytes);
    bytes
}

/// Records of bytes, in which a column is constant, counts, drifts, or has a few values.
pub fn table(rng: &mut Rng, width: usize, length: usize) -> Vec<u8> {
    let (kinds, mut bytes) = (noise(rng, width), noise(rng, width.min(length)));
    for at in width..length {
        let (kind, above) = (kinds[at % width], bytes[at - width]);
        bytes.push(match kind % 4 {
            0 => above,
            1 => above.wrapping_add(kind),
            2 => above.wrapping_add(rng.u8(..4)),
            _ => kind ^ rng.u8(..4),
        });
    }
    bytes
}

pub fn mask_of(index: usize, order: BitOrder) -> u8 {
    if order == BitOrder::LsbFirst {
        1 << (index % 8)
    } else {
        0x80 >> (index % 8)
    }
}

/// The events from bit `first` on, among bits of `filler`.
pub fn packed(events: &[u8], first: usize, order: BitOrder, filler: u8) -> Vec<u8> {
    let mut bits = vec![filler; (first + events.len()).div_ceil(8)];
    for (index, &event) in (first..).zip(events) {
        let mask = mask_of(index, order);
        bits[index / 8] = bits[index / 8] & !mask | (mask * event);
    }
    bits
}

/// The runs that a false closes.
pub fn runs_of(events: &[u8]) -> Vec<u64> {
    let mut runs: Vec<u64> = events
        .split(|&event| event == 0)
        .map(|trues| trues.len() as u64)
        .collect();
    runs.pop();
    runs
}

pub fn positions_of(events: &[u8], start: usize) -> Vec<u64> {
    (start as u64..)
        .zip(events)
        .filter(|(_, event)| **event != 0)
        .map(|(position, _)| position)
        .collect()
}

pub fn count_trues(events: &[u8]) -> u64 {
    events.iter().map(|&event| u64::from(event)).sum()
}
