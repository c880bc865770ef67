//! Writes the classic format.
//!
//! Short codes go straight to the output. Anything else waits in a queue, as two numbers however
//! long its code is, and is written as the output is read.

use super::exponent;
use crate::error::OutOfMemory;
use crate::events::{Bits, Gaps, Piece, Scanner, Streak};
use crate::io::Output;
use crate::kernels::classic::{self as kernel, MAX_WIDTH, Waiting};
use crate::kernels::{bitmap, low_mask, splat};
use crate::memory::Grow;

/// The automatic exponent is the cheapest for this many first runs.
const SAMPLE_RUNS: u64 = 4096;

/// Long stretches of one bit, and copied events, are written this many bits at a time.
const STRIDE_BITS: u64 = 1 << 19;

/// A run of `trues`, and `falses - 1` empty runs.
#[derive(Debug, Clone, Copy)]
struct Queued {
    trues: u64,
    falses: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Writer {
    /// Known once the first byte has been written.
    exponent: Option<u8>,
    /// Trues since the last false.
    open: u64,
    queue: Vec<Queued>,
    written: usize,
    queued_runs: u64,
    waiting: Waiting,
    finished: bool,
    codes: Vec<u8>,
}

impl Writer {
    pub(crate) fn reset(&mut self) {
        self.queue.clear();
        *self = Self {
            queue: std::mem::take(&mut self.queue),
            codes: std::mem::take(&mut self.codes),
            ..Self::default()
        };
    }

    pub(crate) fn start(&mut self, exponent: u8, out: &mut Output) -> Result<(), OutOfMemory> {
        self.exponent = Some(exponent);
        out.tail().try_push(exponent)
    }

    /// Returns the events taken: all of them, unless they are bits.
    pub(crate) fn push(
        &mut self,
        piece: Piece,
        scanner: &mut Scanner,
        out: &mut Output,
    ) -> Result<u64, OutOfMemory> {
        let taken = match piece {
            Piece::Bits(bits) if self.direct_exponent() == Some(0) && self.open <= STRIDE_BITS => {
                self.copy_bits(bits, out)?
            }
            Piece::Bits(bits) => {
                let (runs, trues) = scanner.gaps(bits, false, usize::MAX)?;
                self.push_runs(runs, out)?;
                self.open += trues;
                runs.events + trues
            }
            Piece::Gaps(runs) if !runs.mark => {
                self.push_runs(runs, out)?;
                runs.events
            }
            mut other => {
                while let Some(streak) = other.next_streak() {
                    self.enqueue(streak)?;
                }
                piece.len()
            }
        };
        if self.queued_runs >= SAMPLE_RUNS {
            self.choose_exponent(out)?;
        }
        self.pump(out)?;
        Ok(taken)
    }

    /// Settles the exponent on the runs so far, if there are any, so that their codes can go out.
    pub(crate) fn flush(&mut self, out: &mut Output) -> Result<(), OutOfMemory> {
        if self.queued_runs > 0 {
            self.choose_exponent(out)?;
        }
        self.pump(out)
    }

    pub(crate) fn finish(&mut self, out: &mut Output) -> Result<(), OutOfMemory> {
        // The terminator has an entry of its own: the falses before it may already number 2^64 - 1.
        self.queue.try_push(Queued {
            trues: std::mem::take(&mut self.open),
            falses: 1,
        })?;
        self.queued_runs = self.queued_runs.saturating_add(1);
        self.finished = true;
        self.flush(out)
    }

    /// Writes from the queue until it is empty or the output is full.
    pub(crate) fn pump(&mut self, out: &mut Output) -> Result<(), OutOfMemory> {
        let Some(exponent) = self.exponent else {
            return Ok(());
        };
        while self.written < self.queue.len() {
            if out.is_full() {
                return Ok(());
            }
            let rest = self.write_some(self.queue[self.written], exponent.into(), out.tail())?;
            self.queue[self.written] = rest;
            self.written += usize::from(rest.falses == 0);
        }
        self.queue.clear();
        self.written = 0;
        if self.finished {
            self.put_many(true, self.waiting.count.wrapping_neg() % 8, out.tail())?;
        }
        Ok(())
    }

    /// The exponent, if codes may go straight to the output.
    fn direct_exponent(&self) -> Option<u32> {
        self.exponent
            .map(u32::from)
            .filter(|&exponent| exponent <= kernel::MAX_EXPONENT && self.queue.is_empty())
    }

    fn choose_exponent(&mut self, out: &mut Output) -> Result<(), OutOfMemory> {
        if self.exponent.is_some() {
            return Ok(());
        }
        let sample = self.queue.iter().scan(0_u64, |seen, queued| {
            let run = (*seen < SAMPLE_RUNS).then_some(queued.trues);
            *seen = seen.saturating_add(queued.falses);
            run
        });
        self.start(
            exponent::cheapest(sample, self.queued_runs.min(SAMPLE_RUNS)),
            out,
        )
    }

    fn enqueue(&mut self, streak: Streak) -> Result<(), OutOfMemory> {
        if streak.value {
            self.open += streak.length;
            return Ok(());
        }
        self.queued_runs += streak.length;
        self.queue.try_push(Queued {
            trues: std::mem::take(&mut self.open),
            falses: streak.length,
        })
    }

    fn enqueue_run(&mut self, run: u32) -> Result<(), OutOfMemory> {
        self.open += u64::from(run);
        self.enqueue(Streak {
            value: false,
            length: 1,
        })
    }

    fn push_runs(&mut self, runs: Gaps, out: &mut Output) -> Result<(), OutOfMemory> {
        let mut rest = runs.gaps;
        // The first run goes through the queue, to join the open trues. So does a long code.
        while let Some((&first, later)) = rest.split_first() {
            self.enqueue_run(first)?;
            self.pump(out)?;
            rest = later;
            if let Some(exponent) = self.direct_exponent() {
                self.codes.grow_to(kernel::room_for(rest.len()))?;
                let (count, bytes) =
                    kernel::write(rest, exponent, &mut self.waiting, &mut self.codes);
                out.tail().try_extend(&self.codes[..bytes])?;
                rest = &rest[count..];
            }
        }
        Ok(())
    }

    /// With exponent 0 the codes are the events themselves, so they need only be copied.
    fn copy_bits(&mut self, bits: Bits, out: &mut Output) -> Result<u64, OutOfMemory> {
        let bits = bits.take(STRIDE_BITS as usize);
        // Trues that no false closes yet stay open, as they do on every other path.
        let closed = bits.take(bits.len() - bits.count_trailing(true));
        if !closed.is_empty() {
            let open = std::mem::take(&mut self.open);
            self.put_many(true, open, out.tail())?;
        }
        self.open += (bits.len() - closed.len()) as u64;
        let (waiting, total) = (
            self.waiting.count as usize,
            self.waiting.count as usize + closed.len(),
        );
        self.codes.grow_to(total / 8 + 1)?;
        let codes = &mut self.codes[..=total / 8];
        codes[0] = ((self.waiting.bits << (8 - waiting)) as u8).reverse_bits();
        closed.copy_to(codes, waiting);
        bitmap::swap_bit_order(codes);
        self.waiting = Waiting {
            bits: u64::from(codes[total / 8]) >> (8 - total % 8),
            count: total as u64 % 8,
        };
        out.tail().try_extend(&codes[..total / 8])?;
        Ok(bits.len() as u64)
    }

    /// Writes a bounded part of a queued entry, and returns the rest.
    fn write_some(
        &mut self,
        queued: Queued,
        exponent: u64,
        out: &mut Vec<u8>,
    ) -> Result<Queued, OutOfMemory> {
        let Queued { trues, falses } = queued;
        if trues == 0 {
            let count = falses.min(STRIDE_BITS / 64);
            self.put_many(false, count * (exponent + 1), out)?;
            return Ok(Queued {
                trues,
                falses: falses - count,
            });
        }
        let ones = (trues >> exponent).min(STRIDE_BITS);
        let remainder = trues - (ones << exponent);
        if ones + exponent < MAX_WIDTH {
            self.put(
                low_mask(ones as usize) << (exponent + 1) | remainder,
                ones + exponent + 1,
                out,
            )?;
        } else if ones > 0 {
            self.put_many(true, ones, out)?;
            return Ok(Queued {
                trues: remainder,
                falses,
            });
        } else {
            self.put(remainder >> 32, exponent + 1 - 32, out)?;
            self.put(remainder & low_mask(32), 32, out)?;
        }
        Ok(Queued {
            trues: 0,
            falses: falses - 1,
        })
    }

    fn put(&mut self, bits: u64, width: u64, out: &mut Vec<u8>) -> Result<(), OutOfMemory> {
        if width > 0 {
            let (word, count) = self.waiting.add(bits, width);
            out.try_extend(&word.to_be_bytes())?;
            out.truncate(out.len() - 8 + count);
        }
        Ok(())
    }

    fn put_many(
        &mut self,
        bit: bool,
        mut count: u64,
        out: &mut Vec<u8>,
    ) -> Result<(), OutOfMemory> {
        if count > MAX_WIDTH {
            let head = 8 - self.waiting.count;
            self.put_many(bit, head, out)?;
            out.try_resize(out.len() + ((count - head) / 8) as usize, splat(bit) as u8)?;
            count = (count - head) % 8;
        }
        self.put(splat(bit) & low_mask(count as usize), count, out)
    }
}
