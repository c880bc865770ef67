//! Generated events in every layout.

use fastrand::Rng;

pub const ROULETTE: f64 = 37.0;
pub const LENGTH: usize = 1 << 26;

/// Independent events, one in `one_in` of them false.
pub struct Events {
    pub length: usize,
    /// The positions of the falses.
    pub falses: Vec<u64>,
}

impl Events {
    pub fn new(seed: u64, length: usize, one_in: f64) -> Self {
        let (mut rng, mut next) = (Rng::with_seed(seed), 0);
        let falses = std::iter::from_fn(|| {
            next += ((1.0 - rng.f64()).ln() / (1.0 - 1.0 / one_in).ln()) as u64 + 1;
            (next <= length as u64).then_some(next - 1)
        });
        Self {
            length,
            falses: falses.collect(),
        }
    }

    pub fn bits(&self) -> Vec<u8> {
        let mut bits = vec![0xff; self.length / 8];
        self.falses
            .iter()
            .for_each(|&at| bits[at as usize / 8] ^= 1 << (at % 8));
        bits
    }

    pub fn bools(&self) -> Vec<u8> {
        let mut bools = vec![1; self.length];
        self.falses.iter().for_each(|&at| bools[at as usize] = 0);
        bools
    }

    pub fn runs(&self) -> Vec<u64> {
        self.falses
            .iter()
            .scan(0, |next, &at| Some(at - std::mem::replace(next, at + 1)))
            .collect()
    }

    /// The entropy at the rate that these events have, in bytes.
    pub fn entropy(&self) -> f64 {
        let rate = self.falses.len() as f64 / self.length as f64;
        -(rate * rate.log2() + (1.0 - rate) * (1.0 - rate).log2()) * self.length as f64 / 8.0
    }

    /// How far over the entropy a size is, in percent.
    pub fn excess(&self, size: usize) -> f64 {
        100.0 * (size as f64 / self.entropy() - 1.0)
    }
}

pub fn narrowed(values: &[u64]) -> Vec<u32> {
    values
        .iter()
        .map(|&value| u32::try_from(value).unwrap())
        .collect()
}
