//! Connects the arithmetic-coded models, which work on pairs, to blocks.

use super::filler::Filler;
use super::{Decoded, Shape, Workspace, adaptive, geometric, mixed};
use crate::error::{Fault, OutOfMemory};
use crate::events::Block;

pub(super) fn encode_geometric(
    block: &mut Block,
    shape: Shape,
    _: &mut Workspace,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    geometric::encode(shape.length, shape.marks, block.pairs(shape.mark), out)
}

pub(super) fn decode_geometric(
    payload: &[u8],
    shape: Shape,
    Decoded { block, .. }: &mut Decoded,
) -> Result<(), Fault> {
    let mut filler = Filler::new(block, shape);
    geometric::decode(shape.length, shape.marks, payload, |gap, streak| {
        filler.add(gap, streak)
    })?;
    filler.finish()
}

pub(super) fn encode_adaptive(
    block: &mut Block,
    shape: Shape,
    _: &mut Workspace,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    adaptive::encode(shape.length, shape.marks, block.pairs(shape.mark), out)
}

pub(super) fn decode_adaptive(
    payload: &[u8],
    shape: Shape,
    Decoded { block, .. }: &mut Decoded,
) -> Result<(), Fault> {
    let mut filler = Filler::new(block, shape);
    adaptive::decode(shape.length, shape.marks, payload, |gap, streak| {
        filler.add(gap, streak)
    })?;
    filler.finish()
}

pub(super) fn decode_mixed(
    payload: &[u8],
    shape: Shape,
    Decoded { block, .. }: &mut Decoded,
) -> Result<(), Fault> {
    let list = mixed::read(payload, shape.length, shape.marks)?;
    let mut filler = Filler::new(block, shape);
    list.pairs()
        .try_for_each(|(gap, streak)| filler.add(gap, streak))?;
    filler.finish()
}
