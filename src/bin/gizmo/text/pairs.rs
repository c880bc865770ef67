//! Reads pairs of measurements from two columns of a table.

use std::io::Read;

use super::Item;
use super::column::places_of;
use super::column_name::Column;
use super::decimal::Decimal;
use super::error::{Error, Problem, quote};
use super::head::Head;
use super::line::{DELIMITERS, Line, filled_width};
use super::source::Source;
use super::table::Table;
use super::{title, unicode, value};

/// Gives `take` each pair and its line. Without `columns`, the table must have just two.
pub fn read_pairs<E: From<Error>>(
    input: impl Read,
    columns: Option<&[Column; 2]>,
    mut note: impl FnMut(&str),
    mut take: impl FnMut([f64; 2], u64) -> Result<(), E>,
) -> Result<(), E> {
    let mut head = Head::new(Source::new(input, false));
    while head.read_line().map_err(Error::Io)? {}
    let Some(tables) = find(&mut head, columns)? else {
        return Ok(());
    };
    let mut numbers = Numbers::new(&tables, &head.lines[head.skipped..]);
    let (source, counter) = head.into_body(&mut |item| {
        if let Item::Note(text) = item {
            note(text);
        }
        Ok::<_, E>(())
    })?;
    let empty_rows = tables[0].each_row(source, counter, |row, line| {
        let mut read = |table: &Table| numbers.read(table.cell(row)?);
        let pair = read(&tables[0]).and_then(|x| Ok([x, read(&tables[1])?]));
        take(pair.map_err(|problem| problem.at(line))?, line)
    })?;
    empty_rows.inspect(|text| note(text));
    Ok(())
}

/// Marks the lines above the first row as skipped. An empty text has no table.
fn find<R: Read>(
    head: &mut Head<R>,
    columns: Option<&[Column; 2]>,
) -> Result<Option<[Table; 2]>, Error> {
    if head.lines.iter().all(is_comment) && head.is_at_end()? {
        return Ok(None);
    }
    let lines = &head.lines;
    let is_name = |column: &Column| matches!(column, Column::Name(_));
    let (header, first_row, delimiter) = match columns {
        Some(columns) if columns.iter().any(is_name) => {
            let (header, delimiter) = find_names(lines, columns)?;
            (Some(header), header + 1, delimiter)
        }
        _ => find_numbers(lines)?,
    };
    let model = &lines[header.unwrap_or(first_row)];
    let cells = model.cells(delimiter);
    let places = match columns {
        Some([x, y]) => [place(x, model, &cells)?, place(y, model, &cells)?],
        None if filled_width(&cells) == 2 || cells.len() == 2 => [0, 1],
        None => {
            let (width, text) = (filled_width(&cells), quote(&model.text));
            let cure = match width {
                ..2 => "write each pair on a line, with a comma between its values",
                _ => "pick two with --columns X,Y",
            };
            let cause = format!("there are {width} column(s), {text}");
            return Err(Problem::new(cause, cure).at(model.number));
        }
    };
    (head.skipped, head.has_header) = (first_row, header.is_some());
    let table = |place| Table::like(&cells, delimiter, place, header.is_some());
    Ok(Some(places.map(table)))
}

/// The header that has these names, and its delimiter.
fn find_names(lines: &[Line], columns: &[Column; 2]) -> Result<(usize, u8), Error> {
    let names_both = |line: &Line, delimiter| {
        let cells = line.cells(delimiter);
        let is_there = |column: &Column| match column {
            Column::Name(name) => !places_of(name, &cells).is_empty(),
            Column::Number(number) => number.get() <= cells.len(),
        };
        columns.iter().all(is_there)
    };
    let found = lines.iter().enumerate().find_map(|(index, line)| {
        let mut delimiters = [line.header_delimiter()].into_iter().chain(DELIMITERS);
        Some((index, delimiters.find(|&mark| names_both(line, mark))?))
    });
    if let Some(found) = found {
        return Ok(found);
    }
    // The likeliest header shows which of them is missing.
    let width = |&index: &usize| filled_width(&lines[index].header_cells());
    let widest = (0..lines.len()).rev().max_by_key(width);
    let widest = widest.ok_or_else(|| no_rows(lines))?;
    Ok((widest, lines[widest].header_delimiter()))
}

/// The header if there is one, the first line with a number or a missing value, and its delimiter.
fn find_numbers(lines: &[Line]) -> Result<(Option<usize>, usize, u8), Error> {
    let is_value = |cell: &[u8]| {
        let cell = value::trim(cell);
        !cell.is_empty() && (value::is_missing(cell) || readings(cell) != [None; 2])
    };
    let row_of = |line: &Line| {
        let delimiter = line.row_delimiter();
        let cells = line.cells(delimiter);
        let words = line.cells(b' ');
        if cells.len() == 1 && words.len() > 1 && words.iter().all(is_value) {
            return Some(b' ');
        }
        (!is_comment(line) && cells.iter().any(is_value)).then_some(delimiter)
    };
    let mut rows = lines.iter().enumerate();
    let Some((row, delimiter)) = rows.find_map(|(index, line)| Some((index, row_of(line)?))) else {
        return match lines {
            [header] if header.header_cells().len() > 1 => {
                Ok((Some(0), 1, header.header_delimiter()))
            }
            _ => Err(no_rows(lines)),
        };
    };
    let is_header = |&index: &usize| {
        !is_comment(&lines[index]) && filled_width(&lines[index].cells(delimiter)) > 1
    };
    let header = (0..row).rfind(|&index| filled_width(&lines[index].cells(delimiter)) > 0);
    let header = header.filter(is_header);
    Ok((header, header.map_or(row, |header| header + 1), delimiter))
}

/// A row may start with the likes of `#DIV/0!`.
fn is_comment(line: &Line) -> bool {
    title::is_comment(line) && !line.tokens().next().is_some_and(value::is_missing)
}

fn no_rows(lines: &[Line]) -> Error {
    let cure = "give a CSV or a TSV with two columns of numbers";
    Problem::new("no row near the start has a number", cure)
        .at(lines.first().map_or(1, |line| line.number))
}

fn place(column: &Column, line: &Line, cells: &csv::ByteRecord) -> Result<usize, Error> {
    let places = match column {
        Column::Name(name) => places_of(name, cells),
        Column::Number(number) => Vec::from_iter((0..cells.len()).nth(number.get() - 1)),
    };
    let (name, text) = (quote(column.to_string().as_bytes()), quote(&line.text));
    let cause = match places[..] {
        [place] => return Ok(place),
        [] => format!("there is no column {name} in {text}"),
        _ => format!("several columns are named {name} in {text}"),
    };
    let cure = "give --columns two of the names, or numbers from 1";
    Err(Problem::new(cause, cure).at(line.number))
}

/// The cell's value if its decimal mark is a point, and if it is a comma.
fn readings(cell: &[u8]) -> [Option<f64>; 2] {
    let text = unicode::guess(cell);
    ['.', ','].map(|point| Decimal::parse(&text, point).map(|number| number.nearest_double()))
}

struct Numbers {
    /// Whether some cell has shown the decimal mark to be a point, and whether a comma.
    shown: [bool; 2],
    may_group_with_points: bool,
}

impl Numbers {
    fn new(tables: &[Table; 2], first_rows: &[Line]) -> Self {
        let mut numbers = Self {
            shown: [false; 2],
            may_group_with_points: tables[0].delimiter == b';',
        };
        for row in first_rows.iter().map(|row| row.cells(tables[0].delimiter)) {
            for cell in tables.iter().filter_map(|table| table.cell(&row).ok()) {
                if numbers.shown == [false; 2] {
                    _ = numbers.read_with_care(cell);
                }
            }
        }
        numbers
    }

    /// A NaN or an infinity is left for the quantizer to refuse.
    fn read(&mut self, cell: &[u8]) -> Result<f64, Problem> {
        let is_plain = self.shown == [true, false] || !cell.contains(&b'.');
        match str::from_utf8(cell).map(str::parse) {
            Ok(Ok(number)) if is_plain => Ok(number),
            _ => self.read_with_care(cell),
        }
    }

    fn read_with_care(&mut self, cell: &[u8]) -> Result<f64, Problem> {
        let (mark, number) = match (readings(cell), self.shown) {
            ([None, None], _) if cell.is_empty() => return Err(Problem::empty_cell()),
            ([None, None], _) => {
                let cause = format!("{} is not a number", quote(cell));
                return Err(Problem::new(cause, "correct it, or remove the row"));
            }
            ([Some(number), Some(other)], _) if number == other => return Ok(number),
            ([Some(number), None], _) | ([Some(number), _], [true, false]) => (0, number),
            ([None, Some(number)], _) | ([_, Some(number)], [false, true]) => (1, number),
            ([Some(number), _], [false, false])
                if cell.contains(&b'.') && !self.may_group_with_points =>
            {
                return Ok(number);
            }
            _ => {
                let cause = "may have a thousands separator or a decimal mark";
                let cure = "save the columns with no separators, or with other than three decimals";
                return Err(Problem::new(format!("{} {cause}", quote(cell)), cure));
            }
        };
        self.shown[mark] = true;
        Ok(number)
    }
}
