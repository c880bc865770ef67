//! The move-to-front table: the bytes of a block, the most recent first.

use super::code_plain;
use crate::codes::mixer::Counter;
use crate::codes::range::Coder;

/// Most ranks are below this, and move within one machine word.
const HEAD: usize = size_of::<u64>();
const COUNTER_MEMORY: u32 = 30;

pub(super) struct Recency {
    symbols: [u8; 256],
    length: usize,
}

impl Recency {
    pub(super) const EMPTY: Self = Self {
        symbols: [0; 256],
        length: 0,
    };

    /// Replaces each byte by its rank, and returns the final table. A new byte joins at the back.
    pub(super) fn rank_all(bytes: &mut [u8]) -> Self {
        let mut table = Self::EMPTY;
        for byte in bytes {
            let rank = table.find(*byte).min(table.length);
            table.length = table.length.max(rank + 1);
            table.move_to_front(rank, *byte);
            *byte = rank as u8;
        }
        table
    }

    /// Where `symbol` stands. At least the table's length if it is not there.
    #[inline(always)]
    fn find(&self, symbol: u8) -> usize {
        const ONES: u64 = u64::MAX / 0xff;
        for (index, &chunk) in self.symbols.as_chunks().0.iter().enumerate() {
            // The lowest byte that is flagged is the first one that matches.
            let differences = u64::from_le_bytes(chunk) ^ (ONES * u64::from(symbol));
            let flags = differences.wrapping_sub(ONES) & !differences & (ONES << 7);
            if flags != 0 {
                return 8 * index + flags.trailing_zeros() as usize / 8;
            }
        }
        self.symbols.len()
    }

    #[inline(always)]
    fn move_to_front(&mut self, rank: usize, symbol: u8) {
        if rank < HEAD {
            let head = &mut self.symbols.as_chunks_mut::<HEAD>().0[0];
            let (word, moved) = (u64::from_le_bytes(*head), u64::MAX >> (56 - 8 * rank));
            *head = (word & !moved | word << 8 & moved | u64::from(symbol)).to_le_bytes();
        } else {
            self.symbols.copy_within(..rank, 1);
            self.symbols[0] = symbol;
        }
    }

    /// Undoes a move to the front from `rank`.
    #[inline(always)]
    pub(super) fn move_back(&mut self, rank: u8) {
        let (rank, symbol) = (usize::from(rank), self.front());
        if rank < HEAD {
            let head = &mut self.symbols.as_chunks_mut::<HEAD>().0[0];
            let (word, moved) = (u64::from_le_bytes(*head), u64::MAX >> (56 - 8 * rank));
            let rotated = (word & moved) >> 8 | u64::from(symbol) << (8 * rank);
            *head = (word & !moved | rotated).to_le_bytes();
        } else {
            self.symbols.copy_within(1..=rank, 0);
            self.symbols[rank] = symbol;
        }
    }

    pub(super) fn front(&self) -> u8 {
        self.symbols[0]
    }

    pub(super) fn last_rank(&self) -> u8 {
        (self.length - 1) as u8
    }

    /// Codes the table. Whatever is read, it is one of distinct bytes, and not empty.
    #[inline(always)]
    pub(super) fn code(&mut self, coder: &mut impl Coder) {
        self.length = 1 + code_plain(coder, self.length.saturating_sub(1) as u32, 8) as usize;
        // Binary trees over the byte values, with node n above 2n and 2n + 1.
        let mut counters = [Counter::NEW; 256];
        let mut is_used_up = [false; 512];
        for symbol in &mut self.symbols[..self.length] {
            let mut node = 1;
            for place in (0..8).rev() {
                let mut digit = is_used_up[2 * node];
                if digit == is_used_up[2 * node + 1] {
                    digit = counters[node].code(coder, *symbol >> place & 1 == 1, COUNTER_MEMORY);
                }
                node = 2 * node + usize::from(digit);
            }
            *symbol = node as u8;
            is_used_up[node] = true;
            while node > 1 && is_used_up[node] && is_used_up[node ^ 1] {
                node /= 2;
                is_used_up[node] = true;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranks_match_a_plain_list_and_undo_backwards() {
        let mut rng = fastrand::Rng::with_seed(1);
        for highest in [0, 1, 7, 8, 40, 255] {
            let bytes: Vec<_> = (0..3000).map(|_| rng.u8(..=highest)).collect();
            let mut ranks = bytes.clone();
            let mut table = Recency::rank_all(&mut ranks);
            let mut list = Vec::new();
            for (&byte, &rank) in bytes.iter().zip(&ranks) {
                let place = list.iter().position(|&known| known == byte);
                assert_eq!(usize::from(rank), place.unwrap_or(list.len()));
                list.retain(|&known| known != byte);
                list.insert(0, byte);
            }
            assert_eq!(table.symbols[..table.length], list);
            for (&byte, &rank) in bytes.iter().zip(&ranks).rev() {
                assert_eq!(table.front(), byte);
                table.move_back(rank);
            }
        }
    }
}
