//! Hash chains: for each position, the earlier ones that begin with the same bytes, nearest first.

use crate::bits::bit_length;
use crate::error::OutOfMemory;
use crate::kernels::word_at;
use crate::memory::filled;

/// From this length on, hashes cover five bytes and not four: matches of four are then too far
/// back to save much, and crowd longer ones out of the chains.
const LONG_INPUT: usize = 1 << 16;
/// Hashing reads a word, so the positions nearer the end than this are in no chain.
pub(super) const LOOKAHEAD: usize = 8;
const MAX_HASH_BITS: u32 = 17;
/// Links are kept for the last 2^this positions.
const MAX_WINDOW_BITS: u32 = 17;

pub(super) struct Chains<'a> {
    input: &'a [u8],
    hashed_bytes: u32,
    hash_bits: u32,
    /// The latest position with each hash. Position 0 stands in for none: it merely fails to match.
    heads: Vec<u32>,
    /// A ring that gives each position the one before it in its chain.
    links: Vec<u32>,
}

impl<'a> Chains<'a> {
    pub(super) fn new(input: &'a [u8]) -> Result<Self, OutOfMemory> {
        let length_bits = bit_length(input.len() as u64);
        let hash_bits = (length_bits + 1).min(MAX_HASH_BITS);
        Ok(Self {
            input,
            hashed_bytes: if input.len() < LONG_INPUT { 4 } else { 5 },
            hash_bits,
            heads: filled(1 << hash_bits, 0)?,
            links: filled(1 << length_bits.min(MAX_WINDOW_BITS), 0)?,
        })
    }

    /// Adds `position`, which must follow all added before, and returns the next in its chain.
    #[inline(always)]
    pub(super) fn insert(&mut self, position: usize) -> usize {
        let key = word_at(self.input, position) << (64 - 8 * self.hashed_bytes);
        let hash = key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - self.hash_bits);
        let previous = std::mem::replace(&mut self.heads[hash as usize], position as u32);
        let mask = self.links.len() - 1;
        self.links[position & mask] = previous;
        previous as usize
    }

    /// The position after `candidate` in the chain of `latest`, the position last added.
    #[inline(always)]
    pub(super) fn next(&self, candidate: usize, latest: usize) -> Option<usize> {
        let linked = candidate > 0 && latest - candidate < self.links.len();
        linked.then(|| self.links[candidate & (self.links.len() - 1)] as usize)
    }
}
