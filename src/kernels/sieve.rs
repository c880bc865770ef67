//! Reads classic codes with small exponents in bulk.
//!
//! Each code starts where the last ended, so reading them one by one is a chain of latencies. Here a
//! state machine takes a byte a cycle and only marks which bits are remainders. Two bit gathers a
//! word then sift the stream into quotients and remainders, which vectorise as in split Rice.

use super::appender::Appender;
use super::isa::{Avx2, Isa};
use super::split_rice::{BATCH, GROUP, Stops, list_stops, quotients_at};
use super::{bitmap, level, low_bits, word_at};

/// A state counts the remainder bits still to come, and eight states fill a row of the machine.
const MAX_EXPONENT: usize = 7;

const MAX_WORDS: usize = BATCH * (MAX_EXPONENT + 2) / 64;

/// With less input than this, setting up costs more than it saves.
const MIN_WORDS: usize = 16;

/// Sifting stops at this word, which could hide a quotient too long for a byte.
const ONES: [u8; 8] = [0xff; 8];

/// For each byte, highest bit first, a row with a byte for each state.
struct Machine {
    /// Eight times the next state: the shift that finds it in the next row.
    next: [u64; 256],
    /// Which bits belong to remainders, lowest first.
    remainders: [u64; 256],
}

static MACHINES: [Machine; MAX_EXPONENT] = {
    let mut machines = [const {
        Machine {
            next: [0; 256],
            remainders: [0; 256],
        }
    }; MAX_EXPONENT];
    let mut entry = 0;
    while entry < MAX_EXPONENT * 256 * 8 {
        let (index, byte, state) = (entry / 2048, entry / 8 % 256, entry % 8);
        let (mut to_come, mut bit) = (state, 0);
        while bit < 8 {
            if to_come > 0 {
                machines[index].remainders[byte] |= 1 << (8 * state + bit);
                to_come -= 1;
            } else if byte & 0x80 >> bit == 0 {
                to_come = index + 1;
            }
            bit += 1;
        }
        machines[index].next[byte] |= (8 * to_come as u64) << (8 * state);
        entry += 1;
    }
    machines
};

type Words = [[u8; 8]; MAX_WORDS + 1];

/// As `classic::read`, where `start` is below 8. `None` if the sieve does not suit.
pub(super) fn read(
    bytes: &[u8],
    start: usize,
    exponent: u32,
    runs: &mut [u32],
) -> Option<(usize, usize)> {
    let (pext, width) = (level::chosen().fast_pext()?, exponent as usize);
    let machine = MACHINES.get(width.wrapping_sub(1))?;
    let room = runs.len().min(BATCH) / GROUP * GROUP;
    // About as much as holds `room` codes.
    let words = bytes.as_chunks::<8>().0;
    let words = &words[..words.len().min(room * (2 * width + 3) / 128)];
    if words.get(..MIN_WORDS)?.contains(&ONES) {
        return None;
    }
    let (mut unary, mut remainders): (Words, Words) = ([[0; 8]; _], [[0; 8]; _]);
    let (stop_count, remainder_bits) =
        sift(pext, machine, words, start, &mut unary, &mut remainders);
    let count = stop_count.min((remainder_bits - start) / width).min(room);

    // Gathered lowest bit first, each remainder is backwards. Turning it puts it at the top of its byte.
    let mut tops = [[0; 8]; BATCH / 8];
    let tops = &mut tops[..count.next_multiple_of(GROUP) / 8];
    let (packed, places) = (
        remainders.as_flattened(),
        low_bits(width) * 0x0101_0101_0101_0101,
    );
    pext.run(
        #[inline(always)]
        || {
            for (eight, bits) in tops.iter_mut().zip(packed.windows(8).step_by(width)) {
                *eight = pext
                    .deposit(word_at(bits, 0) >> start, places)
                    .to_le_bytes();
            }
        },
    );
    bitmap::swap_bit_order(tops.as_flattened_mut());

    let mut stops: Stops = [0; _];
    dispatch!(|isa| {
        let unary_bits = list_stops(isa, unary.as_flattened(), 0, count, &mut stops)?;
        for (index, (group, tops)) in runs
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(tops.as_flattened().as_chunks().0)
            .enumerate()
        {
            *group = isa.join_bytes(&quotients_at(&stops, index), tops, 8 - exponent);
        }
        Some((count, start + unary_bits + count * width))
    })
}

/// Splits `words` into a unary stream with ones for stops, and remainders, both lowest bit first.
/// The first `start` bits count as a remainder. Returns the stops, and the bits of remainders.
fn sift(
    pext: Avx2,
    machine: &Machine,
    words: &[[u8; 8]],
    start: usize,
    unary: &mut Words,
    remainders: &mut Words,
) -> (usize, usize) {
    // The outputs never overtake the inputs, so they share their buffers.
    let (masks, turned) = (unary, remainders);
    turned[..words.len()].copy_from_slice(words);
    bitmap::swap_bit_order(turned[..words.len()].as_flattened_mut());
    pext.run(
        #[inline(always)]
        || {
            let (mut state, mut word_count) = (8 * start as u64, 0);
            for (word, mask) in words
                .iter()
                .take_while(|&&word| word != ONES)
                .zip(masks.iter_mut())
            {
                word_count += 1;
                for (&byte, mask) in word.iter().zip(mask) {
                    *mask = machine.remainders[usize::from(byte)].wrapping_shr(state as u32) as u8;
                    state = machine.next[usize::from(byte)].wrapping_shr(state as u32);
                }
            }
            let (mut unary, mut remainders, mut stops) =
                (Appender::default(), Appender::default(), 0);
            for index in 0..word_count.min(MAX_WORDS) {
                let (word, mask) = (
                    u64::from_le_bytes(turned[index]),
                    u64::from_le_bytes(masks[index]),
                );
                let (quotients, width) = (pext.extract(!word, !mask), mask.count_ones() as usize);
                stops += quotients.count_ones() as usize;
                unary.put_into(masks, quotients, 64 - width);
                remainders.put_into(turned, pext.extract(word, mask), width);
            }
            unary.flush_into(masks);
            remainders.flush_into(turned);
            (stops, remainders.length_bits())
        },
    )
}
