//! Finds the block of events that holds a position or a rank, in an input that lies in memory.

use super::ledger::{Checkpoint, Point};
use super::map::Map;
use super::record::{BlockHeader, Header, LEAD, Label, Place, Record};
use super::walk::{TOO_LONG, Walk};
use crate::error::{Error, Result};
use crate::io::{Input, Step};
use crate::models::{Decoded, Shape, content_of, events};
use crate::options::{Content, DecoderOptions, MAX_EXPONENT};

/// An event, named by the events or by the trues before it.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Key {
    Position(u64),
    Rank(u64),
}

impl Key {
    /// Whether the event comes before the place that has these events and trues before it.
    #[inline(always)]
    pub(crate) fn is_before(self, position: u64, trues: u64) -> bool {
        match self {
            Self::Position(sought) => sought < position,
            Self::Rank(sought) => sought < trues,
        }
    }
}

/// A block whose checksum has passed.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Extent {
    pub(crate) start: Point,
    pub(crate) end: Point,
    pub(crate) shape: Shape,
    codec: u8,
    payload_start: usize,
    pub(crate) payload_size: usize,
}

impl Extent {
    fn new(start: Point, record: &Record, header: BlockHeader) -> Result<Self> {
        let end = start.plus(Point {
            offset: record.size() as u64,
            position: header.shape.length,
            trues: header.trues(),
        });
        Ok(Self {
            start,
            end: end.ok_or(Error::Corrupt {
                offset: start.offset,
                cause: TOO_LONG,
            })?,
            shape: header.shape,
            codec: header.codec,
            payload_start: start.offset as usize + record.header_size,
            payload_size: record.body_size,
        })
    }

    #[inline(always)]
    pub(crate) fn holds(&self, key: Key) -> bool {
        let Self { start, end, .. } = self;
        !key.is_before(start.position, start.trues) && key.is_before(end.position, end.trues)
    }

    /// `bytes` is the whole input.
    pub(crate) fn decode(&self, bytes: &[u8], decoded: &mut events::Decoded) -> Result<()> {
        let offset = self.start.offset;
        let codec = events::Codec::find(self.codec).ok_or(Error::Unsupported {
            offset,
            feature: "codec",
            number: self.codec,
        })?;
        let payload = &bytes[self.payload_start..][..self.payload_size];
        decoded.clear();
        decoded.shed(self.shape);
        let outcome = codec.decode(payload, self.shape, decoded);
        outcome.map_err(|fault| fault.at(offset, u64::MAX))
    }
}

/// Its size is bounded, however many blocks there are. Each method must be given the same bytes.
#[derive(Default)]
pub(crate) struct Index {
    map: Map,
    walk: Walk,
    pub(crate) totals: Point,
    pub(crate) label: Label,
    /// The block last found, and the place after it.
    latest: Extent,
    resume: Checkpoint,
    /// The end of the blocks from there on whose counts have been held against the seek index.
    audited: Point,
}

impl Index {
    /// After an error it is the index of no events.
    pub(crate) fn open(&mut self, bytes: &[u8]) -> Result<()> {
        self.map.clear();
        (self.totals, self.label, self.latest, self.audited) = Default::default();
        check_format(bytes)?;
        let mut input = Input::default();
        input.borrow(bytes);
        let (totals, label, content) = match sole_block(bytes) {
            Some((record, header, label)) => {
                record.verify(&mut input)?;
                let extent = Extent::new(Point::default(), &record, header)?;
                if content_of(header.codec) == Content::Events {
                    self.latest = extent;
                }
                (extent.end, label, content_of(header.codec))
            }
            None => {
                self.map.build(&mut input, bytes.len() as u64, u64::MAX)?;
                match (self.map.totals, self.map.label, self.map.content) {
                    (Some(totals), Some(label), Some(content)) => (totals, label, content),
                    _ => return Err(self.first_fault(&mut input)),
                }
            }
        };
        if content != Content::Events && totals.position > 0 {
            return Err(Content::Events.refusal(content));
        }
        (self.totals, self.label) = (totals, label);
        Ok(())
    }

    /// Says why an input could not be mapped.
    fn first_fault(&mut self, input: &mut Input) -> Error {
        self.walk.reset(&DecoderOptions::default());
        loop {
            match self.walk.next(input, u64::MAX, &mut Decoded::default()) {
                Ok(Step::End) => return disagreement(input.offset()),
                Ok(_) => {}
                Err(error) => return error,
            }
        }
    }

    /// The key must lie within the totals.
    #[inline]
    pub(crate) fn find(&mut self, bytes: &[u8], key: Key) -> Result<Extent> {
        if !self.latest.holds(key) {
            self.search(bytes, key)?;
        }
        Ok(self.latest)
    }

    fn search(&mut self, bytes: &[u8], key: Key) -> Result<()> {
        let is_before = |point: Point| key.is_before(point.position, point.trues);
        let (from, until) = if is_before(self.audited) && !is_before(self.resume.point) {
            (self.resume, None)
        } else {
            let (from, until) = self.map.around(is_before);
            (from, Some(until.unwrap_or(self.totals)))
        };
        let mut input = Input::default();
        input.borrow(bytes);
        self.walk.reset(&DecoderOptions::default());
        self.walk.content = Some(Content::Events);
        self.walk.jump(from, &mut input);
        let found = loop {
            let extent = self.pass_block(&mut input)?;
            if extent.holds(key) {
                break extent;
            }
        };
        let resume = Checkpoint {
            point: found.end,
            stream: self.walk.stream,
        };
        // A block from another stream can pass its own checks, so the counts must reach the next point.
        if let Some(until) = until {
            while self.walk.position < until.position {
                self.pass_block(&mut input)?;
            }
            if (self.walk.position, self.walk.trues) != (until.position, until.trues) {
                return Err(disagreement(from.point.offset));
            }
            self.audited = until;
        }
        (self.latest, self.resume) = (found, resume);
        Ok(())
    }

    fn pass_block(&mut self, input: &mut Input) -> Result<Extent> {
        let block = self.walk.next_block(input)?;
        let (record, header) = block.ok_or(disagreement(input.offset()))?;
        let start = Point {
            offset: input.offset(),
            position: self.walk.position,
            trues: self.walk.trues,
        };
        let extent = Extent::new(start, &record, header)?;
        self.walk.pass_block(&record, header, input)?;
        Ok(extent)
    }
}

/// The error for counts that have each passed their checksum, and yet cannot all be right.
fn disagreement(offset: u64) -> Error {
    Error::Corrupt {
        offset,
        cause: "the seek index does not match the blocks",
    }
}

fn check_format(bytes: &[u8]) -> Result<()> {
    let cause = match bytes.first() {
        Some(&LEAD) => return Ok(()),
        Some(0..=MAX_EXPONENT) => "a bitmap needs a framed stream, and this one looks classic",
        Some(_) => "the magic number is wrong",
        None => {
            return Err(Error::Truncated {
                offset: 0,
                cause: "the input is empty",
            });
        }
    };
    Err(Error::Format { offset: 0, cause })
}

/// The block that is the whole input, as most are. It needs no map, and so is checked only once.
fn sole_block(bytes: &[u8]) -> Option<(Record, BlockHeader, Label)> {
    let record = Record::parse(bytes).ok()?;
    match record.header {
        Header::Block(
            header @ BlockHeader {
                place: Place::First { label, sole: true },
                ..
            },
        ) if record.size() == bytes.len() => Some((record, header, label)),
        _ => None,
    }
}
