//! Finds the factors of a block's positions from a sample of them.

use super::candidates::{Candidates, GLANCE};
use crate::bits::number_bits;
use crate::codes::binned::estimate_bits;
use crate::models::events::sample::stretches;

pub(super) const MAX_FACTORS: usize = 4;

/// The positions that are weighed.
const SAMPLE: usize = 512;
/// About what the inner block's header and the others take.
const HEADER_BITS: u64 = 80;

/// The factors, from that of the lowest digit up.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::models::events) struct Grid {
    factors: [u64; MAX_FACTORS],
    /// The first position's digits. They are chosen so that the others' seldom wrap round.
    digits: [u64; MAX_FACTORS],
    count: usize,
    /// Whether the lengths of streaks have the first factor too.
    pub(super) divides_streaks: bool,
    /// Whether the remainders take next to nothing.
    pub(in crate::models::events) is_exact: bool,
}

impl Grid {
    pub(super) fn factors(&self) -> &[u64] {
        &self.factors[..self.count]
    }

    /// The events in a step of the quotient.
    fn unit(&self) -> u64 {
        self.factors().iter().product()
    }

    /// What the first position counts as.
    pub(super) fn phase(&self) -> u64 {
        let digits = self.factors().iter().zip(self.digits).rev();
        digits.fold(0, |phase, (factor, digit)| phase * factor + digit)
    }
}

/// Some rising values, each with the one before it. They are counted from the block's first.
#[derive(Clone, Copy)]
struct Sample {
    neighbours: [[u64; 2]; SAMPLE],
    count: usize,
    /// How many values they stand for.
    total: u64,
}

/// What becomes of a sample when it is divided by a factor.
struct Division {
    factor: u64,
    /// The first value's remainder.
    digit: u64,
    /// The bits of the remainders and the factor.
    digit_bits: u64,
    step_bits: u64,
}

impl Division {
    fn bits(&self) -> u64 {
        self.digit_bits + self.step_bits
    }
}

/// The grid that best suits the streaks that start and end at `changes`, and about how many bits they
/// then take, if that is fewer than without it.
#[inline(never)]
pub(in crate::models::events) fn find(
    changes: &[u64],
    candidates: Candidates,
) -> Option<(Grid, u64)> {
    let pairs = changes.as_chunks::<2>().0;
    let (first, span) = (pairs[0][0], pairs[pairs.len() - 1][0] - pairs[0][0]);
    if span >> 63 != 0 {
        return None;
    }
    let indices = stretches(pairs.len() - 1, SAMPLE).flatten();
    let neighbours = indices.map(|index| [pairs[index][0] - first, pairs[index + 1][0] - first]);
    let mut sample = Sample {
        neighbours: [[0; 2]; SAMPLE],
        count: 0,
        total: pairs.len() as u64,
    };
    for (slot, two) in sample.neighbours.iter_mut().zip(neighbours) {
        (*slot, sample.count) = (two, sample.count + 1);
    }
    let plain_bits = sample.step_bits();
    let grids = candidates
        .iter()
        .filter_map(|factor| sample.grid_from(factor, span));
    // Of two true grids the coarser is better, whatever a sample says.
    let (mut grid, bits) = grids.reduce(|a, b| match a.0.is_exact && b.0.is_exact {
        true => std::cmp::max_by_key(b, a, |(grid, _)| grid.unit()),
        false => std::cmp::min_by_key(a, b, |&(_, bits)| bits),
    })?;
    // The other codecs see no structure in so long a block, but may well in its quotients.
    let shortens = pairs[pairs.len() - 1][1] >> 32 != 0 && (span / grid.unit()) >> 32 == 0;
    // A sample hides what it costs to give each multiple of a large factor a bin of its own.
    let is_coarse = grid.is_exact && grid.factors[0] >= 16 && pairs.len() > SAMPLE;
    let bits = if is_coarse {
        bits.min(plain_bits)
    } else {
        bits
    };
    let bits = if shortens || is_coarse {
        bits - bits / 16
    } else {
        bits
    };
    if bits + HEADER_BITS + plain_bits / 128 >= plain_bits {
        return None;
    }
    let streak_bits = |of: &dyn Fn(u64) -> u64| {
        let indices = stretches(pairs.len(), SAMPLE).flatten();
        bits_of(
            indices.map(|index| of(pairs[index][1] - pairs[index][0] - 1)),
            sample.total,
        )
    };
    let (factor, whole) = (grid.factors[0], streak_bits(&|streak| streak));
    let divided = streak_bits(&|streak| streak / factor) + streak_bits(&|streak| streak % factor);
    grid.divides_streaks = divided < whole;
    Some((
        grid,
        bits + HEADER_BITS + whole.min(divided) + u64::from(number_bits(first)),
    ))
}

/// The bits of `total` values like these, of which there are at most `SAMPLE`.
#[inline(never)]
fn bits_of(values: impl Iterator<Item = u64>, total: u64) -> u64 {
    let (mut sample, mut count) = ([0; SAMPLE], 0);
    for (slot, value) in sample.iter_mut().zip(values) {
        (*slot, count) = (value, count + 1);
    }
    estimate_bits(&sample[..count], total)
}

impl Sample {
    fn steps(&self) -> impl Iterator<Item = u64> {
        self.neighbours[..self.count]
            .iter()
            .map(|[before, value]| value - before)
    }

    fn step_bits(&self) -> u64 {
        bits_of(self.steps(), self.total)
    }

    /// Lends the remainders, in rising order.
    #[inline(never)]
    fn with_remainders<R>(&self, factor: u64, then: impl FnOnce(&[u64]) -> R) -> R {
        let mut remainders = [0; SAMPLE];
        let remainders = &mut remainders[..self.count];
        for (remainder, [_, value]) in remainders.iter_mut().zip(&self.neighbours) {
            *remainder = value % factor;
        }
        remainders.sort_unstable();
        then(remainders)
    }

    fn weigh(&self, factor: u64) -> Division {
        // The digit is made to wrap round in the widest stretch that no remainder falls in.
        let digit = self.with_remainders(factor, |remainders| {
            let around = remainders[0] + (factor - remainders[self.count - 1]);
            let holes = remainders.windows(2).map(|two| (two[1] - two[0], two[1]));
            (factor - holes.fold((around, remainders[0]), Ord::max).1) % factor
        });
        let neighbours = self.neighbours[..self.count].iter();
        let shifted = neighbours.map(|two| two.map(|value| value + digit));
        let digits = shifted.clone().map(|[_, value]| value % factor);
        let steps = shifted.map(|[before, value]| value / factor - before / factor);
        Division {
            factor,
            digit,
            digit_bits: bits_of(digits, self.total) + u64::from(number_bits(factor)),
            step_bits: bits_of(steps, self.total),
        }
    }

    /// The grid that starts with `factor` and goes on for as long as that pays, and its bits.
    #[inline(never)]
    fn grid_from(&self, factor: u64, mut span: u64) -> Option<(Grid, u64)> {
        let (mut grid, mut digit_bits, mut quotients) = (Grid::default(), 0, *self);
        let mut next = (factor <= span).then(|| self.weigh(factor))?;
        loop {
            let (factor, digit, step_bits) = (next.factor, next.digit, next.step_bits);
            (grid.factors[grid.count], grid.digits[grid.count]) = (factor, digit);
            grid.count += 1;
            (digit_bits, span) = (digit_bits + next.digit_bits, span / factor);
            for value in quotients.neighbours[..self.count].as_flattened_mut() {
                *value = (*value + digit) / factor;
            }
            // Short steps cannot hide another digit: the binned coder tells them all apart.
            let is_worth_a_look = grid.count < MAX_FACTORS
                && quotients.steps().filter(|&step| step >= 256).count() > quotients.count / 4;
            let further = is_worth_a_look
                .then(|| quotients.further_candidates())
                .and_then(|candidates| {
                    let fitting = candidates.iter().filter(|&factor| factor <= span);
                    let divisions = fitting.map(|factor| quotients.weigh(factor));
                    divisions.min_by_key(Division::bits)
                });
            match further {
                Some(further) if further.bits() + step_bits / 64 < step_bits => next = further,
                _ => {
                    grid.is_exact = digit_bits < self.total / 4 + 128 * grid.count as u64;
                    return Some((grid, digit_bits + step_bits));
                }
            }
        }
    }

    /// Once a factor is known, it is worth also looking for a digit that has few values, however
    /// they are spread.
    fn further_candidates(&self) -> Candidates {
        let spread = self.steps().step_by(self.count.div_ceil(GLANCE));
        let mut candidates = Candidates::among(spread).unwrap_or_default();
        let is_sparse = |factor: &u64| {
            let distinct = self.with_remainders(*factor, |all| all.chunk_by(u64::eq).count());
            4 * distinct as u64 <= (*factor).min(self.count as u64)
        };
        for base in [2_u64, 10] {
            let powers = std::iter::successors(Some(base), |power| power.checked_mul(base));
            let powers = powers
                .skip_while(|&power| power < 256)
                .take_while(is_sparse);
            powers
                .last()
                .into_iter()
                .for_each(|factor| candidates.add(factor));
        }
        candidates
    }
}
