//! The BWT codec: sort the suffixes, move to front, and range code the ranks from last to first.

mod ranks;
mod recency;
mod transform;

use crate::codes::range::{Coder, EVEN, RangeDecoder, RangeEncoder};
use crate::error::{Fault, OutOfMemory};
use crate::memory::Grow;
use ranks::RankModel;
use recency::Recency;
use transform::{MAX_LANES, MAX_LENGTH, Starts};

/// Covers the rounding up of tiny vectors.
const SMALLEST_ALLOCATIONS: u64 = 128;

/// Appends the payload for 1 byte to 64 MiB of `input`. It may be the longer of the two.
#[inline(never)]
pub(crate) fn encode(input: &[u8], out: &mut Vec<u8>) -> Result<(), OutOfMemory> {
    let mut text = Vec::new();
    text.try_extend(input)?;
    encode_owned(text, out)
}

/// The same without a copy: the text becomes the column, and then the ranks.
pub(crate) fn encode_owned(mut bytes: Vec<u8>, out: &mut Vec<u8>) -> Result<(), OutOfMemory> {
    debug_assert!((1..=MAX_LENGTH).contains(&bytes.len()));
    let mut starts = transform::forward(&mut bytes)?;
    let mut table = Recency::rank_all(&mut bytes);
    let mut coder = RangeEncoder::new(out);
    code_starts(&mut coder, &mut starts, bytes.len());
    table.code(&mut coder);
    let coded = RankModel::new()?.code_all(&mut coder, table, &mut bytes);
    debug_assert_eq!(coded, Ok(()));
    coder.finish()
}

/// Fills the empty `out` with the `length` bytes that `payload` holds.
#[inline(never)]
pub(crate) fn decode(payload: &[u8], length: usize, out: &mut Vec<u8>) -> Result<(), Fault> {
    if !(1..=MAX_LENGTH).contains(&length) {
        return Err(Fault::Corrupt("a BWT block's length is out of range"));
    }
    let mut coder = RangeDecoder::new(payload)?;
    let mut starts = [0; MAX_LANES];
    code_starts(&mut coder, &mut starts, length);
    let mut table = Recency::EMPTY;
    table.code(&mut coder);
    out.try_resize(length, ranks::UNKNOWN)?;
    RankModel::new()?.code_all(&mut coder, table, out)?;
    coder.finish()?;
    transform::inverse(out, &starts)
}

/// The most that [`decode`] allocates, its output included.
pub(crate) fn decoding_memory(length: u64) -> u64 {
    // The output, which may grow an eighth past its length, and four bytes a link.
    let per_block = length.saturating_mul(5).saturating_add(length / 8);
    per_block.saturating_add(RankModel::MEMORY as u64 + SMALLEST_ALLOCATIONS)
}

#[inline(always)]
fn code_starts(coder: &mut impl Coder, starts: &mut Starts, length: usize) {
    for row in &mut starts[..transform::lane_count(length)] {
        *row = code_plain(coder, *row, length.next_power_of_two().ilog2());
    }
}

/// Codes the low `width` bits of `value` at even chances, the highest first.
#[inline(always)]
fn code_plain(coder: &mut impl Coder, value: u32, width: u32) -> u32 {
    (0..width).rev().fold(0, |coded, place| {
        coded << 1 | u32::from(coder.code(EVEN, value >> place & 1 == 1))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn round_trip(input: &[u8]) -> Vec<u8> {
        let mut payload = vec![0xff];
        encode(input, &mut payload).unwrap();
        assert_eq!(payload.remove(0), 0xff);
        let mut out = Vec::new();
        decode(&payload, input.len(), &mut out).unwrap();
        assert!(out == input);
        payload
    }

    #[test]
    fn the_documented_example() {
        let payload = round_trip(b"mmiissiissiippii");
        assert_eq!(payload, b"\x90\x36\x99\x6f\xc4\x3b\x60\x1d\xba\x45");
    }

    #[test]
    fn short_inputs_and_runs_of_every_length_round_trip() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 1..200 {
            round_trip(&vec![rng.u8(..); length]);
            round_trip(&[&vec![7; length][..], b"x"].concat());
            for lowest in [0, 250, 254] {
                round_trip(&(0..length).map(|_| rng.u8(lowest..)).collect::<Vec<_>>());
            }
        }
        round_trip(&(0..=255).collect::<Vec<_>>());
    }

    #[test]
    fn repetition_costs_almost_nothing() {
        for unit in [&b"\0"[..], b"ab", b"the same line, again and again\n"] {
            assert!(round_trip(&unit.repeat((1 << 20) / unit.len())).len() < 150);
        }
    }

    #[test]
    fn independent_bytes_cost_little_over_their_entropy() {
        let mut rng = fastrand::Rng::with_seed(2);
        for bits in [1, 4, 8] {
            let input: Vec<_> = (0..80_000).map(|_| rng.u8(..) >> (8 - bits)).collect();
            assert!(round_trip(&input).len() < 10_200 * bits);
        }
    }

    #[test]
    fn damage_is_corrupt_or_gives_the_stated_length() {
        let input = [&b"abracadabra, alakazam. ".repeat(40)[..], &[0; 500]].concat();
        let payload = round_trip(&input);
        let check = |payload: &[u8], length| {
            let mut out = Vec::new();
            match decode(payload, length, &mut out) {
                Ok(()) => assert_eq!(out.len(), length),
                Err(fault) => assert!(matches!(fault, Fault::Corrupt(_))),
            }
        };
        for bit in 0..8 * payload.len() {
            let mut flipped = payload.clone();
            flipped[bit / 8] ^= 1 << (bit % 8);
            check(&flipped, input.len());
            check(&payload[..bit / 8], input.len());
        }
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..2000 {
            let garbage: Vec<_> = (0..rng.usize(..300))
                .map(|_| [0, 0xff, rng.u8(..)][rng.usize(..3)])
                .collect();
            check(&garbage, rng.usize(1..500));
        }
        for length in [0, input.len() - 1, input.len() + 1, MAX_LENGTH + 1] {
            assert!(decode(&payload, length, &mut Vec::new()).is_err());
        }
        let longer = [&payload[..], &[0]].concat();
        assert!(decode(&longer, input.len(), &mut Vec::new()).is_err());
    }
}
