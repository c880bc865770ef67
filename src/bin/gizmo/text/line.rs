//! Lines: counting them, and splitting one into cells or tokens.

use super::value;

/// What may separate cells. Where a line has several, the earlier is the likelier, since commas
/// also stand inside cells.
pub const DELIMITERS: [u8; 3] = [b'\t', b';', b','];

pub fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Whether `byte` ends an unquoted value in a list.
pub fn is_separator(byte: u8) -> bool {
    matches!(byte, b' ' | b'[' | b']') || is_line_end(byte) || DELIMITERS.contains(&byte)
}

/// Counts lines that end in LF, CRLF or CR, without looking ahead.
#[derive(Clone, Copy)]
pub struct LineCounter {
    /// The line of the next byte, from 1.
    pub number: u64,
    pub is_after_cr: bool,
}

impl LineCounter {
    pub fn starting_at(number: u64) -> Self {
        Self {
            number,
            is_after_cr: false,
        }
    }

    pub fn pass(&mut self, byte: u8) {
        self.number += u64::from(byte == b'\r' || (byte == b'\n' && !self.is_after_cr));
        self.is_after_cr = byte == b'\r';
    }
}

/// Follows a line's double quotes, which count only at the start of a cell.
#[derive(Default)]
pub struct Quotes {
    pub is_open: bool,
    is_in_bare_cell: bool,
}

impl Quotes {
    pub fn pass(&mut self, byte: u8) {
        if byte == b'"' && !self.is_in_bare_cell {
            self.is_open = !self.is_open;
        } else if !self.is_open {
            self.is_in_bare_cell = !DELIMITERS.contains(&byte);
        }
    }
}

/// A reader of the rows of a table.
pub fn csv_dialect(delimiter: u8) -> csv::ReaderBuilder {
    let mut dialect = csv::ReaderBuilder::new();
    dialect.delimiter(delimiter);
    dialect.has_headers(false).flexible(true);
    dialect
}

/// How many cells a row has, less the empty ones at its end.
pub fn filled_width(row: &csv::ByteRecord) -> usize {
    let empty = row
        .iter()
        .rev()
        .take_while(|cell| value::trim(cell).is_empty());
    row.len() - empty.count()
}

/// One of the first lines of a text. A quoted cell may carry it over several.
pub struct Line {
    pub number: u64,
    /// Where it starts in the source's window.
    pub offset: usize,
    pub text: Vec<u8>,
}

impl Line {
    /// How often `delimiter` stands outside quotes.
    fn count(&self, delimiter: u8) -> usize {
        let mut quotes = Quotes::default();
        let is_delimiter = |&&byte: &&u8| {
            quotes.pass(byte);
            byte == delimiter && !quotes.is_open
        };
        self.text.iter().filter(is_delimiter).count()
    }

    /// The delimiter of a header: the commonest.
    pub fn header_delimiter(&self) -> u8 {
        let commonest = DELIMITERS.into_iter().rev().max_by_key(|&d| self.count(d));
        commonest.filter(|&d| self.count(d) > 0).unwrap_or(b',')
    }

    /// The delimiter of a row, in which decimal commas may outnumber it.
    pub fn row_delimiter(&self) -> u8 {
        let likeliest = DELIMITERS.into_iter().find(|&d| self.count(d) > 0);
        likeliest.unwrap_or(b',')
    }

    pub fn cells(&self, delimiter: u8) -> csv::ByteRecord {
        let reader = csv_dialect(delimiter).from_reader(&self.text[..]);
        // Bytes in memory, in rows of any width, cannot fail to parse.
        reader
            .into_byte_records()
            .flatten()
            .next()
            .unwrap_or_default()
    }

    pub fn header_cells(&self) -> csv::ByteRecord {
        self.cells(self.header_delimiter())
    }

    /// The line as a list would split it.
    pub fn tokens(&self) -> impl Iterator<Item = &[u8]> {
        let tokens = self.text.split(|&byte| is_separator(byte));
        tokens.map(value::trim).filter(|token| !token.is_empty())
    }
}
