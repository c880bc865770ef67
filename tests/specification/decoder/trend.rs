//! The trend codec.

use super::binned::sequence;
use super::bits::Bits;
use super::events::Pair;
use super::{Result, note, require};

fn signed(value: u64) -> u64 {
    if value.is_multiple_of(2) {
        value / 2
    } else {
        !(value / 2)
    }
}

pub fn pairs(bits: &mut Bits, length: u64, marks: u64) -> Result<Vec<Pair>> {
    let last = bits.number()?;
    require(last < marks)?;
    let (order, centre) = (bits.bits(2)? + 1, signed(bits.number()?));
    note(order == 1, "a steady trend");
    note(order > 2, "a curved trend");
    note(last >= 16_384, "a trend in several chunks");
    let (mut pairs, mut end) = (Vec::new(), 0);
    for first in (0..=last).step_by(16_384) {
        let count = (last + 1 - first).min(16_384);
        let openers = order.min(count);
        let mut values: Vec<u64> = (0..openers)
            .map(|_| bits.number().map(signed))
            .collect::<Result<_>>()?;
        if openers < count {
            let rests = sequence(bits, count - openers, 64)?.into_iter();
            values.extend(rests.map(|rest| signed(rest).wrapping_add(centre)));
        }
        for pass in (0..openers as usize).rev() {
            for at in pass + 1..values.len() {
                values[at] = values[at].wrapping_add(values[at - 1]);
            }
        }
        for (start, span) in values.into_iter().zip(sequence(bits, count, 64)?) {
            require((pairs.is_empty() || start > end) && start < length && span < length - start)?;
            pairs.push((start - end, span + 1));
            end = start + span + 1;
        }
        // No block has more streaks of marks.
        require(pairs.len() <= 1 << 21)?;
    }
    Ok(pairs)
}
