//! What is wrong with a text, where, and how to put it right.

use std::{fmt, io};

use super::unicode;

/// Why a text could not be read.
#[derive(Debug)]
pub enum Error {
    /// The input failed.
    Io(io::Error),
    /// The text is wrong or ambiguous.
    Text {
        /// The line, from 1.
        line: u64,
        /// How many good values the line holds before the problem, since a line may be huge.
        values_before: u64,
        /// What is wrong.
        problem: Problem,
    },
}

/// A cause and its cure.
#[derive(Debug)]
pub struct Problem {
    cause: String,
    cure: &'static str,
    pub(super) suggests_column: bool,
}

impl Problem {
    pub(super) fn new(cause: impl Into<String>, cure: &'static str) -> Self {
        Self {
            cause: cause.into(),
            cure,
            suggests_column: false,
        }
    }

    pub(super) fn empty_cell() -> Self {
        Self::new("a cell is empty", "fill it in, or remove it")
    }

    pub(super) fn open_quote() -> Self {
        Self::new("a quote is never closed", "close it, or remove it")
    }

    pub(super) fn at(self, line: u64) -> Error {
        self.after(line, 0)
    }

    pub(super) fn after(self, line: u64, values_before: u64) -> Error {
        Error::Text {
            line,
            values_before,
            problem: self,
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Text {
                line,
                values_before,
                problem,
            } => {
                write!(f, "line {line}")?;
                if *values_before > 0 {
                    write!(f, ", after value {values_before}")?;
                }
                write!(f, ": {}; {}", problem.cause, problem.cure)?;
                if problem.suggests_column {
                    write!(f, " (if this is a table, pick a column with --column)")?;
                }
                Ok(())
            }
        }
    }
}

/// Quotes input for a message: short, and with nothing that a terminal would act on or hide.
pub(super) fn quote(text: &[u8]) -> String {
    const MAX_CHARS: usize = 60;
    let text = unicode::guess(text);
    let mut quoted = String::from("`");
    for (index, character) in text.chars().enumerate() {
        match character {
            _ if index == MAX_CHARS => {
                quoted.push_str("...");
                break;
            }
            '"' | '\'' | '\\' => quoted.push(character),
            _ => quoted.extend(character.escape_debug()),
        }
    }
    quoted + "`"
}
