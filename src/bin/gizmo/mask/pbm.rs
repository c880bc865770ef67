//! PBM, raw (`P4`) and plain (`P1`). A 1 is black.

use std::io::{self, BufRead, BufReader, Read};

use gizmo::Hint;

use super::picture::{Mask, NextRow, Sink, Size, flip, pixel, reverse_bits};
use crate::failure::{Failure, Result};
use crate::files::{BUFFER_BYTES, Input, Output};
use crate::text::Utf8;

/// The format's own limit on a line.
const LINE_PIXELS: usize = 70;

/// Whether a plain image was saved with a byte-order mark or in UTF-16, as Windows saves text.
fn is_transcoded(head: &[u8]) -> bool {
    matches!(head, [0xef | 0xfe | 0xff | 0, ..] | [b'P', 0, ..])
}

/// Whether `input` starts with the header of a Netpbm image, rather than with a column named `P1`.
pub fn is_next(input: &Input) -> Result<bool> {
    let text_of = |head: &[u8]| {
        let mut text = Vec::new();
        if !is_transcoded(head) || Utf8::new(head).read_to_end(&mut text).is_err() {
            return head.to_vec();
        }
        // The last character may be cut.
        text.strip_suffix("\u{fffd}".as_bytes())
            .unwrap_or(&text)
            .to_vec()
    };
    let parse = |text: &[u8]| {
        let mut scanner = Scanner::new(text);
        (scanner.header(), scanner.has_ended, scanner.input.len())
    };
    let text = text_of(&input.peek(|head| parse(&text_of(head)).1)?);
    let (Ok((_, width, height)), _, unread) = parse(&text) else {
        return Ok(false);
    };
    let header = &text[..text.len() - unread];
    let is_events = |byte: &u8| b"01".contains(byte);
    let is_column = header
        .trim_ascii()
        .splitn(2, |&byte| byte == b'\n')
        .nth(1)
        .is_some_and(|rest| {
            let mut lines = rest.split(|&byte| byte == b'\n');
            lines.all(|line| line.trim_ascii().iter().all(is_events))
        });
    Ok(width > 0 && height > 0 && !is_column)
}

pub fn open(input: Input) -> Result<Mask> {
    let is_text = is_transcoded(&input.peek(|head| head.len() < 2)?);
    let input: Box<dyn Read> = if is_text {
        Box::new(Utf8::new(input))
    } else {
        Box::new(input)
    };
    let mut scanner = Scanner::new(BufReader::with_capacity(BUFFER_BYTES, input));
    let (kind, width, height) = scanner.header()?;
    let hint = match kind {
        b'1' => Hint::PbmPlain,
        b'4' if is_text => {
            return Err(Failure::new(
                "the raw PBM was saved as text, which changes its pixels; copy it as bytes",
            ));
        }
        b'4' => Hint::PbmRaw,
        _ => {
            return Err(Failure::new(
                "this is a PGM or PPM image, which may have more than two values; save it as PBM or PNG",
            ));
        }
    };
    let size = Size::new(width, height)?;
    let pixels = Box::new(move |sink: Sink| scanner.raster(size, hint, sink));
    Ok(Mask { size, hint, pixels })
}

struct Scanner<R> {
    input: R,
    has_comment: bool,
    has_ended: bool,
}

impl<R: BufRead> Scanner<R> {
    fn new(input: R) -> Self {
        Self {
            input,
            has_comment: false,
            has_ended: false,
        }
    }

    fn byte(&mut self) -> Result<Option<u8>> {
        let byte = self.input.by_ref().bytes().next().transpose();
        self.has_ended = matches!(byte, Ok(None));
        byte.map_err(|error| Failure::io("read it", &error))
    }

    /// The next byte, where a comment reads as the line end that closes it.
    fn character(&mut self) -> Result<Option<u8>> {
        let mut byte = self.byte()?;
        if byte == Some(b'#') {
            self.has_comment = true;
            while !matches!(byte, None | Some(b'\n' | b'\r')) {
                byte = self.byte()?;
            }
        }
        Ok(byte)
    }

    fn mark(&mut self) -> Result<Option<u8>> {
        loop {
            match self.character()? {
                Some(byte) if byte.is_ascii_whitespace() => {}
                mark => return Ok(mark),
            }
        }
    }

    /// The digit after `P`, the width and the height.
    fn header(&mut self) -> Result<(u8, u64, u64)> {
        if self.byte()? == Some(b'P')
            && let Some(kind @ b'1'..=b'6') = self.byte()?
            && self
                .character()?
                .is_some_and(|byte| byte.is_ascii_whitespace())
        {
            return Ok((kind, self.number("width")?, self.number("height")?));
        }
        Err(Failure::new(
            "not a PBM image: it does not start with P1 or P4",
        ))
    }

    /// Takes one space after the number too.
    fn number(&mut self, name: &str) -> Result<u64> {
        let wrong = || Failure::new(format!("the PBM's {name} is not a whole number below 2^32"));
        let (mut number, mut next) = (0_u32, self.mark()?);
        while let Some(digit @ b'0'..=b'9') = next {
            let sum = u64::from(number) * 10 + u64::from(digit - b'0');
            (number, next) = (sum.try_into().map_err(|_| wrong())?, self.character()?);
        }
        let is_ended = next.is_some_and(|byte| byte.is_ascii_whitespace());
        is_ended.then_some(number.into()).ok_or_else(wrong)
    }

    fn raster(&mut self, size: Size, hint: Hint, sink: Sink) -> Result<Option<String>> {
        let mut row = size.blank_row();
        for y in 0..size.height {
            let is_whole = match hint {
                Hint::PbmRaw => self.raw_row(&mut row)?,
                _ => self.plain_row(&mut row, size.width, y)?,
            };
            if !is_whole {
                return Err(Failure::new(format!(
                    "the image ends after {y} of its {} rows; check that it is whole",
                    size.height
                )));
            }
            sink(&row, size.width)?;
        }
        // A raw image's line end that became CRLF would shift every pixel, and leave a byte over.
        let rest = if hint == Hint::PbmRaw {
            self.byte()?.filter(|&byte| byte != b'\n').or(self.mark()?)
        } else {
            self.mark()?
        };
        if rest.is_some() {
            return Err(Failure::new(format!(
                "more follows the {} by {} pixels; check the header, and give one image a file",
                size.width, size.height
            )));
        }
        Ok(self
            .has_comment
            .then(|| "its comments are not kept".to_owned()))
    }

    fn raw_row(&mut self, row: &mut [u8]) -> Result<bool> {
        match self.input.read_exact(row) {
            Ok(()) => reverse_bits(row),
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => return Ok(false),
            Err(error) => return Err(Failure::io("read it", &error)),
        }
        Ok(true)
    }

    fn plain_row(&mut self, row: &mut [u8], width: usize, y: u64) -> Result<bool> {
        row.fill(0);
        for x in 0..width {
            match self.mark()? {
                Some(b'0') => {}
                Some(b'1') => flip(row, x),
                Some(other) => {
                    return Err(Failure::new(format!(
                        "the pixel at x {x}, y {y} is `{}`, but a PBM has just two values, 0 and 1",
                        other.escape_ascii()
                    )));
                }
                None => return Ok(false),
            }
        }
        Ok(true)
    }
}

pub fn write(size: Size, is_plain: bool, next_row: NextRow, output: &mut Output) -> Result<()> {
    let kind = if is_plain { 1 } else { 4 };
    output.write(format!("P{kind}\n{} {}\n", size.width, size.height).as_bytes())?;
    let (mut row, mut line) = (size.blank_row(), Vec::new());
    while next_row(&mut row)? {
        if !is_plain {
            reverse_bits(&mut row);
            output.write(&row)?;
            continue;
        }
        for start in (0..size.width).step_by(LINE_PIXELS) {
            let places = start..size.width.min(start + LINE_PIXELS);
            line.clear();
            line.extend(places.map(|x| b'0' + u8::from(pixel(&row, x))));
            line.push(b'\n');
            output.write(&line)?;
        }
    }
    Ok(())
}
