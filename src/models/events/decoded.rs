//! A decoded block of events, and how much of it has been delivered.

use super::rice_batches::RiceBatches;
use super::{Shape, Workspace};
use crate::error::OutOfMemory;
use crate::events::sinks::Sink;
use crate::events::{Block, Cursor};

#[derive(Default)]
pub(crate) struct Decoded {
    pub(crate) block: Block,
    /// The events that come after those in `block`.
    pub(super) batches: RiceBatches,
    pub(super) workspace: Workspace,
    cursor: Cursor,
}

impl Decoded {
    pub(crate) fn clear(&mut self) {
        self.block.clear();
        self.batches.remaining = 0;
        self.rewind();
    }

    pub(crate) fn shed(&mut self, shape: Shape) {
        self.workspace.shed(shape, &mut self.block);
    }

    /// The events that have not been delivered.
    pub(crate) fn remaining(&self) -> u64 {
        self.cursor.remaining(&self.block) + self.batches.remaining
    }

    /// The delivered events that `rewind` would bring back.
    pub(crate) fn behind(&self) -> u64 {
        self.block.len() - self.cursor.remaining(&self.block)
    }

    pub(crate) fn rewind(&mut self) {
        self.cursor = Cursor::default();
    }

    /// Delivers at most `limit` events, until the sink is full. Returns how many.
    #[inline]
    pub(crate) fn deliver(
        &mut self,
        sink: &mut impl Sink,
        invert: bool,
        limit: u64,
    ) -> Result<u64, OutOfMemory> {
        let mut taken = 0;
        loop {
            let scanner = &mut self.workspace.scanner;
            taken += self
                .cursor
                .deliver(&self.block, sink, invert, limit - taken, scanner)?;
            if taken == limit || sink.is_full() || self.batches.remaining == 0 {
                return Ok(taken);
            }
            if (limit - taken).min(sink.reach()) >= self.batches.remaining {
                taken += self.batches.pour(sink, invert);
            }
            self.rewind();
            self.batches.refill(&mut self.block)?;
        }
    }
}
