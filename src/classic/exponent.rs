//! Choosing the exponent.

use crate::error::{Error, Result};
use crate::options::MAX_EXPONENT;

/// The exponent that gives the shortest classic stream for independent events that are true with
/// this probability.
///
/// ```
/// assert_eq!(gizmo::best_exponent(36.0 / 37.0), Ok(5));
/// ```
///
/// # Errors
/// [`Error::Argument`] unless the probability is from 0 to 1.
pub fn best_exponent(probability: f64) -> Result<u8> {
    if !(0.0..=1.0).contains(&probability) {
        return Err(Error::Argument("a probability must be from 0 to 1"));
    }
    // A run costs k + 1 / (1 - p^(2^k)) bits, and one more k pays while p^(2^k) is over this.
    let golden = (5_f64.sqrt() - 1.0) / 2.0;
    let pays = |&exponent: &u8| probability.powf(2_f64.powi(exponent.into())) > golden;
    Ok((0..MAX_EXPONENT).take_while(pays).count() as u8)
}

/// The smallest exponent that codes `count` runs in the fewest bits. Runs of zero may be left out
/// of `runs`.
pub(super) fn cheapest(runs: impl Iterator<Item = u64> + Clone, count: u64) -> u8 {
    // One more costs a bit for each run, and saves half of each quotient, rounded up.
    let pays = |&exponent: &u8| {
        let saved = runs
            .clone()
            .map(|run| (run >> exponent).div_ceil(2))
            .fold(0, u64::saturating_add);
        saved > count
    };
    (0..MAX_EXPONENT).take_while(pays).count() as u8
}
