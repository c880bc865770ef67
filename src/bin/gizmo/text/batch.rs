//! Collects values, so that they are handed over many at a time.

use super::error::Problem;
use super::{Item, Kind, value};

const FULL_COUNT: usize = 1 << 15;

pub struct Batch {
    kind: Kind,
    /// Whole words of events.
    bits: Vec<u8>,
    /// The events that do not yet fill a word, from the lowest bit.
    tail: u64,
    tail_count: u32,
    numbers: Vec<u64>,
    previous: Option<u64>,
}

impl Batch {
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            bits: Vec::new(),
            tail: 0,
            tail_count: 0,
            numbers: Vec::new(),
            previous: None,
        }
    }

    pub fn is_full(&self) -> bool {
        self.bits.len().max(self.numbers.len()) >= FULL_COUNT
    }

    /// Adds the value that `token` spells.
    pub fn push(&mut self, token: &[u8]) -> Result<(), Problem> {
        if self.kind == Kind::Events {
            let event = value::event(token).ok_or_else(|| value::not_an_event(token))?;
            self.push_events(event.into(), 1);
            return Ok(());
        }
        let number = value::number(token)?;
        if let Some(previous) = self.previous.replace(number)
            && self.kind == Kind::RisingNumbers
            && number <= previous
        {
            return Err(Problem::new(
                format!("positions must rise, but {number} follows {previous}"),
                "add --sort to accept any order, and duplicates",
            ));
        }
        self.numbers.push(number);
        Ok(())
    }

    /// Adds 1 to 64 events. The bits of `events` above them are zero.
    #[inline]
    pub fn push_events(&mut self, events: u64, count: u32) {
        self.tail |= events << self.tail_count;
        let room = 64 - self.tail_count;
        if count < room {
            self.tail_count += count;
        } else {
            self.bits.extend_from_slice(&self.tail.to_le_bytes());
            self.tail = events.checked_shr(room).unwrap_or(0);
            self.tail_count = count - room;
        }
    }

    pub fn deliver<E>(&mut self, sink: &mut impl FnMut(Item) -> Result<(), E>) -> Result<(), E> {
        let count = self.bits.len() * 8 + self.tail_count as usize;
        if count > 0 {
            self.bits.extend_from_slice(&self.tail.to_le_bytes());
            let bits = &self.bits[..count.div_ceil(8)];
            sink(Item::Events { bits, count })?;
            self.bits.clear();
            (self.tail, self.tail_count) = (0, 0);
        }
        if !self.numbers.is_empty() {
            sink(Item::Numbers(&self.numbers))?;
            self.numbers.clear();
        }
        Ok(())
    }
}
