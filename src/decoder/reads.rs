//! Reading in each layout.

use super::Decoder;
use super::pending::Pending;
use crate::error::{Error, OutOfMemory, Result};
use crate::events::sinks::{BitsSink, PositionsSink, RunsSink, Sink, SkipSink, StreaksSink};
use crate::events::{BIT_SPAN, Streak};
use crate::io::Step;
use crate::kernels::positions::Position;
use crate::kernels::{bitmap, bools};
use crate::options::{BitOrder, Content};
use crate::progress::Progress;

/// Why a read stopped. `Filled` means that the caller's buffer is full.
pub(super) type Stop = Result<Progress<()>>;

impl Decoder<'_> {
    /// Reads a byte an event: 0 or 1.
    pub fn read_bools(&mut self, events: &mut [u8]) -> Result<Progress> {
        // A lone event is quicker counted than packed and then unpacked.
        if let [event] = events {
            let mut sink = SkipSink {
                remaining: 1,
                trues: 0,
            };
            let stop = self.fill(&mut sink);
            if sink.is_full() {
                *event = sink.trues as u8;
            }
            return self.outcome(sink.is_full().into(), stop);
        }
        let invert = self.options.invert;
        self.read_counted(Content::Events, events.len(), |pending, filled, limit| {
            let (words, count) = pending.stage(0, invert, limit)?;
            bools::unpack(words, &mut events[filled..][..count]);
            Ok(count)
        })
    }

    /// Reads at most `capacity` packed events, from bit `first_bit` of `bits` on. The bits that it
    /// does not fill are left alone.
    pub fn read_bits(
        &mut self,
        bits: &mut [u8],
        first_bit: usize,
        capacity: usize,
    ) -> Result<Progress> {
        crate::events::check_bit_range(bits.len(), first_bit, capacity)?;
        let invert = self.options.invert;
        if self.options.bit_order == BitOrder::LsbFirst {
            return self.read_lsb_bits(bits, first_bit, capacity);
        }
        self.read_counted(Content::Events, capacity, |pending, filled, limit| {
            let (byte, head) = ((first_bit + filled) / 8, (first_bit + filled) % 8);
            let (words, count) = pending.stage(head, invert, limit)?;
            let (out, end) = (&mut bits[byte..], head + count);
            let (last, staged) = ((end - 1) / 8, words.as_flattened_mut());
            bitmap::swap_bit_order(&mut staged[..=last]);
            for (index, kept) in [(0, !(0xff >> head)), (last, 0x7f >> ((end - 1) % 8))] {
                staged[index] = staged[index] & !kept | out[index] & kept;
            }
            out[..=last].copy_from_slice(&staged[..=last]);
            Ok(count)
        })
    }

    fn read_lsb_bits(
        &mut self,
        bits: &mut [u8],
        first: usize,
        capacity: usize,
    ) -> Result<Progress> {
        let mut filled = 0;
        loop {
            let (word, head) = ((first + filled) / 64, (first + filled) % 64);
            let rest = bits.get_mut(8 * word..).unwrap_or_default();
            let size = rest.len().min(BIT_SPAN / 8 + 8);
            let mut sink = BitsSink {
                out: &mut rest[..size],
                next: head,
                end: head + (capacity - filled).min(BIT_SPAN),
            };
            let stop = self.fill(&mut sink);
            filled += sink.next - head;
            if filled == capacity || stop != Ok(Progress::Filled(())) {
                return self.outcome(filled, stop);
            }
        }
    }

    /// Reads runs: the count of trues before each false.
    ///
    /// # Errors
    /// [`Error::OpenRun`] at trues that no false closes. They can still be read in another layout.
    pub fn read_runs(&mut self, runs: &mut [u64]) -> Result<Progress> {
        let mut sink = RunsSink {
            out: runs,
            filled: 0,
            open: 0,
        };
        let stop = self.fill(&mut sink);
        self.pending.put_back_trues(sink.open);
        self.state.position -= sink.open;
        self.state.delivered -= sink.open;
        let is_open = sink.open > 0 && matches!(stop, Ok(Progress::End | Progress::Lost(_)));
        self.outcome(
            sink.filled,
            if is_open {
                Err(Error::OpenRun { trues: sink.open })
            } else {
                stop
            },
        )
    }

    /// Reads the positions of the trues, counted from the start of the input. Slots after those
    /// filled may be changed.
    pub fn read_positions(&mut self, positions: &mut [u64]) -> Result<Progress> {
        self.read_positions_as(positions)
    }

    /// As [`read_positions`](Self::read_positions), for positions of 32 bits.
    ///
    /// # Errors
    /// [`Error::Limit`] at a true past 2^32 - 1, after those before it. It is still the next event,
    /// and can be read in another layout.
    pub fn read_positions32(&mut self, positions: &mut [u32]) -> Result<Progress> {
        self.read_positions_as(positions)
    }

    fn read_positions_as<P: Position>(&mut self, positions: &mut [P]) -> Result<Progress> {
        let mut sink = PositionsSink::new(positions, self.state.position);
        let mut stop = self.fill(&mut sink);
        if sink.is_stuck {
            stop = Err(Error::Limit {
                what: "the position of a true",
                limit: P::REACH - 1,
            });
        }
        self.outcome(sink.filled, stop)
    }

    /// Reads streaks of either value, which takes no time for each event. A streak may be continued
    /// by the first of the next call.
    pub fn read_streaks(&mut self, streaks: &mut [Streak]) -> Result<Progress> {
        let mut sink = StreaksSink {
            out: streaks,
            filled: 0,
        };
        let stop = self.fill(&mut sink);
        self.outcome(sink.filled, stop)
    }

    /// Reads ordinary bytes.
    pub fn read_bytes(&mut self, bytes: &mut [u8]) -> Result<Progress> {
        self.read_counted(Content::Bytes, bytes.len(), |pending, filled, limit| {
            let taken = pending.take_bytes(limit);
            bytes[filled..][..taken.len()].copy_from_slice(taken);
            Ok(taken.len())
        })
    }

    /// Reads pairs of measurements. One read stays within a block, so that
    /// [`max_error`](Self::max_error) holds for all that it gives.
    pub fn read_pairs(&mut self, pairs: &mut [[f64; 2]]) -> Result<Progress> {
        let mut filled = 0;
        let stop = self.drive(Content::Pairs, !pairs.is_empty(), |pending, limit| {
            let taken = pending.take_pairs(limit.min(pairs.len() as u64));
            filled = taken.len();
            pairs[..filled].copy_from_slice(taken);
            Ok((filled as u64, true))
        });
        self.outcome(filled, stop)
    }

    fn fill(&mut self, sink: &mut impl Sink) -> Stop {
        let invert = self.options.invert;
        let has_room = !sink.is_full();
        self.drive(Content::Events, has_room, |pending, limit| {
            Ok((pending.deliver(sink, invert, limit)?, sink.is_full()))
        })
    }

    /// Reads a layout that counts in events or bytes. `take` gets the count so far and a limit.
    fn read_counted(
        &mut self,
        content: Content,
        capacity: usize,
        mut take: impl FnMut(&mut Pending, usize, u64) -> Result<usize, OutOfMemory>,
    ) -> Result<Progress> {
        let mut filled = 0;
        let stop = self.drive(content, capacity > 0, |pending, limit| {
            let count = take(pending, filled, limit.min((capacity - filled) as u64))?;
            filled += count;
            Ok((count as u64, filled == capacity))
        });
        self.outcome(filled, stop)
    }

    /// Loads content and has `take` deliver it, until something stops them. `take` gets a limit, and
    /// returns how much it delivered and whether it is now full.
    fn drive(
        &mut self,
        wanted: Content,
        has_room: bool,
        mut take: impl FnMut(&mut Pending, u64) -> Result<(u64, bool), OutOfMemory>,
    ) -> Stop {
        self.check_fault()?;
        let limit = self.options.max_output.unwrap_or(u64::MAX);
        loop {
            match self.pending.content() {
                None => match self.load(0)? {
                    Step::Loaded | Step::Passed { .. } => continue,
                    Step::Lost(loss) => return Ok(Progress::Lost(loss)),
                    Step::NeedsInput => return Ok(Progress::NeedsInput),
                    Step::End => return Ok(Progress::End),
                },
                Some(_) if !has_room => return Ok(Progress::Filled(())),
                Some(held) if held == wanted => {}
                Some(held) => return Err(wanted.refusal(held)),
            }
            let allowance = self
                .options
                .max_output
                .map_or(u64::MAX, |limit| limit - self.state.delivered);
            if allowance == 0 {
                return Err(output_limit(wanted, limit));
            }
            // A failure may have left events half delivered, so it lasts like a fault.
            let (count, is_full) =
                take(&mut self.pending, allowance).map_err(|_| self.fail(Error::Memory))?;
            self.state.position += count;
            self.state.delivered = self.state.delivered.saturating_add(count);
            if is_full {
                return Ok(Progress::Filled(()));
            }
        }
    }

    pub(super) fn fail(&mut self, error: Error) -> Error {
        self.pending.clear();
        *self.state.fault.insert(error)
    }

    /// What has been delivered comes first; whatever stopped the read is met again by the next.
    fn outcome(&mut self, filled: usize, stop: Stop) -> Result<Progress> {
        if filled > 0 {
            Ok(Progress::Filled(filled))
        } else {
            self.report(stop, 0)
        }
    }

    pub(super) fn report<T>(&mut self, stop: Stop, nothing: T) -> Result<Progress<T>> {
        match stop {
            Ok(Progress::Lost(loss)) => {
                self.state.last_loss = self.state.waiting_loss.take();
                self.state.position += loss.count.unwrap_or(0);
            }
            Ok(Progress::NeedsInput) => self.state.has_asked = true,
            Err(error) => self.state.is_fault_reported |= self.state.fault == Some(error),
            Ok(_) => {}
        }
        Ok(stop?.map(|()| nothing))
    }
}

pub(crate) fn output_limit(content: Content, limit: u64) -> Error {
    let what = match content {
        Content::Events => "the events of output",
        Content::Bytes => "the bytes of output",
        Content::Pairs => "the pairs of output",
    };
    Error::Limit { what, limit }
}
