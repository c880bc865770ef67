//! Seeded sets in streams of every build.

use fastrand::Rng;
use gizmo::{Compatibility, EncoderOptions, Level};

use crate::support::data::mixed;
use crate::support::plain::{Plain, records};
use crate::support::scenes;

/// Streaks of up to 2^`true_bits` and 2^`false_bits` events.
pub fn scattered(rng: &mut Rng, pairs: usize, true_bits: u32, false_bits: u32) -> Plain {
    let pair = |_| {
        [(false, false_bits), (true, true_bits)]
            .map(|(value, bits)| (value, rng.u64(1..=1 << bits)))
    };
    Plain::of_streaks((0..pairs).flat_map(pair))
}

fn inverted(plain: &Plain) -> Plain {
    Plain::of_streaks(
        plain
            .streaks
            .iter()
            .map(|&(value, length)| (!value, length)),
    )
}

/// A part for a block. The greater `scale`, from 0 to 2, the sparser it may be.
fn part(rng: &mut Rng, scale: u8) -> Plain {
    let (length, pairs) = (1 << rng.u32(0..15), 1 << rng.u32(0..10));
    let (length, pairs) = (rng.usize(1..=length), rng.usize(1..=pairs));
    let plain = match (scale, rng.u8(0..6)) {
        (0, 0) => Plain::of_events(&mixed(rng, length.next_multiple_of(64))),
        (0, 1) => {
            let kinds = [
                scenes::discs,
                scenes::records,
                scenes::timetable,
                scenes::repeats,
            ];
            Plain::of_events(&kinds[rng.usize(..4)](rng, length + 2000).0)
        }
        (0, _) | (_, 0) => Plain::of_events(&mixed(rng, length)),
        (1, 1) => Plain::of_streaks([(true, rng.u64(1..1 << 24))]),
        (1, 2) => scattered(rng, pairs, 12, 14),
        (1, _) => scattered(rng, pairs, 0, 15),
        (_, 1) => Plain::of_streaks([(true, rng.u64(1..1 << 44))]),
        (_, 2) => scattered(rng, pairs, 34, 34),
        (_, 3) => Plain::of_streaks(
            (0..pairs).flat_map(|_| [(false, rng.u64(1..99) * 1_000_000_000 - 1), (true, 1)]),
        ),
        _ => scattered(rng, pairs, 1, 33),
    };
    if rng.u8(..3) == 0 {
        inverted(&plain)
    } else {
        plain
    }
}

/// Events after `lead`, in one or two streams of a few blocks each.
pub fn sample(rng: &mut Rng, scale: u8, lead: u64) -> (Plain, Vec<u8>) {
    let (mut whole, mut bytes) = (Vec::new(), Vec::new());
    for stream in 0..rng.usize(1..=2) {
        let mut parts = Vec::from_iter((0..rng.usize(0..4)).map(|_| part(rng, scale)));
        if stream == 0 && lead > 0 {
            parts.insert(0, Plain::of_streaks([(rng.u8(..4) > 0, lead)]));
        }
        let options = match rng.u8(..8) {
            0 => EncoderOptions::new().level(Level::Best),
            1 | 2 => EncoderOptions::new().compatibility(Compatibility::V0_1),
            _ => EncoderOptions::new(),
        };
        bytes.extend(match rng.u8(..3) {
            0 => Plain::joined(&parts).encode(options),
            _ => records(options, &parts).concat(),
        });
        whole.extend(parts);
    }
    (Plain::joined(&whole), bytes)
}

/// Nothing, or so much that what follows lies across 2^32, or near 2^64.
pub fn any_lead(rng: &mut Rng) -> u64 {
    [0, 0, (1 << 32) - 5000, u64::MAX - (1 << 50)][rng.usize(..4)]
}
