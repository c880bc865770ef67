//! The adaptive codec.

use super::events::Pair;
use super::range::{Counter, Range, squash, stretch};
use super::{Result, digits, require};

const MEMORY: i64 = 511;

pub fn pairs(payload: &[u8], events: u64, rare: u64) -> Result<Vec<Pair>> {
    let mut coder = Range::start(payload)?;
    let (mut gaps, mut streaks) = (LengthModel::new(), LengthModel::new());
    let (mut common_left, mut rare_left) = (events - rare + 1, rare);
    let mut pairs = Vec::new();
    while rare_left > 0 {
        require(common_left > 0 && pairs.len() < 1 << 21)?;
        let first = pairs.is_empty();
        let streak = if first && rare > 1 && !coder.even() {
            rare
        } else {
            streaks.length(&mut coder, rare_left, streaks.mean, gaps.recent[0])
        };
        let gap = if streak == rare_left && !coder.even() {
            common_left
        } else {
            let log_streak = log(rare - rare_left + streak) - log(pairs.len() as u64 + 1);
            let log_pairs_left = (log(rare_left) - log_streak).max(0);
            let expected = (log(common_left) - log_pairs_left).max(0);
            gaps.length(&mut coder, common_left, expected, streak)
        };
        rare_left -= streak;
        common_left -= gap;
        pairs.push((gap - u64::from(first), streak));
    }
    coder.finish()?;
    Ok(pairs)
}

fn log(value: u64) -> i64 {
    let k = digits(value) - 1;
    256 * i64::from(k) + ((256 * u128::from(value)) >> k) as i64 - 256
}

fn guess(size: i64, octave: usize) -> i64 {
    (((size - 256 * octave as i64) * 11) >> 4).clamp(-256, 1024)
}

#[derive(Clone)]
struct Mixer {
    weights: Vec<i32>,
    uses: i64,
}

impl Mixer {
    fn new(inputs: usize, weight: i32) -> Self {
        Self {
            weights: vec![weight; inputs],
            uses: 0,
        }
    }

    fn settling(&mut self, coder: &mut Range, inputs: &[i64]) -> bool {
        let rate = 2 + 16_384 / (512 + self.uses);
        self.uses += 1;
        coder.mixed(&mut self.weights, inputs, rate)
    }
}

struct LengthModel {
    recent: [u64; 32],
    mean: i64,
    repeats: Counter,
    /// By octave, context, class and node.
    counters: Vec<[[[Counter; 8]; 32]; 4]>,
    mixers: Vec<Mixer>,
    vote_mixer: Mixer,
}

impl LengthModel {
    fn new() -> Self {
        Self {
            recent: [0; 32],
            mean: 0,
            repeats: Counter::NEW,
            counters: vec![[[[Counter::NEW; 8]; 32]; 4]; 64],
            mixers: vec![Mixer::new(6, 8192); 4],
            vote_mixer: Mixer::new(1, 32_768),
        }
    }

    fn length(&mut self, coder: &mut Range, limit: u64, expected: i64, neighbour: u64) -> u64 {
        let [last, second_last, ..] = self.recent;
        if last == 0 {
            self.mean = expected;
        }
        let length = if last == second_last
            && (64..=limit).contains(&last)
            && coder.counted(&mut self.repeats, MEMORY)
        {
            last
        } else {
            let classes = [0, digits(last), digits(neighbour), (self.mean >> 7) as u32];
            self.spelled(coder, limit, expected, classes.map(|c| c as usize % 32))
        };
        self.recent.rotate_right(1);
        self.recent[0] = length;
        self.mean += (log(length) - self.mean) >> if second_last == 0 { 1 } else { 3 };
        length
    }

    fn spelled(&mut self, coder: &mut Range, limit: u64, size: i64, classes: [usize; 4]) -> u64 {
        let mut octave = 0;
        while limit >> octave > 1 {
            let guesses = [guess(size, octave), guess(self.mean, octave)];
            if !self.ask(coder, octave, classes, 0, guesses) {
                break;
            }
            octave += 1;
        }
        let mut length = 1u64 << octave;
        for place in (0..octave).rev() {
            let (prefix, depth) = (length >> (place + 1), octave - place);
            let votes = |digit| {
                let agrees = |recent: &&u64| *recent >> place == 2 * prefix + digit;
                self.recent.iter().filter(agrees).count() as i64
            };
            let (ayes, noes) = (votes(1), votes(0));
            let vote = stretch(65_536 * (1 + ayes * ayes) / (2 + ayes * ayes + noes * noes));
            let digit = if length + (1 << place) > limit {
                false
            } else if depth <= 3 {
                self.ask(coder, octave, classes, prefix, [-128 >> depth, vote])
            } else if ayes + noes > 0 {
                self.vote_mixer.settling(coder, &[vote])
            } else {
                coder.even()
            };
            length += u64::from(digit) << place;
        }
        length
    }

    fn ask(
        &mut self,
        coder: &mut Range,
        octave: usize,
        classes: [usize; 4],
        node: u64,
        guesses: [i64; 2],
    ) -> bool {
        let mut counters: Vec<&mut Counter> = (self.counters[octave].iter_mut().zip(classes))
            .map(|(context, class)| &mut context[class][node as usize])
            .collect();
        if counters[0].seen == 0 {
            counters[0].p = 64 * squash((guesses[0] + guesses[1]) >> 1);
        }
        for context in 1..4 {
            if counters[context].seen == 0 {
                counters[context].p = 64 * counters[0].chance();
            }
        }
        let logits = counters.iter().map(|counter| stretch(counter.chance()));
        let inputs: Vec<i64> = logits.chain(guesses).collect();
        let decision = self.mixers[digits(node) as usize].settling(coder, &inputs);
        for counter in counters {
            counter.learn(decision, MEMORY);
        }
        decision
    }
}
