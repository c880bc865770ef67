//! Finds the copies in a list of gaps.

use crate::error::OutOfMemory;
use crate::kernels::tuned;
use crate::memory::Grow;
use crate::models::events::copy_list::{Copy, CopyList};
use crate::models::events::probe::{any_twins, hash_of, slot_of};

/// About what a copy costs, apart from its distance.
const COPY_BITS: u64 = 10;
const MAX_TABLE: usize = 1 << 13;
/// Of a long copy, only this many items at the end are remembered. The rest are known already.
const REMEMBERED: usize = 8;

/// How much a probe must show before the whole list is searched.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::models::events) enum Evidence {
    /// Any part of the list repeats.
    Some,
    /// Most of it does, as it must to beat a codec that has already done well.
    Much,
}

impl Evidence {
    /// A block with fewer streaks of marks is not worth a probe.
    pub(in crate::models::events) fn fewest_pairs(self) -> u64 {
        match self {
            Self::Some => 16,
            Self::Much => 512,
        }
    }
}

/// Returns whether there are any copies. Each item is `size` values, and they take `plain_bits` in all,
/// or `bar` with the best codec so far.
pub(super) fn find_copies(
    values: &[u32],
    size: usize,
    [plain_bits, bar]: [u64; 2],
    evidence: Evidence,
    table: &mut Vec<u32>,
    copies: &mut CopyList,
) -> Result<bool, OutOfMemory> {
    let price = COPY_BITS + u64::from(values.len().ilog2());
    let [shortest, telling] =
        [plain_bits, bar].map(|bits| (price * values.len() as u64).div_ceil(bits) as usize);
    // A window holds enough information that it seldom recurs by chance.
    let search = match (size, shortest) {
        (1, ..=4) => search::<1, 2>,
        (1, _) => search::<1, 4>,
        (_, ..=4) => search::<2, 2>,
        (_, _) => search::<2, 4>,
    };
    copies.clear();
    search(
        values,
        [
            shortest.min(12),
            if evidence == Evidence::Much {
                telling
            } else {
                shortest.min(12)
            },
        ],
        evidence,
        table,
        copies,
    )?;
    Ok(copies.len() > 0)
}

/// Items of `SIZE` values, found by windows of `WORDS` pairs of values.
#[derive(Clone, Copy)]
struct List<'a, const SIZE: usize, const WORDS: usize>(&'a [u32]);

fn search<const SIZE: usize, const WORDS: usize>(
    values: &[u32],
    lengths: [usize; 2],
    evidence: Evidence,
    table: &mut Vec<u32>,
    copies: &mut CopyList,
) -> Result<(), OutOfMemory> {
    let (list, [shortest, telling]) = (
        List::<SIZE, WORDS>(values),
        lengths.map(|length| length.max(4).div_ceil(SIZE)),
    );
    tuned(
        #[inline(always)]
        || match list.windows() > 0 && list.shows(evidence, telling, table)? {
            true => list.parse(shortest, table, copies),
            false => Ok(()),
        },
    )
}

impl<const SIZE: usize, const WORDS: usize> List<'_, SIZE, WORDS> {
    #[inline(always)]
    fn windows(self) -> usize {
        (self.0.len() + SIZE).saturating_sub(2 * WORDS) / SIZE
    }

    #[inline(always)]
    fn window(self, item: usize) -> [u64; WORDS] {
        let pairs = self.0[SIZE * item..][..2 * WORDS].as_chunks::<2>().0;
        std::array::from_fn(|at| u64::from(pairs[at][0]) | u64::from(pairs[at][1]) << 32)
    }

    #[inline(always)]
    fn hash(self, item: usize) -> u64 {
        hash_of(self.window(item))
    }

    /// How many items from `earlier` on equal those from `later` on.
    #[inline(always)]
    fn alike_after(self, earlier: usize, later: usize) -> usize {
        crate::kernels::gaps::count_alike(&self.0[SIZE * earlier..], &self.0[SIZE * later..]) / SIZE
    }

    /// The same for the items before them, at most `most`.
    #[inline(always)]
    fn alike_before(self, earlier: usize, later: usize, most: usize) -> usize {
        let before = |item: usize| self.0[..SIZE * item].iter().rev();
        let pairs = before(earlier).zip(before(later)).take(SIZE * most);
        pairs.take_while(|(a, b)| a == b).count() / SIZE
    }

    #[inline(always)]
    fn shows(
        self,
        evidence: Evidence,
        shortest: usize,
        table: &mut Vec<u32>,
    ) -> Result<bool, OutOfMemory> {
        const ROUNDS: usize = 4;
        let (shortest, mut wanted, ample) = match evidence {
            Evidence::Some => (shortest + 1, ROUNDS - 1, self.windows() / 32),
            Evidence::Much => (4 * shortest, 2 * ROUNDS, self.windows() / 8),
        };
        any_twins(
            self.windows(),
            ROUNDS,
            table,
            #[inline(always)]
            |item| self.hash(item),
            #[inline(always)]
            |earlier, later| {
                let length =
                    self.alike_after(earlier, later) + self.alike_before(earlier, later, ample);
                wanted -= usize::from(length >= shortest);
                wanted == 0 || length >= ample.max(2 * shortest)
            },
        )
    }

    /// Takes each copy that is long enough, from the latest window with the same hash or from the
    /// last distance.
    #[inline(always)]
    fn parse(
        self,
        shortest: usize,
        table: &mut Vec<u32>,
        copies: &mut CopyList,
    ) -> Result<(), OutOfMemory> {
        let (windows, size) = (
            self.windows(),
            (self.windows() / 2).next_power_of_two().min(MAX_TABLE),
        );
        table.grow_to(size)?;
        let table = &mut table[..size];
        table.fill(0);
        let slot = |item: usize| slot_of(self.hash(item), size);
        let mut next = 1;
        while next < windows {
            let seen = std::mem::replace(&mut table[slot(next)], next as u32) as usize;
            if self.window(seen) != self.window(next) {
                // Where nothing has matched for long, more and more is passed over.
                next += 1 + (next - copies.end) / 64;
                continue;
            }
            let length = self.alike_after(seen, next);
            let mut copy = Copy {
                start: next,
                length,
                distance: next - seen,
            };
            if copies.distance > 0
                && copies.distance != copy.distance
                && self.window(next - copies.distance) == self.window(next)
            {
                let length = self.alike_after(next - copies.distance, next);
                if length + 1 >= copy.length {
                    (copy.length, copy.distance) = (length, copies.distance);
                }
            }
            let earlier = self.alike_before(next - copy.distance, next, next - copies.end);
            (copy.start, copy.length) = (next - earlier, copy.length + earlier);
            if copy.length < shortest {
                next += 1;
                continue;
            }
            copies.push(copy)?;
            for item in
                (next + 1).max(copy.end().saturating_sub(REMEMBERED))..copy.end().min(windows)
            {
                table[slot(item)] = item as u32;
            }
            next = copy.end();
        }
        Ok(())
    }
}
