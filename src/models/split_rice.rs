//! Gaps as Rice codes, with the remainders apart from the quotients: the fast codec for
//! independent events.

use super::{OVERSHOOT, Shape, Workspace, gap_chunks};
use crate::error::{Fault, OutOfMemory};
use crate::events::{self, Bits, Block};
use crate::kernels::fold::Folder;
use crate::kernels::split_rice::{GROUP, Merger, Splitter};
use crate::memory::Grow;

const MISCOUNT: Fault = Fault::Corrupt("the block's Rice codes do not match its count");

/// The best exponent for independent events at the block's rate. It is part of the format.
pub(super) fn exponent(shape: Shape) -> u32 {
    let wanted = (77 * (2 * shape.length - shape.marks)).div_ceil(320 * shape.marks);
    wanted.next_power_of_two().ilog2()
}

/// Where the parts of a payload lie.
struct Parts {
    planes: usize,
    groups: usize,
    /// The gaps of the last, short group.
    rest: usize,
}

impl Parts {
    fn of(shape: Shape) -> Self {
        let count = shape.marks as usize;
        Self {
            planes: exponent(shape) as usize,
            groups: count / GROUP,
            rest: count % GROUP,
        }
    }

    fn whole_bytes(&self) -> usize {
        8 * self.planes * self.groups
    }

    fn rest_bits(&self) -> usize {
        self.planes * self.rest
    }

    /// Folding pays where the marks are too many to list.
    fn folder(&self, shape: Shape) -> Option<Folder> {
        Folder::detect().filter(|_| self.planes > 0 && !shape.is_listable())
    }
}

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

/// A payload taken apart, with its short group padded again.
struct Payload<'a> {
    whole: &'a [[u8; 8]],
    rest: [[u8; 8]; 32],
    unary: &'a [u8],
}

impl<'a> Payload<'a> {
    fn parse(payload: &'a [u8], parts: &Parts) -> Option<Self> {
        let (whole, later) = payload.split_at_checked(parts.whole_bytes())?;
        let (packed, unary) = later.split_at_checked(parts.rest_bits().div_ceil(8))?;
        let packed = Bits::new(packed, 0, 8 * packed.len());
        let mut rest = [[0; 8]; 32];
        for (index, plane) in rest[..parts.planes].iter_mut().enumerate() {
            packed
                .skip(index * parts.rest)
                .take(parts.rest)
                .copy_to(plane, 0);
        }
        (packed.skip(parts.rest_bits()).word() == 0).then_some(Self {
            whole: whole.as_chunks().0,
            rest,
            unary,
        })
    }
}

pub(super) fn decode(
    payload: &[u8],
    shape: Shape,
    workspace: &mut Workspace,
    block: &mut Block,
) -> Result<(), Fault> {
    if !shape.suits_gaps() {
        return Err(super::TOO_BIG);
    }
    let parts = Parts::of(shape);
    let payload = Payload::parse(payload, &parts).ok_or(MISCOUNT)?;
    if let Some(folder) = parts.folder(shape) {
        return unfold(folder, &payload, &parts, shape, &mut workspace.words, block);
    }
    let (mut merger, mut groups_read) = (Merger::new(payload.unary), 0);
    gap_chunks::decode(block, shape, &mut workspace.gaps, |gaps| {
        let (count, exponent) = (gaps.len(), parts.planes as u32);
        let (whole, rest) = gaps.split_at_mut(count / GROUP * GROUP);
        let front = merger
            .merge(
                &payload.whole[groups_read * parts.planes..],
                exponent,
                whole,
            )
            .ok_or(MISCOUNT)?;
        let back = merger
            .merge(&payload.rest, exponent, rest)
            .ok_or(MISCOUNT)?;
        groups_read += count / GROUP;
        Ok(front + back + count as u64)
    })?;
    if merger.is_exhausted() {
        Ok(())
    } else {
        Err(MISCOUNT)
    }
}

fn unfold(
    folder: Folder,
    payload: &Payload,
    parts: &Parts,
    shape: Shape,
    scratch: &mut Vec<[u8; 8]>,
    block: &mut Block,
) -> Result<(), Fault> {
    let (count, end) = (shape.marks as usize, shape.length as usize);
    let unary = Bits::new(payload.unary, 0, 8 * payload.unary.len());
    let padding = unary.count_trailing(false);
    if padding >= 8 || unary.count_trues() != shape.marks {
        return Err(MISCOUNT);
    }
    let (plane_words, half_words) = (parts.groups + 2, (end + count) / 128 + 2);
    scratch.grow_to(plane_words + half_words)?;
    let (plane, half) = scratch.split_at_mut(plane_words);
    // The two buffers take turns, so that the last and longest result lands in the block.
    let mut buffers = [block.hold_bitmap(shape.length)?, half];
    let mut length = unary.len() - padding;
    for index in (0..parts.planes).rev() {
        for (word, group) in plane
            .iter_mut()
            .zip(payload.whole.chunks_exact(parts.planes))
        {
            *word = group[index];
        }
        plane[parts.groups] = payload.rest[index];
        let unfolded =
            2 * length - count + Bits::new(plane.as_flattened(), 0, count).count_trues() as usize;
        if (unfolded - count) << index > end - count {
            return Err(OVERSHOOT);
        }
        let [even, odd] = &mut buffers;
        let (target, previous) = if index % 2 == 0 {
            (even, odd)
        } else {
            (odd, even)
        };
        let source = if index + 1 == parts.planes {
            payload.unary
        } else {
            previous.as_flattened()
        };
        folder.unfold(
            source,
            length,
            plane.as_flattened(),
            index == 0 && !shape.mark,
            target,
        );
        length = unfolded;
    }
    events::fill(
        buffers[0].as_flattened_mut(),
        length,
        end - length,
        !shape.mark,
    );
    Ok(())
}
