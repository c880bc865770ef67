//! Writing bits, least significant first.

use super::{WORD_BITS, low_bits};
use crate::error::OutOfMemory;
use crate::kernels::packer::Packer;
use crate::memory::Grow;

/// Appends bits to a vector. The last of them arrive only with [`finish`](Self::finish).
pub(crate) struct BitWriter<'a> {
    out: &'a mut Vec<u8>,
    /// Bits not yet in `out`. Those above `pending_bits` are zero.
    pending: u64,
    /// Under 64.
    pending_bits: u32,
}

impl<'a> BitWriter<'a> {
    pub(crate) fn new(out: &'a mut Vec<u8>) -> Self {
        Self {
            out,
            pending: 0,
            pending_bits: 0,
        }
    }

    /// Writes the low `width` bits of `value`, for a width of up to 64.
    #[inline]
    pub(crate) fn put(&mut self, value: u64, width: u32) -> Result<(), OutOfMemory> {
        let value = low_bits(value, width);
        let room = u64::BITS - self.pending_bits;
        self.pending |= value << self.pending_bits;
        if width < room {
            self.pending_bits += width;
            return Ok(());
        }
        self.out.try_extend(&self.pending.to_le_bytes())?;
        self.pending = value.unbounded_shr(room);
        self.pending_bits = width - room;
        Ok(())
    }

    /// Writes many `(value, width)` fields, with no branch that depends on them.
    ///
    /// Each value must fit its width, no width may pass [`WORD_BITS`], and the widths must add up
    /// to `total_bits` at most.
    #[inline(always)]
    pub(crate) fn put_all(
        &mut self,
        total_bits: usize,
        fields: impl Iterator<Item = (u64, u32)>,
    ) -> Result<(), OutOfMemory> {
        self.put_with(
            total_bits,
            #[inline(always)]
            |bytes, start| {
                let mut packer = Packer::new(bytes, start);
                for (value, width) in fields {
                    debug_assert!(width <= WORD_BITS && value >> width == 0);
                    packer.put(value, width);
                }
                packer.position()
            },
        )
    }

    /// Lends `write` bytes that are zero from the bit that it is given on, for `total_bits` and a
    /// word more. It returns the bit after those that it has written.
    #[inline(always)]
    pub(crate) fn put_with(
        &mut self,
        total_bits: usize,
        write: impl FnOnce(&mut [u8], usize) -> usize,
    ) -> Result<(), OutOfMemory> {
        let start = self.out.len();
        self.out.try_resize(start + total_bits / 8 + 24, 0)?;
        let bytes = &mut self.out[start..];
        bytes[..8].copy_from_slice(&self.pending.to_le_bytes());
        let end = write(bytes, self.pending_bits as usize);
        (self.pending, self.pending_bits) = (bytes[end / 8].into(), end as u32 % 8);
        self.out.truncate(start + end / 8);
        Ok(())
    }

    /// The length that the vector would have after [`finish`](Self::finish).
    pub(crate) fn end(&self) -> usize {
        self.out.len() + self.pending_bits.div_ceil(8) as usize
    }

    /// Pads the last byte with zeros.
    pub(crate) fn finish(self) -> Result<(), OutOfMemory> {
        let length = self.pending_bits.div_ceil(8) as usize;
        self.out.try_extend(&self.pending.to_le_bytes()[..length])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bits::written;

    #[test]
    fn appends_from_the_low_end_and_ignores_excess_bits() {
        let mut bytes = vec![0xaa];
        let mut out = BitWriter::new(&mut bytes);
        out.put(0b101, 3).unwrap();
        out.put(u64::MAX, 0).unwrap();
        out.put(u64::MAX - 1, 7).unwrap();
        out.finish().unwrap();
        assert_eq!(bytes, [0xaa, 0b1111_0101, 0b11]);
    }

    #[test]
    fn put_all_matches_put_at_every_offset() {
        let mut rng = fastrand::Rng::with_seed(1);
        for offset in 0..=64 {
            let fields: Vec<_> = (0..rng.usize(..20))
                .map(|_| rng.u32(..=WORD_BITS))
                .map(|width| (low_bits(u64::MAX / 7, width), width))
                .collect();
            let total_bits = fields.iter().map(|field| field.1 as usize).sum();
            let together = written(|out| {
                out.put(u64::MAX, offset)?;
                out.put_all(total_bits, fields.iter().copied())?;
                out.put(5, 3)
            });
            let singly = written(|out| {
                out.put(u64::MAX, offset)?;
                fields.iter().try_for_each(|&(v, w)| out.put(v, w))?;
                out.put(5, 3)
            });
            assert_eq!(together, singly);
        }
    }
}
