//! A window on the text, which reads only when asked for a byte that it does not have.

use std::io::{self, Read};

use super::unicode::{MIN_READ_BYTES, Transcoder};

/// How far [`Source::peek`] sees.
pub const PEEK_BYTES: usize = 64 << 10;

/// A text as UTF-8, less any byte-order mark, for a reader of some other format.
pub struct Utf8<R>(Source<R>);

impl<R: Read> Utf8<R> {
    /// `input` is in UTF-8 or UTF-16.
    pub fn new(input: R) -> Self {
        Self(Source::new(input, false))
    }
}

impl<R: Read> Read for Utf8<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.0.fill()?.read(out)?;
        self.0.consume(count);
        Ok(count)
    }
}

pub struct Source<R> {
    input: Transcoder<R>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// A terminal can be read again after its end, and would wait.
    has_ended: bool,
}

impl<R: Read> Source<R> {
    /// The values of a list do not wait for their line to end.
    pub fn new(input: R, is_list: bool) -> Self {
        Self {
            input: Transcoder::new(input, is_list),
            buffer: vec![0; PEEK_BYTES + MIN_READ_BYTES],
            start: 0,
            end: 0,
            has_ended: false,
        }
    }

    /// The bytes that are at hand without waiting.
    pub fn buffered(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// The bytes at hand, after a read if there are none. Empty at the end of the text.
    pub fn fill(&mut self) -> io::Result<&[u8]> {
        self.peek(0)?;
        Ok(self.buffered())
    }

    /// The byte `offset` places ahead, unless that is past the end or past [`PEEK_BYTES`].
    pub fn peek(&mut self, offset: usize) -> io::Result<Option<u8>> {
        if offset >= PEEK_BYTES {
            return Ok(None);
        }
        while offset >= self.end - self.start && !self.has_ended {
            if self.start > 0 {
                self.buffer.copy_within(self.start..self.end, 0);
                (self.start, self.end) = (0, self.end - self.start);
            }
            match self.input.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.has_ended = true,
                Ok(filled) => self.end += filled,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(self.buffered().get(offset).copied())
    }

    pub fn consume(&mut self, count: usize) {
        self.start += count;
    }
}
