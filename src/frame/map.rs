//! The totals and the seek indexes of a whole input, gathered without decoding anything.

use super::ledger::{Checkpoint, Point, Stream, Summary, Thinned};
use super::record::{BlockHeader, CHECKSUM_SIZE, Header, Label, Place, Record};
use crate::error::{Error, Result};
use crate::io::Input;
use crate::models::content_of;
use crate::options::Content;

#[derive(Default)]
pub(crate) struct Map {
    checkpoints: Thinned<Checkpoint>,
    /// Known if every stream's end was found intact.
    pub(crate) totals: Option<Point>,
    pub(crate) content: Option<Content>,
    pub(crate) label: Option<Label>,
}

impl Map {
    pub(crate) fn clear(&mut self) {
        self.checkpoints.clear();
        (self.totals, self.content, self.label) = (None, None, None);
    }

    /// The last checkpoint at or before `position`.
    pub(crate) fn before(&self, position: u64) -> Option<Checkpoint> {
        let kept = self.checkpoints.kept();
        kept[..kept.partition_point(|checkpoint| checkpoint.point.position <= position)]
            .last()
            .copied()
    }

    /// The last checkpoint that is not late, or the start, and the point of the first that is.
    pub(super) fn around(&self, is_late: impl Fn(Point) -> bool) -> (Checkpoint, Option<Point>) {
        let kept = self.checkpoints.kept();
        let (early, late) = kept.split_at(kept.partition_point(|kept| !is_late(kept.point)));
        let from = early.last().copied().unwrap_or_default();
        (from, late.first().map(|late| late.point))
    }

    /// Maps as much as is sound. A fault is left for a read to find, and report in its place.
    pub(crate) fn build(&mut self, input: &mut Input, size: u64, max_memory: u64) -> Result<()> {
        let outcome = self.map_streams(input, size, max_memory);
        input.jump(0);
        self.totals = outcome?;
        Ok(())
    }

    fn map_streams(
        &mut self,
        input: &mut Input,
        size: u64,
        max_memory: u64,
    ) -> Result<Option<Point>> {
        let last_stream = find_last_stream(input, size)?;
        let (mut origin, mut held) = (Point::default(), None);
        while origin.offset < size {
            let Some(first) = peek_at(input, origin.offset)? else {
                return Ok(None);
            };
            if first.header == Header::Optional && origin.offset > 0 && is_intact(&first, input)? {
                origin.offset += first.size() as u64;
                continue;
            }
            let Header::Block(
                header @ BlockHeader {
                    place: Place::First { label, sole },
                    ..
                },
            ) = first.header
            else {
                return Ok(None);
            };
            // A stream with an end record can be mapped even if its first block cannot be trusted.
            if first.size() as u64 <= max_memory && is_intact(&first, input)? {
                held = held.or(header.content());
                if header.content().is_some() && header.content() != held {
                    return Ok(None);
                }
                self.label.get_or_insert(label);
                self.content = held.or(self.content).or(Some(content_of(header.codec)));
            } else if sole {
                return Ok(None);
            }
            if origin.offset > 0 {
                self.checkpoints.push(Checkpoint {
                    point: origin,
                    stream: None,
                })?;
            }
            let end = if sole {
                let extent = Point {
                    offset: first.size() as u64,
                    position: header.shape.length,
                    trues: header.trues(),
                };
                origin.plus(extent)
            } else {
                let known_end = last_stream
                    .filter(|&(start, _)| start == origin.offset)
                    .map(|(_, end)| end);
                self.map_index(
                    input,
                    origin,
                    known_end.unwrap_or(origin.offset + first.size() as u64),
                    size,
                )?
            };
            let Some(end) = end else { return Ok(None) };
            origin = end;
        }
        Ok(Some(origin))
    }

    /// Follows the headers from `offset` to the stream's end record, and returns the point after it.
    fn map_index(
        &mut self,
        input: &mut Input,
        origin: Point,
        mut offset: u64,
        size: u64,
    ) -> Result<Option<Point>> {
        let (record, id) = loop {
            let Some(record) = peek_at(input, offset.min(size))? else {
                return Ok(None);
            };
            match record.header {
                Header::End { stream_id } if is_intact(&record, input)? => {
                    break (record, stream_id);
                }
                Header::Block(BlockHeader {
                    place: Place::Later { .. },
                    ..
                })
                | Header::Optional => offset += record.size() as u64,
                _ => return Ok(None),
            }
        };
        let Some(summary) = Summary::parse(record.body(input.bytes()), record.size()) else {
            return Ok(None);
        };
        let Some(end) = origin
            .plus(summary.totals)
            .filter(|end| end.offset == offset)
        else {
            return Ok(None);
        };
        for point in summary
            .points()
            .filter_map(|point| origin.plus(point))
            .filter(|&point| point != end)
        {
            self.checkpoints.push(Checkpoint {
                point,
                stream: Some(Stream { id, origin }),
            })?;
        }
        Ok(Some(Point {
            offset: offset + record.size() as u64,
            ..end
        }))
    }
}

fn peek_at(input: &mut Input, offset: u64) -> Result<Option<Record>> {
    input.jump(offset);
    Ok(Record::peek(input)?.ok())
}

fn is_intact(record: &Record, input: &mut Input) -> Result<bool> {
    match record.verify(input) {
        Err(Error::Corrupt { .. } | Error::Truncated { .. }) => Ok(false),
        other => other,
    }
}

/// The offsets of the last stream and of its end record, if the input ends in one.
fn find_last_stream(input: &mut Input, size: u64) -> Result<Option<(u64, u64)>> {
    const FOOTER: usize = 4 + CHECKSUM_SIZE;
    input.jump(size.saturating_sub(FOOTER as u64));
    input.fetch(FOOTER)?;
    let end = input
        .bytes()
        .first_chunk()
        .and_then(|record_size| size.checked_sub(u32::from_le_bytes(*record_size).into()));
    let Some(end) = end else { return Ok(None) };
    let Some(
        record @ Record {
            header: Header::End { .. },
            ..
        },
    ) = peek_at(input, end)?
    else {
        return Ok(None);
    };
    if !is_intact(&record, input)? {
        return Ok(None);
    }
    let summary = Summary::parse(record.body(input.bytes()), record.size());
    Ok(summary
        .and_then(|summary| end.checked_sub(summary.totals.offset))
        .map(|start| (start, end)))
}
