//! Reading sections, and carrying out their copies.

use super::sections::{Distances, MAX_COUNT, Recent, Section};
use crate::bits::BitReader;
use crate::codes::{ans, binned};
use crate::error::Fault;
use crate::memory::Grow;

/// Short stretches move as whole chunks of this size, so buffers end in this much slack.
const CHUNK: usize = 16;
const TOO_LONG: Fault = Fault::Corrupt("a section goes past the end of its block");

/// The most that decoding a block of `length` bytes allocates, the output included.
pub(crate) fn decoding_memory(length: u64) -> u64 {
    // A literal, three integers and a symbol; doubled, since a growing buffer briefly exists twice.
    const BYTES_PER_ITEM: u64 = 2 * (1 + 3 * 4 + 1);
    const TABLE_BYTES: u64 = 48 << 10;
    length.saturating_add(length.min(MAX_COUNT as u64) * BYTES_PER_ITEM + TABLE_BYTES)
}

/// Fills the empty `out` with the `length` bytes that the sections in `payload` hold.
pub(crate) fn expand(
    payload: &[u8],
    distances: Distances,
    length: usize,
    out: &mut Vec<u8>,
) -> Result<(), Fault> {
    out.try_resize(length.saturating_add(CHUNK), 0)?;
    let mut input = BitReader::new(payload);
    let mut section = Section::default();
    let (mut bytes, mut integers) = (ans::Decoder::default(), binned::Decoder::default());
    let mut recent = Recent::START;
    let mut filled = 0;
    while filled < length {
        let (literals, copies) = read_counts(&mut input, length - filled)?;
        section.literals.try_resize(literals + CHUNK, 0)?;
        if literals > 0 {
            bytes.read_bytes(&mut input, &mut section.literals[..literals])?;
        }
        for (values, coded) in [
            (&mut section.leads, true),
            (&mut section.lengths, true),
            (&mut section.distance_codes, distances == Distances::Coded),
        ] {
            // Distance codes that are not read stay zero, which repeats the first distance: one.
            values.try_resize(copies, 0)?;
            if coded && copies > 0 {
                integers.read(&mut input, values)?;
            }
        }
        check_totals(&section, literals, length - filled)?;
        filled = play(&section, &mut recent, out, filled)?;
    }
    out.truncate(length);
    input.finish()
}

/// How many literals and copies the next section has.
fn read_counts(input: &mut BitReader, room: usize) -> Result<(usize, usize), Fault> {
    let (literals, copies) = (input.take_number()?, input.take_number()?);
    if !(1..=MAX_COUNT as u64).contains(&literals.max(copies)) {
        return Err(Fault::Corrupt("a section is empty or too large"));
    }
    if literals + copies > room as u64 {
        return Err(TOO_LONG);
    }
    Ok((literals as usize, copies as usize))
}

fn check_totals(section: &Section, literals: usize, room: usize) -> Result<(), Fault> {
    let sum = |values: &[u32]| values.iter().map(|&value| u64::from(value)).sum::<u64>();
    if sum(&section.leads) > literals as u64 {
        return Err(Fault::Corrupt("a section runs out of literals"));
    }
    if sum(&section.lengths) + (section.lengths.len() + literals) as u64 > room as u64 {
        return Err(TOO_LONG);
    }
    Ok(())
}

/// Writes a section whose totals have been checked at `filled`, and returns where it ends.
fn play(
    section: &Section,
    recent: &mut Recent,
    out: &mut [u8],
    mut filled: usize,
) -> Result<usize, Fault> {
    let mut literals = &section.literals[..];
    let copies = section
        .leads
        .iter()
        .zip(&section.lengths)
        .zip(&section.distance_codes);
    for ((&lead, &length), &code) in copies {
        let (lead, length) = (lead as usize, length as usize + 1);
        out[filled..filled + CHUNK].copy_from_slice(&literals[..CHUNK]);
        if lead > CHUNK {
            out[filled..filled + lead].copy_from_slice(&literals[..lead]);
        }
        literals = &literals[lead..];
        filled += lead;
        let source = filled
            .checked_sub(recent.decode(code) as usize)
            .ok_or(Fault::Corrupt("a copy starts before its block"))?;
        repeat(&mut out[source..], filled - source, length);
        filled += length;
    }
    let rest = literals.len() - CHUNK;
    out[filled..filled + rest].copy_from_slice(&literals[..rest]);
    Ok(filled + rest)
}

/// Continues the first `distance` bytes of `window` periodically for `length` more.
#[inline(always)]
fn repeat(window: &mut [u8], distance: usize, length: usize) {
    if length <= CHUNK.min(distance) {
        window.copy_within(..CHUNK, distance);
    } else if distance == 1 && length <= CHUNK {
        let byte = window[0];
        window[1..=CHUNK].fill(byte);
    } else {
        // All that is filled is whole periods, so each round can double it.
        let (mut filled, end) = (distance, distance + length);
        while filled < end {
            let count = filled.min(end - filled);
            window.copy_within(..count, filled);
            filled += count;
        }
    }
}
