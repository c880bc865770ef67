//! Looks for repeats at every distance, in a time that goes by the square root of the length.
//!
//! Every `stride`th window goes into a table, and then runs of neighbouring windows are looked up. A
//! repeat at any distance pairs one window of each `stride` neighbours with one in the table.

use crate::error::OutOfMemory;
use crate::memory::Grow;

/// Each round's look-ups are made in this many places.
const SITES: usize = 4;
/// The bits of an entry that number its window. The others are from its hash.
const NUMBER_BITS: u32 = 14;

/// Hands `weigh` the places of two windows that seem equal, the earlier first, until it returns true.
/// Returns whether it did. A window that has one twin anywhere is expected `rounds` times.
///
/// There are `count` windows, at most 2^22, and the high half of `hash` counts.
#[inline(always)]
pub(super) fn any_twins(
    count: usize,
    rounds: usize,
    table: &mut Vec<u32>,
    hash: impl Fn(usize) -> u64,
    mut weigh: impl FnMut(usize, usize) -> bool,
) -> Result<bool, OutOfMemory> {
    let stride = (count / rounds)
        .isqrt()
        .next_multiple_of(2 * SITES)
        .max(2 * SITES);
    let size = (2 * count / stride).next_power_of_two();
    table.grow_to(size)?;
    let table = &mut table[..size];
    table.fill(0);
    let slot_and_print = |at: usize| {
        let hash = hash(at);
        (slot_of(hash, size), ((hash >> 32) as u32) << NUMBER_BITS)
    };
    for (number, at) in (0..count).step_by(stride).enumerate() {
        let (slot, print) = slot_and_print(at);
        table[slot] = print | number as u32;
    }
    let (sites, run) = (SITES * rounds, stride / SITES);
    for site in 0..sites {
        let start = count / (2 * sites) * (2 * site + 1) / stride * stride + site % SITES * run;
        for at in start..count.min(start + run) {
            let (slot, print) = slot_and_print(at);
            let number = table[slot] ^ print;
            if number >> NUMBER_BITS == 0 {
                let twin = number as usize * stride;
                if twin != at && weigh(twin.min(at), twin.max(at)) {
                    return Ok(true);
                }
            }
        }
    }
    Ok(false)
}

/// The slot of a hash in a table whose size is a power of two.
#[inline(always)]
pub(super) fn slot_of(hash: u64, size: usize) -> usize {
    hash.rotate_left(size.trailing_zeros()) as usize & (size - 1)
}

/// Mixes words so that the high half of the result depends on all their bits.
#[inline(always)]
pub(super) fn hash_of<const N: usize>(words: [u64; N]) -> u64 {
    const ODD: [u64; 4] = [
        0x9e37_79b9_7f4a_7c15,
        0xc2b2_ae3d_27d4_eb4f,
        0x1656_67b1_9e37_79f9,
        0xd6e8_feb8_6659_fd93,
    ];
    let products = words
        .iter()
        .zip(ODD)
        .map(|(word, odd)| word.wrapping_mul(odd));
    products.fold(0, u64::wrapping_add)
}
