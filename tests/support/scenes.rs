//! Seeded events that depend on others: pictures, tables, logs, repeats and patterns.

use fastrand::Rng;

/// Events, a byte each, and the width of their rows or 0.
pub type Scene = (Vec<u8>, u64);

/// Each makes about as many events as it is asked for, and at least a few rows.
pub const SCENES: [fn(&mut Rng, usize) -> Scene; 7] =
    [discs, dither, records, timetable, repeats, pattern, drift];

fn rows(length: usize, width: usize, mut event: impl FnMut(usize, usize) -> bool) -> Scene {
    let events = (0..length.max(4 * width)).map(|at| event(at % width, at / width).into());
    (events.collect(), width as u64)
}

pub fn discs(rng: &mut Rng, length: usize) -> Scene {
    let side = 32 + length.isqrt();
    let discs = [(); 5].map(|()| [side, side, side / 4].map(|most| rng.usize(..most)));
    rows(side * rng.usize(side / 2..side), side, |x, y| {
        let covers =
            |[cx, cy, r]: &[usize; 3]| x.abs_diff(*cx).pow(2) + y.abs_diff(*cy).pow(2) <= r * r;
        discs.iter().filter(|disc| covers(disc)).count() % 2 == 1
    })
}

/// A slope of grey, with its error carried to the right and downwards.
pub fn dither(rng: &mut Rng, length: usize) -> Scene {
    let width = rng.usize(32..64) + length.isqrt();
    let mut errors = vec![0; width + 1];
    rows(length, width, |x, y| {
        let shade = ((x + 2 * y) % 256) as i32 + errors[x] + errors[x + 1];
        errors[x + 1] = (shade - 255 * i32::from(shade > 127)) / 2;
        shade > 127
    })
}

/// Narrow rows. Some columns copy the one before, and the others change now and then.
pub fn records(rng: &mut Rng, length: usize) -> Scene {
    let width = rng.usize(5..30);
    let mut row = vec![false; width];
    rows(length, width, |x, _| {
        row[x] = match x % 3 {
            2 => row[x - 1],
            _ => row[x] != (rng.usize(..8 << (x % 7)) == 0),
        };
        row[x]
    })
}

/// Departures on some days of the week, a few of which are cancelled or moved.
pub fn timetable(rng: &mut Rng, length: usize) -> Scene {
    let width = rng.u64(100..300) as usize;
    let mut days = Vec::from_iter((0..width).map(|x| {
        if x % 17 == 3 {
            rng.u8(..) | rng.u8(..)
        } else {
            0
        }
    }));
    rows(length, width, |x, y| {
        if rng.u8(..100) == 0 {
            days.swap(x, (x + 5) % width);
        }
        days[x] >> (y % 7) & 1 == 1 && rng.u8(..50) != 0
    })
}

/// Copies from any distance, with rare flips.
pub fn repeats(rng: &mut Rng, length: usize) -> Scene {
    let one_in = rng.u8(2..30);
    let mut events = Vec::from_iter((0..length / 10 + 50).map(|_| u8::from(rng.u8(..one_in) == 0)));
    while events.len() < length {
        let start = rng.usize(..events.len() / 2);
        for index in 0..rng.usize(..length / 3 + 2) {
            events.push(events[start + index] ^ u8::from(rng.u16(..9000) == 0));
        }
    }
    (events, 0)
}

/// Each event is the parity of two earlier ones, nine times in ten: 0.47 bits of information.
pub fn pattern(rng: &mut Rng, length: usize) -> Scene {
    let mut events = vec![1; 9];
    for at in 0..length {
        events.push(events[at] ^ events[at + 4] ^ u8::from(rng.u8(..10) == 0));
    }
    (events, 0)
}

/// A rate that rises from a tenth to a half again and again: 0.85 bits of information an event.
pub fn drift(rng: &mut Rng, length: usize) -> Scene {
    let event = |at| u8::from(rng.usize(..5000) < 500 + at % 2000);
    ((0..length).map(event).collect(), 0)
}
