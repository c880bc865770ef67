//! Reads the rows of a CSV or TSV, and a column of them.

use std::io::{self, Read};

use super::cells::Cells;
use super::error::{Error, Problem, quote};
use super::line::{Line, LineCounter, csv_dialect, filled_width, is_line_end};
use super::source::Source;
use super::value::{self, LetterHeader};
use super::{Item, Kind, Selection};

/// A row is held whole, and a stray quote can make one of the rest of the text.
const MAX_ROW_BYTES: usize = 256 << 10;

#[derive(Clone, Copy)]
pub struct Table {
    pub delimiter: u8,
    /// The column to read, from 0.
    place: usize,
    /// The cells that every row must have.
    min_width: usize,
    /// The cells that a row may fill.
    max_width: usize,
    has_header: bool,
    /// The line after the header.
    first_line: Option<u64>,
}

impl Table {
    pub fn under_header(header: &csv::ByteRecord, delimiter: u8, place: usize) -> Self {
        Self {
            delimiter,
            place,
            min_width: filled_width(header),
            max_width: header.len(),
            has_header: true,
            first_line: None,
        }
    }

    pub fn without_header(first_row: &Line, place: usize) -> Self {
        let delimiter = first_row.row_delimiter();
        Self::like(&first_row.cells(delimiter), delimiter, place, false)
    }

    /// A table whose rows are as wide as `model`, its header or its first row.
    pub fn like(model: &csv::ByteRecord, delimiter: u8, place: usize, has_header: bool) -> Self {
        Self {
            has_header,
            ..Self::under_header(model, delimiter, place)
        }
    }

    pub fn starting_at(self, line: u64) -> Self {
        Self {
            first_line: Some(line),
            ..self
        }
    }

    pub fn width(&self) -> usize {
        self.min_width
    }

    /// Whether `line` is a row of this table with a value in the column.
    pub fn fits(&self, line: &Line, selection: Selection) -> bool {
        let row = line.cells(self.delimiter);
        self.cell(&row)
            .is_ok_and(|cell| match selection.condition() {
                None => value::is_value(cell, selection.kind()),
                Some(_) if filled_width(&row) == 0 => false,
                Some(condition) if condition.is_on_words() => {
                    condition.suits(cell) || self.has_figure(line)
                }
                Some(condition) => {
                    !cell.is_empty() && condition.suits(cell)
                        || self.has_figure(line) && cell.is_empty()
                }
            })
    }

    /// Whether `line` is as wide as a row of this table.
    pub fn has_cell(&self, line: &Line) -> bool {
        self.cell(&line.cells(self.delimiter)).is_ok()
    }

    /// Whether some cell of `line` starts as a number or a date does, and so is no name.
    pub fn has_figure(&self, line: &Line) -> bool {
        let is_figure = |cell| {
            matches!(
                value::trim(cell),
                [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..]
            )
        };
        line.cells(self.delimiter).iter().any(is_figure)
    }

    /// In a row of another width, the cell in the column's place may belong to another column.
    pub fn cell<'a>(&self, row: &'a csv::ByteRecord) -> Result<&'a [u8], Problem> {
        let is_too_wide = row.len() > self.max_width && filled_width(row) > self.max_width;
        if is_too_wide || row.len() < self.min_width {
            let first = if self.has_header {
                "header"
            } else {
                "first row"
            };
            let (cells, width) = (row.len(), self.min_width);
            let start = quote(row.get(0).unwrap_or_default());
            return Err(Problem::new(
                format!("the {first} has {width} cell(s), but the row from {start} has {cells}"),
                "give every row the same cells, and quote those that hold the delimiter",
            ));
        }
        let cell = row.get(self.place).map(value::trim);
        cell.ok_or_else(Problem::empty_cell)
    }

    pub fn read<E: From<Error>>(
        &self,
        source: Source<impl Read>,
        counter: LineCounter,
        selection: Selection,
        sink: &mut impl FnMut(Item) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut rows = csv_dialect(self.delimiter).from_reader(Lines::new(source, counter));
        let mut row = csv::ByteRecord::new();
        let mut cells = Cells::new(selection, self.delimiter == b';');
        let is_bare_events = matches!(selection, Selection::Column(Kind::Events, _));
        let mut letter = LetterHeader::new(is_bare_events && !self.has_header);
        // A single column has no other way to show an empty cell, short of quotes.
        let are_blanks_cells =
            self.max_width == 1 && selection.condition().is_some_and(|c| c.asks_for_empty());
        let mut next_line = self.first_line.unwrap_or(counter.number);
        let mut empty_rows = EmptyRows::default();
        let mut totals = Totals::default();
        loop {
            let row_line = read_row(&mut rows, &mut row)?;
            let lines_end = rows.get_ref().counter.number;
            if are_blanks_cells {
                for line in next_line..row_line.unwrap_or(lines_end) {
                    cells.push(b"", line).map_err(|problem| problem.at(line))?;
                    if cells.batch.is_full() {
                        cells.batch.deliver(sink)?;
                    }
                }
            }
            next_line = lines_end;
            let Some(line) = row_line else { break };
            // A lone `""` is how a single column spells an empty cell.
            let is_empty_cell = row.len() == 1 && row[0].is_empty() && self.min_width == 1;
            if filled_width(&row) > 0 || is_empty_cell || are_blanks_cells {
                totals.pass(&row, line);
                let locate = |problem: Problem| totals.error().unwrap_or(problem.at(line));
                let cell = self.cell(&row).map_err(locate)?;
                letter.check(cell, line)?;
                cells.push(cell, line).map_err(locate)?;
            } else if row.len() > 1 {
                empty_rows.pass(line);
            }
            if cells.batch.is_full() || !rows.get_ref().has_line() {
                cells.batch.deliver(sink)?;
            }
        }
        totals.error().map_or(Ok(()), Err)?;
        cells.finish(sink)?;
        let note = empty_rows.note();
        note.map_or(Ok(()), |note| sink(Item::Note(&note)))
    }

    /// Gives `take` each row that is not empty, and its line. Returns any note of the empty ones.
    pub fn each_row<E: From<Error>>(
        &self,
        source: Source<impl Read>,
        counter: LineCounter,
        mut take: impl FnMut(&csv::ByteRecord, u64) -> Result<(), E>,
    ) -> Result<Option<String>, E> {
        let mut rows = csv_dialect(self.delimiter).from_reader(Lines::new(source, counter));
        let mut row = csv::ByteRecord::new();
        let (mut empty_rows, mut totals) = (EmptyRows::default(), Totals::default());
        while let Some(line) = read_row(&mut rows, &mut row)? {
            if filled_width(&row) > 0 {
                totals.pass(&row, line);
                take(&row, line).map_err(|error| totals.error().map_or(error, E::from))?;
            } else if row.len() > 1 {
                empty_rows.pass(line);
            }
        }
        totals.error().map_or(Ok(()), Err)?;
        Ok(empty_rows.note())
    }
}

#[derive(Default)]
struct EmptyRows {
    first_line: Option<u64>,
    count: u64,
}

impl EmptyRows {
    fn pass(&mut self, line: u64) {
        self.first_line.get_or_insert(line);
        self.count += 1;
    }

    fn note(&self) -> Option<String> {
        let (line, count) = (self.first_line?, self.count);
        Some(format!("line {line}: skipped an empty row, {count} in all"))
    }
}

/// Notices a row of totals at the foot of a table, whose sum would pass for one more value.
#[derive(Default)]
struct Totals {
    /// The line of the latest row, if it is the first with such a label.
    line: Option<u64>,
    has_seen_label: bool,
}

impl Totals {
    fn pass(&mut self, row: &csv::ByteRecord, line: u64) {
        let label = value::trim(&row[0]);
        let label = label.strip_suffix(b":").unwrap_or(label);
        let labels = ["total", "totals", "grand total", "sum"];
        let has_label = labels
            .iter()
            .any(|word| label.eq_ignore_ascii_case(word.as_bytes()));
        self.line = (has_label && !self.has_seen_label).then_some(line);
        self.has_seen_label |= has_label;
    }

    fn error(&self) -> Option<Error> {
        let line = self.line?;
        let cure = "remove it or, if it is data, rename it";
        Some(Problem::new("this looks like a row of totals", cure).at(line))
    }
}

/// Reads a row, and gives the line on which it starts.
fn read_row<R: Read>(
    rows: &mut csv::Reader<Lines<R>>,
    row: &mut csv::ByteRecord,
) -> Result<Option<u64>, Error> {
    rows.get_mut().row_bytes = 0;
    let has_row = rows
        .read_byte_record(row)
        .map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })?;
    let lines = rows.get_ref();
    if lines.row_bytes > MAX_ROW_BYTES {
        let cause = format!("the row is longer than {} KiB", MAX_ROW_BYTES >> 10);
        let cure = "close any open quote, or leave out --column to read every value";
        return Err(Problem::new(cause, cure).at(lines.row_line));
    }
    if has_row && lines.ending == Ending::Ended {
        return Err(Problem::open_quote().at(lines.row_line));
    }
    Ok(has_row.then_some(lines.row_line))
}

/// Feeds the CSV reader a line at most at a time, so that it never reads past the row that it
/// returns. That makes line numbers exact, whatever the line ends.
struct Lines<R> {
    source: Source<R>,
    counter: LineCounter,
    row_line: u64,
    row_bytes: usize,
    ending: Ending,
}

/// The text gets a last line end, so that only an open quote takes a row as far as `Ended`.
#[derive(PartialEq)]
enum Ending {
    NotYet,
    LineEndAdded,
    Ended,
}

impl<R: Read> Lines<R> {
    fn new(source: Source<R>, counter: LineCounter) -> Self {
        Self {
            source,
            counter,
            row_line: counter.number,
            row_bytes: 0,
            ending: Ending::NotYet,
        }
    }

    /// Whether a line that is not empty can be had without waiting.
    fn has_line(&self) -> bool {
        let bytes = self.source.buffered().iter().copied();
        bytes.skip_while(|&byte| is_line_end(byte)).any(is_line_end)
    }
}

impl<R: Read> Read for Lines<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.row_bytes > MAX_ROW_BYTES {
            return Ok(0);
        }
        let text = self.source.fill()?;
        if text.is_empty() {
            if self.ending == Ending::NotYet {
                self.ending = Ending::LineEndAdded;
                return (&b"\n"[..]).read(out);
            }
            self.ending = Ending::Ended;
            return Ok(0);
        }
        let line_end = text.iter().position(|&byte| is_line_end(byte));
        let count = (&text[..line_end.map_or(text.len(), |end| end + 1)]).read(out)?;
        if self.row_bytes > 0 || line_end != Some(0) {
            if self.row_bytes == 0 {
                self.row_line = self.counter.number;
            }
            self.row_bytes += count;
        }
        out[..count]
            .iter()
            .for_each(|&byte| self.counter.pass(byte));
        self.source.consume(count);
        Ok(count)
    }
}
