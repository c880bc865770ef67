//! The events of one block, in whichever form suits them, and the changes between forms.

use super::{Bits, Gaps, Piece, Scanner, Streak, bits};
use crate::error::OutOfMemory;
use crate::kernels::marks;
use crate::memory::Grow;

/// A block may hold this many events, whatever they are: a bitmap of 512 KiB.
pub(crate) const WINDOW: u64 = 1 << 22;

/// A longer block holds at most this many streaks, or gaps. With `WINDOW`, this keeps a handle
/// under 4 MiB and yet a block's framing under 0.05% of its size.
pub(crate) const LIST_LIMIT: u64 = 9 << 14;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// `streaks` alternate, starting with `first`.
    Streaks { first: bool },
    /// `gaps`, and then `tail` more events without a mark. Fewer than 2^32 events when gathered.
    Gaps { mark: bool, tail: u64 },
    /// `bitmap`, at most `WINDOW` events.
    Bitmap,
}

impl Default for Form {
    fn default() -> Self {
        Self::Streaks { first: false }
    }
}

/// What is known of the events gathered so far.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Census {
    pub(super) trues: u64,
    pub(super) streaks: u64,
    pub(super) last: Option<bool>,
}

impl Census {
    pub(super) fn streaks_after(&self, value: bool) -> u64 {
        self.streaks + u64::from(self.last != Some(value))
    }
}

/// The buffers are kept from block to block. `gaps` and `bitmap` may run on past their contents.
#[derive(Debug, Default)]
pub(crate) struct Block {
    pub(super) form: Form,
    pub(super) length: u64,
    pub(super) streaks: Vec<u64>,
    pub(super) gaps: Vec<u32>,
    pub(super) gap_count: usize,
    pub(super) bitmap: Vec<[u8; 8]>,
    pub(super) census: Census,
}

impl Block {
    pub(crate) fn clear(&mut self) {
        self.become_form(Form::default(), 0);
        self.census = Default::default();
    }

    fn become_form(&mut self, form: Form, length: u64) {
        (self.form, self.length, self.gap_count) = (form, length, 0);
        self.streaks.clear();
    }

    /// Frees whichever large buffer a block of this length is unlikely to need, unless it is in use.
    pub(crate) fn shed(&mut self, length: u64) {
        if length > WINDOW && self.form != Form::Bitmap {
            self.bitmap = Vec::new();
        } else if self.form == Form::Bitmap && self.streaks.capacity() as u64 > LIST_LIMIT / 2 {
            self.streaks = Vec::new();
        }
    }

    pub(crate) fn len(&self) -> u64 {
        self.length
    }

    /// How many of the gathered events equal `value`.
    pub(crate) fn count(&self, value: bool) -> u64 {
        if value {
            self.census.trues
        } else {
            self.length - self.census.trues
        }
    }

    pub(crate) fn streak_count(&self) -> u64 {
        self.census.streaks
    }

    /// How many streaks of `mark` there are.
    pub(crate) fn pair_count(&self, mark: bool) -> u64 {
        (self.census.streaks + u64::from(self.census.last == Some(mark))) / 2
    }

    /// Room for `count` gaps, for a decoder to fill before it calls `hold_gaps`.
    pub(crate) fn gap_room(&mut self, count: usize) -> Result<&mut [u32], OutOfMemory> {
        self.gaps.plan_for(count, LIST_LIMIT as usize)?;
        self.gaps.grow_to(count)?;
        Ok(&mut self.gaps[..count])
    }

    /// Takes the first `count` of `gap_room`, which stand for `events`, and `tail` events more.
    pub(crate) fn hold_gaps(&mut self, mark: bool, count: usize, events: u64, tail: u64) {
        self.become_form(Form::Gaps { mark, tail }, events + tail);
        self.gap_count = count;
    }

    /// Becomes a bitmap of `length` events for a decoder to fill. It has two words to spare.
    pub(crate) fn hold_bitmap(&mut self, length: u64) -> Result<&mut [[u8; 8]], OutOfMemory> {
        self.become_form(Form::Bitmap, length);
        self.shed(length);
        self.bitmap_room(length)
    }

    pub(super) fn bitmap_room(&mut self, length: u64) -> Result<&mut [[u8; 8]], OutOfMemory> {
        let [words, most] = [length, WINDOW].map(|events| events as usize / 64 + 3);
        self.bitmap.plan_for(words, most)?;
        self.bitmap.grow_to(words)?;
        Ok(&mut self.bitmap[..words])
    }

    #[inline]
    pub(super) fn make_room_for_streaks(&mut self, count: u64) -> Result<(), OutOfMemory> {
        self.streaks.plan_for(count as usize, LIST_LIMIT as usize)
    }

    pub(super) fn listed_gaps(&self) -> &[u32] {
        &self.gaps[..self.gap_count]
    }

    pub(super) fn bits(&self) -> Bits<'_> {
        Bits::new(self.bitmap.as_flattened(), 0, self.length as usize)
    }

    /// The events as streaks, none empty. Neighbours may have the same value.
    fn each_streak(&self) -> impl Iterator<Item = Streak> {
        let (mut piece, first, lengths) = match &self.form {
            Form::Streaks { first } => (Piece::streak(false, 0), *first, &self.streaks[..]),
            Form::Gaps { mark, tail } => {
                let gaps = Gaps::new(*mark, self.listed_gaps(), self.length - tail);
                (
                    Piece::Gaps(gaps),
                    !mark,
                    &std::slice::from_ref(tail)[..usize::from(*tail > 0)],
                )
            }
            Form::Bitmap => (Piece::Bits(self.bits()), false, &[][..]),
        };
        let listed = lengths
            .iter()
            .enumerate()
            .map(move |(index, &length)| Streak {
                value: first != (index % 2 == 1),
                length,
            });
        std::iter::from_fn(move || piece.next_streak()).chain(listed)
    }

    /// Each whole streak of `mark` as (events since the last one, its length).
    pub(crate) fn pairs(&self, mark: bool) -> impl Iterator<Item = (u64, u64)> {
        let mut streaks = self.each_streak();
        let mut next_gap = 0;
        std::iter::from_fn(move || {
            let (mut gap, mut marks) = (std::mem::take(&mut next_gap), 0);
            for streak in streaks.by_ref() {
                match (streak.value == mark, marks) {
                    (true, _) => marks += streak.length,
                    (false, 0) => gap += streak.length,
                    (false, _) => {
                        next_gap = streak.length;
                        break;
                    }
                }
            }
            (marks > 0).then_some((gap, marks))
        })
    }

    /// The block must have at most `LIST_LIMIT` streaks.
    pub(super) fn make_streaks(&mut self) -> Result<(), OutOfMemory> {
        if matches!(self.form, Form::Streaks { .. }) {
            return Ok(());
        }
        self.streaks.clear();
        self.make_room_for_streaks(self.streak_count())?;
        let mut lengths = std::mem::take(&mut self.streaks);
        let mut first = false;
        for streak in self.each_streak() {
            let last = first != lengths.len().is_multiple_of(2);
            match lengths.last_mut() {
                Some(length) if streak.value == last => *length += streak.length,
                Some(_) => lengths.try_push(streak.length)?,
                None => {
                    first = streak.value;
                    lengths.try_push(streak.length)?;
                }
            }
        }
        (self.form, self.streaks) = (Form::Streaks { first }, lengths);
        Ok(())
    }

    /// The events as a bitmap. The block must hold at most `WINDOW`.
    pub(crate) fn make_bitmap(&mut self) -> Result<Bits<'_>, OutOfMemory> {
        if self.form != Form::Bitmap {
            self.bitmap_room(self.length)?;
            let mut words = std::mem::take(&mut self.bitmap);
            if let Form::Gaps { mark, tail } = self.form {
                let (_, drawn) = marks::draw_some(
                    self.listed_gaps(),
                    mark,
                    &mut words,
                    0,
                    self.length as usize,
                );
                bits::fill(words.as_flattened_mut(), drawn, tail as usize, !mark);
            } else {
                self.each_streak().fold(0, |at, streak| {
                    bits::fill(
                        words.as_flattened_mut(),
                        at,
                        streak.length as usize,
                        streak.value,
                    );
                    at + streak.length as usize
                });
            }
            (self.form, self.bitmap) = (Form::Bitmap, words);
        }
        Ok(self.bits())
    }

    /// The gap before each `mark`. The block must have at most `LIST_LIMIT` of them, and fewer than
    /// 2^32 events.
    pub(crate) fn make_gaps(
        &mut self,
        mark: bool,
        scanner: &mut Scanner,
    ) -> Result<&[u32], OutOfMemory> {
        match self.form {
            Form::Gaps { mark: held, .. } if held == mark => return Ok(self.listed_gaps()),
            Form::Gaps { .. } if self.length > WINDOW => self.make_streaks()?,
            Form::Gaps { .. } => _ = self.make_bitmap()?,
            _ => {}
        }
        let count = self.count(mark) as usize;
        self.gap_room(count)?;
        let mut gaps = std::mem::take(&mut self.gaps);
        let events = if self.form == Form::Bitmap {
            scanner.fill_gaps(self.bits(), mark, &mut gaps[..count])?.1 as u64
        } else {
            gaps[..count].fill(0);
            let (mut index, mut events) = (0, 0);
            for (gap, streak) in self.pairs(mark) {
                gaps[index] = gap as u32;
                index += streak as usize;
                events += gap + streak;
            }
            events
        };
        self.gaps = gaps;
        self.hold_gaps(mark, count, events, self.length - events);
        Ok(self.listed_gaps())
    }
}
