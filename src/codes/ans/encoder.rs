//! The tANS encoder. It works from the last symbol to the first, so that decoding runs forwards.

use super::{LANES, MAX_STATES, MAX_SYMBOLS, Weights};
use crate::bits::{BitWriter, WORD_BITS, bit_length, low_bits};
use crate::error::OutOfMemory;
use crate::kernels::tuned;
use crate::memory::Grow;

/// Scratch space for writing symbols: two bytes for each, and 12 KiB at most for the table.
#[derive(Default)]
pub(crate) struct Encoder {
    owners: Vec<u8>,
    /// The states of each symbol in turn, each plus the table's size.
    states: Vec<u16>,
    /// The bits of each round of the lanes, with their number above [`WORD_BITS`].
    rounds: Vec<u64>,
}

/// How to step back over one symbol.
#[derive(Clone, Copy, Default)]
struct Rule {
    /// Added to a state, this leaves the number of bits to shed in the upper half.
    width_bias: u32,
    /// Added to what remains of the state, with wrapping, this gives an index into `states`.
    index_bias: u32,
}

impl Encoder {
    /// Writes `weights`, then `symbols`, which must all be in their alphabet.
    pub(crate) fn write(
        &mut self,
        weights: &Weights,
        symbols: &[u8],
        out: &mut BitWriter,
    ) -> Result<(), OutOfMemory> {
        if weights.log == 0 {
            return Ok(());
        }
        weights.write(out)?;
        self.owners.grow_to(1 << weights.log)?;
        self.states.grow_to(MAX_STATES)?;
        self.rounds.grow_to(symbols.len() / LANES + 1)?;
        tuned(
            #[inline(always)]
            || self.write_symbols(weights, symbols, out),
        )
    }

    #[inline(always)]
    fn write_symbols(
        &mut self,
        weights: &Weights,
        symbols: &[u8],
        out: &mut BitWriter,
    ) -> Result<(), OutOfMemory> {
        let log = weights.log;
        let states = &mut self.states[..MAX_STATES];
        let rules = build(weights, &mut self.owners[..1 << log], states);
        let step_back = |state: &mut u32, symbol: u8| {
            let rule = rules[usize::from(symbol)];
            let width = state.wrapping_add(rule.width_bias) >> 16 & 31;
            let bits = *state & ((1 << width) - 1);
            let index = (*state >> width).wrapping_add(rule.index_bias);
            *state = states[index as usize % MAX_STATES].into();
            (u64::from(bits), width)
        };

        // No step follows a lane's last symbol, so any state of that symbol will do.
        let stepped = symbols.len().saturating_sub(LANES);
        let mut lanes = [1 << log; LANES];
        for (index, &symbol) in symbols.iter().enumerate().skip(stepped) {
            step_back(&mut lanes[index % LANES], symbol);
        }
        let round = |lanes: &mut [u32; LANES], symbols: &[u8]| {
            let (mut joined, mut joined_width) = (0, 0);
            for (state, &symbol) in lanes.iter_mut().zip(symbols).rev() {
                let (bits, width) = step_back(state, symbol);
                joined = joined << width | bits;
                joined_width += width;
            }
            u64::from(joined_width) << WORD_BITS | joined
        };
        let (whole, partial) = symbols[..stepped].as_chunks::<LANES>();
        let rounds = &mut self.rounds[..=whole.len()];
        rounds[whole.len()] = round(&mut lanes, partial);
        let mut hot_lanes = lanes;
        for (slot, symbols) in rounds.iter_mut().zip(whole).rev() {
            *slot = round(&mut hot_lanes, symbols);
        }

        for state in hot_lanes.into_iter().take(symbols.len()) {
            out.put(state.into(), log)?;
        }
        let split = |&round: &u64| (low_bits(round, WORD_BITS), (round >> WORD_BITS) as u32);
        let total_bits = rounds.iter().map(|round| split(round).1 as usize).sum();
        out.put_all(total_bits, rounds.iter().map(split))
    }
}

#[inline(always)]
fn build(weights: &Weights, owners: &mut [u8], states: &mut [u16]) -> [Rule; MAX_SYMBOLS] {
    let mut rules = [Rule::default(); MAX_SYMBOLS];
    let mut next_index = [0u16; MAX_SYMBOLS];
    let mut start = 0;
    for ((rule, next), &weight) in rules
        .iter_mut()
        .zip(&mut next_index)
        .zip(weights.as_slice())
    {
        let widest = weights.log + 1 - bit_length(weight.into());
        *rule = Rule {
            width_bias: (widest << 16) - (u32::from(weight) << widest),
            index_bias: u32::from(start).wrapping_sub(weight.into()),
        };
        *next = start;
        start += weight;
    }
    weights.spread(owners);
    for (state, &symbol) in owners.iter().enumerate() {
        let next = &mut next_index[usize::from(symbol)];
        states[usize::from(*next) % MAX_STATES] = (owners.len() + state) as u16;
        *next += 1;
    }
    rules
}
