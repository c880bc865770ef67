//! Writing literals and copies in sections, each of which has its own tables.

use crate::bits::BitWriter;
use crate::codes::{ans, binned};
use crate::error::OutOfMemory;
use crate::memory::Grow;

/// The most literals, and the most copies, that a section may hold.
pub(super) const MAX_COUNT: usize = binned::MAX_VALUES;
/// Where the encoder ends a section: soon enough for the tables to follow changing data.
const COPIES_PER_SECTION: usize = 1 << 13;
/// The fewest literals and copies for which a part of the input gets a section of its own.
const MIN_PART_ITEMS: usize = 128;

/// How far back copies reach.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Distances {
    /// Each says so itself.
    Coded,
    /// Always one byte, which makes them runs.
    One,
}

/// The latest distance and the one it replaced. They have the codes 0 and 1, and any other
/// distance is its code less one.
#[derive(Clone, Copy)]
pub(super) struct Recent(pub(super) [u32; 2]);

impl Recent {
    pub(super) const START: Self = Self([1, 2]);

    #[inline(always)]
    fn encode(&mut self, distance: u32) -> u32 {
        let recent = self.0.iter().position(|&recent| recent == distance);
        let code = recent.map_or(distance + 1, |index| index as u32);
        self.decode(code);
        code
    }

    #[inline(always)]
    pub(super) fn decode(&mut self, code: u32) -> u32 {
        use std::hint::select_unpredictable as select;
        let [latest, older] = self.0;
        let distance = select(
            code == 0,
            latest,
            select(code == 1, older, code.wrapping_sub(1)),
        );
        self.0 = [distance, select(code == 0, older, latest)];
        distance
    }
}

/// A section's contents. Each copy has an item in every list but the first.
#[derive(Default)]
pub(super) struct Section {
    pub(super) literals: Vec<u8>,
    /// How many literals come before the copy.
    pub(super) leads: Vec<u32>,
    /// Less one.
    pub(super) lengths: Vec<u32>,
    pub(super) distance_codes: Vec<u32>,
}

/// Turns the copies found in an input into a payload. What they leave out becomes literals.
pub(crate) struct SectionWriter<'a> {
    input: &'a [u8],
    /// How much of the input has been accounted for.
    covered: usize,
    /// A section ends where a part of the input does.
    part_length: usize,
    part_end: usize,
    distances: Distances,
    recent: Recent,
    section: Section,
    bytes: ans::Encoder,
    integers: binned::Encoder,
    out: BitWriter<'a>,
}

impl<'a> SectionWriter<'a> {
    pub(crate) fn new(input: &'a [u8], distances: Distances, out: &'a mut Vec<u8>) -> Self {
        Self {
            input,
            covered: 0,
            part_length: input.len(),
            part_end: input.len(),
            distances,
            recent: Recent::START,
            section: Section::default(),
            bytes: ans::Encoder::default(),
            integers: binned::Encoder::default(),
            out: BitWriter::new(out),
        }
    }

    pub(super) fn in_parts(mut self, part_length: usize) -> Self {
        (self.part_length, self.part_end) = (part_length, part_length);
        self
    }

    /// Where the output ends, with the sections so far.
    pub(super) fn end(&self) -> usize {
        self.out.end()
    }

    pub(super) fn recent(&self) -> Recent {
        self.recent
    }

    /// Records that the `length` bytes at `start`, after all earlier copies, repeat those
    /// `distance` before them.
    #[inline(always)]
    pub(crate) fn copy(
        &mut self,
        start: usize,
        length: usize,
        distance: usize,
    ) -> Result<(), OutOfMemory> {
        if start >= self.part_end {
            self.end_parts(start)?;
        }
        let lead = self.literals_until(start)?;
        let section = &mut self.section;
        section.leads.try_push(lead as u32)?;
        section.lengths.try_push(length as u32 - 1)?;
        if self.distances == Distances::Coded {
            section
                .distance_codes
                .try_push(self.recent.encode(distance as u32))?;
        }
        self.covered += length;
        if section.leads.len() == COPIES_PER_SECTION {
            self.end_section()?;
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<(), OutOfMemory> {
        self.end_parts(self.input.len())?;
        self.literals_until(self.input.len())?;
        if !(self.section.literals.is_empty() && self.section.leads.is_empty()) {
            self.end_section()?;
        }
        self.out.finish()
    }

    /// Ends a section with each part that ends by `position`, unless it is too small to repay its
    /// tables. The input before `position` has no more copies.
    #[cold]
    fn end_parts(&mut self, position: usize) -> Result<(), OutOfMemory> {
        while self.part_end <= position {
            let end = self.part_end.max(self.covered);
            let items = self.section.literals.len() + self.section.leads.len();
            if items + (end - self.covered) >= MIN_PART_ITEMS {
                self.literals_until(end)?;
                self.end_section()?;
            }
            self.part_end += self.part_length;
        }
        Ok(())
    }

    /// Takes the input before `end` as literals. Returns how many went into the current section.
    #[inline(always)]
    fn literals_until(&mut self, end: usize) -> Result<usize, OutOfMemory> {
        loop {
            let count = (end - self.covered).min(MAX_COUNT - self.section.literals.len());
            let literals = &mut self.section.literals;
            let kept = literals.len() + count;
            // A copy of fixed size needs no call, and no branch on its length.
            match self.input[self.covered..].first_chunk::<16>() {
                Some(chunk) if count <= chunk.len() => literals.try_extend(chunk)?,
                _ => literals.try_extend(&self.input[self.covered..][..count])?,
            }
            literals.truncate(kept);
            self.covered += count;
            if self.covered == end {
                return Ok(count);
            }
            self.end_section()?;
        }
    }

    #[inline(never)]
    fn end_section(&mut self) -> Result<(), OutOfMemory> {
        let (section, out) = (&mut self.section, &mut self.out);
        out.put_number(section.literals.len() as u64)?;
        out.put_number(section.leads.len() as u64)?;
        if !section.literals.is_empty() {
            self.bytes.write_bytes(&mut section.literals, out)?;
            section.literals.clear();
        }
        for values in [
            &mut section.leads,
            &mut section.lengths,
            &mut section.distance_codes,
        ] {
            if !values.is_empty() {
                self.integers.write(values, out)?;
                values.clear();
            }
        }
        Ok(())
    }
}
