//! Suggests factors from a glance at a few steps between positions.

use crate::bits::bit_length;
use crate::models::events::sample::stretches;

/// The steps that are looked at.
pub(super) const GLANCE: usize = 32;
const MAX_CANDIDATES: usize = 6;

/// The factors that a few of a block's gaps suggest, if any.
pub(in crate::models::events) fn glance_at_gaps(gaps: &[u32]) -> Option<Candidates> {
    // From the start of one streak to that of the next.
    let steps = stretches(gaps.len() - 1, 2 * GLANCE).flat_map(|stretch| {
        let streaks = gaps[stretch.start + 1..=stretch.end].split_inclusive(|&gap| gap > 0);
        let steps = streaks.map(|gaps| gaps.len() as u64 + u64::from(gaps[gaps.len() - 1]));
        steps.take(if gaps.len() > 2 * GLANCE {
            GLANCE / 2
        } else {
            GLANCE
        })
    });
    Candidates::among(steps)
}

/// The same, from where each streak starts and ends.
pub(in crate::models::events) fn glance_at_changes(changes: &[u64]) -> Option<Candidates> {
    let indices = stretches(changes.len() / 2 - 1, 2 * GLANCE).flat_map(|stretch| {
        stretch.take(if changes.len() > 4 * GLANCE + 2 {
            GLANCE / 2
        } else {
            GLANCE
        })
    });
    Candidates::among(indices.map(|index| changes[2 * index + 2] - changes[2 * index]))
}

/// Where many positions are off the grid, or all are a little, only a longer look finds two steps
/// that share its factor. The time is a small part of that of coding them.
pub(in crate::models::events) fn look_longer(changes: &[u64]) -> Option<Candidates> {
    const SMALLEST: u64 = 64;
    let count = changes.len() / 2 - 1;
    let step = |index: usize| changes[2 * index + 2] - changes[2 * index];
    let saving = |factor: u64| {
        let is_near = |index: &usize| {
            (step(*index) % factor + factor / 16) % factor <= factor / 8
                && step(*index) > factor / 2
        };
        let near = (0..count)
            .step_by(count / GLANCE)
            .take(GLANCE)
            .filter(is_near)
            .count();
        // Chance puts one step in eight so near a multiple.
        (3 * near > GLANCE).then(|| (near as u32 * (bit_length(factor) + 4), factor))
    };
    let tries = (count / 32).min(256);
    let divisors = (0..tries)
        .map(|index| count / tries * index)
        .map(|index| gcd(step(index), step(index + 1)));
    // So few steps cannot tell a factor from its own divisors, so the best three are weighed.
    let mut best = [(0, 0); 3];
    for found in divisors
        .filter(|&divisor| divisor >= SMALLEST)
        .filter_map(saving)
    {
        if found > best[0] && !best.contains(&found) {
            best[0] = found;
            best.sort_unstable();
        }
    }
    let mut candidates = Candidates::default();
    (best.iter().filter(|found| found.1 > 0)).for_each(|found| candidates.add(found.1));
    (candidates.count > 0).then_some(candidates)
}

#[derive(Default)]
pub(in crate::models::events) struct Candidates {
    factors: [u64; MAX_CANDIDATES],
    count: usize,
}

impl Candidates {
    /// The factors that most of the steps are multiples of, or nearly.
    pub(super) fn among(steps: impl Iterator<Item = u64>) -> Option<Self> {
        let (mut candidates, mut first, mut count) = (Self::default(), [0; GLANCE], 0);
        for (slot, step) in first.iter_mut().zip(steps) {
            (*slot, count) = (step, count + 1);
        }
        candidates.add_common_divisors(&first[..count]);
        candidates.add_powers(&first[..count]);
        (candidates.count > 0).then_some(candidates)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = u64> {
        self.factors[..self.count].iter().copied()
    }

    pub(super) fn add(&mut self, factor: u64) {
        if self.count < MAX_CANDIDATES && !self.iter().any(|known| known == factor) {
            self.factors[self.count] = factor;
            self.count += 1;
        }
    }

    fn add_common_divisors(&mut self, steps: &[u64]) {
        let multiples = |factor: u64| {
            steps
                .iter()
                .filter(|step| step.is_multiple_of(factor))
                .count()
        };
        // A small factor divides many steps by chance.
        let is_common = |&factor: &u64| {
            factor > 1 && 8 * multiples(factor) >= steps.len() * if factor < 16 { 7 } else { 3 }
        };
        let mut divisors = steps
            .chunks_exact(3)
            .take(4)
            .map(|three| three.iter().copied().fold(0, gcd));
        let Some(factor) = divisors.find(is_common) else {
            return;
        };
        // A coarser grid may hold most of the values, and a finer one nearly all.
        let finer = steps
            .iter()
            .map(|&step| gcd(factor, step))
            .filter(|&finer| finer > 1);
        let saving = |&finer: &u64| (multiples(finer) as u32 * (bit_length(finer) + 4), finer);
        self.add(finer.clone().max_by_key(saving).unwrap_or(factor));
        finer
            .filter(|&finer| multiples(finer) == steps.len())
            .for_each(|finer| self.add(finer));
    }

    /// Adds the powers of two and of ten that steps are within an eighth of a multiple of, as they are
    /// when the digits below are small. Chance does that to one step in four.
    fn add_powers(&mut self, steps: &[u64]) {
        const WITNESSES: usize = 12;
        const DOUBTERS: usize = 4;
        // Bit `k` of entry `n` says that more than `n` steps reach 2^k / 2, or are far from its multiples.
        let (mut reaching, mut far) = ([0_u64; WITNESSES], [0_u64; DOUBTERS]);
        let count_in = |counts: &mut [u64], mut carry: u64| {
            for more in counts {
                (*more, carry) = (*more | carry, *more & carry);
            }
        };
        for &step in steps {
            count_in(
                &mut reaching,
                crate::kernels::low_mask(bit_length(step) as usize + 1),
            );
            let turns = step ^ step << 1;
            count_in(&mut far, turns << 1 | turns << 2);
        }
        let near = reaching[WITNESSES - 1] & !far[DOUBTERS - 1] & !15;
        let mut highest = near & !(near >> 1);
        while highest != 0 {
            self.add(highest & highest.wrapping_neg());
            highest &= highest - 1;
        }

        let reach = reaching[WITNESSES - 1] / 2;
        let is_near = |&power: &u64| {
            let far = steps
                .iter()
                .filter(|&&step| (step % power + power / 8) % power > power / 4);
            far.take(DOUBTERS).count() < DOUBTERS
        };
        let powers = std::iter::successors(Some(100_u64), |power| power.checked_mul(10));
        let largest = powers
            .take_while(|&power| power <= reach)
            .filter(is_near)
            .last();
        largest.into_iter().for_each(|power| self.add(power));
    }
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    if a == 0 || b == 0 {
        return a | b;
    }
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    while b != 0 {
        b >>= b.trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b));
    }
    a << twos
}
