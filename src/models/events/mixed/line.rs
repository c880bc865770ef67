//! Sees a block as one line: an event depends on those just before it.

use super::learner::{Kind, Learner, Question, context};
use super::past::Past;
use super::scale::{bits, fine, log, ones};
use super::view::{Step, View};
use crate::codes::range::Coder;

pub(super) struct Line {
    /// The logit of a mark, from the block's counts.
    density: i32,
}

impl Line {
    pub(super) fn new([others, marks]: [i64; 2]) -> Self {
        Self {
            density: (log(marks) - log(others)).max(-1024),
        }
    }
}

impl View for Line {
    const LANES: usize = 8;
    const SHORT: i64 = 1;

    #[inline(always)]
    fn look(&mut self, _: &Past) {}

    #[inline(always)]
    fn reach(&self, past: &Past) -> i64 {
        if past.run < 32 { 1 } else { past.run }
    }

    #[inline(always)]
    fn ask(&mut self, past: &Past, step: Step, learner: &mut Learner<impl Coder>) -> bool {
        let Step {
            count,
            within,
            hint,
            has_edge,
        } = step;
        let (value, recent, run) = (past.value(), past.recent, past.run);
        let [last, like] = [1, 2].map(|back| past.streak(back));
        if count == 1 && within == 0 {
            let phase = past.now & 7;
            let question = Question {
                kind: Kind::Event,
                prior: self.density,
                contexts: [
                    0,
                    context![phase, recent & ones(phase + 16)],
                    context![recent & ones(6)],
                    context![recent & ones(11)],
                    context![recent & ones(28)],
                    context![value, hint],
                    context![value, run, fine(last), fine(like)],
                    context![phase, recent & ones(phase)],
                ],
                drifts: true,
            };
            let is_mark = value == 1;
            return learner.ask(&question, has_edge != is_mark) != is_mark;
        }
        let (kind, prior) = step.kind_and_prior(log(count) - log(run) - 256);
        let expected = bits(past.left[0] / past.left[1]) as i64 - bits(run) as i64;
        let again = i64::from(like >= run)
            + i64::from(like >= run + count)
            + i64::from(like >= run + within);
        let question = Question {
            kind,
            prior,
            contexts: [
                context![value, bits(run), bits(count)],
                context![value, bits(run), bits(count), bits(like)],
                context![value, bits(run), bits(count), bits(last)],
                context![value, hint],
                context![value, run, count],
                context![value, again, bits(count), like == past.streak(4)],
                context![value, expected, count == past.left[value as usize]],
                context![value, run, count, last, like],
            ],
            drifts: false,
        };
        learner.ask(&question, has_edge)
    }
}
