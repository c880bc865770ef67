//! The form without a table: each value is a size class of fixed width, and then its bits.

use super::{Size, Value};
use crate::bits::{BitReader, BitWriter, bit_length, exp_golomb_bits};
use crate::codes::ans::cost::BIT;
use crate::error::{Fault, OutOfMemory};
use crate::kernels::tuned;

/// The Exp-Golomb orders of the two parameters.
const LONGEST_ORDER: u32 = 3;
const CLASS_ORDER: u32 = 1;

/// Class 0 holds the values of up to `floor` bits, and each later class those one bit longer.
#[derive(Clone, Copy)]
pub(super) struct Plain {
    /// The bit length of the largest value.
    longest: u32,
    class_bits: u32,
}

impl Plain {
    /// The best parameters for values given with their counts. Only bit lengths matter.
    pub(super) fn fit(values: impl Iterator<Item = (u64, u32)> + Clone) -> (Self, Size) {
        tuned(
            #[inline(always)]
            || {
                let longest = bit_length(values.clone().fold(0, |all, (value, _)| all | value));
                let candidates: [Self; 8] = std::array::from_fn(|class_bits| Self {
                    longest,
                    class_bits: class_bits as u32,
                });
                let floors = candidates.map(Self::floor);
                let (mut total, mut raw_bits) = (0, [0; 8]);
                for (value, count) in values {
                    total += count;
                    for (bits, floor) in raw_bits.iter_mut().zip(floors) {
                        *bits += count * bit_length(value >> 1).max(floor);
                    }
                }
                let values_bits =
                    |plain: Self| raw_bits[plain.class_bits as usize] + total * plain.class_bits;
                let mut best = candidates[0];
                for &candidate in &candidates[1..] {
                    if values_bits(candidate) < values_bits(best) {
                        best = candidate;
                    }
                }
                let parameter_bits = exp_golomb_bits(longest.into(), LONGEST_ORDER)
                    + exp_golomb_bits(best.class_bits.into(), CLASS_ORDER);
                let size = Size {
                    table_bits: u64::from(1 + parameter_bits),
                    values_cost: u64::from(values_bits(best)) * BIT,
                };
                (best, size)
            },
        )
    }

    fn floor(self) -> u32 {
        self.longest.saturating_sub((1 << self.class_bits) - 1)
    }

    pub(super) fn write<T: Value>(
        self,
        values: &[T],
        out: &mut BitWriter,
    ) -> Result<(), OutOfMemory> {
        out.put_exp_golomb(self.longest.into(), LONGEST_ORDER)?;
        out.put_exp_golomb(self.class_bits.into(), CLASS_ORDER)?;
        if self.longest == 0 {
            return Ok(());
        }
        let floor = self.floor();
        for &value in values {
            let class = bit_length(value.into()).saturating_sub(floor);
            out.put(class.into(), self.class_bits)?;
            out.put(value.into(), floor + class.saturating_sub(1))?;
        }
        Ok(())
    }
}

pub(super) fn read<T: Value>(input: &mut BitReader, values: &mut [T]) -> Result<(), Fault> {
    let longest = input.take_exp_golomb(LONGEST_ORDER)?;
    let class_bits = input.take_exp_golomb(CLASS_ORDER)?;
    if longest > bit_length(T::MAX.into()).into() || class_bits > bit_length(longest).into() {
        return Err(Fault::Corrupt("a plain sequence has impossible widths"));
    }
    if longest == 0 {
        values.fill(T::default());
        return Ok(());
    }
    let (longest, class_bits) = (longest as u32, class_bits as u32);
    let floor = Plain {
        longest,
        class_bits,
    }
    .floor();
    for value in values {
        let class = input.take(class_bits) as u32;
        if floor + class > longest {
            return Err(Fault::Corrupt("a value is longer than its sequence allows"));
        }
        let width = floor + class.saturating_sub(1);
        let highest_bit = u64::from(class > 0).unbounded_shl(width);
        *value = T::truncate(highest_bit | input.take(width));
    }
    Ok(())
}
