//! Interleaved tabled asymmetric numeral systems (tANS) over byte-sized symbols.
//!
//! After Jarek Duda, "Asymmetric numeral systems", arXiv:1311.2540. The bits are specified in
//! `docs/format/binned.md`.

mod bytes;
pub(crate) mod cost;
mod decoder;
mod encoder;
mod weights;

pub(crate) use decoder::Decoder;
pub(crate) use encoder::Encoder;
pub(crate) use weights::{Weights, table_log};

/// The largest alphabet.
pub(crate) const MAX_SYMBOLS: usize = 256;
/// Symbols take turns among this many states, so that their table look-ups overlap.
const LANES: usize = 4;
/// The base 2 logarithm of the largest table. One bit field holds a step of every lane.
const MAX_LOG: u32 = 12;
const MAX_STATES: usize = 1 << MAX_LOG;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bits::{BitReader, written};

    /// Returns the bits written and the bits predicted.
    fn round_trip(symbols: &[u8], alphabet: usize) -> (u64, u64) {
        let mut counts = vec![0; alphabet];
        symbols.iter().for_each(|&s| counts[usize::from(s)] += 1);
        let weights = Weights::fit(&counts);
        let bytes = written(|out| Encoder::default().write(&weights, symbols, out));
        let mut input = BitReader::new(&bytes);
        let mut decoded = vec![9; symbols.len()];
        let mut decoder = Decoder::default();
        decoder.read(&mut input, alphabet, &mut decoded).unwrap();
        assert_eq!(input.finish(), Ok(()));
        assert_eq!(decoded, symbols);
        let predicted = weights.overhead_bits() + weights.symbols_cost(&counts) / cost::BIT;
        (bytes.len() as u64 * 8, predicted)
    }

    #[test]
    fn every_alphabet_and_tail_round_trips() {
        let mut rng = fastrand::Rng::with_seed(3);
        for last in 0..=u8::MAX {
            for extra in [0, 1, 2, 3, 4, 5, 700] {
                let mut symbols: Vec<u8> = (0..=last).collect();
                symbols.extend((0..extra).map(|_| rng.u8(..=last).min(rng.u8(..=last))));
                rng.shuffle(&mut symbols);
                round_trip(&symbols, usize::from(last) + 1);
            }
        }
    }

    #[test]
    fn the_size_is_as_predicted() {
        let mut rng = fastrand::Rng::with_seed(4);
        let symbols: Vec<u8> = (0..50_000)
            .map(|_| (rng.u32(..) | 256).trailing_zeros() as u8)
            .collect();
        let (actual, predicted) = round_trip(&symbols, 9);
        assert!(actual.abs_diff(predicted) < predicted / 500);
    }

    #[test]
    fn one_symbol_costs_nothing() {
        assert_eq!(round_trip(&[0; 1000], 1), (0, 0));
    }
}
