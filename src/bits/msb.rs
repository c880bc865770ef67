//! Writing and reading bits, most significant first.

use super::low_bits;

/// Fills a slice that the caller has made long enough.
pub(crate) struct MsbWriter<'a> {
    out: &'a mut [u8],
    written: usize,
    /// Bits not yet in `out`, from the top down. The others are zero.
    pending: u64,
    /// Under 64.
    pending_bits: u32,
}

impl<'a> MsbWriter<'a> {
    pub(crate) fn new(out: &'a mut [u8]) -> Self {
        Self {
            out,
            written: 0,
            pending: 0,
            pending_bits: 0,
        }
    }

    /// Writes the low `width` bits of `value`, for a width of up to 64.
    #[inline]
    pub(crate) fn put(&mut self, value: u64, width: u32) {
        let field = value.unbounded_shl(u64::BITS - width);
        let room = u64::BITS - self.pending_bits;
        self.pending |= field >> self.pending_bits;
        if width < room {
            self.pending_bits += width;
            return;
        }
        self.out[self.written..][..8].copy_from_slice(&self.pending.to_be_bytes());
        self.written += 8;
        self.pending = field.unbounded_shl(room);
        self.pending_bits = width - room;
    }

    /// Writes `ones` one bits and a zero.
    #[inline]
    pub(crate) fn put_unary(&mut self, ones: u64) {
        for _ in 0..ones / 64 {
            self.put(u64::MAX, 64);
        }
        self.put(u64::MAX << 1, (ones % 64) as u32 + 1);
    }

    /// Fills the last byte with `padding` bits.
    pub(crate) fn finish(self, padding: bool) {
        let fill = if padding { u64::MAX } else { 0 };
        let bytes = (self.pending | fill >> self.pending_bits).to_be_bytes();
        let length = self.pending_bits.div_ceil(8) as usize;
        self.out[self.written..][..length].copy_from_slice(&bytes[..length]);
    }
}

/// Why a code could not be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Misread {
    Truncated,
    TooLarge,
}

pub(crate) struct MsbReader<'a> {
    data: &'a [u8],
    position: u64,
}

impl<'a> MsbReader<'a> {
    pub(crate) fn new(data: &'a [u8]) -> Self {
        Self { data, position: 0 }
    }

    /// How many bits have been read.
    pub(crate) fn position(&self) -> u64 {
        self.position
    }

    /// The next 64 bits, with zeros past the end.
    #[inline]
    fn peek(&self) -> u64 {
        let rest = &self.data[(self.position / 8) as usize..];
        let bytes = rest.first_chunk().copied().unwrap_or_else(|| {
            let mut bytes = [0; 16];
            bytes[..rest.len()].copy_from_slice(rest);
            bytes
        });
        (u128::from_be_bytes(bytes) << (self.position % 8) >> 64) as u64
    }

    #[inline]
    fn skip(&mut self, width: u32) -> Result<(), Misread> {
        let end = self.position + u64::from(width);
        if end > self.data.len() as u64 * 8 {
            return Err(Misread::Truncated);
        }
        self.position = end;
        Ok(())
    }

    /// Reads a field of up to 64 bits.
    #[inline]
    pub(crate) fn take(&mut self, width: u32) -> Result<u64, Misread> {
        let field = low_bits(self.peek().rotate_left(width), width);
        self.skip(width).map(|()| field)
    }

    /// Counts one bits, of which there may be `most`, and consumes the zero after them.
    #[inline]
    pub(crate) fn take_unary(&mut self, most: u64) -> Result<u64, Misread> {
        let mut total = 0;
        loop {
            let ones = self.peek().leading_ones();
            total += u64::from(ones);
            if total > most {
                return Err(Misread::TooLarge);
            }
            if ones < u64::BITS {
                return self.skip(ones + 1).map(|()| total);
            }
            self.skip(ones)?;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_width_round_trips_after_every_unary_part() {
        let mut rng = fastrand::Rng::with_seed(13);
        for ones in 0..200 {
            for width in 0..=64 {
                let value = rng.u64(..);
                let bits = ones + 1 + u64::from(width);
                let mut bytes = vec![0x55; bits.div_ceil(8) as usize];
                let mut out = MsbWriter::new(&mut bytes);
                out.put_unary(ones);
                out.put(value, width);
                out.finish(true);

                let mut input = MsbReader::new(&bytes);
                assert_eq!(input.take_unary(ones), Ok(ones));
                assert_eq!(input.take(width), Ok(low_bits(value, width)));
                assert_eq!(input.position(), bits);
                assert_eq!(input.take_unary(7), Err(Misread::Truncated));
            }
        }
    }

    #[test]
    fn a_unary_part_over_its_bound_is_too_large() {
        let read = |most| MsbReader::new(&[0xff; 16]).take_unary(most);
        assert_eq!(read(127), Err(Misread::TooLarge));
        assert_eq!(read(128), Err(Misread::Truncated));
    }
}
