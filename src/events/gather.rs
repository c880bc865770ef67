//! Gathers pieces into a block until it is full.
//!
//! A block takes the next event if it then has at most `WINDOW` events or at most `LIST_LIMIT`
//! streaks. That depends on the events alone, so the form that they arrive or wait in never shows.

use super::block::{Census, Form, is_dense};
use super::{Bits, Block, Gaps, LIST_LIMIT, Piece, Scanner, Streak, Streaks, WINDOW, bits};
use crate::error::OutOfMemory;
use crate::kernels::{gaps, marks, streaks};
use crate::memory::Grow;

/// The events that a block's form is guessed from.
const FORETASTE: usize = 1 << 13;

/// Packed events are counted and then copied this many at a time, while they are in the cache.
const COPY_STEP: u64 = 1 << 17;

impl Block {
    /// Returns the events taken. If those are not all, the block is full.
    pub(crate) fn push(&mut self, piece: Piece, scanner: &mut Scanner) -> Result<u64, OutOfMemory> {
        let before = self.length;
        if let (0, Piece::Gaps(Gaps { mark, .. })) = (before, piece) {
            self.form = Form::Gaps { mark, tail: 0 };
        }
        match piece {
            Piece::Streak(streak) => self.push_streak(streak)?,
            Piece::Gaps(gaps) => self.push_gaps(gaps)?,
            Piece::Bits(bits) => self.push_bits(bits, scanner)?,
        };
        Ok(self.length - before)
    }

    /// Returns whether it took the whole streak, as do the other `push_` methods.
    #[inline]
    pub(crate) fn push_streak(&mut self, streak: Streak) -> Result<bool, OutOfMemory> {
        let Streak {
            value,
            length: offered,
        } = streak;
        let streaks = self.census.streaks_after(value);
        let listable = streaks <= LIST_LIMIT;
        let length = if listable {
            offered
        } else {
            offered.min(WINDOW.saturating_sub(self.length))
        };
        if length == 0 {
            return Ok(offered == 0);
        }
        let total = self.length + length;
        let fits = match self.form {
            Form::Streaks { .. } => listable,
            Form::Gaps { mark, .. } => {
                total >> 32 == 0 && (value != mark || self.gap_count as u64 + length <= LIST_LIMIT)
            }
            Form::Bitmap => total <= WINDOW,
        };
        match (fits, listable) {
            (true, _) => {}
            (false, true) => self.make_streaks()?,
            (false, false) => _ = self.make_bitmap()?,
        }
        self.store_streak(value, length)?;
        self.length = total;
        self.census = Census {
            trues: self.census.trues + if value { length } else { 0 },
            streaks,
            last: Some(value),
        };
        Ok(length == offered)
    }

    #[inline]
    fn store_streak(&mut self, value: bool, length: u64) -> Result<(), OutOfMemory> {
        match self.form {
            Form::Streaks { .. } => self.make_room_for_streaks(self.census.streaks_after(value))?,
            Form::Gaps { mark, .. } if value == mark => {
                _ = self.gap_room(self.gap_count + length as usize)?
            }
            _ => {}
        }
        match &mut self.form {
            Form::Streaks { first } => match self.bounds.last_mut() {
                Some(end) if self.census.last == Some(value) => *end += length,
                Some(_) => self.bounds.try_push(self.length + length)?,
                None => {
                    *first = value;
                    self.bounds.try_extend(&[0, length])?;
                }
            },
            Form::Gaps { mark, tail } if value != *mark => *tail += length,
            Form::Gaps { tail, .. } => {
                let end = self.gap_count + length as usize;
                self.gaps[self.gap_count..end].fill(0);
                self.gaps[self.gap_count] = std::mem::take(tail) as u32;
                self.gap_count = end;
            }
            Form::Bitmap => {
                let at = self.length;
                bits::fill(
                    self.bitmap_room(at + length)?.as_flattened_mut(),
                    at as usize,
                    length as usize,
                    value,
                );
            }
        }
        Ok(())
    }

    /// Takes streaks of alternate values, the first of `value`, that end at these rising positions.
    pub(crate) fn push_ends(&mut self, value: bool, ends: &[u64]) -> Result<bool, OutOfMemory> {
        let (Some(&first_end), Some(&total)) = (ends.first(), ends.last()) else {
            return Ok(true);
        };
        let streak_count = self.census.streaks_after(value) + ends.len() as u64 - 1;
        let value_at = |index: usize| value != (index % 2 == 1);
        let push_one = |block: &mut Self, index: usize, end: u64| {
            block.push_streak(Streak {
                value: value_at(index),
                length: end - block.length,
            })
        };
        if streak_count > LIST_LIMIT && total > WINDOW {
            let mut ends = ends.iter().enumerate();
            return ends.try_fold(true, |fits, (index, &end)| {
                Ok(fits && push_one(self, index, end)?)
            });
        }
        push_one(self, 0, first_end)?;
        let rest = Streaks {
            first: !value,
            common: self.count(true) > self.count(false),
            bounds: ends,
        };
        if streak_count <= LIST_LIMIT && (total > WINDOW || self.form != Form::Bitmap) {
            self.make_streaks()?;
            self.make_room_for_streaks(streak_count)?;
            self.bounds.try_extend(&ends[1..])?;
        } else if rest.count() > 0 {
            self.make_bitmap()?;
            streaks::draw(
                ends,
                rest.first,
                rest.common,
                self.bitmap_room(total)?,
                first_end as usize,
            );
        }
        self.length = total;
        self.census = Census {
            trues: self.census.trues + rest.trues(),
            streaks: streak_count,
            last: Some(value_at(ends.len() - 1)),
        };
        Ok(true)
    }

    #[inline]
    pub(crate) fn push_pair(
        &mut self,
        mark: bool,
        gap: u64,
        streak: u64,
    ) -> Result<bool, OutOfMemory> {
        Ok(self.push_streak(Streak {
            value: !mark,
            length: gap,
        })? && self.push_streak(Streak {
            value: mark,
            length: streak,
        })?)
    }

    fn push_gaps(&mut self, mut piece: Gaps) -> Result<bool, OutOfMemory> {
        if piece.events == 0 || self.push_gaps_at_once(piece)? {
            return Ok(true);
        }
        let room = WINDOW.saturating_sub(self.length) + u64::from(piece.skipped);
        let (count, events) = gaps::fit(piece.gaps, room);
        if count > 0 {
            let events = events - u64::from(piece.skipped);
            if self.push_gaps_at_once(Gaps {
                gaps: &piece.gaps[..count],
                events,
                ..piece
            })? {
                piece = piece.skip(events);
            }
        }
        let mut rest = Piece::Gaps(piece);
        while let Some(streak) = rest.next_streak() {
            if !self.push_streak(streak)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Takes the whole piece if the present form can, and otherwise nothing.
    fn push_gaps_at_once(&mut self, piece: Gaps) -> Result<bool, OutOfMemory> {
        let Gaps {
            mark,
            gaps: list,
            skipped,
            events,
        } = piece;
        let total = self.length + events;
        let first_gap = list[0] - skipped;
        let streaks = self.census.streaks_after(mark == (first_gap == 0))
            + u64::from(first_gap > 0)
            + 2 * gaps::count_nonzero(&list[1..]) as u64;
        let end = self.gap_count + list.len();
        match self.form {
            _ if total > WINDOW && streaks > LIST_LIMIT => return Ok(false),
            Form::Gaps { mark: held, tail }
                if held == mark && total >> 32 == 0 && end as u64 <= LIST_LIMIT =>
            {
                self.gap_room(end)?;
                self.gaps[self.gap_count..end].copy_from_slice(list);
                self.gaps[self.gap_count] = first_gap + tail as u32;
                (self.form, self.gap_count) = (Form::Gaps { mark, tail: 0 }, end);
            }
            Form::Bitmap if total <= WINDOW && skipped == 0 => {
                let at = self.length as usize;
                marks::draw_some(list, mark, self.bitmap_room(total)?, at, total as usize);
            }
            _ => return Ok(false),
        }
        let trues = if mark {
            list.len() as u64
        } else {
            events - list.len() as u64
        };
        self.length = total;
        self.census = Census {
            trues: self.census.trues + trues,
            streaks,
            last: Some(mark),
        };
        Ok(true)
    }

    fn push_bits(&mut self, mut bits: Bits, scanner: &mut Scanner) -> Result<bool, OutOfMemory> {
        if self.census.streaks <= 1 && self.form != Form::Bitmap && !bits.is_empty() {
            // Many blocks start blank, which says nothing of the rest.
            let blank = bits.first_streak();
            if blank.length >= 64 || blank.length == bits.len() as u64 {
                self.push_streak(blank)?;
                bits = bits.skip(blank.length as usize);
            }
            self.suit_form_to(bits.take(FORETASTE), scanner)?;
        }
        while !bits.is_empty() {
            let before = self.length;
            let has_room = match self.form {
                Form::Gaps { .. } if self.has_long_streaks() => {
                    self.make_streaks()?;
                    true
                }
                Form::Gaps { mark, .. } => {
                    let (gaps, length) = scanner.gaps(bits, mark, usize::MAX)?;
                    self.push_gaps(gaps)?
                        && self.push_streak(Streak {
                            value: !mark,
                            length,
                        })?
                }
                Form::Bitmap if before < WINDOW => {
                    self.copy_bits(bits.take(COPY_STEP.min(WINDOW - before) as usize))?;
                    true
                }
                _ => self.push_ends(bits.first(), scanner.ends(bits, before)?)?,
            };
            if !has_room {
                return Ok(false);
            }
            bits = bits.skip((self.length - before) as usize);
        }
        Ok(true)
    }

    /// Whether the gaps are mostly zeros, so that streaks would be fewer.
    fn has_long_streaks(&self) -> bool {
        self.gap_count as u64 > 2 * self.census.streaks + 256
    }

    /// Takes the form in which a block that goes on with `next` will probably end. A wrong guess
    /// costs a change of form.
    fn suit_form_to(&mut self, next: Bits, scanner: &mut Scanner) -> Result<(), OutOfMemory> {
        if next.is_empty() || self.census.streaks > 1 {
            return Ok(());
        }
        let (length, (trues, changes)) = (next.len() as u64, next.count_trues_and_changes());
        let (mark, marks) = (2 * trues < length, trues.min(length - trues));
        let is_dense = is_dense(changes + 1, length)
            || marks * WINDOW > length * LIST_LIMIT && changes * WINDOW > length * LIST_LIMIT;
        if is_dense && self.length < 16 * length {
            self.make_bitmap()?;
        } else if marks <= changes + 1 && self.count(mark) == 0 && self.length >> 32 == 0 {
            self.make_gaps(mark, scanner)?;
        }
        Ok(())
    }

    fn copy_bits(&mut self, bits: Bits) -> Result<(), OutOfMemory> {
        let (at, total) = (self.length as usize, self.length + bits.len() as u64);
        let (trues, changes) = bits.count_trues_and_changes();
        bits.copy_to(self.bitmap_room(total)?.as_flattened_mut(), at);
        self.length = total;
        self.census = Census {
            trues: self.census.trues + trues,
            streaks: self.census.streaks_after(bits.first()) + changes,
            last: Some(bits.skip(bits.len() - 1).first()),
        };
        Ok(())
    }
}
