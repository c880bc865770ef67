//! Learning chances: counters, and logistic mixing of their predictions, all in integers.
//!
//! A *logit* is ln(p / (1 - p)) in 256ths. Every table and rounding here is part of the format.

use super::range::{CERTAIN, Chance, Coder, EVEN};

/// Where [`squash`] comes within 2 of certainty.
const MAX_LOGIT: i32 = 2815;
const LOGITS: usize = 2 * MAX_LOGIT as usize + 1;

static SQUASH: [Chance; LOGITS] = {
    let mut table = [0; LOGITS];
    let middle = MAX_LOGIT as usize;
    let mut odds_against = 1u64 << 32;
    let mut logit = 0;
    while logit <= middle {
        let chance = ((1 << 48) / ((1 << 32) + odds_against)) as u32;
        table[middle + logit] = chance as Chance;
        table[middle - logit] = (CERTAIN - chance) as Chance;
        odds_against -= odds_against >> 8;
        logit += 1;
    }
    table
};

static STRETCH: [i16; 4096] = {
    let mut table = [0; 4096];
    let (mut slot, mut index) = (0, 0);
    while slot < table.len() {
        while (SQUASH[index] as usize) < 16 * slot + 8 {
            index += 1;
        }
        table[slot] = (index as i32 - MAX_LOGIT) as i16;
        slot += 1;
    }
    table
};

/// The share of its error, out of 2^15, by which a counter moves after so many decisions.
static STEP: [u16; SEEN_MASK as usize + 1] = {
    let mut table = [0; SEEN_MASK as usize + 1];
    let mut seen = 0;
    while seen < table.len() {
        table[seen] = ((1 << 15) / (seen + 3)) as u16;
        seen += 1;
    }
    table
};

/// The chance that a logit stands for.
#[inline(always)]
pub(crate) fn squash(logit: i32) -> Chance {
    SQUASH[(logit.clamp(-MAX_LOGIT, MAX_LOGIT) + MAX_LOGIT) as usize]
}

/// The logit of a chance.
#[inline(always)]
pub(crate) fn stretch(chance: Chance) -> i32 {
    i32::from(STRETCH[usize::from(chance >> 4)])
}

/// The chance of a true in one context: at first an average of all its decisions, later of the
/// recent ones. The chance fills the top 22 bits, and the number of decisions seen the rest.
#[derive(Clone, Copy)]
pub(crate) struct Counter(u32);

const SEEN_MASK: u32 = 1023;

impl Counter {
    pub(crate) const NEW: Self = Self((EVEN as u32) << 16);

    /// The chance of a true. A counter that has seen nothing yet starts from `guess`.
    #[inline(always)]
    pub(crate) fn chance_or(&mut self, guess: Chance) -> Chance {
        if self.0 & SEEN_MASK == 0 {
            self.0 = u32::from(guess) << 16;
        }
        ((self.0 >> 16) as Chance).max(1)
    }

    #[inline(always)]
    pub(crate) fn logit(self) -> i32 {
        stretch((self.0 >> 16) as Chance)
    }

    /// Codes a decision by this counter alone, and learns it.
    #[inline(always)]
    pub(crate) fn code(&mut self, coder: &mut impl Coder, decision: bool, memory: u32) -> bool {
        let decision = coder.code(((self.0 >> 16) as Chance).max(1), decision);
        self.learn(decision, memory);
        decision
    }

    /// Learns a decision, remembering about `memory` of them, which is below 1024.
    #[inline(always)]
    pub(crate) fn learn(&mut self, decision: bool, memory: u32) {
        let seen = self.0 & SEEN_MASK;
        let target = if decision { !SEEN_MASK } else { 0 };
        let error = i64::from(target) - i64::from(self.0 & !SEEN_MASK);
        let change = ((error * i64::from(STEP[seen as usize])) >> 15) as u32 & !SEEN_MASK;
        self.0 = self.0.wrapping_add(change) + u32::from(seen < memory);
    }
}

/// Weights for `N` logits, out of 2^16, learnt by gradient descent.
#[derive(Clone, Copy)]
pub(crate) struct Mixer<const N: usize> {
    weights: [i32; N],
}

impl<const N: usize> Mixer<N> {
    pub(crate) const fn new(weights: [i32; N]) -> Self {
        Self { weights }
    }

    /// Codes a decision by the weighted sum of `logits`, and learns from it at a `rate` of up to 128.
    #[inline(always)]
    pub(crate) fn code(
        &mut self,
        coder: &mut impl Coder,
        logits: [i32; N],
        rate: i32,
        decision: bool,
    ) -> bool {
        let mut sum = 0;
        for (&weight, logit) in self.weights.iter().zip(logits) {
            sum += i64::from(weight) * i64::from(logit);
        }
        let chance = squash((sum >> 16) as i32);
        let decision = coder.code(chance, decision);
        let error = (((i32::from(decision) << 16) - i32::from(chance)) * rate) >> 4;
        for (weight, logit) in self.weights.iter_mut().zip(logits) {
            // Only a forged payload could drive a weight far enough to wrap.
            *weight = weight.wrapping_add((logit * error + (1 << 15)) >> 16);
        }
        decision
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codes::range::RangeEncoder;

    #[test]
    fn squash_is_the_logistic_function_and_stretch_undoes_it() {
        for logit in -MAX_LOGIT..=MAX_LOGIT {
            let exact = f64::from(CERTAIN) / (1.0 + (-f64::from(logit) / 256.0).exp());
            assert!((f64::from(squash(logit)) - exact).abs() < 32.0);
        }
        for logit in -1000..=1000 {
            assert!((stretch(squash(logit)) - logit).abs() <= 2);
        }
        assert_eq!([i32::MIN, 0, i32::MAX].map(squash), [2, EVEN, 65534]);
    }

    #[test]
    fn a_counter_starts_from_its_guess_and_never_becomes_certain() {
        for memory in [1, 30, 1023] {
            let mut counter = Counter::NEW;
            assert_eq!(counter.chance_or(1000), 1000);
            (0..20_000).for_each(|_| counter.learn(true, memory));
            assert!(counter.chance_or(EVEN) > 65_500);
            (0..20_000).for_each(|_| counter.learn(false, memory));
            assert_eq!(counter.chance_or(EVEN), 1);
        }
    }

    #[test]
    fn a_mixer_finds_the_input_that_knows() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut out = Vec::new();
        let mut coder = RangeEncoder::new(&mut out);
        let mut mixer = Mixer::new([0, 1 << 16]);
        for _ in 0..8000 {
            let decision = rng.bool();
            let logits = [if decision { 500 } else { -500 }, rng.i32(-500..500)];
            mixer.code(&mut coder, logits, 16, decision);
        }
        coder.finish().unwrap();
        assert!(out.len() < 100);
    }
}
