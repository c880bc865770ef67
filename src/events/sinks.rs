//! The layouts that events are read in. Each writes straight into the caller's memory.

use super::{BATCH, Bits, Gaps, Scanner, Streak, Streaks, bits};
use crate::error::OutOfMemory;
use crate::kernels::marks::{self, Sought};
use crate::kernels::positions::{self, Position};
use crate::kernels::split_rice::Wide;
use crate::kernels::{gaps, streaks};

/// Takes events in any form. It is only offered some while it is not full, and then takes at least
/// one or becomes full, except from `gaps` and `streaks`.
pub(crate) trait Sink {
    fn is_full(&self) -> bool;

    /// Returns the events taken.
    fn streak(&mut self, streak: Streak) -> u64;

    /// Takes as many whole gaps as is quick, perhaps none. Returns the gaps and the events taken.
    fn gaps(&mut self, _gaps: Gaps) -> (usize, u64) {
        (0, 0)
    }

    /// The most events that a decoder may put in `room_for_gaps`, from here on.
    fn reach(&self) -> u64 {
        u64::MAX
    }

    /// Room for a decoder to put `count` gaps in itself, if the layout is that close to them.
    fn room_for_gaps(&mut self, _count: usize, _mark: bool) -> Option<Wide<'_>> {
        None
    }

    /// Takes what has been put in that room.
    fn note_gaps(&mut self, _count: usize, _events: u64) {}

    /// Takes as many whole streaks as is quick, perhaps none, and returns how many.
    fn streaks(&mut self, _streaks: Streaks) -> usize {
        0
    }

    /// Returns the events taken.
    fn bits(&mut self, bits: Bits, _scanner: &mut Scanner) -> Result<usize, OutOfMemory> {
        Ok(self.streak(bits.first_streak()) as usize)
    }
}

/// Fills bits `next..end` of `out`, least significant first.
pub(crate) struct BitsSink<'a> {
    pub(crate) out: &'a mut [u8],
    pub(crate) next: usize,
    pub(crate) end: usize,
}

impl Sink for BitsSink<'_> {
    #[inline]
    fn is_full(&self) -> bool {
        self.next == self.end
    }

    #[inline]
    fn streak(&mut self, streak: Streak) -> u64 {
        let count = streak.length.min((self.end - self.next) as u64);
        bits::fill(self.out, self.next, count as usize, streak.value);
        self.next += count as usize;
        count
    }

    fn gaps(
        &mut self,
        Gaps {
            mark, gaps, events, ..
        }: Gaps,
    ) -> (usize, u64) {
        let words = self.out.as_chunks_mut().0;
        let end = self.end.min(64 * words.len());
        let (count, events) =
            if gaps.len() <= BATCH + 1 && events <= end.saturating_sub(self.next) as u64 {
                marks::draw(gaps, events as usize, mark, words, self.next);
                (gaps.len(), events as usize)
            } else {
                marks::draw_some(gaps, mark, words, self.next, end)
            };
        self.next += events;
        (count, events as u64)
    }

    fn streaks(&mut self, offered: Streaks) -> usize {
        let words = self.out.as_chunks_mut().0;
        let room = self.end.min(64 * words.len()).saturating_sub(self.next);
        let taken = offered.within(room as u64);
        if taken.count() > 0 {
            streaks::draw(taken.bounds, taken.first, taken.common, words, self.next);
            self.next += taken.events() as usize;
        }
        taken.count()
    }

    fn bits(&mut self, bits: Bits, _: &mut Scanner) -> Result<usize, OutOfMemory> {
        let bits = bits.take(self.end - self.next);
        bits.copy_to(self.out, self.next);
        self.next += bits.len();
        Ok(bits.len())
    }
}

pub(crate) struct RunsSink<'a> {
    pub(crate) out: &'a mut [u64],
    pub(crate) filled: usize,
    /// Trues taken that no false has closed yet.
    pub(crate) open: u64,
}

impl Sink for RunsSink<'_> {
    #[inline]
    fn is_full(&self) -> bool {
        self.filled == self.out.len()
    }

    #[inline]
    fn streak(&mut self, streak: Streak) -> u64 {
        if streak.value {
            self.open += streak.length;
            return streak.length;
        }
        let room = &mut self.out[self.filled..];
        let count = streak.length.min(room.len() as u64) as usize;
        room[0] = std::mem::take(&mut self.open);
        if count > 1 {
            room[1..count].fill(0);
        }
        self.filled += count;
        count as u64
    }

    #[inline]
    fn gaps(
        &mut self,
        Gaps {
            mark, gaps, events, ..
        }: Gaps,
    ) -> (usize, u64) {
        let room = &mut self.out[self.filled..];
        let count = gaps.len().min(room.len());
        if mark || count == 0 {
            return (0, 0);
        }
        gaps::to_runs(gaps, room);
        let events = if count == gaps.len() {
            events
        } else {
            gaps::count_events(&gaps[..count])
        };
        self.note_gaps(count, events);
        (count, events)
    }

    fn room_for_gaps(&mut self, count: usize, mark: bool) -> Option<Wide<'_>> {
        self.out[self.filled..]
            .get_mut(..count)
            .filter(|_| !mark)
            .map(Wide::Runs)
    }

    fn note_gaps(&mut self, count: usize, _: u64) {
        self.out[self.filled] += std::mem::take(&mut self.open);
        self.filled += count;
    }

    fn bits(&mut self, bits: Bits, scanner: &mut Scanner) -> Result<usize, OutOfMemory> {
        let (runs, trues) = scanner.gaps(bits, false, self.out.len() - self.filled)?;
        self.gaps(runs);
        let trues = if self.is_full() { 0 } else { trues };
        self.open += trues;
        Ok((runs.events + trues) as usize)
    }
}

pub(crate) struct PositionsSink<'a, P> {
    pub(crate) out: &'a mut [P],
    pub(crate) filled: usize,
    /// The position of the next event.
    pub(crate) position: u64,
    /// The next event is a true whose position does not fit.
    pub(crate) is_stuck: bool,
}

impl<'a, P: Position> PositionsSink<'a, P> {
    pub(crate) fn new(out: &'a mut [P], position: u64) -> Self {
        Self {
            out,
            filled: 0,
            position,
            is_stuck: false,
        }
    }

    /// Returns the streaks and the events taken.
    #[inline]
    fn count_up(&mut self, streaks: impl Iterator<Item = (u64, u64)>) -> (usize, u64) {
        let (count, trues, next) =
            positions::count_up(streaks, self.position, &mut self.out[self.filled..]);
        self.filled += trues;
        (count, next - std::mem::replace(&mut self.position, next))
    }
}

impl<P: Position> Sink for PositionsSink<'_, P> {
    #[inline]
    fn is_full(&self) -> bool {
        self.filled == self.out.len() || self.is_stuck
    }

    #[inline]
    fn reach(&self) -> u64 {
        P::REACH.saturating_sub(self.position)
    }

    #[inline]
    fn streak(&mut self, streak: Streak) -> u64 {
        if !streak.value {
            self.position += streak.length;
            return streak.length;
        }
        let room = (self.out.len() - self.filled) as u64;
        let count = streak.length.min(room).min(self.reach());
        self.is_stuck = self.reach() == 0;
        for (offset, slot) in self.out[self.filled..][..count as usize]
            .iter_mut()
            .enumerate()
        {
            *slot = P::truncated(self.position + offset as u64);
        }
        self.filled += count as usize;
        self.position += count;
        count
    }

    #[inline]
    fn gaps(
        &mut self,
        Gaps {
            mark, gaps, events, ..
        }: Gaps,
    ) -> (usize, u64) {
        if !mark {
            // Each false is counted before the next streak, so the first has none and the last is added.
            let (count, events) = self.count_up(
                gaps.iter()
                    .enumerate()
                    .map(|(index, &trues)| (u64::from(index > 0), trues.into())),
            );
            self.position += u64::from(count > 0);
            return (count, events + u64::from(count > 0));
        }
        let mut count = gaps.len().min(self.out.len() - self.filled);
        if events > self.reach() {
            count = gaps::fit(&gaps[..count], self.reach()).0;
        }
        let events = P::from_gaps(&gaps[..count], self.position, &mut self.out[self.filled..]);
        self.note_gaps(count, events);
        (count, events)
    }

    fn room_for_gaps(&mut self, count: usize, mark: bool) -> Option<Wide<'_>> {
        let room = self.out[self.filled..].get_mut(..count).filter(|_| mark)?;
        Some(P::as_wide(room, self.position))
    }

    fn note_gaps(&mut self, count: usize, events: u64) {
        self.filled += count;
        self.position += events;
    }

    #[inline]
    fn streaks(&mut self, Streaks { first, bounds, .. }: Streaks) -> usize {
        if first {
            return 0;
        }
        let trues = bounds[1..]
            .as_chunks()
            .0
            .iter()
            .zip(bounds.as_chunks::<2>().0);
        2 * self
            .count_up(trues.map(|(&[start, end], before)| (start - before[0], end - start)))
            .0
    }

    fn bits(&mut self, bits: Bits, scanner: &mut Scanner) -> Result<usize, OutOfMemory> {
        let bits = match self.reach().min(bits.len() as u64) {
            0 => return Ok(self.streak(bits.first_streak()) as usize),
            fitting => bits.take(fitting as usize),
        };
        let room = &mut self.out[self.filled..];
        let (offsets, looked_at) = scanner.offsets(bits, Sought::Marks(true), room.len())?;
        positions::from_offsets(offsets, self.position, room);
        self.filled += offsets.len();
        let taken = offsets
            .last()
            .filter(|_| self.is_full())
            .map_or(looked_at, |&last| last as usize + 1);
        self.position += taken as u64;
        Ok(taken)
    }
}

pub(crate) struct StreaksSink<'a> {
    pub(crate) out: &'a mut [Streak],
    pub(crate) filled: usize,
}

impl Sink for StreaksSink<'_> {
    #[inline]
    fn is_full(&self) -> bool {
        self.filled == self.out.len()
    }

    #[inline]
    fn streak(&mut self, streak: Streak) -> u64 {
        match self.out[..self.filled].last_mut() {
            Some(last) if last.value == streak.value => last.length += streak.length,
            _ => {
                self.out[self.filled] = streak;
                self.filled += 1;
            }
        }
        streak.length
    }
}

/// Drops events, and counts the trues among them.
pub(crate) struct SkipSink {
    pub(crate) remaining: u64,
    pub(crate) trues: u64,
}

impl SkipSink {
    pub(crate) fn drop_events(&mut self, events: u64, trues: u64) {
        self.remaining -= events;
        self.trues += trues;
    }
}

impl Sink for SkipSink {
    fn is_full(&self) -> bool {
        self.remaining == 0
    }

    fn streak(&mut self, streak: Streak) -> u64 {
        let count = streak.length.min(self.remaining);
        self.drop_events(count, if streak.value { count } else { 0 });
        count
    }

    fn gaps(&mut self, Gaps { mark, gaps, .. }: Gaps) -> (usize, u64) {
        let (count, events) = gaps::fit(gaps, self.remaining);
        self.drop_events(
            events,
            if mark {
                count as u64
            } else {
                events - count as u64
            },
        );
        (count, events)
    }

    fn streaks(&mut self, offered: Streaks) -> usize {
        let taken = offered.within(self.remaining);
        self.drop_events(taken.events(), taken.trues());
        taken.count()
    }

    fn bits(&mut self, bits: Bits, _: &mut Scanner) -> Result<usize, OutOfMemory> {
        let bits = bits.take(self.remaining.min(bits.len() as u64) as usize);
        self.drop_events(bits.len() as u64, bits.count_trues());
        Ok(bits.len())
    }
}
