//! Gaps as Rice codes, with the remainders apart from the quotients: the fast codec for
//! independent events.

use super::rice_batches::Parts;
use super::shape::TOO_BIG;
use super::{Decoded, Shape, Workspace, gap_chunks};
use crate::error::{Fault, OutOfMemory};
use crate::events::{Bits, Block};
use crate::kernels::split_rice::{GROUP, Splitter};
use crate::memory::Grow;

pub(super) fn encode(
    block: &mut Block,
    shape: Shape,
    workspace: &mut Workspace,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    let parts = Parts::of(shape);
    let folder = parts.folder(shape);
    let unary_room = match folder {
        Some(_) => shape.length,
        None => shape.marks + ((shape.length - shape.marks) >> parts.planes),
    };
    let (start, plane_words) = (out.len(), parts.planes * (parts.groups + 1));
    out.try_resize(start + 8 * (plane_words + unary_room as usize / 64 + 2), 0)?;
    let (planes, unary) = out[start..].as_chunks_mut().0.split_at_mut(plane_words);

    let unary_bits = if let Some(folder) = folder {
        let bits = block.make_bitmap()?.inverted_if(!shape.mark);
        let bits = bits.take(bits.len() - bits.count_trailing(false));
        bits.copy_to(unary.as_flattened_mut(), 0);
        (0..parts.planes).fold(bits.len(), |length, plane| {
            folder.fold(unary, length, &mut planes[plane..], parts.planes)
        })
    } else {
        let (mut splitter, mut written) = (Splitter::default(), 0);
        gap_chunks::encode(
            block,
            shape,
            &mut workspace.scanner,
            &mut workspace.gaps,
            |gaps| {
                splitter.split(
                    gaps,
                    parts.planes as u32,
                    &mut planes[written / GROUP * parts.planes..],
                    unary,
                );
                written += gaps.len();
                Ok(())
            },
        )?;
        splitter.unary_bits()
    };

    // The short group loses its padding, and the quotients close up behind it.
    let mut packed = [0; 8 * 32];
    for (index, plane) in planes[parts.groups * parts.planes..].iter().enumerate() {
        Bits::new(plane, 0, parts.rest).copy_to(&mut packed, index * parts.rest);
    }
    let packed = &packed[..parts.rest_bits().div_ceil(8)];
    let (rest_at, unary_at, unary_size) = (
        start + parts.whole_bytes(),
        start + 8 * plane_words,
        unary_bits.div_ceil(8),
    );
    out[rest_at..][..packed.len()].copy_from_slice(packed);
    out.copy_within(unary_at..unary_at + unary_size, rest_at + packed.len());
    out.truncate(rest_at + packed.len() + unary_size);
    Ok(())
}

pub(super) fn decode(
    payload: &[u8],
    shape: Shape,
    Decoded {
        block,
        workspace,
        batches,
        ..
    }: &mut Decoded,
) -> Result<(), Fault> {
    if !shape.suits_gaps() {
        return Err(TOO_BIG);
    }
    let unary_bits = batches.load(payload, shape)?;
    match Parts::of(shape).folder(shape) {
        Some(folder) => batches.unfold(folder, unary_bits, &mut workspace.words, block)?,
        None => batches.remaining = shape.length,
    }
    Ok(())
}
