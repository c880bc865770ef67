//! Finding large values that recur, as periodic data's do, so that each can have an exact bin.

use super::Value;
use super::survey::{Cells, EXACT_SLOTS, SEATS, Survey, hash, seat_of, slot_of, slot_width};
use crate::bits::{bit_length, number_bits};
use crate::codes::ans::cost::{BIT, NAT, log2};
use crate::kernels::tuned;

/// The sample is this many stretches of neighbours: a stride could fall in step with a period.
const STRETCHES: usize = 16;
const STRETCH_LENGTH: usize = 64;
const COUNTERS: usize = STRETCHES * STRETCH_LENGTH;
/// Leaves most of the alphabet to the other bins.
const MAX_POPULAR: usize = 128;
/// A smaller saving within the sample could well be chance.
const MIN_EVIDENCE: u64 = 12 * BIT;

/// Seats the values that are so much commoner than the rest of their slots as to repay a bin.
#[inline(never)]
pub(super) fn seat_popular<T: Value>(values: &[T], survey: &Survey<T>, cells: &mut Cells) {
    tuned(
        #[inline(always)]
        || {
            if survey.slot_limit <= EXACT_SLOTS {
                return;
            }
            let bits = (bit_length(values.len() as u64) + 1).min(COUNTERS.ilog2());
            let mut candidates = [T::default(); COUNTERS];
            let mut counts = [0u16; COUNTERS];
            let mut sampled = 0;
            for part in values.chunks(values.len().div_ceil(STRETCHES).max(STRETCH_LENGTH)) {
                let stretch = &part[..part.len().min(STRETCH_LENGTH)];
                sampled += stretch.len() as u32;
                for &value in stretch {
                    // A value that has been seen twice keeps its counter.
                    let index = hash(value.into(), bits) % COUNTERS;
                    let (held, count) = (candidates[index], counts[index]);
                    candidates[index] = std::hint::select_unpredictable(count < 2, value, held);
                    counts[index] = count.max(u16::from(held != value)) + u16::from(held == value);
                }
            }

            let total = values.len() as u32;
            let mut seated_counts = [0; SEATS];
            let mut seated = 0;
            // Without branches, since which values recur cannot be predicted.
            let mut recurring = 0;
            for index in 0..COUNTERS.min(1 << bits) {
                let (value, count) = (candidates[index], counts[index]);
                (
                    candidates[recurring % COUNTERS],
                    counts[recurring % COUNTERS],
                ) = (value, count);
                recurring += usize::from((count >= 2) & (value.into() >= EXACT_SLOTS as u64));
            }
            let (bit_price, log_thinning) = (
                BIT * u64::from(sampled) / u64::from(total),
                log2(total) - log2(sampled),
            );
            for (&value, &count) in candidates[..recurring].iter().zip(&counts) {
                let value = value.into();
                let price = u64::from(number_bits(value) + 8) * bit_price;
                let saving = saving(value, count.into(), survey, log_thinning);
                let rival = &mut seated_counts[seat_of(value)];
                if saving > price.max(MIN_EVIDENCE) && count > *rival && seated < MAX_POPULAR {
                    seated += usize::from(*rival == 0);
                    *rival = count;
                    cells.seat(value);
                }
            }
        },
    )
}

/// What an exact bin saves on the `count` times that `value` is in the sample: the log-likelihood
/// ratio of that count against an even share of its slot. `log_thinning` is the logarithm of how
/// many values there are to each one sampled.
#[inline(always)]
fn saving<T: Value>(value: u64, count: u32, survey: &Survey<T>, log_thinning: u64) -> u64 {
    let slot = slot_of(value);
    let width = match survey.greatest[slot].into() - survey.least[slot].into() {
        0 => slot_width(value),
        span => bit_length(span),
    };
    let log_excess = (log2(count) + log_thinning + u64::from(width) * BIT)
        .saturating_sub(log2(survey.counts[slot]));
    // The first sighting only picked the value out, and proves nothing about a larger population.
    let sightings = count - u32::from(log_thinning > 0);
    // The even share counts only where a value fills most of a narrow slot.
    let share = u64::from(count).checked_shr(log_excess.div_ceil(BIT) as u32);
    let share = share.unwrap_or(0) * u64::from(log_excess >= BIT / 2);
    (u64::from(sightings) * log_excess + share * NAT).saturating_sub(u64::from(sightings) * NAT)
}
