//! What a stream's events look like, gathered a streak at a time and in fixed memory.

use super::picture::Picture;

/// The fewest slices that a long stream is cut into. There are at most twice as many.
const MIN_SLICES: usize = 32;

/// Counts the trues in equal slices of a stream whose length is not known until its end.
pub struct Density {
    /// A power of two, which doubles whenever the slices run out.
    pub slice_events: u64,
    trues: [u64; 2 * MIN_SLICES],
    pub length: u64,
}

impl Density {
    fn add(&mut self, event: bool, count: u64) {
        let mut position = self.length;
        self.length += count;
        while self.length.div_ceil(self.slice_events) > self.trues.len() as u64 {
            let pair = |index: usize| self.trues.iter().skip(2 * index).take(2).sum();
            self.trues = std::array::from_fn(pair);
            self.slice_events *= 2;
        }
        while event && position < self.length {
            let room = self.slice_events - position % self.slice_events;
            let taken = room.min(self.length - position);
            self.trues[(position / self.slice_events) as usize] += taken;
            position += taken;
        }
    }

    /// The trues in each slice. The last slice may be short.
    pub fn slices(&self) -> &[u64] {
        &self.trues[..self.length.div_ceil(self.slice_events) as usize]
    }

    /// The share of `event` in each slice.
    pub fn shares(&self, event: bool) -> Vec<f64> {
        let share = |(&trues, index): (&u64, u64)| {
            let events = self
                .slice_events
                .min(self.length - index * self.slice_events);
            (if event { trues } else { events - trues }) as f64 / events as f64
        };
        self.slices().iter().zip(0..).map(share).collect()
    }
}

/// Counts closed runs by the bits in their length: 0, 1, 2 to 3, 4 to 7 and so on.
pub struct Histogram {
    counts: [u64; 65],
    open_run: u64,
}

pub struct Bin {
    pub shortest: u64,
    pub longest: u64,
    pub runs: u64,
}

impl Histogram {
    const EMPTY: Self = Self {
        counts: [0; 65],
        open_run: 0,
    };

    fn add(&mut self, event: bool, count: u64) {
        if event {
            self.open_run += count;
        } else if count > 0 {
            let bits = u64::BITS - std::mem::take(&mut self.open_run).leading_zeros();
            self.counts[bits as usize] += 1;
            self.counts[0] += count - 1;
        }
    }

    /// The bins that hold a run.
    pub fn bins(&self) -> Vec<Bin> {
        let bin = |(&runs, bits): (&u64, u32)| {
            let longest = u64::MAX.checked_shr(64 - bits).unwrap_or(0);
            Bin {
                shortest: longest.div_ceil(2),
                longest,
                runs,
            }
        };
        self.counts
            .iter()
            .zip(0..)
            .map(bin)
            .filter(|bin| bin.runs > 0)
            .collect()
    }
}

pub struct Survey {
    pub density: Density,
    pub runs: Histogram,
    /// The runs with true and false swapped, which say more where trues are rare.
    pub inverted_runs: Histogram,
    pub picture: Option<Picture>,
}

impl Survey {
    pub fn new(width: Option<u64>) -> Self {
        Self {
            picture: width.map(Picture::new),
            density: Density {
                slice_events: 1,
                trues: [0; 2 * MIN_SLICES],
                length: 0,
            },
            runs: Histogram::EMPTY,
            inverted_runs: Histogram::EMPTY,
        }
    }

    /// Adds `count` equal events. The decoder keeps their total below 2^64.
    pub fn add(&mut self, event: bool, count: u64) {
        self.density.add(event, count);
        if let Some(picture) = &mut self.picture {
            picture.add(event, count);
        }
        self.runs.add(event, count);
        self.inverted_runs.add(!event, count);
    }

    pub fn trues(&self) -> u64 {
        self.density.slices().iter().sum()
    }
}
