//! How the values of a list are arranged: its lines, delimiters and brackets.
//!
//! This is where a table is kept from passing for a list, which would interleave its columns.

use super::error::{Error, Problem};
use super::line::LineCounter;

#[derive(PartialEq)]
enum Array {
    None,
    Open { line: u64 },
    Closed,
}

/// What stands between the last value and here.
#[derive(Clone, Copy, PartialEq)]
enum Gap {
    NoValueYet,
    Space,
    Delimiter(u8),
    EmptyCell(u8),
}

#[derive(Clone, Copy, Default)]
struct Row {
    values: u64,
    delimiters: u64,
    last_delimiter: u8,
}

pub struct Shape {
    counter: LineCounter,
    header_words: Option<usize>,
    is_one_column: bool,
    array: Array,
    gap: Gap,
    row: Row,
    /// How many lines with values have ended, at the least.
    rows_ended: u64,
    /// The first row, if it could be a row of a table.
    first_table_row: Option<Row>,
}

impl Shape {
    pub fn new(counter: LineCounter, header_words: Option<usize>) -> Self {
        Self {
            counter,
            header_words,
            is_one_column: false,
            array: Array::None,
            gap: Gap::NoValueYet,
            row: Row::default(),
            rows_ended: 0,
            first_table_row: None,
        }
    }

    pub fn line(&self) -> u64 {
        self.counter.number
    }

    pub fn is_in_array(&self) -> bool {
        matches!(self.array, Array::Open { .. })
    }

    /// Whether nothing so far rules out a table.
    pub fn may_be_table(&self) -> bool {
        self.rows_ended == 0 && self.array == Array::None
    }

    pub fn is_after_delimiter(&self) -> bool {
        self.row.delimiters > 0
    }

    pub fn locate(&self, problem: Problem) -> Error {
        problem.after(self.line(), self.row.values)
    }

    /// Places a problem in a token, of which `values_taken` have been counted already.
    pub fn locate_token(&self, problem: Problem, values_taken: u64) -> Error {
        problem.after(self.line(), self.row.values - values_taken)
    }

    #[inline]
    pub fn values(&mut self, count: u64) -> Result<(), Error> {
        if self.array == Array::Closed {
            return Err(self.after_array());
        }
        if let Gap::EmptyCell(_) = self.gap {
            return Err(self.locate(Problem::empty_cell()));
        }
        self.row.values += count;
        if self.is_one_column && self.row.values > 1 {
            return Err(self.several_values());
        }
        self.gap = Gap::Space;
        self.counter.is_after_cr = false;
        Ok(())
    }

    /// Whether further values, each followed by `separator`, would pass every check here. It may
    /// be asked only right after one such value and separator have passed.
    pub fn can_repeat(&self, separator: &[u8]) -> bool {
        match separator {
            b"\n" | b"\r" | b"\r\n" => self.rows_ended >= 2,
            b" " | b"," | b", " | b";" | b"; " | b"\t" => !self.is_one_column,
            _ => false,
        }
    }

    /// Counts values for which [`Self::can_repeat`] held.
    pub fn repeat(&mut self, separator: &[u8], count: u64) {
        match separator[0] {
            b'\n' | b'\r' => self.counter.number += count,
            b' ' => self.row.values += count,
            _ => {
                self.row.values += count;
                self.row.delimiters += count;
            }
        }
    }

    /// Passes a space, a line end, a delimiter or a bracket.
    pub fn separator(&mut self, byte: u8) -> Result<(), Error> {
        match byte {
            b' ' => {}
            b'\n' | b'\r' => self.end_row()?,
            b'[' if self.may_be_table() && self.row.values == 0 => {
                self.array = Array::Open { line: self.line() };
            }
            b'[' | b']' if self.array == Array::Closed => return Err(self.after_array()),
            b']' if matches!(self.gap, Gap::EmptyCell(_)) => {
                return Err(self.locate(Problem::empty_cell()));
            }
            b']' if self.is_in_array() => self.array = Array::Closed,
            b'[' | b']' => {
                let cause = format!("`{}` is out of place", char::from(byte));
                return Err(self.locate(Problem::new(cause, "give one flat array")));
            }
            b'\t' if self.array != Array::None => {}
            _ => self.delimiter(byte)?,
        }
        self.counter.pass(byte);
        Ok(())
    }

    fn delimiter(&mut self, byte: u8) -> Result<(), Error> {
        self.row.delimiters += 1;
        self.row.last_delimiter = byte;
        // A tab is only white space at the start of a line, or beside another delimiter.
        self.gap = match (self.gap, byte) {
            _ if self.array == Array::Closed => return Err(self.after_array()),
            (Gap::Delimiter(b'\t'), b'\t') => Gap::EmptyCell(byte),
            (Gap::Space | Gap::Delimiter(b'\t'), _) => Gap::Delimiter(byte),
            (gap, b'\t') => gap,
            (Gap::NoValueYet, _) => return Err(self.locate(Problem::empty_cell())),
            (Gap::Delimiter(_) | Gap::EmptyCell(_), _) => Gap::EmptyCell(byte),
        };
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), Error> {
        if self.array == Array::None && self.row.values > 0 {
            self.check_row()?;
            self.gap = Gap::NoValueYet;
        }
        self.rows_ended += u64::from(self.row.values > 0);
        self.row = Row::default();
        Ok(())
    }

    fn check_row(&mut self) -> Result<(), Error> {
        let row = self.row;
        // Under a header, these are the unused columns that a spreadsheet saves.
        if matches!(self.gap, Gap::EmptyCell(b',' | b';')) && self.header_words.is_none() {
            return Err(self.locate(Problem::empty_cell()));
        }
        if self.rows_ended == 0 {
            // A longer first line makes the header a title over a list.
            let is_column = |words| row.values <= 2 || row.values == words as u64;
            self.is_one_column = self.header_words.is_some_and(is_column);
            if self.is_one_column && row.values > 1 {
                return Err(self.several_values());
            }
            // A comma at the end says that the list goes on.
            let ends_in_delimiter = matches!(self.gap, Gap::Delimiter(b';' | b'\t'));
            let cells = row.delimiters + u64::from(!ends_in_delimiter);
            self.first_table_row = (row.values > 1 && row.values == cells).then_some(row);
        } else if let Some(first) = self.first_table_row.take()
            && (first.delimiters, first.last_delimiter) == (row.delimiters, row.last_delimiter)
        {
            let cause = format!(
                "the lines may be rows of {} columns, or one list",
                first.values
            );
            let cure = "pick a column with --column NUMBER, or put the list between [ and ]";
            return Err(Problem::new(cause, cure).at(self.line()));
        }
        Ok(())
    }

    pub fn finish(&mut self) -> Result<(), Error> {
        if let Array::Open { line } = self.array {
            let cure = "check that the file is whole, and end the array with ]";
            return Err(Problem::new("`[` is never closed", cure).at(line));
        }
        self.end_row()
    }

    fn after_array(&self) -> Error {
        let cause = "the text goes on after the array's `]`";
        Problem::new(cause, "give one flat array").at(self.line())
    }

    fn several_values(&self) -> Error {
        Problem::new(
            "there are several values on the line, under the header of a single column",
            "write one value a line, or separate columns with commas and pick one with --column",
        )
        .at(self.line())
    }
}
