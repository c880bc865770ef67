//! Sequences of integers, each written as a bin under tANS and a raw offset into that bin.
//!
//! The encoder fits the bins to each sequence. One too short to repay a table takes the plain form.
//! The bits are specified in `docs/format/binned.md`.

mod bins;
mod offsets;
mod partition;
mod plain;
mod popular;
mod survey;
#[cfg(test)]
mod tests;

use super::ans::{self, Weights, cost::BIT};
use crate::bits::{BitReader, BitWriter};
use crate::error::{Fault, OutOfMemory};
use crate::memory::Grow;
use bins::Bins;
use plain::Plain;
use std::ops::BitOr;
use survey::Cells;

/// The longest sequence.
pub(crate) const MAX_VALUES: usize = 1 << 16;
/// Fewer values than this are not worth the search for bins, unless they are all the same.
const MIN_BINNED_VALUES: usize = 12;

/// An integer that a sequence can hold.
pub(crate) trait Value: Copy + Default + Ord + BitOr<Output = Self> + Into<u64> {
    const MAX: Self;

    /// The low bits of `value`.
    fn truncate(value: u64) -> Self;
}

impl Value for u32 {
    const MAX: Self = Self::MAX;

    #[inline(always)]
    fn truncate(value: u64) -> Self {
        value as Self
    }
}

impl Value for u64 {
    const MAX: Self = Self::MAX;

    #[inline(always)]
    fn truncate(value: u64) -> Self {
        value
    }
}

/// What a sequence costs in some form.
#[derive(Clone, Copy)]
struct Size {
    /// Paid once.
    table_bits: u64,
    /// In proportion to the length, in units of [`BIT`].
    values_cost: u64,
}

impl Size {
    fn bits(self) -> u64 {
        self.table_bits + self.values_cost.div_ceil(BIT)
    }
}

/// The form chosen for a sequence.
enum Form<'a> {
    Plain(Plain),
    Binned {
        bins: &'a Bins,
        cells: &'a Cells,
        weights: &'a Weights,
    },
}

/// Finds the smaller form of `values`, and lends it to `then`: its tables are too large to move.
fn with_best_form<T: Value, R>(
    values: &[T],
    is_smooth: bool,
    then: impl FnOnce(Form, Size) -> R,
) -> R {
    debug_assert!((1..=MAX_VALUES).contains(&values.len()));
    let varied = values.iter().any(|&value| value != values[0]);
    let (plain, plain_size);
    if values.len() == 1 || varied && values.len() < MIN_BINNED_VALUES {
        (plain, plain_size) = Plain::fit(values.iter().map(|&value| (value.into(), 1)));
        return then(Form::Plain(plain), plain_size);
    }
    let (mut bins, mut cells) = (Bins::new(), Cells::new());
    (plain, plain_size) = if varied {
        partition::choose_bins(values, is_smooth, &mut bins, &mut cells)
    } else {
        bins.push(bins::Bin::exact(values[0].into()), values.len() as u32);
        Plain::fit([(values[0].into(), values.len() as u32)].into_iter())
    };
    let weights = &Weights::fit(bins.counts());
    let size = Size {
        table_bits: 1 + bins.description_bits() + weights.overhead_bits(),
        values_cost: weights.symbols_cost(bins.counts()) + bins.offset_bits() * BIT,
    };
    if plain_size.bits() <= size.bits() {
        return then(Form::Plain(plain), plain_size);
    }
    let (bins, cells) = (&bins, &cells);
    then(
        Form::Binned {
            bins,
            cells,
            weights,
        },
        size,
    )
}

/// About how many bits `total` values would take, tables included, if they were distributed like
/// the sample `values`. Values of the sample beyond [`MAX_VALUES`] are ignored.
pub(crate) fn estimate_bits<T: Value>(values: &[T], total: u64) -> u64 {
    let sample = &values[..values.len().min(MAX_VALUES)];
    if sample.is_empty() {
        return 0;
    }
    let (size, bins) = with_best_form(sample, false, |form, size| match form {
        Form::Plain(_) => (size, 1),
        Form::Binned { bins, .. } => (size, bins.len() as u64),
    });
    let length = sample.len() as u64;
    // Weights suit their own sample better than other values, by about half a nat each.
    let flattery = (bins - 1) * ans::cost::NAT / 2;
    let cost = u128::from(size.values_cost) * u128::from(total)
        + u128::from(flattery) * u128::from(total.saturating_sub(length));
    let bits = cost.div_ceil(u128::from(length * BIT))
        + u128::from(size.table_bits) * u128::from(total.div_ceil(MAX_VALUES as u64));
    bits.try_into().unwrap_or(u64::MAX)
}

/// Scratch space for writing sequences: three bytes a value, and 12 KiB.
#[derive(Default)]
pub(crate) struct Encoder {
    symbols: Vec<u8>,
    ans: ans::Encoder,
}

impl Encoder {
    /// Writes 1 to [`MAX_VALUES`] values with their table, but not their count.
    pub(crate) fn write<T: Value>(
        &mut self,
        values: &[T],
        out: &mut BitWriter,
    ) -> Result<(), OutOfMemory> {
        self.write_as(values, false, out)
    }

    /// The same, but in less time, for values of which no single one is expected to stand out.
    pub(crate) fn write_smooth<T: Value>(
        &mut self,
        values: &[T],
        out: &mut BitWriter,
    ) -> Result<(), OutOfMemory> {
        self.write_as(values, true, out)
    }

    fn write_as<T: Value>(
        &mut self,
        values: &[T],
        is_smooth: bool,
        out: &mut BitWriter,
    ) -> Result<(), OutOfMemory> {
        with_best_form(values, is_smooth, |form, _| match form {
            Form::Plain(plain) => {
                out.put(0, 1)?;
                plain.write(values, out)
            }
            Form::Binned {
                bins,
                cells,
                weights,
            } => {
                out.put(1, 1)?;
                bins.write(out)?;
                self.symbols.grow_to(values.len())?;
                let symbols = &mut self.symbols[..values.len()];
                cells.classify(values, symbols);
                self.ans.write(weights, symbols, out)?;
                offsets::write(bins, symbols, values, out)
            }
        })
    }
}

/// Scratch space for reading sequences.
#[derive(Default)]
pub(crate) struct Decoder {
    symbols: Vec<u8>,
    ans: ans::Decoder,
}

impl Decoder {
    /// Fills `values`, which must be as many as were written. Reading past the end of the input is
    /// left for [`BitReader::finish`] to report.
    pub(crate) fn read<T: Value>(
        &mut self,
        input: &mut BitReader,
        values: &mut [T],
    ) -> Result<(), Fault> {
        if input.take(1) == 0 {
            return plain::read(input, values);
        }
        let mut bins = Bins::new();
        bins.read(input, T::MAX.into())?;
        self.symbols.grow_to(values.len())?;
        let symbols = &mut self.symbols[..values.len()];
        self.ans.read(input, bins.len(), symbols)?;
        offsets::read(&bins, symbols, input, values);
        Ok(())
    }
}
