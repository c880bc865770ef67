//! The walk, and the echo.

use super::super::range::{Range, squash};
use super::super::{Result, require};
use super::learner::{COPY, EVENT, Learner, SEARCH, SPAN};
use super::notation::{Past, bits, fine, join, log, low, ones, scatter};

pub trait Model {
    fn short(&self) -> i64;
    fn look(&mut self, _: &Past) {}
    fn reach(&self, past: &Past) -> i64;
    fn question(&mut self, past: &Past, step: &mut Step) -> bool;
    fn note(&mut self, _: &Past) {}
}

/// What a question is about, and the means to ask it.
pub struct Step<'a, 'p> {
    pub n: i64,
    pub within: i64,
    pub hint: i64,
    pub learner: &'a mut Learner,
    coder: &'a mut Range<'p>,
}

impl Step<'_, '_> {
    pub fn is_one_event(&self) -> bool {
        self.n == 1 && self.within == 0
    }

    pub fn event(&mut self, prior: i64, contexts: &[&[i64]]) -> i64 {
        self.learner.ask(self.coder, EVENT, prior, contexts).into()
    }

    pub fn span(&mut self, prior: i64, contexts: &[&[i64]]) -> bool {
        let (kind, prior) = match self.within {
            0 => (SPAN, prior),
            within => (SEARCH, log(self.n) - log(within - self.n)),
        };
        self.learner.ask(self.coder, kind, prior, contexts)
    }
}

#[derive(Default)]
struct Echo {
    distance: i64,
    agreed: i64,
    since: i64,
    misses: i64,
    key: i64,
}

pub struct Walk<'a, 'p> {
    coder: &'a mut Range<'p>,
    past: &'a mut Past,
    size: i64,
    learner: Learner,
    echo: Echo,
    /// Each is a check and a count.
    seen: Vec<(i64, usize)>,
    steps: i64,
}

impl<'a, 'p> Walk<'a, 'p> {
    pub fn new(coder: &'a mut Range<'p>, past: &'a mut Past, size: i64) -> Self {
        let (learner, seen) = (Learner::new(size), vec![(0, 0); 1 << size]);
        Self {
            coder,
            past,
            size,
            learner,
            echo: Echo::default(),
            seen,
            steps: 0,
        }
    }

    pub fn run(&mut self, model: &mut dyn Model) -> Result<()> {
        let mut end = 0;
        while self.past.left(0) > 0 && self.past.left(1) > 0 {
            let now = self.past.now;
            let within = (end - now).max(0);
            if within == 0 && self.echo.agreed >= 2048 {
                self.copy()?;
                continue;
            }
            self.count_a_step()?;
            model.look(self.past);
            let n = match within {
                0 => model
                    .reach(self.past)
                    .min(self.past.left(self.past.value()))
                    .max(1),
                _ if within > model.short() => within / 2,
                _ => 1,
            };
            let mut step = Step {
                n,
                within,
                hint: self.hint(n),
                learner: &mut self.learner,
                coder: self.coder,
            };
            let found = within == 1 || model.question(self.past, &mut step);
            if found && n > 1 {
                end = now + n;
                continue;
            }
            self.judge(now + n, found, found != self.expects(n));
            if found {
                model.note(self.past);
                self.put_edge()?;
                end = 0;
            } else {
                self.past.pass(n);
            }
        }
        require(self.past.left(0) >= 0 && self.past.left(1) >= 0)?;
        if self.past.left(1 - self.past.value()) > 0 {
            self.past.edges.push(self.past.now);
        }
        Ok(())
    }

    fn count_a_step(&mut self) -> Result<()> {
        self.steps += 1;
        require(self.steps <= 1 << 23)
    }

    fn expects(&self, n: i64) -> bool {
        let (past, s) = (&*self.past, self.past.now - self.echo.distance);
        self.echo.distance > 0 && (past.event(s) != past.value() || past.calm(s + 1) < n - 1)
    }

    fn hint(&self, n: i64) -> i64 {
        let Echo {
            distance,
            agreed,
            misses,
            ..
        } = self.echo;
        if distance == 0 {
            return 0;
        }
        2 + 2 * (4 * bits(agreed >> 3) + ones(misses).min(3)) + i64::from(self.expects(n))
    }

    fn judge(&mut self, end: i64, is_edge: bool, is_miss: bool) {
        let echo = &mut self.echo;
        if echo.distance == 0 {
            return;
        }
        if is_edge || is_miss {
            echo.misses = low(2 * echo.misses + i64::from(is_miss), 16);
        }
        if is_miss {
            (echo.agreed, echo.since) = (0, end);
        } else {
            echo.agreed += 1;
        }
        if ones(echo.misses) > 8 {
            (echo.distance, echo.agreed) = (0, 0);
        }
    }

    fn put_edge(&mut self) -> Result<()> {
        let (echo, past) = (&mut self.echo, &mut *self.past);
        echo.key = low(
            (echo.key << (bits(past.run()) + 1)).wrapping_add(past.run()),
            32,
        );
        past.edges.push(past.now);
        require(past.count() <= 1 << 22)?;
        let h = scatter(join(&[echo.key, past.count() % 2]));
        let entry = &mut self.seen[(h >> (32 - self.size)) as usize];
        let (check, count) = std::mem::replace(entry, (low(h, 9), past.edges.len()));
        if check == low(h, 9)
            && count > 0
            && (echo.distance == 0 || (echo.agreed < 16 && echo.misses != 0))
            && past.now - past.edges[count - 1] != echo.distance
        {
            echo.distance = past.now - past.edges[count - 1];
            (echo.agreed, echo.misses, echo.since) = (0, 0, past.now + 1);
        }
        past.pass(1);
        Ok(())
    }

    fn copy(&mut self) -> Result<()> {
        let (now, distance) = (self.past.now, self.echo.distance);
        let age = now - self.echo.since;
        let mut n = (age / 2).min(self.past.length - now);
        self.count_a_step()?;
        let contexts: [&[i64]; 4] = [&[0], &[bits(age)], &[distance], &[distance, fine(age)]];
        let is_miss = self.learner.ask(self.coder, COPY, -384, &contexts);
        if is_miss {
            let mut rest = std::mem::take(&mut n);
            while rest > 1 {
                self.count_a_step()?;
                let half = rest / 2;
                if self.coder.read(squash(log(half) - log(rest - half))) {
                    rest = half;
                } else {
                    (n, rest) = (n + half, rest - half);
                }
            }
        }
        let end = now + n;
        while self.past.now < end {
            match self.past.calm(self.past.now - distance) {
                0 => self.put_edge()?,
                calm => self.past.pass(calm.min(end - self.past.now)),
            }
        }
        let is_edge = self.past.calm(end - distance) != 0;
        self.judge(end + i64::from(is_miss), false, is_miss);
        if is_miss && is_edge {
            self.put_edge()?;
        } else if is_miss {
            self.past.pass(1);
        }
        Ok(())
    }
}
