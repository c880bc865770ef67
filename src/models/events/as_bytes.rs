//! Packed events under a codec of bytes: for events that are really text, records or the like.

use super::shape::{MISCOUNT, TOO_BIG};
use super::{Decoded, Shape};
use crate::error::{Fault, OutOfMemory};
use crate::events::{self, Bits, Block, WINDOW};
use crate::memory::Grow;
use crate::models::{Settings, bytes};
use crate::options::{Codec, Level};

#[inline(never)]
pub(super) fn encode(
    block: &mut Block,
    shape: Shape,
    settings: Settings,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    let (packed, length) = (
        block.make_words()?.as_flattened_mut(),
        shape.length as usize,
    );
    events::fill(packed, length, length.wrapping_neg() % 8, false);
    let codec = if settings.level == Level::Best {
        Codec::Bwt
    } else {
        Codec::Lz77
    };
    let (settings, start) = (
        Settings {
            width: 0,
            ..settings
        },
        out.len(),
    );
    out.try_push(0)?;
    out[start] = bytes::encode(&packed[..length.div_ceil(8)], codec, settings, out)?;
    Ok(())
}

pub(super) fn decode(payload: &[u8], shape: Shape, decoded: &mut Decoded) -> Result<(), Fault> {
    if shape.length > WINDOW {
        return Err(TOO_BIG);
    }
    let inner = payload
        .split_first()
        .and_then(|(&number, rest)| Some((bytes::Codec::find(number)?, rest)));
    let (codec, payload) =
        inner.ok_or(Fault::Corrupt("a block of events names no codec of bytes"))?;
    let (length, mut packed) = (shape.length as usize, Vec::new());
    decoded.spend((codec.decoding_memory)(shape.length.div_ceil(8)))?;
    codec.decode(payload, length.div_ceil(8), &mut packed)?;
    let bits = Bits::new(&packed, 0, length);
    if bits.count_trues() != shape.trues()
        || Bits::new(&packed, length, length.wrapping_neg() % 8).word() != 0
    {
        return Err(MISCOUNT);
    }
    bits.copy_to(
        decoded.block.hold_bitmap(shape.length)?.as_flattened_mut(),
        0,
    );
    Ok(())
}
