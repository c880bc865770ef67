//! Chooses a codec for each block. Only integers and the block's content decide.

use super::table::{BINNED_GAPS, BINNED_PAIRS, CONSTANT, Codec, RAW, SPLIT_RICE};
use super::{Shape, Workspace, best, rice_batches};
use crate::codes::binned::estimate_bits;
use crate::error::OutOfMemory;
use crate::events::{Block, LIST_LIMIT, WINDOW};
use crate::memory::Grow;
use crate::models::Settings;
use crate::options::Level;

/// A sample is this many stretches, spread over the block.
const STRETCHES: usize = 8;

/// How carefully to weigh the codecs.
#[derive(Clone, Copy)]
struct Care {
    sample_gaps: usize,
    /// A slower codec must save one part in this many.
    worthwhile: u64,
}

/// For the busy blocks of a long stream, where speed is felt, if they are dense or look independent.
/// Rice codes are never more than 4.3% above the entropy of independent events, so those always stay
/// on the fast path.
const HASTY: Care = Care {
    sample_gaps: 1 << 9,
    worthwhile: 16,
};
const CAREFUL: Care = Care {
    sample_gaps: 1 << 14,
    worthwhile: 1 << 10,
};

/// Appends the payload of a block of events, and returns its codec's number.
pub(crate) fn encode(
    block: &mut Block,
    settings: Settings,
    is_sole: bool,
    workspace: &mut Workspace,
    out: &mut Vec<u8>,
) -> Result<u8, OutOfMemory> {
    let (shape, start) = (Shape::of(block), out.len());
    workspace.shed(shape, block);
    let is_hasty = settings.level == Level::Default
        && !is_sole
        && block.streak_count() >= LIST_LIMIT
        && (!shape.is_listable() || looks_independent(shape, block.pair_count(shape.mark)));
    let likely = likely_codec(
        block,
        shape,
        if is_hasty { HASTY } else { CAREFUL },
        workspace,
    )?;
    (likely.encode)(block, shape, workspace, out)?;

    let mut chosen = likely.number;
    if (out.len() - start) as u64 > shape.length.div_ceil(8) && shape.length <= WINDOW {
        out.truncate(start);
        (RAW.encode)(block, shape, workspace, out)?;
        chosen = RAW.number;
    }
    if settings.level == Level::Best && shape.marks > 0 {
        let rival = best::improve(block, shape, settings, workspace, out, start)?;
        chosen = rival.unwrap_or(chosen);
    }
    Ok(chosen)
}

/// Whether marks follow marks as often as chance would have it, within five standard deviations.
/// There must be few enough to list.
fn looks_independent(shape: Shape, pairs: u64) -> bool {
    let expected = shape.marks * shape.marks / shape.length;
    (shape.marks - pairs).abs_diff(expected) <= 5 * (expected + 1).isqrt()
}

/// The fast codec that a sample of the block says is the smallest.
fn likely_codec(
    block: &mut Block,
    shape: Shape,
    care: Care,
    workspace: &mut Workspace,
) -> Result<Codec, OutOfMemory> {
    if shape.marks == 0 {
        return Ok(CONSTANT);
    }
    // Where streaks are long, a sample of gaps would be nearly all zeros, and pairs win anyway.
    if !shape.suits_gaps() || shape.marks / 3 >= block.pair_count(shape.mark) {
        return Ok(BINNED_PAIRS);
    }
    let pairs = block.pair_count(shape.mark);
    let sampled = take_sample(block, shape, care.sample_gaps, workspace)?;
    let sample = &workspace.gaps[..sampled];
    let exponent = rice_batches::exponent(shape);
    let quotients: u64 = sample.iter().map(|&gap| u64::from(gap >> exponent)).sum();
    let rice_bits =
        shape.marks * u64::from(exponent + 1) + quotients * shape.marks / sampled as u64;

    let (mut best, mut best_bits) = (SPLIT_RICE, rice_bits);
    if shape.length <= WINDOW && (exponent == 0 || shape.length <= rice_bits) {
        (best, best_bits) = (RAW, shape.length);
    }
    best_bits -= best_bits / care.worthwhile;
    let gap_bits = estimate_bits(sample, shape.marks);
    if gap_bits < best_bits {
        (best, best_bits) = (BINNED_GAPS, gap_bits - gap_bits / CAREFUL.worthwhile);
    }
    if pairs < shape.marks && estimate_pairs(sample, shape.marks, &mut workspace.pairs)? < best_bits
    {
        best = BINNED_PAIRS;
    }
    Ok(best)
}

/// Starts `workspace.gaps` with about `size` of the block's gaps, and says how many exactly.
fn take_sample(
    block: &mut Block,
    shape: Shape,
    size: usize,
    workspace: &mut Workspace,
) -> Result<usize, OutOfMemory> {
    let Workspace {
        scanner,
        gaps: sample,
        ..
    } = workspace;
    let size = size.min(shape.marks as usize);
    sample.grow_to(size)?;
    let stretches = sample[..size].chunks_mut(size.div_ceil(STRETCHES));
    if shape.is_listable() {
        let gaps = block.make_gaps(shape.mark, scanner)?;
        for (stretch, part) in stretches.zip(gaps.chunks(gaps.len().div_ceil(STRETCHES))) {
            stretch.copy_from_slice(&part[..stretch.len()]);
        }
        return Ok(size);
    }
    let bits = block.make_bitmap()?;
    let mut taken = 0;
    for index in 0..STRETCHES {
        let stretch = &mut sample[taken..][..size / STRETCHES];
        taken += scanner
            .fill_gaps(
                bits.skip(bits.len() / STRETCHES * index),
                shape.mark,
                stretch,
            )?
            .0;
    }
    Ok(taken)
}

/// The bits that `marks` gaps like the sample would take as pairs.
fn estimate_pairs(
    sample: &[u32],
    marks: u64,
    [gaps, streaks]: &mut [Vec<u64>; 2],
) -> Result<u64, OutOfMemory> {
    gaps.grow_to(sample.len())?;
    streaks.grow_to(sample.len())?;
    let (gaps, streaks) = (&mut gaps[..sample.len()], &mut streaks[..sample.len()]);
    // Without branches, since whether a gap is zero cannot be predicted.
    let (mut later, mut streak) = (0, 0);
    streaks[0] = 0;
    for &gap in &sample[1..] {
        gaps[later] = u64::from(gap).wrapping_sub(1);
        later += usize::from(gap != 0);
        streak = (streak + 1) * u64::from(gap == 0);
        streaks[later] = streak;
    }
    let total = |count: usize| count as u64 * marks / sample.len() as u64;
    let gap_bits = if later > 0 {
        estimate_bits(&gaps[..later], total(later))
    } else {
        0
    };
    let opening_bits =
        crate::bits::number_bits(sample[0].into()) + crate::bits::number_bits(total(later));
    Ok(u64::from(opening_bits) + gap_bits + estimate_bits(&streaks[..=later], total(later + 1)))
}
