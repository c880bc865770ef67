//! uuencode: its lines, and which of those that follow a `begin` line belong to the block.
//!
//! A line's first character counts its bytes. Old encoders write zero as a space, which mail strips
//! from the ends of lines, so a line may be short. Newer ones write a backtick.

use base64::Engine;
use base64::alphabet::Alphabet;
use base64::engine::{GeneralPurpose, general_purpose::NO_PAD};

use super::findings::{Finding, Findings, Gap, Repair};
use super::lines::Line;

/// The bytes in a full line.
pub const LINE_BYTES: usize = 45;

const ZERO: u8 = b'`';

/// The `base64` crate keeps `=` for padding, so `a` stands in for it.
const EQUALS: u8 = b'a';
const ENGINE: GeneralPurpose =
    match Alphabet::new("`!\"#$%&'()*+,-./0123456789:;<a>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_") {
        Ok(alphabet) => GeneralPurpose::new(&alphabet, NO_PAD),
        Err(_) => panic!("the alphabet has 64 different characters"),
    };

/// So many short lines in a row are no greeting.
const MAX_DOUBTFUL_LINES: usize = 8;

/// No message is quoted more deeply.
const MAX_MARGIN: usize = 80;

/// Appends the line for at most [`LINE_BYTES`].
pub fn write_line(bytes: &[u8], text: &mut Vec<u8>) {
    let mut groups = bytes.to_vec();
    groups.resize(bytes.len().next_multiple_of(3), 0);
    text.push(match bytes.len() {
        0 => ZERO,
        count => b' ' + count as u8,
    });
    let symbols = ENGINE.encode(groups).into_bytes().into_iter();
    text.extend(symbols.map(|symbol| if symbol == EQUALS { b'=' } else { symbol }));
    text.push(b'\n');
}

/// The name in the likes of `begin 644 NAME`, where `keyword` is the first word.
pub fn name_after<'a>(keyword: &str, text: &'a [u8]) -> Option<&'a [u8]> {
    let rest = text.strip_prefix(keyword.as_bytes())?;
    let rest = rest.strip_prefix(b"-encoded").unwrap_or(rest);
    let rest = rest.strip_prefix(b" ")?;
    let digits = rest.iter().take_while(|byte| matches!(byte, b'0'..=b'7'));
    let (mode, rest) = rest.split_at(digits.count());
    rest.strip_prefix(b" ")
        .filter(|_| (1..=6).contains(&mode.len()))
}

/// A line that may be data.
struct Row {
    bytes: Vec<u8>,
    margin: usize,
    is_short: bool,
    has_backtick: bool,
}

impl Row {
    fn parse(line: &Line, margin: usize) -> Option<Self> {
        let text = &line.text[margin..];
        let (&first @ b'!'..=b'_', symbols) = text.trim_ascii_end().split_first()? else {
            return None;
        };
        let count = usize::from(first - b' ');
        let length = count.div_ceil(3) * 4;
        // One character repeated is a ruled line, unless an encoder could have written just that.
        let may_be_written = count == LINE_BYTES || 3 * symbols.len() == 4 * count;
        let is_rule = !may_be_written && symbols.iter().all(|&symbol| symbol == first);
        // Some encoders add a character of checksum.
        if symbols.len() > length + 1
            || (is_rule && symbols.len() > 4)
            || !symbols.iter().all(|symbol| (b' '..=ZERO).contains(symbol))
        {
            return None;
        }
        let mut groups = Vec::from_iter(symbols.iter().map(|&symbol| match symbol {
            b' ' => ZERO,
            b'=' => EQUALS,
            _ => symbol,
        }));
        groups.resize(length, ZERO);
        let mut bytes = ENGINE.decode(groups).ok()?;
        bytes.truncate(count);
        Some(Self {
            bytes,
            margin,
            is_short: text.len() - 1 < (4 * count).div_ceil(3),
            has_backtick: symbols.contains(&ZERO),
        })
    }

    /// `>` is a count too, and one message may be quoted more deeply than the last. The margin
    /// changes only where something stands between two rows.
    fn find(line: &Line, usual_margin: &[u8], is_after_row: bool) -> Option<Self> {
        let margin = line.margin().len();
        let usual = line.text.starts_with(usual_margin);
        let usual = usual
            .then(|| Self::parse(line, usual_margin.len()))
            .flatten();
        if usual
            .as_ref()
            .is_some_and(|row| is_after_row || !row.is_short)
        {
            return usual;
        }
        let mut quotes = (0..margin.min(MAX_MARGIN)).filter_map(|at| Self::parse(line, at));
        (Self::parse(line, margin).filter(Self::is_full))
            .or_else(|| quotes.find(|row| !row.is_short))
            .or_else(|| Self::parse(line, margin))
            .or(usual.filter(|_| !matches!(line.bare(), [] | [ZERO])))
    }

    fn is_full(&self) -> bool {
        self.bytes.len() == LINE_BYTES
    }
}

/// Whether this is surely a line of uuencode, even with no `begin` line above it.
pub fn is_sure(line: &Line) -> bool {
    let text = line.bare();
    let marks = text.iter().filter(|byte| byte.is_ascii_punctuation());
    text.len() == 61
        && marks.count() >= 8
        && Row::parse(line, line.margin().len()).is_some_and(|row| row.is_full())
}

pub struct Block {
    has_begin: bool,
    /// That of the latest line that looked like data, and whether that was the line before.
    margin: Vec<u8>,
    is_after_row: bool,
    /// Then no line ends in a space, and a short one has lost something else.
    has_backticks: bool,
    /// Lines that are data if more data, or the end, follows them.
    doubtful: Vec<(Line, Row)>,
    gap: Gap,
}

impl Block {
    pub fn new(first: &Line, has_begin: bool) -> Self {
        Self {
            has_begin,
            margin: first.margin().to_vec(),
            is_after_row: true,
            has_backticks: false,
            doubtful: Vec::new(),
            gap: Gap::default(),
        }
    }

    pub fn take(&mut self, line: &Line, findings: &mut Findings) {
        let found = Row::find(line, &self.margin, self.is_after_row);
        let likely = found.as_ref().filter(|row| row.is_full() || !row.is_short);
        self.is_after_row = likely.is_some();
        if let Some(row) = likely {
            self.margin = line.text[..row.margin].to_vec();
        }
        let Some(row) = found else {
            // The line that counts no bytes is a backtick, a space, or what is left of that.
            match line.bare() {
                [ZERO] => {}
                [] if !self.doubtful.is_empty() => {}
                text => {
                    self.drop_doubtful(|_| true);
                    self.gap.pass(text);
                }
            }
            return;
        };
        let is_adjacent = self.gap.is_empty() && self.doubtful.is_empty();
        let is_whole = !row.is_short;
        let is_stripped_data = row.is_full() && !self.has_backticks && !is_prose(line.bare());
        let is_plain = is_stripped_data && (is_adjacent || !may_be_text(line.bare()));
        if (is_whole && (row.is_full() || is_adjacent)) || is_plain {
            self.drop_doubtful(|row| row.is_short && !row.is_full());
            self.accept_doubtful(findings);
            return self.accept(line, row, findings);
        }
        self.doubtful.push((line.clone(), row));
        if self.doubtful.len() == MAX_DOUBTFUL_LINES {
            self.drop_doubtful(|row| row.is_short && !row.is_full());
            self.accept_doubtful(findings);
        }
    }

    /// Ends the block, at its `end` line or for want of one.
    pub fn finish(mut self, has_end: bool, findings: &mut Findings) {
        // Only the very last line may be neither full nor whole.
        let last = self.doubtful.pop_if(|_| has_end);
        self.drop_doubtful(|row| row.is_short && !(row.is_full() && has_end));
        self.doubtful.extend(last);
        self.accept_doubtful(findings);
        if has_end {
            self.gap.close(61, findings);
        }
        findings.repair_if(self.gap.has_text(), Repair::Surroundings);
        findings.repair_if(!self.has_begin, Repair::NoBegin);
        findings.repair_if(!has_end, Repair::NoEnd);
    }

    /// Passes over the doubtful lines up to the last that `is_text`.
    fn drop_doubtful(&mut self, is_text: impl Fn(&Row) -> bool) {
        let Some(last) = self.doubtful.iter().rposition(|(_, row)| is_text(row)) else {
            return;
        };
        for (line, _) in self.doubtful.drain(..=last) {
            self.gap.pass(line.bare());
        }
    }

    fn accept_doubtful(&mut self, findings: &mut Findings) {
        for (line, row) in std::mem::take(&mut self.doubtful) {
            let is_text = match self.has_backticks {
                true => is_prose(line.bare()) || self.gap.has_text(),
                false => is_prose(line.bare()) && !self.gap.is_empty(),
            };
            if row.is_short && row.is_full() && is_text {
                self.gap.pass(line.bare());
            } else {
                self.accept(&line, row, findings);
            }
        }
    }

    fn accept(&mut self, line: &Line, row: Row, findings: &mut Findings) {
        self.gap.close(61, findings);
        self.has_backticks |= row.has_backtick;
        line.note_repairs(&line.text[..row.margin], findings);
        findings.repair_if(row.is_short && self.has_backticks, Repair::DamagedLine);
        findings.repair_if(row.is_short && !self.has_backticks, Repair::Spaces);
        findings.push(Finding::Bytes(row.bytes));
    }
}

/// Whether this is the likes of `MARY SMITH`, which is a full line that has lost its trailing spaces.
fn is_prose(text: &[u8]) -> bool {
    let is_letter = |byte: &u8| byte.is_ascii_uppercase() || *byte == b' ';
    let has_vowel = |word: &[u8]| word.iter().any(|letter| b"AEIOUY".contains(letter));
    (4..40).contains(&text.len())
        && text.iter().all(is_letter)
        && text.split(|&byte| byte == b' ').all(has_vowel)
}

/// Whether this is the likes of `MR. SMITH` or `MIME-VERSION: 1.0`. A lone `M` is a line of zeros.
fn may_be_text(text: &[u8]) -> bool {
    let is_usual = |byte: &&u8| byte.is_ascii_alphanumeric() || b" .,:-".contains(byte);
    let odd = text.len() - text.iter().filter(is_usual).count();
    text.len() > 1 && 10 * odd <= text.len() && !text.starts_with(b"M  ")
}
