//! The layout of a split Rice payload, and its decoding a batch at a time.

use super::shape::{OVERSHOOT, Shape};
use crate::error::{Fault, OutOfMemory};
use crate::events::sinks::Sink;
use crate::events::{self, Bits, Block};
use crate::kernels::fold::Folder;
use crate::kernels::split_rice::{BATCH, Codes, GROUP, sum_remainders};
use crate::memory::Grow;

const MISCOUNT: Fault = Fault::Corrupt("the block's Rice codes do not match its count");

/// The best exponent for independent events at the block's rate. It is part of the format.
pub(super) fn exponent(shape: Shape) -> u32 {
    let wanted = (77 * (2 * shape.length - shape.marks)).div_ceil(320 * shape.marks);
    wanted.next_power_of_two().ilog2()
}

/// The bits that independent events of this shape would take, where marks are not very rare.
pub(super) fn expected_bits(shape: Shape) -> u64 {
    const ONE: u64 = 1 << 31;
    // A quotient goes on with the chance that 2^exponent events in a row have no mark.
    let blank = ONE - shape.marks * ONE / shape.length;
    let goes_on = (0..exponent(shape)).fold(blank, |chance, _| chance * chance / ONE);
    shape.marks * u64::from(exponent(shape)) + shape.marks * ONE / (ONE - goes_on)
}

/// Where the parts of a payload lie.
pub(super) struct Parts {
    pub(super) planes: usize,
    pub(super) groups: usize,
    /// The gaps of the last, short group.
    pub(super) rest: usize,
}

impl Parts {
    pub(super) fn of(shape: Shape) -> Self {
        let count = shape.marks as usize;
        Self {
            planes: exponent(shape) as usize,
            groups: count / GROUP,
            rest: count % GROUP,
        }
    }

    pub(super) fn whole_bytes(&self) -> usize {
        8 * self.planes * self.groups
    }

    pub(super) fn rest_bits(&self) -> usize {
        self.planes * self.rest
    }

    /// Folding pays where the marks are too many to list.
    pub(super) fn folder(&self, shape: Shape) -> Option<Folder> {
        Folder::detect().filter(|_| self.planes > 0 && !shape.is_listable())
    }
}

/// A payload that has been checked, and is decoded a batch at a time, as its gaps are wanted. They
/// then reach the caller without leaving the first-level cache.
#[derive(Debug, Default)]
pub(super) struct RiceBatches {
    shape: Shape,
    exponent: usize,
    /// With the short group padded.
    planes: Vec<[u8; 8]>,
    unary: Vec<u8>,
    /// The sum of each batch's remainders.
    sums: Vec<u64>,
    merged: usize,
    next_bit: usize,
    /// The events that have not been handed out.
    pub(super) remaining: u64,
}

impl RiceBatches {
    /// Takes a payload apart. Returns the bits of its unary stream.
    pub(super) fn load(&mut self, payload: &[u8], shape: Shape) -> Result<usize, Fault> {
        let parts = Parts::of(shape);
        let (whole, later) = payload
            .split_at_checked(parts.whole_bytes())
            .ok_or(MISCOUNT)?;
        let (packed, unary) = later
            .split_at_checked(parts.rest_bits().div_ceil(8))
            .ok_or(MISCOUNT)?;
        let (packed, quotients) = (
            Bits::new(packed, 0, 8 * packed.len()),
            Bits::new(unary, 0, 8 * unary.len()),
        );
        if packed.skip(parts.rest_bits()).word() != 0
            || unary.last() == Some(&0)
            || quotients.count_trues() != shape.marks
        {
            return Err(MISCOUNT);
        }
        let unary_bits = quotients.len() - quotients.count_trailing(false);
        let quotient_events = (unary_bits as u64 - shape.marks) << parts.planes;
        let room = (shape.length - shape.marks)
            .checked_sub(quotient_events)
            .ok_or(OVERSHOOT)?;

        self.planes.clear();
        self.planes.make_room(parts.planes * (parts.groups + 1))?;
        self.planes.try_extend(whole.as_chunks().0)?;
        for index in 0..parts.planes {
            let mut plane = [0; 8];
            packed
                .skip(index * parts.rest)
                .take(parts.rest)
                .copy_to(&mut plane, 0);
            self.planes.try_push(plane)?;
        }
        self.unary.clear();
        self.unary.try_extend(unary)?;
        self.sums.clear();
        for batch in self.planes.chunks((parts.planes * BATCH / GROUP).max(1)) {
            self.sums.try_push(sum_remainders(batch, parts.planes))?;
        }
        if self.sums.iter().sum::<u64>() > room {
            return Err(OVERSHOOT);
        }
        (self.shape, self.exponent, self.merged, self.next_bit) = (shape, parts.planes, 0, 0);
        Ok(unary_bits)
    }

    fn next_codes(&self) -> Codes<'_> {
        Codes {
            count: BATCH.min(self.shape.marks as usize - self.merged),
            exponent: self.exponent as u32,
            planes: &self.planes[self.merged / GROUP * self.exponent..],
            unary: &self.unary,
            start: self.next_bit,
        }
    }

    /// Moves past `count` codes whose quotients end at bit `end`. Returns their events.
    fn advance(&mut self, count: usize, end: usize) -> u64 {
        let remainders = self.sums.get(self.merged / BATCH).unwrap_or(&0);
        let events =
            (((end - self.next_bit - count) as u64) << self.exponent) + remainders + count as u64;
        (self.merged, self.next_bit) = (self.merged + count, end);
        self.remaining -= events;
        events
    }

    /// Puts the next batch in `block`. The last comes with the events that follow it.
    pub(super) fn refill(&mut self, block: &mut Block) -> Result<(), OutOfMemory> {
        let codes = self.next_codes();
        let (count, end) = (
            codes.count,
            codes.merge(block.gap_room(codes.count.next_multiple_of(GROUP))?),
        );
        let events = self.advance(count, end);
        let tail = if self.merged as u64 == self.shape.marks {
            std::mem::take(&mut self.remaining)
        } else {
            0
        };
        block.hold_gaps(self.shape.mark, count, events, tail);
        Ok(())
    }

    /// Decodes batches straight into the sink, for as long as it can take them so. Returns their events.
    pub(super) fn pour(&mut self, sink: &mut impl Sink, invert: bool) -> u64 {
        let before = self.remaining;
        while self.shape.marks as usize - self.merged > BATCH {
            let room = sink.room_for_gaps(BATCH, self.shape.mark != invert);
            let Some(end) = room.and_then(|room| self.next_codes().merge_wide(room)) else {
                break;
            };
            sink.note_gaps(BATCH, self.advance(BATCH, end));
        }
        before - self.remaining
    }

    /// Decodes all of a dense block at once, to a bitmap.
    pub(super) fn unfold(
        &self,
        folder: Folder,
        mut length: usize,
        scratch: &mut Vec<[u8; 8]>,
        block: &mut Block,
    ) -> Result<(), OutOfMemory> {
        let (count, end) = (self.shape.marks as usize, self.shape.length as usize);
        let (plane_words, half_words) = (count / GROUP + 2, (end + count) / 128 + 3);
        scratch.grow_to(plane_words + half_words)?;
        let (plane, half) = scratch.split_at_mut(plane_words);
        // The two buffers take turns, so that the last and longest result lands in the block.
        let mut buffers = [block.hold_bitmap(self.shape.length)?, half];
        for index in (0..self.exponent).rev() {
            for (word, group) in plane
                .iter_mut()
                .zip(self.planes.chunks_exact(self.exponent))
            {
                *word = group[index];
            }
            let [even, odd] = &mut buffers;
            let (target, previous) = if index % 2 == 0 {
                (even, odd)
            } else {
                (odd, even)
            };
            let source = if index + 1 == self.exponent {
                &self.unary
            } else {
                previous.as_flattened()
            };
            folder.unfold(
                &source[..length.div_ceil(8)],
                plane.as_flattened(),
                index == 0 && !self.shape.mark,
                target,
            );
            length = 2 * length - count
                + Bits::new(plane.as_flattened(), 0, count).count_trues() as usize;
        }
        events::fill(
            buffers[0].as_flattened_mut(),
            length,
            end - length,
            !self.shape.mark,
        );
        Ok(())
    }
}
