//! Sorting values into cells, the small classes that the encoder builds its bins from.
//!
//! A cell is either a *slot*, which is a value under 16 or an eighth of an octave, or else one
//! popular value, which is then left out of its slot.

use super::Value;
use crate::kernels::tuned;

/// A slot holds the values that agree in their highest bit and this many after it.
const PRECISION: u32 = 3;
/// Values below this have a slot each.
pub(super) const EXACT_SLOTS: usize = 2 << PRECISION;
pub(super) const SLOTS: usize = slot_of(u64::MAX) + 1;
/// The places in the hash table of popular values.
pub(super) const SEATS: usize = 256;
/// Among so many values a new extreme is rare, and a branch saves two stores.
const MANY_VALUES: usize = 2048;
const CELLS: usize = SLOTS + SEATS;

/// The slot of `value` spans 2^this values.
#[inline(always)]
pub(super) const fn slot_width(value: u64) -> u32 {
    (value | 1 << PRECISION).ilog2() - PRECISION
}

#[inline(always)]
pub(super) const fn slot_of(value: u64) -> usize {
    let width = slot_width(value);
    (width << PRECISION) as usize + (value >> width) as usize
}

/// Fibonacci hashing to 1 to 63 `bits`.
#[inline(always)]
pub(super) fn hash(value: u64, bits: u32) -> usize {
    (value.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - bits)) as usize
}

#[inline(always)]
pub(super) fn seat_of(value: u64) -> usize {
    hash(value, SEATS.ilog2())
}

/// Which cell each value belongs to, and which bin each cell.
pub(super) struct Cells {
    /// An empty seat holds a value that belongs to another seat, and so matches nothing.
    popular: [u64; SEATS],
    any_popular: bool,
    pub(super) symbols: [u8; CELLS],
}

impl Cells {
    #[inline(always)]
    pub(super) fn new() -> Self {
        let mut popular = [0; SEATS];
        popular[seat_of(0)] = 1;
        Self {
            popular,
            any_popular: false,
            symbols: [0; CELLS],
        }
    }

    /// Gives `value` a cell of its own, in place of any other with the same seat.
    pub(super) fn seat(&mut self, value: u64) {
        self.popular[seat_of(value)] = value;
        self.any_popular = true;
    }

    pub(super) fn any_popular(&self) -> bool {
        self.any_popular
    }

    /// Calls `visit` with each item and the cell of its value.
    #[inline(always)]
    fn for_each<I>(&self, items: impl Iterator<Item = (u64, I)>, mut visit: impl FnMut(I, usize)) {
        if self.any_popular {
            for (value, item) in items {
                let seat = seat_of(value);
                let seated = self.popular[seat] == value;
                let cell = std::hint::select_unpredictable(seated, SLOTS + seat, slot_of(value));
                visit(item, cell);
            }
        } else {
            for (value, item) in items {
                visit(item, slot_of(value));
            }
        }
    }

    /// Finds the symbol of each value.
    pub(super) fn classify<T: Value>(&self, values: &[T], symbols: &mut [u8]) {
        tuned(
            #[inline(always)]
            || {
                let items = values.iter().map(|&value| value.into()).zip(symbols);
                self.for_each(items, |symbol, cell| *symbol = self.symbols[cell]);
            },
        );
    }
}

/// How many values each cell holds, and the least and greatest of them.
pub(super) struct Survey<T> {
    pub(super) counts: [u32; CELLS],
    pub(super) least: [T; CELLS],
    pub(super) greatest: [T; CELLS],
    /// The slots from this one on are empty.
    pub(super) slot_limit: usize,
}

impl<T: Value> Survey<T> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self {
            counts: [0; CELLS],
            least: [T::MAX; CELLS],
            greatest: [T::default(); CELLS],
            slot_limit: 0,
        }
    }

    /// Tallies `values`, in place of any earlier tally of them.
    pub(super) fn tally(&mut self, values: &[T], cells: &Cells) {
        tuned(
            #[inline(always)]
            || {
                let all_bits = values.iter().fold(T::default(), |all, &value| all | value);
                self.slot_limit = slot_of(all_bits.into()) + 1;
                if self.slot_limit <= EXACT_SLOTS {
                    return self.tally_small(values);
                }
                self.counts[..self.slot_limit].fill(0);
                self.least[..self.slot_limit].fill(T::MAX);
                self.greatest[..self.slot_limit].fill(T::default());
                let items = values.iter().map(|&value| (value.into(), value));
                if values.len() >= MANY_VALUES {
                    return cells.for_each(items, |value, cell| {
                        self.counts[cell] += 1;
                        if value < self.least[cell] || value > self.greatest[cell] {
                            self.widen(cell, value);
                        }
                    });
                }
                cells.for_each(items, |value, cell| {
                    self.counts[cell] += 1;
                    self.widen(cell, value);
                });
            },
        );
    }

    #[inline(always)]
    fn widen(&mut self, cell: usize, value: T) {
        self.least[cell] = self.least[cell].min(value);
        self.greatest[cell] = self.greatest[cell].max(value);
    }

    /// Small values repeat often, so four tallies take turns, to keep increments from queueing.
    #[inline(always)]
    fn tally_small(&mut self, values: &[T]) {
        let mut tallies = [[0; EXACT_SLOTS]; 4];
        let mut count = |values: &[T]| {
            for (tally, &value) in tallies.iter_mut().zip(values) {
                tally[value.into() as usize % EXACT_SLOTS] += 1;
            }
        };
        let (rounds, rest) = values.as_chunks::<4>();
        rounds.iter().for_each(|round| count(round));
        count(rest);
        for slot in 0..EXACT_SLOTS {
            self.counts[slot] = tallies.iter().map(|tally| tally[slot]).sum();
            self.least[slot] = T::truncate(slot as u64);
            self.greatest[slot] = T::truncate(slot as u64);
        }
    }
}
