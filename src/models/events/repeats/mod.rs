//! Gaps or streaks as literals and copies of earlier ones: for timetables, sorted tables and anything
//! else that is sparse and repeats. Lengths match wherever they lie, so nothing need be aligned.
//!
//! The bits are specified in `docs/format/repeats.md`.

mod parse;

use super::copy_list::{CopyList, Price, price_of_middle};
use super::filler::Filler;
use super::shape::{OVERSHOOT, TOO_BIG};
use super::{Decoded, Shape, Workspace};
use crate::bits::{BitReader, BitWriter};
use crate::codes::binned::{MAX_VALUES, estimate_bits};
use crate::codes::rough::sequence_bits;
use crate::error::{Fault, OutOfMemory};
use crate::events::{BATCH, Block, LIST_LIMIT};
use crate::kernels::gaps::count_events;
use crate::kernels::positions::Position;
use crate::kernels::tuned;
use crate::memory::Grow;
pub(super) use parse::Evidence;

/// What is listed and copied.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Item {
    /// The gap before a mark.
    Gap = 1,
    /// The gaps before two changes.
    Pair = 2,
}

impl Item {
    /// The shorter list, if the block may have it.
    pub(super) fn suiting(shape: Shape, pairs: u64) -> Option<Self> {
        let (item, values) = match shape.marks < 2 * pairs {
            true => (Self::Gap, shape.marks),
            false => (Self::Pair, 2 * pairs),
        };
        (values <= LIST_LIMIT && shape.length >> 32 == 0).then_some(item)
    }

    fn values(self) -> usize {
        self as usize
    }
}

/// The block's items, one after another.
fn list<'a>(
    block: &'a mut Block,
    shape: Shape,
    item: Item,
    workspace: &mut Workspace,
    buffer: &'a mut Vec<u32>,
) -> Result<&'a [u32], OutOfMemory> {
    if item == Item::Gap {
        return block.make_gaps(shape.mark, &mut workspace.scanner);
    }
    let changes = block.make_changes(shape.mark)?;
    buffer.grow_to(changes.len())?;
    buffer[0] = changes[0] as u32;
    u64::to_gaps(changes, &mut buffer[1..]);
    Ok(&buffer[..changes.len()])
}

/// If a probe finds that much evidence, leaves the copies and the literals in the workspace for
/// `encode`, and returns about how many bits they take. Without copies the block takes `plain_bits`,
/// and the best codec so far takes `bar`.
pub(super) fn find(
    block: &mut Block,
    shape: Shape,
    item: Item,
    [plain_bits, bar]: [u64; 2],
    evidence: Evidence,
    workspace: &mut Workspace,
) -> Result<Option<u64>, OutOfMemory> {
    let mut buffer = std::mem::take(&mut workspace.gaps);
    let values = list(block, shape, item, workspace, &mut buffer)?;
    let Workspace {
        copies,
        table,
        literals,
        ..
    } = workspace;
    let mut bits = None;
    if parse::find_copies(
        values,
        item.values(),
        [plain_bits, bar],
        evidence,
        table,
        copies,
    )? {
        gather_literals(values, item, copies, literals)?;
        let count = literals.len() / item.values();
        let price = |of: Price| {
            let fields = literals
                .chunks(count)
                .map(|field| price_of_middle(field, of));
            copies.estimate_bits(of) + fields.sum::<u64>()
        };
        // The rough price is too high where large values recur, which matters only if it is near.
        let rough = price(sequence_bits);
        bits = Some(
            if (bar..2 * bar).contains(&rough) && 2 * copies.copied > count {
                price(estimate_bits)
            } else {
                rough
            },
        );
    }
    workspace.gaps = buffer;
    Ok(bits)
}

/// Lists the first value of each item that is not copied, and then any second values.
fn gather_literals(
    values: &[u32],
    item: Item,
    copies: &CopyList,
    literals: &mut Vec<u32>,
) -> Result<(), OutOfMemory> {
    let size = item.values();
    literals.clear();
    literals.make_room(values.len() - size * copies.copied)?;
    for field in 0..size {
        let mut next = 0;
        let spans = copies
            .iter()
            .map(|copy| (size * copy.start, size * copy.end()));
        for (start, end) in spans.chain([(values.len(), 0)]) {
            match item {
                Item::Gap => literals.extend_from_slice(&values[next..start]),
                Item::Pair => {
                    literals.extend(values[next..start].chunks_exact(2).map(|pair| pair[field]))
                }
            }
            next = end;
        }
    }
    Ok(())
}

/// `find` must have succeeded on this block.
#[inline(never)]
pub(super) fn encode(
    item: Item,
    workspace: &mut Workspace,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    let Workspace {
        copies,
        literals,
        binned_encoder,
        ..
    } = workspace;
    let count = literals.len() / item.values();
    let mut writer = BitWriter::new(out);
    writer.put((item == Item::Pair).into(), 1)?;
    if item == Item::Pair {
        writer.put_number((count + copies.copied) as u64 - 1)?;
    }
    copies.write(binned_encoder, &mut writer)?;
    for chunk in literals
        .chunks(count)
        .flat_map(|field| field.chunks(MAX_VALUES))
    {
        binned_encoder.write(chunk, &mut writer)?;
    }
    writer.finish()
}

/// Short copies move this many values whatever their length, which saves a mispredicted loop.
const STRIDE: usize = 16;

pub(super) fn decode(
    payload: &[u8],
    shape: Shape,
    Decoded {
        block, workspace, ..
    }: &mut Decoded,
) -> Result<(), Fault> {
    let Workspace {
        copies,
        literals,
        binned_decoder,
        gaps,
        changes,
        ..
    } = workspace;
    let mut reader = BitReader::new(payload);
    let (item, items) = match reader.take(1) {
        0 => (Item::Gap, shape.marks),
        _ => (Item::Pair, reader.take_number()?.saturating_add(1)),
    };
    if items > LIST_LIMIT / item as u64 || shape.length >> 32 != 0 {
        return Err(TOO_BIG);
    }
    if items > shape.marks {
        return Err(OVERSHOOT);
    }
    let items = items as usize;
    copies.read(binned_decoder, &mut reader, items)?;
    let count = items - copies.copied;
    literals.grow_to(item.values() * count + STRIDE)?;
    for chunk in (literals[..item.values() * count].chunks_mut(count))
        .flat_map(|field| field.chunks_mut(MAX_VALUES))
    {
        binned_decoder.read(&mut reader, chunk)?;
    }
    reader.finish()?;

    if item == Item::Gap {
        let list = block.gap_room(items + STRIDE)?;
        expand(
            copies,
            items,
            1,
            list,
            #[inline(always)]
            |next, out, count| {
                for offset in (0..count).step_by(STRIDE) {
                    out[offset..][..STRIDE].copy_from_slice(&literals[next + offset..][..STRIDE]);
                }
            },
        );
        let events = count_events(&list[..items]);
        block.hold_gaps(
            shape.mark,
            items,
            events,
            shape.length.checked_sub(events).ok_or(OVERSHOOT)?,
        );
        return Ok(());
    }
    gaps.grow_to(2 * items + STRIDE)?;
    let (first, second) = literals.split_at(count);
    expand(
        copies,
        items,
        2,
        gaps,
        #[inline(always)]
        |next, out, count| {
            let pairs = first[next..][..count].iter().zip(&second[next..]);
            for (out, (&gap, &streak)) in out.as_chunks_mut().0.iter_mut().zip(pairs) {
                *out = [gap, streak];
            }
        },
    );
    changes.grow_to(BATCH.min(2 * items))?;
    let (mut filler, mut position) = (Filler::new(block, shape), 0);
    for batch in gaps[..2 * items].chunks(BATCH) {
        position += u64::from_gaps(batch, position, changes);
        filler.add_rising(&changes[..batch.len()])?;
    }
    filler.finish()
}

/// Fills `out`, which has `STRIDE` values to spare, with `items` of `size` values each.
/// `put_literals` gets the number of the next literal, where it goes, and how many follow.
#[inline(always)]
fn expand(
    copies: &CopyList,
    items: usize,
    size: usize,
    out: &mut [u32],
    put_literals: impl Fn(usize, &mut [u32], usize),
) {
    tuned(
        #[inline(always)]
        || {
            let (mut next, mut literal) = (0, 0);
            for copy in copies.iter() {
                put_literals(literal, &mut out[size * next..], copy.start - next);
                (literal, next) = (literal + copy.start - next, copy.end());
                let (mut at, mut distance) = (size * copy.start, size * copy.distance);
                // What has been copied once repeats at twice the distance too.
                while at < size * next {
                    let values: [u32; STRIDE] = std::array::from_fn({
                        let source = &out[at - distance..][..STRIDE];
                        |index| source[index]
                    });
                    out[at..][..STRIDE].copy_from_slice(&values);
                    at += distance.min(STRIDE);
                    distance <<= u32::from(distance < STRIDE);
                }
            }
            put_literals(literal, &mut out[size * next..], items - next);
        },
    );
}
