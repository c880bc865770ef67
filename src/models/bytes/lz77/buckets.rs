//! For each hash of a few bytes, the latest positions that begin with such bytes.
//!
//! They lie side by side and not in a chain, so that all can be compared at once.

use crate::error::OutOfMemory;
use crate::kernels::{prefetch, word_at};
use crate::memory::filled;
use std::hint::select_unpredictable;

/// The positions in a bucket.
pub(super) const WAYS: usize = 8;
/// From this length on, hashes cover five bytes and not four: matches of four are then too far
/// back to save much, and crowd longer ones out.
const LONG_INPUT: usize = 1 << 16;
/// There is a place for every position while the buckets fit a small second-level cache, and
/// after that one for every landmark.
const CACHED_BUCKETS: usize = 1 << 14;
const MAX_BUCKETS: usize = 1 << 15;
/// The last place of a bucket takes only *landmarks*, the multiples of this.
/// They stay far longer than other positions, so a long repeat is found from far away.
const LANDMARK_SPACING: usize = 64;
const NEXT_TURN: [u8; WAYS] = [1, 2, 3, 4, 5, 6, 0, 0];

pub(super) struct Buckets<'a> {
    input: &'a [u8],
    /// Multiplying by this also drops the bytes that are not hashed.
    multiplier: u64,
    shift: u32,
    /// In no order. Position 0 stands in for none: it merely fails to match.
    buckets: Vec<[u32; WAYS]>,
    /// Which place of each bucket is the next to be replaced.
    turns: Vec<u8>,
}

impl<'a> Buckets<'a> {
    pub(super) fn new(input: &'a [u8]) -> Result<Self, OutOfMemory> {
        let count = (input.len() / WAYS).clamp(2, CACHED_BUCKETS);
        let count = (input.len() / LANDMARK_SPACING)
            .clamp(count, MAX_BUCKETS)
            .next_power_of_two();
        let hashed_bytes = if input.len() < LONG_INPUT { 4 } else { 5 };
        Ok(Self {
            input,
            multiplier: 0x9e37_79b9_7f4a_7c15 << (64 - 8 * hashed_bytes),
            shift: u64::BITS - count.ilog2(),
            buckets: filled(count, [0; WAYS])?,
            turns: filled(count, 0)?,
        })
    }

    #[inline(always)]
    fn hash(&self, position: usize) -> usize {
        (word_at(self.input, position).wrapping_mul(self.multiplier) >> self.shift) as usize
    }

    /// Starts fetching the bucket of `position`, which may lie past the end.
    #[inline(always)]
    pub(super) fn expect(&self, position: usize) {
        prefetch(
            &self.buckets,
            self.hash(position) * size_of::<[u32; WAYS]>(),
            1,
        );
    }

    /// Adds `position`, which must follow all added before, and returns its bucket as it was.
    #[inline(always)]
    pub(super) fn insert(&mut self, position: usize) -> [u32; WAYS] {
        let hash = self.hash(position);
        let (bucket, turn) = (&mut self.buckets[hash], &mut self.turns[hash]);
        let earlier = *bucket;
        let is_landmark = position.is_multiple_of(LANDMARK_SPACING);
        let way = select_unpredictable(is_landmark, WAYS - 1, usize::from(*turn) % WAYS);
        bucket[way] = position as u32;
        *turn = NEXT_TURN[usize::from(*turn) % WAYS];
        earlier
    }
}
