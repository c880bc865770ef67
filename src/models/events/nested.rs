//! A block inside another block's payload, with a codec of its own.

use super::{Decoded, Shape, Workspace};
use crate::bits::{BitReader, BitWriter};
use crate::error::{Fault, OutOfMemory};
use crate::events::Block;

const CODEC_BITS: u32 = 4;

/// Appends a block's payload, and returns its codec's number.
pub(super) type Encode<'a> =
    &'a mut dyn FnMut(&mut Block, &mut Workspace, &mut Vec<u8>) -> Result<u8, OutOfMemory>;
/// Decodes a payload, given its codec's number, if the outer codec may hold that one.
pub(super) type Decode = fn(u8, &[u8], Shape, &mut Decoded) -> Result<(), Fault>;

pub(super) fn write(
    block: &mut Block,
    encode: Encode,
    workspace: &mut Workspace,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    let (shape, start) = (Shape::of(block), out.len());
    let codec = encode(block, workspace, out)?;
    let end = out.len();
    let mut header = BitWriter::new(out);
    header.put(codec.into(), CODEC_BITS)?;
    header.put(shape.mark.into(), 1)?;
    header.put_number(shape.marks)?;
    header.put_number((end - start) as u64)?;
    header.finish()?;
    out[start..].rotate_left(end - start);
    Ok(())
}

/// Decodes the block of `length` events that `bytes` start with, and moves past it.
pub(super) fn read(
    bytes: &mut &[u8],
    length: u64,
    decode: Decode,
    decoded: &mut Decoded,
) -> Result<Shape, Fault> {
    let mut header = BitReader::new(bytes);
    let (codec, mark) = (header.take(CODEC_BITS) as u8, header.take(1) == 1);
    let (marks, size) = (header.take_number()?, header.take_number()?);
    *bytes = header.finish_early()?;
    let payload = usize::try_from(size)
        .ok()
        .and_then(|size| bytes.split_off(..size));
    let Some(payload) = payload.filter(|_| marks <= length / 2) else {
        return Err(Fault::Corrupt("an inner block's counts are impossible"));
    };
    let shape = Shape {
        length,
        mark,
        marks,
    };
    decoded.clear();
    decode(codec, payload, shape, decoded).map(|()| shape)
}
