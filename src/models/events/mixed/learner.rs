//! Predicts decisions by logistic regression on hashed contexts.
//!
//! Each context owns a weight, which adds to the logit, and a doubt, which is the variance of that
//! weight. A surprise is shared among the weights in proportion to their doubts, as in a Kalman
//! filter. So a new context costs nothing until it has something to say, and then learns at once.
//! All arithmetic is on 32-bit lanes, so that it vectorises.

use crate::codes::mixer::squash;
use crate::codes::range::Coder;
use crate::error::OutOfMemory;
use crate::memory::filled;

/// The most contexts that a question has. Each has a lane, with a table of its own.
pub(super) const MOST_LANES: usize = 12;
/// The low bits of a slot's doubt tell whose slot it is.
const CHECK: u32 = 0xff;
const MAX_WEIGHT: i32 = 16 << 20;
/// An error below this, out of 2^16, is not worth the time of learning from it.
const UNSURPRISING: i32 = 64;

/// Joins numbers into one context.
macro_rules! context {
    ($($part:expr),*) => {{
        let mut joined = 0u32;
        $(joined = joined.wrapping_mul(0x2c92_77b5).wrapping_add(($part) as u32);)*
        joined
    }};
}
pub(super) use context;

/// Spreads a context over 32 bits.
#[inline(always)]
pub(super) fn scatter(context: u32) -> u32 {
    let hash = context.wrapping_mul(0x9e37_79b1);
    (hash ^ hash >> 15).wrapping_mul(0x9e37_79b1)
}

/// The kinds of question, which learn apart.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Kind {
    /// What is the next event?
    Event,
    /// Is there an edge in a span?
    Span,
    /// Is the edge that is known to be coming in the first part of its span?
    Search,
    /// Does a copy go wrong?
    Copy,
}

pub(super) struct Question<const N: usize> {
    pub(super) kind: Kind,
    /// The logit before anything is learnt.
    pub(super) prior: i32,
    pub(super) contexts: [u32; N],
    /// Whether the first lane always keeps some doubt, and so follows a drift.
    pub(super) drifts: bool,
}

pub(super) struct Learner<C> {
    pub(super) coder: C,
    /// A weight out of 2^20 in the low half, and a doubt out of 2^32 in the high half.
    slots: Vec<u64>,
    slot_bits: u32,
    /// How far each lane is trusted in each kind of question, out of 2^20.
    gains: [[i32; MOST_LANES]; 4],
}

impl<C: Coder> Learner<C> {
    pub(super) fn new(coder: C, lanes: usize, slot_bits: u32) -> Result<Self, OutOfMemory> {
        Ok(Self {
            coder,
            slots: filled(lanes << slot_bits, 0)?,
            slot_bits,
            gains: [[1 << 20; MOST_LANES]; 4],
        })
    }

    /// Codes the answer to a question, and learns from it.
    #[inline(always)]
    pub(super) fn ask<const N: usize>(&mut self, question: &Question<N>, answer: bool) -> bool {
        let kind = question.kind as usize;
        let gains = &mut self.gains[kind][..N];
        let first_doubt = if question.kind < Kind::Search {
            1 << 31
        } else {
            1 << 30
        };
        let (mut places, mut checks) = ([0; N], [0; N]);
        for lane in 0..N {
            let hash = scatter(context![question.contexts[lane], kind]);
            places[lane] = ((lane as u32) << self.slot_bits) + (hash >> (32 - self.slot_bits));
            checks[lane] = (hash >> 8 & CHECK).max(1);
        }
        let (mut weights, mut doubts) = ([0; N], [0; N]);
        for lane in 0..N {
            let slot = self.slots[places[lane] as usize];
            (weights[lane], doubts[lane]) = (slot as i32, (slot >> 32) as u32);
        }
        let (mut sum, mut total_doubt) = (0i32, 0);
        for lane in 0..N {
            let is_known = doubts[lane] & CHECK == checks[lane];
            weights[lane] = if is_known { weights[lane] } else { 0 };
            doubts[lane] = if is_known { doubts[lane] } else { first_doubt };
            if lane == 0 && question.drifts {
                doubts[lane] = doubts[lane].max(1 << 26);
            }
            sum = sum.wrapping_add((weights[lane] >> 10).wrapping_mul(gains[lane] >> 10));
            total_doubt += doubts[lane] >> 16;
        }
        let chance = squash(question.prior + (sum >> 12));
        let answer = self.coder.code(chance, answer);

        let chance = u32::from(chance);
        let error = (i32::from(answer) << 16) - chance as i32;
        if error.abs() < UNSURPRISING {
            return answer;
        }
        let spread = (chance * ((1 << 16) - chance)) >> 16;
        let damping = (1 << 27) / ((1 << 12) + ((spread * (total_doubt >> 4)) >> 16));
        let (step, shrink) = ((error * damping as i32) >> 16, (spread * damping) >> 15);
        for lane in 0..N {
            let (weight, doubt) = (weights[lane], doubts[lane] >> 16);
            gains[lane] = gains[lane].wrapping_add(((weight >> 10) * (error >> 1) + 1024) >> 11);
            weights[lane] =
                (weight + ((doubt as i32 * step + 1024) >> 11)).clamp(-MAX_WEIGHT, MAX_WEIGHT);
            let loss = doubt * ((doubt * shrink) >> 16);
            doubts[lane] = ((doubts[lane] & !CHECK) - (loss & !CHECK)) | checks[lane];
        }
        for lane in 0..N {
            self.slots[places[lane] as usize] =
                u64::from(doubts[lane]) << 32 | u64::from(weights[lane] as u32);
        }
        answer
    }
}
