//! A code's lengths, and how they are written.

use crate::bits::{BitReader, BitWriter, bit_length, exp_golomb_bits};
use crate::error::{Fault, OutOfMemory};
use crate::kernels::huffman::MAX_LENGTH;

/// The length that the first of a list is counted from.
const FIRST_GUESS: u8 = 2;
/// In a list, this stands for ranks that have no code. The others are changes of length.
const SKIP: u64 = 3;

const IMPOSSIBLE: Fault = Fault::Corrupt("a Huffman code's lengths are impossible");

/// How many codes have each length.
pub(super) type Census = [u16; MAX_LENGTH + 1];

#[derive(Clone, Copy)]
pub(crate) struct Code {
    /// Zero for a rank without a code, and for the only one.
    pub(super) lengths: [u8; 256],
    /// One more than the last rank with a code.
    pub(super) ranks: usize,
    pub(super) census: Census,
    /// Whether every rank has a code no shorter than the one before, so that `census` says all.
    pub(super) is_rising: bool,
}

impl Default for Code {
    fn default() -> Self {
        Self::only(0)
    }
}

impl Code {
    /// The code of a string that has only this rank, and so takes no bits.
    pub(super) fn only(rank: usize) -> Self {
        Self {
            lengths: [0; 256],
            ranks: rank + 1,
            census: Census::default(),
            is_rising: false,
        }
    }

    pub(super) fn rising(census: Census) -> Self {
        let mut code = Self {
            ranks: 0,
            census,
            is_rising: true,
            ..Self::default()
        };
        for (length, &count) in census.iter().enumerate() {
            code.lengths[code.ranks..][..count.into()].fill(length as u8);
            code.ranks += usize::from(count);
        }
        code
    }

    pub(crate) fn ranks(&self) -> usize {
        self.ranks
    }

    pub(super) fn longest(&self) -> usize {
        let used = self.census.iter().rposition(|&count| count > 0);
        used.unwrap_or(0)
    }

    /// The bits of ranks with these counts, if they all have codes.
    pub(crate) fn bits_again(&self, counts: &[u32; 256]) -> Option<u64> {
        let (mut bits, mut missing) = (0, 0);
        for (count, &length) in counts.iter().zip(&self.lengths) {
            bits += count * u32::from(length);
            missing += count * u32::from(length == 0);
        }
        (missing == 0).then_some(bits.into())
    }

    /// The bits of the description, and of ranks with these counts.
    pub(crate) fn bits(&self, counts: &[u32]) -> u64 {
        let mut bits = 0;
        _ = self.describe(|_, width| {
            bits += width;
            Ok(())
        });
        let lengths = counts.iter().zip(&self.lengths[..self.ranks]);
        u64::from(bits + lengths.fold(0, |sum, (count, &length)| sum + count * u32::from(length)))
    }

    pub(crate) fn write(&self, out: &mut BitWriter) -> Result<(), OutOfMemory> {
        self.describe(|value, width| out.put(value, width))
    }

    /// Hands `put` each field of the description, with its width.
    #[inline(always)]
    fn describe(
        &self,
        mut put: impl FnMut(u64, u32) -> Result<(), OutOfMemory>,
    ) -> Result<(), OutOfMemory> {
        put(self.is_rising.into(), 1)?;
        if self.is_rising {
            let (mut free, mut left) = (1, 256);
            for &count in &self.census[1..=self.longest()] {
                put(count.into(), bit_length(left.min(2 * free)))?;
                (free, left) = (2 * free - u64::from(count), left - u64::from(count));
            }
            return Ok(());
        }
        let mut put_exp_golomb = |value: u64, order: u32| {
            let width = exp_golomb_bits(value, order);
            let (zeros, biased) = ((width - order) / 2, value + (1 << order));
            put((2 * (biased ^ 1 << (zeros + order)) + 1) << zeros, width)
        };
        let (mut previous, mut skipped) = (FIRST_GUESS, 0);
        for (rank, &length) in self.lengths[..self.ranks].iter().enumerate() {
            if length == 0 && rank + 1 < self.ranks {
                skipped += 1;
                continue;
            }
            if skipped > 0 {
                put_exp_golomb(SKIP, 1)?;
                put_exp_golomb(std::mem::take(&mut skipped) - 1, 0)?;
            }
            let zigzag = 2 * u64::from(length.abs_diff(previous)) - u64::from(length > previous);
            put_exp_golomb(zigzag + u64::from(zigzag >= SKIP), 1)?;
            previous = length;
        }
        Ok(())
    }

    /// Reads a complete code: every string of bits starts with exactly one of its words.
    pub(crate) fn read(input: &mut BitReader) -> Result<Self, Fault> {
        if input.take(1) == 1 {
            Self::read_census(input)
        } else {
            Self::read_list(input)
        }
    }

    fn read_census(input: &mut BitReader) -> Result<Self, Fault> {
        let (mut census, mut free, mut left) = (Census::default(), 1, 256);
        for count in &mut census[1..] {
            let most = left.min(2 * free);
            let read = input.take(bit_length(most));
            if read > most {
                break;
            }
            (*count, free, left) = (read as u16, 2 * free - read, left - read);
            if free == 0 {
                return Ok(Self::rising(census));
            }
        }
        Err(IMPOSSIBLE)
    }

    fn read_list(input: &mut BitReader) -> Result<Self, Fault> {
        let mut code = Self::default();
        let (mut rank, mut length, mut free) = (0_u64, u64::from(FIRST_GUESS), 1_u32 << MAX_LENGTH);
        while rank < 256 {
            let tag = input.take_exp_golomb(1)?;
            if tag == SKIP {
                rank = input.take_exp_golomb(0)?.saturating_add(rank + 1);
                continue;
            }
            let zigzag = tag - u64::from(tag > SKIP);
            length = match zigzag % 2 {
                0 => length.wrapping_sub(zigzag / 2),
                _ => length + zigzag.div_ceil(2),
            };
            if length > MAX_LENGTH as u64 {
                break;
            }
            free = (free.checked_sub(1 << (MAX_LENGTH as u64 - length))).ok_or(IMPOSSIBLE)?;
            code.lengths[rank as usize] = length as u8;
            code.census[length as usize] += u16::from(length > 0);
            rank += 1;
            if free == 0 {
                code.ranks = rank as usize;
                return Ok(code);
            }
        }
        Err(IMPOSSIBLE)
    }

    /// Hands `visit` each rank that has a code, with its length and its word, first bit lowest.
    #[inline(always)]
    pub(super) fn for_each_word(&self, mut visit: impl FnMut(usize, u8, u16)) {
        let mut next = [0_u16; 16];
        for length in 1..MAX_LENGTH {
            next[length + 1] = 2 * (next[length] + self.census[length]);
        }
        for (rank, &length) in self.lengths[..self.ranks].iter().enumerate() {
            if length > 0 {
                let word = &mut next[usize::from(length % 16)];
                visit(rank, length, word.reverse_bits() >> (16 - length));
                *word += 1;
            }
        }
    }
}
