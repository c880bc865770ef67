//! The learner.

use super::super::range::{Range, squash};
use super::notation::{join, low, scatter};

pub const EVENT: usize = 0;
pub const SPAN: usize = 1;
pub const SEARCH: usize = 2;
pub const COPY: usize = 3;

pub struct Learner {
    size: i64,
    /// Each is a weight, a doubt and a check.
    lanes: Vec<Vec<[i64; 3]>>,
    gain: [[i64; 12]; 4],
    pub is_line: bool,
}

fn wrap(v: i64) -> i64 {
    (v as i32).into()
}

impl Learner {
    pub fn new(size: i64) -> Self {
        Self {
            size,
            lanes: vec![vec![[0; 3]; 1 << size]; 12],
            gain: [[1 << 20; 12]; 4],
            is_line: false,
        }
    }

    pub fn ask(&mut self, coder: &mut Range, kind: usize, prior: i64, contexts: &[&[i64]]) -> bool {
        let lanes = 0..contexts.len();
        let (mut slot, mut check, mut w, mut d) = ([0; 12], [0; 12], [0; 12], [0; 12]);
        for i in lanes.clone() {
            let h = scatter(join(&[join(contexts[i]), kind as i64]));
            (slot[i], check[i]) = ((h >> (32 - self.size)) as usize, low(h >> 8, 8).max(1));
            (w[i], d[i]) = match self.lanes[i][slot[i]] {
                [weight, doubt, held] if held == check[i] => (weight, doubt),
                _ => (0, if kind < 2 { 1 << 23 } else { 1 << 22 }),
            };
        }
        if self.is_line && kind == EVENT {
            d[0] = d[0].max(1 << 18);
        }
        let gain = &mut self.gain[kind];
        let sum = wrap(lanes.clone().map(|i| (w[i] >> 10) * (gain[i] >> 10)).sum());
        let chance = squash(prior + (sum >> 12));
        let answer = coder.read(chance);

        let error = 65_536 * i64::from(answer) - chance;
        if error.abs() >= 64 {
            let spread = (chance * (65_536 - chance)) >> 16;
            let doubts: i64 = d.iter().map(|d| d >> 8).sum();
            let damping = (1 << 27) / (4096 + ((spread * (doubts >> 4)) >> 16));
            let (moved, shrink) = ((error * damping) >> 16, (spread * damping) >> 15);
            for i in lanes {
                gain[i] = wrap(gain[i] + (((w[i] >> 10) * (error >> 1) + 1024) >> 11));
                let v = d[i] >> 8;
                let weight = (w[i] + ((v * moved + 1024) >> 11)).clamp(-(1 << 24), 1 << 24);
                let doubt = d[i] - ((v * ((v * shrink) >> 16)) >> 8);
                self.lanes[i][slot[i]] = [weight, doubt, check[i]];
            }
        }
        answer
    }
}
