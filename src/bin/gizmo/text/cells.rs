//! Turns the cells of the picked column into values: as they are spelled, or by a condition.

use super::batch::Batch;
use super::condition::Judge;
use super::error::Problem;
use super::{Item, Selection};

pub struct Cells<'a> {
    pub batch: Batch,
    judge: Option<Judge<'a>>,
}

impl<'a> Cells<'a> {
    pub fn new(selection: Selection<'a>, may_group_with_points: bool) -> Self {
        let condition = selection.condition();
        Self {
            batch: Batch::new(selection.kind()),
            judge: condition.map(|condition| Judge::new(condition, may_group_with_points)),
        }
    }

    pub fn push(&mut self, cell: &[u8], line: u64) -> Result<(), Problem> {
        let Some(judge) = &mut self.judge else {
            return self.batch.push(cell);
        };
        self.batch.push_events(judge.event(cell, line)?.into(), 1);
        Ok(())
    }

    pub fn finish<E>(mut self, sink: &mut impl FnMut(Item) -> Result<(), E>) -> Result<(), E> {
        self.batch.deliver(sink)?;
        let mut notes = self.judge.iter().flat_map(Judge::notes);
        notes.try_for_each(|note| sink(Item::Note(&note)))
    }
}
