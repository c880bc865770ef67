//! The first decisions of a payload, which say how the rest is modelled.

use std::ops::RangeInclusive;

use super::drift::RADIUS;
use crate::codes::range::{Coder, EVEN};
use crate::error::Fault;

/// The least widths leave each view room to see to the right in the row above.
const PICTURE_WIDTHS: RangeInclusive<u32> = 8..=u32::MAX;
pub(super) const TABLE_WIDTHS: RangeInclusive<u32> = 3..=1 << 18;
pub(super) const CYCLES: RangeInclusive<u32> = 2..=16;
const FEWEST_SLOT_BITS: u32 = 10;

/// A block of few marks has no use for large tables, and may not ask for them.
pub(super) fn most_slot_bits(marks: u64) -> u32 {
    (marks.max(1).ilog2() + 3).clamp(FEWEST_SLOT_BITS, 16)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Model {
    Picture { width: u32 },
    Table { width: u32, cycle: u32 },
    Line,
    Drift { season: u32 },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Plan {
    pub(super) model: Model,
    /// Each of the learner's tables has 2^this slots.
    pub(super) slot_bits: u32,
}

impl Plan {
    /// Suits the tables to a block that has so many `edges`, and that a fast codec fits in `size`
    /// bytes. Larger ones would only miss the cache.
    pub(crate) fn new(model: Model, edges: usize, size: usize) -> Self {
        let slot_bits = size.max(edges / 4).max(1 << FEWEST_SLOT_BITS).ilog2();
        Self { model, slot_bits }
    }

    /// Writes this plan, or reads one.
    pub(super) fn code(
        self,
        coder: &mut impl Coder,
        length: u32,
        marks: u32,
    ) -> Result<Self, Fault> {
        let (kind, distance, cycle) = match self.model {
            Model::Picture { width } => (0, width, 0),
            Model::Table { width, cycle } => (1, width, cycle),
            Model::Line => (2, 0, 0),
            Model::Drift { season } => (3, season, 0),
        };
        let model = match (0..3).find(|&next| coder.code(EVEN, kind == next)) {
            Some(0) => Model::Picture {
                width: code_width(coder, distance, PICTURE_WIDTHS, length)?,
            },
            Some(1) => Model::Table {
                width: code_width(coder, distance, TABLE_WIDTHS, length)?,
                cycle: code_number(coder, cycle, CYCLES)?,
            },
            Some(_) => Model::Line,
            None => {
                let season = match coder.code(EVEN, distance > 0) {
                    true => code_number(coder, distance, RADIUS..=length)?,
                    false => 0,
                };
                return Ok(Self::new(Model::Drift { season }, 0, 0));
            }
        };
        let most = most_slot_bits(marks.into());
        let slot_bits = code_number(coder, self.slot_bits.min(most), FEWEST_SLOT_BITS..=most)?;
        Ok(Self { model, slot_bits })
    }
}

const OUT_OF_RANGE: Fault =
    Fault::Corrupt("a mixed block's width, cycle, season or size is out of range");

/// Elias's gamma code, counted from the start of the range.
fn code_number(
    coder: &mut impl Coder,
    value: u32,
    range: RangeInclusive<u32>,
) -> Result<u32, Fault> {
    let number = u64::from(value.saturating_sub(*range.start())) + 1;
    let digits = (0..32).find(|&digits| coder.code(EVEN, number >> digits == 1));
    let found = (0..digits.ok_or(OUT_OF_RANGE)?).rfold(1, |found, digit| {
        found << 1 | u32::from(coder.code(EVEN, number >> digit & 1 == 1))
    });
    let value = range.start().checked_add(found - 1);
    value
        .filter(|value| range.contains(value))
        .ok_or(OUT_OF_RANGE)
}

/// A picture is usually whole and nearly square, so its width takes a few bits as one of the
/// length's divisors. That is a byte in fifty of a small mask.
fn code_width(
    coder: &mut impl Coder,
    width: u32,
    range: RangeInclusive<u32>,
    length: u32,
) -> Result<u32, Fault> {
    let range = *range.start()..=length.min(*range.end());
    let sides = (1..=length.isqrt())
        .rev()
        .filter(|&side| length.is_multiple_of(side));
    let mut divisors = sides.flat_map(|side| [length / side, side]);
    let rank = (width != 0 && length.is_multiple_of(width))
        .then(|| divisors.clone().position(|divisor| divisor == width))
        .flatten()
        .filter(|&rank| rank < width as usize);
    if !coder.code(EVEN, rank.is_some()) {
        return code_number(coder, width, range);
    }
    let rank = code_number(coder, rank.unwrap_or(0) as u32, 0..=u32::MAX)?;
    let width = divisors.nth(rank as usize);
    width
        .filter(|width| range.contains(width))
        .ok_or(OUT_OF_RANGE)
}
