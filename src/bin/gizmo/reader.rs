//! A decoder joined to an input.

use std::ops::Range;

use gizmo::{Content, Decoder, DecoderOptions, Error, Format, Progress, Streak};

use crate::failure::{Failure, Result};
use crate::figures::counted;
use crate::files::{BUFFER_BYTES, Input, Output};

/// Room for one read of streaks.
pub const STREAKS: [Streak; 1024] = [Streak {
    value: false,
    length: 0,
}; 1024];

pub struct Reader<'a> {
    pub decoder: Decoder<'a>,
    input: Input,
    buffer: Vec<u8>,
    /// The part of `buffer` that the decoder has yet to take.
    pending: Range<usize>,
    pub bytes_read: u64,
    is_recovering: bool,
}

impl<'a> Reader<'a> {
    pub fn new(input: &Input, options: DecoderOptions) -> Self {
        Self {
            decoder: Decoder::new(options),
            input: input.clone(),
            buffer: vec![0; BUFFER_BYTES],
            pending: 0..0,
            bytes_read: 0,
            is_recovering: false,
        }
    }

    /// A reader that passes over damage, and tells of it in [`Self::advance`].
    pub fn recovering(input: &Input) -> Self {
        Self {
            is_recovering: true,
            ..Self::new(input, DecoderOptions::new().recover(true))
        }
    }

    /// Reads far enough for the decoder to know the content and the hint, and takes nothing.
    pub fn prime(&mut self) -> Result<Progress> {
        self.advance(None, |decoder| decoder.read_bools(&mut []))
    }

    /// Fails if the stream is for the other command. An empty stream suits both.
    pub fn expect(&mut self, wanted: Content) -> Result<()> {
        let primed = self.prime();
        let is_classic = self.decoder.format() == Some(Format::Classic);
        if is_classic && wanted == Content::Bytes {
            return Err(Failure::new(
                "not a gizmo stream of bytes; if it is a classic one, use `gizmo decode`",
            ));
        }
        if primed? == Progress::End || self.decoder.content() == Some(wanted) {
            return Ok(());
        }
        Err(Failure::new(match wanted {
            Content::Bytes => "it holds events, not bytes; use `gizmo decode`",
            _ => "it holds bytes, not events; use `gizmo decompress`",
        }))
    }

    /// Goes forward to `position`, by the seek index if the decoder has opened the input.
    pub fn skip_to(&mut self, position: u64) -> Result<()> {
        while let count @ 1.. = position - self.decoder.position() {
            if self.read(|decoder| decoder.skip(count))?.is_none() {
                let events = counted(self.decoder.position(), "event");
                return Err(Failure::new(format!(
                    "the stream ends after {events}, before the range starts"
                )));
            }
        }
        Ok(())
    }

    /// Decodes all that is left, only to find its faults.
    pub fn check_rest(&mut self) -> Result<()> {
        while self.read(Decoder::verify)?.is_some() {}
        Ok(())
    }

    /// Calls `read` until it delivers something. `None` at the end.
    pub fn read<T>(
        &mut self,
        read: impl FnMut(&mut Decoder<'a>) -> gizmo::Result<Progress<T>>,
    ) -> Result<Option<T>> {
        self.advance(None, read).map(delivered)
    }

    /// Like [`Self::read`], but flushes `output` before it waits for input.
    pub fn read_live<T>(
        &mut self,
        output: &mut Output,
        read: impl FnMut(&mut Decoder<'a>) -> gizmo::Result<Progress<T>>,
    ) -> Result<Option<T>> {
        self.advance(Some(output), read).map(delivered)
    }

    /// Calls `read` until it needs no more input.
    pub fn advance<T>(
        &mut self,
        mut output: Option<&mut Output>,
        mut read: impl FnMut(&mut Decoder<'a>) -> gizmo::Result<Progress<T>>,
    ) -> Result<Progress<T>> {
        loop {
            match read(&mut self.decoder).map_err(|error| self.explain(error))? {
                Progress::NeedsInput => {}
                progress => return Ok(progress),
            }
            if self.pending.is_empty() {
                output.as_deref_mut().map_or(Ok(()), Output::flush)?;
                self.pending = 0..self.input.read_some(&mut self.buffer)?.len();
                self.bytes_read += self.pending.len() as u64;
            }
            if self.pending.is_empty() {
                self.decoder.finish()?;
            } else {
                self.pending.start += self.decoder.write(&self.buffer[self.pending.clone()])?;
            }
        }
    }

    /// Adds the cure to the decoder's error.
    fn explain(&self, error: Error) -> Failure {
        let is_framed = self.decoder.format() == Some(Format::Framed);
        Failure::new(match error {
            Error::Corrupt { .. } | Error::Truncated { .. } if is_framed && !self.is_recovering => {
                format!("{error}; `gizmo recover` saves what is intact")
            }
            Error::Format { .. } if self.is_recovering => {
                format!("{error}; only the framed format can be recovered")
            }
            Error::OpenRun { .. } => {
                format!("{error}; use --to text, bits or positions to get them")
            }
            Error::Limit { what, .. } if what.ends_with("output") => {
                format!("{error}; raise --max-output to get it all")
            }
            _ => error.to_string(),
        })
    }
}

fn delivered<T>(progress: Progress<T>) -> Option<T> {
    match progress {
        Progress::Filled(delivery) => Some(delivery),
        _ => None,
    }
}
