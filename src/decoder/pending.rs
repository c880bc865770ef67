//! Content that has been decoded and not yet delivered.

use std::ops::Range;

use crate::error::OutOfMemory;
use crate::events::Streak;
use crate::events::sinks::{BitsSink, Sink};
use crate::events::sources::STAGED_EVENTS;
use crate::memory::Grow;
use crate::models::Decoded;
use crate::options::Content;

#[derive(Default)]
pub(super) struct Pending {
    /// Trues that a read of runs took but could not close. They come before the block.
    open_trues: u64,
    decoded: Decoded,
    /// The bytes or the pairs of the block that have been taken.
    delivered: usize,
    staging: Vec<[u8; 8]>,
}

impl Pending {
    pub(super) fn clear(&mut self) {
        self.open_trues = 0;
        self.make_way();
    }

    /// Drops the block in hand, and returns the place for the next.
    pub(super) fn make_way(&mut self) -> &mut Decoded {
        self.decoded.clear();
        self.delivered = 0;
        &mut self.decoded
    }

    /// Goes back by at least `count`, to the start of the block in hand, and says how far that was.
    /// `None` if the block starts later than that.
    pub(super) fn rewind(&mut self, count: u64) -> Option<u64> {
        let behind = (self.decoded.events.behind() + self.delivered as u64)
            .checked_sub(self.open_trues)
            .filter(|&behind| behind >= count)?;
        (self.open_trues, self.delivered) = (0, 0);
        self.decoded.events.rewind();
        Some(behind)
    }

    pub(super) fn len(&self) -> u64 {
        self.open_trues + self.decoded.events.remaining() + self.items_left() as u64
    }

    /// `None` if nothing is pending.
    pub(super) fn content(&self) -> Option<Content> {
        (self.len() > 0).then_some(if !self.decoded.bytes.is_empty() {
            Content::Bytes
        } else if !self.decoded.pairs.pairs.is_empty() {
            Content::Pairs
        } else {
            Content::Events
        })
    }

    pub(super) fn put_back_trues(&mut self, count: u64) {
        self.open_trues += count;
    }

    fn items_left(&self) -> usize {
        self.decoded.bytes.len() + self.decoded.pairs.pairs.len() - self.delivered
    }

    /// Passes over at most `limit` bytes or pairs, and gives their places in the block.
    pub(super) fn take_items(&mut self, limit: u64) -> Range<usize> {
        let start = self.delivered;
        self.delivered += limit.min(self.items_left() as u64) as usize;
        start..self.delivered
    }

    pub(super) fn take_bytes(&mut self, limit: u64) -> &[u8] {
        let places = self.take_items(limit);
        &self.decoded.bytes[places]
    }

    pub(super) fn take_pairs(&mut self, limit: u64) -> &[[f64; 2]] {
        let places = self.take_items(limit);
        &self.decoded.pairs.pairs[places]
    }

    /// Delivers at most `limit` events, until the sink is full. Returns how many.
    #[inline]
    pub(super) fn deliver(
        &mut self,
        sink: &mut impl Sink,
        invert: bool,
        limit: u64,
    ) -> Result<u64, OutOfMemory> {
        let mut taken = 0;
        if self.open_trues > 0 && limit > 0 && !sink.is_full() {
            taken = sink.streak(Streak {
                value: true,
                length: self.open_trues.min(limit),
            });
            self.open_trues -= taken;
        }
        Ok(taken + self.decoded.events.deliver(sink, invert, limit - taken)?)
    }

    /// Delivers some events, at most `limit`, as bits from bit `first` (below 8) of a buffer of its own.
    /// Returns the buffer and their count.
    pub(super) fn stage(
        &mut self,
        first: usize,
        invert: bool,
        limit: u64,
    ) -> Result<(&mut [[u8; 8]], usize), OutOfMemory> {
        let end = first + limit.min(self.len()).min(STAGED_EVENTS as u64) as usize;
        self.staging.grow_to(end.div_ceil(64))?;
        let mut words = std::mem::take(&mut self.staging);
        let outcome = self.deliver(
            &mut BitsSink {
                out: words.as_flattened_mut(),
                next: first,
                end,
            },
            invert,
            limit,
        );
        self.staging = words;
        Ok((&mut self.staging, outcome? as usize))
    }
}
