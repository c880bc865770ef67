//! A borrowed stretch of events in any of the three forms.

use super::{Bits, Streak};
use crate::kernels::{gaps, streaks};

/// For each gap, that many events that differ from `mark` and then one that equals it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Gaps<'a> {
    pub(crate) mark: bool,
    pub(crate) gaps: &'a [u32],
    /// Events at the start of the first gap that are not part of this piece.
    pub(crate) skipped: u32,
    pub(crate) events: u64,
}

impl<'a> Gaps<'a> {
    pub(crate) fn new(mark: bool, gaps: &'a [u32], events: u64) -> Self {
        Self {
            mark,
            gaps,
            skipped: 0,
            events,
        }
    }

    /// The first events that are alike. A long streak of marks comes in parts, so that a caller who
    /// takes one event at a time does not pay for the whole streak each time.
    #[inline]
    pub(super) fn first_streak(&self) -> Streak {
        match self.gaps[0] - self.skipped {
            0 => {
                let more = self.gaps[1..]
                    .iter()
                    .take(255)
                    .take_while(|&&gap| gap == 0)
                    .count();
                Streak {
                    value: self.mark,
                    length: 1 + more as u64,
                }
            }
            gap => Streak {
                value: !self.mark,
                length: gap.into(),
            },
        }
    }

    /// Skips `count` events of `first_streak`.
    #[inline]
    pub(super) fn skip_in_streak(self, streak: Streak, count: u64) -> Self {
        let events = self.events - count;
        if streak.value == self.mark && count > 0 {
            Self {
                gaps: &self.gaps[count as usize..],
                skipped: 0,
                events,
                ..self
            }
        } else {
            Self {
                skipped: self.skipped + count as u32,
                events,
                ..self
            }
        }
    }

    pub(crate) fn skip(self, count: u64) -> Self {
        let room = count + u64::from(self.skipped);
        let (whole, events) = gaps::fit(self.gaps, room);
        Self {
            gaps: &self.gaps[whole..],
            skipped: (room - events) as u32,
            events: self.events - count,
            ..self
        }
    }
}

/// Streaks of alternate values.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Streaks<'a> {
    pub(crate) first: bool,
    /// The value that most events have.
    pub(crate) common: bool,
    /// Where the first starts, and then where each ends.
    pub(crate) bounds: &'a [u64],
}

impl Streaks<'_> {
    pub(crate) fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(crate) fn events(&self) -> u64 {
        self.bounds[self.count()] - self.bounds[0]
    }

    pub(crate) fn trues(&self) -> u64 {
        streaks::count_alternate(&self.bounds[usize::from(!self.first)..])
    }

    /// The leading streaks that have at most `room` events in all.
    #[inline]
    pub(crate) fn within(self, room: u64) -> Self {
        if self.events() <= room {
            return self;
        }
        let bounds = &self.bounds[..self
            .bounds
            .len()
            .min(room.saturating_add(1).try_into().unwrap_or(usize::MAX))];
        let count = bounds.partition_point(|bound| bound - bounds[0] <= room);
        Self {
            bounds: &bounds[..count],
            ..self
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Piece<'a> {
    Streak(Streak),
    Gaps(Gaps<'a>),
    Bits(Bits<'a>),
}

impl Piece<'_> {
    pub(crate) fn streak(value: bool, length: u64) -> Self {
        Self::Streak(Streak { value, length })
    }

    pub(crate) fn len(&self) -> u64 {
        match self {
            Self::Streak(streak) => streak.length,
            Self::Gaps(gaps) => gaps.events,
            Self::Bits(bits) => bits.len() as u64,
        }
    }

    pub(crate) fn inverted_if(self, invert: bool) -> Self {
        match self {
            Self::Streak(streak) => Self::streak(streak.value != invert, streak.length),
            Self::Gaps(gaps) => Self::Gaps(Gaps {
                mark: gaps.mark != invert,
                ..gaps
            }),
            Self::Bits(bits) => Self::Bits(bits.inverted_if(invert)),
        }
    }

    pub(crate) fn skip(self, count: u64) -> Self {
        match self {
            Self::Streak(streak) => Self::streak(streak.value, streak.length - count),
            Self::Gaps(gaps) => Self::Gaps(gaps.skip(count)),
            Self::Bits(bits) => Self::Bits(bits.skip(count as usize)),
        }
    }

    /// Takes the next streak, never an empty one. Neighbours may have the same value.
    #[inline]
    pub(crate) fn next_streak(&mut self) -> Option<Streak> {
        if self.len() == 0 {
            return None;
        }
        Some(match self {
            Self::Streak(streak) => Streak {
                length: std::mem::take(&mut streak.length),
                ..*streak
            },
            Self::Gaps(gaps) => {
                let streak = gaps.first_streak();
                *gaps = gaps.skip_in_streak(streak, streak.length);
                streak
            }
            Self::Bits(bits) => {
                let streak = bits.first_streak();
                *bits = bits.skip(streak.length as usize);
                streak
            }
        })
    }
}
