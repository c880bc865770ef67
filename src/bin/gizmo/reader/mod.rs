//! A decoder joined to an input.

mod admission;
mod foreign;
mod realign;
mod recognition;
mod witness;

use std::io::Read;
use std::ops::Range;

use gizmo::{Content, Decoder, DecoderOptions, Error, Format, Loss, Progress, Streak};

use crate::args::Trust;
use crate::failure::{Failure, Result};
use crate::figures::counted;
use crate::files::{BUFFER_BYTES, Input, Output};
pub use admission::admit;
use realign::Realigned;
pub use recognition::unarmor;
use witness::{Audit, FrameSearch};

/// Room for one read of streaks.
pub const STREAKS: [Streak; 1024] = [Streak {
    value: false,
    length: 0,
}; 1024];

/// Room for one read of pairs.
pub const PAIRS: [[f64; 2]; 1024] = [[0.0; 2]; 1024];

pub struct Reader<'a> {
    pub decoder: Decoder<'a>,
    input: Input,
    /// What is read in place of `input`, if this reader recovers from armour.
    realigned: Option<Realigned<Input>>,
    buffer: Vec<u8>,
    /// The part of `buffer` that the decoder has yet to take.
    pending: Range<usize>,
    pub bytes_read: u64,
    /// Where the last byte that was read and is not zero ends.
    nonzero_end: u64,
    /// Where the stream starts in the file, if the decoder reads that for itself.
    opened_at: Option<u64>,
    /// The input has ended in zeros after a whole stream.
    pub is_padded: bool,
    search: Option<FrameSearch>,
    /// Present if this reader recovers.
    audit: Option<Audit>,
}

impl<'a> Reader<'a> {
    fn new(input: &Input, options: DecoderOptions) -> Self {
        Self {
            decoder: Decoder::new(options),
            input: input.clone(),
            realigned: None,
            buffer: vec![0; BUFFER_BYTES],
            pending: 0..0,
            bytes_read: 0,
            nonzero_end: 0,
            opened_at: None,
            is_padded: false,
            search: None,
            audit: None,
        }
    }

    /// Refuses an input that only seems to be a classic stream, unless the user vouches for it.
    pub fn open(input: &Input, options: DecoderOptions, trust: Trust) -> Result<Self> {
        unarmor(input, trust)?;
        let reader = match trust.classic {
            true => Self::new(input, options.format(Format::Classic)),
            false => Self {
                search: admit(input)?,
                ..Self::new(input, options)
            },
        };
        if input.is_armored() && matches!(input.peek(|_| false)?[..], [..64, ..]) {
            let expected = input.with_armor(|armor| armor.expect_classic()).transpose();
            expected.map_err(|error| Failure::io("read it", &error))?;
        }
        Ok(reader)
    }

    /// A reader that passes over damage, and tells of it in [`Self::advance`].
    pub fn recovering(input: &Input) -> Result<Self> {
        unarmor(input, Trust::default())?;
        Ok(Self {
            audit: Some(Audit::new()),
            realigned: input.is_armored().then(|| Realigned::new(input.clone())),
            ..Self::new(input, DecoderOptions::new().recover(true))
        })
    }

    /// Lets the decoder seek in `file`, a clone of the input. This comes before any read.
    pub fn allow_seeking(&mut self, file: &'a mut Input) -> Result<()> {
        self.opened_at = Some(file.offset()?);
        Ok(self.decoder.open_reader(file)?)
    }

    /// The events or bytes in the whole input, if it is a file that ends in its totals.
    pub fn length(&self) -> Result<Option<u64>> {
        if self.opened_at.is_some() || self.input.size().is_none() || self.is_classic() {
            return Ok(self.decoder.length());
        }
        self.input.look_ahead(|file| {
            let start = file.offset()? - self.bytes_read;
            file.go_to(start)?;
            let mut decoder = Decoder::default();
            decoder.open_reader(file)?;
            Ok(decoder.length())
        })
    }

    pub fn is_classic(&self) -> bool {
        self.decoder.format() == Some(Format::Classic)
    }

    /// The first damage that a strict decoder finds in what has been recovered.
    pub fn strict_fault(&self) -> Option<Error> {
        let fault = self.audit.as_ref()?.fault;
        fault.filter(|fault| matches!(fault, Error::Corrupt { .. }) && !self.is_padded)
    }

    /// Reads far enough for the decoder to know the content and the hint, and takes nothing.
    pub fn prime(&mut self) -> Result<Progress> {
        self.advance(None, |decoder| decoder.read_bools(&mut []))
    }

    /// Fails if the stream is for another command. An empty stream suits all.
    pub fn expect(&mut self, wanted: Content) -> Result<()> {
        let primed = self.prime();
        if self.is_classic() && wanted != Content::Events {
            return Err(Failure::new(format!(
                "not a gizmo stream of {}; if it is a classic one, use `gizmo decode`, \
                 and if its start is damaged, `gizmo recover`",
                noun(wanted)
            )));
        }
        if primed? == Progress::End || self.decoder.content() == Some(wanted) {
            return Ok(());
        }
        Err(misfit(self.decoder.content(), wanted))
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

    /// Like [`Self::read`], but flushes any `output` before it waits for input.
    pub fn read_live<T>(
        &mut self,
        output: Option<&mut Output>,
        read: impl FnMut(&mut Decoder<'a>) -> gizmo::Result<Progress<T>>,
    ) -> Result<Option<T>> {
        self.advance(output, read).map(delivered)
    }

    /// Calls `read` until it needs no more input.
    pub fn advance<T>(
        &mut self,
        mut output: Option<&mut Output>,
        mut read: impl FnMut(&mut Decoder<'a>) -> gizmo::Result<Progress<T>>,
    ) -> Result<Progress<T>> {
        while !self.is_padded {
            match read(&mut self.decoder) {
                Ok(Progress::NeedsInput) => {}
                Ok(Progress::Lost(Loss { count: None, .. }))
                    if self.ends_in_padding(self.strict_fault())? =>
                {
                    break;
                }
                Ok(progress) => return Ok(progress),
                Err(error) if self.ends_in_padding(Some(error))? => break,
                Err(error) => return Err(self.explain(error)),
            }
            if self.pending.is_empty() {
                output.as_deref_mut().map_or(Ok(()), Output::flush)?;
                self.refill()?;
            }
            if self.pending.is_empty() {
                self.decoder.finish()?;
            } else {
                self.pending.start += self.decoder.write(&self.buffer[self.pending.clone()])?;
            }
        }
        Ok(Progress::End)
    }

    fn refill(&mut self) -> Result<()> {
        let filled = match &mut self.realigned {
            Some(realigned) => realigned.read(&mut self.buffer),
            None => self.input.read(&mut self.buffer),
        };
        let bytes = &self.buffer[..filled.map_err(|error| Failure::io("read it", &error))?];
        if let Some(last) = bytes.iter().rposition(|&byte| byte != 0) {
            self.nonzero_end = self.bytes_read + last as u64 + 1;
        }
        self.bytes_read += bytes.len() as u64;
        self.pending = 0..bytes.len();
        if let Some(audit) = &mut self.audit {
            audit.check(bytes);
        }
        if self
            .search
            .as_mut()
            .is_some_and(|search| search.finds_in(bytes))
        {
            return Err(admission::damaged_start());
        }
        Ok(())
    }

    /// Whether `fault` is only the zeros with which a tape or a disk fills its last block.
    fn ends_in_padding(&mut self, fault: Option<Error>) -> Result<bool> {
        let Some(end) = fault.and_then(end_before_garbage) else {
            return Ok(false);
        };
        if let Some(start) = self.opened_at {
            self.input.go_to(start + end)?;
            self.bytes_read = end;
        }
        while self.nonzero_end <= end && !self.is_padded {
            self.refill()?;
            self.is_padded = self.pending.is_empty();
        }
        if self.is_padded {
            note_padding(&self.input, self.bytes_read - end);
        }
        Ok(self.is_padded)
    }

    /// Adds the cure to the decoder's error.
    fn explain(&self, error: Error) -> Failure {
        let is_framed = self.decoder.format() == Some(Format::Framed);
        let is_recovering = self.audit.is_some();
        Failure::new(match error {
            Error::Corrupt { .. } | Error::Truncated { .. } if is_framed && !is_recovering => {
                format!("{error}; `gizmo recover` saves what is intact")
            }
            Error::Format { .. } if is_recovering => {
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

/// Where the streams end, if the only fault is what follows them.
pub fn end_before_garbage(fault: Error) -> Option<u64> {
    match fault {
        Error::Corrupt { offset, cause } if cause.contains("follows the end") => Some(offset),
        _ => None,
    }
}

pub fn note_padding(input: &Input, size: u64) {
    let zeros = counted(size, "zero byte");
    input.note(&format!("ignored {zeros} of padding after the stream"));
}

pub fn noun(content: Content) -> &'static str {
    match content {
        Content::Bytes => "bytes",
        Content::Pairs => "pairs",
        _ => "events",
    }
}

/// The failure for a stream that is for another command.
pub fn misfit(held: Option<Content>, wanted: Content) -> Failure {
    let (held, command) = match held {
        Some(Content::Bytes) => ("bytes", "decompress"),
        Some(Content::Pairs) => ("pairs of measurements", "restore"),
        _ => ("events", "decode"),
    };
    let wanted = noun(wanted);
    Failure::new(format!(
        "it holds {held}, not {wanted}; use `gizmo {command}`"
    ))
}

fn delivered<T>(progress: Progress<T>) -> Option<T> {
    match progress {
        Progress::Filled(delivery) => Some(delivery),
        _ => None,
    }
}
