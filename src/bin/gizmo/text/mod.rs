//! Reads events, positions and runs from text as people save it, in bounded memory.
//!
//! The first lines settle what the text is: a *list* of values, or a *table* of which one column
//! counts. The result does not depend on how the input is cut into reads, and what has been read is
//! handed over before the next read, which on a live pipe may wait.
//!
//! This module uses nothing else in the binary, so that a fuzz target can include it.

mod batch;
mod column;
mod digits;
mod error;
mod head;
mod line;
mod list;
mod shape;
mod source;
mod table;
mod title;
mod unicode;
mod value;

use std::io::Read;

pub use column::Column;
pub use error::Error;

/// What the values in a text stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Trues and falses.
    Events,
    /// Whole numbers in any order.
    Numbers,
    /// Whole numbers, each above the one before.
    RisingNumbers,
}

/// A piece of what a text holds.
#[derive(Debug, Clone, Copy)]
pub enum Item<'a> {
    /// `count` events, packed from the least significant bit of each byte.
    Events { bits: &'a [u8], count: usize },
    /// Positions or runs.
    Numbers(&'a [u64]),
    /// Tells the user of text that was skipped.
    Note(&'a str),
}

/// Reads all of `input`, or one `column` of it, and hands it to `sink` piece by piece.
pub fn read<E: From<Error>>(
    input: impl Read,
    kind: Kind,
    column: Option<&Column>,
    mut sink: impl FnMut(Item) -> Result<(), E>,
) -> Result<(), E> {
    let mut head = head::Head::new(source::Source::new(input));
    match column {
        None => {
            let header_words = title::skip(&mut head, kind)?;
            let (source, line) = head.into_body(&mut sink)?;
            list::read(source, line, kind, header_words, &mut sink)
        }
        Some(column) => {
            let table = column::find(&mut head, kind, column)?;
            let (source, line) = head.into_body(&mut sink)?;
            table.map_or(Ok(()), |table| table.read(source, line, kind, &mut sink))
        }
    }
}
