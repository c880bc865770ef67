//! The streaming encoder.

use crate::error::{Error, Result};
use crate::events::Piece;
use crate::events::sources::{self, Staging, TOO_LONG, Target};
use crate::io::Output;
use crate::options::{BitOrder, Content, EncoderOptions, Format};
use crate::progress::Progress;
use crate::{classic, frame};

/// A pipe that takes events or bytes and gives a compressed stream.
///
/// Write into one end, [`read`](Self::read) from the other, and [`finish`](Self::finish) when there
/// is no more to write. Each write returns how much it took; if that is not all, read and then write
/// the rest. The event layouts mix freely, but not with bytes.
///
/// A write that fails has taken nothing, and only [`Error::Memory`] needs a [`reset`](Self::reset).
/// So does the [`Error::State`] of a forked child whose encoder had threads at work.
///
/// ```
/// use gizmo::{Encoder, Progress};
///
/// let mut encoder = Encoder::default();
/// let (mut runs, mut stream, mut buffer) = (&[36, 0, 112, 7][..], Vec::new(), [0; 4096]);
/// loop {
///     match runs {
///         [] => encoder.finish()?,
///         _ => runs = &runs[encoder.write_runs(runs)?..],
///     }
///     match encoder.read(&mut buffer)? {
///         Progress::Filled(count) => stream.extend(&buffer[..count]),
///         Progress::End => break,
///         _ => {}
///     }
/// }
/// assert_eq!(gizmo::Decoder::default().decode_runs(&stream)?, [36, 0, 112, 7]);
/// # Ok::<(), gizmo::Error>(())
/// ```
#[derive(Default)]
pub struct Encoder {
    pipe: Pipe,
    staging: Staging,
    /// Settled by the first write.
    content: Option<Content>,
    is_started: bool,
    is_finished: bool,
    /// What broke the stream.
    failure: Option<Error>,
}

/// The part of an encoder that pieces are pushed into.
#[derive(Default)]
struct Pipe {
    options: EncoderOptions,
    classic: classic::Writer,
    framed: frame::Writer,
    output: Output,
    length: u64,
}

impl Target for Pipe {
    fn length(&self) -> u64 {
        self.length
    }

    fn push(&mut self, piece: Piece) -> Result<u64> {
        let piece = piece.inverted_if(self.options.invert);
        let taken = match self.options.format {
            Format::Framed => self.framed.push(piece, &mut self.output)?,
            Format::Classic => self
                .classic
                .push(piece, self.framed.scanner(), &mut self.output)?,
        };
        self.length += taken;
        Ok(taken)
    }

    fn is_full(&self) -> bool {
        self.output.is_full()
    }
}

impl std::fmt::Debug for Encoder {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter
            .debug_struct("Encoder")
            .field("options", &self.pipe.options)
            .field("length", &self.pipe.length)
            .finish_non_exhaustive()
    }
}

impl Encoder {
    /// An encoder with these options. It allocates nothing until it is used.
    ///
    /// # Errors
    /// [`Error::Argument`] if an option is out of range.
    pub fn new(options: EncoderOptions) -> Result<Self> {
        let mut encoder = Self::default();
        encoder.set_options(options)?;
        Ok(encoder)
    }

    pub(crate) fn options(&self) -> EncoderOptions {
        self.pipe.options
    }

    pub(crate) fn set_options(&mut self, options: EncoderOptions) -> Result<()> {
        options.check()?;
        if self.is_started {
            return Err(Error::State("parameters are set before the first write"));
        }
        self.pipe.options = options;
        self.reset();
        Ok(())
    }

    /// Drops the stream in hand and starts another, with the same options and buffers. It waits for
    /// any threads to end, as dropping the encoder does.
    pub fn reset(&mut self) {
        let pipe = &mut self.pipe;
        pipe.classic.reset();
        pipe.framed.reset(pipe.options);
        pipe.output.clear();
        pipe.length = 0;
        self.content = pipe.options.codec.map(|_| Content::Bytes);
        (self.is_started, self.is_finished, self.failure) = (false, false, None);
    }

    /// Writes a byte an event: zero is false, and all else true.
    pub fn write_bools(&mut self, events: &[u8]) -> Result<usize> {
        // A lone event is quicker as a streak than packed and then scanned.
        if let [event] = *events {
            return Ok(self.write_repeat(event != 0, 1)? as usize);
        }
        self.write_slice(Content::Events, events, |staging, rest, pipe| {
            staging.bools(rest, pipe)
        })
    }

    /// Writes `count` packed events, from bit `first_bit` of `bits` on.
    pub fn write_bits(&mut self, bits: &[u8], first_bit: usize, count: usize) -> Result<usize> {
        crate::events::check_bit_range(bits.len(), first_bit, count)?;
        let taken = self.write(Content::Events, count as u64, |staging, taken, pipe| {
            let (first, count) = (first_bit + taken as usize, count - taken as usize);
            let taken = match pipe.options.bit_order {
                BitOrder::LsbFirst => sources::lsb_bits(bits, first, count, pipe)?,
                BitOrder::MsbFirst => staging.msb_bits(bits, first, count, pipe)?,
            };
            Ok(taken as u64)
        })?;
        Ok(taken as usize)
    }

    /// Writes, for each value, that many trues and then a false.
    pub fn write_runs(&mut self, runs: &[u64]) -> Result<usize> {
        self.write_slice(Content::Events, runs, |staging, rest, pipe| {
            staging.runs(rest, pipe)
        })
    }

    /// Writes a true at each position, and falses up to it. Positions count from the start of the
    /// stream, and must rise.
    pub fn write_positions(&mut self, positions: &[u64]) -> Result<usize> {
        self.write_slice(Content::Events, positions, |staging, rest, pipe| {
            staging.positions(rest, pipe)
        })
    }

    /// As [`write_positions`](Self::write_positions), for positions of 32 bits.
    pub fn write_positions32(&mut self, positions: &[u32]) -> Result<usize> {
        self.write_slice(Content::Events, positions, |staging, rest, pipe| {
            staging.positions(rest, pipe)
        })
    }

    /// Writes one event `count` times, in no more time than once.
    pub fn write_repeat(&mut self, event: bool, count: u64) -> Result<u64> {
        self.write(Content::Events, count, |_, _, pipe| {
            sources::repeat(event, count, pipe)
        })
    }

    /// Writes ordinary bytes.
    pub fn write_bytes(&mut self, bytes: &[u8]) -> Result<usize> {
        self.write_slice(Content::Bytes, bytes, |_, rest, pipe| {
            pipe.length.checked_add(rest.len() as u64).ok_or(TOO_LONG)?;
            let taken = pipe.framed.push_bytes(rest, &mut pipe.output)?;
            pipe.length += taken as u64;
            Ok(taken)
        })
    }

    /// Makes what has been written decodable from what can now be read. That ends a framed block,
    /// and so costs its framing. A classic stream hands over only its whole bytes, and settles its
    /// automatic exponent on the runs so far.
    pub fn flush(&mut self) -> Result<()> {
        self.check_writable()?;
        let content = self.content.unwrap_or(Content::Events);
        self.start_if_classic()?;
        self.guard(|pipe| match pipe.options.format {
            Format::Framed => pipe.framed.flush(content, &mut pipe.output),
            Format::Classic => Ok(pipe.classic.flush(&mut pipe.output)?),
        })
    }

    /// Ends the stream. Read until [`Progress::End`]. A second call does nothing.
    pub fn finish(&mut self) -> Result<()> {
        if self.is_finished && self.failure.is_none() {
            return Ok(());
        }
        let content = self.content.unwrap_or(Content::Events);
        self.check_writable()?;
        self.check_content(content)?;
        self.start_if_classic()?;
        (self.is_started, self.is_finished) = (true, true);
        self.guard(|pipe| match pipe.options.format {
            Format::Framed => pipe.framed.finish(content, &mut pipe.output),
            Format::Classic => Ok(pipe.classic.finish(&mut pipe.output)?),
        })
    }

    /// Moves compressed bytes to `out`.
    pub fn read(&mut self, out: &mut [u8]) -> Result<Progress> {
        self.start_if_classic()?;
        let mut filled = 0;
        self.guard(|pipe| {
            pipe.framed.pump(&mut pipe.output)?;
            while filled < out.len() && !pipe.output.is_empty() {
                filled += pipe.output.read(&mut out[filled..]);
                pipe.classic.pump(&mut pipe.output)?;
            }
            Ok(())
        })?;
        Ok(
            match (filled > 0 || !self.pipe.output.is_empty(), self.is_finished) {
                (true, _) => Progress::Filled(filled),
                (false, true) => Progress::End,
                (false, false) => Progress::NeedsInput,
            },
        )
    }

    /// Whether the output should be read before more is written.
    pub(crate) fn is_full(&self) -> bool {
        self.pipe.is_full()
    }

    /// Has `push` write all of `count` events. The output must not be full.
    pub(crate) fn write_pieces(
        &mut self,
        count: u64,
        mut push: impl FnMut(&mut dyn Target) -> Result<()>,
    ) -> Result<()> {
        self.pipe.length.checked_add(count).ok_or(TOO_LONG)?;
        self.write(Content::Events, count, |_, _, pipe| {
            push(pipe).map(|()| count)
        })
        .map(drop)
    }

    /// The bytes that can be read without more work.
    pub(crate) fn waiting(&self) -> usize {
        self.pipe.output.len()
    }

    /// Writes an exponent that was given, which need not wait for any event.
    fn start_if_classic(&mut self) -> Result<()> {
        let options = self.pipe.options;
        match options.exponent {
            Some(exponent)
                if options.format == Format::Classic
                    && options.codec.is_none()
                    && !self.is_started =>
            {
                self.is_started = true;
                self.guard(|pipe| Ok(pipe.classic.start(exponent, &mut pipe.output)?))
            }
            _ => Ok(()),
        }
    }

    /// Runs work that leaves the stream broken if it fails.
    fn guard(&mut self, work: impl FnOnce(&mut Pipe) -> Result<()>) -> Result<()> {
        self.failure = self.failure.or_else(|| work(&mut self.pipe).err());
        self.failure.map_or(Ok(()), Err)
    }

    fn check_writable(&self) -> Result<()> {
        match (self.failure, self.is_finished) {
            (Some(failure), _) => Err(failure),
            (None, true) => Err(Error::State(
                "the stream is finished; reset the encoder to start another",
            )),
            (None, false) => Ok(()),
        }
    }

    fn check_content(&self, content: Content) -> Result<()> {
        if content == Content::Bytes && self.pipe.options.format == Format::Classic {
            return Err(Error::State("the classic format holds events, not bytes"));
        }
        let other = self.content.filter(|&held| held != content);
        other.map_or(Ok(()), |held| Err(content.refusal(held)))
    }

    fn write_slice<T>(
        &mut self,
        content: Content,
        items: &[T],
        mut step: impl FnMut(&mut Staging, &[T], &mut Pipe) -> Result<usize>,
    ) -> Result<usize> {
        let taken = self.write(content, items.len() as u64, |staging, taken, pipe| {
            Ok(step(staging, &items[taken as usize..], pipe)? as u64)
        })?;
        Ok(taken as usize)
    }

    /// Calls `step` with the count taken so far, until that is `count` or the output is full.
    fn write(
        &mut self,
        content: Content,
        count: u64,
        mut step: impl FnMut(&mut Staging, u64, &mut Pipe) -> Result<u64>,
    ) -> Result<u64> {
        self.check_writable()?;
        if count == 0 {
            return Ok(0);
        }
        self.check_content(content)?;
        self.start_if_classic()?;
        let mut taken = 0;
        while taken < count && !self.pipe.is_full() {
            match step(&mut self.staging, taken, &mut self.pipe) {
                Ok(more) => taken += more,
                Err(error @ (Error::Memory | frame::FORKED)) => {
                    return Err(*self.failure.insert(error));
                }
                // The caller learns of it when it writes the rest.
                Err(_) if taken > 0 => break,
                Err(error) => return Err(error),
            }
            (self.content, self.is_started) = (Some(content), true);
        }
        Ok(taken)
    }
}
