//! Follows an earlier stretch that the latest streaks repeat, at any distance.

use super::learner::{context, scatter};
use super::past::place;
use super::scale::bits;
use crate::error::OutOfMemory;
use crate::memory::filled;

/// Adds a streak to a key of the latest ones. A long streak pushes out more, since it says more.
#[inline(always)]
pub(super) fn next_key(key: u64, streak: i64) -> u64 {
    key << (bits(streak) + 1) | streak as u64
}

pub(super) struct Echo {
    key: u32,
    /// Where each key was last seen: a count of edges, which is at most 2^22, under a check.
    seen: Vec<u32>,
    seen_bits: u32,
    /// How far back the source is, or 0 if there is none.
    pub(super) distance: i64,
    /// The edges before the source of the next event.
    pub(super) passed: usize,
    /// The steps since the source was taken or last wrong, and the place where that was.
    pub(super) agreed: i64,
    pub(super) since: i64,
    /// A bit for each of the latest edges and misses, set for a miss.
    misses: u16,
}

impl Echo {
    pub(super) fn new(seen_bits: u32) -> Result<Self, OutOfMemory> {
        Ok(Self {
            key: 0,
            seen: filled(1 << seen_bits, 0)?,
            seen_bits,
            distance: 0,
            passed: 0,
            agreed: 0,
            since: 0,
            misses: 0,
        })
    }

    /// Whether the source has any of the next `count` events unlike the last one.
    #[inline(always)]
    pub(super) fn expects_edge(&self, edges: &[u32], now: i64, count: i64) -> bool {
        let source = now - self.distance;
        let is_at_edge = place(edges, self.passed) == source;
        let next = self.passed + usize::from(is_at_edge);
        ((next ^ edges.len()) & 1 == 1) | (place(edges, next) < source + count)
    }

    /// How far the source can be trusted, and what it expects.
    #[inline(always)]
    pub(super) fn hint(&self, expects_edge: bool) -> u32 {
        let trust = 4 * bits(self.agreed >> 3) + self.misses.count_ones().min(3);
        if self.distance == 0 {
            0
        } else {
            2 + 2 * trust + u32::from(expects_edge)
        }
    }

    /// Notes how the source did in a step that ended at `now`.
    #[inline(always)]
    pub(super) fn judge(&mut self, edges: &[u32], now: i64, is_edge: bool, is_miss: bool) {
        if self.distance == 0 {
            return;
        }
        self.misses = self.misses << u32::from(is_edge | is_miss) | u16::from(is_miss);
        self.agreed = if is_miss { 0 } else { self.agreed + 1 };
        self.since = if is_miss { now } else { self.since };
        while place(edges, self.passed) < now - self.distance {
            self.passed += 1;
        }
        if self.misses.count_ones() > 8 {
            (self.distance, self.agreed) = (0, 0);
        }
    }

    /// Files the last of `edges`, which ends a `streak`, and perhaps takes a better source.
    #[inline(always)]
    pub(super) fn note_edge(&mut self, edges: &[u32], streak: i64) {
        let count = edges.len();
        self.key = next_key(self.key.into(), streak) as u32;
        let hash = scatter(context![self.key, count & 1]);
        let check = hash << 23;
        let entry = &mut self.seen[(hash >> (32 - self.seen_bits)) as usize];
        // Another key's check leaves high bits, which put the count out of range.
        let earlier = (std::mem::replace(entry, check | count as u32) ^ check) as usize;
        let is_poor = self.distance == 0 || (self.agreed < 16 && self.misses != 0);
        if (1..count).contains(&earlier) && is_poor {
            let distance = i64::from(edges[count - 1] - edges[earlier - 1]);
            if distance != self.distance {
                (self.distance, self.passed) = (distance, earlier);
                (self.agreed, self.misses) = (0, 0);
                self.since = i64::from(edges[count - 1]) + 1;
            }
        }
    }
}
