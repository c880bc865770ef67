//! The step code: `11` for each whole 3, then the remainder in two bits.
//!
//! That is a unary part of two ones a step. A remainder of 2 (`10`) makes their number odd, and a
//! remainder of 0 or 1 (`00`, `01`) follows the zero as one more bit.

use super::{Coder, Prefix};
use crate::bits::{Misread, MsbReader, MsbWriter};

#[derive(Clone, Copy)]
pub(super) struct Step;

fn leading_ones(value: u64) -> u64 {
    value / 3 * 2 + value % 3 / 2
}

impl Coder for Step {
    fn length(self, value: u64) -> u128 {
        u128::from(value / 3 * 2 + 2)
    }

    fn write(self, value: u64, out: &mut MsbWriter) {
        out.put_unary(leading_ones(value));
        out.put(value % 3, u32::from(value % 3 < 2));
    }

    fn read(self, input: &mut MsbReader) -> Result<u64, Misread> {
        self.read_up_to(u64::MAX, input)
    }
}

impl Prefix for Step {
    fn read_up_to(self, most: u64, input: &mut MsbReader) -> Result<u64, Misread> {
        let ones = input.take_unary(leading_ones(most))?;
        let whole = ones / 2 * 3;
        let remainder = if ones % 2 == 1 { 2 } else { input.take(1)? };
        if remainder > most - whole {
            return Err(Misread::TooLarge);
        }
        Ok(whole + remainder)
    }
}
