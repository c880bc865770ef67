//! Cuts JSON into its objects: one a line, spread over several, or in one array.

use std::io::{self, Read};

use super::error::{Error, Problem, quote};
use super::line::{LineCounter, is_line_end};
use super::source::Source;

/// An object is held whole.
const MAX_OBJECT_BYTES: usize = 16 << 20;

/// What Python writes for the numbers that JSON lacks.
const BARE_WORDS: [&str; 3] = ["NaN", "-Infinity", "Infinity"];

/// Whether the text starts with an object, or with an array of them, below any comments.
pub fn is_next(source: &mut Source<impl Read>) -> io::Result<bool> {
    let mut marks = Vec::new();
    let (mut offset, mut is_in_comment) = (0, false);
    while matches!(marks[..], [] | [b'[' | b'{'] | [b'[', b'{']) {
        match source.peek(offset)? {
            Some(byte) if is_in_comment => is_in_comment = !is_line_end(byte),
            Some(b'#' | b'/') if marks.is_empty() => is_in_comment = true,
            Some(byte) if byte.is_ascii_whitespace() => {}
            Some(byte) => marks.push(byte),
            None => break,
        }
        offset += 1;
    }
    Ok(matches!(marks[..], [.., b'{', b'"' | b'\'' | b'}']))
}

#[derive(PartialEq)]
enum Array {
    Possible,
    Absent,
    Open,
    Closed,
}

pub struct Records {
    counter: LineCounter,
    array: Array,
    /// The object so far, and the line on which it starts.
    object: Vec<u8>,
    line: u64,
    depth: usize,
    is_in_string: bool,
    is_escaped: bool,
    is_in_comment: bool,
}

impl Records {
    pub fn new() -> Self {
        Self {
            counter: LineCounter::starting_at(1),
            array: Array::Possible,
            object: Vec::new(),
            line: 1,
            depth: 0,
            is_in_string: false,
            is_escaped: false,
            is_in_comment: false,
        }
    }

    /// Calls `take` with each object that ends in `text`, and its line.
    pub fn scan(
        &mut self,
        text: &[u8],
        mut take: impl FnMut(&[u8], u64) -> Result<(), Error>,
    ) -> Result<(), Error> {
        for &byte in text {
            if self.depth == 0 {
                self.between(byte)
                    .map_err(|problem| problem.at(self.counter.number))?;
            } else {
                self.within(byte).map_err(|problem| problem.at(self.line))?;
                if self.depth == 0 {
                    take(&self.object, self.line)?;
                }
            }
            self.counter.pass(byte);
        }
        Ok(())
    }

    fn between(&mut self, byte: u8) -> Result<(), Problem> {
        match (byte, &self.array) {
            _ if self.is_in_comment => self.is_in_comment = !is_line_end(byte),
            (b'#' | b'/', _) => self.is_in_comment = true,
            (b' ' | b'\t' | b'\r' | b'\n' | b',', _) => {}
            (b'[', Array::Possible) => self.array = Array::Open,
            (b']', Array::Open) => self.array = Array::Closed,
            (b'{', Array::Possible | Array::Absent | Array::Open) => {
                if self.array == Array::Possible {
                    self.array = Array::Absent;
                }
                self.object.clear();
                self.object.push(byte);
                (self.depth, self.line) = (1, self.counter.number);
            }
            _ => {
                let cause = format!("{} is outside the JSON objects", quote(&[byte]));
                return Err(Problem::new(
                    cause,
                    "give one object a line, and nothing else",
                ));
            }
        }
        Ok(())
    }

    fn within(&mut self, byte: u8) -> Result<(), Problem> {
        if self.object.len() >= MAX_OBJECT_BYTES {
            let cause = format!("the object is longer than {} MiB", MAX_OBJECT_BYTES >> 20);
            return Err(Problem::new(
                cause,
                "check that it is closed, and give one object a line",
            ));
        }
        self.object.push(byte);
        match byte {
            _ if self.is_in_string && is_line_end(byte) => return Err(Problem::open_quote()),
            _ if self.is_escaped => self.is_escaped = false,
            b'"' => self.is_in_string = !self.is_in_string,
            _ if self.is_in_string => self.is_escaped = byte == b'\\',
            b'{' => self.depth += 1,
            b'}' => self.depth -= 1,
            b'N' | b'y' => self.quote_bare_word(),
            _ => {}
        }
        Ok(())
    }

    fn quote_bare_word(&mut self) {
        if let Some(word) = BARE_WORDS
            .iter()
            .find(|word| self.object.ends_with(word.as_bytes()))
        {
            self.object.insert(self.object.len() - word.len(), b'"');
            self.object.push(b'"');
        }
    }

    pub fn finish(&self) -> Result<(), Error> {
        let cause = match (self.depth, &self.array) {
            (1.., _) => "`{` is never closed",
            (_, Array::Open) => "the array has no `]` after this object",
            _ => return Ok(()),
        };
        Err(Problem::new(cause, "check that the line and the file are whole").at(self.line))
    }
}
