//! Reads a list: values between spaces, line ends, commas, semicolons or tabs, in brackets or not.

use std::io::Read;

use super::batch::Batch;
use super::error::{Error, Problem, quote};
use super::line::{DELIMITERS, LineCounter, is_line_end, is_separator};
use super::shape::Shape;
use super::source::Source;
use super::value::{self, LetterHeader, MAX_TOKEN_BYTES};
use super::{Item, Kind, digits};

/// How many of a token's leading `0`s and `1`s are kept, to be shown in a message.
const KEPT_DIGITS: u64 = 4;

pub fn read<E: From<Error>>(
    mut source: Source<impl Read>,
    counter: LineCounter,
    kind: Kind,
    header_words: Option<usize>,
    sink: &mut impl FnMut(Item) -> Result<(), E>,
) -> Result<(), E> {
    let mut list = List {
        kind,
        shape: Shape::new(counter, header_words),
        batch: Batch::new(kind),
        token: Vec::new(),
        digit_count: 0,
        open_quote: None,
        commas_separate: false,
        letter: LetterHeader::new(kind == Kind::Events && header_words.is_none()),
    };
    loop {
        let text = source.fill().map_err(Error::Io)?;
        if text.is_empty() {
            list.finish()?;
            return list.batch.deliver(sink);
        }
        let count = text.len();
        list.scan(text)?;
        source.consume(count);
        list.batch.deliver(sink)?;
    }
}

struct List {
    kind: Kind,
    shape: Shape,
    batch: Batch,
    /// The token so far, less its quotes and all but [`KEPT_DIGITS`] of its leading digits.
    token: Vec<u8>,
    /// The `0`s and `1`s that start the token. They become events at once, since `0101...` may go
    /// on for ever; if more follows, the token must turn out to be the likes of `1.0`.
    digit_count: u64,
    open_quote: Option<u8>,
    /// A comma has stood where no thousands separator could, so that is what commas do here.
    commas_separate: bool,
    letter: LetterHeader,
}

impl List {
    fn scan(&mut self, text: &[u8]) -> Result<(), Error> {
        let mut next = 0;
        // Where the last token started, if it was a lone digit that started in `text`.
        let mut digit_start = None;
        while let Some(&byte) = text.get(next) {
            if !matches!(byte, b'0' | b'1') || !self.is_in_leading_digits() {
                self.other_byte(byte)?;
                next += 1;
                continue;
            }
            if self.digit_count == 0 && self.open_quote.is_none() {
                if let Some(start) = digit_start.replace(next)
                    && let taken @ 1.. = self.take_spaced(&text[start + 1..next], &text[next..])
                {
                    next += taken;
                    digit_start = None;
                    continue;
                }
            } else {
                digit_start = None;
            }
            next += self.take_digits(&text[next..])?;
        }
        Ok(())
    }

    fn is_in_leading_digits(&self) -> bool {
        self.kind == Kind::Events && self.token.len() as u64 == self.digit_count.min(KEPT_DIGITS)
    }

    /// Takes digits that are each followed by `separator`, as the last one was. Gives the bytes.
    fn take_spaced(&mut self, separator: &[u8], text: &[u8]) -> usize {
        if !self.shape.can_repeat(separator) {
            return 0;
        }
        let count = digits::take(text, separator, &mut self.batch);
        self.shape.repeat(separator, count as u64);
        count * (1 + separator.len())
    }

    /// Takes the digits at the start of `text`, and gives their count.
    fn take_digits(&mut self, text: &[u8]) -> Result<usize, Error> {
        let mut count = digits::take(text, b"", &mut self.batch);
        while let Some(digit @ (b'0' | b'1')) = text.get(count) {
            self.batch.push_events(u64::from(digit - b'0'), 1);
            count += 1;
        }
        let kept = count.min(KEPT_DIGITS as usize - self.token.len());
        self.token.extend(&text[..kept]);
        self.digit_count += count as u64;
        self.shape.values(count as u64)?;
        Ok(count)
    }

    #[inline]
    fn other_byte(&mut self, byte: u8) -> Result<(), Error> {
        if byte.is_ascii_alphanumeric() && self.token.len() < MAX_TOKEN_BYTES {
            self.token.push(byte);
            return Ok(());
        }
        self.punctuation(byte)
    }

    /// Takes any byte, but more slowly than [`Self::other_byte`] takes a letter or a digit.
    fn punctuation(&mut self, byte: u8) -> Result<(), Error> {
        match self.open_quote {
            Some(quote) if byte == quote => return self.end_token(),
            Some(_) if is_line_end(byte) => return Err(self.locate(Problem::open_quote())),
            None if matches!(byte, b'"' | b'\'') && self.token.is_empty() => {
                self.open_quote = Some(byte);
                return Ok(());
            }
            None if is_separator(byte) && !(byte == b',' && self.may_group_thousands()) => {
                if !self.token.is_empty() {
                    let is_cell = DELIMITERS.contains(&byte);
                    self.end_token()
                        .map_err(|error| self.suggest_column(error, is_cell))?;
                }
                return self.shape.separator(byte);
            }
            _ => {}
        }
        if self.token.len() == MAX_TOKEN_BYTES {
            let problem = match self.kind {
                Kind::Events => value::not_an_event(&self.token),
                Kind::Numbers | Kind::RisingNumbers => value::not_a_number(&self.token),
            };
            return Err(self.locate(problem));
        }
        self.token.push(byte);
        Ok(())
    }

    /// Whether a comma after the token could be a thousands separator. If so it joins the token,
    /// until the digits after it tell.
    fn may_group_thousands(&self) -> bool {
        self.kind != Kind::Events
            && !self.commas_separate
            && !self.shape.is_in_array()
            && (value::is_leading_group(&self.token) || value::is_grouped(&self.token, b','))
    }

    fn end_token(&mut self) -> Result<(), Error> {
        let token = std::mem::take(&mut self.token);
        if self.digit_count > 0 {
            self.end_digits(value::trim(&token))?;
        } else if self.open_quote.is_none() && token.contains(&b',') {
            self.end_numbers(&token)?;
        } else {
            self.push(&token)?;
        }
        self.token = token;
        self.token.clear();
        (self.digit_count, self.open_quote) = (0, None);
        Ok(())
    }

    fn end_digits(&mut self, token: &[u8]) -> Result<(), Error> {
        let (kept, rest) = token.split_at(self.digit_count.min(KEPT_DIGITS) as usize);
        if rest.is_empty() || value::event(token).is_some() {
            return self.letter.check(token, self.shape.line());
        }
        if self.digit_count > kept.len() as u64 {
            // In a long string of digits, the place of the fault says more than its start.
            let fault = &rest[..rest
                .len()
                .min(if rest[0].is_ascii_graphic() { 1 } else { 4 })];
            return Err(self.shape.locate(value::not_an_event(fault)));
        }
        Err(self.locate(value::not_an_event(token)))
    }

    /// Ends a token into which commas may have been taken.
    fn end_numbers(&mut self, token: &[u8]) -> Result<(), Error> {
        let numbers = token.strip_suffix(b",").unwrap_or(token);
        let whole = numbers
            .split(|&byte| byte == b'.')
            .next()
            .unwrap_or(numbers);
        if value::is_grouped(whole, b',') {
            return Err(self.locate(Problem::new(
                format!("{} may be one number or several", quote(numbers)),
                "remove the thousands separators, or put a space after each comma",
            )));
        }
        for (index, number) in numbers.split(|&byte| byte == b',').enumerate() {
            if index > 0 {
                self.commas_separate = true;
                self.shape.separator(b',')?;
            }
            self.push(number)?;
        }
        if numbers.len() < token.len() {
            self.shape.separator(b',')?;
        }
        Ok(())
    }

    fn push(&mut self, token: &[u8]) -> Result<(), Error> {
        let token = value::trim(token);
        self.letter.check(token, self.shape.line())?;
        self.batch
            .push(token)
            .map_err(|problem| self.locate(problem))?;
        self.shape.values(1)
    }

    fn finish(&mut self) -> Result<(), Error> {
        if self.open_quote.is_some() {
            return Err(self.locate(Problem::open_quote()));
        }
        self.other_byte(b' ')?;
        self.shape.finish()
    }

    fn locate(&self, problem: Problem) -> Error {
        self.shape.locate_token(problem, self.digit_count)
    }

    /// A wrong value beside a delimiter on the first line is likely a cell of another column.
    fn suggest_column(&self, mut error: Error, is_before_delimiter: bool) -> Error {
        if let Error::Text { problem, .. } = &mut error
            && self.shape.may_be_table()
            && (is_before_delimiter || self.shape.is_after_delimiter())
        {
            problem.suggests_column = true;
        }
        error
    }
}
