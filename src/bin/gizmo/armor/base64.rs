//! A block of base64: which of the lines that follow its start belong to it.
//!
//! A long line of symbols speaks for itself. A short one may be the tail of a rewrapped line or the
//! sender's name, so it waits to be judged by its neighbours.

use std::collections::BTreeSet;

use super::findings::{Findings, Gap, Repair};
use super::lines::Line;
use super::symbols::{self, Decoder, PAD};

/// The symbols in a line that gizmo writes, which leaves room for quoting.
pub const WIDTH: usize = 64;

/// No encoder wraps its lines more narrowly.
const NARROWEST: usize = 60;

/// Short lines that come to this many symbols together are judged as one.
const MAX_DOUBTFUL_SYMBOLS: usize = 48;

pub struct Block {
    /// Whether a line will mark its end.
    has_markers: bool,
    starts_a_frame: bool,
    decoder: Decoder,
    /// That of its lines, until they are rewrapped.
    width: Option<usize>,
    /// That of the latest line, and whether it was padded.
    last: Option<(usize, bool)>,
    /// Those of the short lines that had more data after them. Rewrapping makes only a few.
    short_widths: BTreeSet<usize>,
    /// Adjacent lines of symbols that have yet to be judged.
    doubtful: Vec<(Line, Vec<u8>)>,
    gap: Gap,
}

/// What comes after the doubtful lines.
#[derive(Clone, Copy, PartialEq)]
enum Sequel {
    Data,
    Text,
    Nothing,
}

impl Block {
    pub fn new(has_markers: bool, width: Option<usize>) -> Self {
        Self {
            has_markers,
            starts_a_frame: false,
            decoder: Decoder::default(),
            width,
            last: None,
            short_widths: BTreeSet::new(),
            doubtful: Vec::new(),
            gap: Gap::default(),
        }
    }

    pub fn has_markers(&self) -> bool {
        self.has_markers
    }

    /// Whether a block without markers was over before this line.
    pub fn ends_before(&self, symbols: Option<&[u8]>) -> bool {
        let (false, Some((length, is_padded)), Some(width)) =
            (self.has_markers, self.last, self.width)
        else {
            return false;
        };
        let Some(symbols) = symbols.filter(|symbols| symbols[0] != PAD) else {
            return false;
        };
        let is_apart = !self.gap.is_empty() || !self.doubtful.is_empty();
        if symbols::start_a_frame(symbols) && (is_apart || is_padded || length < width) {
            return self.decoder.phase() == 0 || !self.starts_a_frame;
        }
        let is_ragged = !self.short_widths.is_empty();
        let was_last = is_padded
            || (length < width.max(NARROWEST) && !is_ragged && self.decoder.phase() == 0)
                && (width >= NARROWEST || !self.starts_a_frame);
        let is_unlike = !self.starts_a_frame && !is_ragged && symbols.len() > width;
        self.gap.has_text() && (was_last || is_unlike) || is_padded && is_apart
    }

    pub fn take(&mut self, line: &Line, symbols: Option<Vec<u8>>, findings: &mut Findings) {
        let Some(symbols) = symbols else {
            self.judge(Sequel::Text, findings);
            return self.gap.pass(line.bare());
        };
        let is_adjacent = self.gap.is_empty();
        let is_data = symbols::is_sure(&symbols)
            || (is_adjacent && self.last.is_none())
            || (!self.gap.has_text() && !symbols::is_wordlike(&symbols))
            || symbols.ends_with(&[PAD]);
        if is_data {
            self.judge(Sequel::Data, findings);
            return self.accept(line, &symbols, findings);
        }
        self.doubtful.push((line.clone(), symbols));
        let lines = self.doubtful.iter();
        let together = Vec::from_iter(lines.flat_map(|(_, symbols)| symbols).copied());
        if together.len() >= MAX_DOUBTFUL_SYMBOLS {
            let is_full = self.width == Some(together.len());
            if is_adjacent || is_full || symbols::is_sure(&together) {
                self.accept_doubtful(findings);
            } else {
                self.judge(Sequel::Text, findings);
            }
        }
    }

    /// Ends the block, at its end line or for want of one.
    pub fn finish(mut self, has_end: bool, findings: &mut Findings) {
        if has_end {
            self.judge(Sequel::Data, findings);
            self.gap.close(self.width.unwrap_or(0), findings);
        } else {
            self.judge(Sequel::Nothing, findings);
            findings.repair_if(self.gap.has_text(), Repair::Surroundings);
        }
        findings.repair_if(self.has_markers && !has_end, Repair::NoEnd);
        findings.repair_if(!self.has_markers && has_end, Repair::NoBegin);
        self.decoder.finish(self.has_markers, findings);
    }

    fn accept_doubtful(&mut self, findings: &mut Findings) {
        for (line, symbols) in std::mem::take(&mut self.doubtful) {
            self.accept(&line, &symbols, findings);
        }
    }

    fn judge(&mut self, sequel: Sequel, findings: &mut Findings) {
        if sequel == Sequel::Data && self.gap.is_empty() {
            return self.accept_doubtful(findings);
        }
        let count = self.doubtful.len();
        for (index, (line, symbols)) in std::mem::take(&mut self.doubtful).iter().enumerate() {
            let is_last = index + 1 == count;
            let is_beside_data = !self.gap.has_text() || sequel == Sequel::Data;
            if (is_beside_data && self.suits(symbols, is_last.then_some(sequel)))
                || (self.has_width(symbols.len()) && !symbols::is_wordlike(symbols))
                || symbols::is_likely(symbols)
            {
                self.accept(line, symbols, findings);
            } else {
                self.gap.pass(line.bare());
            }
        }
    }

    fn has_width(&self, length: usize) -> bool {
        Some(length) == self.width || self.short_widths.contains(&length)
    }

    /// Whether a short line that has data on one side only is data too.
    fn suits(&self, symbols: &[u8], sequel: Option<Sequel>) -> bool {
        let (length, phase) = (symbols.len(), self.decoder.phase());
        let (last, is_adjacent) = (self.last.map(|last| last.0), self.gap.is_empty());
        let ends_group = (phase + length) % 4 == 0;
        let is_expected =
            Some(length) == self.width || (self.has_width(length) && last > Some(length));
        let is_last_line = is_adjacent && last == self.width && ends_group;
        if !symbols::is_wordlike(symbols) {
            true
        } else if symbols::is_capitalised(symbols) && length > 2 {
            is_adjacent && is_expected || is_last_line && sequel == Some(Sequel::Nothing)
        } else {
            let touches_data = is_adjacent || sequel == Some(Sequel::Data);
            is_expected || is_last_line || (touches_data && ends_group && phase > 0)
        }
    }

    fn accept(&mut self, line: &Line, symbols: &[u8], findings: &mut Findings) {
        let (length, is_padded) = (symbols.len(), symbols.ends_with(&[PAD]));
        let width = *self.width.get_or_insert(length);
        match self.last {
            None => self.starts_a_frame = symbols::start_a_frame(symbols),
            Some((last, false)) if last < width => _ = self.short_widths.insert(last),
            Some(_) => {}
        }
        let is_rewrapped = !self.short_widths.is_empty()
            || length > width
            || length < line.bare().len()
            || (length % 4 > 0 && self.last.is_some() && length == width);
        self.gap.close(width, findings);
        line.note_repairs(line.margin(), findings);
        findings.repair_if(is_rewrapped, Repair::Rewrapping);
        self.last = Some((length, is_padded));
        self.decoder.push(symbols, findings);
    }
}
