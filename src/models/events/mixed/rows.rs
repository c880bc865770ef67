//! Chooses how to see a block that has rows.

use super::edge_list::EdgeList;
use super::payload::write;
use super::plan::{CYCLES, Model, Plan, TABLE_WIDTHS};
use crate::error::OutOfMemory;

/// Narrower rows are the records of a table, for all the outlines that they may have.
const NARROWEST_PICTURE: u32 = 32;
/// Marks in streaks this long, on average, draw shapes. A table would take a step for each.
const SOLID_STREAK: usize = 8;
/// An agreement of a quarter of the edges, beyond what chance explains, is a sure sign of rows.
const PERIODIC: i64 = 64;
/// In edges.
const LEAST_SAMPLE: usize = 1024;

impl EdgeList {
    /// Finds rows where none were given: those that have one mark each, or else the commonest
    /// `distance` of repeats, if enough edges recur there.
    pub(crate) fn period(&self, distance: u32) -> Option<u32> {
        let spacing = self.length / self.marks;
        if self.length.is_multiple_of(self.marks) && self.has_columns(spacing) {
            return Some(spacing);
        }
        (distance > 0 && self.agreement(distance) >= PERIODIC).then_some(distance)
    }

    /// Whether the edges of each row have anything to do with those of the row above.
    pub(crate) fn has_columns(&self, width: u32) -> bool {
        self.agreement(width) >= 16
    }

    /// A picture, a table, or nothing if the rows are no help: by a trial on a sample if it is not
    /// plain. A fast codec fits the block in `size` bytes. `scratch` is left as it was.
    pub(crate) fn model_of_rows(
        &self,
        width: u32,
        size: usize,
        scratch: &mut Vec<u8>,
    ) -> Result<Option<Model>, OutOfMemory> {
        if width > self.length / 2 {
            return Ok(None);
        }
        let is_wide = width >= NARROWEST_PICTURE;
        let is_solid = 2 * self.marks as usize >= SOLID_STREAK * self.edges.len();
        let picture = is_wide.then_some(Model::Picture { width });
        let table = (!is_wide || !is_solid).then(|| self.table(width)).flatten();
        // A width that was found by chance would cost a sparse block many times the right model's time.
        let is_doubtful = !self.is_dense()
            && self.edges.len() >= 4 * LEAST_SAMPLE
            && self.agreement(width) < PERIODIC;
        let line = is_doubtful.then_some(Model::Line);
        let rivals = [line, picture, table].into_iter().flatten();
        if rivals.clone().count() < 2 {
            return Ok(picture.or(table));
        }

        let mut sample = self.sample((self.edges.len() / 24).max(LEAST_SAMPLE))?;
        let size = size / self.edges.len().div_ceil(sample.edges.len());
        let (start, mut best, mut most_steps) = (scratch.len(), (usize::MAX, None), u32::MAX);
        for model in rivals {
            sample.restart();
            sample.steps_left = sample.steps_left.min(most_steps);
            let plan = Plan::new(model, sample.edges.len(), size);
            if write(&mut sample, plan, scratch)? {
                let size = scratch.drain(start..).len();
                if size < best.0 {
                    best = (size, (model != Model::Line).then_some(model));
                }
            }
            // A table that is far slower than a picture is no better either.
            if Some(model) == picture {
                most_steps = 3 * sample.steps_taken();
            }
        }
        Ok(best.1)
    }

    /// A period of a week is better seen as rows of a day, in a cycle of seven.
    fn table(&self, period: u32) -> Option<Model> {
        let agreement = self.agreement(period);
        let parts = CYCLES.rev().filter(|&parts| period.is_multiple_of(parts));
        let width = parts
            .map(|parts| period / parts)
            .find(|&width| {
                agreement >= PERIODIC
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
