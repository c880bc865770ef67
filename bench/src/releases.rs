//! This build beside an older one, on roulette.

use crate::events::{Events, LENGTH, ROULETTE};
use crate::gizmo::{CLASSIC, FRAMED, INVERTED, Layout, Library, Params};
use crate::race::{Item, race};
use crate::report::{heading, row, speedup};

pub fn run(levels: &[Library], older: Option<&[Library]>) {
    let Some(older) = older else { return };
    let pair_of = |level: &Library| older.iter().find(|old| old.kernels == level.kernels);
    let pairs = Vec::from_iter(
        levels
            .iter()
            .filter_map(|level| Some([pair_of(level)?, level])),
    );
    let mut columns = Vec::from(["From and to", "Format"].map(String::from));
    for [level, _] in &pairs {
        columns.extend(["Encode", "Decode"].map(|way| format!("{way}, {}", level.kernels)));
    }
    heading(
        &format!("Speed on roulette, beside gizmo {}", older[0].version()),
        &columns,
    );
    let events = Events::new(1, LENGTH, ROULETTE);
    for format in [("classic", CLASSIC), ("framed", FRAMED)] {
        compare(&pairs, Layout::Bits, format, events.bits());
        compare(&pairs, Layout::Runs, format, events.runs());
    }
    compare(&pairs, Layout::Bools, ("framed", FRAMED), events.bools());
    compare(
        &pairs,
        Layout::Positions,
        ("framed", INVERTED),
        events.falses,
    );
}

fn compare<T: Item>(
    pairs: &[[&Library; 2]],
    layout: Layout,
    format: (&str, Params),
    input: Vec<T>,
) {
    let inputs = [input];
    let libraries = pairs.as_flattened().iter();
    let scores = race(
        libraries
            .map(|library| library.coder(layout, format.1).on(&inputs))
            .collect(),
    );
    let ratios = (scores.as_chunks().0.iter()).flat_map(|[old, new]| {
        [
            speedup(old.encode, new.encode),
            speedup(old.decode, new.decode),
        ]
    });
    row([layout.name(), format.0.into()].into_iter().chain(ratios));
}
