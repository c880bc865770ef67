//! Copy lists, and the repeats and difference codecs.

use super::binned::sequence;
use super::bits::Bits;
use super::events::{Pair, inner_block};
use super::{Result, note, require};

/// For each of `total` items, the distance that it is copied from, or 0 for a literal.
fn copy_list(bits: &mut Bits, total: u64) -> Result<Vec<usize>> {
    let last = bits.number()?;
    require(last < 65_536)?;
    let mut list = || sequence(bits, last + 1, 32);
    let (literals, lengths, distances) = (list()?, list()?, list()?);
    let (mut items, mut distance) = (Vec::new(), 0);
    for ((literals, less_one), stated) in literals.into_iter().zip(lengths).zip(distances) {
        if stated != 0 {
            distance = stated;
        }
        let start = items.len() as u64 + literals;
        require((1..=start).contains(&distance) && start + less_one < total)?;
        items.resize(start as usize, 0);
        items.resize((start + less_one + 1) as usize, distance as usize);
    }
    items.resize(total as usize, 0);
    Ok(items)
}

fn count_literals(distances: &[usize]) -> u64 {
    distances.iter().filter(|&&distance| distance == 0).count() as u64
}

/// Also says whether the items were pairs.
pub fn pairs(bits: &mut Bits, length: u64, marks: u64) -> Result<(Vec<Pair>, bool)> {
    let has_pairs = bits.bits(1)? == 1;
    note(has_pairs, "repeats of pairs");
    note(!has_pairs, "repeats of gaps");
    let (total, most) = match has_pairs {
        true => (bits.number()?.saturating_add(1), 73_728),
        false => (marks, 147_456),
    };
    require(length < 1 << 32 && total <= most)?;
    let distances = copy_list(bits, total)?;
    let count = count_literals(&distances);
    let mut values = || -> Result<Vec<u64>> {
        let mut literals = Vec::new();
        for start in (0..count).step_by(65_536) {
            literals.extend(sequence(bits, (count - start).min(65_536), 32)?);
        }
        let (mut literals, mut values) = (literals.into_iter(), Vec::new());
        for (at, &distance) in distances.iter().enumerate() {
            values.push(match distance {
                0 => literals.next().unwrap(),
                _ => values[at - distance],
            });
        }
        Ok(values)
    };
    let mut pairs = Vec::from_iter(values()?.into_iter().map(|gap| (gap, 1)));
    if has_pairs {
        for (at, (pair, less_one)) in pairs.iter_mut().zip(values()?).enumerate() {
            *pair = (pair.0 + u64::from(at > 0), less_one + 1);
        }
    }
    Ok((pairs, has_pairs))
}

/// Whether each event is true.
pub fn difference(bits: &mut Bits, length: u64) -> Result<Vec<bool>> {
    let distances = copy_list(bits, length)?;
    bits.padding()?;
    let stretches = distances.chunk_by(|a, b| a == b).count();
    note(stretches == 2, "a difference at one distance");
    note(stretches > 3, "a difference with several copies");
    let mut inner = |length| -> Result<_> {
        let streaks = inner_block(bits, length, |codec| codec <= 10)?.into_iter();
        Ok(streaks.flat_map(|(value, count)| std::iter::repeat_n(value, count as usize)))
    };
    let count = count_literals(&distances);
    let (mut literals, mut flips) = (inner(count)?, inner(length - count)?);
    let mut events = Vec::<bool>::new();
    for (at, &distance) in distances.iter().enumerate() {
        events.push(match distance {
            0 => literals.next().unwrap(),
            _ => events[at - distance] != flips.next().unwrap(),
        });
    }
    Ok(events)
}
