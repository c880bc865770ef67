//! Reading bits, least significant first.

use super::{WORD_BITS, low_bits};
use crate::error::Fault;
use crate::kernels::word_at;

/// Reads bits from a slice, and zeros past its end, so that loops need not check for overrun:
/// [`finish`](Self::finish) does, once.
#[derive(Clone)]
pub(crate) struct BitReader<'a> {
    data: &'a [u8],
    /// In bits.
    position: u64,
}

impl<'a> BitReader<'a> {
    pub(crate) fn new(data: &'a [u8]) -> Self {
        Self { data, position: 0 }
    }

    /// The next [`WORD_BITS`] bits at least, without consuming them.
    #[inline(always)]
    pub(crate) fn peek(&self) -> u64 {
        let start = (self.position / 8).min(usize::MAX as u64 - 8) as usize;
        word_at(self.data, start) >> (self.position % 8)
    }

    #[inline(always)]
    pub(crate) fn skip(&mut self, width: u32) {
        self.position += u64::from(width);
    }

    /// Reads a field of up to 64 bits.
    #[inline(always)]
    pub(crate) fn take(&mut self, width: u32) -> u64 {
        let word = self.peek();
        if width <= WORD_BITS {
            self.skip(width);
            return low_bits(word, width);
        }
        self.skip(WORD_BITS);
        let high = self.peek() << WORD_BITS;
        self.skip(width - WORD_BITS);
        low_bits(high | low_bits(word, WORD_BITS), width)
    }

    /// The data, and the bit of it that comes next, which may lie past its end.
    pub(crate) fn place(&self) -> (&'a [u8], usize) {
        (self.data, self.position as usize)
    }

    /// Ends the bits at the next byte boundary, and returns the bytes after that.
    pub(crate) fn finish_early(mut self) -> Result<&'a [u8], Fault> {
        let size = self.position.div_ceil(8).min(self.data.len() as u64);
        let rest;
        (self.data, rest) = self.data.split_at(size as usize);
        self.finish().map(|()| rest)
    }

    /// Checks that all the data was read and no more, apart from zeros that pad the last byte.
    pub(crate) fn finish(self) -> Result<(), Fault> {
        match (self.data.len() as u64 * 8).checked_sub(self.position) {
            None => Err(Fault::Corrupt("the payload ends before its codes do")),
            Some(8..) => Err(Fault::Corrupt("the payload goes on after its codes")),
            Some(_) if self.peek() != 0 => Err(Fault::Corrupt("the padding is not zero")),
            Some(_) => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bits::written;

    #[test]
    fn reads_back_every_width_at_every_offset() {
        let mut rng = fastrand::Rng::with_seed(2);
        for offset in 0..=64 {
            for width in 0..=64 {
                let fields = [offset, width, 3].map(|w| (low_bits(rng.u64(..), w), w));
                let bytes = written(|out| fields.iter().try_for_each(|&(v, w)| out.put(v, w)));
                let mut input = BitReader::new(&bytes);
                assert_eq!(fields.map(|(_, w)| (input.take(w), w)), fields);
                assert_eq!(input.finish(), Ok(()));
            }
        }
    }

    #[test]
    fn gives_zeros_past_the_end() {
        let mut input = BitReader::new(&[0xff]);
        assert_eq!([input.take(64), input.take(64)], [0xff, 0]);
    }

    #[test]
    fn finish_names_what_is_wrong() {
        for (width, cause) in [
            (17, "the payload ends before its codes do"),
            (8, "the payload goes on after its codes"),
            (9, "the padding is not zero"),
        ] {
            let mut input = BitReader::new(&[0, 2]);
            input.skip(width);
            assert_eq!(input.finish(), Err(Fault::Corrupt(cause)));
        }
    }
}
