//! The rows or the columns of a block's cells: each is predicted, and what is left over is coded.

use super::lattice::{Cell, MAX_INDEX};
use crate::bits::{BitReader, BitWriter, number_bits};
use crate::codes::binned;
use crate::error::{Fault, OutOfMemory};
use crate::memory;

pub(super) const COLUMN: usize = 0;
pub(super) const ROW: usize = 1;

/// Order 0 predicts nothing, 1 the previous value, 2 the previous step again, and 3 the previous bend.
const MAX_ORDER: usize = 3;
const ORDER_BITS: u32 = 2;

/// The residues by which a form is judged.
const SAMPLE: usize = 2048;

/// How residues become the values of a sequence.
#[derive(Clone, Copy)]
struct Form {
    order: usize,
    /// Values are distances to either side of the base, and not above it.
    is_folded: bool,
    base: i64,
}

impl Form {
    #[inline]
    fn value(self, residue: i64) -> u64 {
        let distance = residue - self.base;
        if self.is_folded {
            fold(distance)
        } else {
            distance as u64
        }
    }

    #[inline]
    fn residue(self, value: u64) -> i64 {
        let distance = if self.is_folded {
            unfold(value)
        } else {
            value as i64
        };
        self.base.wrapping_add(distance)
    }
}

fn fold(value: i64) -> u64 {
    (value << 1 ^ value >> 63) as u64
}

fn unfold(value: u64) -> i64 {
    (value >> 1) as i64 ^ -((value & 1) as i64)
}

/// The first cells have too few before them, and take a lower order.
#[inline]
fn prediction<const AXIS: usize>(cells: &[Cell], at: usize, order: usize) -> i64 {
    match order.min(at) {
        0 => 0,
        1 => cells[at - 1][AXIS],
        2 => 2 * cells[at - 1][AXIS] - cells[at - 2][AXIS],
        _ => 3 * (cells[at - 1][AXIS] - cells[at - 2][AXIS]) + cells[at - 3][AXIS],
    }
}

/// A column's lowest bit is left out, since its row gives it.
#[inline]
fn residue<const AXIS: usize>(cells: &[Cell], at: usize, order: usize) -> i64 {
    (cells[at][AXIS] - prediction::<AXIS>(cells, at, order)) >> u32::from(AXIS == COLUMN)
}

/// Bins are coarsest among the greatest values, where one that is part empty wastes up to 0.06 bits
/// a value. This base makes evenly spread residues fill it, and leaves the ragged edge to finer bins.
fn aligned_base(least: i64, greatest: i64) -> i64 {
    let span = greatest - least + 1;
    let unit = 1 << span.ilog2().saturating_sub(3);
    least - (-span).rem_euclid(unit)
}

/// The form that looks smallest, for at least one cell.
fn choose<const AXIS: usize>(cells: &[Cell]) -> Form {
    let forms = (0..=MAX_ORDER.min(cells.len() - 1)).flat_map(|order| {
        let count = cells.len() - order;
        let residue = |at| residue::<AXIS>(cells, at, order);
        let mut sample = [0; SAMPLE];
        let sample = &mut sample[..count.min(SAMPLE)];
        // Scattered within each stretch, so that no period in the data is in step with the sample.
        let (taken, stretch) = (sample.len(), count / sample.len());
        for (index, slot) in sample.iter_mut().enumerate() {
            let scatter = (index as u32).wrapping_mul(0x9e37_79b9) as usize >> 16;
            *slot = residue(order + index * count / taken + scatter % stretch);
        }
        let median = *sample.select_nth_unstable(taken / 2).1;
        let extremes = (order..cells.len()).map(residue);
        let (least, greatest) = extremes.fold((median, median), |(least, greatest), residue| {
            (residue.min(least), residue.max(greatest))
        });
        let head = (0..order).map(|at| number_bits(fold(residue(at))));
        let head_bits: u32 = head.sum();
        let aligned = aligned_base(least, greatest);
        [(false, least), (false, aligned), (true, median)].map(|(is_folded, base)| {
            let form = Form {
                order,
                is_folded,
                base,
            };
            let mut values = [0; SAMPLE];
            for (value, &residue) in values.iter_mut().zip(&*sample) {
                *value = form.value(residue);
            }
            let fixed_bits = head_bits + number_bits(fold(base));
            let bits = binned::estimate_bits(&values[..taken], count as u64);
            // A sample is too small to show all that the aligned base saves.
            let unseen = if (is_folded, base) == (false, aligned) {
                bits / 256
            } else {
                0
            };
            (bits - unseen + u64::from(fixed_bits), form)
        })
    });
    let best = forms.min_by_key(|&(bits, _)| bits);
    best.expect("order 0 is always tried").1
}

pub(super) fn write<const AXIS: usize>(
    cells: &[Cell],
    out: &mut BitWriter,
) -> Result<(), OutOfMemory> {
    if cells.is_empty() {
        return Ok(());
    }
    let form = choose::<AXIS>(cells);
    let residue = |at| residue::<AXIS>(cells, at, form.order);
    out.put(form.order as u64, ORDER_BITS)?;
    out.put(form.is_folded.into(), 1)?;
    for number in (0..form.order).map(residue).chain([form.base]) {
        out.put_number(fold(number))?;
    }
    let mut values = memory::with_room(cells.len())?;
    values.extend((form.order..cells.len()).map(|at| form.value(residue(at))));
    binned::Encoder::default().write(&values, out)
}

/// The rows come first.
pub(super) fn read<const AXIS: usize>(
    input: &mut BitReader,
    cells: &mut [Cell],
) -> Result<(), Fault> {
    if cells.is_empty() {
        return Ok(());
    }
    let (order, is_folded) = (input.take(ORDER_BITS) as usize, input.take(1) == 1);
    if order >= cells.len() {
        return Err(Fault::Corrupt("the pairs have an impossible order"));
    }
    for at in 0..order {
        place::<AXIS>(cells, at, order, unfold(input.take_number()?))?;
    }
    let form = Form {
        order,
        is_folded,
        base: unfold(input.take_number()?),
    };
    let mut values = memory::filled(cells.len() - order, 0_u64)?;
    binned::Decoder::default().read(input, &mut values)?;
    (order..)
        .zip(values)
        .try_for_each(|(at, value)| place::<AXIS>(cells, at, order, form.residue(value)))
}

#[inline]
fn place<const AXIS: usize>(
    cells: &mut [Cell],
    at: usize,
    order: usize,
    residue: i64,
) -> Result<(), Fault> {
    let predicted = prediction::<AXIS>(cells, at, order);
    let index = predicted.wrapping_add(match AXIS {
        COLUMN => residue << 1 | (predicted ^ cells[at][ROW]) & 1,
        _ => residue,
    });
    if index.unsigned_abs() > MAX_INDEX {
        return Err(Fault::Corrupt("a pair lies outside the lattice"));
    }
    cells[at][AXIS] = index;
    Ok(())
}
