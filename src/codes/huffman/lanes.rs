//! Writing and reading a string under a code.
//!
//! Each code's length decides where the next starts, so one lane waits on every look-up. A long
//! string deals its bytes out to eight lanes, four at a time.

use super::Order;
use super::code::Code;
use crate::bits::{BitReader, BitWriter, bit_length};
use crate::error::{Fault, OutOfMemory};
use crate::kernels::huffman::{LANES, MAX_LENGTH, ROUND, TURN, Table, write_lane};
use crate::memory::Grow;

/// A shorter string has one lane.
const DEALT_FROM: usize = 1024;

/// The rounds of a string of `count` bytes, and the width of the field that gives a lane's bits.
fn layout(count: usize, longest: usize) -> (usize, u32) {
    let rounds = if count < DEALT_FROM { 0 } else { count / ROUND };
    (rounds, bit_length((rounds * TURN * longest) as u64))
}

/// What `write` adds to the codes of `count` bytes.
pub(crate) fn overhead_bits(code: &Code, count: usize) -> u64 {
    (LANES as u64 - 1) * u64::from(layout(count, code.longest()).1)
}

/// Writes `bytes`, which must all have codes, but neither the code nor their count.
pub(crate) fn write(
    code: &Code,
    order: &Order,
    bytes: &[u8],
    out: &mut BitWriter,
) -> Result<(), OutOfMemory> {
    let longest = code.longest();
    if longest == 0 {
        return Ok(());
    }
    let mut words = [0; 256];
    code.for_each_word(|rank, length, word| {
        words[usize::from(order[rank])] = u64::from(word) << (64 - length) | u64::from(length);
    });
    let (rounds, width) = layout(bytes.len(), longest);
    let (dealt, rest) = bytes.split_at(rounds * ROUND);
    let (dealt, width) = (
        dealt.as_chunks::<TURN>().0.as_chunks::<LANES>().0,
        width as usize,
    );
    out.put_with(LANES * width + bytes.len() * longest, |out, sizes| {
        let mut start = sizes + (LANES - 1) * width;
        for lane in 0..if rounds > 0 { LANES } else { 0 } {
            let end = write_lane(
                &words,
                dealt.iter().map(|round| &round[lane % LANES]),
                &[],
                out,
                start,
            );
            if lane + 1 < LANES {
                let field = sizes + lane * width;
                let size = ((end - start) as u64) << (field % 8);
                (out[field / 8..].iter_mut().zip(size.to_le_bytes()))
                    .for_each(|(byte, bits)| *byte |= bits);
            }
            start = end;
        }
        let (turns, singles) = rest.as_chunks();
        write_lane(&words, turns.iter(), singles, out, start)
    })
}

/// Reads strings under the code that it was last prepared for.
#[derive(Default)]
pub(crate) struct Decoder {
    entries: Vec<u16>,
    longest: usize,
}

impl Decoder {
    pub(crate) fn prepare(&mut self, code: &Code, order: &Order) -> Result<(), OutOfMemory> {
        self.entries.grow_to(1 << MAX_LENGTH)?;
        self.longest = code.longest();
        let (mut next, mut by_length) = ([0_u8; 16], [(0_u16, 0_u8); 256]);
        for length in 1..MAX_LENGTH {
            next[length + 1] = next[length].wrapping_add(code.census[length] as u8);
        }
        code.for_each_word(|rank, length, word| {
            let index = &mut next[usize::from(length % 16)];
            by_length[usize::from(*index)] = (word, order[rank]);
            *index = index.wrapping_add(1);
        });
        self.entries[0] = u16::from(order[code.ranks - 1]) << 8;
        // The table for one more bit is two copies of the last, and the words of that length.
        let mut words = by_length.iter();
        for length in 1..=self.longest {
            let half = 1 << (length - 1);
            self.entries.copy_within(..half, half);
            for &(word, byte) in words.by_ref().take(code.census[length].into()) {
                self.entries[usize::from(word)] = u16::from(byte) << 8 | length as u16;
            }
        }
        Ok(())
    }

    /// Fills `bytes`, which must be as many as were written. Reading past the end of the input is
    /// left for [`BitReader::finish`] to report.
    pub(crate) fn read(&self, input: &mut BitReader, bytes: &mut [u8]) -> Result<(), Fault> {
        let entries = self
            .entries
            .first_chunk()
            .ok_or(Fault::Corrupt("a string has no Huffman code"))?;
        if self.longest == 0 {
            bytes.fill((entries[0] >> 8) as u8);
            return Ok(());
        }
        let (rounds, width) = layout(bytes.len(), self.longest);
        let (dealt, rest) = bytes.split_at_mut(rounds * ROUND);
        let mut starts = [0; LANES];
        for lane in 1..LANES {
            starts[lane] = starts[lane - 1] + input.take(width) as usize;
        }
        let (data, first) = input.place();
        let (starts, longest) = (starts.map(|start| first + start), self.longest);
        let ends = Table { entries, longest }.read(data, starts, dealt.as_chunks_mut().0, rest);
        if ends[..LANES - 1] != starts[1..] {
            return Err(Fault::Corrupt("a Huffman lane does not match its size"));
        }
        input.skip((ends[LANES - 1] - first) as u32);
        Ok(())
    }
}
