//! Seeded events with rows, periods, repeats, common factors or trends, at any length.

use fastrand::Rng;

use super::data::{independent, streaky, table};
use super::pipes::any_size;
use super::plain::Plain;

/// Events, and the width of their rows or 0.
pub type Structure = (Plain, u64);

/// Each makes about as many streaks as it is asked for.
pub const STRUCTURES: [fn(&mut Rng, usize) -> Structure; 12] = [
    mask,
    period,
    noisy_rows,
    repeats,
    skewed,
    text,
    timestamps,
    identifiers,
    intervals,
    schedule,
    far_out,
    pulses,
];

/// One of `STRUCTURES`, or now and then two in turn. It may be inverted, and its width wrong or 0.
pub fn any_structure(rng: &mut Rng, kind: usize, streaks: usize) -> Structure {
    let (mut plain, width) = STRUCTURES[kind % STRUCTURES.len()](rng, streaks);
    if rng.u8(..6) == 0 {
        let (kind, streaks) = (rng.usize(..STRUCTURES.len()), any_size(rng, streaks));
        let (next, _) = STRUCTURES[kind](rng, streaks);
        plain = Plain::joined([&plain, &next.part(0..u64::MAX - plain.length())]);
    }
    if rng.u8(..4) == 0 {
        plain.streaks.iter_mut().for_each(|streak| streak.0 ^= true);
    }
    let wrong = any_size(rng, plain.length().saturating_add(2) as usize >> 1) as u64;
    (plain, [0, 0, 0, width, width, wrong][rng.usize(..6)])
}

/// Trues from each start to its end, in order. Those that overlap are merged.
pub fn of_spans(spans: impl IntoIterator<Item = (u64, u64)>) -> Plain {
    let mut done = 0;
    Plain::of_streaks(spans.into_iter().flat_map(|(start, end)| {
        let (start, end) = (start.max(done), end.max(done));
        [
            (false, start - std::mem::replace(&mut done, end)),
            (true, end - start),
        ]
    }))
}

pub fn of_positions(positions: impl IntoIterator<Item = u64>) -> Plain {
    of_spans(positions.into_iter().map(|at| (at, at + 1)))
}

fn size(rng: &mut Rng, most: usize) -> u64 {
    any_size(rng, most) as u64
}

/// Outlines that wander, jump, are born and die. `spacing` is about the events in a streak.
pub fn outlines(rng: &mut Rng, streaks: usize, across: usize, spacing: u64) -> Structure {
    let (width, calm) = (2 * across as u64 * spacing, size(rng, 60));
    let (mut row, mut spans, mut top) = (Vec::new(), Vec::new(), 0);
    while 2 * spans.len() < streaks {
        while row.len() < 2 * across {
            let start = rng.u64(..width);
            row.extend([start, width.min(start + rng.u64(1..=spacing))]);
        }
        for edge in &mut row {
            let reach = if rng.u8(..) == 0 {
                spacing
            } else {
                1 + spacing.ilog2() as u64 / 4
            };
            if rng.u64(..calm) == 0 {
                *edge = (*edge + rng.u64(..=2 * reach))
                    .saturating_sub(reach)
                    .min(width);
            }
        }
        row.sort();
        if rng.u8(..20) == 0 {
            let at = rng.usize(..row.len() - 1);
            row.drain(at..at + 2);
        }
        spans.extend(row.chunks(2).map(|two| (top + two[0], top + two[1])));
        top += width * if rng.u16(..500) == 0 { 9 } else { 1 };
    }
    (of_spans(spans), width)
}

pub fn mask(rng: &mut Rng, streaks: usize) -> Structure {
    let (across, spacing) = (any_size(rng, streaks / 8), 4 + size(rng, 3000));
    outlines(rng, streaks, across, spacing)
}

/// A row again and again, in which one event in `one_in` is flipped: for good, if flips `last`.
pub fn repeated(rng: &mut Rng, row: &[u8], length: usize, one_in: f64, last: bool) -> Plain {
    let mut events = independent(rng, length, 1.0 - 1.0 / one_in);
    for at in 0..length {
        events[at] ^= if last && at >= row.len() {
            events[at - row.len()]
        } else {
            row[at % row.len()]
        };
    }
    Plain::of_events(&events)
}

fn rows(rng: &mut Rng, streaks: usize, spacing: usize, one_in: f64) -> Structure {
    let length = streaks * spacing + 50;
    let (width, trues) = (
        1 + any_size(rng, length / 3),
        [1.0, 2.0, spacing as f64][rng.usize(..3)],
    );
    let (row, last) = (
        streaky(rng, width, trues, 2.0 * spacing as f64 - trues),
        rng.bool(),
    );
    (repeated(rng, &row, length, one_in, last), width as u64)
}

pub fn period(rng: &mut Rng, streaks: usize) -> Structure {
    let (spacing, one_in) = (1 + any_size(rng, 40), 300 * size(rng, 3000));
    rows(rng, streaks, spacing, one_in as f64)
}

pub fn noisy_rows(rng: &mut Rng, streaks: usize) -> Structure {
    let one_in = 8 + size(rng, 100);
    rows(rng, streaks, 2, one_in as f64)
}

/// Copies of earlier streaks from any distance, and so at any alignment.
pub fn repeats(rng: &mut Rng, streaks: usize) -> Structure {
    let most = [2 + size(rng, 20_000) * rng.u64(..2), size(rng, 9).pow(2)];
    let (mut pairs, longest) = (Vec::new(), 20 + any_size(rng, streaks));
    while 2 * pairs.len() < streaks.max(1) {
        let fresh = any_size(rng, longest / 2);
        pairs.extend((0..fresh).map(|_| most.map(|most| rng.u64(1..=most))));
        let start = pairs.len() - any_size(rng, pairs.len());
        (0..rng.usize(..longest)).for_each(|at| pairs.push(pairs[start + at]));
    }
    let pairs = pairs.into_iter().take(streaks / 2 + 1);
    (
        Plain::of_streaks(pairs.flat_map(|[gap, streak]| [(false, gap), (true, streak)])),
        0,
    )
}

/// Dense events whose only structure is their rate and their short streaks, which change once.
pub fn skewed(rng: &mut Rng, streaks: usize) -> Structure {
    let mut part = || {
        let means = [1.0 + 2.0 * rng.f64(), 2.0 + 5.0 * rng.f64()];
        streaky(rng, streaks * 2 + 1, means[0], means[1])
    };
    (Plain::of_events(&[part(), part()].concat()), 0)
}

pub fn of_bits(bytes: &[u8]) -> Plain {
    let bits = |&byte: &u8| (0..8).map(move |place| (byte >> place & 1 == 1, 1));
    Plain::of_streaks(bytes.iter().flat_map(bits))
}

/// Words or records as bits, the last byte perhaps cut.
pub fn text(rng: &mut Rng, streaks: usize) -> Structure {
    let word = |_| {
        Vec::from_iter(
            (0..rng.usize(2..9))
                .map(|_| rng.u8(b'a'..=b'z'))
                .chain([b' ']),
        )
    };
    let (words, mut bytes) = (Vec::from_iter((0..500).map(word)), Vec::new());
    while 4 * bytes.len() < streaks + 8 {
        bytes.extend(&words[any_size(rng, 500) - 1]);
    }
    if rng.u8(..4) == 0 {
        let width = any_size(rng, 40);
        bytes = table(rng, width, bytes.len());
    }
    (
        of_bits(&bytes).part(0..8 * bytes.len() as u64 - rng.u64(..8)),
        0,
    )
}

fn any_unit(rng: &mut Rng) -> u64 {
    [1000, 1 << 12, 60_000_000_000, 1 + size(rng, 1 << 30)][rng.usize(..4)]
}

/// Times on a grid, from which a few stray.
pub fn timestamps(rng: &mut Rng, streaks: usize) -> Structure {
    let (unit, step, one_in) = (any_unit(rng), size(rng, 200), 10 * size(rng, 1000));
    let mut time = rng.u64(..1 << 61) >> rng.u32(..62);
    let next = |_| {
        time += unit * rng.u64(1..=step);
        time + if rng.u64(..one_in) == 0 {
            rng.u64(..unit)
        } else {
            0
        }
    };
    (of_positions((0..=streaks / 2).map(next)), 0)
}

/// Milliseconds × 2^22 + a machine × 2^12 + a counter. Several may share a millisecond.
pub fn identifiers(rng: &mut Rng, streaks: usize) -> Structure {
    let (mut time, step, machines) = (rng.u64(..1 << 40), size(rng, 1000), size(rng, 32));
    let next = |_| {
        time += rng.u64(..=step);
        time << 22 | (300 + rng.u64(..machines)) << 12 | u64::from(rng.u8(..).leading_zeros())
    };
    let mut positions = Vec::from_iter((0..=streaks / 2).map(next));
    positions.sort();
    (of_positions(positions), 0)
}

/// Streaks that start and end on a grid.
pub fn intervals(rng: &mut Rng, streaks: usize) -> Structure {
    let (unit, most) = (any_unit(rng), [size(rng, 200), size(rng, 30)]);
    let streak = |at: usize| (at % 2 == 1, unit * rng.u64(1..=most[at % 2]));
    (Plain::of_streaks((0..streaks + 2).map(streak)), 0)
}

/// Another structure on a grid, with some noise in the low digits.
pub fn schedule(rng: &mut Rng, streaks: usize) -> Structure {
    let (coarse, _) = [period, noisy_rows, skewed, text][rng.usize(..4)](rng, streaks / 2 + 1);
    let (unit, jitter) = (1000 * size(rng, 1 << 20), size(rng, 8));
    let trues = (0..).zip(coarse.events()).filter(|event| event.1 == 1);
    let positions = trues.map(|(at, _)| at * unit + rng.u64(..jitter));
    (of_positions(positions.take(streaks / 2 + 1)), 0)
}

/// A grid that ends at the last possible event, or nearly, and may start at the first.
pub fn far_out(rng: &mut Rng, streaks: usize) -> Structure {
    let count = streaks as u64 / 2 + 2;
    let widest = u64::MAX / count / 4;
    let unit = [any_unit(rng).min(widest), widest, 1 << widest.ilog2()][rng.usize(..3)];
    let (mut time, jitter) = (u64::MAX - size(rng, 1 << 20), size(rng, 300).min(unit));
    let next = |_| {
        let position = time.saturating_sub(rng.u64(..jitter));
        time = time.saturating_sub(unit * rng.u64(1..8));
        position
    };
    let mut positions = Vec::from_iter((0..count).map(next));
    positions.extend(rng.bool().then(|| rng.u64(..3)));
    positions.sort();
    (of_positions(positions), 0)
}

/// Pulses whose pace wanders, perhaps timed in finer units than they were measured in.
pub fn pulses(rng: &mut Rng, streaks: usize) -> Structure {
    let (unit, span, sway) = ([1, 1, 1000][rng.usize(..3)], size(rng, 9), size(rng, 20));
    let (mut time, mut step) = (rng.u64(..1 << 61) >> rng.u32(..62), 99 + size(rng, 1 << 20));
    let next = |_| {
        step = (step + rng.u64(..=2 * sway) - sway).max(99);
        time += unit * step;
        (time, time + rng.u64(1..=span))
    };
    (of_spans((0..=streaks / 2).map(next)), 0)
}
