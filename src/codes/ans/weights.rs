//! How a table's states are shared among the symbols, and how that is written.

use super::cost::{BIT, log2};
use super::{LANES, MAX_LOG, MAX_SYMBOLS};
use crate::bits::{BitReader, BitWriter, bit_length, exp_golomb_bits};
use crate::error::{Fault, OutOfMemory};

const LOG_BITS: u32 = 4;

/// The logarithm of the table size that suits `total` symbols. A larger table is more exact, but
/// takes longer to describe and to build.
pub(crate) fn table_log(total: u32) -> u32 {
    let length = bit_length(total.into());
    (length.saturating_sub(2)).min(length / 2 + 3).min(MAX_LOG)
}

/// The number of states of each symbol: at least one, and 2^`log` in all.
pub(crate) struct Weights {
    /// Zero just when there is one symbol, which then takes no bits at all.
    pub(super) log: u32,
    alphabet: usize,
    weights: [u16; MAX_SYMBOLS],
}

impl Weights {
    fn ones(log: u32, alphabet: usize) -> Self {
        Self {
            log,
            alphabet,
            weights: [1; MAX_SYMBOLS],
        }
    }

    /// Weights in proportion to `counts`, of which there are 1 to [`MAX_SYMBOLS`], all positive.
    pub(crate) fn fit(counts: &[u32]) -> Self {
        if counts.len() == 1 {
            return Self::ones(0, 1);
        }
        let total: u32 = counts.iter().sum();
        let log = table_log(total).max(bit_length(counts.len() as u64 - 1) + 1);
        let mut fitted = Self::ones(log, counts.len());
        let weights = &mut fitted.weights[..counts.len()];
        let scale = (1 << (32 + log)) / u64::from(total);
        let mut spare = 1 << log;
        for (weight, &count) in weights.iter_mut().zip(counts) {
            *weight = ((u64::from(count) * scale + (1 << 31)) >> 32).max(1) as u16;
            spare -= i32::from(*weight);
        }
        // Settle the rounding a state at a time. A state more or less changes a symbol's cost by
        // about count / (weight ± 1/2).
        let step = spare.signum();
        for _ in 0..spare.abs() {
            let (mut best, mut best_gain, mut best_halves) = (0, -1, 0);
            for (symbol, (&weight, &count)) in weights.iter().zip(counts).enumerate() {
                let gain = i64::from(step) * i64::from(count);
                let halves = i64::from(2 * i32::from(weight) + step);
                if halves > 1 && gain * best_halves > best_gain * halves {
                    (best, best_gain, best_halves) = (symbol, gain, halves);
                }
            }
            weights[best] = weights[best].wrapping_add_signed(step as i16);
        }
        fitted
    }

    pub(super) fn as_slice(&self) -> &[u16] {
        &self.weights[..self.alphabet]
    }

    /// What symbols with these `counts` cost, in units of [`BIT`].
    pub(crate) fn symbols_cost(&self, counts: &[u32]) -> u64 {
        let cost = |(&weight, &count): (&u16, &u32)| {
            u64::from(count) * (u64::from(self.log) * BIT - log2(weight.into()))
        };
        self.as_slice().iter().zip(counts).map(cost).sum()
    }

    /// About what is written beyond the symbols: the weights, and the slack in the first states.
    pub(crate) fn overhead_bits(&self) -> u64 {
        if self.log == 0 {
            return 0;
        }
        let fields = self.fields();
        let weights: u32 = fields.map(|(v, order)| exp_golomb_bits(v, order)).sum();
        let slack = self.log - self.alphabet.ilog2();
        u64::from(LOG_BITS + weights + LANES as u32 * slack)
    }

    /// Every weight but the last, which is implied, as a value and an Exp-Golomb order.
    fn fields(&self) -> impl Iterator<Item = (u64, u32)> {
        let mut order = first_order(self.log, self.alphabet);
        self.weights[..self.alphabet - 1]
            .iter()
            .map(move |&weight| {
                let field = (u64::from(weight - 1), order);
                order = next_order(order, weight);
                field
            })
    }

    pub(super) fn write(&self, out: &mut BitWriter) -> Result<(), OutOfMemory> {
        out.put(self.log.into(), LOG_BITS)?;
        self.fields()
            .try_for_each(|(value, order)| out.put_exp_golomb(value, order))
    }

    /// Reads the weights of an alphabet of 2 to [`MAX_SYMBOLS`], for a string of `count` symbols.
    pub(super) fn read(
        input: &mut BitReader,
        alphabet: usize,
        count: usize,
    ) -> Result<Self, Fault> {
        let log = input.take(LOG_BITS) as u32;
        // Bounding the table by the count keeps the time to build it in proportion to the output.
        if log > MAX_LOG.min(bit_length(count as u64) + 1) || 1 << log < alphabet {
            return Err(Fault::Corrupt("an ANS table has an impossible size"));
        }
        let mut read = Self::ones(log, alphabet);
        let mut spare = (1 << log) - alphabet as u64;
        let mut order = first_order(log, alphabet);
        for weight in &mut read.weights[..alphabet - 1] {
            let extra = input.take_exp_golomb(order)?;
            spare = spare
                .checked_sub(extra)
                .ok_or(Fault::Corrupt("ANS weights overfill their table"))?;
            *weight += extra as u16;
            order = next_order(order, *weight);
        }
        read.weights[alphabet - 1] += spare as u16;
        Ok(read)
    }

    /// Gives each of the 2^`log` states in `owners` a symbol. Stepping by the golden ratio spreads
    /// every symbol's states evenly, which keeps its real cost near its ideal one.
    #[inline(always)]
    pub(super) fn spread(&self, owners: &mut [u8]) {
        const STEPS: [usize; MAX_LOG as usize + 1] =
            [1, 1, 3, 5, 7, 19, 37, 79, 157, 317, 633, 1269, 2531];
        let (step, mask) = (STEPS[self.log as usize], owners.len() - 1);
        let mut state = 0;
        for (symbol, &weight) in self.as_slice().iter().enumerate() {
            for _ in 0..weight {
                owners[state & mask] = symbol as u8;
                state += step;
            }
        }
    }
}

fn first_order(log: u32, alphabet: usize) -> u32 {
    log.saturating_sub(bit_length(alphabet as u64))
}

/// Neighbouring symbols tend to have like weights.
fn next_order(order: u32, weight: u16) -> u32 {
    (order + bit_length(u64::from(weight - 1))) / 2
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bits::written;

    #[test]
    fn fitted_weights_fill_the_table() {
        let mut rng = fastrand::Rng::with_seed(5);
        for _ in 0..500 {
            let counts: Vec<u32> = (0..rng.usize(1..=MAX_SYMBOLS))
                .map(|_| 1 + (rng.u32(..1 << 16) >> rng.u32(..30)))
                .collect();
            let fitted = Weights::fit(&counts);
            assert!(!fitted.as_slice().contains(&0));
            assert_eq!(fitted.as_slice().iter().sum::<u16>(), 1 << fitted.log);
        }
    }

    #[test]
    fn bad_weights_are_corrupt() {
        for (log, count, extra, cause) in [
            (13, 65_536, 0, "an ANS table has an impossible size"),
            (5, 7, 0, "an ANS table has an impossible size"),
            (1, 7, 0, "an ANS table has an impossible size"),
            (2, 7, 2, "ANS weights overfill their table"),
        ] {
            let bytes = written(|out| {
                out.put(log, LOG_BITS)?;
                out.put_exp_golomb(extra, 0)
            });
            let read = Weights::read(&mut BitReader::new(&bytes), 3, count);
            assert_eq!(read.err(), Some(Fault::Corrupt(cause)));
        }
    }
}
