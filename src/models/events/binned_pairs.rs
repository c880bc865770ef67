//! (Gap, streak) pairs under the binned coder: for marks that come in streaks, and for any length.

use super::filler::Filler;
use super::shape::OVERSHOOT;
use super::{Decoded, Shape, Workspace};
use crate::bits::{BitReader, BitWriter};
use crate::error::{Fault, OutOfMemory};
use crate::events::Block;
use crate::memory::Grow;

/// The pairs that share their tables.
pub(super) const CHUNK: usize = 1 << 14;

pub(super) fn encode(
    block: &mut Block,
    shape: Shape,
    workspace: &mut Workspace,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    let Workspace {
        binned_encoder,
        pairs: [gaps, streaks],
        ..
    } = workspace;
    let count = block.pair_count(shape.mark) as usize;
    gaps.grow_to(count.min(CHUNK))?;
    streaks.grow_to(count.min(CHUNK))?;
    let mut writer = BitWriter::new(out);
    writer.put_number(count as u64 - 1)?;
    let mut pairs = block.pairs(shape.mark);
    for first in (0..count).step_by(CHUNK) {
        let size = CHUNK.min(count - first);
        for (index, (gap, streak)) in pairs.by_ref().take(size).enumerate() {
            (gaps[index], streaks[index]) = (gap.wrapping_sub(1), streak - 1);
        }
        // The very first gap alone may be zero, and is often unlike the others.
        let apart = usize::from(first == 0);
        if first == 0 {
            writer.put_number(gaps[0].wrapping_add(1))?;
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
        ..
    } = workspace;
    let mut reader = BitReader::new(payload);
    let count = reader.take_number()?.saturating_add(1);
    if count > shape.marks {
        return Err(OVERSHOOT);
    }
    gaps.grow_to(count.min(CHUNK as u64) as usize)?;
    streaks.grow_to(count.min(CHUNK as u64) as usize)?;
    let mut filler = Filler::new(block, shape);
    for first in (0..count).step_by(CHUNK) {
        let size = (count - first).min(CHUNK as u64) as usize;
        let apart = usize::from(first == 0);
        if first == 0 {
            gaps[0] = reader.take_number()?;
        }
        if size > apart {
            binned_decoder.read(&mut reader, &mut gaps[apart..size])?;
        }
        binned_decoder.read(&mut reader, &mut streaks[..size])?;
        if first == 0 {
            filler.add(gaps[0], streaks[0].saturating_add(1))?;
        }
        filler.add_all(&mut gaps[apart..size], &mut streaks[apart..size])?;
    }
    reader.finish()?;
    filler.finish()
}
