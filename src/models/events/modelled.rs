//! Fills blocks from the arithmetic-coded models, which give pairs.

use super::filler::Filler;
use super::{Decoded, Shape, adaptive, geometric, mixed};
use crate::error::Fault;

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
