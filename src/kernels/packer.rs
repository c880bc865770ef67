//! Packs fields into bytes, least significant bit first, with one store each and no branch.

/// The bytes must be zero from the next bit on, for as far as is written and a word more.
pub(crate) struct Packer<'a> {
    bytes: &'a mut [u8],
    /// The byte that the next bit goes in, and the bits that it has.
    index: usize,
    pending: u64,
    pending_bits: u32,
}

impl<'a> Packer<'a> {
    #[inline(always)]
    pub(crate) fn new(bytes: &'a mut [u8], position: usize) -> Self {
        Self {
            index: position / 8,
            pending: bytes[position / 8].into(),
            pending_bits: position as u32 % 8,
            bytes,
        }
    }

    #[inline(always)]
    pub(crate) fn position(&self) -> usize {
        8 * self.index + self.pending_bits as usize
    }

    /// `value` must fit `width`, which is at most 56.
    #[inline(always)]
    pub(crate) fn put(&mut self, value: u64, width: u32) {
        let (word, bits) = (
            self.pending | value << self.pending_bits,
            self.pending_bits + width,
        );
        assert!(self.bytes.len() >= 8 && self.index <= self.bytes.len() - 8);
        self.bytes[self.index..][..8].copy_from_slice(&word.to_le_bytes());
        self.index += bits as usize / 8;
        (self.pending, self.pending_bits) = (word.wrapping_shr(bits & !7), bits % 8);
    }
}
