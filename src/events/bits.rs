//! Stretches of packed events, least significant bit first.

use super::Streak;
use crate::error::Error;
use crate::kernels::marks::{self, Sought};
use crate::kernels::{bitmap, low_mask, splat, word_at};

/// The events in bits `start..end` of `bytes`, inverted if `flip`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bits<'a> {
    bytes: &'a [u8],
    start: usize,
    end: usize,
    flip: bool,
}

/// The bits that one load gives from any start.
const STEP: usize = 56;

impl<'a> Bits<'a> {
    pub(crate) fn new(bytes: &'a [u8], start: usize, count: usize) -> Self {
        Self {
            bytes: &bytes[..(start + count).div_ceil(8)],
            start,
            end: start + count,
            flip: false,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.end - self.start
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.start == self.end
    }

    pub(crate) fn inverted_if(self, invert: bool) -> Self {
        Self {
            flip: self.flip != invert,
            ..self
        }
    }

    /// The first `count` events, or all if there are fewer.
    pub(crate) fn take(self, count: usize) -> Self {
        Self {
            end: self.start + count.min(self.len()),
            ..self
        }
    }

    pub(crate) fn skip(self, count: usize) -> Self {
        Self {
            start: self.start + count.min(self.len()),
            ..self
        }
    }

    /// The first `STEP` events at most, with zeros after them.
    #[inline]
    pub(crate) fn word(&self) -> u64 {
        let word = word_at(self.bytes, self.start / 8) >> (self.start % 8);
        (word ^ splat(self.flip)) & low_mask(self.len().min(STEP))
    }

    pub(crate) fn first(&self) -> bool {
        self.word() & 1 == 1
    }

    /// Splits off the events before the first byte boundary, and lists the whole chunks after it.
    fn aligned<const BYTES: usize>(self) -> (Self, &'a [[u8; BYTES]]) {
        let head = self.take(self.start.wrapping_neg() % 8);
        let whole = self
            .bytes
            .get(self.start.div_ceil(8)..self.end / 8)
            .unwrap_or_default();
        (head, whole.as_chunks().0)
    }

    pub(crate) fn count_trues(self) -> u64 {
        let (head, words) = self.aligned();
        let ones = bitmap::count_ones(words);
        let body = if self.flip {
            64 * words.len() as u64 - ones
        } else {
            ones
        };
        let tail = self.skip(head.len() + 64 * words.len());
        let ends = [head, tail, tail.skip(STEP)];
        body + ends
            .iter()
            .map(|end| u64::from(end.word().count_ones()))
            .sum::<u64>()
    }

    /// Counts the trues, and the events that differ from the next one.
    pub(crate) fn count_trues_and_changes(self) -> (u64, u64) {
        let (head, words) = self.aligned();
        let covered = 64 * words.len().saturating_sub(1);
        let (ones, mut changes) = bitmap::count_ones_and_changes(words);
        let mut trues = if self.flip {
            covered as u64 - ones
        } else {
            ones
        };
        let tail = self.skip(head.len() + covered);
        for (mut rest, mut count) in [(self, head.len()), (tail, tail.len())] {
            while count > 0 {
                let (word, step) = (rest.word(), count.min(STEP - 1));
                trues += u64::from((word & low_mask(step)).count_ones());
                changes += u64::from(
                    ((word ^ word >> 1) & low_mask(step.min(rest.len() - 1))).count_ones(),
                );
                (rest, count) = (rest.skip(step), count - step);
            }
        }
        (trues, changes)
    }

    /// The streak that these events, at least one, start with.
    #[inline]
    pub(crate) fn first_streak(self) -> Streak {
        let value = self.first();
        let mut rest = self.inverted_if(value);
        let mut steps = 0;
        while !rest.is_empty() && rest.word() == 0 {
            rest = rest.skip(STEP);
            steps += 1;
            if steps == 8 {
                // The step just taken covers the bits back to the byte boundary.
                let groups = rest.bytes[rest.start / 8..rest.end / 8].as_chunks().0;
                let uniform = 512 * bitmap::count_uniform_groups(groups, rest.flip);
                rest = rest.skip(uniform.saturating_sub(rest.start % 8));
            }
        }
        let rest = rest.skip(rest.word().trailing_zeros() as usize);
        Streak {
            value,
            length: (rest.start - self.start) as u64,
        }
    }

    /// How many events at the end equal `value`.
    pub(crate) fn count_trailing(self, value: bool) -> usize {
        let mut rest = self.inverted_if(value);
        while !rest.is_empty() {
            let front = rest.len().saturating_sub(STEP);
            let others = rest.skip(front).word();
            if others != 0 {
                return self.len() - front - others.ilog2() as usize - 1;
            }
            rest = rest.take(front);
        }
        self.len()
    }

    /// Lists the offsets of leading events that are sought, as many as come cheaply and fit.
    /// Returns the events looked at, at least one if any is there, and the offsets found.
    pub(crate) fn find(self, sought: Sought, offsets: &mut [u32]) -> (usize, usize) {
        let bits = self.take(u32::MAX as usize / 2);
        let (head, groups) = bits.aligned();
        if groups.is_empty() || offsets.len() < marks::FIND_SLACK + 8 {
            let (blank, first) = (
                matches!(sought, Sought::Marks(false) | Sought::Changes(true)),
                bits.word(),
            );
            if bits.len() > 512 && first == splat(blank) & low_mask(STEP) {
                return (bits.first_streak().length as usize, 0);
            }
            return bits.take(1024).find_singly(sought, offsets);
        }
        let (_, early) = head.find_singly(sought, offsets);
        let stored = match sought {
            Sought::Marks(mark) => Sought::Marks(mark != self.flip),
            Sought::Changes(before) if head.is_empty() => Sought::Changes(before != self.flip),
            Sought::Changes(_) => Sought::Changes(head.skip(head.len() - 1).first() != self.flip),
        };
        let (bytes, found) = marks::find(groups, stored, head.len() as u32, &mut offsets[early..]);
        (head.len() + 8 * bytes, early + found)
    }

    fn find_singly(self, mut sought: Sought, offsets: &mut [u32]) -> (usize, usize) {
        let mut found = 0;
        for base in (0..self.len()).step_by(STEP) {
            let (part, events) = (self.skip(base).take(STEP), self.skip(base).word());
            let mut word = match &mut sought {
                Sought::Marks(mark) => events ^ splat(!*mark),
                Sought::Changes(before) => {
                    let before = std::mem::replace(before, events >> (STEP - 1) == 1);
                    events ^ (events << 1 | u64::from(before))
                }
            } & low_mask(part.len());
            while word != 0 {
                let offset = base + word.trailing_zeros() as usize;
                offsets[found] = offset as u32;
                found += 1;
                if found == offsets.len() {
                    return (offset + 1, found);
                }
                word &= word - 1;
            }
        }
        (self.len(), found)
    }

    /// Copies the events to `out` from bit `at` on, and leaves its other bits alone.
    pub(crate) fn copy_to(self, out: &mut [u8], at: usize) {
        let head = self.take(at.wrapping_neg() % 8);
        put_in_byte(out, at, head.len(), head.word() as u8);
        let (body, at) = (self.skip(head.len()), at + head.len());
        let whole = body.len() / 8;
        if whole > 0 {
            bitmap::copy(
                &body.bytes[body.start / 8..],
                body.start % 8,
                body.flip,
                &mut out[at / 8..][..whole],
            );
        }
        let tail = body.skip(8 * whole);
        put_in_byte(out, at + 8 * whole, tail.len(), tail.word() as u8);
    }
}

/// Refuses a range of bits that does not lie within `size` bytes.
pub(crate) fn check_bit_range(size: usize, first: usize, count: usize) -> Result<(), Error> {
    let fits = count == 0
        || first
            .checked_add(count)
            .is_some_and(|end| end.div_ceil(8) <= size);
    if fits {
        Ok(())
    } else {
        Err(Error::Argument(
            "the range of bits passes the end of the buffer",
        ))
    }
}

/// Stores `count` bits that all lie in one byte.
#[inline]
fn put_in_byte(out: &mut [u8], at: usize, count: usize, bits: u8) {
    if count > 0 {
        let mask = (low_mask(count) << (at % 8)) as u8;
        out[at / 8] = out[at / 8] & !mask | bits << (at % 8) & mask;
    }
}

/// Sets `count` bits from bit `at` on to `value`, and leaves the other bits alone.
#[inline]
pub(crate) fn fill(out: &mut [u8], at: usize, count: usize, value: bool) {
    let bits = splat(value) as u8;
    let head = count.min(at.wrapping_neg() % 8);
    put_in_byte(out, at, head, bits);
    let (at, count) = (at + head, count - head);
    if count >= 8 {
        out[at / 8..][..count / 8].fill(bits);
    }
    put_in_byte(out, at + count / 8 * 8, count % 8, bits);
}
