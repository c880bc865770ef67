//! Sees a block as a table or a log: each column has a history and habits of its own.

use super::learner::{Kind, Learner, Question, context};
use super::past::{Past, Window};
use super::scale::{bits, fine, log, ones};
use super::view::{Step, View};
use crate::codes::range::Coder;
use crate::error::OutOfMemory;
use crate::memory::filled;

pub(super) struct Table {
    width: i64,
    /// The rows after which the table is most like itself again, as a log is after seven days.
    cycle: i64,
    /// The latest events that were asked about in each column, the last lowest.
    columns: Vec<u64>,
    above: Window,
    cycle_above: Window,
    x: usize,
    y: u32,
    /// The columns of this row's edges so far.
    row: u32,
    /// How many those are, up to 3.
    row_edges: u32,
    /// The place and value of the last event that neither the row above nor the last cycle foretold.
    oddity: (i64, u64),
    /// For the latest events near marks, whether they were oddities.
    oddities: u64,
}

impl Table {
    pub(super) fn new(width: u32, cycle: u32) -> Result<Self, OutOfMemory> {
        Ok(Self {
            width: width.into(),
            cycle: cycle.into(),
            columns: filled(width as usize, 0)?,
            above: Window::START,
            cycle_above: Window::START,
            x: 0,
            y: 0,
            row: 0,
            row_edges: 0,
            oddity: (0, 0),
            oddities: 0,
        })
    }

    #[inline(always)]
    fn is_blank(&self, past: &Past) -> bool {
        past.run > self.width * self.cycle + 8
    }

    /// The column's events one to four cycles back.
    #[inline(always)]
    fn cycles(&self) -> u64 {
        let column = self.columns[self.x];
        (0..4)
            .map(|back| (column >> ((back + 1) * self.cycle - 1) & 1) << back)
            .sum()
    }

    #[inline(always)]
    fn event_question(&self, past: &Past, hint: u32) -> Question<12> {
        let Self {
            x, y, row, cycle, ..
        } = *self;
        let (value, column, cycles) = (past.value(), self.columns[x], self.cycles());
        let (up, both) = (column & 1, column & 1 | (cycles & 1) << 1);
        let steady = (column ^ up.wrapping_neg()).trailing_zeros();
        Question {
            kind: Kind::Event,
            prior: if up == 1 { 256 } else { -256 },
            #[rustfmt::skip]
            contexts: [
                context![value, column & ones(cycle + 1), cycles],
                context![x, row],
                context![y, column & 0xff],
                context![y, column],
                context![x, past.recent & 0xffff],
                context![up, fine(column.count_ones().into()), fine(steady.into())],
                context![value, hint, bits(x as i64).min(6)],
                context![x, y % cycle as u32, up],
                context![both, bits(past.now - self.oddity.0), self.oddity.1, column & ones(cycle) == 0],
                context![past.recent & 7, self.above.events & 31, self.cycle_above.events & 31],
                context![y, both],
                context![x, self.row_edges],
            ],
            drifts: false,
        }
    }

    #[inline(always)]
    fn span_question(&self, past: &Past, step: Step) -> Question<8> {
        let Step { count, hint, .. } = step;
        let (x, size, is_blank) = (self.x, bits(count), self.is_blank(past));
        let scale = if is_blank { log(past.run) + 256 } else { 1536 };
        let (kind, prior) = step.kind_and_prior(log(count) - scale);
        let state = context![past.value(), is_blank];
        Question {
            kind,
            prior,
            #[rustfmt::skip]
            contexts: [
                context![state, size, bits(past.run)],
                context![state, size, bits(past.now - self.oddity.0), self.oddity.1],
                context![state, size, bits(self.above.calm(past.edges).min(self.width)), self.above.events & 7],
                context![state, self.y],
                context![state, x, count.min(2)],
                context![state, hint],
                context![state, self.oddities & 15, self.row_edges],
                // People set times to multiples of five.
                context![state, x % 5, count.min(5)],
            ],
            drifts: false,
        }
    }
}

impl View for Table {
    const LANES: usize = 12;
    const SHORT: i64 = 8;

    #[inline(always)]
    fn look(&mut self, past: &Past) {
        let (now, width) = (past.now as u32, self.width as u32);
        if now / width != self.y {
            (self.row, self.row_edges) = (0, 0);
        }
        (self.y, self.x) = (now / width, (now % width) as usize);
        self.above.slide_to(past.edges, past.now - self.width + 3);
        self.cycle_above
            .slide_to(past.edges, past.now - self.width * self.cycle + 3);
    }

    #[inline(always)]
    fn reach(&self, past: &Past) -> i64 {
        if self.is_blank(past) {
            return past.run / 2;
        }
        if past.value() == 1 {
            return 1;
        }
        let ahead = self.columns[self.x..].iter().take(256);
        ahead.take_while(|&&column| column == 0).count() as i64
    }

    #[inline(always)]
    fn ask(&mut self, past: &Past, step: Step, learner: &mut Learner<impl Coder>) -> bool {
        let (is_mark, column) = (past.value() == 1, self.columns[self.x]);
        if step.count > 1 || step.within > 0 || (column == 0 && !is_mark) {
            return learner.ask(&self.span_question(past, step), step.has_edge);
        }
        let event = learner.ask(
            &self.event_question(past, step.hint),
            step.has_edge != is_mark,
        );
        let (value, up, cycle_up) = (u64::from(event), column & 1, self.cycles() & 1);
        let is_odd = (value ^ up) & (value ^ cycle_up);
        self.columns[self.x] = column << 1 | value;
        if up | cycle_up | value == 1 {
            self.oddities = self.oddities << 1 | is_odd;
        }
        if is_odd == 1 {
            self.oddity = (past.now, value);
        }
        event != is_mark
    }

    #[inline(always)]
    fn note_edge(&mut self, past: &Past) {
        self.row_edges = (self.row_edges + 1).min(3);
        self.row = context![self.row, self.x + 1];
        if past.value() == 0 && self.columns[self.x] == 0 {
            self.columns[self.x] = 1;
            self.oddity = (past.now, 2);
        }
    }
}
