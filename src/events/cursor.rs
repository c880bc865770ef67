//! Hands a block's events to a sink, a part at a time.

use super::block::Form;
use super::sinks::Sink;
use super::{Block, Gaps, Scanner, Streak};
use crate::error::OutOfMemory;

/// How far into a block the delivery has come.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Cursor {
    delivered: u64,
    /// The streak or gap in hand, and how many of its events have gone.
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
            Form::Streaks { first } => cursor.deliver_streaks(block, first != invert, sink, end),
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
    fn deliver_streaks(&mut self, block: &Block, first: bool, sink: &mut impl Sink, end: u64) {
        while self.delivered < end && !sink.is_full() {
            let (value, lengths) = (first != (self.index % 2 == 1), &block.streaks[self.index..]);
            if !value && self.skipped == 0 && end == block.length {
                let (count, events) = sink.pairs(lengths.as_chunks().0);
                self.index += 2 * count;
                self.delivered += events;
                if count > 0 {
                    continue;
                }
            }
            let streak = Streak {
                value,
                length: lengths[0] - self.skipped,
            };
            let taken = self.offer(streak, sink, end);
            (self.index, self.skipped) = if taken == streak.length {
                (self.index + 1, 0)
            } else {
                (self.index, self.skipped + taken)
            };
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
