//! A decoded block of events, and how much of it has been delivered.

use super::rice_batches::RiceBatches;
use super::{Shape, Workspace};
use crate::error::{Fault, OutOfMemory};
use crate::events::sinks::Sink;
use crate::events::{Block, Cursor};

#[derive(Default)]
pub(crate) struct Decoded {
    pub(crate) block: Block,
    /// The events that come after those in `block`.
    pub(super) batches: RiceBatches,
    pub(super) workspace: Workspace,
    /// The bytes that decoding the current block may still allocate, if there is a limit.
    pub(crate) allowance: Option<u64>,
    /// The codec whose buffers are at hand.
    last_codec: u8,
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

    /// Starts on a block whose codec allocates at most `memory`.
    pub(super) fn prepare(&mut self, codec: u8, memory: u64) -> Result<(), Fault> {
        /// The bounds allow for payloads that no encoder writes. Others take no more than this.
        const LIKELY_MOST: u64 = 9 << 18;
        /// Under a smaller limit, no room is taken in advance.
        const ROOMY: u64 = 16 << 20;
        if std::mem::replace(&mut self.last_codec, codec) != codec {
            self.workspace
                .make_way(memory.min(LIKELY_MOST) as usize, &mut self.block);
        }
        self.spend(memory)?;
        self.block.is_frugal = self.allowance.is_some_and(|left| left < ROOMY);
        Ok(())
    }

    pub(super) fn spend(&mut self, memory: u64) -> Result<(), Fault> {
        if let Some(left) = &mut self.allowance {
            *left = left.checked_sub(memory).ok_or(Fault::Limit)?;
        }
        Ok(())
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
