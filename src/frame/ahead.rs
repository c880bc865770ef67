//! Decodes the next blocks on other threads, before they are asked for.
//!
//! It is only a cache. The walk checks every record as it would anyway, and takes a result only if
//! that came from the very payload that it has checked. So whatever goes wrong here is passed over:
//! the walk meets it again in its proper place.

use super::fields::{BadField, MAX_HEADER};
use super::record::{BlockHeader, Header, NoRecord, Record};
use crate::error::Fault;
use crate::io::Input;
use crate::memory::Grow;
use crate::models::{Decoded, Known, Shape};
use crate::options::{Content, DecoderOptions};
use crate::threads::{Crew, Job};

/// With less than this, decoding takes hardly longer than starting a thread.
const THREADED_BYTES: u64 = 1 << 15;
const THREADED_MARKS: u64 = 1 << 12;

#[derive(Default)]
struct Decoding {
    codec: u8,
    shape: Shape,
    payload: Vec<u8>,
    allowance: u64,
    decoded: Decoded,
    has_succeeded: bool,
}

impl Job for Decoding {
    fn run(&mut self) {
        self.has_succeeded = Known::find(self.codec).is_some_and(|codec| {
            codec
                .decode(&self.payload, self.shape, self.allowance, &mut self.decoded)
                .is_ok()
        });
    }
}

#[derive(Default)]
pub(super) struct Ahead {
    /// A job's ticket is the offset of its record.
    crew: Crew<Decoding, u64>,
    max_memory: u64,
    /// The most memory that any block has needed. Buffers are reused, so each job may hold this much.
    largest: u64,
}

impl Ahead {
    pub(super) fn reset(&mut self, options: &DecoderOptions) {
        self.crew.reset(options.threads);
        self.max_memory = options.max_memory;
        if self.jobs_allowed(self.largest) < self.crew.size() {
            self.crew.trim(0);
            self.largest = 0;
        }
    }

    /// Waits for the threads, and forgets their blocks.
    pub(super) fn clear(&mut self) {
        self.crew.clear();
    }

    /// How many jobs of this size fit the memory limit, beside the block that is being delivered.
    fn jobs_allowed(&self, largest: u64) -> usize {
        let fitting = (self.max_memory / largest.max(1)).saturating_sub(1);
        fitting.min(self.crew.size() as u64) as usize
    }

    fn make_way_for(&mut self, memory: u64) {
        self.largest = self.largest.max(memory);
        self.crew.trim(self.jobs_allowed(self.largest));
    }

    /// The bytes of input to hold: the next record, and with threads as many more as they can work on.
    pub(super) fn input_wanted(&self, bytes: &[u8]) -> usize {
        let (mut size, mut largest) = (0, self.largest);
        for index in 0.. {
            let Some(Ok(record)) = bytes.get(size..).map(Record::parse) else {
                break;
            };
            if index == 0 && record.size() as u64 > self.max_memory {
                return 0;
            }
            if self.crew.size() == 1 {
                return record.size();
            }
            largest = largest.max(memory_for(&record));
            if index >= self.jobs_allowed(largest).max(1) {
                break;
            }
            size += record.size();
        }
        size + MAX_HEADER
    }

    /// Starts on the blocks from the input's offset on. True if the first of them is being decoded, and
    /// another thread could start once the rest of a record is written.
    #[inline]
    pub(super) fn launch(&mut self, input: &mut Input) -> bool {
        self.crew.size() > 1
            && self.launch_blocks(input)
            && input.accepts_writes()
            && self.crew.oldest() == Some(input.offset())
            && self.crew.is_busy()
    }

    /// True if it stopped at a record that is cut short.
    fn launch_blocks(&mut self, input: &mut Input) -> bool {
        self.forget_before(input.offset());
        let mut start = 0;
        for index in 0..self.jobs_allowed(self.largest) {
            let offset = input.offset() + start as u64;
            if input.fetch(start + MAX_HEADER).is_err() {
                break;
            }
            let record = match Record::parse(&input.bytes()[start..]) {
                Ok(record) => record,
                Err(NoRecord::Field(BadField::CutShort)) => return input.bytes().len() > start,
                Err(_) => break,
            };
            let block = threaded_block(&record);
            let allowed = self.jobs_allowed(self.largest.max(memory_for(&record)));
            // A stream of small blocks must not pay for looking ahead of each.
            if index.max(self.crew.len().saturating_sub(1)) >= allowed
                || (index == 0 && block.is_none())
            {
                break;
            }
            self.make_way_for(memory_for(&record));
            let end = start + record.size();
            if input.fetch(end).is_err() || input.bytes().len() < end {
                return true;
            }
            let bytes = &input.bytes()[start..];
            // The caller would only wait for a block that has none before it or after it.
            let is_alone = index == 0 && input.is_complete() && bytes.len() == record.size();
            let is_new = self.crew.newest().is_none_or(|newest| newest < offset);
            if let Some(header) = block.filter(|_| is_new && !is_alone && self.crew.len() < allowed)
            {
                let allowance = self.allowance(&record);
                let given = self.crew.give(offset, true, |job| {
                    (job.codec, job.shape, job.allowance) = (header.codec, header.shape, allowance);
                    job.payload.clear();
                    job.payload.try_extend(record.body(bytes))
                });
                if given.is_err() {
                    break;
                }
            }
            start = end;
        }
        false
    }

    fn forget_before(&mut self, offset: u64) {
        while self.crew.oldest().is_some_and(|oldest| oldest < offset) {
            self.crew.take(|_| ());
        }
    }

    /// Decodes the checked block at the input's offset, unless a thread has done so.
    pub(super) fn decode(
        &mut self,
        record: &Record,
        (header, codec): (BlockHeader, Known),
        input: &Input,
        decoded: &mut Decoded,
    ) -> Result<(), Fault> {
        let payload = record.body(input.bytes());
        if self.crew.size() > 1 {
            self.forget_before(input.offset());
            let swap_in = |job: &mut Decoding| {
                let is_same = (job.codec, job.shape) == (header.codec, header.shape)
                    && job.payload == payload;
                (job.has_succeeded && is_same).then(|| std::mem::swap(&mut job.decoded, decoded))
            };
            if self.crew.oldest() == Some(input.offset())
                && self.crew.take(swap_in).flatten().is_some()
            {
                return Ok(());
            }
            self.make_way_for(memory_for(record));
        }
        codec.decode(payload, header.shape, self.allowance(record), decoded)
    }

    /// The memory that decoding this record may take.
    fn allowance(&self, record: &Record) -> u64 {
        self.max_memory.saturating_sub(record.size() as u64)
    }
}

/// A record is held twice: in the input, and by its job.
fn memory_for(record: &Record) -> u64 {
    let memory = record.decoding_memory();
    2 * record.size() as u64 + memory.own + memory.most_inner
}

/// The header of a block that is worth a thread.
fn threaded_block(record: &Record) -> Option<BlockHeader> {
    let Header::Block(header) = record.header else {
        return None;
    };
    let is_large = match header.content()? {
        Content::Events => header.shape.marks >= THREADED_MARKS,
        Content::Bytes | Content::Pairs => header.shape.length >= THREADED_BYTES,
    };
    (is_large && !Known::find(header.codec)?.is_quick()).then_some(header)
}
