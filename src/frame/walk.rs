//! Checks that each record belongs where it stands, and decodes the blocks.

use super::ahead::Ahead;
use super::fields::BadField;
use super::ledger::{Checkpoint, Ledger, Point, Stream, Summary};
use super::record::{BlockHeader, Header, Label, NoRecord, Place, Record, truncated};
use crate::error::{Error, Fault, Result};
use crate::io::{Input, Step};
use crate::models::{Decoded, Known};
use crate::options::{Content, DecoderOptions};

pub(super) const TOO_LONG: &str = "the stream's length passes 64 bits";

/// How far a reader has come through the records, and what they have said.
#[derive(Default)]
pub(super) struct Walk {
    max_memory: u64,
    is_recovering: bool,
    pub(super) stream: Option<Stream>,
    /// The events and the trues before the next record, over all streams.
    pub(super) position: u64,
    pub(super) trues: u64,
    /// Holds every block of the open stream, unless a seek or damage has passed some by.
    ledger: Ledger,
    is_audited: bool,
    /// What the blocks that are not empty hold.
    pub(super) content: Option<Content>,
    /// What the first stream met says of itself.
    pub(super) first: Option<(Content, Label)>,
    /// A bit for the number of each codec met.
    pub(super) codecs: u32,
    pub(super) ahead: Ahead,
}

impl Walk {
    pub(super) fn reset(&mut self, options: &DecoderOptions) {
        let ledger = std::mem::take(&mut self.ledger);
        let mut ahead = std::mem::take(&mut self.ahead);
        ahead.reset(options);
        *self = Self {
            max_memory: options.max_memory,
            is_recovering: options.recover,
            ledger,
            ahead,
            ..Self::default()
        };
    }

    pub(super) fn jump(&mut self, to: Checkpoint, input: &mut Input) -> Step {
        let passed = Step::Passed {
            length: to.point.position.wrapping_sub(self.position),
            trues: to.point.trues.wrapping_sub(self.trues),
        };
        (self.stream, self.position, self.trues, self.is_audited) =
            (to.stream, to.point.position, to.point.trues, false);
        self.ahead.clear();
        input.jump(to.point.offset);
        passed
    }

    /// Stops at the first fault.
    pub(super) fn next(
        &mut self,
        input: &mut Input,
        passable: u64,
        decoded: &mut Decoded,
    ) -> Result<Step> {
        let Some((record, header)) = self.next_block(input)? else {
            return Ok(if input.is_complete() {
                Step::End
            } else {
                Step::NeedsInput
            });
        };
        let step = self.load(&record, header, input, passable, decoded)?;
        self.pass_block(&record, header, input)?;
        Ok(step)
    }

    /// Moves up to the next block, and checks it. `None` if more input is needed or none is left.
    pub(super) fn next_block(
        &mut self,
        input: &mut Input,
    ) -> Result<Option<(Record, BlockHeader)>> {
        while let Some(record) = self.read_record(input)? {
            self.check_place(&record, input)?;
            match record.header {
                Header::Block(header) => return Ok(Some((record, header))),
                Header::End { .. } => self.pass_end(&record, input),
                Header::Optional => self.pass_optional(&record, input),
            }
        }
        Ok(None)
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
        if let Some((before, now)) = self.content.zip(header.content())
            && before != now
        {
            let cause = if [before, now].contains(&Content::Pairs) {
                "blocks of pairs are mixed with others"
            } else {
                "blocks of events and of bytes are mixed"
            };
            return Err(Error::Corrupt { offset, cause });
        }
        if record.size() as u64 + record.decoding_memory().own > self.max_memory {
            return Err(Fault::Limit.at(offset, self.max_memory));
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
            (Header::Optional, None) if offset > 0 => return Ok(()),
            (Header::Optional, Some(_)) => return Ok(()),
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
        &mut self,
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
        self.ahead
            .decode(record, (header, codec), input, decoded)
            .map_err(|fault| fault.at(offset, self.max_memory))?;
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
        if let Place::First { label, sole } = header.place {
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
                .get_or_insert((crate::models::content_of(header.codec), label));
            self.ledger.clear();
            self.is_audited = !self.is_recovering;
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

    pub(super) fn pass_optional(&mut self, record: &Record, input: &mut Input) {
        self.ledger.add_bytes(record.size() as u64);
        input.consume(record.size());
    }

    pub(super) fn pass_end(&mut self, record: &Record, input: &mut Input) {
        self.stream = None;
        input.consume(record.size());
    }
}
