//! Sees a block as one line: an event depends on those just before it.

use super::learner::{Kind, Learner, Question, context};
use super::past::Past;
use super::scale::{bits, fine, log, ones, signed};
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
        // How far a guess at this streak's length lies past the end of the span.
        let beyond = |guess: i64| context![value, bits(count), signed(fine, guess - run - count)];
        let change = like - past.streak(4);
        let question = Question {
            kind,
            prior,
            contexts: [
                context![value, bits(run), bits(count)],
                context![value, bits(run), bits(count), bits(last)],
                context![value, hint],
                context![value, run, count],
                context![beyond(like), bits(change.abs()).min(3)],
                context![
                    beyond(like + change),
                    change == past.streak(4) - past.streak(6)
                ],
                context![value, expected, count == past.left[value as usize]],
                context![value, run, count, last, like],
            ],
            drifts: false,
        };
        learner.ask(&question, has_edge)
    }
}
