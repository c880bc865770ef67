//! The text reader. Every text is read whole and in small pieces, which must agree.

mod accepted;
mod conditions;
mod json;
mod pairs;
mod refused;
mod streaming;

use std::io::{self, Read};

use crate::text::{self, Column, Condition, Item, Kind, Selection};

/// Gives out at most `piece` bytes a read.
pub struct Pieces<'a> {
    pub rest: &'a [u8],
    pub piece: usize,
}

impl Read for Pieces<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.piece.min(out.len());
        self.rest.read(&mut out[..count])
    }
}

#[derive(Debug, Default, PartialEq)]
struct Reading {
    /// Events are 0 and 1.
    values: Vec<u64>,
    notes: Vec<String>,
}

impl Reading {
    fn add(&mut self, item: Item) {
        match item {
            Item::Events { bits, count } => {
                let event = |index: usize| u64::from(bits[index / 8] >> (index % 8) & 1);
                self.values.extend((0..count).map(event));
            }
            Item::Numbers(numbers) => self.values.extend(numbers),
            Item::Note(note) => self.notes.push(note.to_owned()),
        }
    }
}

fn selection(kind: Kind, column: Option<&Column>) -> Selection<'_> {
    column.map_or(Selection::All(kind), |column| {
        Selection::Column(kind, column)
    })
}

fn read_from(input: impl Read, kind: Kind, column: Option<&str>) -> Result<Reading, String> {
    let column: Option<Column> = column.map(|column| column.parse().unwrap());
    select(input, selection(kind, column.as_ref()))
}

#[track_caller]
fn read_where(text: impl AsRef<[u8]>, condition: &str) -> Result<Reading, String> {
    let condition: Condition = condition.parse().unwrap();
    let (rest, selection) = (text.as_ref(), Selection::Where(&condition));
    let whole = select(rest, selection);
    assert_eq!(select(Pieces { rest, piece: 1 }, selection), whole);
    whole
}

fn select(input: impl Read, selection: Selection) -> Result<Reading, String> {
    let mut reading = Reading::default();
    let result = text::read::<text::Error>(input, selection, |item| {
        reading.add(item);
        Ok(())
    });
    result.map(|()| reading).map_err(|error| error.to_string())
}

#[track_caller]
fn read(text: &[u8], kind: Kind, column: Option<&str>) -> Result<Reading, String> {
    let whole = read_from(text, kind, column);
    for piece in [1, 3, 67] {
        let cut = read_from(Pieces { rest: text, piece }, kind, column);
        assert_eq!(cut, whole, "{} in pieces of {piece}", text.escape_ascii());
    }
    whole
}
