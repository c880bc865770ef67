//! Dates and times of day in the order of ISO 8601, the only one that cannot be misread.

use std::cmp::Ordering;

#[derive(Debug, Clone)]
pub struct Moment {
    /// Year, month and day.
    date: Option<[u32; 3]>,
    /// Hour, minute, second and nanosecond.
    time: [u32; 4],
    /// The seconds ahead of UTC.
    zone: Option<i64>,
}

impl Moment {
    /// Reads the likes of `2024-03-09`, `2024/3/9 14:05`, `2024-03-09T14:05:00.25+01:00` and `9:30`.
    pub fn parse(text: &str) -> Option<Self> {
        let mut rest = Cursor(text);
        let date = rest.date();
        if date.is_none() {
            rest = Cursor(text);
        }
        let has_time = date.is_none() || rest.skip(&['T', ' ']);
        let time = if has_time { rest.time()? } else { [0; 4] };
        let zone = if rest.0.is_empty() {
            None
        } else {
            Some(rest.zone()?)
        };
        rest.0.is_empty().then_some(Self { date, time, zone })
    }

    /// Zones count if both have one. `None` if only one has a date.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        let (own_zone, other_zone) = self.zone.zip(other.zone).unwrap_or_default();
        let order = (self.seconds() - own_zone).cmp(&(other.seconds() - other_zone));
        (self.date.is_some() == other.date.is_some())
            .then(|| order.then(self.time[3].cmp(&other.time[3])))
    }

    fn seconds(&self) -> i64 {
        let [year, month, day] = self.date.unwrap_or([1; 3]).map(i64::from);
        let [hour, minute, second, _] = self.time.map(i64::from);
        // Years that start in March have their leap day last.
        let (year, month) = (year - i64::from(month < 3), (month + 9) % 12);
        let days = 365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day;
        ((days * 24 + hour) * 60 + minute) * 60 + second
    }
}

struct Cursor<'a>(&'a str);

impl Cursor<'_> {
    fn skip(&mut self, marks: &[char]) -> bool {
        let rest = self.0.strip_prefix(marks);
        self.0 = rest.unwrap_or(self.0);
        rest.is_some()
    }

    fn digits(&mut self, most: usize) -> &str {
        let count = self
            .0
            .bytes()
            .take(most)
            .take_while(u8::is_ascii_digit)
            .count();
        let (digits, rest) = self.0.split_at(count);
        self.0 = rest;
        digits
    }

    /// One or two digits after one of `marks`, or with no marks, at once.
    fn field(&mut self, marks: &[char], most: u32) -> Option<u32> {
        (marks.is_empty() || self.skip(marks)).then_some(())?;
        self.digits(2).parse().ok().filter(|&value| value <= most)
    }

    fn date(&mut self) -> Option<[u32; 3]> {
        let year = Some(self.digits(4))
            .filter(|year| year.len() == 4)?
            .parse()
            .ok()?;
        Some([
            year,
            self.field(&['-', '/'], 12)?,
            self.field(&['-', '/'], 31)?,
        ])
    }

    fn time(&mut self) -> Option<[u32; 4]> {
        let mut time = [self.field(&[], 24)?, self.field(&[':'], 59)?, 0, 0];
        if self.skip(&[':']) {
            time[2] = self.field(&[], 60)?;
            if self.skip(&['.', ',']) {
                time[3] = format!("{:0<9}", self.digits(9)).parse().ok()?;
            }
        }
        Some(time)
    }

    fn zone(&mut self) -> Option<i64> {
        self.skip(&[' ']);
        if matches!(self.0, "Z" | "UTC") {
            self.0 = "";
            return Some(0);
        }
        let sign = if self.0.starts_with('-') { -60 } else { 60 };
        let hours = self.field(&['+', '-'], 23)?;
        self.skip(&[':']);
        let minutes = if self.0.is_empty() {
            0
        } else {
            self.field(&[], 59)?
        };
        Some(sign * i64::from(60 * hours + minutes))
    }
}
