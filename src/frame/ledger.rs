//! The account of a stream's blocks that its end record holds: a digest, the seek index, the totals.

use super::fields::{BadField, FieldReader, FieldWriter};
use super::record::{CHECKSUM_SIZE, MAX_END_BODY, write_end_header};
use crate::error::OutOfMemory;
use crate::memory::Grow;

/// The index drops every other entry rather than grow past this.
const MAX_ENTRIES: usize = 4096;

/// The digest and the record's own size.
const FIXED_SIZE: usize = 4 + 4;

const _: () = assert!(MAX_END_BODY == (FIXED_SIZE + 30 * (MAX_ENTRIES + 1)) as u64);

/// A place between two records: the bytes, the events and the trues before it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Point {
    pub(crate) offset: u64,
    pub(crate) position: u64,
    pub(crate) trues: u64,
}

impl Point {
    pub(super) fn plus(self, other: Self) -> Option<Self> {
        Some(Self {
            offset: self.offset.checked_add(other.offset)?,
            position: self.position.checked_add(other.position)?,
            trues: self.trues.checked_add(other.trues)?,
        })
    }
}

/// A stream whose end record is still to come.
#[derive(Debug, Clone, Copy)]
pub(super) struct Stream {
    pub(super) id: u16,
    /// Where it starts in the whole input.
    pub(super) origin: Point,
}

/// A record at which reading can start.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Checkpoint {
    pub(crate) point: Point,
    pub(super) stream: Option<Stream>,
}

/// Keeps every item of an endless sequence whose number is a multiple of a growing power of two.
#[derive(Debug)]
pub(super) struct Thinned<T> {
    kept: Vec<T>,
    seen: u64,
    doublings: u32,
}

impl<T> Default for Thinned<T> {
    fn default() -> Self {
        Self {
            kept: Vec::new(),
            seen: 0,
            doublings: 0,
        }
    }
}

impl<T: Copy> Thinned<T> {
    pub(super) fn clear(&mut self) {
        self.kept.clear();
        (self.seen, self.doublings) = (0, 0);
    }

    /// The items are numbered from one.
    pub(super) fn push(&mut self, item: T) -> Result<(), OutOfMemory> {
        self.seen += 1;
        if self.seen >> self.doublings > MAX_ENTRIES as u64 {
            let mut is_even = true;
            self.kept.retain(|_| {
                is_even = !is_even;
                is_even
            });
            self.doublings += 1;
        }
        if self.seen.trailing_zeros() >= self.doublings {
            self.kept.try_push(item)?;
        }
        Ok(())
    }

    pub(super) fn kept(&self) -> &[T] {
        &self.kept
    }
}

/// The encoder keeps one to write the end record, and the decoder to check it.
#[derive(Debug, Default)]
pub(super) struct Ledger {
    index: Thinned<Point>,
    totals: Point,
    digest: u32,
}

impl Ledger {
    pub(super) fn clear(&mut self) {
        self.index.clear();
        (self.totals, self.digest) = Default::default();
    }

    pub(super) fn length(&self) -> u64 {
        self.totals.position
    }

    /// The totals must stay within 64 bits.
    pub(super) fn add_block(&mut self, extent: Point, checksum: u32) -> Result<(), OutOfMemory> {
        if self.totals.offset > 0 {
            self.index.push(self.totals)?;
        }
        self.totals = self.totals.plus(extent).unwrap_or(self.totals);
        self.digest = self.digest.rotate_left(1).wrapping_add(checksum);
        Ok(())
    }

    /// Counts the bytes of an optional record that follows a block.
    pub(super) fn add_bytes(&mut self, size: u64) {
        self.totals.offset += size;
    }

    fn points(&self) -> impl Iterator<Item = Point> {
        self.index.kept().iter().copied().chain([self.totals])
    }

    fn steps(&self) -> impl Iterator<Item = FieldWriter> {
        self.points().scan(Point::default(), |previous, point| {
            let from = std::mem::replace(previous, point);
            let mut fields = FieldWriter::new();
            fields
                .varint(point.offset - from.offset)
                .varint(point.position - from.position)
                .varint(point.trues - from.trues);
            Some(fields)
        })
    }

    /// Appends the end record, all but its checksum.
    pub(super) fn write(&self, stream_id: u16, out: &mut Vec<u8>) -> Result<(), OutOfMemory> {
        let body_size = FIXED_SIZE + self.steps().map(|step| step.bytes().len()).sum::<usize>();
        let header = write_end_header(stream_id, body_size as u64);
        out.try_extend(header.bytes())?;
        out.try_extend(&self.digest.to_le_bytes())?;
        self.steps()
            .try_for_each(|step| out.try_extend(step.bytes()))?;
        out.try_extend(&((header.bytes().len() + body_size + CHECKSUM_SIZE) as u32).to_le_bytes())
    }

    pub(super) fn agrees_with(&self, summary: &Summary) -> bool {
        self.digest == summary.digest && self.points().eq(summary.points())
    }
}

/// The body of an end record.
#[derive(Debug, Clone, Copy)]
pub(super) struct Summary<'a> {
    digest: u32,
    steps: FieldReader<'a>,
    pub(super) totals: Point,
}

impl<'a> Summary<'a> {
    /// `None` if the body makes no sense.
    pub(super) fn parse(body: &'a [u8], record_size: usize) -> Option<Self> {
        let (digest, rest) = body.split_first_chunk()?;
        let (steps, size) = rest.split_last_chunk()?;
        let (mut unread, mut totals) = (FieldReader(steps), Point::default());
        while !unread.0.is_empty() {
            let step = read_step(&mut unread).ok().filter(|step| {
                step.offset > 0 && step.position > 0 && step.trues <= step.position
            })?;
            totals = totals.plus(step)?;
        }
        let summary = Self {
            digest: u32::from_le_bytes(*digest),
            steps: FieldReader(steps),
            totals,
        };
        (u32::from_le_bytes(*size) as usize == record_size && !steps.is_empty()).then_some(summary)
    }

    /// The starts of the indexed blocks, and last the totals.
    pub(super) fn points(&self) -> impl Iterator<Item = Point> {
        let (mut unread, mut point) = (self.steps, Point::default());
        std::iter::from_fn(move || {
            point = point.plus(read_step(&mut unread).ok()?)?;
            Some(point)
        })
    }
}

fn read_step(fields: &mut FieldReader) -> Result<Point, BadField> {
    Ok(Point {
        offset: fields.varint()?,
        position: fields.varint()?,
        trues: fields.varint()?,
    })
}
