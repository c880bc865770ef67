//! Hands a block's events to a sink, a part at a time.

use super::block::Form;
use super::sinks::Sink;
use super::{Block, Gaps, Scanner, Streak, Streaks};
use crate::error::OutOfMemory;

/// How far into a block the delivery has come.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Cursor {
    delivered: u64,
    /// The streak or gap in hand, and how many of a gap's events have gone.
    index: usize,
    skipped: u64,
}

impl Cursor {
    pub(crate) fn remaining(&self, block: &Block) -> u64 {
        block.length - self.delivered
    }

    /// Delivers at most `limit` events, until the sink is full. Returns how many.
    #[inline]
    pub(crate) fn deliver(
        &mut self,
        block: &Block,
        sink: &mut impl Sink,
        invert: bool,
        limit: u64,
        scanner: &mut Scanner,
    ) -> Result<u64, OutOfMemory> {
        let start = self.delivered;
        let end = start + limit.min(self.remaining(block));
        // A copy, so that the state lives in registers.
        let mut cursor = *self;
        match block.form {
            Form::Streaks { first } => {
                cursor.deliver_streaks(block, first != invert, invert, sink, end)
            }
            Form::Gaps { mark, tail } => {
                cursor.deliver_gaps(block, mark != invert, tail, sink, end)
            }
            Form::Bitmap => {
                while cursor.delivered < end && !sink.is_full() {
                    let bits = block
                        .bits()
                        .take(end as usize)
                        .skip(cursor.delivered as usize);
                    cursor.delivered += sink.bits(bits.inverted_if(invert), scanner)? as u64;
                }
            }
        }
        *self = cursor;
        Ok(self.delivered - start)
    }

    #[inline]
    fn offer(&mut self, streak: Streak, sink: &mut impl Sink, end: u64) -> u64 {
        let taken = sink.streak(Streak {
            length: streak.length.min(end - self.delivered),
            ..streak
        });
        self.delivered += taken;
        taken
    }

    #[inline]
    fn deliver_streaks(
        &mut self,
        block: &Block,
        first: bool,
        invert: bool,
        sink: &mut impl Sink,
        end: u64,
    ) {
        let common = block.count(true) > block.count(false);
        let mut bounds = block.bounds.get(self.index..).unwrap_or_default();
        if end < block.length {
            // A streak has at least one event, so a short read never costs a long search.
            let near = bounds
                .len()
                .min((end - self.delivered + 1).try_into().unwrap_or(usize::MAX));
            bounds = &bounds[..bounds
                .len()
                .min(bounds[..near].partition_point(|&bound| bound < end) + 1)];
        }
        while self.delivered < end && !sink.is_full() {
            let value = first != (self.index % 2 == 1);
            let whole = &bounds[..bounds.len() - usize::from(bounds[bounds.len() - 1] > end)];
            let mut count = 0;
            if self.delivered == bounds[0] {
                count = sink.streaks(Streaks {
                    first: value,
                    common: common != invert,
                    bounds: whole,
                });
                self.delivered = bounds[count];
            }
            if count == 0 {
                let length = bounds[1] - self.delivered;
                count = usize::from(self.offer(Streak { value, length }, sink, end) == length);
            }
            (self.index, bounds) = (self.index + count, &bounds[count..]);
        }
    }

    #[inline]
    fn deliver_gaps(
        &mut self,
        block: &Block,
        mark: bool,
        tail: u64,
        sink: &mut impl Sink,
        end: u64,
    ) {
        let gaps = block.listed_gaps();
        while self.delivered < end && !sink.is_full() {
            if self.index == gaps.len() {
                self.offer(
                    Streak {
                        value: !mark,
                        length: u64::MAX,
                    },
                    sink,
                    end,
                );
                continue;
            }
            let events = block.length - tail - self.delivered;
            let rest = Gaps {
                mark,
                gaps: &gaps[self.index..],
                skipped: self.skipped as u32,
                events,
            };
            if self.skipped == 0 && end == block.length {
                let (count, events) = sink.gaps(rest);
                self.index += count;
                self.delivered += events;
                if count > 0 {
                    continue;
                }
            }
            let streak = rest.first_streak();
            let rest = rest.skip_in_streak(streak, self.offer(streak, sink, end));
            (self.index, self.skipped) = (gaps.len() - rest.gaps.len(), rest.skipped.into());
        }
    }
}
