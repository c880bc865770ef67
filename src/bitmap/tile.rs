//! A decoded block, in the form nearest to its codec's, that answers questions by offset.

use std::ops::Range;

use super::list::List;
use super::words::Words;
use crate::error::{OutOfMemory, Result};
use crate::events::sinks::{BitsSink, PositionsSink};
use crate::events::{Held, LIST_LIMIT};
use crate::frame::Extent;
use crate::kernels::sets::Offset;
use crate::models::Shape;
use crate::models::events::Decoded;

#[derive(Clone, Copy, Default)]
enum Form {
    #[default]
    Narrow,
    Wide,
    Words,
}

#[derive(Clone, Copy)]
pub(super) enum View<'a> {
    /// Fewer than 2^32 events.
    Narrow(&'a List<u32>),
    Wide(&'a List<u64>),
    Words(&'a Words),
}

/// Evaluates `$listed` for a list of either width, or else `$packed`.
macro_rules! by_form {
    ($tile:expr, |$list:pat_param| $listed:expr, |$words:pat_param| $packed:expr $(,)?) => {
        match $tile.view() {
            $crate::bitmap::tile::View::Narrow($list) => $listed,
            $crate::bitmap::tile::View::Wide($list) => $listed,
            $crate::bitmap::tile::View::Words($words) => $packed,
        }
    };
}
pub(super) use by_form;

/// It has the buffers of every form, so that one that is used again need not allocate.
#[derive(Default)]
pub(super) struct Tile {
    pub(super) extent: Extent,
    /// Whether `rank` and `select` have their tables.
    pub(super) is_prepared: bool,
    form: Form,
    narrow: List<u32>,
    wide: List<u64>,
    words: Words,
}

impl Tile {
    /// After an error the tile holds nothing of use.
    pub(super) fn load(
        &mut self,
        extent: Extent,
        bytes: &[u8],
        decoded: &mut Decoded,
    ) -> Result<()> {
        extent.decode(bytes, decoded)?;
        (self.extent, self.is_prepared) = (extent, false);
        let shape = extent.shape;
        let is_narrow = shape.length >> 32 == 0;
        self.form = if is_narrow { Form::Narrow } else { Form::Wide };
        // A codec may leave its gaps to be decoded as they are delivered.
        let is_whole = decoded.block.len() == shape.length;
        let held = if is_whole {
            decoded.block.held(true)
        } else {
            Held::Gaps
        };
        match (held, is_narrow) {
            (Held::Changes(changes), true) => self.narrow.hold_streaks(true, changes)?,
            (Held::Changes(changes), false) => self.wide.hold_streaks(true, changes)?,
            (held, _) if matches!(held, Held::Bits) || shape.marks > LIST_LIMIT => {
                self.form = Form::Words;
                let end = shape.length as usize;
                let out = self.words.hold(end)?;
                decoded.deliver(&mut BitsSink { out, next: 0, end }, false, u64::MAX)?;
            }
            (_, true) => list_marks(decoded, shape, &mut self.narrow)?,
            (_, false) => list_marks(decoded, shape, &mut self.wide)?,
        }
        Ok(())
    }

    pub(super) fn prepare(&mut self) -> Result<(), OutOfMemory> {
        match self.form {
            Form::Narrow => self.narrow.prepare()?,
            Form::Wide => self.wide.prepare()?,
            Form::Words => self.words.prepare()?,
        }
        self.is_prepared = true;
        Ok(())
    }

    /// In bytes.
    pub(super) fn memory(&self) -> usize {
        size_of::<Self>() + self.narrow.memory() + self.wide.memory() + self.words.memory()
    }

    #[inline(always)]
    pub(super) fn view(&self) -> View<'_> {
        match self.form {
            Form::Narrow => View::Narrow(&self.narrow),
            Form::Wide => View::Wide(&self.wide),
            Form::Words => View::Words(&self.words),
        }
    }

    /// The offsets of those of the positions that the block holds. It must hold the first.
    pub(super) fn offsets(&self, positions: &Range<u64>) -> Range<u64> {
        let Extent { start, end, .. } = self.extent;
        positions.start - start.position..positions.end.min(end.position) - start.position
    }

    /// How many events equal `value`.
    #[inline(always)]
    fn count(&self, value: bool) -> u64 {
        let Extent {
            start, end, shape, ..
        } = &self.extent;
        let trues = end.trues - start.trues;
        if value { trues } else { shape.length - trues }
    }

    /// Here and below, the block must hold the position or the rank.
    #[inline(always)]
    pub(super) fn contains(&self, position: u64) -> bool {
        let offset = position - self.extent.start.position;
        by_form!(self, |list| list.contains(offset), |words| words
            .contains(offset))
    }

    #[inline(always)]
    pub(super) fn rank(&self, position: u64) -> u64 {
        let offset = position - self.extent.start.position;
        self.extent.start.trues
            + by_form!(
                self,
                |list| list.rank(offset, self.count(list.mark)),
                |words| words.rank(offset)
            )
    }

    #[inline(always)]
    pub(super) fn select(&self, rank: u64) -> u64 {
        let rank = rank - self.extent.start.trues;
        self.extent.start.position
            + by_form!(
                self,
                |list| list.select(rank, self.count(list.mark)),
                |words| words.select(rank)
            )
    }

    /// Lists the trues from `position` on, as many as fit. Returns how many.
    pub(super) fn list_trues(&self, position: u64, out: &mut [u64]) -> usize {
        fn fill(out: &mut [u64], trues: impl Iterator<Item = u64>) -> usize {
            out.iter_mut()
                .zip(trues)
                .map(|(slot, found)| *slot = found)
                .count()
        }
        let (range, origin) = (
            self.offsets(&(position..u64::MAX)),
            self.extent.start.position,
        );
        let each = |(start, end)| start..end;
        by_form!(
            self,
            |list| match list.mark {
                true => fill(out, list.spans(range, position).flat_map(each)),
                false => fill(out, list.gaps(range, position).flat_map(each)),
            },
            |words| fill(
                out,
                words.trues_from(range.start).map(|offset| origin + offset)
            ),
        )
    }

    pub(super) fn count_trues(&self, positions: &Range<u64>) -> u64 {
        let range = self.offsets(positions);
        let length = range.end - range.start;
        if length == self.extent.shape.length {
            return self.count(true);
        }
        by_form!(
            self,
            |list| match list.mark {
                true => list.count_marks(range),
                false => length - list.count_marks(range),
            },
            |words| words.bits(range).count_trues(),
        )
    }

    /// A position up to which all the first of these events are `value`.
    pub(super) fn stays(&self, value: bool, positions: &Range<u64>) -> u64 {
        let range = self.offsets(positions);
        let end = by_form!(
            self,
            |list| list.stays(value, range.start).min(range.end),
            |words| {
                match words.contains(range.start) == value {
                    true => range.start + words.bits(range).first_streak().length,
                    false => range.start,
                }
            }
        );
        self.extent.start.position + end
    }
}

fn list_marks<T: Offset>(
    decoded: &mut Decoded,
    shape: Shape,
    list: &mut List<T>,
) -> Result<(), OutOfMemory> {
    let offsets = list.hold_singles(shape.mark, shape.marks as usize)?;
    let mut sink = PositionsSink::new(offsets, 0);
    decoded.deliver(&mut sink, !shape.mark, u64::MAX).map(drop)
}
