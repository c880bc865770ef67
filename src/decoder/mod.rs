//! The streaming decoder.

mod pending;
mod reads;
mod seeking;

use std::io::{Read, Seek};

use crate::error::{Error, Result};
use crate::io::{Input, Step};
use crate::options::{Content, DecoderOptions, Format, Hint, MAX_EXPONENT};
use crate::progress::Loss;
use crate::{classic, frame};
use pending::Pending;
pub(crate) use reads::output_limit;

/// A pipe that takes a compressed stream in either format and gives its events or bytes.
///
/// [`write`](Self::write) into one end and [`finish`](Self::finish), or else [`open`](Self::open) a
/// whole stream, which also allows a [`seek`](Self::seek). Read from the other end until
/// [`Progress::End`](crate::Progress::End). The event layouts mix freely.
///
/// Faults in the stream surface in reads, after everything before them has been delivered, and stay
/// until a [`reset`](Self::reset). Any other error leaves the decoder usable.
///
/// ```
/// use gizmo::{Decoder, Progress};
///
/// let stream = gizmo::Encoder::default().encode_positions(&[5, 70_000, 1 << 40], 1 << 41)?;
/// let mut decoder = Decoder::default();
/// decoder.open(&stream)?;
/// decoder.seek(1_000)?;
/// let mut positions = [0; 8];
/// assert_eq!(decoder.read_positions(&mut positions)?, Progress::Filled(2));
/// assert_eq!(positions[..2], [70_000, 1 << 40]);
/// assert_eq!(decoder.read_positions(&mut positions)?, Progress::End);
/// # Ok::<(), gizmo::Error>(())
/// ```
#[derive(Default)]
pub struct Decoder<'a> {
    options: DecoderOptions,
    input: Input<'a>,
    framed: frame::Reader,
    map: frame::Map,
    pending: Pending,
    state: State,
}

/// All that a reset forgets.
#[derive(Default)]
struct State {
    format: Option<Format>,
    classic: Option<classic::Reader>,
    is_started: bool,
    /// A read has said that it needs input, and none has been written since.
    has_asked: bool,
    position: u64,
    delivered: u64,
    length: Option<u64>,
    trues: Option<u64>,
    max_error: Option<f64>,
    last_loss: Option<Loss>,
    /// What the reader met while there was still content to deliver.
    waiting_loss: Option<Loss>,
    fault: Option<Error>,
    is_fault_reported: bool,
}

impl std::fmt::Debug for Decoder<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter
            .debug_struct("Decoder")
            .field("options", &self.options)
            .field("position", &self.state.position)
            .finish_non_exhaustive()
    }
}

impl<'a> Decoder<'a> {
    /// A decoder with these options. It allocates nothing until it is used.
    pub fn new(options: DecoderOptions) -> Self {
        Self {
            options,
            ..Self::default()
        }
    }

    pub(crate) fn options(&self) -> DecoderOptions {
        self.options
    }

    pub(crate) fn set_options(&mut self, options: DecoderOptions) -> Result<()> {
        self.check_unstarted("parameters are set before the first write")?;
        self.options = options;
        Ok(())
    }

    /// Drops the stream in hand and awaits another, with the same options and buffers. It waits for
    /// any threads to end, as dropping the decoder does.
    pub fn reset(&mut self) {
        self.framed.stop();
        self.input.reset();
        self.map.clear();
        self.pending.clear();
        self.state = State::default();
    }

    /// Takes compressed bytes, and returns how many. If that is not all, read and then write the rest.
    pub fn write(&mut self, data: &[u8]) -> Result<usize> {
        self.check_fault()?;
        if !self.input.accepts_writes() {
            return Err(Error::State(
                "the input is complete; reset the decoder to start another",
            ));
        }
        let mut taken = 0;
        // Each part may bring a header that makes room for its whole block.
        while taken < data.len() {
            let room = match self.state.format {
                Some(Format::Framed) => self.framed.input_wanted(self.input.bytes()),
                _ => 0,
            };
            match self.input.write(&data[taken..], room) {
                Ok(0) => break,
                Ok(count) => taken += count,
                Err(_) if taken > 0 => break,
                Err(_) => return Err(Error::Memory),
            }
            (self.state.is_started, self.state.has_asked) = (true, false);
            self.detect_format();
        }
        Ok(taken)
    }

    /// Says that there is no more input. A second call does nothing.
    pub fn finish(&mut self) -> Result<()> {
        self.check_fault()?;
        self.state.is_started = true;
        self.input.finish();
        Ok(())
    }

    /// Borrows the whole input, in place of `write` and `finish`.
    pub fn open(&mut self, data: &'a [u8]) -> Result<()> {
        self.check_unstarted(ALREADY_HAS_INPUT)?;
        self.input.borrow(data);
        self.survey()
    }

    /// Like [`open`](Self::open), for a file or the like from its present offset to its end. It is
    /// read a block at a time.
    pub fn open_reader(&mut self, reader: &'a mut (impl Read + Seek + Send)) -> Result<()> {
        self.check_unstarted(ALREADY_HAS_INPUT)?;
        self.input.attach(reader)?;
        self.survey()
    }

    /// The format, once the first byte has come.
    pub fn format(&self) -> Option<Format> {
        self.state.format
    }

    /// The exponent of a classic stream, once the first byte has come.
    pub fn exponent(&self) -> Option<u8> {
        self.state.classic.map(|reader| reader.exponent())
    }

    /// What the stream holds. A framed stream tells after `open`, or once a read has met its first
    /// block; a read with no room will do.
    pub fn content(&self) -> Option<Content> {
        match self.state.format? {
            Format::Classic => Some(Content::Events),
            Format::Framed => self.framed.content(&self.map),
        }
    }

    /// The layout that the first stream notes, if any. It is known when [`content`](Self::content) is.
    pub fn hint(&self) -> Option<Hint> {
        self.label()?.hint
    }

    /// The events or bytes in a row, if the first stream records that. It is known when
    /// [`content`](Self::content) is. Any value may come from a stream, however short its content.
    pub fn width(&self) -> Option<u64> {
        Some(self.label()?.width).filter(|&width| width > 0)
    }

    /// The maximum error of the latest block of pairs that was decoded. Joined streams may differ in it.
    pub fn max_error(&self) -> Option<f64> {
        self.state.max_error
    }

    fn label(&self) -> Option<frame::Label> {
        let is_framed = self.state.format == Some(Format::Framed);
        self.framed.label(&self.map).filter(|_| is_framed)
    }

    /// The names of the codecs of the framed blocks met so far. A skip may jump over blocks unseen.
    pub fn codecs(&self) -> impl Iterator<Item = &'static str> {
        self.framed
            .codecs()
            .filter(|_| self.state.format == Some(Format::Framed))
    }

    /// The position of the next event or byte.
    pub fn position(&self) -> u64 {
        self.state.position
    }

    /// The events or bytes in the whole input: known at its end, or after `open` on a framed stream.
    pub fn length(&self) -> Option<u64> {
        self.state.length
    }

    /// The trues in the whole input. Known when the length is, unless recovery has lost some.
    pub fn trues(&self) -> Option<u64> {
        Some(self.trues_as_read(self.state.length?, self.state.trues?))
    }

    pub(crate) fn last_loss(&self) -> Option<Loss> {
        self.state.last_loss
    }

    fn trues_as_read(&self, length: u64, trues: u64) -> u64 {
        if self.options.invert && self.content() == Some(Content::Events) {
            length.saturating_sub(trues)
        } else {
            trues
        }
    }

    fn check_unstarted(&self, otherwise: &'static str) -> Result<()> {
        if self.state.is_started {
            Err(Error::State(otherwise))
        } else {
            Ok(())
        }
    }

    fn check_fault(&self) -> Result<()> {
        self.state
            .fault
            .filter(|_| self.state.is_fault_reported)
            .map_or(Ok(()), Err)
    }

    fn survey(&mut self) -> Result<()> {
        self.state.is_started = true;
        let outcome = self.input.fetch(1).and_then(|()| {
            self.detect_format();
            match (self.state.format, self.input.size()) {
                (Some(Format::Framed), Some(size)) => {
                    self.map
                        .build(&mut self.input, size, self.options.max_memory)
                }
                _ => Ok(()),
            }
        });
        self.state.length = self.map.totals.map(|totals| totals.position);
        self.state.trues = self.map.totals.map(|totals| totals.trues);
        outcome.inspect_err(|_| self.reset())
    }

    /// Settles the format from the first byte, or notes the fault for a read to report.
    fn detect_format(&mut self) {
        let (None, None, Some(&first)) = (
            self.state.format,
            self.state.fault,
            self.input.bytes().first(),
        ) else {
            return;
        };
        let found = match first {
            // Damage may have hit the first byte too, and only framed streams can be recovered.
            _ if self.options.recover && self.options.format != Some(Format::Classic) => {
                Ok(Format::Framed)
            }
            frame::LEAD => Ok(Format::Framed),
            0..=MAX_EXPONENT => Ok(Format::Classic),
            _ => Err("the first byte is neither an exponent nor the magic number"),
        };
        let accepted = match (found, self.options.format) {
            (Ok(Format::Classic), Some(Format::Framed)) => {
                Err("a framed stream was asked for, and the magic number is wrong")
            }
            (Ok(Format::Framed), Some(Format::Classic)) => {
                Err("a classic stream was asked for, and this one is framed")
            }
            _ => found,
        };
        match accepted {
            Ok(Format::Framed) => self.framed.reset(&self.options),
            Ok(Format::Classic) => {
                self.state.classic =
                    Some(classic::Reader::new(first, self.options.keep_terminator));
                self.input.consume(1);
            }
            Err(cause) => self.state.fault = Some(Error::Format { offset: 0, cause }),
        }
        self.state.format = accepted.ok();
    }

    /// Asks the reader for more, once nothing decoded is left. Up to `passable` events need no decoding.
    fn load(&mut self, passable: u64) -> Result<Step> {
        if let Some(fault) = self.state.fault {
            return Err(fault);
        }
        if let Some(loss) = self.state.waiting_loss {
            return Ok(Step::Lost(loss));
        }
        let decoded = self.pending.make_way();
        let step = match (&mut self.state.classic, self.state.format) {
            (Some(reader), _) => reader.next(&mut self.input, &mut decoded.events.block),
            (None, Some(_)) => {
                self.framed
                    .next(&mut self.input, passable, !self.state.has_asked, decoded)
            }
            (None, None) if self.input.is_complete() => Err(Error::Truncated {
                offset: 0,
                cause: "the input is empty",
            }),
            (None, None) => Ok(Step::NeedsInput),
        };
        self.state.max_error = decoded.pairs.max_error.or(self.state.max_error);
        match step {
            Err(fault) => {
                self.pending.make_way();
                self.state.fault = Some(fault);
            }
            Ok(Step::Lost(loss)) => self.state.waiting_loss = Some(loss),
            Ok(Step::End) => {
                let trues = self
                    .state
                    .classic
                    .map_or(self.framed.trues(), |reader| reader.trues());
                self.state.length = Some(self.state.position + self.pending.len());
                self.state.trues = if self.state.last_loss.is_some() {
                    self.map.totals.map(|totals| totals.trues)
                } else {
                    Some(trues)
                };
            }
            Ok(_) => {}
        }
        step
    }
}

const ALREADY_HAS_INPUT: &str = "the decoder already has input; reset it to open another";
