//! Changes a block from one form to another.

use std::mem::{discriminant, take};

use super::block::Form;
use super::{BATCH, Bits, Block, Scanner, bits};
use crate::error::OutOfMemory;
use crate::kernels::marks::{self, Sought};
use crate::kernels::streaks;
use crate::memory::Grow;

impl Block {
    /// Whether the block has a form that is `wanted`, or can go back to one at no cost, as it then does.
    fn recall(&mut self, wanted: impl Fn(Form) -> bool) -> bool {
        if wanted(self.form) {
            return true;
        }
        let mut former = self.former.into_iter().flatten();
        let found = former.find(|&(form, length)| length == self.length && wanted(form));
        found.inspect(|&(form, _)| self.change_to(form)).is_some()
    }

    fn change_to(&mut self, form: Form) {
        let slot = match self.form {
            Form::Streaks { .. } => 0,
            Form::Gaps { .. } => 1,
            Form::Bitmap => 2,
        };
        self.former[slot] = Some((self.form, self.length));
        // The buffer of the new form may have been rewritten.
        for former in &mut self.former {
            former.take_if(|(old, _)| discriminant(old) == discriminant(&form));
        }
        self.form = form;
    }

    /// The block must have at most `LIST_LIMIT` streaks.
    pub(super) fn make_streaks(&mut self) -> Result<(), OutOfMemory> {
        if self.recall(|form| matches!(form, Form::Streaks { .. })) {
            return Ok(());
        }
        self.bounds.clear();
        self.make_room_for_streaks(self.streak_count())?;
        let mut bounds = take(&mut self.bounds);
        let first = match self.form {
            _ if self.length == 0 => false,
            Form::Gaps { mark, .. } => {
                bounds.try_resize(self.streak_count() as usize + 2, 0)?;
                mark == bounds_of_gaps(self.listed_gaps(), self.length, &mut bounds)
            }
            _ => {
                bounds_of_bits(self.bits(), &mut bounds)?;
                self.bits().first()
            }
        };
        self.bounds = bounds;
        self.change_to(Form::Streaks { first });
        Ok(())
    }

    /// Where each streak of `mark` starts and ends. The block must have at most `LIST_LIMIT` streaks.
    pub(crate) fn make_changes(&mut self, mark: bool) -> Result<&[u64], OutOfMemory> {
        self.make_streaks()?;
        let skipped = usize::from(self.form != Form::Streaks { first: mark });
        let bounds = self.bounds.get(skipped..).unwrap_or_default();
        Ok(&bounds[..bounds.len() / 2 * 2])
    }

    /// The events as a bitmap. The block must hold at most `WINDOW`.
    pub(crate) fn make_bitmap(&mut self) -> Result<Bits<'_>, OutOfMemory> {
        if !self.recall(|form| form == Form::Bitmap) {
            self.bitmap_room(self.length)?;
            let (mut words, end) = (take(&mut self.bitmap), self.length as usize);
            match self.form {
                Form::Gaps { mark, tail } => {
                    let (_, drawn) = marks::draw_some(self.listed_gaps(), mark, &mut words, 0, end);
                    bits::fill(words.as_flattened_mut(), drawn, tail as usize, !mark);
                }
                Form::Streaks { first } if end > 0 => {
                    let common = self.count(true) > self.count(false);
                    streaks::draw(&self.bounds, first, common, &mut words, 0);
                }
                _ => {}
            }
            self.bitmap = words;
            self.change_to(Form::Bitmap);
        }
        Ok(self.bits())
    }

    /// As `make_bitmap`, but as whole words. Junk follows the events, in at least two more words.
    pub(crate) fn make_words(&mut self) -> Result<&mut [[u8; 8]], OutOfMemory> {
        self.make_bitmap()?;
        self.bitmap_room(self.length)
    }

    /// The gap before each `mark`. The block must have at most `LIST_LIMIT` of them, and fewer than
    /// 2^32 events.
    pub(crate) fn make_gaps(
        &mut self,
        mark: bool,
        scanner: &mut Scanner,
    ) -> Result<&[u32], OutOfMemory> {
        if self.recall(|form| matches!(form, Form::Gaps { mark: held, .. } if held == mark)) {
            return Ok(self.listed_gaps());
        }
        if let Form::Gaps { .. } = self.form {
            match self.length > super::WINDOW {
                true => self.make_streaks()?,
                false => _ = self.make_bitmap()?,
            }
        }
        let count = self.count(mark) as usize;
        self.gap_room(count)?;
        let mut gaps = take(&mut self.gaps);
        let events = if self.form == Form::Bitmap {
            scanner.fill_gaps(self.bits(), mark, &mut gaps[..count])?.1 as u64
        } else {
            gaps[..count].fill(0);
            let (mut index, mut events) = (0, 0);
            for &[start, end] in self.make_changes(mark)?.as_chunks().0 {
                gaps[index] = (start - events) as u32;
                (index, events) = (index + (end - start) as usize, end);
            }
            events
        };
        (self.gaps, self.gap_count) = (gaps, count);
        let tail = self.length - events;
        self.change_to(Form::Gaps { mark, tail });
        Ok(self.listed_gaps())
    }
}

/// Fills `bounds`, which has one to spare, and cuts that off. Returns whether a mark comes first.
fn bounds_of_gaps(gaps: &[u32], length: u64, bounds: &mut Vec<u64>) -> bool {
    let starts_marked = gaps.first() == Some(&0);
    let (mut count, mut end) = (1 + usize::from(starts_marked), 0);
    // Without branches, since whether a gap is zero cannot be predicted.
    for &gap in gaps {
        bounds[count] = end + u64::from(gap);
        count += 2 * usize::from(gap != 0);
        end += u64::from(gap) + 1;
        bounds[count - 1] = end;
    }
    bounds[count] = length;
    bounds.pop();
    starts_marked
}

fn bounds_of_bits(mut bits: Bits, bounds: &mut Vec<u64>) -> Result<(), OutOfMemory> {
    let (mut offsets, mut position, mut before) = ([0; BATCH], 0, !bits.first());
    while !bits.is_empty() {
        let (looked_at, found) = bits.find(Sought::Changes(before), &mut offsets);
        bounds.make_room(found)?;
        bounds.extend(
            offsets[..found]
                .iter()
                .map(|&offset| position + u64::from(offset)),
        );
        (bits, position) = (bits.skip(looked_at), position + looked_at as u64);
        before ^= found % 2 == 1;
    }
    bounds.try_push(position)
}
