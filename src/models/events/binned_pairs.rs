//! (Gap, streak) pairs under the binned coder: for marks that come in streaks, and for any length.

use super::filler::Filler;
use super::shape::OVERSHOOT;
use super::{Decoded, Shape, Workspace};
use crate::bits::{BitReader, BitWriter};
use crate::error::{Fault, OutOfMemory};
use crate::events::{Block, Changes};
use crate::memory::Grow;

/// The pairs that share their tables.
const CHUNK: usize = 1 << 14;
/// The pairs that are turned into changes at once, within the first-level cache.
const BATCH: usize = 512;

/// Stores each pair's gap and streak, both less one. The streak before them ends at `end`.
pub(super) fn split(changes: &[u64], mut end: u64, gaps: &mut [u64], streaks: &mut [u64]) {
    let pairs = changes.as_chunks().0.iter();
    for (&[start, stop], (gap, streak)) in pairs.zip(gaps.iter_mut().zip(streaks)) {
        (*gap, *streak) = ((start - end).wrapping_sub(1), stop - start - 1);
        end = stop;
    }
}

pub(super) fn encode(
    block: &mut Block,
    shape: Shape,
    workspace: &mut Workspace,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    let Workspace {
        binned_encoder,
        pairs: [gaps, streaks],
        scanner,
        changes,
        ..
    } = workspace;
    let count = block.pair_count(shape.mark) as usize;
    gaps.grow_to(count.min(CHUNK))?;
    streaks.grow_to(count.min(CHUNK))?;
    let mut writer = BitWriter::new(out);
    writer.put_number(count as u64 - 1)?;
    let (mut all, mut end) = (Changes::of(block, shape.mark, scanner, changes)?, 0);
    for first in (0..count).step_by(CHUNK) {
        let size = CHUNK.min(count - first);
        let changes = all.get(2 * first..2 * (first + size))?;
        split(changes, end, gaps, streaks);
        end = changes[2 * size - 1];
        // The very first gap alone may be zero, and is often unlike the others.
        let apart = usize::from(first == 0);
        if first == 0 {
            writer.put_number(changes[0])?;
        }
        if size > apart {
            binned_encoder.write(&gaps[apart..size], &mut writer)?;
        }
        binned_encoder.write(&streaks[..size], &mut writer)?;
    }
    writer.finish()
}

pub(super) fn decode(
    payload: &[u8],
    shape: Shape,
    Decoded {
        block, workspace, ..
    }: &mut Decoded,
) -> Result<(), Fault> {
    let Workspace {
        binned_decoder,
        pairs: [gaps, streaks],
        changes,
        ..
    } = workspace;
    let mut reader = BitReader::new(payload);
    let count = reader.take_number()?.saturating_add(1);
    if count > shape.marks {
        return Err(OVERSHOOT);
    }
    let most = count.min(CHUNK as u64) as usize;
    gaps.grow_to(most)?;
    streaks.grow_to(most)?;
    changes.grow_to(2 * most.min(BATCH))?;
    let (mut filler, mut end) = (Filler::new(block, shape), 0_u64);
    for first in (0..count).step_by(CHUNK) {
        let size = (count - first).min(CHUNK as u64) as usize;
        let apart = usize::from(first == 0);
        if first == 0 {
            gaps[0] = reader.take_number()?.wrapping_sub(1);
        }
        if size > apart {
            binned_decoder.read(&mut reader, &mut gaps[apart..size])?;
        }
        binned_decoder.read(&mut reader, &mut streaks[..size])?;
        for (gaps, streaks) in gaps[..size].chunks(BATCH).zip(streaks.chunks(BATCH)) {
            let changes = &mut changes[..2 * gaps.len()];
            // A sum that wraps does not rise, which the filler refuses.
            for (pair, (gap, streak)) in changes
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(gaps.iter().zip(streaks))
            {
                let start = end.wrapping_add(gap.wrapping_add(1));
                end = start.wrapping_add(streak.wrapping_add(1));
                *pair = [start, end];
            }
            filler.add_changes(changes)?;
        }
    }
    reader.finish()?;
    filler.finish()
}
