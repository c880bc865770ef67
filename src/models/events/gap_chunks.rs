//! A block as the gaps before its marks, a bounded chunk at a time, however many there are.

use super::shape::{OVERSHOOT, Shape, TOO_BIG};
use crate::codes::binned::MAX_VALUES;
use crate::error::{Fault, OutOfMemory};
use crate::events::{self, Block, Scanner};
use crate::kernels::gaps::count_events;
use crate::kernels::marks;
use crate::memory::Grow;

/// Hands `write` each chunk: `MAX_VALUES` gaps, or the rest.
pub(super) fn encode(
    block: &mut Block,
    shape: Shape,
    scanner: &mut Scanner,
    chunk: &mut Vec<u32>,
    mut write: impl FnMut(&[u32]) -> Result<(), OutOfMemory>,
) -> Result<(), OutOfMemory> {
    if shape.is_listable() {
        return block
            .make_gaps(shape.mark, scanner)?
            .chunks(MAX_VALUES)
            .try_for_each(write);
    }
    chunk.grow_to(MAX_VALUES)?;
    let mut bits = block.make_bitmap()?;
    for _ in 0..shape.marks.div_ceil(MAX_VALUES as u64) {
        let (count, events) = scanner.fill_gaps(bits, shape.mark, &mut chunk[..MAX_VALUES])?;
        write(&chunk[..count])?;
        bits = bits.skip(events);
    }
    Ok(())
}

/// Has `read` fill each chunk.
pub(super) fn decode(
    block: &mut Block,
    shape: Shape,
    chunk: &mut Vec<u32>,
    mut read: impl FnMut(&mut [u32]) -> Result<(), Fault>,
) -> Result<(), Fault> {
    if !shape.suits_gaps() {
        return Err(TOO_BIG);
    }
    let count = shape.marks as usize;
    if shape.is_listable() {
        let list = block.gap_room(count)?;
        list.chunks_mut(MAX_VALUES).try_for_each(read)?;
        let events = count_events(list);
        block.hold_gaps(
            shape.mark,
            count,
            events,
            shape.length.checked_sub(events).ok_or(OVERSHOOT)?,
        );
        return Ok(());
    }
    chunk.grow_to(MAX_VALUES)?;
    let (words, end) = (block.hold_bitmap(shape.length)?, shape.length as usize);
    let mut next = 0;
    for first in (0..count).step_by(MAX_VALUES) {
        let gaps = &mut chunk[..MAX_VALUES.min(count - first)];
        read(gaps)?;
        let (drawn, events) = marks::draw_some(gaps, shape.mark, words, next, end);
        if drawn < gaps.len() {
            return Err(OVERSHOOT);
        }
        next += events;
    }
    events::fill(words.as_flattened_mut(), next, end - next, !shape.mark);
    Ok(())
}
