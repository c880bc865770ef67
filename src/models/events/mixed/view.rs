//! What the ways of seeing a block have in common.

use super::learner::{Kind, Learner};
use super::past::Past;
use super::scale::log;
use crate::codes::range::Coder;

/// A question to code: is there an edge among the next `count` events?
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) count: i64,
    /// An edge is known to lie within this many events, which is more than `count`. Otherwise 0.
    pub(super) within: i64,
    /// What the echo has to say.
    pub(super) hint: u32,
    /// The answer, when encoding.
    pub(super) has_edge: bool,
}

impl Step {
    /// The kind and the prior of a question about a span: `prior`, unless the step is part of a search.
    #[inline(always)]
    pub(super) fn kind_and_prior(&self, prior: i32) -> (Kind, i32) {
        match self.within {
            0 => (Kind::Span, prior),
            within => (Kind::Search, log(self.count) - log(within - self.count)),
        }
    }
}

/// Chooses the steps, and their contexts.
pub(super) trait View {
    /// The most contexts that a question has.
    const LANES: usize;
    /// A search halves its span until it is this short, and then goes event by event.
    const SHORT: i64;

    /// Catches up with the past before each step.
    fn look(&mut self, past: &Past);
    /// How many events are so unlikely to hold an edge that one question will do. Below 1 means 1.
    fn reach(&self, past: &Past) -> i64;
    fn ask(&mut self, past: &Past, step: Step, learner: &mut Learner<impl Coder>) -> bool;
    /// Notes that the next event, at which it has looked, is an edge.
    fn note_edge(&mut self, _past: &Past) {}
}
