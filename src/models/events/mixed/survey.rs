//! Cheap tests of what a block's events depend on, so that only a model that can win is run.

use super::echo::next_key;
use super::edge_list::EdgeList;
use super::past::place;

/// The most earlier stretches that the search for repeats remembers.
const REMEMBERED: usize = 1 << 12;
/// The most events that the search for patterns reads, and the longest pattern that it looks for.
const PATTERN_SAMPLE: u32 = 1 << 16;
const PATTERN_BITS: u32 = 12;

/// What a search for repeats found.
pub(crate) struct Repeats {
    /// Whether a fair part of the block has occurred before.
    pub(crate) are_common: bool,
    /// The commonest distance between repeats, or 0.
    pub(crate) distance: u32,
}

impl EdgeList {
    pub(crate) fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// Whether a step for each event costs no more than a few for each streak.
    pub(crate) fn is_dense(&self) -> bool {
        self.edges.len() >= self.length as usize / 16
    }

    /// Looks up 40 bits' worth of streaks at a sample of the edges. The streaks themselves pick the
    /// sample, so it has the same places in every copy of a stretch.
    pub(crate) fn repeats(&self) -> Repeats {
        let sparseness = (self.edges.len() / REMEMBERED).next_power_of_two() as u32;
        let mut seen = [(0, 0); REMEMBERED];
        let mut distances = [0; 255];
        let (mut key, mut last, mut tries, mut hits) = (0, 0, 0, 0);
        for &edge in &self.edges {
            key = next_key(key, (edge - std::mem::replace(&mut last, edge)).into());
            let hash = ((key << 24 | 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32;
            if hash <= u32::MAX / sparseness {
                let (earlier_key, earlier) =
                    std::mem::replace(&mut seen[hash as usize % REMEMBERED], (key as u32, edge));
                tries += 1;
                if earlier_key == key as u32 && earlier != 0 {
                    // Later hits replace only some, so that all parts of the block have a say.
                    if hits < distances.len() || hits % 8 == 0 {
                        distances[hits % distances.len()] = edge - earlier;
                    }
                    hits += 1;
                }
            }
        }
        let kept = hits.min(distances.len());
        let distances = &mut distances[..kept];
        distances.sort_unstable();
        let commonest = distances.chunk_by(u32::eq).max_by_key(|alike| alike.len());
        Repeats {
            // A block of only a few keys, over and over, may have none in the sample.
            are_common: (hits >= 8 && hits >= tries / 16)
                || tries < self.edges.len() / sparseness as usize / 2,
            distance: commonest.map_or(0, |alike| alike[0]),
        }
    }

    /// Whether there are as many streaks as independent events would have, and they are spread as
    /// evenly at every scale. A deviation must be both beyond chance and worth some bytes.
    pub(crate) fn looks_independent(&self) -> bool {
        let [others, marks] = self.counts().map(|count| count as u128);
        let (length, pairs) = (others + marks, self.edges.len().div_ceil(2) as u128);
        let expected = others * marks / length;
        let chance = 16 * (expected + 1) * marks / length;
        if pairs.abs_diff(expected).pow(2) > chance + 4 + pairs * pairs / 4096 * marks / length {
            return false;
        }
        // The variance of the distance from one streak of marks to the next, in 256ths.
        let variance =
            256 * others * length / (marks * marks) + 256 * marks * length / (others * others);
        let sizes = (0..).map(|scale| 1 << (2 * scale));
        sizes.take_while(|&size| 8 * size <= pairs).all(|size| {
            let starts = self.edges.iter().step_by(2 * size as usize);
            let spans = starts
                .clone()
                .zip(starts.skip(1))
                .map(|(start, end)| u64::from(end - start));
            // The spans add up to less than 2^32, so their squares fit.
            let (count, sum, squares) = spans.fold((0, 0, 0), |(count, sum, squares), span| {
                (count + 1, sum + span, squares + span * span)
            });
            let scatter = u128::from(squares - sum * sum / count);
            let ratio = (scatter << 16) / (u128::from(count - 1) * size * variance).max(1);
            // Four times what knowing the rate of each span would save, in nats.
            let gain = (u128::from(count) * ratio.abs_diff(256).min(1 << 20).pow(2)) >> 16;
            gain <= (32 + 96 / size).max(pairs / 512)
        })
    }

    /// Whether the order of the latest events says more of the next than does their count, which is
    /// all that a drifting rate can explain. This is a chi-squared test on a sample.
    pub(crate) fn has_patterns(&self) -> bool {
        let events = self.length.min(PATTERN_SAMPLE - 1);
        let start = (self.length - events) / 2;
        let patterns = 1 << events.ilog2().saturating_sub(4).min(PATTERN_BITS);
        let mut counts = [[0u16; 2]; 1 << PATTERN_BITS];
        let first = self.edges.partition_point(|&edge| edge < start);
        let (mut passed, mut recent) = (first, 0);
        for now in start..start + events {
            passed += usize::from(place(&self.edges, passed) == i64::from(now));
            counts[recent][passed & 1] += 1;
            recent = (recent << 1 | passed & 1) & (patterns - 1);
        }
        let class = |pattern: usize| 8 * (pattern >> 3).count_ones() as usize + (pattern & 7);
        let mut totals = [[0; 2]; 8 * PATTERN_BITS as usize];
        for (pattern, counts) in counts[..patterns].iter().enumerate() {
            for value in 0..2 {
                totals[class(pattern)][value] += i64::from(counts[value]);
            }
        }
        // In 256ths. Each term has a mean of zero if the pattern says no more than its class.
        let mut excess = 0;
        for (pattern, counts) in counts[..patterns].iter().enumerate() {
            let ([others, marks], [class_others, class_marks]) =
                (counts.map(i64::from), totals[class(pattern)]);
            let class_size = (class_others + class_marks).max(1);
            let expected = 256 * (others + marks) * class_marks / class_size;
            let variance = expected * class_others / class_size;
            excess += ((256 * marks - expected).pow(2) - 256 * variance) / (variance + 256);
        }
        excess / 256 > ((passed - first) / 16 + 5 * patterns.isqrt()) as i64
    }

    /// Whether long streaks are often nearly as long as the last of their kind. By chance, one in
    /// eight is.
    pub(crate) fn is_steady(&self) -> bool {
        let sample = self
            .edges
            .windows(4)
            .step_by(self.edges.len() / 2048 * 2 + 1);
        let (mut tries, mut hits) = (0, 0);
        for edges in sample {
            let (earlier, streak) = (edges[1] - edges[0], edges[3] - edges[2]);
            tries += usize::from(streak >= 16);
            hits += usize::from(streak >= 16 && streak.abs_diff(earlier) <= streak / 4);
        }
        hits >= 64 && hits > tries / 2
    }

    /// Of 256 edges, how many more than by chance have their like just `distance` before them.
    pub(super) fn agreement(&self, distance: u32) -> i64 {
        const STRETCHES: usize = 32;
        let later = self.edges.partition_point(|&edge| edge < distance);
        let stride = (self.edges.len() - later).div_ceil(STRETCHES).max(1);
        let (mut tries, mut hits) = (0, 0);
        for start in (later..self.edges.len()).step_by(stride) {
            let mut source = self
                .edges
                .partition_point(|&edge| edge < self.edges[start] - distance);
            for (index, &edge) in self
                .edges
                .iter()
                .enumerate()
                .skip(start)
                .take(stride.min(32))
            {
                while self.edges[source] < edge - distance {
                    source += 1;
                }
                hits +=
                    i64::from(self.edges[source] == edge - distance && (source ^ index) & 1 == 0);
                tries += 1;
            }
        }
        256 * hits / (tries + 16) - 128 * self.edges.len() as i64 / i64::from(self.length)
    }
}
