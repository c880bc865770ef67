//! A decoded block as a bit an event.

use std::ops::Range;

use crate::error::OutOfMemory;
use crate::events::Bits;
use crate::kernels::low_mask;
use crate::memory;

/// The buffers are kept from block to block, and may run on past `count`.
#[derive(Default)]
pub(super) struct Words {
    count: usize,
    /// Zeros follow the last event, to the end of its word.
    words: Vec<[u8; 8]>,
    /// The trues before each word. Only `rank` and `select` need it.
    before: Vec<u32>,
}

impl Words {
    /// Becomes `length` events, at least one, whose bits the caller fills in.
    pub(super) fn hold(&mut self, length: usize) -> Result<&mut [u8], OutOfMemory> {
        self.count = length.div_ceil(64);
        let words = memory::scratch(&mut self.words, self.count)?;
        words[self.count - 1] = [0; 8];
        Ok(words.as_flattened_mut())
    }

    pub(super) fn prepare(&mut self) -> Result<(), OutOfMemory> {
        let (before, mut trues) = (memory::scratch(&mut self.before, self.count)?, 0);
        for (before, word) in before.iter_mut().zip(&self.words) {
            *before = trues;
            trues += u64::from_le_bytes(*word).count_ones();
        }
        Ok(())
    }

    pub(super) fn memory(&self) -> usize {
        8 * self.words.capacity() + 4 * self.before.capacity()
    }

    pub(super) fn words(&self) -> &[[u8; 8]] {
        &self.words[..self.count]
    }

    pub(super) fn bits(&self, range: Range<u64>) -> Bits<'_> {
        let count = (range.end - range.start) as usize;
        Bits::new(self.words.as_flattened(), range.start as usize, count)
    }

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        u64::from_le_bytes(self.words[index])
    }

    #[inline(always)]
    pub(super) fn contains(&self, offset: u64) -> bool {
        self.word(offset as usize / 64) >> (offset % 64) & 1 == 1
    }

    #[inline(always)]
    pub(super) fn rank(&self, offset: u64) -> u64 {
        let (index, bit) = (offset as usize / 64, offset as usize % 64);
        (self.before[index] + (self.word(index) & low_mask(bit)).count_ones()).into()
    }

    /// The offset of a true that the block has.
    #[inline(always)]
    pub(super) fn select(&self, rank: u64) -> u64 {
        let (before, rank) = (&self.before[..self.count], rank as u32);
        let index = before.partition_point(|&before| before <= rank) - 1;
        64 * index as u64 + select_in_word(self.word(index), (rank - before[index]).into())
    }

    /// The offsets of the trues from `offset` on.
    pub(super) fn trues_from(&self, offset: u64) -> impl Iterator<Item = u64> {
        let mut index = offset as usize / 64;
        let mut word = self.word(index) & !low_mask(offset as usize % 64);
        std::iter::from_fn(move || {
            while word == 0 {
                index += 1;
                word = u64::from_le_bytes(*self.words().get(index)?);
            }
            let bit = word.trailing_zeros();
            word &= word - 1;
            Some(64 * index as u64 + u64::from(bit))
        })
    }
}

/// The place of the set bit that has `rank` others below it: first its byte, and then its bit.
#[inline(always)]
fn select_in_word(word: u64, rank: u64) -> u64 {
    const ONES: u64 = u64::MAX / 0xff;
    const TOPS: u64 = 0x80 * ONES;
    let sums_up_to = |sums: u64, rank: u64| {
        ((((rank * ONES) | TOPS) - sums) >> 7 & ONES).wrapping_mul(ONES) >> 56
    };
    let twos = word - (word >> 1 & (0x55 * ONES));
    let fours = (twos & (0x33 * ONES)) + (twos >> 2 & (0x33 * ONES));
    let sums = ((fours + (fours >> 4)) & (0x0f * ONES)).wrapping_mul(ONES);
    let place = 8 * sums_up_to(sums, rank);
    let spread = ((word >> place & 0xff) * ONES) & 0x8040_2010_0804_0201;
    let bit_sums = ((spread + 0x7f * ONES) >> 7 & ONES).wrapping_mul(ONES);
    place + sums_up_to(bit_sums, rank - (sums << 8 >> place & 0xff))
}
