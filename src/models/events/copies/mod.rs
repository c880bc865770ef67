//! Dense events as their *difference* from earlier ones, at one distance or at many.
//!
//! The events outside the copies are one inner block. The flips that turn each copy into the true
//! events are another, so a copy need not be exact. The bits are specified in `docs/format/repeats.md`.

mod parse;

use std::mem::take;
use std::ops::Range;

use super::copy_list::CopyList;
use super::shape::{MISCOUNT, TOO_BIG};
use super::{Decoded, Shape, Workspace, nested};
use crate::bits::{BitReader, BitWriter};
use crate::error::{Fault, OutOfMemory};
use crate::events::sinks::BitsSink;
use crate::events::{Bits, Block, Piece, Summary, WINDOW};
use crate::kernels::{bitmap, echo};
pub(super) use parse::{estimate_difference, find_copies, probe, probe_bytes};

/// Flips are worked out this many bytes at a time.
const STAGE: usize = 2048;

/// The stretches that are not copied, some perhaps empty.
fn literal_spans(copies: &CopyList, length: usize) -> impl Iterator<Item = Range<usize>> {
    let ends = copies
        .iter()
        .map(|copy| (copy.start, copy.end()))
        .chain([(length, 0)]);
    ends.scan(0, |next, (start, end)| {
        Some(std::mem::replace(next, end)..start)
    })
}

/// Whether each of at most `8 × STAGE` events differs from the one `distance` before it.
fn flips<'a>(
    bits: Bits,
    span: Range<usize>,
    distance: usize,
    [own, earlier]: &'a mut [[u8; STAGE]; 2],
) -> Bits<'a> {
    // Starting on a byte boundary saves shifting these events, though not the earlier ones.
    let (head, count) = (span.start % 8, span.len().min(8 * STAGE - span.start % 8));
    bits.skip(span.start).take(count).copy_to(own, head);
    bits.skip(span.start - distance)
        .take(count)
        .copy_to(earlier, head);
    bitmap::add(&mut own[..(head + count).div_ceil(8)], earlier);
    Bits::new(own, head, count)
}

/// Writes the block with the copies that are in the workspace, and leaves it as it was.
pub(super) fn encode(
    block: &mut Block,
    inner: nested::Encode,
    workspace: &mut Workspace,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    let (copies, mut words) = (
        take(&mut workspace.copies),
        take(&mut workspace.spare_bitmap),
    );
    let mut writer = BitWriter::new(out);
    copies.write(&mut workspace.binned_encoder, &mut writer)?;
    writer.finish()?;

    let (length, summary) = (block.make_bitmap()?.len(), block.summary());
    block.swap_bitmap(&mut words);
    let bits = Bits::new(words.as_flattened(), 0, length);
    for span in literal_spans(&copies, length) {
        block.push(
            Piece::Bits(bits.take(span.end).skip(span.start)),
            &mut workspace.scanner,
        )?;
    }
    nested::write(block, inner, workspace, out)?;

    block.clear();
    let mut stage = [[0; STAGE]; 2];
    for copy in copies.iter() {
        let mut next = copy.start;
        while next < copy.end() {
            let flips = flips(bits, next..copy.end(), copy.distance, &mut stage);
            next += flips.len();
            block.push(Piece::Bits(flips), &mut workspace.scanner)?;
        }
    }
    nested::write(block, inner, workspace, out)?;
    block.restore_bitmap(&mut words, summary);
    (workspace.copies, workspace.spare_bitmap) = (copies, words);
    Ok(())
}

pub(super) fn decode(
    payload: &[u8],
    shape: Shape,
    inner: nested::Decode,
    decoded: &mut Decoded,
) -> Result<(), Fault> {
    if shape.length > WINDOW {
        return Err(TOO_BIG);
    }
    let (length, workspace) = (shape.length as usize, &mut decoded.workspace);
    let (mut copies, mut words) = (
        take(&mut workspace.copies),
        take(&mut workspace.spare_bitmap),
    );
    let mut reader = BitReader::new(payload);
    copies.read(&mut workspace.binned_decoder, &mut reader, length)?;
    let mut rest = reader.finish_early()?;
    // The inner blocks get the smaller of the two bitmaps, which is most often enough.
    decoded.block.hold_bitmap(shape.length)?;
    decoded.block.swap_bitmap(&mut words);

    let mut deliver = |decoded: &mut Decoded, span: Range<usize>| {
        let mut sink = BitsSink {
            out: words.as_flattened_mut(),
            next: span.start,
            end: span.end,
        };
        decoded.deliver(&mut sink, false, u64::MAX).map(drop)
    };
    nested::read(&mut rest, (length - copies.copied) as u64, inner, decoded)?;
    literal_spans(&copies, length).try_for_each(|span| deliver(decoded, span))?;
    nested::read(&mut rest, copies.copied as u64, inner, decoded)?;
    copies
        .iter()
        .try_for_each(|copy| deliver(decoded, copy.start..copy.end()))?;
    BitReader::new(rest).finish()?;

    for copy in copies.iter() {
        echo::add_earlier(&mut words, copy.start, copy.length, copy.distance);
    }
    if Bits::new(words.as_flattened(), 0, length).count_trues() != shape.trues() {
        return Err(MISCOUNT);
    }
    decoded.clear();
    decoded
        .block
        .restore_bitmap(&mut words, Summary::of_length(shape.length));
    (decoded.workspace.copies, decoded.workspace.spare_bitmap) = (copies, words);
    Ok(())
}
