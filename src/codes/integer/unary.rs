//! The unary code: n ones and a zero.

use super::{Coder, Prefix};
use crate::bits::{Misread, MsbReader, MsbWriter};

#[derive(Clone, Copy)]
pub(super) struct Unary;

impl Coder for Unary {
    fn length(self, value: u64) -> u128 {
        u128::from(value) + 1
    }

    fn write(self, value: u64, out: &mut MsbWriter) {
        out.put_unary(value);
    }

    fn read(self, input: &mut MsbReader) -> Result<u64, Misread> {
        self.read_up_to(u64::MAX, input)
    }
}

impl Prefix for Unary {
    fn read_up_to(self, most: u64, input: &mut MsbReader) -> Result<u64, Misread> {
        input.take_unary(most)
    }
}
