//! Reads classic codes with small exponents in bulk, with AVX-512.
//!
//! Each code starts where the last ended, so reading them one by one is a chain of latencies. Here the
//! only chain is a state machine that takes a byte a cycle, and says how many of each byte's bits
//! still belong to a remainder. The zeros that stop the unary parts then follow for all bytes at once.

use super::bitmap;
use super::isa::{Avx512, Isa};
use super::level::{self, Level};
use super::split_rice::{BATCH, GROUP, Stops, quotients_at};

/// A state counts the remainder bits still to come, and eight states fill a row of the machine.
const MAX_EXPONENT: usize = 7;

const MAX_BYTES: usize = BATCH * (MAX_EXPONENT + 2) / 8;

/// With fewer words than this, setting up costs more than it saves.
const MIN_WORDS: usize = 16;

/// The bytes of a word whose every bit has seven more after it.
const WINDOW_BYTES: usize = 7;

/// Sifting stops at this word, which could hide a quotient too long for a byte.
const ONES: [u8; 8] = [0xff; 8];

/// For each exponent from 1 and each byte, a row with a byte for each state. That holds eight times
/// the next state, which is the shift that finds it in the next row.
static MACHINES: [[u64; 256]; MAX_EXPONENT] = {
    let mut machines = [[0; 256]; MAX_EXPONENT];
    let mut entry = 0;
    while entry < MAX_EXPONENT * 256 * 8 {
        let (index, byte, state) = (entry / 2048, entry / 8 % 256, entry % 8);
        let (mut to_come, mut bit) = (state, 0x80);
        while bit > 0 {
            if to_come > 0 {
                to_come -= 1;
            } else if byte & bit == 0 {
                to_come = index + 1;
            }
            bit >>= 1;
        }
        machines[index][byte] |= (8 * to_come as u64) << (8 * state);
        entry += 1;
    }
    machines
};

/// As `classic::read`: the codes read, the bit after them, and their trues. `None` if the sieve does
/// not suit.
pub(super) fn read(
    bytes: &[u8],
    start: usize,
    exponent: u32,
    runs: &mut [u32],
) -> Option<(usize, usize, u64)> {
    let Level::Avx512(isa) = level::chosen() else {
        return None;
    };
    let width = exponent as usize;
    let machine = MACHINES.get(width.wrapping_sub(1))?;
    let room = runs.len().min(BATCH) / GROUP * GROUP;
    // About as much as holds `room` codes.
    let words = bytes.as_chunks::<8>().0;
    let words = &words[..words.len().min(room * (2 * width + 3) / 128)];
    if words.get(..MIN_WORDS)?.contains(&ONES) {
        return None;
    }
    let (mut turned, mut states) = ([0; MAX_BYTES], [[0; 8]; MAX_BYTES / 8]);
    let size = 8 * run_machine(machine, words, start, &mut states);
    // From here on, bits run from the lowest.
    turned[..size].copy_from_slice(&bytes[..size]);
    bitmap::swap_bit_order(&mut turned[..size]);

    let (mut places, mut remainders): (Stops, Stops) = ([0; _], [0; _]);
    places[0] = start.wrapping_sub(width + 1) as u8;
    let stops = &mut states.as_flattened_mut()[..size];
    let (count, covered) = isa.run(
        #[inline(always)]
        || {
            match width {
                1 => find_stops::<1>(&turned, stops),
                2 => find_stops::<2>(&turned, stops),
                3 => find_stops::<3>(&turned, stops),
                4 => find_stops::<4>(&turned, stops),
                5 => find_stops::<5>(&turned, stops),
                6 => find_stops::<6>(&turned, stops),
                _ => find_stops::<7>(&turned, stops),
            }
            list_codes(isa, &turned, stops, room, &mut places, &mut remainders)
        },
    );
    let last = stops[..covered].iter().rposition(|&byte| byte != 0)?;

    // Turning a remainder back puts it at the top of its byte, above the junk that followed it.
    let remainders = &mut remainders[..count.next_multiple_of(GROUP)];
    bitmap::swap_bit_order(remainders);
    isa.run(
        #[inline(always)]
        || {
            for (index, (group, tops)) in runs
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(remainders.as_chunks().0)
                .enumerate()
            {
                *group = isa.join_bytes(
                    &quotients_at(&places, index, exponent as u8 + 1),
                    tops,
                    8 - exponent,
                );
            }
        },
    );
    let end = 8 * last + stops[last].ilog2() as usize + 1 + width;
    let quotients = (end - start - count * (width + 1)) as u64;
    let remainders = isa.run(
        #[inline(always)]
        || {
            remainders[..count]
                .iter()
                .map(|&top| u32::from(top & !(0xff >> width)))
                .sum::<u32>()
        },
    );
    let trues = (quotients << width) + u64::from(remainders >> (8 - width));
    Some((count, end, trues))
}

/// Stores eight times the state before each byte. The first `start` bits count as a remainder.
/// Returns the words done.
fn run_machine(
    machine: &[u64; 256],
    words: &[[u8; 8]],
    start: usize,
    states: &mut [[u8; 8]],
) -> usize {
    super::tuned(
        #[inline(always)]
        move || {
            let (mut state, mut done) = (8 * start as u64, 0);
            for (word, states) in words.iter().take_while(|&&word| word != ONES).zip(states) {
                for (&byte, before) in word.iter().zip(states) {
                    *before = state as u8;
                    state = machine[usize::from(byte)].wrapping_shr(state as u32);
                }
                done += 1;
            }
            done
        },
    )
}

/// Replaces each state with a mask of the zeros in its byte that stop a unary part.
#[inline(always)]
fn find_stops<const EXPONENT: u32>(bytes: &[u8], states: &mut [u8]) {
    for (state, byte) in states.iter_mut().zip(bytes) {
        // A shift by a count in each byte would not vectorise.
        let mut free: u8 = if *state & 8 == 0 { 0xff } else { 0xfe };
        free = if *state & 16 == 0 { free } else { free << 2 };
        free = if *state & 32 == 0 { free } else { free << 4 };
        let (mut zeros, mut stops) = (!byte & free, 0);
        for _ in 0..8_u32.div_ceil(EXPONENT + 1) {
            let stop = zeros & zeros.wrapping_neg();
            stops |= stop;
            zeros &= (stop << EXPONENT << 1).wrapping_neg();
        }
        *state = stops;
    }
}

/// Lists each stop's place, after the first entry, and the byte that follows it, for as long as
/// `room` lasts. Returns the stops listed, and the bytes that they are all the stops of.
#[inline(always)]
fn list_codes(
    isa: Avx512,
    bytes: &[u8],
    stops: &[u8],
    room: usize,
    places: &mut Stops,
    remainders: &mut Stops,
) -> (usize, usize) {
    let (mut count, mut at) = (0, 0);
    let (bytes, room) = (&bytes[..stops.len()], room.min(BATCH));
    while let (Some(word), Some(window)) = (bytes[at..].first_chunk(), stops[at..].first_chunk()) {
        let window = u64::from_le_bytes(*window) & super::low_mask(8 * WINDOW_BYTES);
        let total = count + window.count_ones() as usize;
        let (true, Some(places), Some(remainders)) = (
            total <= room,
            places[1 + count..].first_chunk_mut(),
            remainders[count..].first_chunk_mut(),
        ) else {
            break;
        };
        isa.list_codes(
            window,
            u64::from_le_bytes(*word),
            (8 * at) as u8,
            places,
            remainders,
        );
        (count, at) = (total, at + WINDOW_BYTES);
    }
    (count, at)
}
