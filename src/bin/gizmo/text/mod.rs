//! Reads events, positions, runs and pairs from text as people save it, in bounded memory.
//!
//! The first lines settle what the text is: a *list* of values, a *table* of which one column
//! counts, or JSON objects of which one key does. The result does not depend on how the input is cut
//! into reads, and what has been read is handed over before the next read, which on a live pipe may
//! wait.
//!
//! This module uses nothing else in the binary, so that a fuzz target can include it.

mod batch;
mod cells;
mod column;
mod column_name;
mod condition;
mod decimal;
mod digits;
mod error;
mod head;
mod json;
mod kind;
mod line;
mod list;
mod moment;
mod pairs;
mod records;
mod selection;
mod shape;
mod source;
mod table;
mod title;
mod unicode;
mod value;

use std::io::Read;

pub use column_name::Column;
pub use condition::Condition;
pub use error::Error;
pub use kind::{Item, Kind};
pub use pairs::read_pairs;
pub use selection::Selection;
pub use source::Utf8;

/// Reads the `selection` from `input`, and hands it to `sink` piece by piece.
pub fn read<E: From<Error>>(
    input: impl Read,
    selection: Selection,
    mut sink: impl FnMut(Item) -> Result<(), E>,
) -> Result<(), E> {
    let mut source = source::Source::new(input, selection.column().is_none());
    if records::is_next(&mut source).map_err(Error::Io)? {
        return json::read(source, selection, &mut sink);
    }
    let (mut head, kind) = (head::Head::new(source), selection.kind());
    match selection.column() {
        None => {
            let header_words = title::skip(&mut head, kind)?;
            let (source, line) = head.into_body(&mut sink)?;
            list::read(source, line, kind, header_words, &mut sink)
        }
        Some(column) => {
            let table = column::find(&mut head, selection, column)?;
            let (source, line) = head.into_body(&mut sink)?;
            table.map_or(Ok(()), |table| {
                table.read(source, line, selection, &mut sink)
            })
        }
    }
}
