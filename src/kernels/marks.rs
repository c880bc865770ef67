//! Finds the marks of a bitmap, and draws a bitmap from the gaps between its marks.

use std::hint::select_unpredictable;

pub(crate) use super::isa::FIND_SLACK;
use super::isa::Isa;
use super::{gaps, low_bits, splat};

/// Lists `base + i` for each bit `i` that equals `mark`, for as long as `out` has room to spare.
/// Returns the bytes read and the marks found. Junk may follow those in `out`.
pub(crate) fn find(groups: &[[u8; 64]], mark: bool, base: u32, out: &mut [u32]) -> (usize, usize) {
    dispatch!(|isa| isa.find_marks(groups, splat(!mark), base, out))
}

/// Draws as many leading gaps as end before bit `end`, from bit `start` on, and leaves all other
/// bits alone. Returns the gaps and the events drawn.
pub(crate) fn draw(
    gaps: &[u32],
    mark: bool,
    words: &mut [[u8; 8]],
    start: usize,
    end: usize,
) -> (usize, usize) {
    // Few enough that the words filled are still in the cache when the marks land.
    const BATCH: usize = 1024;
    let end = end.min(words.len().saturating_mul(64));
    let (mut drawn, mut next) = (0, start);
    for batch in gaps.chunks(BATCH) {
        let (count, events) = gaps::fit(batch, end.saturating_sub(next) as u64);
        if count > 0 {
            let stop = next + events as usize;
            let words = &mut words[next / 64..stop.div_ceil(64)];
            let (head, tail) = (next % 64, (stop - 1) % 64 + 1);
            dispatch!(|_| draw_batch(&batch[..count], splat(!mark), words, head, tail));
            drawn += count;
            next = stop;
        }
        if count < batch.len() {
            break;
        }
    }
    (drawn, next - start)
}

/// The gaps start at bit `head` of the first word, and end just before bit `tail` of the last.
#[inline(always)]
fn draw_batch(gaps: &[u32], blank: u64, words: &mut [[u8; 8]], head: usize, tail: usize) {
    let last = words.len() - 1;
    let kept_head = (u64::from_le_bytes(words[0]) ^ blank) & low_bits(head);
    let kept_tail = (u64::from_le_bytes(words[last]) ^ blank) & !low_bits(tail);
    words.as_flattened_mut().fill(blank as u8);
    // The word in hand is stored after every mark, so no load ever waits for a store.
    let (mut word, mut index, mut bit) = (blank ^ kept_head, 0, head.wrapping_sub(1));
    words[0] = word.to_le_bytes();
    // Adding one, or minus one, flips a blank bit a cycle sooner than the instruction made for that.
    let step = blank | 1;
    for &gap in gaps {
        bit = bit.wrapping_add(gap as usize + 1);
        word =
            select_unpredictable(bit / 64 == index, word, blank).wrapping_add(step << (bit % 64));
        index = bit / 64;
        // SAFETY: `draw` summed these gaps and cut `words` to end with the last mark's word.
        unsafe { *words.get_unchecked_mut(index) = word.to_le_bytes() };
    }
    words[last] = (word ^ kept_tail).to_le_bytes();
}
