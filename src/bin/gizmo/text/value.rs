//! The spellings of one event or one number.

use super::error::{Error, Problem, quote};
use super::{Kind, unicode};

/// No value is spelled longer than this.
pub const MAX_TOKEN_BYTES: usize = 128;

/// Each pair is false and true.
const LETTERS_AND_WORDS: [[&str; 2]; 4] =
    [["f", "t"], ["false", "true"], ["n", "y"], ["no", "yes"]];

/// What programs write in place of a value that they lack.
const MISSING: [&str; 10] = [
    "na",
    "n/a",
    "<na>",
    "nan",
    "null",
    "nil",
    "none",
    "inf",
    "infinity",
    "undefined",
];

const NO_BREAK_SPACE: &[u8] = "\u{a0}".as_bytes();

/// Strips spaces, and a pair of quotes.
pub fn trim(token: &[u8]) -> &[u8] {
    let token = token.trim_ascii();
    let token = token.strip_prefix(NO_BREAK_SPACE).unwrap_or(token);
    match token.strip_suffix(NO_BREAK_SPACE).unwrap_or(token) {
        [b'"', inner @ .., b'"'] | [b'\'', inner @ .., b'\''] => inner.trim_ascii(),
        bare => bare,
    }
}

pub fn is_value(token: &[u8], kind: Kind) -> bool {
    match kind {
        Kind::Events => event(trim(token)).is_some(),
        Kind::Numbers | Kind::RisingNumbers => whole_number(trim(token)).is_ok(),
    }
}

/// Whether `token` stands for a missing value, or is a spreadsheet's error such as `#DIV/0!`.
pub fn is_missing(token: &[u8]) -> bool {
    let is_error = token.starts_with(b"#") && matches!(token.last(), Some(b'!' | b'?'));
    let name = token.strip_prefix(b"#").unwrap_or(token);
    (is_error && !token.contains(&b' '))
        || MISSING
            .iter()
            .any(|word| name.eq_ignore_ascii_case(word.as_bytes()))
}

/// Whether `token` could be part of a title or a name, and not a value gone wrong.
pub fn is_word(token: &[u8], kind: Kind) -> bool {
    let text = unicode::guess(token);
    !text.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first))
        && text.chars().any(char::is_alphabetic)
        && !is_missing(token)
        && !is_value(token, kind)
}

/// The place of `token` in [`LETTERS_AND_WORDS`], and its value.
fn spelling(token: &[u8]) -> Option<(usize, bool)> {
    let mut words = LETTERS_AND_WORDS.as_flattened().iter();
    let place = words.position(|word| token.eq_ignore_ascii_case(word.as_bytes()))?;
    Some((place / 2, place % 2 == 1))
}

pub fn event(token: &[u8]) -> Option<bool> {
    match token {
        [digit @ (b'0' | b'1')] => Some(*digit == b'1'),
        [digit @ (b'0' | b'1'), b'.' | b',' | b'e' | b'E', ..] => {
            let value = whole_number(token).ok()?;
            (value == u64::from(digit - b'0')).then_some(value == 1)
        }
        _ => spelling(token).map(|(_, value)| value),
    }
}

pub fn not_an_event(token: &[u8]) -> Problem {
    refuse(
        token,
        "is not an event",
        "write 0 or 1, true or false, yes or no",
    )
}

pub fn not_a_number(token: &[u8]) -> Problem {
    refuse(
        token,
        "is not a number",
        "write a whole number in digits alone",
    )
}

pub fn number(token: &[u8]) -> Result<u64, Problem> {
    // Nearly all numbers are plain digits, and 19 of those cannot overflow.
    if (1..=19).contains(&token.len()) && is_digits(token) {
        return Ok(token
            .iter()
            .fold(0, |value, digit| 10 * value + u64::from(digit - b'0')));
    }
    if is_grouped(token, b',') || is_grouped(token, b'.') {
        return Err(refuse(
            token,
            "may have a thousands separator or a decimal point",
            "write it in digits alone",
        ));
    }
    whole_number(token).map_err(|flaw| {
        let (cause, cure) = match flaw {
            Flaw::Spelling => return not_a_number(token),
            Flaw::Negative => ("is negative", "positions and runs count from 0"),
            Flaw::Fraction => ("is not a whole number", "round it, or pick another column"),
            Flaw::Rounded => ("may have been rounded", "save it with all its digits"),
            Flaw::TooLarge => ("is too large", "a stream holds fewer than 2^64 events"),
        };
        refuse(token, cause, cure)
    })
}

fn refuse(token: &[u8], cause: &str, cure: &'static str) -> Problem {
    if token.is_empty() {
        Problem::empty_cell()
    } else if is_binary(token) {
        Problem::new(
            format!("{} is not text in UTF-8 or UTF-16", quote(token)),
            "save it as such, or use --from bits for packed events and `gizmo compress` for other files",
        )
    } else if token.starts_with(b"```") {
        Problem::new("this is a Markdown code fence", "remove the fences")
    } else {
        Problem::new(format!("{} {cause}", quote(token)), cure)
    }
}

fn is_binary(token: &[u8]) -> bool {
    token
        .iter()
        .any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace())
}

/// Whether `token` can be the first group of digits of a number with thousands separators.
pub fn is_leading_group(token: &[u8]) -> bool {
    matches!(token, [b'1'..=b'9', rest @ ..] if rest.len() < 3 && is_digits(rest))
}

/// Whether `token` reads as a 64-bit number with `separator` between its thousands.
pub fn is_grouped(token: &[u8], separator: u8) -> bool {
    let mut groups = token.split(|&byte| byte == separator);
    (5..="18,446,744,073,709,551,615".len()).contains(&token.len())
        && groups.next().is_some_and(is_leading_group)
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

fn is_digits(text: &[u8]) -> bool {
    text.iter().all(u8::is_ascii_digit)
}

enum Flaw {
    Spelling,
    Negative,
    Fraction,
    Rounded,
    TooLarge,
}

/// Reads the likes of `12`, `12.0` and `1.2e+01` exactly, which floating point would not.
fn whole_number(token: &[u8]) -> Result<u64, Flaw> {
    /// Programs round to six digits or so and drop trailing zeros; people write `2.5e6`.
    const MAX_DIGITS_BEFORE_PADDING: usize = 4;

    let (is_negative, unsigned) = match token {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, token),
    };
    let (mantissa, exponent) = split_at_any(unsigned, b"eE");
    let (whole, fraction) = split_at_any(mantissa, b".,");
    let fraction = fraction.unwrap_or_default();
    let digit_count = whole.len() + fraction.len();
    if digit_count == 0 || !is_digits(whole) || !is_digits(fraction) {
        return Err(Flaw::Spelling);
    }
    let exponent: i8 = match exponent {
        Some(text) => unicode::guess(text).parse().map_err(|_| Flaw::Spelling)?,
        None => 0,
    };
    let units = whole.len().saturating_add_signed(exponent.into());
    let mut digits = whole.iter().chain(fraction).map(|digit| digit - b'0');
    if is_negative && digits.clone().any(|digit| digit > 0) {
        return Err(Flaw::Negative);
    }
    let value = (0..units).try_fold(0_u64, |value, _| {
        value
            .checked_mul(10)?
            .checked_add(digits.next().unwrap_or(0).into())
    });
    let value = value.ok_or(Flaw::TooLarge)?;
    if digits.any(|digit| digit > 0) {
        return Err(Flaw::Fraction);
    }
    if units > digit_count && digit_count > MAX_DIGITS_BEFORE_PADDING {
        return Err(Flaw::Rounded);
    }
    Ok(value)
}

fn split_at_any<'a>(text: &'a [u8], marks: &[u8; 2]) -> (&'a [u8], Option<&'a [u8]>) {
    match text
        .iter()
        .position(|&byte| byte == marks[0] || byte == marks[1])
    {
        Some(place) => (&text[..place], Some(&text[place + 1..])),
        None => (text, None),
    }
}

/// Notices a column named `y`, `n`, `t` or `f`, whose name would pass for its first event.
pub enum LetterHeader {
    Possible,
    Suspected { letter: u8, line: u64 },
    RuledOut,
}

impl LetterHeader {
    pub fn new(is_possible: bool) -> Self {
        if is_possible {
            Self::Possible
        } else {
            Self::RuledOut
        }
    }

    /// Fails if `token`, below a lone letter, is an event that is spelled another way.
    pub fn check(&mut self, token: &[u8], token_line: u64) -> Result<(), Error> {
        let family = |token: &[u8]| spelling(token).map(|(pair, _)| pair / 2);
        match (std::mem::replace(self, Self::RuledOut), token) {
            (Self::Possible, &[letter]) if family(token).is_some() => {
                *self = Self::Suspected {
                    letter,
                    line: token_line,
                };
            }
            (Self::Suspected { letter, line }, _)
                if token_line > line
                    && event(token).is_some()
                    && family(token) != family(&[letter]) =>
            {
                let cause = format!("{} may be a header or an event", quote(&[letter]));
                let cure = "name it with --column, or spell it as the other events are";
                return Err(Problem::new(cause, cure).at(line));
            }
            _ => {}
        }
        Ok(())
    }
}
