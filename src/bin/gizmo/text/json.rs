//! Reads one key from each object of JSON Lines.

use std::borrow::Cow;
use std::fmt;
use std::io::Read;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::cells::Cells;
use super::error::{Error, Problem, quote};
use super::records::Records;
use super::source::Source;
use super::{Item, Selection, unicode};

/// The most objects that a key such as `a.b.c` may pass through.
const MAX_PATH_DEPTH: usize = 16;

type Members<'a> = Vec<(Cow<'a, str>, &'a RawValue)>;

pub fn read<E: From<Error>>(
    mut source: Source<impl Read>,
    selection: Selection,
    sink: &mut impl FnMut(Item) -> Result<(), E>,
) -> Result<(), E> {
    let mut records = Records::new();
    let mut reading = Reading {
        cells: Cells::new(selection, false),
        selection,
        key: selection.column().map(ToString::to_string),
        first_absence: None,
        has_met_key: false,
    };
    while let text @ [_, ..] = source.fill().map_err(Error::Io)? {
        let count = text.len();
        records.scan(text, |object, line| reading.take(object, line))?;
        source.consume(count);
        reading.cells.batch.deliver(sink)?;
    }
    records.finish()?;
    // A key that no object has is likelier misspelled than always empty.
    if let Some(absence) = reading.first_absence.filter(|_| !reading.has_met_key) {
        return Err(absence.into());
    }
    if let (None, Some(key)) = (selection.column(), &reading.key) {
        let key = quote(key.as_bytes());
        sink(Item::Note(&format!("read the only key, {key}")))?;
    }
    reading.cells.finish(sink)
}

struct Reading<'a> {
    cells: Cells<'a>,
    selection: Selection<'a>,
    /// If the user names none, the first object's only key.
    key: Option<String>,
    first_absence: Option<Error>,
    has_met_key: bool,
}

impl Reading<'_> {
    fn take(&mut self, object: &[u8], line: u64) -> Result<(), Error> {
        let object = unicode::guess(object);
        let members = members_of(&object).map_err(|error| invalid(&error, line))?;
        if self.selection.column().is_none() {
            let [(only, _)] = &members[..] else {
                let cause = format!("the object has {} keys, {}", members.len(), keys(&members));
                return Err(
                    Problem::new(cause, "pick one with --column NAME, or use --where").at(line),
                );
            };
            self.key.get_or_insert_with(|| only.to_string());
        }
        let key = self.key.as_deref().unwrap_or_default();
        let is_judged = self.selection.condition().is_some();
        let value = find(&members, key, MAX_PATH_DEPTH).map_err(|problem| problem.at(line))?;
        self.has_met_key |= value.is_some();
        if value.is_none() && self.first_absence.is_none() {
            let cause = format!(
                "there is no key {} among {}",
                quote(key.as_bytes()),
                keys(&members)
            );
            let cure = "check the name; with --where, a key may be missing from some objects";
            let absence = Problem::new(cause, cure).at(line);
            if !is_judged {
                return Err(absence);
            }
            self.first_absence = Some(absence);
        }
        let cell = match value.map(RawValue::get) {
            Some("null") if is_judged => "".into(),
            Some(json) => text_of(json),
            None => "".into(),
        };
        let pushed = self.cells.push(cell.trim().as_bytes(), line);
        pushed.map_err(|problem| problem.at(line))
    }
}

/// The value of `key`: spelled exactly, in another letter case, or as a path into inner objects.
fn find<'a>(
    members: &Members<'a>,
    key: &str,
    depth: usize,
) -> Result<Option<&'a RawValue>, Problem> {
    let only = |is_match: &dyn Fn(&str) -> bool| {
        let mut matches = members.iter().filter(|(name, _)| is_match(name));
        match (matches.next(), matches.next()) {
            (Some((_, first)), Some((_, second))) if first.get() != second.get() => {
                let cause = format!("the key {} has two values", quote(key.as_bytes()));
                Err(Problem::new(cause, "remove one of them"))
            }
            (first, _) => Ok(first.map(|&(_, value)| value)),
        }
    };
    if let Some(value) = only(&|name| name == key)? {
        return Ok(Some(value));
    }
    let lower = key.to_lowercase();
    if let Some(value) = only(&|name| name.trim().to_lowercase() == lower)? {
        return Ok(Some(value));
    }
    for (dot, _) in key.match_indices('.').filter(|_| depth > 0) {
        if let Some(outer) = find(members, &key[..dot], 0)?
            && let Ok(inner) = members_of(outer.get())
            && let Some(value) = find(&inner, &key[dot + 1..], depth - 1)?
        {
            return Ok(Some(value));
        }
    }
    Ok(None)
}

/// The content of a string, and any other value as it is written.
fn text_of(json: &str) -> Cow<'_, str> {
    match json
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    {
        Some(inner) if inner.contains('\\') => {
            serde_json::from_str::<String>(json).map_or(inner.into(), Cow::from)
        }
        inner => inner.unwrap_or(json).into(),
    }
}

fn keys(members: &Members) -> String {
    let names: Vec<&str> = members.iter().map(|(name, _)| &**name).collect();
    quote(names.join(", ").as_bytes())
}

fn invalid(error: &serde_json::Error, first_line: u64) -> Error {
    let message = error.to_string();
    let cause = message.split(" at line ").next().unwrap_or_default();
    let cause = format!("this is not JSON: {cause} at column {}", error.column());
    Problem::new(cause, "correct it").at(first_line + error.line().saturating_sub(1) as u64)
}

/// Unlike a map, this keeps a key that comes twice, and numbers with all their digits.
fn members_of(object: &str) -> serde_json::Result<Members<'_>> {
    struct Collector;

    impl<'a> Visitor<'a> for Collector {
        type Value = Members<'a>;

        fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
            formatter.write_str("an object")
        }

        fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Members<'a>, M::Error> {
            let mut members = Vec::new();
            while let Some((key, value)) = map.next_entry::<&RawValue, _>()? {
                members.push((text_of(key.get()), value));
            }
            Ok(members)
        }
    }

    serde_json::Deserializer::from_str(object).deserialize_map(Collector)
}
