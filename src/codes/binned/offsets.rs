//! Each value's offset into its bin, as raw bits. Narrow offsets move several to a word.

use super::Value;
use super::bins::Bins;
use crate::bits::{BitReader, BitWriter, WORD_BITS};
use crate::error::OutOfMemory;
use crate::kernels::tuned;

pub(super) fn write<T: Value>(
    bins: &Bins,
    symbols: &[u8],
    values: &[T],
    out: &mut BitWriter,
) -> Result<(), OutOfMemory> {
    tuned(
        #[inline(always)]
        || {
            let done = match WORD_BITS.checked_div(bins.widest()) {
                None => values.len(),
                Some(4..) => write_groups::<T, 4>(bins, symbols, values, out)?,
                Some(2..) => write_groups::<T, 2>(bins, symbols, values, out)?,
                Some(1) => write_groups::<T, 1>(bins, symbols, values, out)?,
                Some(0) => 0,
            };
            for (&symbol, &value) in symbols[done..].iter().zip(&values[done..]) {
                let (lower, width) = bin_of(bins, symbol);
                out.put(value.into() - lower, width)?;
            }
            Ok(())
        },
    )
}

pub(super) fn read<T: Value>(bins: &Bins, symbols: &[u8], input: &mut BitReader, values: &mut [T]) {
    tuned(
        #[inline(always)]
        || {
            let done = match WORD_BITS.checked_div(bins.widest()) {
                None => {
                    for (&symbol, value) in symbols.iter().zip(&mut *values) {
                        *value = T::truncate(bin_of(bins, symbol).0);
                    }
                    return;
                }
                Some(4..) => read_groups::<T, 4>(bins, symbols, input, values),
                Some(2..) => read_groups::<T, 2>(bins, symbols, input, values),
                Some(1) => read_groups::<T, 1>(bins, symbols, input, values),
                Some(0) => 0,
            };
            for (&symbol, value) in symbols[done..].iter().zip(&mut values[done..]) {
                let (lower, width) = bin_of(bins, symbol);
                *value = T::truncate(lower + input.take(width));
            }
        },
    );
}

#[inline(always)]
fn bin_of(bins: &Bins, symbol: u8) -> (u64, u32) {
    let index = usize::from(symbol);
    (bins.lowers[index], bins.widths[index].into())
}

/// Writes all whole groups of `N` offsets, and returns how many offsets that is.
#[inline(always)]
fn write_groups<T: Value, const N: usize>(
    bins: &Bins,
    symbols: &[u8],
    values: &[T],
    out: &mut BitWriter,
) -> Result<usize, OutOfMemory> {
    let groups = symbols
        .as_chunks::<N>()
        .0
        .iter()
        .zip(values.as_chunks::<N>().0);
    let fields = groups.map(|(symbols, values)| {
        let (mut joined, mut joined_width) = (0, 0);
        for (&symbol, &value) in symbols.iter().zip(values) {
            let (lower, width) = bin_of(bins, symbol);
            joined |= (value.into() - lower) << joined_width;
            joined_width += width;
        }
        (joined, joined_width)
    });
    out.put_all(bins.offset_bits() as usize, fields)?;
    Ok(values.len() / N * N)
}

/// Reads all whole groups of `N` offsets, and returns how many offsets that is.
#[inline(always)]
fn read_groups<T: Value, const N: usize>(
    bins: &Bins,
    symbols: &[u8],
    input: &mut BitReader,
    values: &mut [T],
) -> usize {
    // A copy stays in registers.
    let mut reader = input.clone();
    let groups = values.as_chunks_mut::<N>().0;
    for (symbols, values) in symbols.as_chunks::<N>().0.iter().zip(&mut *groups) {
        let mut word = reader.peek();
        for (&symbol, value) in symbols.iter().zip(values) {
            let (lower, width) = bin_of(bins, symbol);
            *value = T::truncate(lower + (word & ((1 << width) - 1)));
            word >>= width;
            reader.skip(width);
        }
    }
    *input = reader;
    groups.len() * N
}
