//! The line model.

use super::notation::{Past, bits, fine, join, log, signed};
use super::walk::{Model, Step};

pub struct Line;

impl Model for Line {
    fn short(&self) -> i64 {
        1
    }

    fn reach(&self, past: &Past) -> i64 {
        if past.run() < 32 { 1 } else { past.run() }
    }

    #[rustfmt::skip]
    fn question(&mut self, past: &Past, step: &mut Step) -> bool {
        let (now, value, run, n, hint) = (past.now, past.value(), past.run(), step.n, step.hint);
        let streak = |k| past.streak(k);
        step.learner.is_line = true;
        if step.is_one_event() {
            let phase = now % 8;
            return value != step.event((log(past.marks) - log(past.length - past.marks)).max(-1024), &[
                &[0],
                &[phase, past.window(now, phase + 16)],
                &[past.window(now, 6)],
                &[past.window(now, 11)],
                &[past.window(now, 28)],
                &[value, hint],
                &[value, run, fine(streak(1)), fine(streak(2))],
                &[phase, past.window(now, phase)],
            ]);
        }
        let beyond = |g: i64| join(&[value, bits(n), signed(fine, g - run - n)]);
        let change = streak(2) - streak(4);
        step.span(log(n) - log(run) - 256, &[
            &[value, bits(run), bits(n)],
            &[value, bits(run), bits(n), bits(streak(1))],
            &[value, hint],
            &[value, run, n],
            &[beyond(streak(2)), bits(change.abs()).min(3)],
            &[beyond(streak(2) + change), (change == streak(4) - streak(6)).into()],
            &[value, bits(past.left(0) / past.left(1)) - bits(run), (n == past.left(value)).into()],
            &[value, run, n, streak(1), streak(2)],
        ])
    }
}
