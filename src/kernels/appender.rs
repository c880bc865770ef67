//! Appends bits, least significant first, without a branch.

use std::hint::select_unpredictable;

/// The state of an append to a buffer of whole words, which needs one spare word at its end.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Appender {
    partial: u64,
    length_bits: usize,
}

impl Appender {
    pub(super) fn length_bits(&self) -> usize {
        self.length_bits
    }

    /// Adds `width` bits, 0 to 64. Returns the index and the new value of the word to store.
    #[inline(always)]
    pub(super) fn put(&mut self, bits: u64, width: usize) -> (usize, [u8; 8]) {
        let (index, used) = (self.length_bits / 64, self.length_bits % 64);
        let word = self.partial | bits << used;
        self.partial = select_unpredictable(used + width >= 64, bits >> 1 >> (63 - used), word);
        self.length_bits += width;
        (index, word.to_le_bytes())
    }

    #[inline(always)]
    pub(super) fn put_into(&mut self, words: &mut [[u8; 8]], bits: u64, width: usize) {
        let (index, word) = self.put(bits, width);
        words[index] = word;
    }

    /// Stores the bits that the last `put` carried over into a new word.
    #[inline(always)]
    pub(super) fn flush_into(&mut self, words: &mut [[u8; 8]]) {
        self.put_into(words, 0, 0);
    }
}
