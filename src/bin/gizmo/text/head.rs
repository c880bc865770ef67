//! The first lines of a text, held so that they can be looked at before they are skipped or read.

use std::io::{self, Read};

use super::Item;
use super::error::quote;
use super::line::{Line, LineCounter, Quotes, is_line_end, is_separator};
use super::source::{PEEK_BYTES, Source};
use super::value::MAX_TOKEN_BYTES;

/// The most lines in which to look for the start of the data.
const MAX_LINES: usize = 64;

pub struct Head<R> {
    source: Source<R>,
    /// Where the next line starts in the source's window.
    offset: usize,
    counter: LineCounter,
    /// The lines so far, less the blank ones.
    pub lines: Vec<Line>,
    /// How many of `lines` are not data.
    pub skipped: usize,
    /// Whether the last of the skipped lines names the columns.
    pub has_header: bool,
}

impl<R: Read> Head<R> {
    pub fn new(source: Source<R>) -> Self {
        Self {
            source,
            offset: 0,
            counter: LineCounter::starting_at(1),
            lines: Vec::new(),
            skipped: 0,
            has_header: false,
        }
    }

    /// Moves to the next line that is not blank, and gives the offset of its first mark.
    fn skip_blank_lines(&mut self) -> io::Result<Option<usize>> {
        let mut ahead = self.offset;
        while let Some(byte) = self.source.peek(ahead)? {
            if !matches!(byte, b' ' | b'\t' | b'\r' | b'\n') {
                return Ok(Some(ahead));
            }
            self.counter.pass(byte);
            ahead += 1;
            if is_line_end(byte) {
                if self.lines.is_empty() {
                    self.source.consume(std::mem::take(&mut ahead));
                }
                self.offset = ahead;
            }
        }
        Ok(None)
    }

    /// Whether the next line starts with a token that `is_data` accepts. It is first shown the
    /// token's first byte alone, since a live pipe may never end the token.
    pub fn starts_with(&mut self, is_data: impl Fn(&[u8], bool) -> bool) -> io::Result<bool> {
        let Some(start) = self.skip_blank_lines()? else {
            return Ok(false);
        };
        let mut token = Vec::new();
        while let Some(byte) = self.source.peek(start + token.len())? {
            if token.is_empty() && is_data(&[byte], false) {
                return Ok(true);
            }
            if is_separator(byte) || token.len() == MAX_TOKEN_BYTES {
                break;
            }
            token.push(byte);
        }
        Ok(is_data(&token, true))
    }

    /// Adds a line to `lines`. False at the end of the text, or of what can be held.
    pub fn read_line(&mut self) -> io::Result<bool> {
        if self.lines.len() == MAX_LINES || self.skip_blank_lines()?.is_none() {
            return Ok(false);
        }
        let mut line = Line {
            number: self.counter.number,
            offset: self.offset,
            text: Vec::new(),
        };
        let mut quotes = Quotes::default();
        while let Some(byte) = self.source.peek(self.offset)? {
            self.offset += 1;
            self.counter.pass(byte);
            if is_line_end(byte) && !quotes.is_open {
                break;
            }
            quotes.pass(byte);
            line.text.push(byte);
        }
        self.lines.push(line);
        Ok(true)
    }

    /// Whether the last line goes on past what can be held.
    pub fn is_cut_short(&self) -> bool {
        self.offset == PEEK_BYTES
    }

    /// Whether nothing but blank lines follows.
    pub fn is_at_end(&mut self) -> io::Result<bool> {
        let is_blank = self.skip_blank_lines()?.is_none();
        Ok(is_blank && self.source.buffered().len() < PEEK_BYTES)
    }

    /// Mentions the skipped lines, and gives the text after them with the counter of its lines.
    pub fn into_body<E>(
        mut self,
        sink: &mut impl FnMut(Item) -> Result<(), E>,
    ) -> Result<(Source<R>, LineCounter), E> {
        for (index, line) in self.lines[..self.skipped].iter().enumerate() {
            let is_header = self.has_header && index + 1 == self.skipped;
            let role = if is_header { "header" } else { "title" };
            let (number, text) = (line.number, quote(&line.text));
            sink(Item::Note(&format!(
                "line {number}: skipped the {role} {text}"
            )))?;
        }
        let (offset, counter) = match self.lines.get(self.skipped) {
            Some(line) => (line.offset, LineCounter::starting_at(line.number)),
            None => (self.offset, self.counter),
        };
        self.source.consume(offset);
        Ok((self.source, counter))
    }
}
