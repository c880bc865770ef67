//! Finds the header of a table, its delimiter, and the column that the user picked.

use std::io::Read;

use super::column_name::Column;
use super::error::{Error, Problem, quote};
use super::head::Head;
use super::line::{DELIMITERS, Line, filled_width};
use super::table::Table;
use super::{Kind, Selection, unicode, value};

/// A line that may be the header, and the table that it would head.
struct Candidate {
    line: usize,
    table: Table,
}

/// Marks the lines above the first row as skipped. An empty text has no table.
///
/// A header is believed once a row fits it. Whatever stands between the two is read as data, so a
/// wrong first value is refused and never skipped.
pub fn find<R: Read>(
    head: &mut Head<R>,
    selection: Selection,
    column: &Column,
) -> Result<Option<Table>, Error> {
    let kind = selection.kind();
    let mut candidates: Vec<Candidate> = Vec::new();
    while head.read_line()? {
        let index = head.lines.len() - 1;
        let line = &head.lines[index];
        if let Some(header) = candidates
            .iter()
            .find(|c| is_row_below(c, line, selection, column))
        {
            refuse_doubtful_header(&head.lines[header.line], &header.table, line, selection)?;
            return accept(head, header, column);
        }
        let table = match column {
            Column::Name(name) => table_naming(line, name),
            Column::Number(number) => {
                let table = Table::without_header(line, number.get() - 1);
                if table.fits(line, selection) && candidates.iter().all(|c| c.table.width() == 1) {
                    let is_row = |line: &Line| line.cells(table.delimiter).len() >= table.width();
                    head.skipped = head.lines.iter().position(is_row).unwrap_or(index);
                    return Ok(Some(table));
                }
                table_with_word(line, number.get() - 1, kind)
            }
        };
        if let Some(table) = table {
            // A single cell, or a name that comes again, was a title.
            let is_named = matches!(column, Column::Name(_));
            candidates.retain(|c| c.table.width() > 1 && !is_named);
            candidates.push(Candidate { line: index, table });
        }
    }
    // No row fits. Reading from the likeliest header shows what is wrong, unless there are no rows.
    if let Some(header) = candidates.iter().rev().max_by_key(|c| c.table.width()) {
        let is_named = matches!(column, Column::Name(_));
        if is_named || header.table.width() > 1 {
            return accept(head, header, column);
        }
    }
    let width = |line: &&Line| filled_width(&line.header_cells());
    let Some(widest) = head.lines.iter().rev().max_by_key(width) else {
        if head.is_at_end()? {
            return Ok(None);
        }
        return Err(Problem::new("the table starts with too much space", "remove it").at(1));
    };
    let wanted = match column {
        Column::Name(name) => format!("named {}", quote(name.as_bytes())),
        Column::Number(number) if number.get() > width(&widest) => number.to_string(),
        Column::Number(number) => {
            return Ok(Some(Table::without_header(widest, number.get() - 1)));
        }
    };
    let cause = format!("there is no column {wanted} in {}", quote(&widest.text));
    let cure = "give one of the names, or a number from 1 to the count of columns";
    Err(Problem::new(cause, cure).at(widest.number))
}

fn is_row_below(header: &Candidate, line: &Line, selection: Selection, column: &Column) -> bool {
    let table = &header.table;
    match (selection, column) {
        // Any cell can meet a condition or fail it. If the name comes again, the first was a title.
        (Selection::Where(_), Column::Name(name)) => {
            table.has_cell(line)
                && (line.cells(table.delimiter).len() == 1 || table_naming(line, name).is_none())
        }
        (Selection::Where(condition), _) if condition.is_on_words() && table.width() > 1 => {
            table.has_cell(line)
        }
        _ => table.fits(line, selection),
    }
}

/// Above a row of words alone, nothing tells a header from another row, unless the user names it.
fn refuse_doubtful_header(
    header: &Line,
    table: &Table,
    row: &Line,
    selection: Selection,
) -> Result<(), Error> {
    let is_on_words = selection.condition().is_some_and(|c| c.is_on_words());
    if is_on_words
        && matches!(selection.column(), Some(Column::Number(_)))
        && !table.has_figure(row)
    {
        let cause = format!("{} may be a header or a row", quote(&header.text));
        let cure = "give --where the column's name, and add a header if there is none";
        return Err(Problem::new(cause, cure).at(header.number));
    }
    Ok(())
}

fn accept<R>(
    head: &mut Head<R>,
    header: &Candidate,
    column: &Column,
) -> Result<Option<Table>, Error> {
    let line = &head.lines[header.line];
    if let Column::Name(name) = column
        && let [first, second, ..] = places_of(name, &line.cells(header.table.delimiter))[..]
    {
        let (first, second, name) = (first + 1, second + 1, quote(name.as_bytes()));
        let cause = format!("columns {first} and {second} are both named {name}");
        return Err(Problem::new(cause, "pick one with --column NUMBER").at(line.number));
    }
    head.skipped = header.line + 1;
    head.has_header = true;
    Ok(Some(header.table.starting_at(line.number + 1)))
}

fn table_naming(line: &Line, name: &str) -> Option<Table> {
    let mut delimiters = [line.header_delimiter()].into_iter().chain(DELIMITERS);
    delimiters.find_map(|delimiter| {
        let cells = line.cells(delimiter);
        let place = *places_of(name, &cells).first()?;
        Some(Table::under_header(&cells, delimiter, place))
    })
}

fn table_with_word(line: &Line, place: usize, kind: Kind) -> Option<Table> {
    let cells = line.header_cells();
    // Data frames leave the column of their index unnamed.
    let is_index = |cell: &[u8]| place == 0 && cell.is_empty() && filled_width(&cells) > 1;
    let cell = value::trim(cells.get(place)?);
    let is_name = value::is_word(cell, kind)
        || (is_index(cell) && line.tokens().all(|token| value::is_word(token, kind)));
    is_name.then(|| Table::under_header(&cells, line.header_delimiter(), place))
}

/// The places of the cells that spell `name` exactly or, failing that, in another letter case.
pub fn places_of(name: &str, cells: &csv::ByteRecord) -> Vec<usize> {
    let places = |is_match: &dyn Fn(&str) -> bool| -> Vec<usize> {
        let spells = |cell| unicode::readings(value::trim(cell)).any(|text| is_match(&text));
        (0..cells.len()).filter(|&i| spells(&cells[i])).collect()
    };
    let exact = places(&|text| text == name);
    if exact.is_empty() {
        let name = name.to_lowercase();
        return places(&|text| text.to_lowercase() == name);
    }
    exact
}
