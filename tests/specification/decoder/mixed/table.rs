//! The table model.

use super::notation::{Past, bits, fine, join, log, low, ones};
use super::walk::{Model, Step};

#[derive(Default)]
pub struct Table {
    width: i64,
    cycle: i64,
    columns: Vec<i64>,
    x: i64,
    y: i64,
    row: i64,
    row_edges: i64,
    odd_place: i64,
    odd_value: i64,
    oddities: i64,
    is_blank: bool,
}

impl Table {
    pub fn new(width: i64, cycle: i64) -> Self {
        Self {
            width,
            cycle,
            columns: vec![0; width as usize],
            ..Self::default()
        }
    }
}

impl Model for Table {
    fn short(&self) -> i64 {
        8
    }

    fn look(&mut self, past: &Past) {
        if past.now / self.width != self.y {
            (self.row, self.row_edges) = (0, 0);
        }
        (self.x, self.y) = (past.now % self.width, past.now / self.width);
        self.is_blank = past.run() > self.width * self.cycle + 8;
    }

    fn reach(&self, past: &Past) -> i64 {
        if self.is_blank {
            return past.run() / 2;
        }
        if past.value() == 1 {
            return 1;
        }
        let columns = self.columns[self.x as usize..].iter().take(256);
        columns.take_while(|&&history| history == 0).count() as i64
    }

    fn note(&mut self, past: &Past) {
        self.row = join(&[self.row, self.x + 1]);
        self.row_edges = (self.row_edges + 1).min(3);
        let column = &mut self.columns[self.x as usize];
        if past.value() == 0 && *column == 0 {
            (*column, self.odd_place, self.odd_value) = (1, past.now, 2);
        }
    }

    #[rustfmt::skip]
    fn question(&mut self, past: &Past, step: &mut Step) -> bool {
        let Self { width, cycle, x, y, row, row_edges, odd_place, odd_value, oddities, is_blank, .. } = *self;
        let (now, value, run, n, hint) = (past.now, past.value(), past.run(), step.n, step.hint);
        let c = self.columns[x as usize];
        if !step.is_one_event() || (c == 0 && value == 0) {
            let s = join(&[value, is_blank.into()]);
            return step.span(log(n) - if is_blank { log(run) + 256 } else { 1536 }, &[
                &[s, bits(n), bits(run)],
                &[s, bits(n), bits(now - odd_place), odd_value],
                &[s, bits(n), bits(past.calm(now - width + 3).min(width)), past.window(now - width + 3, 3)],
                &[s, y],
                &[s, x, n.min(2)],
                &[s, hint],
                &[s, oddities, row_edges],
                &[s, x % 5, n.min(5)],
            ]);
        }
        let up = low(c, 1);
        let cycles: i64 = (0..4).map(|k| low(c >> ((k + 1) * cycle - 1), 1) << k).sum();
        let both = up + 2 * low(cycles, 1);
        let steady = (0..64).take_while(|bit| low(c >> bit, 1) == up).count() as i64;
        let e = step.event(if up == 1 { 256 } else { -256 }, &[
            &[value, low(c, cycle + 1), cycles],
            &[x, row],
            &[y, low(c, 8)],
            &[y, c],
            &[x, past.window(now, 16)],
            &[up, fine(ones(c)), fine(steady)],
            &[value, hint, bits(x).min(6)],
            &[x, y % cycle, up],
            &[both, bits(now - odd_place), odd_value, (low(c, cycle) == 0).into()],
            &[past.window(now, 3), past.window(now - width + 3, 5), past.window(now - width * cycle + 3, 5)],
            &[y, both],
            &[x, row_edges],
        ]);
        self.columns[x as usize] = c << 1 | e;
        let is_odd = e != up && e != low(cycles, 1);
        if both != 0 || e == 1 {
            self.oddities = low(2 * oddities + i64::from(is_odd), 4);
        }
        if is_odd {
            (self.odd_place, self.odd_value) = (now, e);
        }
        e != value
    }
}
