//! Decimal numbers as people write them. They are compared exactly, since floating point would
//! merge neighbouring ids and timestamps.

use std::cmp::Ordering;

/// What may stand between groups of thousands, besides the mark that is not the decimal one.
const GROUP_MARKS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '\u{2019}'];

/// The value is `0.DIGITS × 10^magnitude`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Decimal {
    sign: Ordering,
    magnitude: i64,
    /// With no zero at either end.
    digits: Vec<u8>,
}

impl Decimal {
    /// Reads `text` with `point`, which is `.` or `,`, as its decimal mark.
    pub fn parse(text: &str, point: char) -> Option<Self> {
        let (sign, text) = match text.strip_prefix(['-', '\u{2212}']) {
            Some(rest) => (Ordering::Less, rest),
            None => (Ordering::Greater, text.strip_prefix('+').unwrap_or(text)),
        };
        if text.eq_ignore_ascii_case("inf") || text.eq_ignore_ascii_case("infinity") {
            return Some(Self::new(sign, i64::MAX, vec![b'1']));
        }
        let (mantissa, exponent) = match text.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, exponent.parse::<i32>().ok()?),
            None => (text, 0),
        };
        let (whole, fraction) = mantissa.split_once(point).unwrap_or((mantissa, ""));
        let mut digits = ungrouped(whole)?;
        let magnitude = digits.len() as i64 + i64::from(exponent);
        digits.extend(fraction.bytes());
        let is_number = !digits.is_empty() && digits.iter().all(u8::is_ascii_digit);
        is_number.then(|| Self::new(sign, magnitude, digits))
    }

    fn new(sign: Ordering, magnitude: i64, mut digits: Vec<u8>) -> Self {
        while digits.pop_if(|digit| *digit == b'0').is_some() {}
        let zeros = digits.iter().take_while(|&&digit| digit == b'0').count();
        digits.drain(..zeros);
        let is_zero = digits.is_empty();
        Self {
            sign: if is_zero { Ordering::Equal } else { sign },
            magnitude: if is_zero { 0 } else { magnitude - zeros as i64 },
            digits,
        }
    }

    pub fn nearest_double(&self) -> f64 {
        let sign = if self.sign.is_lt() { "-" } else { "" };
        let digits = String::from_utf8_lossy(&self.digits);
        let text = format!("{sign}0.{digits}0e{}", self.magnitude);
        text.parse().unwrap_or(f64::NAN)
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        let by_size = (self.magnitude, &self.digits).cmp(&(other.magnitude, &other.digits));
        self.sign.cmp(&other.sign).then(match self.sign {
            Ordering::Less => by_size.reverse(),
            _ => by_size,
        })
    }
}

/// The bytes of `whole`, less the marks between its thousands if those are in their places.
fn ungrouped(whole: &str) -> Option<Vec<u8>> {
    let is_mark = |mark: &char| matches!(mark, '.' | ',') || GROUP_MARKS.contains(mark);
    let Some(mark) = whole.chars().find(is_mark) else {
        return Some(whole.into());
    };
    let mut groups = whole.split(mark);
    let is_grouped = super::value::is_leading_group(groups.next()?.as_bytes())
        && groups.all(|group| group.len() == 3);
    is_grouped.then(|| whole.replace(mark, "").into())
}
