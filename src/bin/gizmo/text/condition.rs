//! A condition on a column, which makes an event of each cell.

use std::cmp::Ordering;
use std::str::FromStr;

use super::column_name::Column;
use super::decimal::Decimal;
use super::error::{Problem, quote};
use super::moment::Moment;
use super::{unicode, value};

/// Each relation, and whether it holds of a cell that is less, equal and greater. Longer ones are first.
const RELATIONS: [(&str, [bool; 3]); 8] = [
    ("==", [false, true, false]),
    ("!=", [true, false, true]),
    ("<>", [true, false, true]),
    ("<=", [true, true, false]),
    (">=", [false, true, true]),
    ("=", [false, true, false]),
    ("<", [true, false, false]),
    (">", [false, false, true]),
];

/// The likes of `status=ok` and `delay>15`.
#[derive(Debug, Clone)]
pub struct Condition {
    pub(super) column: Column,
    holds: [bool; 3],
    /// The operand as it is written.
    text: String,
    operand: Operand,
}

#[derive(Debug, Clone)]
enum Operand {
    Number(Decimal),
    Moment(Moment),
    /// `true` or `false`, whose letter case each program chooses for itself.
    Truth,
    Text,
}

impl FromStr for Condition {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let relation_at = |(place, _)| {
            let mut relations = RELATIONS.iter();
            Some((
                place,
                relations.find(|(sign, _)| text[place..].starts_with(sign))?,
            ))
        };
        let (place, &(sign, holds)) = text.char_indices().find_map(relation_at).ok_or(
            "write a column, then =, !=, <, <=, > or >=, and a value; quote < and > from the shell",
        )?;
        let column = unquoted(text[..place].trim()).parse()?;
        let written = text[place + sign.len()..].trim();
        if written.starts_with(['=', '<', '>']) {
            return Err(
                "the relation is one of =, !=, <, <=, > and >=; quote a value that starts with one",
            );
        }
        let is_order = holds[0] != holds[2];
        let operand = match unquoted(written) {
            bare if bare == written => Operand::of(written, is_order)?,
            // Dates are quoted out of habit.
            inner => Moment::parse(inner).map_or(Operand::Text, Operand::Moment),
        };
        Ok(Self {
            column,
            holds,
            text: unquoted(written).to_owned(),
            operand,
        })
    }
}

fn unquoted(text: &str) -> &str {
    let inside = |mark| text.strip_prefix(mark)?.strip_suffix(mark);
    inside('"').or(inside('\'')).unwrap_or(text)
}

impl Operand {
    fn of(text: &str, is_order: bool) -> Result<Self, &'static str> {
        let is_code = !is_order && matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
        let number = Decimal::parse(text, '.').filter(|_| !is_code && !text.contains(','));
        let is_figure = text
            .trim_start_matches(['-', '+', '.'])
            .starts_with(char::is_numeric);
        match (number, Moment::parse(text)) {
            (Some(number), _) => Ok(Self::Number(number)),
            (_, Some(moment)) => Ok(Self::Moment(moment)),
            _ if is_order && (text.is_empty() || is_figure) => Err(
                "<, <=, > and >= take a number such as 1234.5, a date such as 2024-03-09, a time or a word",
            ),
            _ if ["true", "false"]
                .iter()
                .any(|word| text.eq_ignore_ascii_case(word)) =>
            {
                Ok(Self::Truth)
            }
            _ => Ok(Self::Text),
        }
    }
}

impl Condition {
    fn is_order(&self) -> bool {
        self.holds[0] != self.holds[2]
    }

    /// Whether any word may be a cell, so that a header looks like a row.
    pub(super) fn is_on_words(&self) -> bool {
        matches!(self.operand, Operand::Text)
    }

    pub(super) fn asks_for_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// Whether `cell` is of the operand's sort, and so no name of a column.
    pub(super) fn suits(&self, cell: &[u8]) -> bool {
        match self.operand {
            Operand::Text => cell == self.text.as_bytes(),
            Operand::Truth => value::event(cell).is_some() || value::is_missing(cell),
            Operand::Number(_) | Operand::Moment(_) => !value::is_word(cell, super::Kind::Numbers),
        }
    }
}

/// What is left of `text` without its letter case, its full-width forms and its punctuation.
fn letters(text: &str) -> impl Iterator<Item = char> {
    let narrow = |letter| match letter {
        '！'..='～' => char::from((letter as u32 - '！' as u32) as u8 + b'!'),
        _ => letter,
    };
    let kept = text.chars().map(narrow).filter(|c| c.is_alphanumeric());
    kept.flat_map(char::to_lowercase)
}

/// Applies a condition to the cells of one column, and keeps count of those that may surprise.
pub struct Judge<'a> {
    condition: &'a Condition,
    /// The decimal mark, once a cell has shown it.
    point: Option<char>,
    /// Whether `1.234` may be a thousand and more, as where semicolons separate cells.
    may_group_with_points: bool,
    unordered: Tally,
    near_misses: Tally,
}

/// How many cells were of some sort, and the first.
#[derive(Default)]
struct Tally {
    count: u64,
    line: u64,
    cell: String,
}

impl Tally {
    fn add(&mut self, cell: &[u8], line: u64) {
        if self.count == 0 {
            (self.line, self.cell) = (line, quote(cell));
        }
        self.count += 1;
    }

    fn note(&self, remark: &str) -> Option<String> {
        let Self { count, line, cell } = self;
        let cell = if cell == "``" { "an empty cell" } else { cell };
        (*count > 0).then(|| format!("line {line}: {cell} {remark}, {count} in all"))
    }
}

impl<'a> Judge<'a> {
    pub fn new(condition: &'a Condition, may_group_with_points: bool) -> Self {
        Self {
            condition,
            point: None,
            may_group_with_points,
            unordered: Tally::default(),
            near_misses: Tally::default(),
        }
    }

    pub fn event(&mut self, cell: &[u8], line: u64) -> Result<bool, Problem> {
        let condition = self.condition;
        if cell.contains(&0) {
            return Err(value::not_an_event(cell));
        }
        let is_missing = cell.is_empty() || value::is_missing(cell);
        let text = unicode::guess(cell);
        let event = match &condition.operand {
            Operand::Number(number) => self.judge_number(&text, number)?,
            Operand::Moment(moment) => Moment::parse(&text)
                .and_then(|cell| cell.compare(moment))
                .map(|order| self.holds(order)),
            _ if is_missing && condition.is_order() => None,
            _ if condition.is_order() => Some(self.holds((*text).cmp(&condition.text))),
            _ => Some(self.is_equal(cell, &text, line) == condition.holds[1]),
        };
        match (event, &condition.operand) {
            (Some(event), _) => Ok(event),
            (None, Operand::Moment(_)) if !is_missing => Err(Problem::new(
                format!(
                    "{} cannot be compared with {}",
                    quote(cell),
                    quote(condition.text.as_bytes())
                ),
                "write both as 2024-03-09, 2024-03-09 14:05:00 or 14:05",
            )),
            (None, _) if !condition.is_order() => {
                if text.contains(char::is_numeric) {
                    self.near_misses.add(cell, line);
                }
                Ok(!condition.holds[1])
            }
            (None, _) if is_missing => {
                self.unordered.add(cell, line);
                Ok(false)
            }
            (None, _) => Err(Problem::new(
                format!("{} is not a number", quote(cell)),
                "write it in digits, with no unit, or leave the cell empty",
            )),
        }
    }

    fn holds(&self, order: Ordering) -> bool {
        self.condition.holds[(order as i8 + 1) as usize]
    }

    fn is_equal(&mut self, cell: &[u8], text: &str, line: u64) -> bool {
        let wanted = &self.condition.text;
        let is_equal = match self.condition.operand {
            Operand::Truth => value::event(cell) == value::event(wanted.as_bytes()),
            _ if str::from_utf8(cell).is_ok() => text == wanted,
            _ => unicode::readings(cell).any(|reading| reading == *wanted),
        };
        let is_near = || match wanted.is_empty() {
            true => value::is_missing(cell),
            false => letters(text).eq(letters(wanted)),
        };
        if !is_equal && is_near() {
            self.near_misses.add(cell, line);
        }
        is_equal
    }

    /// `None` if `text` is no number. One that reads two ways is refused only if that matters.
    fn judge_number(&mut self, text: &str, operand: &Decimal) -> Result<Option<bool>, Problem> {
        let reading =
            |point| Decimal::parse(text, point).map(|cell| self.holds(cell.compare(operand)));
        if !text.contains(['.', ',']) {
            return Ok(reading('.'));
        }
        match (reading('.'), reading(','), self.point) {
            (None, None, _) => Ok(None),
            (Some(event), None, _) | (Some(event), _, Some('.')) => {
                self.point = Some('.');
                Ok(Some(event))
            }
            (None, Some(event), _) | (_, Some(event), Some(_)) => {
                self.point = Some(',');
                Ok(Some(event))
            }
            (Some(event), Some(other), None) => {
                if event == other || (text.contains('.') && !self.may_group_with_points) {
                    return Ok(Some(event));
                }
                Err(Problem::new(
                    format!(
                        "{} may have a thousands separator or a decimal mark",
                        quote(text.as_bytes())
                    ),
                    "save the column with no separators, or with other than three decimals",
                ))
            }
        }
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        let wanted = match self.condition.text.as_bytes() {
            [] => "empty".to_owned(),
            text => quote(text),
        };
        let unordered = self
            .unordered
            .note("has no value to compare and counts as false");
        let near = self
            .near_misses
            .note(&format!("does not count as {wanted}"));
        unordered.into_iter().chain(near)
    }
}
