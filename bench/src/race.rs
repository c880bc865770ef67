//! Times coders against each other on the same inputs, and checks every result.

use std::time::Instant;

/// Each coder gets this many turns, so that a noisy moment does not fall on one alone.
const TURNS: usize = 12;

/// Within a turn a coder repeats for this long, and at least twice, so that its caches are warm.
const TURN_SECONDS: f64 = 0.02;

/// A coder takes no more turns once it has run for this long: its times are long enough to trust.
const AMPLE_SECONDS: f64 = 1.5;

/// What an input is made of.
pub trait Item: Copy + PartialEq + From<u8> {}

impl<T: Copy + PartialEq + From<u8>> Item for T {}

/// Compresses into a buffer that has room, and returns the size.
pub type Encode<'a, T> = Box<dyn FnMut(&[T], &mut [u8]) -> usize + 'a>;

/// Fills a buffer of exactly the input's length.
pub type Decode<'a, T> = Box<dyn FnMut(&[u8], &mut [T]) + 'a>;

pub struct Coder<'a, T> {
    pub encode: Encode<'a, T>,
    pub decode: Decode<'a, T>,
}

/// The total size, and the shortest times in seconds.
#[derive(Debug, Clone, Copy)]
pub struct Score {
    pub size: usize,
    pub encode: f64,
    pub decode: f64,
}

impl Score {
    pub fn times(&self) -> [f64; 2] {
        [self.encode, self.decode]
    }
}

/// Runs a coder once over its inputs.
pub type Entrant<'a> = Box<dyn FnMut() -> Score + 'a>;

pub fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// Gives a coder a fact about each input. The inputs come in order, round and round.
pub fn in_turn<T: Clone>(facts: Vec<T>) -> impl FnMut() -> T {
    let mut facts = facts.into_iter().cycle();
    move || facts.next().unwrap()
}

impl<'a, T: Item + 'a> Coder<'a, T> {
    /// Each input is compressed alone.
    pub fn on(mut self, inputs: &'a [Vec<T>]) -> Entrant<'a> {
        let room = |input: &Vec<T>| 2 * size_of_val(&input[..]) + 4096;
        let mut streams: Vec<_> = inputs
            .iter()
            .map(|input| (vec![0; room(input)], 0))
            .collect();
        let mut outputs = inputs.to_vec();
        Box::new(move || {
            let encode = seconds(|| {
                for (input, (stream, size)) in inputs.iter().zip(&mut streams) {
                    *size = (self.encode)(input, stream);
                }
            });
            // Not zeros, which are most of many inputs.
            outputs
                .iter_mut()
                .for_each(|output| output.fill(0xa5.into()));
            let decode = seconds(|| {
                for ((stream, size), output) in streams.iter().zip(&mut outputs) {
                    (self.decode)(&stream[..*size], output);
                }
            });
            assert!(outputs == inputs, "a coder gave back the wrong data");
            Score {
                size: streams.iter().map(|stream| stream.1).sum(),
                encode,
                decode,
            }
        })
    }
}

pub fn race(mut entrants: Vec<Entrant>) -> Vec<Score> {
    let mut best = vec![
        Score {
            size: 0,
            encode: f64::MAX,
            decode: f64::MAX
        };
        entrants.len()
    ];
    let mut spent = vec![0.0; entrants.len()];
    for _ in 0..TURNS {
        for ((entrant, best), spent) in entrants.iter_mut().zip(&mut best).zip(&mut spent) {
            let (start, mut runs) = (*spent, 0);
            while *spent < AMPLE_SECONDS && (runs < 2 || *spent - start < TURN_SECONDS) {
                *spent += seconds(|| {
                    let score = entrant();
                    *best = Score {
                        size: score.size,
                        encode: best.encode.min(score.encode),
                        decode: best.decode.min(score.decode),
                    };
                });
                runs += 1;
            }
        }
    }
    best
}

/// A race whose scores can be named by a pattern.
pub fn race_of<const N: usize>(entrants: [Entrant; N]) -> [Score; N] {
    race(entrants.into()).try_into().unwrap()
}

/// Work that is not coding. It runs once, checks its result, and gives its time in seconds.
pub type Job<'a> = Box<dyn FnMut() -> f64 + 'a>;

pub fn job<'a, T: PartialEq>(expected: &'a [T], mut work: impl FnMut() -> Vec<T> + 'a) -> Job<'a> {
    Box::new(move || {
        let mut result = Vec::new();
        let taken = seconds(|| result = work());
        assert!(result == expected, "a job gave the wrong result");
        taken
    })
}

/// The shortest time of each.
pub fn race_jobs<'a>(jobs: Vec<Job<'a>>) -> Vec<f64> {
    let entrant = |mut job: Job<'a>| -> Entrant<'a> {
        Box::new(move || Score {
            size: 0,
            encode: job(),
            decode: 0.0,
        })
    };
    let scores = race(jobs.into_iter().map(entrant).collect());
    scores.iter().map(|score| score.encode).collect()
}
