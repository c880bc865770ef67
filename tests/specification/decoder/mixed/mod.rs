//! The mixed codec of `docs/format/mixed.md`: its plan, and the drift model.

mod learner;
mod line;
mod notation;
mod picture;
mod table;
mod walk;

use super::events::Pair;
use super::range::{Range, squash, stretch};
use super::{Fault, Result, require};
use notation::{Past, bits};
use walk::{Model, Walk};

pub fn pairs(payload: &[u8], length: u64, marks: u64) -> Result<Vec<Pair>> {
    require(length < 1 << 32)?;
    let (length, marks) = (length as i64, marks as i64);
    let (mut coder, mut past) = (Range::start(payload)?, Past::new(length, marks));
    if let Some(mut model) = model(&mut coder, length)? {
        let size = number(&mut coder, 10, (bits(marks) + 2).clamp(10, 16))?;
        Walk::new(&mut coder, &mut past, size).run(&mut *model)?;
    } else {
        drift(&mut coder, &mut past)?;
    }
    coder.finish()?;

    let mut end = 0;
    let pair = |edges: &[i64]| {
        let gap = edges[0] - end;
        end = *edges.get(1).unwrap_or(&length);
        (gap as u64, (end - edges[0]) as u64)
    };
    Ok(past.edges.chunks(2).map(pair).collect())
}

fn model(coder: &mut Range, length: i64) -> Result<Option<Box<dyn Model>>> {
    Ok(if coder.even() {
        let width = a_width(coder, 8, (1 << 32) - 1, length)?;
        Some(Box::new(picture::Picture::new(width)))
    } else if coder.even() {
        let width = a_width(coder, 3, 1 << 18, length)?;
        Some(Box::new(table::Table::new(width, number(coder, 2, 16)?)))
    } else if coder.even() {
        Some(Box::new(line::Line))
    } else {
        None
    })
}

fn number(coder: &mut Range, least: i64, most: i64) -> Result<i64> {
    let mut n = 0;
    while !coder.even() {
        n += 1;
        require(n < 32)?;
    }
    let v = (0..n).fold(1, |v, _| 2 * v + i64::from(coder.even()));
    require(least + v - 1 <= most)?;
    Ok(least + v - 1)
}

fn a_width(coder: &mut Range, least: i64, most: i64, length: i64) -> Result<i64> {
    let most = most.min(length);
    if !coder.even() {
        return number(coder, least, most);
    }
    let sides = (1..=length.isqrt()).rev().filter(|s| length % s == 0);
    let divisors = Vec::from_iter(sides.flat_map(|s| [length / s, s]));
    let index = number(coder, 0, (1 << 32) - 1)? as usize;
    let width = *divisors.get(index).ok_or(Fault::Corrupt)?;
    require((least..=most).contains(&width))?;
    Ok(width)
}

fn drift(coder: &mut Range, past: &mut Past) -> Result<()> {
    const LIMIT: i64 = 1 << 22;
    let season = if coder.even() {
        number(coder, 8, past.length)? as usize
    } else {
        0
    };
    require(past.length <= 1 << 23)?;
    let rate = (past.marks << 24) / past.length;
    let base = stretch(rate >> 8);
    let (mut mean, mut weight, mut bias) = ([rate; 4], [1 << 17; 4], [0; 16]);
    let mut groups = Vec::new();
    while past.now < past.length {
        let g = groups.len();
        if season > 0 && g >= season + 8 {
            mean[3] = groups[g - season - 8..=g - season + 7].iter().sum::<i64>() << 18;
        }
        let input = mean.map(|mean| stretch((15 * mean + rate) >> 12) - base);
        let logit = 4096 * base + (0..4).map(|i| input[i] * (weight[i] >> 8)).sum::<i64>();
        let pace = 3 + 32_768 / (256 * (g as i64 / 64) + 2048);

        let (mut errors, mut marks) = (0, 0);
        for now in past.now..past.length.min(past.now + 4) {
            let b = past.window(now, 4) as usize;
            let chance = squash((logit + bias[b]) >> 12);
            let e = i64::from(coder.read(chance));
            if e != past.value() {
                past.edges.push(now);
            }
            past.pass(1);
            let error = ((65_536 * e - chance) * pace) >> 6;
            bias[b] = (bias[b] + error).clamp(-LIMIT, LIMIT);
            (errors, marks) = (errors + error, marks + e);
        }
        // Otherwise the block can no longer have its count of marks.
        require(past.left(1) >= 0)?;

        for i in 0..4 {
            weight[i] = (weight[i] + ((input[i] * errors + 128) >> 8)).clamp(-LIMIT, LIMIT);
        }
        for (i, mean) in mean[..3].iter_mut().enumerate() {
            *mean += ((marks << 22) - *mean) >> (2 * i + 1);
        }
        groups.push(marks);
    }
    Ok(())
}
