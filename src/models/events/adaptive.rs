//! Streaky or drifting events, range coded by mixing what several contexts predict.
//!
//! A length is found by asking "is it at least this?": first of each power of two in turn, then of
//! each lower binary digit. Every counter starts from a guess made from the block's counts, so a
//! block of a few pairs pays little for learning.

use crate::codes::mixer::{Counter, Mixer, squash, stretch};
use crate::codes::range::{CERTAIN, Chance, Coder, EVEN, RangeDecoder, RangeEncoder};
use crate::error::{Fault, OutOfMemory};
use crate::memory::filled;

/// The most pairs in a block, which bounds the decoder's work.
pub(crate) const MAX_PAIRS: u64 = 1 << 21;

/// How many recent lengths vote on the digits of the next.
const VOTERS: usize = 32;
/// Two equal lengths of this size are hardly an accident, so the next is asked whether it repeats them.
const MIN_REPEATED: u64 = 64;
/// How many digits below the leading one have counters. The rest have only the vote.
const COUNTED_DIGITS: u32 = 3;
/// An octave's questions: whether the length passes it, then a tree of its counted digits.
const NODES: usize = 1 << COUNTED_DIGITS;
const CONTEXTS: usize = 4;
/// How many values a context can take.
const CLASSES: usize = 32;
/// Each mixer weighs the counters and two guesses.
const INPUTS: usize = CONTEXTS + 2;
const COUNTER_MEMORY: u32 = 511;

/// About 256 log2(`value`): exact at powers of two, and linear between them.
fn log(value: u64) -> i32 {
    let fraction = (value << value.leading_zeros() >> 55) & 0xff;
    (value.ilog2() << 8) as i32 + fraction as i32
}

fn bit_length(value: u64) -> usize {
    (u64::BITS - value.leading_zeros()) as usize
}

/// A mixer that learns fast at first, then settles.
#[derive(Clone, Copy)]
struct SettlingMixer<const N: usize> {
    mixer: Mixer<N>,
    uses: u32,
}

impl<const N: usize> SettlingMixer<N> {
    const fn new(weight: i32) -> Self {
        Self {
            mixer: Mixer::new([weight; N]),
            uses: 0,
        }
    }

    #[inline(always)]
    fn code(&mut self, coder: &mut impl Coder, logits: [i32; N], answer: bool) -> bool {
        let rate = 2 + (1 << 14) / (512 + self.uses);
        self.uses += 1;
        self.mixer.code(coder, logits, rate as i32, answer)
    }
}

/// What the rest of the block says about the next length.
struct Outlook {
    /// The most that it can be.
    limit: u64,
    /// The logarithm of its likely size.
    expected: i32,
    /// The latest length of the other kind, or 0.
    neighbour: u64,
}

/// A question that has counters.
struct Question {
    classes: [usize; CONTEXTS],
    octave: u32,
    node: usize,
    /// Logits that need no learning.
    guesses: [i32; 2],
}

/// The model of one kind of length: gaps or streaks.
struct Lengths {
    /// For each octave that a length can reach, each context and each class.
    counters: Vec<[Counter; NODES]>,
    /// One for the octave, and one for each counted digit.
    mixers: [SettlingMixer<INPUTS>; 1 + COUNTED_DIGITS as usize],
    vote_mixer: SettlingMixer<1>,
    repeats: Counter,
    /// The latest first, and 0 where there is none yet.
    recent: [u64; VOTERS],
    /// A running mean of the lengths' logarithms.
    mean: i32,
}

impl Lengths {
    fn new(longest: u64) -> Result<Self, OutOfMemory> {
        let rows = bit_length(longest) * CONTEXTS * CLASSES;
        Ok(Self {
            counters: filled(rows, [Counter::NEW; NODES])?,
            mixers: [SettlingMixer::new(1 << 13); _],
            vote_mixer: SettlingMixer::new(1 << 15),
            repeats: Counter::NEW,
            recent: [0; VOTERS],
            mean: 0,
        })
    }

    /// Codes a length from 1 to the outlook's limit. No payload can give any other.
    fn code(&mut self, coder: &mut impl Coder, length: u64, outlook: &Outlook) -> u64 {
        let [last, second_last, ..] = self.recent;
        if last == 0 {
            self.mean = outlook.expected;
        }
        let is_repeat = last == second_last
            && (MIN_REPEATED..=outlook.limit).contains(&last)
            && self.repeats.code(coder, length == last, COUNTER_MEMORY);
        let length = if is_repeat {
            last
        } else {
            let classes = [
                0,
                bit_length(last),
                bit_length(outlook.neighbour),
                (self.mean >> 7) as usize,
            ]
            .map(|class| class % CLASSES);
            let octave = self.code_octave(coder, length, outlook, classes);
            self.code_digits(coder, length, outlook.limit, octave, classes)
        };
        self.recent.copy_within(..VOTERS - 1, 1);
        self.recent[0] = length;
        self.mean += (log(length) - self.mean) >> if second_last == 0 { 1 } else { 3 };
        length
    }

    /// Codes the place of the leading digit.
    fn code_octave(
        &mut self,
        coder: &mut impl Coder,
        length: u64,
        outlook: &Outlook,
        classes: [usize; CONTEXTS],
    ) -> u32 {
        let mut octave = 0;
        while outlook.limit >> octave > 1 {
            // Below the likely size, each octave halves the odds of going on; 11/16 is about ln 2.
            let guess = |size: i32| (((size - 256 * octave as i32) * 11) >> 4).clamp(-256, 1024);
            let question = Question {
                classes,
                octave,
                node: 0,
                guesses: [guess(outlook.expected), guess(self.mean)],
            };
            if !self.ask(coder, &question, length >> octave > 1) {
                break;
            }
            octave += 1;
        }
        octave
    }

    /// Codes the digits below the leading one, and returns the length.
    fn code_digits(
        &mut self,
        coder: &mut impl Coder,
        length: u64,
        limit: u64,
        octave: u32,
        classes: [usize; CONTEXTS],
    ) -> u64 {
        let mut found = 1u64 << octave;
        if octave == 0 {
            return found;
        }
        // The recent lengths that begin with the digits found so far.
        let mut voters = self.recent;
        let mut voter_count = keep_if(&mut voters, |voter| voter >> octave == 1);
        for digit in (0..octave).rev() {
            let has_digit = |value: u64| value >> digit & 1 == 1;
            let voters = &mut voters[..voter_count];
            let ayes = voters.iter().filter(|&&voter| has_digit(voter)).count();
            let vote = vote(ayes as u32, voter_count as u32);
            let depth = octave - digit;
            let answer = if found | 1 << digit > limit {
                false
            } else if depth <= COUNTED_DIGITS {
                let question = Question {
                    classes,
                    octave,
                    node: (found >> (digit + 1)) as usize,
                    // Within an octave, shorter lengths are a little more likely.
                    guesses: [-128 >> depth, vote],
                };
                self.ask(coder, &question, has_digit(length))
            } else if voter_count > 0 {
                self.vote_mixer.code(coder, [vote], has_digit(length))
            } else {
                coder.code(EVEN, has_digit(length))
            };
            found |= u64::from(answer) << digit;
            voter_count = keep_if(voters, |voter| has_digit(voter) == answer);
        }
        found
    }

    #[inline(always)]
    fn ask(&mut self, coder: &mut impl Coder, question: &Question, answer: bool) -> bool {
        let &Question {
            octave,
            node,
            guesses,
            ..
        } = question;
        let (tables, _) = self.counters.as_chunks_mut::<{ CONTEXTS * CLASSES }>();
        let table = &mut tables[octave as usize];
        let rows: [usize; CONTEXTS] =
            std::array::from_fn(|context| context * CLASSES + question.classes[context]);

        // A new counter starts from the one that has no context, and that one from the guesses.
        let guess = squash((guesses[0] + guesses[1]) >> 1);
        let overall = table[rows[0]][node].chance_or(guess);
        let mut logits = [0; INPUTS];
        for (logit, row) in logits.iter_mut().zip(rows) {
            *logit = stretch(table[row][node].chance_or(overall));
        }
        logits[CONTEXTS..].copy_from_slice(&guesses);

        let answer = self.mixers[bit_length(node as u64)].code(coder, logits, answer);
        for row in rows {
            table[row][node].learn(answer, COUNTER_MEMORY);
        }
        answer
    }
}

/// The logit of a digit that `ayes` of the `voters` have.
fn vote(ayes: u32, voters: u32) -> i32 {
    // Several voters that agree count for far more than one.
    let (ayes, noes) = (1 + ayes * ayes, 1 + (voters - ayes) * (voters - ayes));
    stretch((ayes * CERTAIN / (ayes + noes)) as Chance)
}

/// Moves the wanted items to the front, without a branch to mispredict, and counts them.
#[inline(always)]
fn keep_if(items: &mut [u64], is_wanted: impl Fn(u64) -> bool) -> usize {
    let mut kept = 0;
    for index in 0..items.len() {
        let item = items[index];
        items[kept] = item;
        kept += usize::from(is_wanted(item));
    }
    kept
}

struct Model {
    gaps: Lengths,
    streaks: Lengths,
    /// Starts one too high: the first gap, which alone may be 0, is coded as one more than it is.
    common_left: u64,
    rare_left: u64,
    rare: u64,
    pairs: u64,
}

impl Model {
    fn new(events: u64, rare: u64) -> Result<Self, OutOfMemory> {
        let common_left = events - rare + 1;
        Ok(Self {
            gaps: Lengths::new(common_left)?,
            streaks: Lengths::new(rare)?,
            common_left,
            rare_left: rare,
            rare,
            pairs: 0,
        })
    }

    /// Codes a pair, given that events of both kinds are left. The streak goes first, because it
    /// tells whether this gap is the last.
    fn code(&mut self, coder: &mut impl Coder, gap: u64, streak: u64) -> (u64, u64) {
        let bias = u64::from(self.pairs == 0);
        let streak = self.code_streak(coder, streak);
        self.pairs += 1;
        let gap = self.code_gap(coder, gap + bias, streak);
        self.rare_left -= streak;
        self.common_left -= gap;
        (gap - bias, streak)
    }

    fn code_streak(&mut self, coder: &mut impl Coder, streak: u64) -> u64 {
        // In a sorted index, a single streak is the usual case.
        if self.pairs == 0 && self.rare > 1 && !coder.code(EVEN, streak < self.rare) {
            return self.rare;
        }
        let outlook = Outlook {
            limit: self.rare_left,
            expected: self.streaks.mean,
            neighbour: self.gaps.recent[0],
        };
        self.streaks.code(coder, streak, &outlook)
    }

    fn code_gap(&mut self, coder: &mut impl Coder, gap: u64, streak: u64) -> u64 {
        // A stream that ends at its last position has no common events after its last pair.
        if streak == self.rare_left && !coder.code(EVEN, gap < self.common_left) {
            return self.common_left;
        }
        // Share the common events among as many pairs as the streaks so far suggest are left.
        let log_streak = log(self.rare - self.rare_left + streak) - log(self.pairs);
        let log_pairs_left = (log(self.rare_left) - log_streak).max(0);
        let outlook = Outlook {
            limit: self.common_left,
            expected: (log(self.common_left) - log_pairs_left).max(0),
            neighbour: streak,
        };
        self.gaps.code(coder, gap, &outlook)
    }
}

/// Appends the payload for at most [`MAX_PAIRS`] (gap, streak) `pairs` whose streaks sum to `rare`.
#[inline(never)]
pub(crate) fn encode(
    events: u64,
    rare: u64,
    pairs: impl Iterator<Item = (u64, u64)>,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    let mut model = Model::new(events, rare)?;
    let mut coder = RangeEncoder::new(out);
    for (gap, streak) in pairs {
        let coded = model.code(&mut coder, gap, streak);
        debug_assert_eq!(coded, (gap, streak));
    }
    debug_assert!(model.rare_left == 0 && model.pairs <= MAX_PAIRS);
    coder.finish()
}

/// Gives each (gap, streak) pair to `emit`. The common events after the last pair are left implied.
#[inline(never)]
pub(crate) fn decode(
    events: u64,
    rare: u64,
    payload: &[u8],
    mut emit: impl FnMut(u64, u64) -> Result<(), Fault>,
) -> Result<(), Fault> {
    if !(1..=events / 2).contains(&rare) {
        return Err(Fault::Corrupt(
            "an adaptive block's count of rare events is out of range",
        ));
    }
    let mut model = Model::new(events, rare)?;
    let mut coder = RangeDecoder::new(payload)?;
    while model.rare_left > 0 {
        if model.common_left == 0 {
            return Err(Fault::Corrupt(
                "an adaptive block runs out of common events",
            ));
        }
        if model.pairs == MAX_PAIRS {
            return Err(Fault::Corrupt("an adaptive block has too many pairs"));
        }
        let (gap, streak) = model.code(&mut coder, 0, 0);
        emit(gap, streak)?;
    }
    coder.finish()
}

#[cfg(test)]
mod tests {
    use crate::models::events::geometric::tests::{Block, Codec};

    const ADAPTIVE: Codec = Codec {
        encode: |block, out| super::encode(block.events, block.rare(), block.pairs(), out),
        decode: |events, rare, payload, emit| super::decode(events, rare, payload, emit),
    };

    #[test]
    fn the_documented_example() {
        assert_eq!(ADAPTIVE.example(), b"\xc0\x54\xfd\x2d\xd2\x53\xf1\x45\x64");
    }

    #[test]
    fn extreme_and_random_blocks_round_trip() {
        ADAPTIVE.check_round_trips(u64::MAX);
    }

    #[test]
    fn garbage_is_corrupt_or_within_the_counts() {
        ADAPTIVE.check_garbage();
    }

    #[test]
    fn too_many_pairs_are_corrupt() {
        // The zeros after a payload read as the shortest lengths, for ever.
        let outcome = super::decode(u64::MAX, 1 << 62, &[0x80], |_, _| Ok(()));
        let fault = super::Fault::Corrupt("an adaptive block has too many pairs");
        assert_eq!(outcome, Err(fault));
    }

    #[test]
    fn independent_events_cost_little_over_their_entropy() {
        for one_in in [2, 37] {
            let block = Block::independent(20_000 * one_in, one_in);
            assert!((ADAPTIVE.size(&block) as f64) < block.entropy_bytes() * 1.01);
        }
    }

    #[test]
    fn patterns_are_learnt() {
        let mut rng = fastrand::Rng::with_seed(1);
        let size = |pairs| ADAPTIVE.size(&Block::new(pairs, 0));
        assert_eq!(size(vec![(1 << 40, 1 << 30)]), 0);
        assert!(size(vec![(487_092, 1); 1000]) < 16);
        // Two bits of information a pair.
        let gaps = [1_000_003, 77_777, 123_456_789, 5000];
        let bytes = size((0..4000).map(|_| (gaps[rng.usize(..4)], 3)).collect());
        assert!(bytes < 1200, "{bytes}");
    }
}
