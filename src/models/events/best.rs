//! The best level: cheap tests pick the slow model that is likely to beat the default level's payload.

use super::mixed::{self, EdgeList, Model, Plan};
use super::table::{ADAPTIVE, GEOMETRIC, MIXED};
use super::{Shape, Workspace, adaptive, geometric};
use crate::error::OutOfMemory;
use crate::events::{Block, Changes, WINDOW};
use crate::models::Settings;

// No block has more pairs than this.
const _: () = assert!(WINDOW / 2 <= adaptive::MAX_PAIRS);

/// With fewer edges the tests cannot tell, and a model takes no time anyway.
const FEW_EDGES: usize = 256;

/// Replaces the payload in `out[start..]` if a slow model gives a smaller one, and then returns that
/// codec's number. `settings.width` is the width or period that was given or found, or 0.
#[inline(never)]
pub(super) fn improve(
    block: &mut Block,
    shape: Shape,
    settings: Settings,
    workspace: &mut Workspace,
    out: &mut Vec<u8>,
    start: usize,
) -> Result<Option<u8>, OutOfMemory> {
    let mut contest = Contest {
        shape,
        out,
        start,
        winner: None,
    };
    if let Ok(length) = u32::try_from(shape.length) {
        let count = 2 * block.pair_count(shape.mark) as usize;
        let changes = Changes::of(
            block,
            shape.mark,
            &mut workspace.scanner,
            &mut workspace.changes,
        )?;
        let list = EdgeList::of_changes(length, shape.marks as u32, count, changes)?;
        contest.enter_likely(list, settings)?;
    } else {
        contest.enter_adaptive(block.pairs(shape.mark))?;
        contest.enter_geometric(block.pairs(shape.mark))?;
    }
    Ok(contest.winner)
}

/// Keeps the smallest payload so far in `out[start..]`.
struct Contest<'a> {
    shape: Shape,
    out: &'a mut Vec<u8>,
    start: usize,
    winner: Option<u8>,
}

impl Contest<'_> {
    fn enter_likely(&mut self, mut list: EdgeList, settings: Settings) -> Result<(), OutOfMemory> {
        let (fast_size, is_small) = (self.size(), list.edge_count() < FEW_EDGES);
        let mut is_independent = !is_small && list.looks_independent();
        if !settings.compatible {
            let repeats = list.repeats();
            let is_patterned =
                repeats.are_common || list.is_steady() || (list.is_dense() && list.has_patterns());
            is_independent &= !is_patterned;
            let width = u32::try_from(settings.width)
                .ok()
                .filter(|&width| width > 0);
            let width = match width {
                Some(width) => (!is_independent || list.has_columns(width)).then_some(width),
                None => list.period(repeats.distance),
            };
            if let Some(width) = width
                && let Some(model) = list.model_of_rows(width, fast_size, self.out)?
            {
                self.enter_mixed(&mut list, model)?;
            }
            // Rows that gain little may be no rows at all.
            if !is_small && self.size() < fast_size - fast_size / 8 {
                return Ok(());
            }
            if is_patterned {
                self.enter_mixed(&mut list, Model::Line)?;
            } else if list.is_dense() && !is_independent {
                let season = list.season()?;
                self.enter_mixed(&mut list, Model::Drift { season })?;
            }
        }
        let is_won =
            self.winner.is_some() && (list.is_dense() || self.size() < fast_size - fast_size / 8);
        if is_small || !(is_independent || is_won) {
            self.enter_adaptive(list.pairs())?;
        }
        self.enter_geometric(list.pairs())
    }

    fn size(&self) -> usize {
        self.out.len() - self.start
    }

    /// Keeps what `write` appends, if it says that that is a payload and it is the smallest yet.
    fn enter(
        &mut self,
        number: u8,
        write: impl FnOnce(&mut Vec<u8>) -> Result<bool, OutOfMemory>,
    ) -> Result<(), OutOfMemory> {
        let end = self.out.len();
        if write(self.out)? && self.out.len() - end < end - self.start {
            self.out.drain(self.start..end);
            self.winner = Some(number);
        } else {
            self.out.truncate(end);
        }
        Ok(())
    }

    fn enter_mixed(&mut self, list: &mut EdgeList, model: Model) -> Result<(), OutOfMemory> {
        let plan = Plan::new(model, list.edge_count(), self.size());
        list.restart();
        self.enter(MIXED.number, |out| mixed::write(list, plan, out))
    }

    fn enter_adaptive(
        &mut self,
        pairs: impl Iterator<Item = (u64, u64)>,
    ) -> Result<(), OutOfMemory> {
        let Shape { length, marks, .. } = self.shape;
        self.enter(ADAPTIVE.number, |out| {
            adaptive::encode(length, marks, pairs, out).map(|()| true)
        })
    }

    fn enter_geometric(
        &mut self,
        pairs: impl Iterator<Item = (u64, u64)>,
    ) -> Result<(), OutOfMemory> {
        let Shape { length, marks, .. } = self.shape;
        // The last run may be free, which saves some bytes. One part in 4,096 is not worth the time.
        let bar = self.size() - self.size() / 4096 + 16;
        if marks > geometric::MAX_RARE || geometric::likely_size(length, marks) > bar as u64 {
            return Ok(());
        }
        self.enter(GEOMETRIC.number, |out| {
            geometric::encode(length, marks, pairs, out).map(|()| true)
        })
    }
}
