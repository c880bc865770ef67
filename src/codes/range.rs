//! A binary range coder that wastes no bytes.
//!
//! A payload is a base-256 fraction with as few digits as will do. The decoder knows its size, and
//! reads zeros after it.

use std::hint::select_unpredictable;

use crate::error::{Fault, OutOfMemory};
use crate::memory::Grow;

/// The chance that a decision is true, out of [`CERTAIN`]. Never 0 or `CERTAIN` itself.
pub(crate) type Chance = u16;
pub(crate) const CERTAIN: u32 = 1 << 16;
pub(crate) const EVEN: Chance = 1 << 15;

/// A range below this is widened by 32 bits. Whole words make that branch a rare one.
const NARROW: u64 = 1 << 32;

/// Either end of the coder, so that a model is written once for both directions.
pub(crate) trait Coder {
    /// The encoder writes `decision` and returns it. The decoder ignores it, and returns what it reads.
    fn code(&mut self, chance: Chance, decision: bool) -> bool;

    /// The same, for a caller that will not branch on the decision.
    #[inline(always)]
    fn code_unpredictable(&mut self, chance: Chance, decision: bool) -> bool {
        self.code(chance, decision)
    }
}

/// The lower part of the range, which stands for false.
#[inline(always)]
fn false_share(range: u64, chance: Chance) -> u64 {
    debug_assert_ne!(chance, 0);
    (range >> 16) * u64::from(CERTAIN - u32::from(chance))
}

pub(crate) struct RangeEncoder<'a> {
    low: u64,
    /// Whether `low` has wrapped since the last word was written. It can do so only once.
    carry: bool,
    range: u64,
    out: &'a mut Vec<u8>,
    start: usize,
    /// A failure waits here for `finish`, which keeps it out of the models' loops.
    status: Result<(), OutOfMemory>,
}

impl<'a> RangeEncoder<'a> {
    /// Starts a payload at the end of `out`.
    pub(crate) fn new(out: &'a mut Vec<u8>) -> Self {
        Self {
            low: 0,
            carry: false,
            range: u64::MAX,
            start: out.len(),
            out,
            status: Ok(()),
        }
    }

    /// Ends the payload on the shortest fraction in the range.
    pub(crate) fn finish(mut self) -> Result<(), OutOfMemory> {
        let distance = (0..8)
            .map(|kept_bytes| self.low.wrapping_neg() & (u64::MAX >> (8 * kept_bytes)))
            .find(|&distance| distance < self.range);
        self.raise(distance.unwrap_or(0));
        self.shift_word();
        self.shift_word();
        while self.out[self.start..].last() == Some(&0) {
            self.out.pop();
        }
        self.status
    }

    #[inline(always)]
    fn raise(&mut self, distance: u64) {
        let (low, wrapped) = self.low.overflowing_add(distance);
        self.low = low;
        self.carry |= wrapped;
    }

    #[inline(always)]
    fn shift_word(&mut self) {
        let written = append_word(self.out, self.start, self.carry, (self.low >> 32) as u32);
        self.status = self.status.and(written);
        self.carry = false;
        self.low <<= 32;
    }
}

#[cold]
fn append_word(out: &mut Vec<u8>, start: usize, carry: bool, word: u32) -> Result<(), OutOfMemory> {
    if carry {
        for byte in out[start..].iter_mut().rev() {
            *byte = byte.wrapping_add(1);
            if *byte != 0 {
                break;
            }
        }
    }
    out.try_extend(&word.to_be_bytes())
}

impl Coder for RangeEncoder<'_> {
    #[inline(always)]
    fn code(&mut self, chance: Chance, decision: bool) -> bool {
        let share = false_share(self.range, chance);
        self.raise(select_unpredictable(decision, share, 0));
        self.range = select_unpredictable(decision, self.range - share, share);
        if self.range < NARROW {
            self.shift_word();
            self.range <<= 32;
        }
        decision
    }
}

pub(crate) struct RangeDecoder<'a> {
    /// How far the payload's fraction lies above the bottom of the range.
    offset: u64,
    range: u64,
    payload: &'a [u8],
    /// Counts the zeros after the payload too.
    bytes_read: usize,
}

impl<'a> RangeDecoder<'a> {
    pub(crate) fn new(payload: &'a [u8]) -> Result<Self, Fault> {
        let offset = word_at(payload, 0) << 32 | word_at(payload, 4);
        if offset == u64::MAX {
            return Err(Fault::Corrupt("the range code starts outside its range"));
        }
        Ok(Self {
            offset,
            range: u64::MAX,
            payload,
            bytes_read: 8,
        })
    }

    #[inline(always)]
    fn widen(&mut self) {
        if self.range < NARROW {
            self.offset = self.offset << 32 | word_at(self.payload, self.bytes_read);
            self.bytes_read += 4;
            self.range <<= 32;
        }
    }

    /// Checks that the payload is the very one that the encoder writes for the decisions read.
    pub(crate) fn finish(self) -> Result<(), Fault> {
        let Some(&last) = self.payload.last() else {
            return Ok(());
        };
        let is_shortest = match self.bytes_read.checked_sub(self.payload.len()) {
            None => false,
            Some(8..) => true,
            Some(zeros) => {
                let unit = 1u128 << (8 * zeros);
                let offset = u128::from(self.offset);
                let next_shorter = offset + (256 - u128::from(last)) * unit;
                offset < unit && next_shorter >= u128::from(self.range)
            }
        };
        if last == 0 || !is_shortest {
            return Err(Fault::Corrupt("the range code ends in needless bytes"));
        }
        Ok(())
    }
}

#[cold]
fn word_at(payload: &[u8], start: usize) -> u64 {
    let byte_at = |index| u64::from(payload.get(index).copied().unwrap_or(0));
    (start..start + 4).fold(0, |word, index| word << 8 | byte_at(index))
}

impl Coder for RangeDecoder<'_> {
    #[inline(always)]
    fn code(&mut self, chance: Chance, _: bool) -> bool {
        let share = false_share(self.range, chance);
        let decision = self.offset >= share;
        self.offset -= if decision { share } else { 0 };
        self.range = if decision { self.range - share } else { share };
        self.widen();
        decision
    }

    #[inline(always)]
    fn code_unpredictable(&mut self, chance: Chance, _: bool) -> bool {
        let share = false_share(self.range, chance);
        let decision = self.offset >= share;
        self.offset -= select_unpredictable(decision, share, 0);
        self.range = select_unpredictable(decision, self.range - share, share);
        self.widen();
        decision
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn encode(decisions: &[(Chance, bool)]) -> Vec<u8> {
        // Neither a carry nor the trimming of zeros may reach what was there before.
        let mut out = vec![0xff, 0];
        let mut encoder = RangeEncoder::new(&mut out);
        for &(chance, decision) in decisions {
            encoder.code(chance, decision);
        }
        encoder.finish().unwrap();
        assert_eq!(out[..2], [0xff, 0]);
        out.split_off(2)
    }

    fn decode(payload: &[u8], chances: &[Chance]) -> Result<Vec<(Chance, bool)>, Fault> {
        let mut decoder = RangeDecoder::new(payload)?;
        let read = |&chance| (chance, decoder.code(chance, false));
        let decisions = chances.iter().map(read).collect();
        decoder.finish().map(|()| decisions)
    }

    #[test]
    fn pinned_payloads() {
        assert_eq!(encode(&[]), []);
        assert_eq!(encode(&[(EVEN, false); 100]), []);
        assert_eq!(encode(&[(EVEN, true)]), [0x80]);
        assert_eq!(encode(&[(1, true)]), [0xff, 0xff]);
    }

    #[test]
    fn round_trips_within_a_byte_of_the_information() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let mut draw = |_| {
                let chance = [1, EVEN, Chance::MAX, rng.u16(1..)][rng.usize(..4)];
                (chance, rng.bool())
            };
            let decisions: Vec<_> = (0..200).map(&mut draw).collect();
            let decisions = &decisions[..rng.usize(..200)];
            let (mut chances, mut bits) = (Vec::new(), 0.0);
            for &(chance, decision) in decisions {
                let p = f64::from(chance) / f64::from(CERTAIN);
                bits -= if decision { p } else { 1.0 - p }.log2();
                chances.push(chance);
            }
            let payload = encode(decisions);
            assert!(payload.len() as f64 <= bits / 8.0 + 1.01);
            assert_eq!(decode(&payload, &chances).unwrap(), decisions);
        }
    }

    #[test]
    fn accepts_only_what_the_encoder_writes() {
        let mut rng = fastrand::Rng::with_seed(2);
        let mut accepted = 0;
        for _ in 0..50_000 {
            let chances: Vec<_> = (0..rng.usize(..120)).map(|_| rng.u16(1..)).collect();
            let payload: Vec<_> = (0..rng.usize(..12))
                .map(|_| [0, 0xff, rng.u8(..)][rng.usize(..3)])
                .collect();
            if let Ok(decisions) = decode(&payload, &chances) {
                assert_eq!(encode(&decisions), payload);
                accepted += 1;
            }
        }
        assert!(accepted > 1000);
        assert!(decode(&[0xff; 8], &[]).is_err());
    }
}
