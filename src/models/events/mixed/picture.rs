//! Sees a block as a picture: an event depends on its neighbours, and on the outline that passes by.

use super::learner::{Kind, Learner, Question, context};
use super::past::{Past, Window, place};
use super::scale::{bits, fine, log, ones, signed};
use super::view::{Step, View};
use crate::codes::range::Coder;
use crate::error::OutOfMemory;
use crate::memory::filled;

/// How many events to the right the rows above are seen.
const AHEAD: i64 = 4;

/// The logit, in quarters, that an outline is met at this event if it was not before. A row is for a
/// kind of outline: new, shallow or steep. It runs from three events short of where the outline is
/// heading to three past that, by halves.
const OUTLINE: [[i8; 13]; 3] = [
    [-12, -11, -9, -9, -8, -6, -4, -4, -3, -4, -4, -8, -12],
    [-20, -14, -12, -9, -6, -2, 0, 1, 3, 2, 1, 0, -5],
    [-24, -22, -20, -12, -6, -1, 5, 7, 9, 5, 1, 0, -6],
];
const TRAILS: usize = 1 << 12;

/// The course of an outline down to one of its edges.
#[derive(Clone, Copy, Default)]
struct Trail {
    /// How far it moved to the right in each of the latest rows, the last first.
    moves: [i8; 4],
    /// How many rows it has come down, up to 2.
    age: u8,
}

impl Trail {
    #[inline(always)]
    fn extended(self, by: i8) -> Self {
        let [first, second, third, _] = if self.age == 0 { [by; 4] } else { self.moves };
        Self {
            moves: [by, first, second, third],
            age: (self.age + 1).min(2),
        }
    }
}

pub(super) struct Picture {
    width: i64,
    /// The nearest first.
    rows: [Window; 5],
    /// The edges before the event above the next.
    passed: usize,
    /// The trails of the latest edges, in a ring.
    trails: Vec<Trail>,
    /// The edge in the row above that the present streak is likely to end under: how far to its right
    /// the next event is, and its trail.
    offset: i64,
    trail: Trail,
}

impl Picture {
    pub(super) fn new(width: u32) -> Result<Self, OutOfMemory> {
        Ok(Self {
            width: width.into(),
            rows: [Window::START; 5],
            passed: 0,
            trails: filled(TRAILS, Trail::default())?,
            offset: 0,
            trail: Trail::default(),
        })
    }

    #[inline(always)]
    fn event_question(&self, past: &Past, hint: u32) -> Question<12> {
        let (value, offset, trail) = (past.value(), self.offset, &self.trail);
        // Events are taken as like or unlike the last, so that both sides of a shape learn together.
        let left = |count| (past.recent ^ value.wrapping_neg()) & ones(count);
        let row = |up: usize, radius: i64| {
            (self.rows[up - 1].events ^ value.wrapping_neg()) >> (AHEAD - radius)
                & ones(2 * radius + 1)
        };
        let [first, second, third, fourth] = trail.moves.map(i64::from);
        let lead = (2 * (offset - first) - (second - first).signum()).clamp(-6, 6);
        let outline = usize::from(trail.age - u8::from(trail.age == 2 && first.abs() > 1));
        let bend = |moved: i64| (moved - first).clamp(-2, 2);
        let (y, x) = (
            past.now as u32 / self.width as u32,
            past.now as u32 % self.width as u32,
        );
        let shade = (row(1, 3) << 16 | row(2, 3) << 9 | row(3, 2) << 4 | left(4)).count_ones();
        let beside = self.trails[past.edges.len().wrapping_sub(1) % TRAILS].moves[0];
        Question {
            kind: Kind::Event,
            prior: 64 * i32::from(OUTLINE[outline][(lead + 6) as usize]),
            #[rustfmt::skip]
            contexts: [
                context![hint, x == 0, row(1, 1), left(2)],
                context![row(1, 2), row(2, 1), left(2)],
                context![value, row(1, 2), row(2, 2), row(3, 1), left(4)],
                context![value, row(1, 3), row(2, 3), row(3, 2), row(4, 1), left(5)],
                context![value, row(1, 4), row(2, 4), row(3, 4), row(4, 3), row(5, 3), left(8)],
                context![value, row(1, 1), row(2, 1), row(3, 1), row(4, 1), row(5, 1), left(2)],
                context![lead, outline],
                context![bend(offset), bend(second), bend(third), bend(fourth), row(1, 0)],
                context![signed(fine, offset), signed(fine, first), signed(fine, second), signed(fine, third)],
                context![value, x & 7, y & 7, shade / 2],
                context![value, row(1, 4), left(8)],
                context![value, offset.clamp(-3, 3), beside.clamp(-3, 3), first.clamp(-2, 2)],
            ],
            drifts: false,
        }
    }

    #[inline(always)]
    fn span_question(&self, past: &Past, step: Step) -> Question<8> {
        let (value, size) = (past.value(), bits(step.count));
        let [above, higher] = [0, 1].map(|up| self.rows[up].events >> AHEAD & 1 ^ value);
        let (column, first) = (above + 2 * higher, self.trail.moves[0].into());
        let x = past.now as u32 % self.width as u32;
        // A shape that the left border cuts has its edges there.
        let to_next_row = if x == 0 { 0 } else { self.width - i64::from(x) };
        let to_edge_above = place(past.edges, self.passed) + self.width - past.now;
        let room = to_edge_above.min(past.left[0] + past.left[1]) + 1;
        let prior = match above {
            0 => -768 - log(room),
            _ => -log(room.min(past.run + 4)),
        };
        let (kind, prior) = step.kind_and_prior(prior + log(step.count));
        let calm = self.rows[2]
            .calm(past.edges)
            .min(self.rows[4].calm(past.edges));
        Question {
            kind,
            prior,
            #[rustfmt::skip]
            contexts: [
                context![column, to_next_row < step.count, to_next_row < step.within],
                context![value, column, size, bits(step.within)],
                context![value, column, size, bits(room)],
                context![value, column, size, bits(past.run)],
                context![column, size, signed(bits, self.offset), signed(bits, first)],
                context![value, step.hint],
                context![value, column, size, x / 32],
                context![value, self.rows[2].events & 511, calm < step.count],
            ],
            drifts: false,
        }
    }
}

impl View for Picture {
    const LANES: usize = 12;
    const SHORT: i64 = 8;

    #[inline(always)]
    fn look(&mut self, past: &Past) {
        let (edges, above) = (past.edges, past.now - self.width);
        for (up, row) in self.rows.iter_mut().enumerate() {
            row.slide_to(edges, above - up as i64 * self.width + AHEAD + 1);
        }
        while place(edges, self.passed) < above {
            self.passed += 1;
        }
        let next = self.passed;
        let guide = if (next ^ edges.len()) & 1 == 0 {
            next
        } else if next > 0 && place(edges, next - 1) > above - past.run {
            next - 1
        } else {
            next + 1
        };
        (self.offset, self.trail) = match edges.get(guide) {
            Some(&edge) => (above - i64::from(edge), self.trails[guide % TRAILS]),
            None => (-(1 << 32), Trail::default()),
        };
    }

    #[inline(always)]
    fn reach(&self, past: &Past) -> i64 {
        let [above, higher, ..] = &self.rows;
        let is_flat = |events: u64, count| events.wrapping_add(1) & ones(count) <= 1;
        if past.run < 2 || !is_flat(above.events, 8) || !is_flat(higher.events >> 2, 5) {
            return 1;
        }
        let mut reach = (above.calm(past.edges) + 1).min(higher.calm(past.edges) + 3);
        let to_guess = i64::from(self.trail.moves[0]) - self.offset;
        if to_guess >= -2 {
            reach = reach.min(to_guess - 2);
        }
        if above.events & 1 != past.value() {
            reach = reach.min(past.run);
        }
        reach
    }

    #[inline(always)]
    fn ask(&mut self, past: &Past, step: Step, learner: &mut Learner<impl Coder>) -> bool {
        if step.count == 1 && step.within == 0 {
            learner.ask(&self.event_question(past, step.hint), step.has_edge)
        } else {
            learner.ask(&self.span_question(past, step), step.has_edge)
        }
    }

    #[inline(always)]
    fn note_edge(&mut self, past: &Past) {
        let trail = i8::try_from(self.offset).map(|by| self.trail.extended(by));
        self.trails[past.edges.len() % TRAILS] = trail.unwrap_or_default();
    }
}
