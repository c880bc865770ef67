//! Reads records in order, checks that each belongs where it stands, and decodes the blocks.

use super::fields::BadField;
use super::ledger::{Ledger, Point, Summary};
use super::map::Checkpoint;
use super::record::{BlockHeader, Header, NoRecord, Place, Record, truncated};
use super::recovery::Recovery;
use crate::error::{Error, Result};
use crate::io::{Input, Step};
use crate::models::{Decoded, Known};
use crate::options::{Content, DecoderOptions, Hint};

/// A stream whose end record is still to come.
#[derive(Debug, Clone, Copy)]
pub(super) struct Stream {
    pub(super) id: u16,
    /// Where it starts in the whole input.
    pub(super) origin: Point,
}

pub(super) const TOO_LONG: &str = "the stream's length passes 64 bits";

#[derive(Default)]
pub(crate) struct Reader {
    max_memory: u64,
    pub(super) recovery: Option<Recovery>,
    pub(super) stream: Option<Stream>,
    /// The events and the trues before the next record, over all streams.
    pub(super) position: u64,
    trues: u64,
    /// Holds every block of the open stream, unless a seek or damage has passed some by.
    ledger: Ledger,
    pub(super) is_audited: bool,
    content: Option<Content>,
    /// What the first stream says of itself.
    first: Option<(Content, Option<Hint>)>,
    /// A bit for the number of each codec met.
    codecs: u32,
}

impl Reader {
    pub(crate) fn reset(&mut self, options: &DecoderOptions) {
        let (max_memory, recovery) = (options.max_memory, options.recover.then(Recovery::default));
        *self = Self {
            max_memory,
            recovery,
            ledger: std::mem::take(&mut self.ledger),
            ..Self::default()
        };
    }

    pub(crate) fn trues(&self) -> u64 {
        self.trues
    }

    pub(crate) fn content(&self) -> Option<Content> {
        self.content.or(self.first.map(|(content, _)| content))
    }

    pub(crate) fn hint(&self) -> Option<Option<Hint>> {
        self.first.map(|(_, hint)| hint)
    }

    pub(crate) fn codecs(&self) -> impl Iterator<Item = &'static str> {
        (0..32)
            .filter(|number| self.codecs >> number & 1 == 1)
            .filter_map(Known::find)
            .map(Known::name)
    }

    /// Carries on from a checkpoint, and says what lay between.
    pub(crate) fn jump(&mut self, to: Checkpoint, input: &mut Input) -> Step {
        let passed = Step::Passed {
            length: to.point.position.wrapping_sub(self.position),
            trues: to.point.trues.wrapping_sub(self.trues),
        };
        (self.stream, self.position, self.trues, self.is_audited) =
            (to.stream, to.point.position, to.point.trues, false);
        input.jump(to.point.offset);
        passed
    }

    /// Whether a jump to this checkpoint would be a sound step forward.
    pub(crate) fn is_before(&self, to: &Checkpoint) -> bool {
        let trues = to.point.trues.checked_sub(self.trues);
        self.recovery.is_none()
            && to.point.position > self.position
            && trues.is_some_and(|trues| trues <= to.point.position - self.position)
    }

    /// Reads on to the next block. One of at most `passable` events is checked but not decoded.
    pub(crate) fn next(
        &mut self,
        input: &mut Input,
        passable: u64,
        decoded: &mut Decoded,
    ) -> Result<Step> {
        if self.recovery.is_some() {
            return self.next_intact(input, passable, decoded);
        }
        loop {
            let Some(record) = self.read_record(input)? else {
                return Ok(if input.is_complete() {
                    Step::End
                } else {
                    Step::NeedsInput
                });
            };
            self.check_place(&record, input)?;
            match record.header {
                Header::Block(header) => {
                    let step = self.load(&record, header, input, passable, decoded)?;
                    self.pass_block(&record, header, input)?;
                    return Ok(step);
                }
                Header::End { .. } => self.pass_end(&record, input),
            }
        }
    }

    /// The checked record at the input's offset. `None` if more input is needed or none is left.
    pub(super) fn read_record(&mut self, input: &mut Input) -> Result<Option<Record>> {
        let offset = input.offset();
        let corrupt = |cause| Err(Error::Corrupt { offset, cause });
        let record = match Record::peek(input)? {
            Ok(record) => record,
            Err(NoRecord::Field(BadField::CutShort)) => {
                return match (input.is_complete(), input.bytes().is_empty(), self.stream) {
                    (false, ..) | (true, true, None) => Ok(None),
                    (true, true, Some(_)) => Err(truncated(input, "the stream has no end record")),
                    (true, false, _) => Err(truncated(input, "the input ends inside a header")),
                };
            }
            Err(NoRecord::Field(BadField::Invalid(cause))) => return corrupt(cause),
            Err(_) if self.stream.is_some() => return corrupt("no block starts where one should"),
            Err(NoRecord::Foreign) if offset > 0 => {
                return corrupt("garbage follows the end of the stream");
            }
            Err(NoRecord::Foreign) => {
                return Err(Error::Format {
                    offset,
                    cause: "the magic number is wrong",
                });
            }
            Err(NoRecord::Version(number)) => {
                return Err(Error::Unsupported {
                    offset: offset + 2,
                    feature: "format version",
                    number,
                });
            }
        };
        if let Header::Block(header) = record.header {
            self.check_admissible(&record, header, offset)?;
        }
        Ok(record.verify(input)?.then_some(record))
    }

    /// The checks that must come before a block's bytes are buffered.
    fn check_admissible(&self, record: &Record, header: BlockHeader, offset: u64) -> Result<()> {
        if self
            .content
            .zip(header.content())
            .is_some_and(|(before, now)| before != now)
        {
            return Err(Error::Corrupt {
                offset,
                cause: "blocks of events and of bytes are mixed",
            });
        }
        let decoding =
            Known::find(header.codec).map_or(0, |codec| codec.decoding_memory(header.shape));
        if record.size() as u64 + decoding > self.max_memory {
            return Err(Error::Limit {
                what: "the bytes of memory for a block",
                limit: self.max_memory,
            });
        }
        Ok(())
    }

    fn check_place(&self, record: &Record, input: &Input) -> Result<()> {
        let offset = input.offset();
        let cause = match (record.header, self.stream) {
            (
                Header::Block(BlockHeader {
                    place: Place::First { .. },
                    ..
                }),
                None,
            ) => return Ok(()),
            (
                Header::Block(BlockHeader {
                    place: Place::First { .. },
                    ..
                }),
                Some(_),
            ) => "a stream starts before the last has ended",
            (_, None) => "the start of the stream is missing",
            (
                Header::Block(BlockHeader {
                    place: Place::Later { stream_id, start },
                    ..
                }),
                Some(stream),
            ) => {
                match (
                    stream_id == stream.id,
                    start == self.position - stream.origin.position,
                ) {
                    (true, true) => return Ok(()),
                    (true, false) => "a block is missing, repeated or out of order",
                    (false, _) => "the block belongs to another stream",
                }
            }
            (Header::End { stream_id }, Some(stream)) => {
                let here = Point {
                    offset,
                    position: self.position,
                    trues: self.trues,
                };
                let agrees = Summary::parse(record.body(input.bytes()), record.size()).is_some_and(
                    |summary| {
                        stream.origin.plus(summary.totals) == Some(here)
                            && (!self.is_audited || self.ledger.agrees_with(&summary))
                    },
                );
                if agrees && stream_id == stream.id {
                    return Ok(());
                }
                "the end record does not match the blocks before it"
            }
        };
        Err(Error::Corrupt { offset, cause })
    }

    pub(super) fn load(
        &self,
        record: &Record,
        header: BlockHeader,
        input: &Input,
        passable: u64,
        decoded: &mut Decoded,
    ) -> Result<Step> {
        let (offset, length) = (input.offset(), header.shape.length);
        self.position.checked_add(length).ok_or(Error::Corrupt {
            offset,
            cause: TOO_LONG,
        })?;
        let codec = Known::find(header.codec).ok_or(Error::Unsupported {
            offset,
            feature: "codec",
            number: header.codec,
        })?;
        if (1..=passable).contains(&length) {
            return Ok(Step::Passed {
                length,
                trues: header.trues(),
            });
        }
        codec
            .decode(record.body(input.bytes()), header.shape, decoded)
            .map_err(|fault| fault.at(offset))?;
        Ok(Step::Loaded)
    }

    /// Moves past a block that keeps the length within 64 bits.
    pub(super) fn pass_block(
        &mut self,
        record: &Record,
        header: BlockHeader,
        input: &mut Input,
    ) -> Result<()> {
        let checksum = record.checksum(input.bytes());
        if let Place::First { hint, sole } = header.place {
            let origin = Point {
                offset: input.offset(),
                position: self.position,
                trues: self.trues,
            };
            self.stream = (!sole).then_some(Stream {
                id: checksum as u16,
                origin,
            });
            self.first
                .get_or_insert((crate::models::content_of(header.codec), hint));
            self.ledger.clear();
            self.is_audited = self.recovery.is_none();
        }
        let extent = Point {
            offset: record.size() as u64,
            position: header.shape.length,
            trues: header.trues(),
        };
        if self.is_audited {
            self.ledger.add_block(extent, checksum)?;
        }
        self.content = self.content.or(header.content());
        self.codecs |= 1 << header.codec;
        self.position += extent.position;
        // Only a forged index can have made this too large, and the end record then disagrees.
        self.trues = self.trues.saturating_add(extent.trues);
        input.consume(record.size());
        Ok(())
    }

    pub(super) fn pass_end(&mut self, record: &Record, input: &mut Input) {
        self.stream = None;
        input.consume(record.size());
    }
}
