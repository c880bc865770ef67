//! Bytes to and from Huffman codes, in eight lanes that take turns of four bytes.

use super::packer::Packer;
use super::{tuned, word_at};

pub(crate) const LANES: usize = 8;
pub(crate) const TURN: usize = 4;
pub(crate) const ROUND: usize = LANES * TURN;
/// A turn fits one load, wherever in a byte it starts.
pub(crate) const MAX_LENGTH: usize = 14;

/// For each byte, its word at the top and its length at the bottom.
pub(crate) type Words = [u64; 256];

/// Writes these turns and then single bytes from bit `start` of `out` on. Returns the bit after them.
#[inline(always)]
pub(crate) fn write_lane<'a>(
    words: &Words,
    turns: impl Iterator<Item = &'a [u8; TURN]>,
    singles: &[u8],
    out: &mut [u8],
    start: usize,
) -> usize {
    tuned(
        #[inline(always)]
        move || {
            let mut packer = Packer::new(out, start);
            // Each word pushes the earlier ones down, and the lengths fall out at the end.
            let mut put = |bytes: &[u8]| {
                let (mut joined, mut lengths) = (0_u64, 0_u32);
                for &byte in bytes {
                    let word = words[usize::from(byte)];
                    joined = joined.wrapping_shr(word as u32) | word;
                    lengths = lengths.wrapping_add(word as u32);
                }
                packer.put(joined.wrapping_shr(lengths.wrapping_neg()), lengths);
            };
            for turn in turns {
                put(turn);
            }
            if !singles.is_empty() {
                put(singles);
            }
            packer.position()
        },
    )
}

/// For any next bits, the byte that they start with, above the length of its word.
#[derive(Clone, Copy)]
pub(crate) struct Table<'a> {
    pub(crate) entries: &'a [u16; 1 << MAX_LENGTH],
    /// The length of the longest word. No entry's length is more.
    pub(crate) longest: usize,
}

/// The bits from `position` on, under a set top bit whose travel counts those that are used.
#[inline(always)]
fn marked(word: u64, position: usize) -> u64 {
    word >> (position % 8) | 1 << 63
}

/// The rounds whose entries are gathered before their bytes are picked out.
const BATCH: usize = 32;

impl Table<'_> {
    #[inline(always)]
    fn take(self, word: &mut u64) -> u16 {
        let entry = self.entries[*word as usize & (((1 << self.longest) - 1) % (1 << MAX_LENGTH))];
        *word = word.wrapping_shr(entry.into());
        entry
    }

    /// Fills the rounds from the lanes at these bits of `data`, and then the rest from the last lane.
    /// Returns the bit after each lane. Past its end, `data` counts as zeros.
    pub(crate) fn read(
        self,
        data: &[u8],
        mut positions: [usize; LANES],
        mut rounds: &mut [[u8; ROUND]],
        rest: &mut [u8],
    ) -> [usize; LANES] {
        tuned(
            #[inline(always)]
            || {
                while !rounds.is_empty() {
                    // A round moves a lane on by at most eight bytes.
                    let furthest = positions.into_iter().fold(0, usize::max) / 8;
                    let safe = (data.len().saturating_sub(furthest) / 8)
                        .min(BATCH)
                        .min(rounds.len());
                    let batch;
                    (batch, rounds) = std::mem::take(&mut rounds).split_at_mut(safe.max(1));
                    if safe > 0 {
                        // SAFETY: every lane has eight bytes left for each round.
                        unsafe { self.read_batch(data, &mut positions, batch) };
                        continue;
                    }
                    for (position, turn) in
                        positions.iter_mut().zip(batch[0].chunks_exact_mut(TURN))
                    {
                        self.read_turn(data, position, turn);
                    }
                }
                let (turns, last) = rest.as_chunks_mut::<TURN>();
                let mut position = positions[LANES - 1];
                for turn in turns {
                    self.read_turn(data, &mut position, turn);
                }
                self.read_turn(data, &mut position, last);
                positions[LANES - 1] = position;
                positions
            },
        )
    }

    #[inline(always)]
    fn read_turn(self, data: &[u8], position: &mut usize, turn: &mut [u8]) {
        let mut word = marked(word_at(data, *position / 8), *position);
        for byte in turn {
            *byte = (self.take(&mut word) >> 8) as u8;
        }
        *position += word.leading_zeros() as usize;
    }

    /// # Safety
    /// From each position on, `data` must have eight bytes for each round. There are at most `BATCH`.
    #[inline(always)]
    unsafe fn read_batch(
        self,
        data: &[u8],
        positions: &mut [usize; LANES],
        rounds: &mut [[u8; ROUND]],
    ) {
        let mut entries = [const { std::mem::MaybeUninit::<[u16; ROUND]>::uninit() }; BATCH];
        let positions = positions.as_mut_ptr();
        for entries in &mut entries[..rounds.len()] {
            let (entries, mut words) = (entries.as_mut_ptr().cast::<u16>(), [0; LANES]);
            // SAFETY: a word has at most 64 leading zeros, so the caller's promise covers each load. The
            // other accesses are within their arrays. They are volatile to keep the positions in
            // memory, which leaves the registers for the words, and to keep the lanes interleaved.
            unsafe {
                for (lane, word) in words.iter_mut().enumerate() {
                    let position = positions.add(lane).read_volatile();
                    let bytes = data.as_ptr().add(position / 8).cast::<[u8; 8]>().read();
                    *word = marked(u64::from_le_bytes(bytes), position);
                }
                for step in 0..TURN {
                    for (lane, word) in words.iter_mut().enumerate() {
                        entries
                            .add(TURN * lane + step)
                            .write_volatile(self.take(word));
                    }
                }
                for (lane, word) in words.iter().enumerate() {
                    let position = positions.add(lane);
                    position
                        .write_volatile(position.read_volatile() + word.leading_zeros() as usize);
                }
            }
        }
        for (round, entries) in rounds.iter_mut().zip(&entries) {
            // SAFETY: every entry of these rounds was written above.
            for (byte, entry) in round.iter_mut().zip(unsafe { entries.assume_init_ref() }) {
                *byte = (entry >> 8) as u8;
            }
        }
    }
}
