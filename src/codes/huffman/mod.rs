//! Strings of bytes under a Huffman code, in eight lanes that decode side by side.
//!
//! After David Huffman, "A method for the construction of minimum-redundancy codes" (1952). A code
//! gives lengths to *ranks*, and an *order* says which byte has each rank, so that a caller who
//! knows which bytes are likely gets a short description. The bits are specified in
//! `docs/format/huffman.md`.

mod code;
mod fit;
mod lanes;
#[cfg(test)]
mod tests;

pub(crate) use code::Code;
pub(crate) use lanes::{Decoder, overhead_bits, write};

/// How often each byte, or each rank, occurs.
pub(crate) type Counts = [u32; 256];

/// The byte of each rank.
pub(crate) type Order = [u8; 256];

pub(crate) fn count(bytes: &[u8]) -> Counts {
    let mut counts = [0; 256];
    if bytes.len() < 512 {
        bytes
            .iter()
            .for_each(|&byte| counts[usize::from(byte)] += 1);
        return counts;
    }
    crate::kernels::tuned(
        #[inline(always)]
        || {
            // Tallies take turns, so that the increments of a common byte do not queue.
            let mut tallies = [[0_u16; 256]; 8];
            for part in bytes.chunks(8 * usize::from(u16::MAX)) {
                let (rounds, rest) = part.as_chunks::<8>();
                for round in rounds {
                    for (tally, &byte) in tallies.iter_mut().zip(round) {
                        tally[usize::from(byte)] += 1;
                    }
                }
                rest.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
                for tally in &mut tallies {
                    for (count, share) in counts.iter_mut().zip(tally) {
                        *count += u32::from(std::mem::take(share));
                    }
                }
            }
        },
    );
    counts
}
