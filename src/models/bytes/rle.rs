//! Run-length coding of bytes: a run is its first byte as a literal, then a copy from one byte back.
//!
//! That is LZ77 without the distances, so the two share their sections. The bits are specified in
//! `docs/format/bytes.md`.

pub(crate) use super::lz77::decoding_memory;
use super::lz77::{Distances, SectionWriter, expand};
use crate::error::{Fault, OutOfMemory};

/// Appends the payload for `input`, of 1 byte to 64 MiB.
pub(crate) fn encode(input: &[u8], out: &mut Vec<u8>) -> Result<(), OutOfMemory> {
    let mut sections = SectionWriter::new(input, Distances::One, out);
    let mut position = 1;
    while position < input.len() {
        let start = next_where::<true>(input, position);
        position = next_where::<false>(input, start);
        if position > start {
            sections.copy(start, position - start, 1)?;
        }
    }
    sections.finish()
}

/// Fills the empty `out` with the `length` bytes that `payload` holds.
pub(crate) fn decode(payload: &[u8], length: usize, out: &mut Vec<u8>) -> Result<(), Fault> {
    expand(payload, Distances::One, length, out)
}

/// The first position from `position` on whose byte is, or is not, a `REPEAT` of the one before
/// it. Failing that, the end.
#[inline(always)]
fn next_where<const REPEAT: bool>(input: &[u8], mut position: usize) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    while let (Some(&before), Some(&here)) = (
        input[position - 1..].first_chunk(),
        input[position..].first_chunk(),
    ) {
        let changes = u64::from_le_bytes(before) ^ u64::from_le_bytes(here);
        // A borrow can mark bytes wrongly, but only above the first zero byte.
        let repeats = changes.wrapping_sub(ONES) & !changes & (ONES << 7);
        let found = if REPEAT { repeats } else { changes };
        if found != 0 {
            return position + found.trailing_zeros() as usize / 8;
        }
        position += 8;
    }
    (position..input.len())
        .find(|&position| (input[position] == input[position - 1]) == REPEAT)
        .unwrap_or(input.len())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::bytes::lz77::tests::{Codec, noise};

    const RLE: Codec = Codec { encode, decode };

    #[test]
    fn round_trips_and_survives_damage() {
        RLE.check_round_trips();
        RLE.check_damage();
        RLE.check_noise();
    }

    #[test]
    fn runs_of_two_work_as_well_as_longer_ones() {
        RLE.round_trip(b"xyz1122");
        RLE.round_trip(b"xyz1112");
        for run in [2, 3, 17, 300] {
            let input: Vec<u8> = noise(5000)
                .iter()
                .flat_map(|&byte| vec![byte; run])
                .collect();
            assert!(RLE.round_trip(&input).len() < 5400, "{run}");
        }
    }

    #[test]
    fn one_long_run_takes_a_few_bytes() {
        assert!(RLE.round_trip(&vec![7; 1 << 20]).len() < 20);
    }
}
