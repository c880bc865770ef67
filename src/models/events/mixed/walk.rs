//! Walks through a block by steps, the same way to encode and to decode.

use super::echo::Echo;
use super::edge_list::EdgeList;
use super::learner::{Kind, Learner, Question, context};
use super::past::{Past, Window, place};
use super::scale::{bits, fine, log};
use super::view::{Step, View};
use crate::codes::mixer::squash;
use crate::codes::range::Coder;
use crate::error::Fault;

/// An echo that has been right for this many steps is copied wholesale.
const STEPS_BEFORE_COPYING: i64 = 2048;

pub(super) struct Walk<'a, C> {
    pub(super) learner: Learner<C>,
    echo: Echo,
    list: &'a mut EdgeList,
    /// The edges before `now`, and the place of the last, or 0.
    passed: usize,
    last_edge: i64,
    now: i64,
    left: [i64; 2],
    recent: Window,
}

impl<'a, C: Coder> Walk<'a, C> {
    pub(super) fn new(learner: Learner<C>, echo: Echo, list: &'a mut EdgeList) -> Self {
        Self {
            learner,
            echo,
            passed: 0,
            last_edge: 0,
            now: 0,
            left: list.counts(),
            recent: Window::START,
            list,
        }
    }

    /// Codes events until those left are all alike, and leaves all the block's edges in the list.
    #[inline(always)]
    pub(super) fn run<V: View>(&mut self, view: &mut V) -> Result<(), Fault> {
        // Where the span ends that is being searched for its first edge.
        let mut search_end = 0;
        while self.left[0] > 0 && self.left[1] > 0 {
            let within = (search_end - self.now).max(0);
            if self.echo.agreed >= STEPS_BEFORE_COPYING && within == 0 {
                self.copy()?;
                continue;
            }
            self.list.spend(1)?;
            let edges = &self.list.edges[..self.passed];
            self.recent.slide_to(edges, self.now);
            let past = Past {
                edges,
                now: self.now,
                recent: self.recent.events,
                run: self.now - self.last_edge,
                left: self.left,
            };
            view.look(&past);
            let count = match within {
                0 => view.reach(&past).min(self.left[self.passed & 1]).max(1),
                _ if within > V::SHORT => within / 2,
                _ => 1,
            };
            let expects_edge = self.echo.expects_edge(edges, self.now, count);
            let step = Step {
                count,
                within,
                hint: self.echo.hint(expects_edge),
                has_edge: place(&self.list.edges, self.passed) < self.now + count,
            };
            let has_edge = within == 1 || view.ask(&past, step, &mut self.learner);
            if (count > 1) & has_edge {
                search_end = self.now + count;
                continue;
            }
            self.echo
                .judge(edges, self.now + count, has_edge, has_edge != expects_edge);
            if has_edge {
                view.note_edge(&past);
                self.add_edge()?;
                search_end = 0;
            }
            self.advance(count);
        }
        if self.left[0] < 0 || self.left[1] < 0 {
            return Err(Fault::Corrupt("a mixed block's copy passes its counts"));
        }
        if self.left[!self.passed & 1] > 0 {
            self.list.put_edge(self.passed, self.now)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn advance(&mut self, count: i64) {
        self.now += count;
        self.left[self.passed & 1] -= count;
    }

    /// Makes the next event an edge.
    #[inline(always)]
    fn add_edge(&mut self) -> Result<(), Fault> {
        self.list.put_edge(self.passed, self.now)?;
        self.passed += 1;
        let streak = self.now - std::mem::replace(&mut self.last_edge, self.now);
        self.echo.note_edge(&self.list.edges[..self.passed], streak);
        Ok(())
    }

    /// Codes a stretch whose edges are those of the echo's source, up to and with the first that is not.
    fn copy(&mut self) -> Result<(), Fault> {
        let (distance, age) = (self.echo.distance, self.now - self.echo.since);
        let mut count = (age / 2).min(self.left[0] + self.left[1]);
        let same = self.agreement(count);
        let question = Question {
            kind: Kind::Copy,
            prior: -384,
            contexts: [0, bits(age), distance as u32, context![distance, fine(age)]],
            drifts: false,
        };
        self.list.spend(1)?;
        let is_miss = self.learner.ask(&question, same < count);
        if is_miss {
            let (mut low, mut within) = (0, count);
            while within > 1 {
                self.list.spend(1)?;
                let half = within / 2;
                let chance = squash(log(half) - log(within - half));
                if self.learner.coder.code(chance, same < low + half) {
                    within = half;
                } else {
                    (low, within) = (low + half, within - half);
                }
            }
            count = low;
        }
        let end = self.now + count;
        let mut source = self.echo.passed;
        let mut next = place(&self.list.edges[..self.passed], source) + distance;
        while next < end {
            self.advance(next - self.now);
            self.add_edge()?;
            source += 1;
            next = place(&self.list.edges[..self.passed], source) + distance;
        }
        self.advance(end - self.now);
        let is_edge = is_miss && next != end;
        self.echo.judge(
            &self.list.edges[..self.passed],
            end + i64::from(is_miss),
            false,
            is_miss,
        );
        if is_edge {
            self.add_edge()?;
        }
        self.advance(is_miss.into());
        Ok(())
    }

    /// For the encoder: how many of the next `count` events, at least, agree with the echo's source.
    fn agreement(&self, count: i64) -> i64 {
        let (mut own, mut source) = (self.passed, self.echo.passed);
        loop {
            let actual = place(&self.list.edges, own) - self.now;
            let expected = place(&self.list.edges, source) + self.echo.distance - self.now;
            if actual != expected || actual >= count {
                return actual.min(expected);
            }
            (own, source) = (own + 1, source + 1);
        }
    }
}
