//! The Rice code: Golomb's code for a modulus of 2^k, whose remainder is plain bits.
//!
//! From Robert Rice, "Some practical universal noiseless coding techniques", JPL Publication
//! 79-22, 1979.

use super::Coder;
use crate::bits::{Misread, MsbReader, MsbWriter};
use crate::error::{Error, Result};

pub(super) const EXPONENTS: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Rice {
    exponent: u32,
}

impl Rice {
    pub(super) fn new(exponent: u8) -> Result<Self> {
        if usize::from(exponent) >= EXPONENTS {
            return Err(Error::Argument("a Rice exponent must be from 0 to 63"));
        }
        let exponent = exponent.into();
        Ok(Self { exponent })
    }
}

impl Coder for Rice {
    fn length(self, value: u64) -> u128 {
        u128::from(value >> self.exponent) + u128::from(1 + self.exponent)
    }

    fn write(self, value: u64, out: &mut MsbWriter) {
        out.put_unary(value >> self.exponent);
        out.put(value, self.exponent);
    }

    fn read(self, input: &mut MsbReader) -> Result<u64, Misread> {
        let quotient = input.take_unary(u64::MAX >> self.exponent)?;
        Ok(quotient << self.exponent | input.take(self.exponent)?)
    }
}

/// The length of `values` under each exponent.
pub(super) fn lengths(values: &[u64]) -> [u128; EXPONENTS] {
    let all_bits = values.iter().fold(0, |all, value| all | value);
    std::array::from_fn(|exponent| {
        let coder = Rice {
            exponent: exponent as u32,
        };
        match all_bits >> exponent {
            0 => coder.length(0) * values.len() as u128,
            _ => values.iter().map(|&value| coder.length(value)).sum(),
        }
    })
}

/// The smallest exponent of the least length.
pub(super) fn best_exponent(lengths: &[u128; EXPONENTS]) -> u8 {
    let best = (0..EXPONENTS).min_by_key(|&exponent| lengths[exponent]);
    best.unwrap_or(0) as u8
}
