//! The golden streams of codecs 8 to 14.

use gizmo::{EncoderOptions, Level};

use super::super::plain::Plain;
use super::super::structures::{of_bits, of_positions};
use super::{Dice, Golden, independent, pairs, ring, words};

/// Streaks of trues that wander from row to row, one time in `calm`, and now and then jump or vanish.
fn stripes(rows: u64, across: u64, calm: u64) -> Plain {
    let (mut dice, mut shifts) = (Dice(8), vec![100_u64; 2 * across as usize]);
    let mut streaks = Vec::new();
    for _ in 0..rows {
        for shift in &mut shifts {
            *shift = match dice.below(12 * calm) {
                0 => 10 + dice.below(180),
                1..12 => (*shift + dice.below(5) - 2).clamp(10, 190),
                _ => *shift,
            };
        }
        for two in shifts.chunks(2) {
            let is_shown = dice.below(40 * calm) != 0;
            streaks.extend([
                (false, two[0]),
                (is_shown, 200 + two[1] - two[0]),
                (false, 200 - two[1]),
            ]);
        }
    }
    Plain::of_streaks(streaks)
}

/// Copies of a part, with a stray streak between each and the next.
fn scattered(part: &Plain, count: usize, most: u64) -> Plain {
    let mut dice = Dice(9);
    let copy = |_| {
        [
            part.clone(),
            Plain::of_streaks([(false, 1 + dice.below(most))]),
        ]
    };
    Plain::joined(&Vec::from_iter((0..count).flat_map(copy)))
}

/// Rows of coins, in which one event in `one_in` differs from that above.
fn noisy_rows(length: usize, width: usize, one_in: u64) -> Plain {
    let (mut dice, mut events) = (Dice(10), Vec::new());
    for at in 0..length {
        events.push(match at.checked_sub(width) {
            Some(above) => events[above] ^ u8::from(dice.below(one_in) == 0),
            None => dice.below(2) as u8,
        });
    }
    Plain::of_events(&events)
}

/// A true for each of `coarse`, `unit` times as far along, and up to `jitter` further.
fn on_grid(coarse: &Plain, unit: u64, jitter: u64) -> Plain {
    let mut dice = Dice(11);
    let trues = (0..).zip(coarse.events()).filter(|event| event.1 == 1);
    of_positions(trues.map(|(at, _)| 12_345 + at * unit + dice.below(jitter + 1)))
}

fn identifiers(count: usize) -> Plain {
    let (mut dice, mut time) = (Dice(12), 1 << 40);
    let next = |_| {
        time += dice.pick(&[0, 1, 2, 7, 30, 31, 55]);
        time << 22 | dice.pick(&[301, 302, 305, 311]) << 12 | dice.pick(&[0, 0, 2])
    };
    let mut positions = Vec::from_iter((0..count).map(next));
    positions.sort();
    of_positions(positions)
}

/// A true at each of these paces, or up to `jitter` later, in units of `unit`.
fn paced(paces: impl Iterator<Item = u64>, jitter: u64, unit: u64) -> Plain {
    let (mut dice, mut time) = (Dice(14), 777);
    of_positions(paces.map(|pace| {
        time += pace + dice.below(jitter + 1);
        time * unit
    }))
}

/// Bytes as bits, each picked from a list: 65,536 from each but the last.
fn picked_bytes(count: usize, lists: &[&[u8]]) -> Plain {
    let mut dice = Dice(13);
    let byte = |at: usize| dice.pick(lists[(at / 65_536).min(lists.len() - 1)]);
    of_bits(&Vec::from_iter((0..count).map(byte)))
}

pub fn goldens() -> Vec<Golden> {
    let default = EncoderOptions::new();
    let best = default.level(Level::Best);
    let (packed, edges, repeats) = (&["packed"][..], &["edges"][..], &["repeats"][..]);
    let (as_bytes, difference, factors) =
        (&["as bytes"][..], &["difference"][..], &["factors"][..]);
    let coins = |length| independent(length, true, 2);
    let few_bytes: [&[u8]; 2] = [&[0x24, 0x52, 0x91, 0x0a], &[0x11, 0x4a, 0xa4, 0x29, 0x85]];
    [
        (
            "packed-listed.gzm",
            packed,
            default,
            picked_bytes(300, &few_bytes),
        ),
        (
            "packed-rising.gzm",
            packed,
            default,
            independent(12_003, true, 5),
        ),
        (
            "packed-chunks.gzm",
            packed,
            default,
            picked_bytes(67_000, &few_bytes),
        ),
        ("edges.gzm", edges, default, ring(3000, 60, 20)),
        (
            "edges-far.gzm",
            edges,
            default.width(1200),
            stripes(60, 3, 1),
        ),
        (
            "edges-runs.gzm",
            edges,
            default.width(1600),
            stripes(200, 4, 20),
        ),
        (
            "edges-chunks.gzm",
            edges,
            default.width(8000),
            stripes(900, 20, 100),
        ),
        (
            "repeats-gaps.gzm",
            repeats,
            default,
            scattered(&pairs(40, &[9, 30, 77, 200, 1000], &[1]), 12, 900),
        ),
        (
            "repeats-pairs.gzm",
            repeats,
            default,
            scattered(&pairs(40, &[9, 30, 77, 200, 1000], &[3, 8, 50]), 12, 900),
        ),
        (
            "as-bytes.gzm",
            as_bytes,
            default,
            of_bits(&words(400).bytes),
        ),
        (
            "as-bytes-best.gzm",
            as_bytes,
            best,
            of_bits(&words(400).bytes),
        ),
        (
            "difference.gzm",
            difference,
            default.width(101),
            noisy_rows(4000, 101, 30),
        ),
        (
            "difference-copies.gzm",
            difference,
            default,
            scattered(&coins(700), 9, 20),
        ),
        (
            "factors.gzm",
            factors,
            default,
            on_grid(&independent(2000, true, 20), 1000, 0),
        ),
        (
            "factors-best.gzm",
            factors,
            best,
            on_grid(&independent(9000, true, 20), 1000, 3),
        ),
        ("factors-shared.gzm", factors, default, identifiers(150)),
        (
            "factors-divided.gzm",
            factors,
            default,
            pairs(
                150,
                &Vec::from_iter((1..200).map(|at| at * 60_000)),
                &Vec::from_iter((1..50).map(|at| at * 60_000)),
            ),
        ),
        (
            "factors-chunks.gzm",
            factors,
            default,
            on_grid(&noisy_rows(44_000, 101, 300), 1 << 30, 1),
        ),
        (
            "factors-repeats.gzm",
            factors,
            default,
            on_grid(&scattered(&independent(900, true, 20), 8, 99), 1 << 30, 3),
        ),
        (
            "trend-steady.gzm",
            &["trend"],
            default,
            paced((0..200).map(|_| 100_006), 4, 1),
        ),
        (
            "trend-chunks.gzm",
            &["trend"],
            default,
            paced((0..16_386).map(|at| 9 + at * at), 0, 1),
        ),
        (
            "factors-trend.gzm",
            factors,
            default,
            paced((0..200).map(|at| 900 + 7 * at), 2, 1000),
        ),
    ]
    .map(|(name, codecs, options, plain)| Golden {
        name,
        codecs,
        options,
        streams: vec![vec![plain]],
    })
    .into()
}
