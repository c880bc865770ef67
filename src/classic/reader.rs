//! Reads the classic format into blocks, a batch of runs at a time.

use crate::error::{Error, Result};
use crate::events::{BATCH, Bits, Block, Streak};
use crate::io::{Input, Step};
use crate::kernels::{bitmap, classic as kernel};

/// How much input to have in hand when it can be fetched.
const READ_AHEAD: usize = 1 << 16;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Reader {
    exponent: u32,
    keep_terminator: bool,
    /// Bits of the first unread byte that are already spent.
    spent_bits: usize,
    /// The ones read so far of the code in hand, and the byte where they began.
    quotient: u64,
    code_offset: u64,
    has_run: bool,
    /// The last false has not been delivered, since it may be the terminator.
    holds_false: bool,
    length: u64,
    trues: u64,
}

impl Reader {
    /// The exponent byte has been consumed.
    pub(crate) fn new(exponent: u8, keep_terminator: bool) -> Self {
        Self {
            exponent: exponent.into(),
            keep_terminator,
            spent_bits: 0,
            quotient: 0,
            code_offset: 0,
            has_run: false,
            holds_false: false,
            length: 0,
            trues: 0,
        }
    }

    pub(crate) fn exponent(&self) -> u8 {
        self.exponent as u8
    }

    /// The trues delivered so far.
    pub(crate) fn trues(&self) -> u64 {
        self.trues
    }

    /// On `Step::Loaded`, `block` holds the next events, perhaps none.
    pub(crate) fn next(&mut self, input: &mut Input, block: &mut Block) -> Result<Step> {
        block.clear();
        input.fetch(READ_AHEAD)?;
        // Near the greatest length, each run is checked on its own.
        let is_quick =
            self.quotient == 0 && self.exponent <= kernel::MAX_EXPONENT && self.length < 1 << 63;
        if !(is_quick && (self.copy_events(input, block)? || self.read_batch(input, block)?)) {
            match self.read_run(input) {
                Ok(Some(run)) => self.load_run(run, block)?,
                Ok(None) if input.can_fetch() => {}
                Ok(None) if !input.is_complete() => return Ok(Step::NeedsInput),
                Ok(None) => return Ok(Step::End),
                // More followed the false in hand, so it is an event. The next call finds the fault again.
                Err(_) if self.holds_false && self.length < u64::MAX => {
                    block.push_streak(Streak {
                        value: false,
                        length: 1,
                    })?;
                    self.holds_false = false;
                }
                Err(error) => return Err(error),
            }
        }
        self.length += block.len();
        Ok(Step::Loaded)
    }

    fn advance_to(&mut self, bit: usize, input: &mut Input) {
        input.consume(bit / 8);
        self.spent_bits = bit % 8;
    }

    /// Notes that some runs are loaded, all but the last false if that may be the terminator.
    fn note_runs(&mut self, trues: u64) {
        self.trues += trues;
        self.has_run = true;
        self.holds_false = !self.keep_terminator;
    }

    /// With exponent 0 the codes are the events themselves, so they need only be copied.
    fn copy_events(&mut self, input: &mut Input, block: &mut Block) -> Result<bool> {
        let bytes = &input.bytes()[..input.bytes().len().min(READ_AHEAD / 4)];
        // The bit before the first unread one is a false: the one in hand, if there is one.
        let start = self.spent_bits.wrapping_sub(self.holds_false.into());
        let last = (self.exponent == 0 && bytes.len() >= 64)
            .then(|| bytes.iter().rposition(|&byte| byte != 0xff));
        let Some(last) = last.flatten().filter(|&last| last > 0) else {
            return Ok(false);
        };
        let end = 8 * last + 8 - bytes[last].trailing_ones() as usize;
        let length = (end - usize::from(!self.keep_terminator)).wrapping_sub(start);
        let out = block.hold_bitmap(length as u64)?.as_flattened_mut();
        let mut staged = [0; READ_AHEAD / 4 + 1];
        staged[1..][..=last].copy_from_slice(&bytes[..=last]);
        bitmap::swap_bit_order(&mut staged[1..][..=last]);
        let events = Bits::new(&staged, start.wrapping_add(8), length);
        events.copy_to(out, 0);
        self.note_runs(events.count_trues());
        self.advance_to(end, input);
        Ok(true)
    }

    fn read_batch(&mut self, input: &mut Input, block: &mut Block) -> Result<bool> {
        let held = usize::from(self.holds_false);
        let bytes = &input.bytes()[..input.bytes().len().min(READ_AHEAD)];
        let room = block.gap_room(held + BATCH.min(8 * bytes.len() + 1))?;
        room[0] = 0;
        let kernel::Read { count, end, trues } =
            kernel::read(bytes, self.spent_bits, self.exponent, &mut room[held..]);
        if count == 0 {
            return Ok(false);
        }
        let runs = &room[..held + count];
        let (total, events) = (runs.len(), trues + runs.len() as u64);
        if self.keep_terminator {
            block.hold_gaps(false, total, events, 0);
        } else {
            let last = u64::from(runs[total - 1]);
            block.hold_gaps(false, total - 1, events - last - 1, last);
        }
        self.note_runs(trues);
        self.advance_to(end, input);
        Ok(true)
    }

    fn load_run(&mut self, run: u64, block: &mut Block) -> Result<()> {
        let parts = [
            (false, self.holds_false.into()),
            (true, run),
            (false, self.keep_terminator.into()),
        ];
        for (value, length) in parts {
            block.push_streak(Streak { value, length })?;
        }
        self.note_runs(run);
        Ok(())
    }

    /// Reads one code of any length. `None` if the input runs out first, or ends where it may.
    /// A code at fault is left unread.
    fn read_run(&mut self, input: &mut Input) -> Result<Option<u64>> {
        if self.quotient == 0 {
            self.code_offset = input.offset();
        }
        self.read_ones(input);
        let (bytes, width) = (input.bytes(), self.exponent as usize + 1);
        let end = self.spent_bits + width;
        let Some(code) = bytes.get(..end.div_ceil(8)) else {
            let cause = match (bytes.is_empty() && self.quotient < 8, self.has_run) {
                _ if !input.is_complete() => return Ok(None),
                (true, true) => return Ok(None),
                (true, false) => "no run follows the exponent",
                (false, _) => "the input ends inside a code",
            };
            return Err(Error::Truncated {
                offset: input.offset() + bytes.len() as u64,
                cause,
            });
        };
        let code = code
            .iter()
            .fold(0_u128, |code, &byte| code << 8 | u128::from(byte))
            >> (end.wrapping_neg() % 8);
        let run = u128::from(self.quotient) << self.exponent | code & ((1 << self.exponent) - 1);
        let falses = u128::from(self.holds_false || self.keep_terminator);
        if u128::from(self.length) + run + falses > u64::MAX.into() {
            let cause = if run > u64::MAX.into() {
                "a run passes 64 bits"
            } else {
                "the stream's length passes 64 bits"
            };
            return Err(Error::Corrupt {
                offset: self.code_offset,
                cause,
            });
        }
        self.quotient = 0;
        self.advance_to(end, input);
        Ok(Some(run as u64))
    }

    /// Consumes ones up to the next zero, or to the end of the bytes in hand.
    fn read_ones(&mut self, input: &mut Input) {
        let bytes = &input.bytes()[..input.bytes().len().min(usize::MAX / 16)];
        let Some(first) = bytes.first() else { return };
        let mut end = self.spent_bits + (first << self.spent_bits).leading_ones() as usize;
        if end == 8 {
            let mut index = 1 + 64 * bitmap::count_uniform_groups(bytes[1..].as_chunks().0, true);
            index += bytes[index..]
                .iter()
                .take_while(|&&byte| byte == 0xff)
                .count();
            end = 8 * index
                + bytes
                    .get(index)
                    .map_or(0, |byte| byte.leading_ones() as usize);
        }
        self.quotient = self.quotient.saturating_add((end - self.spent_bits) as u64);
        self.advance_to(end, input);
    }
}
