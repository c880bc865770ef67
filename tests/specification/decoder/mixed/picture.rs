//! The picture model.

use super::notation::{Past, bits, fine, log, low, ones, signed};
use super::walk::{Model, Step};

const PRIOR: [[i64; 13]; 3] = [
    [-12, -11, -9, -9, -8, -6, -4, -4, -3, -4, -4, -8, -12],
    [-20, -14, -12, -9, -6, -2, 0, 1, 3, 2, 1, 0, -5],
    [-24, -22, -20, -12, -6, -1, 5, 7, 9, 5, 1, 0, -6],
];

pub struct Picture {
    width: i64,
    /// Each is four moves and an age.
    trails: Vec<[i64; 5]>,
    offset: i64,
    trail: [i64; 5],
}

impl Picture {
    pub fn new(width: i64) -> Self {
        Self {
            width,
            trails: vec![[0; 5]; 4096],
            offset: 0,
            trail: [0; 5],
        }
    }
}

impl Model for Picture {
    fn short(&self) -> i64 {
        8
    }

    fn look(&mut self, past: &Past) {
        let above = past.now - self.width;
        let mut j = past.edges_below(above);
        if j as i64 % 2 != past.value() {
            let is_behind = j > 0 && past.edges[j - 1] > above - past.run();
            j = if is_behind { j - 1 } else { j + 1 };
        }
        (self.offset, self.trail) = match past.edges.get(j) {
            Some(edge) => (above - edge, self.trails[j % 4096]),
            None => (-(1 << 32), [0; 5]),
        };
    }

    fn note(&mut self, past: &Past) {
        let (offset, [m1, m2, m3, _, age]) = (self.offset, self.trail);
        self.trails[past.edges.len() % 4096] = match offset {
            ..-128 | 128.. => [0; 5],
            _ if age == 0 => [offset, offset, offset, offset, 1],
            _ => [offset, m1, m2, m3, 2],
        };
    }

    fn reach(&self, past: &Past) -> i64 {
        let (width, above, ahead) = (
            self.width,
            past.now - self.width,
            self.trail[0] - self.offset,
        );
        if past.run() < 2
            || !matches!(past.window(above + 5, 8), 0 | 255)
            || !matches!(past.window(above - width + 3, 5), 0 | 31)
        {
            return 1;
        }
        let mut r = (past.calm(above + 5) + 1).min(past.calm(above - width + 5) + 3);
        if ahead >= -2 {
            r = r.min(ahead - 2);
        }
        if past.event(above + 4) != past.value() {
            r = r.min(past.run());
        }
        r
    }

    #[rustfmt::skip]
    fn question(&mut self, past: &Past, step: &mut Step) -> bool {
        let Self { width, offset, trail: [m1, m2, m3, m4, age], .. } = *self;
        let (now, value, run, n, hint) = (past.now, past.value(), past.run(), step.n, step.hint);
        let (x, y) = (now % width, now / width);
        let before = |k| low(past.window(now, k) ^ -value, k);
        let row = |u: i64, r: i64| low(past.window(now - u * width + r + 1, 2 * r + 1) ^ -value, 2 * r + 1);
        if step.is_one_event() {
            let lead = (2 * (offset - m1) - (m2 - m1).clamp(-1, 1)).clamp(-6, 6);
            let outline = if age == 2 && m1.abs() > 1 { 1 } else { age };
            let bend = |m: i64| (m - m1).clamp(-2, 2);
            let shade = ones(row(1, 3)) + ones(row(2, 3)) + ones(row(3, 2)) + ones(before(4));
            let beside = self.trails[(past.count() - 1).rem_euclid(4096) as usize][0];
            return 1 == step.event(64 * PRIOR[outline as usize][(lead + 6) as usize], &[
                &[hint, (x == 0).into(), row(1, 1), before(2)],
                &[row(1, 2), row(2, 1), before(2)],
                &[value, row(1, 2), row(2, 2), row(3, 1), before(4)],
                &[value, row(1, 3), row(2, 3), row(3, 2), row(4, 1), before(5)],
                &[value, row(1, 4), row(2, 4), row(3, 4), row(4, 3), row(5, 3), before(8)],
                &[value, row(1, 1), row(2, 1), row(3, 1), row(4, 1), row(5, 1), before(2)],
                &[lead, outline],
                &[bend(offset), bend(m2), bend(m3), bend(m4), row(1, 0)],
                &[signed(fine, offset), signed(fine, m1), signed(fine, m2), signed(fine, m3)],
                &[value, x % 8, y % 8, shade / 2],
                &[value, row(1, 4), before(8)],
                &[value, offset.clamp(-3, 3), beside.clamp(-3, 3), m1.clamp(-2, 2)],
            ]);
        }
        let column = row(1, 0) + 2 * row(2, 0);
        let start = (width - x) % width;
        let room = past.calm(now - width).min(past.length - now) + 1;
        let scale = if row(1, 0) == 0 { 768 + log(room) } else { log(room.min(run + 4)) };
        let calm = past.calm(now - 3 * width + 5).min(past.calm(now - 5 * width + 5));
        step.span(log(n) - scale, &[
            &[column, (start < n).into(), (start < step.within).into()],
            &[value, column, bits(n), bits(step.within)],
            &[value, column, bits(n), bits(room)],
            &[value, column, bits(n), bits(run)],
            &[column, bits(n), signed(bits, offset), signed(bits, m1)],
            &[value, hint],
            &[value, column, bits(n), x / 32],
            &[value, past.window(now - 3 * width + 5, 9), (calm < n).into()],
        ])
    }
}
