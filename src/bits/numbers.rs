//! Self-delimiting numbers, for the tables and counts of the framed format.

use super::{BitReader, BitWriter, WORD_BITS, bit_length};
use crate::error::{Fault, OutOfMemory};

const TOO_LARGE: Fault = Fault::Corrupt("a number passes 64 bits");

/// The length of what [`BitWriter::put_exp_golomb`] writes.
#[inline]
pub(crate) fn exp_golomb_bits(value: u64, order: u32) -> u32 {
    2 * (value + (1 << order)).ilog2() + 1 - order
}

/// The length of what [`BitWriter::put_number`] writes.
#[inline]
pub(crate) fn number_bits(value: u64) -> u32 {
    let length = bit_length(value);
    exp_golomb_bits(length.into(), 0) + length.saturating_sub(1)
}

impl BitWriter<'_> {
    /// Writes a value that is likely to be about 2^`order` or less. Their sum must fit 64 bits.
    #[inline]
    pub(crate) fn put_exp_golomb(&mut self, value: u64, order: u32) -> Result<(), OutOfMemory> {
        let biased = value + (1 << order);
        let zeros = biased.ilog2() - order;
        self.put(1 << zeros, zeros + 1)?;
        self.put(biased, zeros + order)
    }

    /// Writes a value of any size: its bit length, then the bits below its highest.
    pub(crate) fn put_number(&mut self, value: u64) -> Result<(), OutOfMemory> {
        let length = bit_length(value);
        self.put_exp_golomb(length.into(), 0)?;
        self.put(value, length.saturating_sub(1))
    }
}

impl BitReader<'_> {
    #[inline(always)]
    pub(crate) fn take_exp_golomb(&mut self, order: u32) -> Result<u64, Fault> {
        let word = self.peek();
        let zeros = word.trailing_zeros();
        if 2 * zeros + order >= WORD_BITS {
            return self.take_long_exp_golomb(order);
        }
        self.skip(2 * zeros + order + 1);
        let top = 1 << (zeros + order);
        Ok((word >> (zeros + 1) & (top - 1)) + top - (1 << order))
    }

    #[cold]
    fn take_long_exp_golomb(&mut self, order: u32) -> Result<u64, Fault> {
        let zeros = self.clone().take(64).trailing_zeros();
        let width = zeros + order;
        if width >= u64::BITS {
            return Err(TOO_LARGE);
        }
        self.skip(zeros + 1);
        Ok((1 << width | self.take(width)) - (1 << order))
    }

    pub(crate) fn take_number(&mut self) -> Result<u64, Fault> {
        match self.take_exp_golomb(0)? {
            0 => Ok(0),
            length @ 1..=64 => Ok(1 << (length - 1) | self.take(length as u32 - 1)),
            _ => Err(TOO_LARGE),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bits::written;

    #[test]
    fn numbers_of_every_length_round_trip_in_their_stated_bits() {
        for value in (0..64).flat_map(|shift| [(1 << shift) - 1, 1 << shift, u64::MAX >> shift]) {
            let bytes = written(|out| (0..8).try_for_each(|_| out.put_number(value)));
            assert_eq!(bytes.len(), number_bits(value) as usize);
            assert_eq!(BitReader::new(&bytes).take_number(), Ok(value));
            for order in [0, 1, 11] {
                let value = value.min(u64::MAX - (1 << order));
                let bytes =
                    written(|out| (0..8).try_for_each(|_| out.put_exp_golomb(value, order)));
                assert_eq!(bytes.len(), exp_golomb_bits(value, order) as usize);
                assert_eq!(BitReader::new(&bytes).take_exp_golomb(order), Ok(value));
            }
        }
    }

    #[test]
    fn oversized_numbers_are_corrupt() {
        assert_eq!(BitReader::new(&[]).take_exp_golomb(0), Err(TOO_LARGE));
        let bytes = written(|out| out.put_exp_golomb(65, 0));
        assert_eq!(BitReader::new(&bytes).take_number(), Err(TOO_LARGE));
    }
}
