//! Finds where a list starts, below any title and header.
//!
//! A wrong value must not pass for a title, so a line is skipped only if it is mostly words.

use std::io::Read;

use super::error::{Error, Problem, quote};
use super::head::Head;
use super::line::{Line, filled_width};
use super::{Kind, value};

/// Marks the lines above the list as skipped, and gives the number of words in the header, if any.
pub fn skip<R: Read>(head: &mut Head<R>, kind: Kind) -> Result<Option<usize>, Error> {
    let starts_data = |token: &[u8], is_whole: bool| match token {
        [b'[' | b'0' | b'1'] => true,
        [b'2'..=b'9'] => kind != Kind::Events,
        _ => is_whole && value::is_value(token, kind),
    };
    let has_data = loop {
        if head.starts_with(starts_data)? {
            break true;
        }
        if !head.read_line()? {
            break false;
        }
        if head.is_cut_short() || !is_title(&head.lines[head.skipped], kind) {
            break true;
        }
        head.skipped += 1;
    };
    // Right above the values, an empty row is a missing value.
    let skipped = &head.lines[..head.skipped];
    head.skipped -= skipped
        .iter()
        .rev()
        .take_while(|line| is_empty_row(line))
        .count();
    let Some(last) = head.skipped.checked_sub(1) else {
        return Ok(None);
    };
    if is_comment(&head.lines[last]) && (has_data || head.is_at_end()?) {
        return Ok(None);
    }
    refuse_several_columns(head, has_data)?;
    if !has_data {
        // Words with nothing below are no title: let the list refuse them.
        head.skipped = head
            .lines
            .iter()
            .take_while(|line| is_comment(line))
            .count();
        return Ok(None);
    }
    // Under a header, the likes of `about 3` are a wrong value and not a second header.
    let has_value = |line: &Line| line.tokens().any(|token| value::is_value(token, kind));
    if last > 0 && has_value(&head.lines[last]) && !has_value(&head.lines[last - 1]) {
        head.skipped = last;
    }
    head.has_header = true;
    Ok(Some(head.lines[head.skipped - 1].tokens().count()))
}

pub fn is_comment(line: &Line) -> bool {
    let text = line.text.trim_ascii();
    (text.starts_with(b"#") && !value::is_missing(text)) || text.starts_with(b"//")
}

fn is_title(line: &Line, kind: Kind) -> bool {
    if line.text.contains(&0) {
        return false;
    }
    let words = line.tokens().filter(|token| value::is_word(token, kind));
    let values = line.tokens().filter(|token| value::is_value(token, kind));
    is_comment(line) || words.count() >= values.count().max(1) || is_empty_row(line)
}

/// Whether `line` is the likes of `,,` or `""`, which a spreadsheet saves below a title.
fn is_empty_row(line: &Line) -> bool {
    filled_width(&line.header_cells()) == 0
}

/// Fails if the last skipped line and the line after it both have several cells.
fn refuse_several_columns<R: Read>(head: &mut Head<R>, has_data: bool) -> Result<(), Error> {
    let width = |line: &Line| filled_width(&line.header_cells());
    let last = head.skipped - 1;
    let columns = width(&head.lines[last]);
    if columns < 2 || (!has_data && last == 0) {
        return Ok(());
    }
    if has_data {
        if head.lines.len() == head.skipped {
            head.read_line()?;
        }
        let delimiter = head.lines[last].header_delimiter();
        let row = head.lines.get(head.skipped).map(|row| row.cells(delimiter));
        if row.is_none_or(|row| row.len() < 2 || row[0].starts_with(b"[")) {
            return Ok(());
        }
    }
    // Rows that are mostly words were taken for titles, so the header is the first that is as wide.
    let as_wide = head.lines.iter().find(|line| width(line) == columns);
    let header = as_wide.unwrap_or(&head.lines[last]);
    let cause = format!("there are {columns} columns, {}", quote(&header.text));
    Err(Problem::new(cause, "pick one with --column NAME or --column NUMBER").at(header.number))
}
