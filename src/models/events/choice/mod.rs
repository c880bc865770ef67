//! Chooses a codec for each block, and runs it. Only integers and the block's content decide.

mod excerpt;
mod memoryless;
mod rows;
mod structure;

use super::table::{
    AS_BYTES, BINNED_GAPS, BINNED_PAIRS, CONSTANT, DIFFERENCE, EDGES, FACTORS, PACKED, RAW,
    REPEATS, SPLIT_RICE, TREND,
};
use super::{
    Shape, Workspace, as_bytes, best, binned_gaps, binned_pairs, copies, edges, factors, packed,
    plain, repeats, split_rice, trend,
};
use crate::error::OutOfMemory;
use crate::events::{Block, LIST_LIMIT, WINDOW};
use crate::models::Settings;
use crate::options::Level;
use memoryless::{Care, Plain};
use structure::{Depth, Findings, Structure};

/// Appends the payload of a block, and returns its codec's number. The block may be changed.
pub(crate) fn encode(
    block: &mut Block,
    settings: Settings,
    is_sole: bool,
    workspace: &mut Workspace,
    out: &mut Vec<u8>,
) -> Result<u8, OutOfMemory> {
    workspace.shed(Shape::of(block), block);
    let care = match settings.level {
        Level::Best => Care::Utmost,
        _ if !is_sole && block.streak_count() >= LIST_LIMIT => Care::Hasty,
        _ => Care::Usual,
    };
    encode_at(Depth::Outermost, block, settings, care, workspace, out)
}

/// Blocks nest, and stacks may be small. So whatever this calls that has tables on the stack is never inlined.
fn encode_at(
    depth: Depth,
    block: &mut Block,
    settings: Settings,
    care: Care,
    workspace: &mut Workspace,
    out: &mut Vec<u8>,
) -> Result<u8, OutOfMemory> {
    let (shape, start) = (Shape::of(block), out.len());
    if shape.marks == 0 {
        return Ok(CONSTANT.number);
    }
    // About what the lists of a search take, and then those of a codec that follows it.
    let listed = block.streak_count().min(LIST_LIMIT) as usize;
    let (searching, coding) = (6 * listed, 10 * listed);
    workspace.make_way(searching, block);
    let plain = memoryless::weigh(block, shape, care, !settings.compatible, workspace)?;
    let Findings {
        structure,
        width,
        is_bytewise,
    } = match settings.compatible {
        true => Findings {
            structure: None,
            width: 0,
            is_bytewise: false,
        },
        false => structure::find(block, shape, plain, settings.width, depth, workspace)?,
    };
    if let Some(Structure::Edges | Structure::Factors(_)) = structure {
        workspace.make_way(coding, block);
    }
    let inner = |depth| {
        move |block: &mut Block, workspace: &mut Workspace, out: &mut Vec<u8>| {
            encode_at(
                depth,
                block,
                Settings {
                    width: 0,
                    ..settings
                },
                care,
                workspace,
                out,
            )
        }
    };
    let mut chosen = match structure {
        None => encode_plain(plain.codec, block, shape, workspace, out)?,
        Some(Structure::Edges) => {
            edges::encode(block, shape, width, workspace, out).map(|()| EDGES.number)?
        }
        Some(Structure::Repeats(item)) => {
            repeats::encode(item, workspace, out).map(|()| REPEATS.number)?
        }
        Some(Structure::Trend(found)) => {
            trend::encode(block, shape, found, workspace, out).map(|()| TREND.number)?
        }
        Some(Structure::Difference) => {
            copies::encode(block, &mut inner(Depth::WithinDifference), workspace, out)?;
            DIFFERENCE.number
        }
        Some(Structure::Factors(grid)) => {
            factors::encode(
                block,
                shape,
                grid,
                &mut inner(Depth::WithinFactors),
                workspace,
                out,
            )?;
            return Ok(FACTORS.number);
        }
    };
    if let (None, Some((codec, bar))) = (structure, plain.faster)
        && 8 * (out.len() - start) as u64 >= bar + bar / 64
    {
        out.truncate(start);
        chosen = encode_plain(codec, block, shape, workspace, out)?;
    }
    if is_bytewise {
        let end = out.len();
        workspace.make_way(coding, block);
        as_bytes::encode(block, shape, settings, out)?;
        chosen = if keep_smaller(out, start, end) {
            AS_BYTES.number
        } else {
            chosen
        };
    }
    // A sample can mislead, and then the memoryless codec or the bare events may be smaller.
    if structure.is_some() && 8 * (out.len() - start) as u64 > plain.bits {
        let (codec, end) = (
            memoryless::weigh(block, shape, care, true, workspace)?.codec,
            out.len(),
        );
        let number = encode_plain(codec, block, shape, workspace, out)?;
        chosen = if keep_smaller(out, start, end) {
            number
        } else {
            chosen
        };
    }
    if (out.len() - start) as u64 > shape.length.div_ceil(8) && shape.length <= WINDOW {
        out.truncate(start);
        chosen = encode_plain(Plain::Raw, block, shape, workspace, out)?;
    }
    if settings.level == Level::Best {
        let rival = best::improve(
            block,
            shape,
            Settings { width, ..settings },
            workspace,
            out,
            start,
        )?;
        chosen = rival.unwrap_or(chosen);
    }
    Ok(chosen)
}

fn encode_plain(
    codec: Plain,
    block: &mut Block,
    shape: Shape,
    workspace: &mut Workspace,
    out: &mut Vec<u8>,
) -> Result<u8, OutOfMemory> {
    Ok(match codec {
        Plain::Raw => plain::encode_raw(block, out).map(|()| RAW)?,
        Plain::SplitRice => {
            split_rice::encode(block, shape, workspace, out).map(|()| SPLIT_RICE)?
        }
        Plain::BinnedGaps => {
            binned_gaps::encode(block, shape, workspace, out).map(|()| BINNED_GAPS)?
        }
        Plain::BinnedPairs => {
            binned_pairs::encode(block, shape, workspace, out).map(|()| BINNED_PAIRS)?
        }
        Plain::Packed => packed::encode(block, shape, workspace, out).map(|()| PACKED)?,
    }
    .number)
}

/// Of the payloads that start at `first` and at `second`, keeps the smaller. Returns whether that is
/// the second.
fn keep_smaller(out: &mut Vec<u8>, first: usize, second: usize) -> bool {
    let wins = out.len() - second < second - first;
    out.drain(if wins {
        first..second
    } else {
        second..out.len()
    });
    wins
}
