//! Positions as a quotient and remainders: for timestamps kept in finer units than they were measured
//! in, and for identifiers that keep their low digits for a machine and a counter.
//!
//! The quotients become an inner block, in which any other structure shows. The idea of the split is
//! pcodec's (Loncaric, Jeppesen and Zinberg, arXiv:2502.06112). The bits are specified in
//! `docs/format/factors.md`.

mod candidates;
mod search;

use std::mem::take;

use super::filler::Filler;
use super::shape::{OVERSHOOT, TOO_BIG};
use super::{Decoded, Shape, Workspace, nested};
use crate::bits::{BitReader, BitWriter};
use crate::error::{Fault, OutOfMemory};
use crate::events::sinks::PositionsSink;
use crate::events::{Block, LIST_LIMIT};
use crate::memory::Grow;
pub(super) use candidates::{Candidates, glance_at_changes, glance_at_gaps, look_longer};
use search::MAX_FACTORS;
pub(super) use search::{Grid, find};

/// The streaks that share their tables.
const CHUNK: usize = 1 << 14;
const MAX_PAIRS: u64 = LIST_LIMIT / 2;

/// The bytes that `decode` needs for so many streaks: a start and two bounds each, with room to
/// grow, and for each in a chunk its remainders, its length and its ends.
pub(super) fn memory(count: u64) -> u64 {
    26 * count.min(MAX_PAIRS) + 8 * (MAX_FACTORS as u64 + 3) * count.min(CHUNK as u64)
}

/// Writes the block, and leaves the inner block in its place.
pub(super) fn encode(
    block: &mut Block,
    shape: Shape,
    grid: Grid,
    inner: nested::Encode,
    workspace: &mut Workspace,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    let Workspace {
        changes: quotients,
        pairs: [values, rests],
        binned_encoder,
        ..
    } = workspace;
    let pairs = block.make_changes(shape.mark)?.as_chunks::<2>().0;
    let (first, start) = (pairs[0][0], out.len());
    quotients.clear();
    quotients.make_room(pairs.len())?;
    quotients.extend(pairs.iter().map(|pair| pair[0] - first + grid.phase()));
    values.grow_to(pairs.len().min(CHUNK))?;
    rests.grow_to(pairs.len().min(CHUNK))?;
    let mut writer = BitWriter::new(out);
    for (pairs, quotients) in pairs.chunks(CHUNK).zip(quotients.chunks_mut(CHUNK)) {
        let (values, rests) = (&mut values[..pairs.len()], &mut rests[..pairs.len()]);
        for &factor in grid.factors() {
            divide(quotients, factor, rests);
            binned_encoder.write(rests, &mut writer)?;
        }
        for (value, [start, end]) in values.iter_mut().zip(pairs) {
            *value = end - start - 1;
        }
        if grid.divides_streaks {
            divide(values, grid.factors()[0], rests);
            binned_encoder.write(rests, &mut writer)?;
        }
        binned_encoder.write(values, &mut writer)?;
    }
    writer.finish()?;

    // Where streaks share a quotient, each moves on by its number, so that the inner marks differ.
    let is_shared = quotients.windows(2).any(|two| two[0] == two[1]);
    let (count, mut last) = (quotients.len(), None);
    block.clear();
    for &quotient in &*quotients {
        let gap = last.map_or(0, |last| quotient - last - u64::from(!is_shared));
        block.push_pair(true, gap, 1)?;
        last = Some(quotient);
    }
    let sequences = out.len() - start;
    let mut header = BitWriter::new(out);
    header.put(grid.factors().len() as u64 - 1, MAX_FACTORS.ilog2())?;
    for &factor in grid.factors() {
        header.put_number(factor - 2)?;
    }
    header.put(is_shared.into(), 1)?;
    header.put(grid.divides_streaks.into(), 1)?;
    header.put_number(first)?;
    header.put_number(block.len() - count as u64)?;
    header.put_number(count as u64 - 1)?;
    header.finish()?;
    nested::write(block, inner, workspace, out)?;
    // A decoder needs the quotients first, though they could not be made until the rest was written.
    out[start..].rotate_left(sequences);
    Ok(())
}

/// Leaves the quotients in `values`.
fn divide(values: &mut [u64], factor: u64, remainders: &mut [u64]) {
    for (value, remainder) in values.iter_mut().zip(remainders) {
        (*value, *remainder) = (*value / factor, *value % factor);
    }
}

/// Undoes `divide`.
fn multiply(values: &mut [u64], factor: u64, remainders: &[u64]) -> Result<(), Fault> {
    let mut fits = true;
    for (value, &remainder) in values.iter_mut().zip(remainders) {
        let whole = u128::from(*value) * u128::from(factor) + u128::from(remainder);
        fits &= (whole >> 64 == 0) & (remainder < factor);
        *value = whole as u64;
    }
    (fits.then_some(())).ok_or(Fault::Corrupt(
        "a quotient or a remainder is too large for its factor",
    ))
}

pub(super) fn decode(
    payload: &[u8],
    shape: Shape,
    inner: nested::Decode,
    decoded: &mut Decoded,
) -> Result<(), Fault> {
    let (mut header, mut factors) = (BitReader::new(payload), [0; MAX_FACTORS]);
    let factors = &mut factors[..=header.take(MAX_FACTORS.ilog2()) as usize];
    for factor in &mut *factors {
        *factor = header.take_number()?.checked_add(2).ok_or(OVERSHOOT)?;
    }
    let (is_shared, divides_streaks) = (header.take(1) == 1, header.take(1) == 1);
    let (first, falses) = (header.take_number()?, header.take_number()?);
    let count = header.take_number()?.saturating_add(1);
    if count > MAX_PAIRS {
        return Err(TOO_BIG);
    }
    if count > shape.marks || falses > shape.length - count {
        return Err(OVERSHOOT);
    }
    decoded.spend(memory(count))?;
    let mut rest = header.finish_early()?;
    if nested::read(&mut rest, falses + count, inner, decoded)?.trues() != count {
        return Err(Fault::Corrupt(
            "a block's quotients do not match their count",
        ));
    }
    let mut starts = take(&mut decoded.workspace.starts);
    starts.try_resize(count as usize, 0)?;
    decoded.deliver(&mut PositionsSink::new(&mut starts, 0), false, u64::MAX)?;
    if is_shared {
        (starts.iter_mut().zip(0..)).for_each(|(start, number)| *start -= number);
    }

    decoded.clear();
    decoded
        .workspace
        .make_way(memory(count) as usize, &mut decoded.block);
    let Workspace {
        changes,
        pairs: [streaks, rests],
        binned_decoder,
        ..
    } = &mut decoded.workspace;
    let (mut reader, mut filler) = (BitReader::new(rest), Filler::new(&mut decoded.block, shape));
    let (most, mut origin) = (starts.len().min(CHUNK), None);
    changes.grow_to(2 * most)?;
    streaks.grow_to(most)?;
    rests.grow_to(MAX_FACTORS.min(factors.len()) * most)?;
    for starts in starts.chunks_mut(CHUNK) {
        let (streaks, rests) = (
            &mut streaks[..starts.len()],
            &mut rests[..factors.len() * starts.len()],
        );
        for rests in rests.chunks_mut(starts.len()) {
            binned_decoder.read(&mut reader, rests)?;
        }
        for (&factor, rests) in factors.iter().zip(rests.chunks(starts.len())).rev() {
            multiply(starts, factor, rests)?;
        }
        let rests = &mut rests[..starts.len()];
        if divides_streaks {
            binned_decoder.read(&mut reader, rests)?;
        }
        binned_decoder.read(&mut reader, streaks)?;
        if divides_streaks {
            multiply(streaks, factors[0], rests)?;
        }
        let origin = *origin.get_or_insert(starts[0]);
        for start in &mut *starts {
            let offset = start.checked_sub(origin);
            *start = (offset.and_then(|offset| offset.checked_add(first))).ok_or(OVERSHOOT)?;
        }
        filler.add_spans(starts, streaks, changes)?;
    }
    reader.finish()?;
    filler.finish()?;
    decoded.workspace.starts = starts;
    Ok(())
}
