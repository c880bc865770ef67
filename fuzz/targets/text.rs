//! The command line's reader of text.

#![no_main]

#[path = "../../src/bin/gizmo/text/mod.rs"]
mod text;

use std::io::Read;

use gizmo_fuzz::{Choppy, rng_of};
use text::{Column, Condition, Item, Kind, Selection, Utf8};

/// The values and the notes, or the error's message.
fn read(input: impl Read, selection: Selection) -> Result<(Vec<u64>, String), String> {
    let (mut values, mut notes) = (Vec::new(), String::new());
    let outcome = text::read::<text::Error>(input, selection, |item| {
        match item {
            Item::Events { bits, count } => {
                let events = bits
                    .iter()
                    .flat_map(|byte| (0..8).map(move |at| byte >> at & 1));
                values.extend(events.take(count).map(u64::from));
            }
            Item::Numbers(numbers) => values.extend(numbers),
            Item::Note(note) => notes += note,
        }
        Ok(())
    });
    outcome.map_err(|error| error.to_string())?;
    Ok((values, notes))
}

/// The bits of the pairs and the notes, or the error's message.
fn read_pairs(
    input: impl Read,
    columns: Option<&[Column; 2]>,
) -> Result<(Vec<u64>, String), String> {
    let (mut bits, mut notes) = (Vec::new(), String::new());
    let note = |note: &str| notes += note;
    let outcome = text::read_pairs::<text::Error>(input, columns, note, |pair, _| {
        bits.extend(pair.map(f64::to_bits));
        Ok(())
    });
    outcome.map_err(|error| error.to_string())?;
    Ok((bits, notes))
}

fn select(kind: Kind, column: Option<&Column>) -> Selection<'_> {
    column.map_or(Selection::All(kind), |column| {
        Selection::Column(kind, column)
    })
}

/// The ways that people save values, each with the column to ask for.
fn savings(values: &[u64]) -> [(String, Option<&str>); 5] {
    let lines = |line: fn(&u64) -> String| String::from_iter(values.iter().map(line));
    [
        (lines(|value| format!("{value}\n")), None),
        (format!("{values:?}"), None),
        (
            lines(|value| format!("{{\"who\":\"}}\",\"won\":{value}}}\n")),
            Some("won"),
        ),
        (
            "\u{feff}won\r\n".to_owned() + &lines(|value| format!("{value}\r\n")),
            None,
        ),
        (
            "who,won\n".to_owned() + &lines(|value| format!("\"a, b\",{value}\n")),
            Some("won"),
        ),
    ]
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, body)) = data.split_first() else {
        return;
    };
    let kind = [Kind::Events, Kind::Numbers, Kind::RisingNumbers][usize::from(choice % 3)];
    let named = |column: Option<&str>| column.map(|column| column.parse::<Column>().unwrap());
    let column = named([None, Some("1"), Some("2"), Some("won")][usize::from(choice / 3 % 4)]);

    let columns = column
        .clone()
        .zip(named(Some("1")))
        .map(<[Column; 2]>::from);
    let pairs = read_pairs(body, columns.as_ref());
    assert_eq!(
        read_pairs(Choppy(body, rng_of(data)), columns.as_ref()),
        pairs
    );

    let conditions = [
        "won=",
        "won!=ok",
        "2=ok",
        "won>1.5",
        "1<=2024-03-09",
        "a.b=true",
    ];
    let condition = conditions.get(usize::from(choice / 12 % 12));
    let condition = condition.map(|text| text.parse::<Condition>().unwrap());
    let (kind, selection) = match &condition {
        Some(condition) => (Kind::Events, Selection::Where(condition)),
        None => (kind, select(kind, column.as_ref())),
    };

    let whole = read(body, selection);
    assert_eq!(read(Choppy(body, rng_of(data)), selection), whole);
    let utf8 = |input: &mut dyn Read| std::io::read_to_string(Utf8::new(input)).ok();
    assert_eq!(utf8(&mut Choppy(body, rng_of(data))), utf8(&mut &*body));
    let Ok((values, _)) = whole else { return };
    assert!(values.len() <= body.len());
    assert!(kind != Kind::RisingNumbers || values.is_sorted_by(|a, b| a < b));
    if !values.is_empty() {
        for (saved, column) in savings(&values) {
            let again = read(saved.as_bytes(), select(kind, named(column).as_ref()));
            assert_eq!(
                again.map(|reading| reading.0).as_ref(),
                Ok(&values),
                "{saved}"
            );
        }
    }
});
