//! Independent events, range coded under the geometric law that the block's counts imply.
//!
//! Each rare event is coded as the run of common ones before it. Under a geometric law the binary
//! digits of a run are independent, so a Rice code with the right chance on each bit is exact.

use crate::codes::range::{Chance, Coder, EVEN, RangeDecoder, RangeEncoder};
use crate::error::{Fault, OutOfMemory};

/// The most rare events in a block, which bounds the decoder's work.
pub(crate) const MAX_RARE: u64 = 1 << 21;

const OVERSHOOT: Fault = Fault::Corrupt("a geometric run passes the end of its block");

struct Law {
    /// How many low digits of a run are coded one by one.
    exponent: usize,
    digit_chances: [Chance; 64],
    /// The chance that a run goes on for another 2^`exponent` events.
    longer_chance: Chance,
}

impl Law {
    fn fit(events: u64, rare: u64) -> Self {
        const ONE: u128 = 1 << 64;
        // The chance of 2^exponent common events in a row. It is at most ONE - 2 to begin with,
        // so 63 squarings take it below a half.
        let mut survival = u128::from(events - rare) * ONE / u128::from(events);
        let mut exponent = 0;
        let mut digit_chances = [0; 64];
        while survival > ONE / 2 {
            digit_chances[exponent] = ((survival << 16) / (ONE + survival)) as Chance;
            survival = survival * survival / ONE;
            exponent += 1;
        }
        Self {
            exponent,
            digit_chances,
            longer_chance: (survival >> 48) as Chance,
        }
    }

    /// Codes a run. Returns `None` if the one read is above `limit`.
    #[inline(always)]
    fn code(&self, coder: &mut impl Coder, run: u64, limit: u64) -> Option<u64> {
        let stride = 1 << self.exponent;
        let mut coded = 0u64;
        while coder.code(self.longer_chance, run.wrapping_sub(coded) >= stride) {
            coded = coded.checked_add(stride).filter(|&sum| sum <= limit)?;
        }
        for (digit, &chance) in self.digit_chances[..self.exponent].iter().enumerate().rev() {
            coded |= u64::from(coder.code(chance, run >> digit & 1 == 1)) << digit;
        }
        (coded <= limit).then_some(coded)
    }

    /// Codes the last run, which is free if it takes all the common events left. It does in any
    /// stream that ends at its last position.
    fn code_last(&self, coder: &mut impl Coder, run: u64, limit: u64) -> Option<u64> {
        if coder.code(EVEN, run < limit) {
            self.code(coder, run, limit.checked_sub(1)?)
        } else {
            Some(limit)
        }
    }
}

/// The entropy of independent events in bytes, rounded down: what this codec takes, unless the block
/// ends in an unlikely run.
pub(crate) fn likely_size(events: u64, rare: u64) -> u64 {
    // `count` times log2(events / `count`), which is found to 32 binary places by squaring.
    let information = |count: u64| {
        let ratio = (u128::from(events) << 48) / u128::from(count);
        let mut log = u128::from(ratio.ilog2() - 48);
        let mut rest = ratio >> log;
        for _ in 0..32 {
            rest = (rest * rest) >> 48;
            let digit = rest >> 49;
            (log, rest) = (log << 1 | digit, rest >> digit);
        }
        u128::from(count) * log
    };
    ((information(rare) + information(events - rare)) >> 35) as u64
}

/// Appends the payload for (gap, streak) `pairs` whose streaks sum to `rare`, at most [`MAX_RARE`].
pub(crate) fn encode(
    events: u64,
    rare: u64,
    pairs: impl Iterator<Item = (u64, u64)>,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    debug_assert!((1..=MAX_RARE.min(events / 2)).contains(&rare));
    let law = Law::fit(events, rare);
    let mut coder = RangeEncoder::new(out);
    let (mut common_left, mut rare_left) = (events - rare, rare);
    for (mut run, streak) in pairs {
        for _ in 0..streak {
            rare_left -= 1;
            if rare_left == 0 {
                law.code_last(&mut coder, run, common_left);
            } else {
                law.code(&mut coder, run, common_left);
            }
            common_left -= run;
            run = 0;
        }
    }
    coder.finish()
}

/// Gives each (gap, streak) pair to `emit`. The common events after the last pair are left implied.
pub(crate) fn decode(
    events: u64,
    rare: u64,
    payload: &[u8],
    mut emit: impl FnMut(u64, u64) -> Result<(), Fault>,
) -> Result<(), Fault> {
    if !(1..=MAX_RARE.min(events / 2)).contains(&rare) {
        return Err(Fault::Corrupt(
            "a geometric block's count of rare events is out of range",
        ));
    }
    let law = Law::fit(events, rare);
    let mut coder = RangeDecoder::new(payload)?;
    let mut common_left = events - rare;
    let (mut gap, mut streak) = (0, 0);
    for rare_left in (0..rare).rev() {
        let run = if rare_left == 0 {
            law.code_last(&mut coder, 0, common_left)
        } else {
            law.code(&mut coder, 0, common_left)
        };
        let run = run.ok_or(OVERSHOOT)?;
        common_left -= run;
        if run > 0 {
            if streak > 0 {
                emit(gap, streak)?;
            }
            (gap, streak) = (run, 0);
        }
        streak += 1;
    }
    coder.finish()?;
    emit(gap, streak)
}

/// The checks here serve the adaptive codec too.
#[cfg(test)]
pub(super) mod tests {
    use super::*;

    pub(crate) struct Block {
        pub(crate) events: u64,
        pairs: Vec<(u64, u64)>,
    }

    impl Block {
        pub(crate) fn new(pairs: Vec<(u64, u64)>, trailing: u64) -> Self {
            let events = trailing + pairs.iter().map(|(gap, streak)| gap + streak).sum::<u64>();
            Self { events, pairs }
        }

        pub(crate) fn independent(events: u64, one_in: u64) -> Self {
            let mut rng = fastrand::Rng::with_seed(one_in);
            let (mut pairs, mut gap) = (Vec::<(u64, u64)>::new(), 0);
            for _ in 0..events {
                match (rng.u64(..one_in) == 0, pairs.last_mut()) {
                    (false, _) => gap += 1,
                    (true, Some((_, streak))) if gap == 0 => *streak += 1,
                    (true, _) => pairs.push((std::mem::take(&mut gap), 1)),
                }
            }
            Self::new(pairs, gap).padded()
        }

        /// Adds common events until the rare ones are no more than half.
        fn padded(mut self) -> Self {
            self.events = self.events.max(2 * self.rare());
            self
        }

        pub(crate) fn pairs(&self) -> impl Iterator<Item = (u64, u64)> {
            self.pairs.iter().copied()
        }

        pub(crate) fn rare(&self) -> u64 {
            self.pairs().map(|(_, streak)| streak).sum()
        }

        pub(crate) fn entropy_bytes(&self) -> f64 {
            let p = self.rare() as f64 / self.events as f64;
            -(p * p.log2() + (1.0 - p) * (1.0 - p).log2()) * self.events as f64 / 8.0
        }
    }

    type Emit<'a> = &'a mut dyn FnMut(u64, u64) -> Result<(), Fault>;

    pub(crate) struct Codec {
        pub(crate) encode: fn(&Block, &mut Vec<u8>) -> Result<(), OutOfMemory>,
        pub(crate) decode: fn(u64, u64, &[u8], Emit) -> Result<(), Fault>,
    }

    /// A number from 1 to `most`, of any order of magnitude.
    fn any_size(rng: &mut fastrand::Rng, most: u64) -> u64 {
        (rng.u64(..=most) >> rng.u32(..=most.ilog2())).max(1)
    }

    impl Codec {
        /// The size of the block's payload, once it is seen to decode.
        pub(crate) fn size(&self, block: &Block) -> usize {
            let (mut payload, mut pairs) = (Vec::new(), Vec::new());
            (self.encode)(block, &mut payload).unwrap();
            let mut emit = |gap, streak| {
                pairs.push((gap, streak));
                Ok(())
            };
            (self.decode)(block.events, block.rare(), &payload, &mut emit).unwrap();
            assert_eq!(pairs, block.pairs);

            let mut refuse = |_, _| Err(Fault::Memory);
            let refused = (self.decode)(block.events, block.rare(), &payload, &mut refuse);
            assert_eq!(refused, Err(Fault::Memory));
            let longer = [&payload[..], &[0]].concat();
            assert!(
                (self.decode)(block.events, block.rare(), &longer, &mut |_, _| Ok(())).is_err()
            );
            payload.len()
        }

        /// The payload of the longest example in the format's specification.
        pub(crate) fn example(&self) -> Vec<u8> {
            let pairs = [&[(0, 2), (40, 1), (7, 3)][..], &[(100, 1); 3], &[(300, 12)]];
            let mut payload = Vec::new();
            (self.encode)(&Block::new(pairs.concat(), 332), &mut payload).unwrap();
            payload
        }

        pub(crate) fn check_round_trips(&self, longest_streak: u64) {
            let half = longest_streak.min(u64::MAX / 2);
            for (pairs, trailing) in [
                (vec![(0, 1)], 1),
                (vec![(1, 1)], 0),
                (vec![(0, 1)], u64::MAX - 1),
                (vec![(u64::MAX - 1, 1)], 0),
                (vec![(u64::MAX - 2, 1)], 1),
                (vec![(0, 1), (u64::MAX - 3, 1)], 1),
                (vec![(u64::MAX - half, half)], 0),
                (vec![(0, half - 1), (1 << 63, 1)], 0),
                ([vec![(1, 1); 1000], vec![(1 << 40, 1)]].concat(), 1),
            ] {
                assert!(self.size(&Block::new(pairs, trailing)) < 6000);
            }
            let mut rng = fastrand::Rng::with_seed(1);
            for _ in 0..500 {
                let gaps = any_size(&mut rng, 1 << 58);
                let streaks = any_size(&mut rng, longest_streak.min(1 << 57));
                let mut pairs: Vec<_> = (0..rng.usize(1..30))
                    .map(|_| (any_size(&mut rng, gaps), any_size(&mut rng, streaks)))
                    .collect();
                pairs[0].0 -= 1;
                self.size(&Block::new(pairs, rng.u64(..3)).padded());
            }
        }

        pub(crate) fn check_garbage(&self) {
            let mut rng = fastrand::Rng::with_seed(2);
            for _ in 0..5000 {
                let events = any_size(&mut rng, u64::MAX).max(2);
                let rare = any_size(&mut rng, (events / 2).min(300));
                let payload: Vec<_> = (0..rng.usize(..40))
                    .map(|_| [0xff, rng.u8(..)][rng.usize(..2)])
                    .collect();
                let (mut common_seen, mut rare_seen) = (0, 0);
                let outcome = (self.decode)(events, rare, &payload, &mut |gap, streak| {
                    common_seen += gap;
                    rare_seen += streak;
                    assert!(streak > 0 && common_seen <= events - rare && rare_seen <= rare);
                    Ok(())
                });
                assert!(matches!(outcome, Err(Fault::Corrupt(_))) || rare_seen == rare);
            }
            for (events, rare) in [(0, 0), (9, 0), (1, 1), (9, 5), (9, u64::MAX)] {
                assert!((self.decode)(events, rare, &[], &mut |_, _| Ok(())).is_err());
            }
        }
    }

    const GEOMETRIC: Codec = Codec {
        encode: |block, out| encode(block.events, block.rare(), block.pairs(), out),
        decode: |events, rare, payload, emit| decode(events, rare, payload, emit),
    };

    #[test]
    fn the_documented_example() {
        let payload = b"\x00\x10\x93\x5e\xeb\xfa\x69\xea\x06\xc8\x05\x39\x18\x70\x21\x34\x0d\x32";
        assert_eq!(GEOMETRIC.example(), payload);
    }

    #[test]
    fn extreme_and_random_blocks_round_trip() {
        GEOMETRIC.check_round_trips(100);
    }

    #[test]
    fn garbage_is_corrupt_or_within_the_counts() {
        GEOMETRIC.check_garbage();
    }

    #[test]
    fn the_count_of_rare_events_is_limited() {
        assert!(decode(u64::MAX, MAX_RARE + 1, &[], |_, _| Ok(())).is_err());
        GEOMETRIC.size(&Block::new(vec![(MAX_RARE, MAX_RARE)], 0));
    }

    #[test]
    fn independent_events_cost_their_entropy() {
        for one_in in [2, 3, 8, 37, 1000, 100_000] {
            let block = Block::independent(1 << 20, one_in);
            assert!((GEOMETRIC.size(&block) as f64) < block.entropy_bytes() + 2.0);
            let likely = likely_size(block.events, block.rare()) as f64;
            assert!((block.entropy_bytes() - 1.1..=block.entropy_bytes()).contains(&likely));
        }
    }
}
