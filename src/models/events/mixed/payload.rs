//! Writes and reads a payload: a plan, and then the decisions of its model.

use super::drift;
use super::echo::Echo;
use super::edge_list::EdgeList;
use super::learner::{Learner, MOST_LANES};
use super::line::Line;
use super::picture::Picture;
use super::plan::{Model, Plan, TABLE_WIDTHS, most_slot_bits};
use super::table::Table;
use super::view::View;
use super::walk::Walk;
use crate::codes::range::{Coder, RangeDecoder, RangeEncoder};
use crate::error::{Fault, OutOfMemory};
use crate::kernels::tuned;

/// Appends the payload. If the block needs more steps than it has left, appends nothing and says so.
pub(crate) fn write(
    list: &mut EdgeList,
    plan: Plan,
    out: &mut Vec<u8>,
) -> Result<bool, OutOfMemory> {
    let start = out.len();
    match code(list, plan, RangeEncoder::new(out)) {
        Ok(coder) => coder.finish().map(|()| true),
        Err(Fault::Memory) => Err(OutOfMemory),
        Err(Fault::Corrupt(_) | Fault::Limit) => {
            out.truncate(start);
            Ok(false)
        }
    }
}

/// The edges of a block. Those of a forged payload may not add up to its count of marks.
pub(crate) fn read(payload: &[u8], length: u64, marks: u64) -> Result<EdgeList, Fault> {
    let length = u32::try_from(length).map_err(|_| Fault::Corrupt("a mixed block is too long"))?;
    let mut list = EdgeList::new(length, marks as u32);
    let ignored = Plan::new(Model::Line, 0, 0);
    code(&mut list, ignored, RangeDecoder::new(payload)?)?.finish()?;
    Ok(list)
}

/// At least what `read` allocates.
pub(crate) fn memory(length: u64, marks: u64) -> u64 {
    let tables = (8 * MOST_LANES as u64 + 4) << most_slot_bits(marks);
    // A table's columns, or else the totals of a drift.
    let view = 8 * length.min((*TABLE_WIDTHS.end()).into());
    tables + view + 4 * EdgeList::most_edges(length, marks)
}

fn code<C: Coder>(list: &mut EdgeList, plan: Plan, mut coder: C) -> Result<C, Fault> {
    let Plan { model, slot_bits } = plan.code(&mut coder, list.length, list.marks)?;
    match model {
        Model::Picture { width } => walk(list, Picture::new(width)?, slot_bits, coder),
        Model::Table { width, cycle } => walk(list, Table::new(width, cycle)?, slot_bits, coder),
        Model::Line => walk(list, Line::new(list.counts()), slot_bits, coder),
        Model::Drift { season } => tuned(
            #[inline(always)]
            move || drift::run(list, season, &mut coder).map(|()| coder),
        ),
    }
}

fn walk<V: View, C: Coder>(
    list: &mut EdgeList,
    mut view: V,
    slot_bits: u32,
    coder: C,
) -> Result<C, Fault> {
    let learner = Learner::new(coder, V::LANES, slot_bits)?;
    let mut walk = Walk::new(learner, Echo::new(slot_bits)?, list);
    tuned(
        #[inline(always)]
        move || walk.run(&mut view).map(|()| walk.learner.coder),
    )
}
