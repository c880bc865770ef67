//! Finds the copies in a bitmap, at any distance in events.

use super::{STAGE, flips};
use crate::codes::rough::{entropy_bits, sequence_bits};
use crate::error::OutOfMemory;
use crate::events::Bits;
use crate::kernels::{low_mask, tuned, word_at};
use crate::memory::Grow;
use crate::models::events::copy_list::{Copy, CopyList, MAX_COPIES};
use crate::models::events::probe::{any_twins, hash_of, slot_of};
use crate::models::events::sample::stretches;

/// The events that one load gives.
const STEP: usize = 56;
/// About what the inner blocks' headers take.
const HEADER_BITS: u64 = 96;
/// What a stretch must have cost as literals, for a copy of it to pay.
const COPY_BITS: i64 = 56;
/// About what a flip within a copy costs.
const FLIP_BITS: i64 = 10;
/// Costs are in these parts of a bit.
const UNIT: i64 = 64;
/// Every this many events, a window goes into the table.
const SPACING: usize = 32;
const MAX_TABLE: usize = 1 << 15;

/// A bitmap, and what its events cost without copies.
#[derive(Clone, Copy)]
struct Text<'a> {
    bytes: &'a [u8],
    length: usize,
    /// In units. Information goes more nearly by the change than by the event.
    change_cost: i64,
    /// Whether one step holds too little information to know a place by.
    is_thin: bool,
}

impl<'a> Text<'a> {
    fn new(words: &'a [[u8; 8]], length: usize, streaks: u64, plain_bits: u64) -> Self {
        Self {
            bytes: words.as_flattened(),
            length,
            change_cost: (UNIT * plain_bits as i64 / streaks as i64).max(1),
            is_thin: 3 * plain_bits < 2 * length as u64,
        }
    }

    fn windows(self) -> usize {
        self.length.saturating_sub(2 * STEP)
    }

    #[inline(always)]
    fn step(self, at: usize) -> u64 {
        word_at(self.bytes, at / 8) >> (at % 8) & low_mask(STEP)
    }

    #[inline(always)]
    fn hash(self, at: usize) -> u64 {
        match self.is_thin {
            true => hash_of([self.step(at), self.step(at + STEP)]),
            false => hash_of([self.step(at)]),
        }
    }

    /// What the events of `word` that `mask` selects cost as literals.
    #[inline(always)]
    fn worth(self, word: u64, mask: u64) -> i64 {
        i64::from(((word ^ word >> 1) & mask & low_mask(STEP - 1)).count_ones()) * self.change_cost
    }

    /// Stretches a copy on from `start`, through flips for as long as they cost less than they save,
    /// but no further than `limit`. Returns its end and the saving.
    #[inline(always)]
    fn stretch_on(self, start: usize, distance: usize, limit: usize) -> (usize, i64) {
        let (mut best, mut saving) = ((start, 0), 0);
        for at in (start..limit).step_by(STEP) {
            let (word, room) = (self.step(at), STEP.min(limit - at));
            let flips = (word ^ self.step(at - distance)) & low_mask(room);
            let alike = room.min(flips.trailing_zeros() as usize);
            let so_far = saving + self.worth(word, low_mask(alike));
            if so_far >= best.1 {
                best = (at + alike, so_far);
            }
            saving += self.worth(word, u64::MAX) - i64::from(flips.count_ones()) * FLIP_BITS * UNIT;
            if saving < best.1.min(saving + 1 + best.1 / 2) - COPY_BITS * UNIT
                || saving < best.1 - 2 * COPY_BITS * UNIT
            {
                break;
            }
        }
        best
    }

    /// Stretches a copy back from `end` while it is exact, but no further than `limit`, which is at
    /// least the distance. Returns its start and the saving.
    #[inline(always)]
    fn stretch_back(self, mut end: usize, distance: usize, limit: usize) -> (usize, i64) {
        let mut saving = 0;
        while end > limit {
            let count = STEP.min(end - limit);
            let word = self.step(end - count);
            let flips = (word ^ self.step(end - count - distance)) & low_mask(count);
            let unlike = (u64::BITS - flips.leading_zeros()) as usize;
            saving += self.worth(word, low_mask(count) ^ low_mask(unlike));
            end -= count - unlike;
            if unlike > 0 {
                break;
            }
        }
        (end, saving)
    }
}

/// What a probe has found.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::models::events) struct Twins {
    /// The repeats that are too long to be chance.
    pub(in crate::models::events) all: usize,
    /// Those that would repay a copy well.
    pub(in crate::models::events) long: usize,
    /// Those whose distance is whole bytes.
    pub(in crate::models::events) aligned: usize,
}

pub(in crate::models::events) fn probe(
    words: &[[u8; 8]],
    length: usize,
    streaks: u64,
    plain_bits: u64,
    table: &mut Vec<u32>,
) -> Result<Twins, OutOfMemory> {
    const ROUNDS: usize = 2;
    const ENOUGH: usize = 12;
    let (text, mut twins) = (
        Text::new(words, length, streaks, plain_bits),
        Twins::default(),
    );
    // Chance has as many tries as there are events, in each round.
    let unlikely = UNIT * (i64::from(length.ilog2()) + 16);
    tuned(
        #[inline(always)]
        || {
            any_twins(
                text.windows(),
                ROUNDS,
                table,
                #[inline(always)]
                |at| text.hash(at),
                #[inline(always)]
                |earlier, later| {
                    let distance = later - earlier;
                    let limit = length.min(later + 16 * STEP);
                    let (on_to, on) = text.stretch_on(later, distance, limit);
                    let back = text
                        .stretch_back(
                            later,
                            distance,
                            distance.max(later.saturating_sub(2 * STEP)),
                        )
                        .1;
                    if on + back >= unlikely {
                        twins.all += 1;
                        twins.long +=
                            usize::from(on + back >= 2 * COPY_BITS * UNIT || on_to == limit);
                        twins.aligned += usize::from(distance.is_multiple_of(8));
                    }
                    twins.all == ENOUGH
                },
            )
        },
    )?;
    Ok(twins)
}

/// Whether a few bytes often recur, as they do in text.
pub(in crate::models::events) fn probe_bytes(
    words: &[[u8; 8]],
    length: usize,
    streaks: u64,
    plain_bits: u64,
    table: &mut Vec<u32>,
) -> Result<bool, OutOfMemory> {
    const ROUNDS: usize = 4;
    let (text, mut wanted) = (Text::new(words, length, streaks, plain_bits), ROUNDS);
    let (count, window) = (
        text.windows() / 8,
        low_mask(if text.is_thin { 40 } else { 32 }),
    );
    let unlikely = UNIT * (i64::from((count | 1).ilog2()) + 6);
    let hash = |byte: usize| hash_of([word_at(text.bytes, byte) & window]);
    any_twins(count, ROUNDS, table, hash, |earlier, later| {
        let (at, distance) = (8 * later, 8 * (later - earlier));
        let on = text.stretch_on(at, distance, at + 2 * STEP).1;
        let back = text
            .stretch_back(at, distance, distance.max(at.saturating_sub(STEP)))
            .1;
        wanted -= usize::from(on + back >= unlikely);
        wanted == 0
    })
}

/// Fills `copies`, and returns about how many bits the block takes with them, if there are any.
pub(in crate::models::events) fn find_copies(
    words: &[[u8; 8]],
    length: usize,
    streaks: u64,
    plain_bits: u64,
    table: &mut Vec<u32>,
    copies: &mut CopyList,
) -> Result<Option<u64>, OutOfMemory> {
    let text = Text::new(words, length, streaks, plain_bits);
    let size = (length / SPACING).next_power_of_two().min(MAX_TABLE);
    // A table that cannot hold every window holds evenly fewer, so that far repeats are still found.
    let spacing = SPACING.max((length / size / 2).next_power_of_two());
    table.grow_to(size)?;
    let table = &mut table[..size];
    table.fill(0);
    copies.clear();
    let mut saved = 0;
    tuned(
        #[inline(always)]
        || {
            let slot = |at: usize| slot_of(text.hash(at), size);
            let (mut next, mut indexed) = (1, 0);
            while next < text.windows() && copies.len() < MAX_COPIES {
                while indexed < next {
                    table[slot(indexed)] = indexed as u32;
                    indexed += spacing;
                }
                let (seen, word) = (table[slot(next)] as usize, text.step(next));
                let mut best = (
                    Copy {
                        start: next,
                        length: 0,
                        distance: 0,
                    },
                    COPY_BITS * UNIT,
                );
                let mut wasted = 0;
                for distance in [copies.distance, next - seen] {
                    if distance > 0
                        && distance != best.0.distance
                        && word == text.step(next - distance)
                        && text.worth(word, u64::MAX) > 0
                    {
                        let (end, on) = text.stretch_on(next, distance, length);
                        let (start, back) =
                            text.stretch_back(next, distance, distance.max(copies.end));
                        wasted += end - next;
                        if on + back > best.1 {
                            best = (
                                Copy {
                                    start,
                                    length: end - start,
                                    distance,
                                },
                                on + back,
                            );
                        }
                    }
                }
                if best.0.length == 0 {
                    // Odd steps meet the spacing within that many tries, however long they grow.
                    next +=
                        1 + 2 * ((next - copies.end) / (32 * spacing)).min(15) + 2 * (wasted / 16);
                    continue;
                }
                copies.push(best.0)?;
                (next, saved) = (best.0.end(), saved + best.1);
                indexed = indexed.max(next.saturating_sub(1 << 16) / spacing * spacing);
            }
            Ok::<_, OutOfMemory>(())
        },
    )?;
    let left = plain_bits.saturating_sub((saved / UNIT) as u64 * STEP as u64 / (STEP as u64 - 1));
    let literal_bits = plain_bits * (length - copies.copied) as u64 / length as u64;
    Ok((copies.len() > 0)
        .then(|| left.max(literal_bits) + copies.estimate_bits(sequence_bits) + HEADER_BITS))
}

/// About how many bits the block takes as one copy at `distance`, which is below its length.
pub(in crate::models::events) fn estimate_difference(
    bits: Bits,
    distance: usize,
    plain_bits: u64,
) -> u64 {
    let (copied, mut stage) = (bits.len() - distance, [[0; STAGE]; 2]);
    let (mut sampled, mut marks, mut changes) = (0, 0, 0);
    for span in stretches(copied, (copied / 16).clamp(1 << 10, 1 << 16)) {
        let flips = flips(
            bits,
            distance + span.start..distance + span.end,
            distance,
            &mut stage,
        );
        let counts = flips.count_trues_and_changes();
        (sampled, marks, changes) = (
            sampled + flips.len() as u64,
            marks + counts.0,
            changes + counts.1,
        );
    }
    let cost = |count: u64| entropy_bits((changes / 2).min(count), count);
    let flip_bits = (cost(marks) + cost(sampled - marks)) * copied as u64 / sampled;
    flip_bits + plain_bits * distance as u64 / bits.len() as u64 + 2 * HEADER_BITS
}
