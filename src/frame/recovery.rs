//! Finds the intact records of a damaged input, and works out what is missing between them.

use super::ledger::{Point, Stream, Summary};
use super::record::{BlockHeader, Header, LEAD, Place, Record};
use super::walk::{TOO_LONG, Walk};
use crate::error::{Error, Result};
use crate::io::{Input, Step};
use crate::models::Decoded;
use crate::progress::Loss;

/// Checksums that fail may cover this many bytes for each byte of input, and `FREE_CHECKING` more.
/// Real damage comes nowhere near; input made of false headers would otherwise take quadratic time.
const CHECKING_PER_BYTE: u64 = 256;
const FREE_CHECKING: u64 = 1 << 30;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Recovery {
    /// Bytes have been thrown away since the last intact record, and no loss has said so yet.
    is_damaged: bool,
    has_found_any: bool,
    /// The open stream's first block was never seen.
    is_headless: bool,
    checked_in_vain: u64,
    /// Why the input's first record was refused.
    first_error: Option<Error>,
}

/// How an intact record relates to what came before it.
enum Fit {
    Next,
    /// Its content has been delivered already, or given up for lost.
    Stale,
    /// This much is missing before it.
    After(Option<u64>),
}

impl Recovery {
    pub(super) fn next(
        &mut self,
        walk: &mut Walk,
        input: &mut Input,
        passable: u64,
        decoded: &mut Decoded,
    ) -> Result<Step> {
        loop {
            let Some(record) = self.find_record(walk, input)? else {
                return self.at_end_of_input(walk, input);
            };
            self.has_found_any = true;
            match (self.fit(walk, &record, input), record.header) {
                (Fit::After(count), _) => return self.lose(walk, count, input),
                (Fit::Stale, _) => {
                    input.consume(record.size());
                    return self.lose(walk, Some(0), input);
                }
                (Fit::Next, Header::End { .. }) => walk.pass_end(&record, input),
                (Fit::Next, Header::Optional) => walk.pass_optional(&record, input),
                (Fit::Next, Header::Block(header)) => {
                    let step = match walk.load(&record, header, input, passable, decoded) {
                        Err(
                            error @ (Error::Memory
                            | Error::Corrupt {
                                cause: TOO_LONG, ..
                            }),
                        ) => return Err(error),
                        Err(_) => Step::Lost(Loss {
                            start: walk.position,
                            count: Some(header.shape.length),
                        }),
                        Ok(step) => step,
                    };
                    self.is_headless &= matches!(header.place, Place::Later { .. });
                    walk.pass_block(&record, header, input)?;
                    return Ok(step);
                }
            }
        }
    }

    /// Throws bytes away until an intact record starts. `None` if the input runs out first.
    fn find_record(&mut self, walk: &mut Walk, input: &mut Input) -> Result<Option<Record>> {
        loop {
            let size = Record::peek(input)?.map_or(0, |record| record.size() as u64);
            if self.checked_in_vain + size
                <= FREE_CHECKING.saturating_add(input.offset().saturating_mul(CHECKING_PER_BYTE))
            {
                match walk.read_record(input) {
                    Ok(found) => return Ok(found),
                    Err(error @ (Error::Memory | Error::Io { .. })) => return Err(error),
                    Err(_) if input.bytes().is_empty() => return Ok(None),
                    Err(error) => _ = self.first_error.get_or_insert(error),
                }
                self.checked_in_vain += size.min(input.bytes().len() as u64);
            }
            self.is_damaged = true;
            let rest = &input.bytes()[1..];
            input.consume(
                1 + rest
                    .iter()
                    .position(|&byte| byte == LEAD)
                    .unwrap_or(rest.len()),
            );
        }
    }

    fn at_end_of_input(&mut self, walk: &mut Walk, input: &Input) -> Result<Step> {
        match self.first_error {
            _ if !input.is_complete() => Ok(Step::NeedsInput),
            Some(
                error @ (Error::Format { .. } | Error::Unsupported { .. } | Error::Limit { .. }),
            ) if !self.has_found_any => Err(error),
            _ if self.is_damaged || walk.stream.is_some() => self.lose(walk, None, input),
            _ => Ok(Step::End),
        }
    }

    /// Opens a stream for the record if its first block is gone.
    fn fit(&mut self, walk: &mut Walk, record: &Record, input: &Input) -> Fit {
        let reached = walk
            .stream
            .map(|stream| (stream.id, walk.position - stream.origin.position));
        let (id, start) = match record.header {
            Header::Block(BlockHeader {
                place: Place::First { .. },
                shape,
                ..
            }) => {
                let id = record.checksum(input.bytes()) as u16;
                return match reached {
                    None if !self.is_damaged => Fit::Next,
                    Some((open, length))
                        if open == id
                            && !self.is_damaged
                            && (self.is_headless || length == shape.length) =>
                    {
                        Fit::Stale
                    }
                    _ => Fit::After(None),
                };
            }
            Header::Block(BlockHeader {
                place: Place::Later { stream_id, start },
                ..
            }) => (stream_id, start),
            // It says nothing of its place, so the next record tells what any damage has cost.
            Header::Optional => return Fit::Next,
            Header::End { stream_id } => {
                match Summary::parse(record.body(input.bytes()), record.size()) {
                    Some(summary) => (stream_id, summary.totals.position),
                    None => return Fit::Stale,
                }
            }
        };
        match reached {
            None => {
                walk.stream = Some(Stream {
                    id,
                    origin: Point {
                        position: walk.position,
                        ..Point::default()
                    },
                });
                self.is_headless = true;
                Fit::After(Some(start))
            }
            Some((open, _)) if open != id => Fit::After(None),
            Some((_, length)) if start == length && !self.is_damaged => Fit::Next,
            Some((_, length)) if start >= length => Fit::After(Some(start - length)),
            // After damage, an earlier block is more likely from a second copy of the stream.
            Some(_) if self.is_damaged => Fit::After(None),
            Some(_) => Fit::Stale,
        }
    }

    fn lose(&mut self, walk: &mut Walk, count: Option<u64>, input: &Input) -> Result<Step> {
        let start = walk.position;
        match count {
            Some(count) => {
                walk.position = start.checked_add(count).ok_or(Error::Corrupt {
                    offset: input.offset(),
                    cause: TOO_LONG,
                })?
            }
            None => walk.stream = None,
        }
        self.is_damaged = false;
        Ok(Step::Lost(Loss { start, count }))
    }
}
