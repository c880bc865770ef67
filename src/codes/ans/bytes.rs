//! Byte strings: which bytes occur, and then each byte's rank among those under tANS.

use super::{Decoder, Encoder, MAX_SYMBOLS, Weights};
use crate::bits::{BitReader, BitWriter};
use crate::error::{Fault, OutOfMemory};

/// The Exp-Golomb order of the numbers that describe the alphabet.
const SPAN_ORDER: u32 = 1;

impl Encoder {
    /// Writes at least one byte, but not the count. Uses `bytes` as scratch space.
    pub(crate) fn write_bytes(
        &mut self,
        bytes: &mut [u8],
        out: &mut BitWriter,
    ) -> Result<(), OutOfMemory> {
        let mut counts = [0; MAX_SYMBOLS];
        for &byte in &*bytes {
            counts[usize::from(byte)] += 1;
        }
        // Spans of absent and of present bytes alternate. Only the first can be empty.
        let mut least = 0;
        if counts[0] > 0 {
            out.put_exp_golomb(0, SPAN_ORDER)?;
            least = 1;
        }
        for span in counts.chunk_by(|&a, &b| (a == 0) == (b == 0)) {
            out.put_exp_golomb(span.len() as u64 - least, SPAN_ORDER)?;
            least = 1;
        }

        let mut ranks = [0; MAX_SYMBOLS];
        let mut alphabet = 0;
        for byte in 0..MAX_SYMBOLS {
            ranks[byte] = alphabet as u8;
            counts[alphabet] = counts[byte];
            alphabet += usize::from(counts[byte] > 0);
        }
        translate(bytes, &ranks, alphabet);
        self.write(&Weights::fit(&counts[..alphabet]), bytes, out)
    }
}

impl Decoder {
    /// Fills `bytes`, which must be as many as were written.
    pub(crate) fn read_bytes(
        &mut self,
        input: &mut BitReader,
        bytes: &mut [u8],
    ) -> Result<(), Fault> {
        let mut by_rank = [0; MAX_SYMBOLS];
        let (mut alphabet, mut start, mut least, mut present) = (0, 0, 0, false);
        while start < MAX_SYMBOLS {
            let span = input.take_exp_golomb(SPAN_ORDER)? + least;
            if span > (MAX_SYMBOLS - start) as u64 {
                return Err(Fault::Corrupt("an alphabet goes past byte 255"));
            }
            let end = start + span as usize;
            if present {
                for byte in start..end {
                    by_rank[alphabet] = byte as u8;
                    alphabet += 1;
                }
            }
            (start, least, present) = (end, 1, !present);
        }
        if alphabet == 0 {
            return Err(Fault::Corrupt("an alphabet is empty"));
        }
        self.read(input, alphabet, bytes)?;
        translate(bytes, &by_rank, alphabet);
        Ok(())
    }
}

fn translate(bytes: &mut [u8], table: &[u8; MAX_SYMBOLS], alphabet: usize) {
    // In a full alphabet each byte is its own rank.
    if alphabet < MAX_SYMBOLS {
        for byte in bytes {
            *byte = table[usize::from(*byte)];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bits::written;

    #[test]
    fn alphabets_of_every_shape_round_trip() {
        let all: Vec<u8> = (0..=255).collect();
        let odd: Vec<u8> = (1..=255).step_by(2).collect();
        for bytes in [
            &[0][..],
            &[255; 9],
            &[255, 0],
            b"banana",
            &odd,
            &all[1..],
            &all,
        ] {
            let coded = written(|out| Encoder::default().write_bytes(&mut bytes.to_vec(), out));
            let mut input = BitReader::new(&coded);
            let mut decoded = vec![7; bytes.len()];
            Decoder::default()
                .read_bytes(&mut input, &mut decoded)
                .unwrap();
            assert_eq!((&decoded[..], input.finish()), (bytes, Ok(())));
        }
    }

    #[test]
    fn bad_alphabets_are_corrupt() {
        for (span, cause) in [
            (256, "an alphabet is empty"),
            (257, "an alphabet goes past byte 255"),
        ] {
            let coded = written(|out| out.put_exp_golomb(span, SPAN_ORDER));
            let read = Decoder::default().read_bytes(&mut BitReader::new(&coded), &mut [0]);
            assert_eq!(read, Err(Fault::Corrupt(cause)));
        }
    }
}
