//! Chooses how to see a block that has rows.

use super::edge_list::EdgeList;
use super::payload::write;
use super::plan::{CYCLES, Model, PICTURE_WIDTHS, Plan, TABLE_WIDTHS};
use crate::error::OutOfMemory;

/// Narrower rows are the records of a table, for all the outlines that they may have.
const NARROWEST_PICTURE: u32 = 32;
/// Marks in streaks this long, on average, draw shapes. A table would take a step for each.
const SOLID_STREAK: usize = 8;

impl EdgeList {
    /// Finds rows where none were given: those that have one mark each, or else the commonest
    /// `distance` of repeats, if a quarter of the edges recur there beyond what chance explains.
    pub(crate) fn period(&self, distance: u32) -> Option<u32> {
        let spacing = self.length / self.marks;
        if self.length.is_multiple_of(self.marks) && self.has_columns(spacing) {
            return Some(spacing);
        }
        (distance > 0 && self.agreement(distance) >= 64).then_some(distance)
    }

    /// Whether the edges of each row have anything to do with those of the row above.
    pub(crate) fn has_columns(&self, width: u32) -> bool {
        self.agreement(width) >= 16
    }

    /// The better of a picture and a table, by a trial on a sample if it is not plain.
    /// A fast codec fits the block in `size` bytes. `scratch` is left as it was.
    pub(crate) fn model_of_rows(
        &self,
        width: u32,
        size: usize,
        scratch: &mut Vec<u8>,
    ) -> Result<Option<Model>, OutOfMemory> {
        if width > self.length / 2 {
            return Ok(None);
        }
        let picture = Model::Picture { width };
        let is_wide = width >= NARROWEST_PICTURE;
        if is_wide && 2 * self.marks as usize >= SOLID_STREAK * self.edges.len() {
            return Ok(Some(picture));
        }
        let table = match self.table(width) {
            Some(table) if is_wide => table,
            table => return Ok(table.or(PICTURE_WIDTHS.contains(&width).then_some(picture))),
        };
        let mut sample = self.sample((self.edges.len() / 24).max(1024))?;
        let size = size / self.edges.len().div_ceil(sample.edges.len());
        let start = scratch.len();
        let mut size_of = |sample: &mut Self, model| {
            let plan = Plan::new(model, sample.edges.len(), size);
            let fits = write(sample, plan, scratch)?;
            Ok(fits.then_some(scratch.drain(start..).len()))
        };
        let picture_size = size_of(&mut sample, picture)?;
        sample.steps_left = sample.steps_left.min(3 * sample.steps_taken());
        Ok(Some(match (size_of(&mut sample, table)?, picture_size) {
            (Some(table_size), Some(picture_size)) if table_size <= picture_size => table,
            _ => picture,
        }))
    }

    /// A period of a week is better seen as rows of a day, in a cycle of seven.
    fn table(&self, period: u32) -> Option<Model> {
        let agreement = self.agreement(period);
        let parts = CYCLES.rev().filter(|&parts| period.is_multiple_of(parts));
        let width = parts
            .map(|parts| period / parts)
            .find(|&width| {
                agreement >= 64
                    && TABLE_WIDTHS.contains(&width)
                    && 3 * self.agreement(width) >= 2 * agreement
            })
            .unwrap_or(period);
        TABLE_WIDTHS.contains(&width).then(|| {
            let cycle = CYCLES
                .rev()
                .max_by_key(|&cycle| self.agreement(width * cycle));
            Model::Table {
                width,
                cycle: cycle.unwrap_or(*CYCLES.start()),
            }
        })
    }
}
