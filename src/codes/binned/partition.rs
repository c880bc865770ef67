//! Choosing bins: the occupied slots form a binary trie, which is pruned wherever one bin costs
//! less than the bins beneath it.

use super::bins::{Bin, Bins, Grid, MAX_WIDTH};
use super::plain::Plain;
use super::popular::seat_popular;
use super::survey::{Cells, SEATS, SLOTS, Survey, slot_width};
use super::{Size, Value};
use crate::bits::{bit_length, low_bits};
use crate::codes::ans::cost::{BIT, NAT, log2};
use crate::codes::ans::{MAX_SYMBOLS, table_log};
use crate::kernels::tuned;
use std::ops::Range;

/// Splitting an octave with fewer values than this hardly ever repays the extra bin.
const MIN_SPLIT_COUNT: u32 = 12;

/// Fills `bins` and `cells` for `values`, and returns the plain form as well, for comparison.
#[inline(never)]
pub(super) fn choose_bins<T: Value>(
    values: &[T],
    is_smooth: bool,
    bins: &mut Bins,
    cells: &mut Cells,
) -> (Plain, Size) {
    let mut survey = Survey::<T>::new();
    survey.tally(values, cells);
    let occupied = (0..survey.slot_limit).filter(|&slot| survey.counts[slot] > 0);
    let plain = Plain::fit(occupied.map(|slot| (survey.least[slot].into(), survey.counts[slot])));
    if !is_smooth {
        seat_popular(values, &survey, cells);
    }
    if cells.any_popular() {
        survey.tally(values, cells);
    }
    Trie::prune(&survey, values.len() as u32, is_smooth, bins, cells);
    plain
}

struct Trie<'a, T> {
    survey: &'a Survey<T>,
    /// The occupied slots, in order.
    leaves: &'a [u16],
    /// How many values lie before each leaf, and after the last.
    ranks: &'a [u32],
    log_total: u64,
    /// How many values one state of the ANS table stands for.
    count_per_state: u32,
    /// Raised until the bins fit the alphabet.
    bin_penalty: u64,
    min_split_count: u32,
    bins: &'a mut Bins,
    /// The first leaf of each bin.
    starts: [u16; SLOTS],
}

impl<T: Value> Trie<'_, T> {
    #[inline(never)]
    fn prune(survey: &Survey<T>, total: u32, is_smooth: bool, bins: &mut Bins, cells: &mut Cells) {
        let (mut leaves, mut ranks) = ([0; SLOTS], [0; SLOTS + 1]);
        let (mut occupied, mut rank) = (0, 0);
        for (slot, &count) in survey.counts[..survey.slot_limit].iter().enumerate() {
            rank += count;
            (leaves[occupied], ranks[occupied + 1]) = (slot as u16, rank);
            occupied += usize::from(count > 0);
        }
        let seats = SLOTS..SLOTS + if cells.any_popular() { SEATS } else { 0 };
        let popular = seats.filter(|&cell| survey.counts[cell] > 0);
        let room = MAX_SYMBOLS - popular.clone().count();
        let mut trie = Trie {
            survey,
            leaves: &leaves,
            ranks: &ranks,
            log_total: log2(total),
            count_per_state: total >> table_log(total),
            bin_penalty: 0,
            min_split_count: MIN_SPLIT_COUNT * if is_smooth { 4 } else { 1 },
            bins,
            starts: [0; SLOTS],
        };
        if occupied > 0 {
            trie.fit_within(room, occupied);
        }

        let mut end = occupied;
        for (symbol, &start) in trie.starts[..trie.bins.len()].iter().enumerate().rev() {
            for &slot in &leaves[start.into()..end] {
                cells.symbols[usize::from(slot)] = symbol as u8;
            }
            end = start.into();
        }
        for cell in popular {
            cells.symbols[cell] = bins.len() as u8;
            bins.push(
                Bin::exact(survey.greatest[cell].into()),
                survey.counts[cell],
            );
        }
    }

    /// Finds at most `room` bins for the first `occupied` leaves.
    fn fit_within(&mut self, room: usize, occupied: usize) {
        loop {
            self.visit(0..occupied, MAX_WIDTH, Grid::default());
            if self.bins.len() <= room {
                return;
            }
            self.bins.truncate(0);
            self.bin_penalty = 2 * self.bin_penalty + BIT;
        }
    }

    /// Appends the best bins for `leaves`, which lie within one grid bin of width `widest` unless
    /// they are the whole trie. Returns their cost and the grid after them.
    fn visit(&mut self, leaves: Range<usize>, widest: u32, grid: Grid) -> (u64, Grid) {
        tuned(
            #[inline(always)]
            || self.split_or_join(leaves, widest, grid),
        )
    }

    #[inline(always)]
    fn split_or_join(&mut self, leaves: Range<usize>, widest: u32, grid: Grid) -> (u64, Grid) {
        let least = self.least(leaves.start);
        let greatest = self.survey.greatest[usize::from(self.leaves[leaves.end - 1])].into();
        let count = self.ranks[leaves.end] - self.ranks[leaves.start];
        let width = bit_length(least ^ greatest);
        let mark = self.bins.len();

        let mut best = (u64::MAX, grid);
        let within_octave = width < bit_length(greatest);
        if leaves.len() > 1 && (count >= self.min_split_count || !within_octave) {
            let boundary = greatest - low_bits(greatest, width - 1);
            let mut middle = leaves.end - 1;
            while self.least(middle - 1) >= boundary {
                middle -= 1;
            }
            let (low_cost, grid) = self.visit(leaves.start..middle, width - 1, grid);
            let (high_cost, grid) = self.visit(middle..leaves.end, width - 1, grid);
            best = (low_cost + high_cost, grid);
        }
        if width > MAX_WIDTH {
            return best;
        }

        // A wider bin than the values need may follow on from the last, and so describe itself.
        let on_grid = |width| Bin {
            lower: least - low_bits(least, width),
            width,
            on_grid: true,
        };
        let free_width = bit_length(greatest - least);
        let free = Bin {
            lower: least.min(T::MAX.into() - low_bits(u64::MAX, free_width)),
            width: free_width,
            on_grid: false,
        };
        let widest = widest.min(bit_length(greatest)).max(width);
        let narrowest = width.max(slot_width(least));
        let priced = |bin: Bin| (grid.bits_for(bin) + count * bin.width, bin);
        let (mut bits, mut bin) = priced(on_grid(widest));
        for other in [priced(on_grid(narrowest)), priced(free)] {
            if other.0 < bits {
                (bits, bin) = other;
            }
        }
        let cost = u64::from(bits) * BIT + self.symbol_cost(count);
        if cost <= best.0 {
            self.bins.truncate(mark);
            self.bins.push(bin, count);
            self.starts[mark] = leaves.start as u16;
            best = (cost, grid.after(bin));
        }
        best
    }

    fn least(&self, leaf: usize) -> u64 {
        self.survey.least[usize::from(self.leaves[leaf])].into()
    }

    /// What a symbol used `count` times costs, with its weight.
    #[inline(always)]
    fn symbol_cost(&self, count: u32) -> u64 {
        // However rare, it takes a whole state from the others.
        let share = count.max(self.count_per_state);
        let log_share = log2(share);
        let weight_bits = 2 + (share.ilog2() - self.count_per_state.max(1).ilog2());
        u64::from(count) * (self.log_total - log_share)
            + u64::from(share - count) * NAT
            + u64::from(weight_bits) * BIT
            + self.bin_penalty
    }
}
