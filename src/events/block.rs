//! The events of one block, in whichever form suits them.

use super::{Bits, Gaps, Piece, Streak};
use crate::error::OutOfMemory;
use crate::memory::{Grow, held_by};

/// A block may hold this many events, whatever they are: a bitmap of 512 KiB.
pub(crate) const WINDOW: u64 = 1 << 22;

/// A longer block holds at most this many streaks, or gaps. With `WINDOW`, this keeps a handle
/// under 4 MiB and yet a block's framing under 0.05% of its size.
pub(crate) const LIST_LIMIT: u64 = 9 << 14;

/// Whether events change so often that a bitmap is the quickest form to work on.
pub(crate) fn is_dense(streaks: u64, length: u64) -> bool {
    length <= WINDOW && 10 * streaks > length
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// The streaks alternate, starting with `first`. `bounds` has zero, and then the end of each.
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

/// A block's events as they lie.
pub(crate) enum Held<'a> {
    /// Where each streak of some value starts and ends.
    Changes(&'a [u64]),
    Gaps,
    Bits,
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

/// What a block knows of its events, apart from the events themselves.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Summary {
    length: u64,
    census: Census,
}

impl Summary {
    /// For a decoder, which counts nothing.
    pub(crate) fn of_length(length: u64) -> Self {
        Self {
            length,
            census: Census::default(),
        }
    }
}

/// The buffers are kept from block to block. `gaps` and `bitmap` may run on past their contents.
#[derive(Debug, Default)]
pub(crate) struct Block {
    pub(super) form: Form,
    pub(super) length: u64,
    pub(super) bounds: Vec<u64>,
    pub(super) gaps: Vec<u32>,
    pub(super) gap_count: usize,
    pub(super) bitmap: Vec<[u8; 8]>,
    pub(super) census: Census,
    /// The forms that the block has left, and its length then. They hold until it grows.
    pub(super) former: [Option<(Form, u64)>; 3],
    /// Whether a large buffer takes only what it needs, and not its full size at once.
    pub(crate) is_frugal: bool,
}

impl Block {
    pub(crate) fn clear(&mut self) {
        self.become_form(Form::default(), 0);
        self.census = Default::default();
    }

    fn become_form(&mut self, form: Form, length: u64) {
        (self.form, self.length, self.gap_count) = (form, length, 0);
        self.bounds.clear();
        self.former = Default::default();
    }

    /// Frees whichever large buffer a block of this length is unlikely to need, unless it is in use.
    pub(crate) fn shed(&mut self, length: u64) {
        if length > WINDOW && self.form != Form::Bitmap {
            (self.bitmap, self.former) = Default::default();
        } else if self.form == Form::Bitmap && self.bounds.capacity() as u64 > LIST_LIMIT / 2 {
            (self.bounds, self.former) = Default::default();
        }
    }

    /// The bytes of its buffers.
    pub(crate) fn bytes_held(&self) -> usize {
        held_by(&self.bounds) + held_by(&self.gaps) + held_by(&self.bitmap)
    }

    /// Frees every buffer but the one that has its events.
    pub(crate) fn shed_all(&mut self) {
        self.former = Default::default();
        if !matches!(self.form, Form::Streaks { .. }) || self.bounds.is_empty() {
            self.bounds = Vec::new();
        }
        if !matches!(self.form, Form::Gaps { .. }) {
            (self.gaps, self.gap_count) = Default::default();
        }
        if self.form != Form::Bitmap {
            self.bitmap = Vec::new();
        }
    }

    fn ample(&self, most: usize) -> usize {
        if self.is_frugal { 0 } else { most }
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
        self.gaps.plan_for(count, self.ample(LIST_LIMIT as usize))?;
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
        self.bitmap.plan_for(words, self.ample(most))?;
        self.bitmap.grow_to(words)?;
        Ok(&mut self.bitmap[..words])
    }

    /// Gives up its bitmap for `spare`, and becomes empty.
    pub(crate) fn swap_bitmap(&mut self, spare: &mut Vec<[u8; 8]>) {
        std::mem::swap(&mut self.bitmap, spare);
        self.clear();
    }

    /// Takes `spare` as its bitmap, with the events that `summary` tells of, and leaves its own there.
    pub(crate) fn restore_bitmap(&mut self, spare: &mut Vec<[u8; 8]>, summary: Summary) {
        self.swap_bitmap(spare);
        (self.form, self.length, self.census) = (Form::Bitmap, summary.length, summary.census);
    }

    pub(crate) fn summary(&self) -> Summary {
        Summary {
            length: self.length,
            census: self.census,
        }
    }

    #[inline]
    pub(super) fn make_room_for_streaks(&mut self, count: u64) -> Result<(), OutOfMemory> {
        // Changing from gaps writes one bound too many.
        self.bounds
            .plan_for(count as usize + 2, self.ample(LIST_LIMIT as usize + 2))
    }

    /// The events in their present form. Any changes are those of `value`.
    pub(crate) fn held(&self, value: bool) -> Held<'_> {
        match self.form {
            Form::Streaks { first } => {
                let bounds = self
                    .bounds
                    .get(usize::from(first != value)..)
                    .unwrap_or_default();
                Held::Changes(&bounds[..bounds.len() / 2 * 2])
            }
            Form::Gaps { .. } => Held::Gaps,
            Form::Bitmap => Held::Bits,
        }
    }

    pub(super) fn listed_gaps(&self) -> &[u32] {
        &self.gaps[..self.gap_count]
    }

    pub(super) fn bits(&self) -> Bits<'_> {
        Bits::new(self.bitmap.as_flattened(), 0, self.length as usize)
    }

    /// The events as streaks, none empty. Neighbours may have the same value.
    fn each_streak(&self) -> impl Iterator<Item = Streak> {
        let (mut piece, first, bounds, tail) = match self.form {
            Form::Streaks { first } => (Piece::streak(false, 0), first, &self.bounds[..], 0),
            Form::Gaps { mark, tail } => {
                let gaps = Gaps::new(mark, self.listed_gaps(), self.length - tail);
                (Piece::Gaps(gaps), !mark, &[][..], tail)
            }
            Form::Bitmap => (Piece::Bits(self.bits()), false, &[][..], 0),
        };
        let lengths = bounds.windows(2).map(|bounds| bounds[1] - bounds[0]);
        let listed =
            (lengths.chain((tail > 0).then_some(tail)).enumerate()).map(move |(index, length)| {
                Streak {
                    value: first != (index % 2 == 1),
                    length,
                }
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
}
