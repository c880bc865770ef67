//! The event codecs that model nothing: constant blocks and raw bitmaps.
//!
//! Raw bits are inverted, so that a stream held inside another does not look like blocks to recovery.

use super::shape::TOO_BIG;
use super::{Decoded, Shape};
use crate::error::{Fault, OutOfMemory};
use crate::events::{Bits, Block, Streak, WINDOW};
use crate::memory::Grow;

pub(super) fn decode_constant(
    payload: &[u8],
    shape: Shape,
    Decoded { block, .. }: &mut Decoded,
) -> Result<(), Fault> {
    if !payload.is_empty() {
        return Err(Fault::Corrupt("a constant block has a payload"));
    }
    block.push_streak(Streak {
        value: !shape.mark,
        length: shape.length,
    })?;
    Ok(())
}

pub(super) fn encode_raw(block: &mut Block, out: &mut Vec<u8>) -> Result<(), OutOfMemory> {
    let (bits, start) = (block.make_bitmap()?, out.len());
    out.try_resize(start + bits.len().div_ceil(8), 0)?;
    bits.inverted_if(true).copy_to(&mut out[start..], 0);
    Ok(())
}

pub(super) fn decode_raw(
    payload: &[u8],
    shape: Shape,
    Decoded { block, .. }: &mut Decoded,
) -> Result<(), Fault> {
    if shape.length > WINDOW {
        return Err(TOO_BIG);
    }
    let length = shape.length as usize;
    if payload.len() != length.div_ceil(8)
        || Bits::new(payload, length, 8 * payload.len() - length).word() != 0
    {
        return Err(Fault::Corrupt(
            "a raw block's size does not match its length",
        ));
    }
    let bits = Bits::new(payload, 0, length).inverted_if(true);
    if bits.count_trues() != shape.trues() {
        return Err(Fault::Corrupt("a raw block's trues do not match its count"));
    }
    bits.copy_to(block.hold_bitmap(shape.length)?.as_flattened_mut(), 0);
    Ok(())
}
