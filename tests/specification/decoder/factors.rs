//! The factors codec.

use super::binned::sequence;
use super::bits::Bits;
use super::events::{Pair, inner_block};
use super::{Fault, Result, note, require};

fn joined(high: u64, factor: u64, low: u64) -> Result<u64> {
    require(low < factor)?;
    let whole = u128::from(high) * u128::from(factor) + u128::from(low);
    whole.try_into().map_err(|_| Fault::Corrupt)
}

pub fn pairs(bits: &mut Bits, length: u64) -> Result<Vec<Pair>> {
    let factors: Vec<u64> = (0..=bits.bits(2)?)
        .map(|_| bits.number()?.checked_add(2).ok_or(Fault::Corrupt))
        .collect::<Result<_>>()?;
    let (shared, divided) = (bits.bits(1)? == 1, bits.bits(1)? == 1);
    let (first, falses, last) = (bits.number()?, bits.number()?, bits.number()?);
    bits.padding()?;
    require(last < 73_728 && falses.checked_add(last).is_some_and(|sum| sum < length))?;
    note(factors.len() > 1, "several factors");
    note(shared, "factors with shared quotients");
    note(divided, "factors with divided streaks");
    note(last >= 16_384, "factors in several chunks");

    let (mut quotients, mut position) = (Vec::new(), 0);
    for (value, count) in inner_block(bits, last + 1 + falses, |codec| {
        matches!(codec, 0..=12 | 14)
    })? {
        if value {
            require(count <= last + 1 - quotients.len() as u64)?;
            for position in position..position + count {
                quotients.push(position - if shared { quotients.len() as u64 } else { 0 });
            }
        }
        position += count;
    }
    require(quotients.len() as u64 == last + 1)?;

    let mut streaks = Vec::new();
    for chunk in quotients.chunks(16_384) {
        let mut list = || sequence(bits, chunk.len() as u64, 64);
        let remainders: Vec<_> = factors.iter().map(|_| list()).collect::<Result<_>>()?;
        let rests = divided.then(&mut list).transpose()?;
        for (at, mut span) in list()?.into_iter().enumerate() {
            let mut value = chunk[at];
            for (&factor, remainders) in factors.iter().zip(&remainders).rev() {
                value = joined(value, factor, remainders[at])?;
            }
            if let Some(rests) = &rests {
                span = joined(span, factors[0], rests[at])?;
            }
            streaks.push((i128::from(value), i128::from(span)));
        }
    }

    let (mut pairs, mut end) = (Vec::new(), 0);
    for &(value, span) in &streaks {
        let start = i128::from(first) + value - streaks[0].0;
        require((pairs.is_empty() || start > end) && start + span < length.into())?;
        pairs.push(((start - end) as u64, span as u64 + 1));
        end = start + span + 1;
    }
    Ok(pairs)
}
