//! The tANS decoder. Every step of a valid table leads to a state of it, whatever the bits.

use super::{LANES, MAX_STATES, MAX_SYMBOLS, Weights};
use crate::bits::{BitReader, bit_length};
use crate::error::Fault;
use crate::kernels::tuned;
use crate::memory::Grow;

/// Scratch space for reading symbols.
#[derive(Default)]
pub(crate) struct Decoder {
    owners: Vec<u8>,
    table: Vec<Entry>,
}

/// What a state means: a symbol, and a next state of `base` plus a field of `width` bits.
#[derive(Clone, Copy, Default)]
struct Entry {
    base: u16,
    width: u8,
    symbol: u8,
}

impl Decoder {
    /// Fills `symbols` from an alphabet of 1 to [`MAX_SYMBOLS`], after reading its weights.
    pub(crate) fn read(
        &mut self,
        input: &mut BitReader,
        alphabet: usize,
        symbols: &mut [u8],
    ) -> Result<(), Fault> {
        if alphabet == 1 {
            symbols.fill(0);
            return Ok(());
        }
        let weights = Weights::read(input, alphabet, symbols.len())?;
        self.owners.grow_to(MAX_STATES)?;
        self.table.grow_to(MAX_STATES)?;
        tuned(
            #[inline(always)]
            || {
                self.build(&weights);
                *input = self.read_symbols(input.clone(), weights.log, symbols);
            },
        );
        Ok(())
    }

    #[inline(always)]
    fn build(&mut self, weights: &Weights) {
        let owners = &mut self.owners[..1 << weights.log];
        weights.spread(owners);
        let mut ranks = [0; MAX_SYMBOLS];
        ranks[..weights.as_slice().len()].copy_from_slice(weights.as_slice());
        for (entry, &symbol) in self.table.iter_mut().zip(&*owners) {
            let rank = u32::from(ranks[usize::from(symbol)]);
            ranks[usize::from(symbol)] += 1;
            let width = weights.log + 1 - bit_length((rank | 1).into());
            *entry = Entry {
                base: ((rank << width) - (1 << weights.log)) as u16,
                width: width as u8,
                symbol,
            };
        }
    }

    /// Takes the reader by value, which keeps it in registers.
    #[inline(always)]
    fn read_symbols<'a>(
        &self,
        mut input: BitReader<'a>,
        log: u32,
        symbols: &mut [u8],
    ) -> BitReader<'a> {
        let table = &self.table[..MAX_STATES];
        let mut lanes = [0; LANES];
        for state in lanes.iter_mut().take(symbols.len()) {
            *state = input.take(log) as usize;
        }
        let mut round = |lanes: &mut [usize; LANES], symbols: &mut [u8]| {
            let mut word = input.peek();
            for (state, symbol) in lanes.iter_mut().zip(symbols) {
                let entry = table[*state % MAX_STATES];
                *symbol = entry.symbol;
                *state = usize::from(entry.base) + (word & ((1 << entry.width) - 1)) as usize;
                word >>= entry.width;
                input.skip(entry.width.into());
            }
        };
        let stepped = symbols.len().saturating_sub(LANES);
        let (whole, partial) = symbols[..stepped].as_chunks_mut::<LANES>();
        let mut hot_lanes = lanes;
        for symbols in whole {
            round(&mut hot_lanes, symbols);
        }
        lanes = hot_lanes;
        round(&mut lanes, partial);
        for (index, symbol) in symbols.iter_mut().enumerate().skip(stepped) {
            *symbol = table[lanes[index % LANES]].symbol;
        }
        input
    }
}
