//! The text reader. Every text is read whole and in small pieces, which must agree.

mod accepted;
mod refused;
mod streaming;

use std::io::{self, Read};

use crate::text::{self, Column, Item, Kind};

/// Gives out at most `piece` bytes a read.
struct Pieces<'a> {
    rest: &'a [u8],
    piece: usize,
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

fn read_from(input: impl Read, kind: Kind, column: Option<&str>) -> Result<Reading, String> {
    let column: Option<Column> = column.map(|column| column.parse().unwrap());
    let mut reading = Reading::default();
    let result = text::read::<text::Error>(input, kind, column.as_ref(), |item| {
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
