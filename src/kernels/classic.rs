//! Writes and reads the classic codes that fit one word. The callers deal with the rest.
//!
//! The loops work on inverted bits: the unary part is then leading zeros, which cost nothing to
//! write and one instruction to count.

use super::isa::{Isa, inverted_code};

/// The largest exponent that these loops take.
pub(crate) const MAX_EXPONENT: u32 = 26;

/// The most bits that fit a word beside the seven that may be waiting in it.
pub(crate) const MAX_WIDTH: u64 = 56;

/// Fewer than eight bits that wait for the rest of their byte, in the low end of `bits`.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Waiting {
    pub(crate) bits: u64,
    pub(crate) count: u64,
}

impl Waiting {
    /// Adds 1 to `MAX_WIDTH` bits. Returns a word that starts with the bytes completed, and how
    /// many those are.
    #[inline(always)]
    pub(crate) fn add(&mut self, bits: u64, width: u64) -> (u64, usize) {
        self.bits = self.bits << width | bits;
        let total = self.count + width;
        self.count = total % 8;
        (self.bits << (64 - total), (total / 8) as usize)
    }

    fn inverted(self) -> Self {
        Self {
            bits: !self.bits,
            ..self
        }
    }
}

/// The room that `write` needs for `count` runs.
pub(crate) fn room_for(count: usize) -> usize {
    count * (MAX_WIDTH as usize / 8) + 16
}

/// Writes codes up to the first that is wider than `MAX_WIDTH`. Returns the runs and bytes written.
pub(crate) fn write(
    runs: &[u32],
    exponent: u32,
    waiting: &mut Waiting,
    out: &mut [u8],
) -> (usize, usize) {
    assert!(exponent <= MAX_EXPONENT && out.len() >= room_for(runs.len()));
    let mut sink = CodeSink {
        waiting: waiting.inverted(),
        out,
        filled: 0,
    };
    let taken = dispatch!(|isa| sink.put_runs(isa, runs, exponent));
    *waiting = sink.waiting.inverted();
    (taken, sink.filled)
}

struct CodeSink<'a> {
    waiting: Waiting,
    out: &'a mut [u8],
    filled: usize,
}

impl CodeSink<'_> {
    #[inline(always)]
    fn put_runs(&mut self, isa: impl Isa, runs: &[u32], exponent: u32) -> usize {
        // A copy, so that the state lives in registers.
        let mut sink = CodeSink {
            out: &mut *self.out,
            ..*self
        };
        let mut taken = 0;
        while taken < runs.len() {
            if let Some(group) = runs[taken..].first_chunk() {
                let (codes, widths) = isa.join_codes(group, exponent);
                if widths
                    .iter()
                    .fold(0, |any, width| any | (width + 63 - MAX_WIDTH))
                    < 64
                {
                    for (code, width) in super::lanes_of(codes, widths) {
                        sink.put(code, width);
                    }
                    taken += group.len();
                    continue;
                }
            }
            let group = &runs[taken..runs.len().min(taken + 32)];
            let count = sink.put_singly(group, exponent);
            taken += count;
            if count < group.len() {
                break;
            }
        }
        (self.waiting, self.filled) = (sink.waiting, sink.filled);
        taken
    }

    #[inline(always)]
    fn put_singly(&mut self, runs: &[u32], exponent: u32) -> usize {
        for (index, &run) in runs.iter().enumerate() {
            let (code, width) = inverted_code(run, exponent);
            if width > MAX_WIDTH {
                return index;
            }
            self.put(code, width);
        }
        runs.len()
    }

    #[inline(always)]
    fn put(&mut self, code: u64, width: u64) {
        let (word, count) = self.waiting.add(code, width);
        // SAFETY: each call stands for at least one run and advances by at most seven bytes, and
        // `write` checked that there are seven bytes for each run and a word to spare.
        unsafe {
            self.out
                .as_mut_ptr()
                .add(self.filled)
                .cast::<u64>()
                .write_unaligned((!word).to_be())
        };
        self.filled += count;
    }
}

/// What `read` came to.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Read {
    pub(crate) count: usize,
    /// The bit after the codes.
    pub(crate) end: usize,
    pub(crate) trues: u64,
}

/// Reads codes from bit `start` on, which is below 8. Stops when `runs` is nearly full, near the end
/// of `bytes`, or at a long code. Junk may follow the runs.
pub(crate) fn read(bytes: &[u8], start: usize, exponent: u32, runs: &mut [u32]) -> Read {
    #[cfg(target_arch = "x86_64")]
    if let Some((count, end, trues)) = super::sieve::read(bytes, start, exponent, runs) {
        return Read { count, end, trues };
    }
    // As many codes to a load as nearly always fit when the exponent suits the data.
    let (count, end) = super::tuned(
        #[inline(always)]
        || match exponent {
            0..=3 => read_rounds::<8>(bytes, start, exponent, runs),
            // A constant saves instructions, and these two suit the commonest rates.
            4 => read_rounds::<7>(bytes, start, 4, runs),
            5 => read_rounds::<6>(bytes, start, 5, runs),
            6..=9 => read_rounds::<4>(bytes, start, exponent, runs),
            10..=22 => read_rounds::<2>(bytes, start, exponent, runs),
            _ => read_rounds::<1>(bytes, start, exponent, runs),
        },
    );
    Read {
        count,
        end,
        trues: super::gaps::count_events(&runs[..count]) - count as u64,
    }
}

#[inline(always)]
fn read_rounds<const CODES: usize>(
    bytes: &[u8],
    start: usize,
    exponent: u32,
    runs: &mut [u32],
) -> (usize, usize) {
    let (mut count, mut bit) = (0, start);
    while let (Some(word), Some(round)) = (
        bytes.get(bit / 8..).and_then(<[u8]>::first_chunk),
        runs[count..].first_chunk_mut::<CODES>(),
    ) {
        let word = !u64::from_be_bytes(*word) << (bit % 8);
        let mut width = read_round(word, exponent, round);
        let mut read = CODES;
        if width > MAX_WIDTH as usize {
            width = read_round(word, exponent, &mut round[..1]);
            read = 1;
            if width > MAX_WIDTH as usize {
                break;
            }
        }
        count += read;
        bit += width;
    }
    (count, bit)
}

/// Fills `runs` from one word and returns their width. They are junk if that is over `MAX_WIDTH`.
#[inline(always)]
fn read_round(mut word: u64, exponent: u32, runs: &mut [u32]) -> usize {
    let mut width = runs.len() as u32 * (exponent + 1);
    for run in runs {
        let quotient = word.leading_zeros();
        *run = (quotient << exponent) | (!word.wrapping_shl(quotient) >> (63 - exponent)) as u32;
        // In this order the fixed shift need not wait for the count.
        word = (word << (exponent + 1)).wrapping_shl(quotient);
        width += quotient;
    }
    width as usize
}
