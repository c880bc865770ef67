//! Enough of a block's changes to look for rows in, without the cost of listing them all.

use crate::error::OutOfMemory;
use crate::events::{Block, LIST_LIMIT, Scanner, append_changes, is_dense};
use crate::memory::Grow;
use crate::models::events::Shape;
use crate::models::events::repeats::Item;

const SIZE: usize = 1 << 13;
const PARTS: usize = 2;

/// All the changes if the block is likely to have them listed, and otherwise some, in `buffer`.
/// With `wants_all`, sparse marks are listed whole too.
pub(super) fn changes<'a>(
    block: &'a mut Block,
    shape: Shape,
    wants_all: bool,
    scanner: &mut Scanner,
    buffer: &'a mut Vec<u64>,
) -> Result<&'a [u64], OutOfMemory> {
    let streaks = block.streak_count();
    if streaks > LIST_LIMIT || (streaks > SIZE as u64 && is_dense(streaks, shape.length)) {
        of_bitmap(block, shape.mark, scanner, buffer)?;
    } else if !wants_all && Item::suiting(shape, block.pair_count(shape.mark)) == Some(Item::Gap) {
        let gaps = block.make_gaps(shape.mark, scanner)?;
        of_gaps(gaps, (gaps.len() / 8).clamp(SIZE / 8, SIZE / 2), buffer)?;
    } else {
        return block.make_changes(shape.mark);
    }
    Ok(buffer)
}

/// Replaces `excerpt` with some stretches of the changes of a block that fits a bitmap.
fn of_bitmap(
    block: &mut Block,
    mark: bool,
    scanner: &mut Scanner,
    excerpt: &mut Vec<u64>,
) -> Result<(), OutOfMemory> {
    let bits = block.make_bitmap()?.inverted_if(!mark);
    excerpt.clear();
    for part in 0..PARTS {
        let start = bits.len() / PARTS * part;
        // Stopping one short keeps the stretches apart.
        let part = bits.skip(start).take(bits.len() / PARTS - 1);
        append_changes(part, start as u64, false, SIZE / PARTS, scanner, excerpt)?;
    }
    Ok(())
}

/// Replaces `excerpt` with the changes of at most `count` gaps from the middle of these.
fn of_gaps(gaps: &[u32], count: usize, excerpt: &mut Vec<u64>) -> Result<(), OutOfMemory> {
    let gaps = &gaps[gaps.len().saturating_sub(count) / 2..][..count.min(gaps.len())];
    excerpt.try_resize(2 * gaps.len() + 1, 0)?;
    let (mut listed, mut end) = (0, 0);
    for (index, &gap) in gaps.iter().enumerate() {
        excerpt[listed] = end + u64::from(gap);
        listed += 2 * usize::from((gap != 0) | (index == 0));
        end += u64::from(gap) + 1;
        excerpt[listed - 1] = end;
    }
    excerpt.truncate(listed);
    Ok(())
}
