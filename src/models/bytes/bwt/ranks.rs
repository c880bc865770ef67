//! The model of move-to-front ranks, coded from last to first.
//!
//! Going backwards, a rank's symbol is at the front of the table before the rank is read, so the
//! symbol and its history can be contexts. The idea is from the compressor mnzip.

use super::code_plain;
use super::recency::Recency;
use crate::codes::mixer::{Counter, Mixer};
use crate::codes::range::Coder;
use crate::error::{Fault, OutOfMemory};
use crate::memory::filled;

/// What the decoder holds in place of ranks. Not 0, so that looking ahead for zeros stops at once.
pub(super) const UNKNOWN: u8 = 1;

/// Zeros are coded one by one up to this many in a row, and the rest as a number.
const LONG_RUN: u8 = 32;
/// The octaves of that number.
const LONG_OCTAVES: usize = 27;
/// Ranks from here up cost enough questions for a repeat to be worth one of its own.
const MIN_REPEATED: u8 = 8;

/// A question's node is one of these plus its octave, its run's class, or its place in a tree of
/// digits. Octave 0 has no digits, which leaves room for the last classes.
const OCTAVE_NODES: usize = 0;
const REPEAT_NODE: usize = 7;
const ZERO_NODES: usize = 8;
const DIGIT_NODES: usize = 16;
const NODES: usize = 48;

/// One row of counters with no context, 256 by symbol, and 256 by history.
const ROWS: usize = 1 + 256 + 256;
/// How many decisions each of those three remembers.
const MEMORIES: [u32; 3] = [15, 30, 255];
const UNMIXED_MEMORY: u32 = 255;

/// Sorts values into 16 classes: exact up to 3, then two an octave.
static CLASS: [u8; 256] = {
    let mut classes = [0; 256];
    let mut value = 1;
    while value < classes.len() {
        let octave = value.ilog2() as usize;
        classes[value] = (2 * octave + ((2 * value) >> octave & 1)) as u8;
        value += 1;
    }
    classes[1] = 1;
    classes
};

fn class(value: u8) -> u8 {
    CLASS[usize::from(value)]
}

/// Running means of what a symbol did before.
#[derive(Clone, Copy, Default)]
struct Habit {
    rank: u8,
    run_class: u8,
}

#[derive(Clone, Copy)]
struct Context {
    symbol: u8,
    history: u8,
    /// How fast the mixers learn.
    rate: i32,
}

pub(super) struct RankModel {
    counters: Vec<[Counter; NODES]>,
    mixers: [Mixer<3>; NODES],
    /// The low digits of high ranks are nearly noise, and not worth the time of mixing.
    low_digits: [Counter; 256],
    long_octaves: [Counter; LONG_OCTAVES],
}

impl RankModel {
    /// What [`Self::new`] allocates.
    pub(super) const MEMORY: usize = ROWS * size_of::<[Counter; NODES]>();

    pub(super) fn new() -> Result<Self, OutOfMemory> {
        Ok(Self {
            counters: filled(ROWS, [Counter::NEW; NODES])?,
            mixers: [Mixer::new([3 << 13; 3]); NODES],
            low_digits: [Counter::NEW; 256],
            long_octaves: [Counter::NEW; LONG_OCTAVES],
        })
    }

    /// Codes the ranks in `bytes`, and replaces each with its symbol. `table` is the final one.
    /// Only decoding can fail.
    #[inline(always)]
    pub(super) fn code_all(
        &mut self,
        coder: &mut impl Coder,
        mut table: Recency,
        mut bytes: &mut [u8],
    ) -> Result<(), Fault> {
        let mut habits = [Habit::default(); 256];
        let mut last_rank = 0;
        // A bit for each of the last eight ranks: whether it was high, and equal to the one before.
        let mut repeats = 0u8;
        let mut turns = 0u32;
        while !bytes.is_empty() {
            let symbol = table.front();
            let habit = &mut habits[usize::from(symbol)];
            let with = |history| Context {
                symbol,
                history,
                rate: 6 + (32 >> (turns >> 11).min(6)),
            };
            let rank_class = class(habit.rank);

            let context = with(16 * habit.run_class + rank_class);
            let zeros = self.code_zeros(coder, context, bytes)?;
            let before_zeros = bytes.len() - zeros;
            let Some((byte, earlier)) = bytes[..before_zeros].split_last_mut() else {
                break;
            };
            if table.last_rank() == 0 {
                return Err(Fault::Corrupt("a BWT rank lies outside its table"));
            }

            let run_class = class(zeros.min(LONG_RUN.into()) as u8);
            let is_repeat = repeats.count_ones() >= 2
                && self.ask(coder, with(repeats), REPEAT_NODE, *byte == last_rank);
            let rank = if is_repeat {
                last_rank
            } else {
                let context = with(16 * run_class + rank_class);
                self.code_rank(coder, context, *byte, table.last_rank())
            };
            (*byte, bytes) = (symbol, earlier);
            table.move_back(rank);

            habit.rank = (u16::from(habit.rank) + u16::from(rank)).div_ceil(2) as u8;
            habit.run_class = (habit.run_class + run_class).div_ceil(2);
            repeats = repeats << 1 | u8::from(rank == last_rank && rank >= MIN_REPEATED);
            last_rank = rank;
            turns += 1;
        }
        Ok(())
    }

    /// Codes how many zeros end `bytes`, and replaces them with the symbol.
    #[inline(always)]
    fn code_zeros(
        &mut self,
        coder: &mut impl Coder,
        context: Context,
        bytes: &mut [u8],
    ) -> Result<usize, Fault> {
        for (zeros, byte) in (0..LONG_RUN).zip(bytes.iter_mut().rev()) {
            let node = ZERO_NODES + usize::from(class(zeros));
            if !self.ask(coder, context, node, *byte == 0) {
                return Ok(zeros.into());
            }
            *byte = context.symbol;
        }
        let left = bytes.len().saturating_sub(LONG_RUN.into());
        if left == 0 {
            return Ok(bytes.len());
        }
        let more = bytes[..left].iter().rev().take_while(|&&rank| rank == 0);
        let more = self.code_number(coder, more.count() as u32 + 1) as usize - 1;
        let Some(start) = left.checked_sub(more) else {
            return Err(Fault::Corrupt("a BWT run passes the start of its block"));
        };
        bytes[start..left].fill(context.symbol);
        Ok(bytes.len() - start)
    }

    /// Codes a number from 1 up.
    #[inline(always)]
    fn code_number(&mut self, coder: &mut impl Coder, number: u32) -> u32 {
        let mut octave = 0;
        for counter in &mut self.long_octaves {
            if !counter.code(coder, number >> octave > 1, UNMIXED_MEMORY) {
                break;
            }
            octave += 1;
        }
        1 << octave | code_plain(coder, number, octave)
    }

    /// Codes a rank from 1 to `limit`. No payload can give any other.
    #[inline(always)]
    fn code_rank(&mut self, coder: &mut impl Coder, context: Context, rank: u8, limit: u8) -> u8 {
        let (rank, limit) = (usize::from(rank), usize::from(limit));
        let mut octave = 0;
        while limit >> octave > 1
            && self.ask(coder, context, OCTAVE_NODES + octave, rank >> octave > 1)
        {
            octave += 1;
        }
        let mut prefix = 1;
        for place in (0..octave).rev() {
            let digit = rank >> place & 1 == 1;
            let digit = if (2 * prefix + 1) << place > limit {
                false
            } else if prefix < 4 {
                self.ask(coder, context, DIGIT_NODES + 4 * octave + prefix, digit)
            } else {
                self.low_digits[(1 << octave) + prefix].code(coder, digit, UNMIXED_MEMORY)
            };
            prefix = 2 * prefix + usize::from(digit);
        }
        prefix as u8
    }

    #[inline(always)]
    fn ask(&mut self, coder: &mut impl Coder, context: Context, node: usize, answer: bool) -> bool {
        let counters = &mut self.counters[..ROWS];
        let rows = [
            0,
            1 + usize::from(context.symbol),
            257 + usize::from(context.history),
        ];
        let logits = rows.map(|row| counters[row][node].logit());
        let answer = self.mixers[node].code(coder, logits, context.rate, answer);
        for (row, memory) in rows.into_iter().zip(MEMORIES) {
            counters[row][node].learn(answer, memory);
        }
        answer
    }
}
