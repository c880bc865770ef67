//! Looks for rows, repeats, common factors and trends, and weighs the codecs that use them.
//!
//! Each search starts with a glance that costs a small part of coding the block, so that events
//! without such structure pay next to nothing.

use super::memoryless::Estimate;
use super::{excerpt, rows};
use crate::error::OutOfMemory;
use crate::events::{Block, LIST_LIMIT, WINDOW, is_dense};
use crate::models::events::copy_list::Copy;
use crate::models::events::repeats::{self, Evidence, Item};
use crate::models::events::{Shape, Workspace, copies, edges, factors, trend};

/// A block that takes fewer bits than this cannot repay another codec's header.
const LEAST_BITS: u64 = 96;

/// Dense rows that are narrower than this are a table's, and have no outlines.
const NARROWEST_PICTURE: u64 = 24;

/// Copies of this many items, on average, are a sign of a steady period.
const LONG_COPY: usize = 48;

#[derive(Debug, Clone, Copy)]
pub(super) enum Structure {
    Edges,
    /// The workspace holds the copies, for these two.
    Repeats(Item),
    Difference,
    Factors(factors::Grid),
    Trend(trend::Trend),
}

/// How far a search may go, so that a block inside another never has that one's codec.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Depth {
    WithinDifference,
    WithinFactors,
    Outermost,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Findings {
    /// What beats the memoryless codec, if anything does.
    pub(super) structure: Option<Structure>,
    /// The width or period that was given or found, or 0.
    pub(super) width: u64,
    /// Whether stretches repeat at distances of whole bytes, as in ordinary files.
    pub(super) is_bytewise: bool,
}

struct Search<'a> {
    block: &'a mut Block,
    workspace: &'a mut Workspace,
    shape: Shape,
    pairs: u64,
    plain: Estimate,
    findings: Findings,
    /// The bits that the next codec must come under.
    bar: u64,
    /// A difference at this distance alone is the best so far.
    difference: Option<usize>,
}

#[inline(never)]
pub(super) fn find(
    block: &mut Block,
    shape: Shape,
    plain: Estimate,
    width: u64,
    depth: Depth,
    workspace: &mut Workspace,
) -> Result<Findings, OutOfMemory> {
    let width = if width < shape.length { width } else { 0 };
    let findings = Findings {
        structure: None,
        width,
        is_bytewise: false,
    };
    if plain.bits < LEAST_BITS {
        return Ok(findings);
    }
    let pairs = block.pair_count(shape.mark);
    let bar = plain.bits - plain.bits / 32;
    let mut search = Search {
        block,
        workspace,
        shape,
        pairs,
        plain,
        findings,
        bar,
        difference: None,
    };
    if is_dense(search.block.streak_count(), shape.length) || !search.has_list() {
        search.in_bitmap(depth)?;
    } else {
        search.in_lists(depth)?;
    }
    if let Some(distance) = search.difference {
        let length = shape.length as usize - distance;
        search.workspace.copies.clear();
        search.workspace.copies.push(Copy {
            start: distance,
            length,
            distance,
        })?;
    }
    Ok(search.findings)
}

impl Search<'_> {
    fn has_list(&self) -> bool {
        self.shape.length > WINDOW || Item::suiting(self.shape, self.pairs).is_some()
    }

    fn offer(&mut self, structure: Structure, bits: u64) -> bool {
        let wins = bits < self.bar;
        if wins {
            (self.findings.structure, self.bar, self.difference) = (Some(structure), bits, None);
        }
        wins
    }

    /// Whether so much has been saved that no other codec is likely to save more.
    fn is_content(&self) -> bool {
        self.bar < self.plain.bits / 2
    }

    fn in_lists(&mut self, depth: Depth) -> Result<(), OutOfMemory> {
        let is_width_given = self.findings.width > 0;
        let has_streaks = 2 * self.shape.marks >= 3 * self.pairs;
        if has_streaks {
            self.try_edges()?;
        }
        let has_outlines = self.findings.structure.is_some();
        let copy_length = self.try_repeats()?;
        let may_have_rows = depth > Depth::WithinDifference
            && (is_width_given || copy_length > 0 || !self.plain.looks_independent);
        // A steady period with rare flips costs less as edges, however well it does as repeats.
        if !has_streaks && may_have_rows && (copy_length >= LONG_COPY || !self.is_content()) {
            self.try_edges()?;
        }
        let is_busy = self.shape.length <= WINDOW && 128 * self.pairs > self.shape.length;
        if is_busy && depth > Depth::WithinDifference && !has_outlines && !self.is_content() {
            self.try_difference(self.findings.width)?;
        }
        let has_rows = (is_width_given || has_outlines) && edges::allows(self.shape.length);
        if depth == Depth::Outermost && !has_rows && self.bar > self.plain.bits / 4 * 3 {
            self.try_factors()?;
        }
        // On a true grid, any trend costs less in the quotients.
        let is_settled = match self.findings.structure {
            Some(Structure::Factors(grid)) => grid.is_exact,
            _ => has_rows || self.bar < self.plain.bits / 8,
        };
        if depth > Depth::WithinDifference && !is_settled {
            self.try_trend()?;
        }
        Ok(())
    }

    fn in_bitmap(&mut self, depth: Depth) -> Result<(), OutOfMemory> {
        let (length, streaks) = (self.shape.length as usize, self.block.streak_count());
        let by_chance = 2 * self.shape.count(true) * self.shape.count(false) / self.shape.length;
        let has_streaks = 3 * streaks < 2 * by_chance;
        let is_narrow = (1..NARROWEST_PICTURE).contains(&self.findings.width);
        if has_streaks && !is_narrow && 4 * streaks < self.shape.length {
            self.try_edges()?;
        }
        if depth == Depth::WithinDifference {
            return Ok(());
        }
        let width = match self.findings.width {
            0 => rows::correlate(self.block.make_words()?, length, self.plain.bits).unwrap_or(0),
            known => known,
        };
        if self.try_difference(width)? {
            self.findings.width = width;
        }
        if self.bar < self.plain.bits / 64 {
            return Ok(());
        }
        let (words, table) = (self.block.make_words()?, &mut self.workspace.table);
        let twins = copies::probe(words, length, streaks, self.bar, table)?;
        if twins.long > 0 && self.has_list() && 6 * streaks < self.shape.length {
            self.try_repeats()?;
        } else if twins.long > 0 {
            let Workspace {
                table,
                copies: list,
                ..
            } = &mut *self.workspace;
            let words = self.block.make_words()?;
            if let Some(bits) =
                copies::find_copies(words, length, streaks, self.plain.bits, table, list)?
            {
                self.offer(Structure::Difference, bits);
            }
        }
        // A codec of bytes finds shorter repeats than the others do, but only those at whole bytes.
        let is_aligned = twins.all >= 4 && 4 * twins.aligned >= 3 * twins.all;
        self.findings.is_bytewise = match is_aligned {
            true => self.bar > self.plain.bits / 64,
            false if self.plain.looks_independent || 6 * self.bar < self.shape.length => false,
            false => copies::probe_bytes(
                self.block.make_words()?,
                length,
                streaks,
                self.bar,
                &mut self.workspace.table,
            )?,
        };
        Ok(())
    }

    fn try_edges(&mut self) -> Result<(), OutOfMemory> {
        let total = 2 * self.pairs;
        if total < 12 || !edges::allows(self.shape.length) {
            return Ok(());
        }
        let mut excerpt = std::mem::take(&mut self.workspace.changes);
        // What has already shrunk this far has so few breaks that a part may show none of them.
        let wants_all = self.bar <= self.plain.bits / 32;
        let changes = excerpt::changes(
            self.block,
            self.shape,
            wants_all,
            &mut self.workspace.scanner,
            &mut excerpt,
        )?;
        let widths = match self.findings.width {
            _ if changes.len() < 12 => [0; 2],
            0 => rows::vote(
                changes,
                &mut self.workspace.votes,
                &mut self.workspace.table,
            )?,
            given => [given, 0],
        };
        let (wanted, mut best) = ((total as usize / 16).clamp(64, 2048), (u64::MAX, 0));
        for width in widths.into_iter().filter(|&width| width > 0) {
            best = best.min((
                edges::estimate(changes, total, width, wanted, self.workspace)?,
                width,
            ));
        }
        // Where breaks are rare, so small a sample may have missed them all.
        if best.0 < self.bar.min(total / 2) && self.findings.structure.is_some() {
            best.0 = edges::estimate(changes, total, best.1, 16 * wanted, self.workspace)?;
        }
        self.workspace.changes = excerpt;
        self.offer(Structure::Edges, best.0);
        if best.0 < self.plain.bits + self.plain.bits / 4 {
            self.findings.width = best.1;
        }
        Ok(())
    }

    /// Returns the mean length of the copies, even if they save too little, or 0.
    fn try_repeats(&mut self) -> Result<usize, OutOfMemory> {
        let evidence = if self.findings.structure.is_some() {
            Evidence::Much
        } else {
            Evidence::Some
        };
        let item =
            Item::suiting(self.shape, self.pairs).filter(|_| self.pairs >= evidence.fewest_pairs());
        let Some(item) = item else {
            return Ok(0);
        };
        let bits = [self.plain.bits, self.bar];
        let Some(bits) =
            repeats::find(self.block, self.shape, item, bits, evidence, self.workspace)?
        else {
            return Ok(0);
        };
        self.offer(Structure::Repeats(item), bits);
        Ok(self.workspace.copies.copied / self.workspace.copies.len())
    }

    fn try_difference(&mut self, distance: u64) -> Result<bool, OutOfMemory> {
        if distance == 0 {
            return Ok(false);
        }
        let bits = copies::estimate_difference(
            self.block.make_bitmap()?,
            distance as usize,
            self.plain.bits,
        );
        // It takes two passes each way, and a sample flatters it.
        let wins = self.offer(Structure::Difference, bits + bits / 16);
        if wins {
            self.difference = Some(distance as usize);
        }
        Ok(wins)
    }

    fn try_factors(&mut self) -> Result<(), OutOfMemory> {
        let (length, marks, pairs) = (self.shape.length, self.shape.marks, self.pairs);
        let mark = self.shape.mark;
        // Marks on a grid never touch, and identifiers that do lie far from the others.
        let touch_by_chance =
            u128::from(marks - pairs) * u128::from(length) >= u128::from(marks).pow(2) / 4;
        let least_pairs = if length / pairs >= 1 << 20 { 7 } else { 24 };
        if pairs < least_pairs
            || self.block.streak_count() > LIST_LIMIT
            || (length / pairs < 256 && touch_by_chance)
        {
            return Ok(());
        }
        let glanced = if self.lists_gaps() {
            factors::glance_at_gaps(self.block.make_gaps(mark, &mut self.workspace.scanner)?)
        } else {
            factors::glance_at_changes(self.block.make_changes(mark)?)
        };
        let may_have_strays = pairs >= 256 && (glanced.is_some() || length / pairs >= 1 << 14);
        let mut is_exact = false;
        if let Some(candidates) = glanced {
            is_exact = self.offer_factors(candidates)?;
        }
        if may_have_strays
            && !is_exact
            && let Some(candidates) = factors::look_longer(self.block.make_changes(mark)?)
        {
            self.offer_factors(candidates)?;
        }
        Ok(())
    }

    /// Returns whether nearly every position is on the best of their grids.
    fn offer_factors(&mut self, candidates: factors::Candidates) -> Result<bool, OutOfMemory> {
        let found = factors::find(self.block.make_changes(self.shape.mark)?, candidates);
        Ok(found.is_some_and(|(grid, bits)| {
            self.offer(Structure::Factors(grid), bits);
            grid.is_exact
        }))
    }

    fn try_trend(&mut self) -> Result<(), OutOfMemory> {
        if self.pairs < trend::FEWEST_STREAKS || self.block.streak_count() > LIST_LIMIT {
            return Ok(());
        }
        let mark = self.shape.mark;
        let is_likely = if self.lists_gaps() {
            let gaps = &self.block.make_gaps(mark, &mut self.workspace.scanner)?[1..];
            trend::glance(gaps.len(), |index| u64::from(gaps[index]) + 1)
        } else {
            let changes = self.block.make_changes(mark)?;
            trend::glance(changes.len() / 2 - 1, |index| {
                changes[2 * index + 2] - changes[2 * index]
            })
        };
        if is_likely {
            let (found, bits) = trend::find(self.block.make_changes(mark)?);
            self.offer(Structure::Trend(found), bits);
        }
        Ok(())
    }

    /// Whether the block has its gaps listed, rather than its changes.
    fn lists_gaps(&self) -> bool {
        self.shape.suits_gaps() && self.shape.is_listable() && self.shape.marks < 2 * self.pairs
    }
}
