//! The events so far, as a list of *edges*: the places of those that differ from the one before.
//! So a streak of any length takes no time or room.

use super::scale::ones;

/// Farther than any place in a block.
pub(super) const FAR: i64 = 1 << 40;

/// What a question may depend on. Marks are 1, and the events before the block are 0.
pub(super) struct Past<'a> {
    pub(super) edges: &'a [u32],
    /// The place of the next event.
    pub(super) now: i64,
    /// The latest events, the last lowest.
    pub(super) recent: u64,
    /// The events since the last edge, that one included.
    pub(super) run: i64,
    /// How many of the others, and of the marks, are yet to come.
    pub(super) left: [i64; 2],
}

impl Past<'_> {
    /// The last event.
    #[inline(always)]
    pub(super) fn value(&self) -> u64 {
        self.recent & 1
    }

    /// The length of a whole streak, counting back from 1 for the latest, or 0 if there is none.
    #[inline(always)]
    pub(super) fn streak(&self, back: usize) -> i64 {
        match self.edges.len().checked_sub(back + 1) {
            Some(index) => i64::from(self.edges[index + 1] - self.edges[index]),
            None => 0,
        }
    }
}

/// The place of an edge, or [`FAR`] if there is none such yet.
#[inline(always)]
pub(super) fn place(edges: &[u32], index: usize) -> i64 {
    edges.get(index).map_or(FAR, |&edge| edge.into())
}

/// Slides over the past, some way behind the present.
#[derive(Clone, Copy)]
pub(super) struct Window {
    /// The place after the last event in `events`.
    end: i64,
    /// The edges before `end`.
    pub(super) passed: usize,
    /// The last lowest.
    pub(super) events: u64,
}

impl Window {
    pub(super) const START: Self = Self {
        end: -FAR,
        passed: 0,
        events: 0,
    };

    #[inline(always)]
    pub(super) fn slide_to(&mut self, edges: &[u32], end: i64) {
        let distance = end - std::mem::replace(&mut self.end, end);
        if distance == 1 {
            // Without a branch, since edges cannot be predicted.
            self.passed += usize::from(place(edges, self.passed) < end);
            self.events = self.events << 1 | self.passed as u64 & 1;
            return;
        }
        let kept = self.events.unbounded_shl(distance.min(64) as u32);
        self.events = kept | ones(distance) & (self.events & 1).wrapping_neg();
        while place(edges, self.passed) < end {
            self.events ^= ones(end - place(edges, self.passed));
            self.passed += 1;
        }
    }

    /// The events between this window and the next edge: at least [`FAR`] / 2 if there is none yet.
    #[inline(always)]
    pub(super) fn calm(&self, edges: &[u32]) -> i64 {
        place(edges, self.passed) - self.end
    }
}
