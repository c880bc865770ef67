//! Bit readers and writers.
//!
//! The framed format fills bytes from the least significant bit, with [`BitWriter`] and
//! [`BitReader`]. The public integer codes fill them from the most significant, with [`MsbWriter`]
//! and [`MsbReader`].

mod msb;
mod numbers;
mod reader;
mod writer;

pub(crate) use msb::{Misread, MsbReader, MsbWriter};
pub(crate) use numbers::{exp_golomb_bits, number_bits};
pub(crate) use reader::BitReader;
pub(crate) use writer::BitWriter;

/// The widest field that one unaligned 8-byte load or store holds, wherever in a byte it starts.
pub(crate) const WORD_BITS: u32 = 56;

/// The bits needed to write `value`: none for zero.
#[inline(always)]
pub(crate) const fn bit_length(value: u64) -> u32 {
    u64::BITS - value.leading_zeros()
}

/// The low `width` bits of `value`, for a width of up to 64.
#[inline(always)]
pub(crate) const fn low_bits(value: u64, width: u32) -> u64 {
    value & crate::kernels::low_mask(width as usize)
}

/// The bytes that `write` produces, padded.
#[cfg(test)]
pub(crate) fn written(
    write: impl FnOnce(&mut BitWriter) -> Result<(), crate::error::OutOfMemory>,
) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut out = BitWriter::new(&mut bytes);
    write(&mut out).unwrap();
    out.finish().unwrap();
    bytes
}
