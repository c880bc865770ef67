//! Cuts text into lines, whatever their ends, and takes out ISO-2022-JP's escapes.

use std::io::{self, BufRead, BufReader, Read};

use super::findings::{Findings, Repair};

/// A longer line, such as `base64 -w0` writes, comes in pieces of this size.
const MAX_LINE_BYTES: usize = 4096;

const ESCAPE: u8 = 0x1b;

/// Stands for each byte of Japanese text, whose own bytes could pass for data.
const NOT_DATA: u8 = 0xff;

#[derive(Clone, Default)]
pub struct Line {
    pub text: Vec<u8>,
    has_cr: bool,
    has_escape: bool,
}

impl Line {
    /// The text without any quoting, or space at either end.
    pub fn bare(&self) -> &[u8] {
        self.text[self.margin().len()..].trim_ascii_end()
    }

    /// The quoting and the indent.
    pub fn margin(&self) -> &[u8] {
        let marks = self.text.iter().take_while(|byte| b"> \t".contains(byte));
        &self.text[..marks.count()]
    }

    /// Notes what it took to read this line as part of a block.
    pub fn note_repairs(&self, margin: &[u8], findings: &mut Findings) {
        findings.repair_if(margin.contains(&b'>'), Repair::Quoting);
        findings.repair_if(self.has_cr, Repair::LineEnds);
        findings.repair_if(self.has_escape, Repair::Escapes);
    }
}

pub struct Lines<R> {
    input: BufReader<R>,
    is_after_cr: bool,
    /// How much of an escape has passed. Rewrapping may have broken it over two lines.
    escape: Escape,
    is_japanese: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Escape {
    None,
    Begun,
    ToSingleBytes,
    ToDoubleBytes,
}

impl<R: Read> Lines<R> {
    pub fn new(input: R) -> Self {
        Self {
            input: BufReader::with_capacity(64 << 10, input),
            is_after_cr: false,
            escape: Escape::None,
            is_japanese: false,
        }
    }

    /// Whether a line can be had without waiting.
    pub fn has_line(&self) -> bool {
        let rest = self.input.buffer().get(1..).unwrap_or_default();
        rest.iter().any(|byte| matches!(byte, b'\r' | b'\n'))
    }

    /// False at the end of the text.
    pub fn read(&mut self, line: &mut Line) -> io::Result<bool> {
        line.text.clear();
        (line.has_cr, line.has_escape) = (false, false);
        while line.text.len() < MAX_LINE_BYTES {
            let bytes = self.input.fill_buf()?;
            let Some(&byte) = bytes.first() else {
                return Ok(!line.text.is_empty());
            };
            let is_after_cr = std::mem::replace(&mut self.is_after_cr, byte == b'\r');
            if byte > ESCAPE && self.escape == Escape::None && !self.is_japanese {
                let room = &bytes[..bytes.len().min(MAX_LINE_BYTES - line.text.len())];
                let count = room.iter().take_while(|&&byte| byte > ESCAPE).count();
                line.text.extend(&room[..count]);
                self.input.consume(count);
                continue;
            }
            self.input.consume(1);
            match byte {
                b'\n' if is_after_cr => {}
                b'\n' | b'\r' => {
                    (line.has_cr, self.is_japanese) = (byte == b'\r', false);
                    break;
                }
                _ => self.take(byte, line),
            }
        }
        Ok(true)
    }

    fn take(&mut self, byte: u8, line: &mut Line) {
        self.escape = match (self.escape, byte) {
            (_, ESCAPE) => Escape::Begun,
            (Escape::Begun, b'(') => Escape::ToSingleBytes,
            (Escape::Begun, b'$') => Escape::ToDoubleBytes,
            (Escape::ToSingleBytes, b'B' | b'J' | b'H') | (Escape::ToDoubleBytes, b'B' | b'@') => {
                self.is_japanese = self.escape == Escape::ToDoubleBytes;
                line.has_escape = true;
                Escape::None
            }
            (escape, b'>' | b' ') if line.bare().is_empty() => {
                line.text.push(byte);
                escape
            }
            (escape, _) => {
                let is_plain = escape == Escape::None && !self.is_japanese;
                line.text.push(if is_plain { byte } else { NOT_DATA });
                Escape::None
            }
        };
    }
}
