//! The gamma code: how many bits follow a value's highest one, then those bits.
//!
//! From Peter Elias, "Universal codeword sets and representations of the integers", IEEE
//! Transactions on Information Theory 21(2), 1975.

use super::{Coder, Prefix};
use crate::bits::{Misread, MsbReader, MsbWriter};

/// Holds the code of the count: unary for gamma proper, or step for step-gamma.
#[derive(Clone, Copy)]
pub(super) struct Gamma<P>(pub(super) P);

impl<P: Prefix> Coder for Gamma<P> {
    const LEAST: u64 = 1;

    fn length(self, value: u64) -> u128 {
        self.0.length(value.ilog2().into()) + u128::from(value.ilog2())
    }

    fn write(self, value: u64, out: &mut MsbWriter) {
        self.0.write(value.ilog2().into(), out);
        out.put(value, value.ilog2());
    }

    fn read(self, input: &mut MsbReader) -> Result<u64, Misread> {
        let width = self.0.read_up_to(63, input)? as u32;
        Ok(1 << width | input.take(width)?)
    }
}
