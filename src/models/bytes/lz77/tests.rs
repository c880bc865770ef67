//! Tests of LZ77, and the checks that RLE shares with it.

use super::*;
use crate::bits::written;
use crate::codes::{ans, binned};
use fastrand::Rng;

type Encode = fn(&[u8], &mut Vec<u8>) -> Result<(), OutOfMemory>;
type Decode = fn(&[u8], usize, &mut Vec<u8>) -> Result<(), Fault>;

pub(crate) struct Codec {
    pub(crate) encode: Encode,
    pub(crate) decode: Decode,
}

const LZ77: Codec = Codec { encode, decode };

pub(crate) fn noise(length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    Rng::with_seed(10).fill(&mut bytes);
    bytes
}

/// Literals and copies of all sizes, overlapping ones among them.
fn patchwork(rng: &mut Rng, length: usize) -> Vec<u8> {
    let (highest, longest) = (u8::MAX >> rng.u32(..8), 2 << rng.u32(..9));
    let mut bytes = vec![rng.u8(..)];
    while bytes.len() < length {
        let distance = 1 + (rng.usize(..bytes.len()) >> rng.u32(..16));
        for _ in 0..rng.usize(..longest) {
            bytes.push(bytes[bytes.len() - distance]);
        }
        bytes.extend((0..rng.usize(..longest)).map(|_| rng.u8(..=highest)));
    }
    bytes.truncate(length);
    bytes
}

impl Codec {
    fn decoded(&self, payload: &[u8], length: usize) -> Result<Vec<u8>, Fault> {
        let mut out = Vec::new();
        (self.decode)(payload, length, &mut out)?;
        assert_eq!(out.len(), length);
        Ok(out)
    }

    /// Returns the payload.
    pub(crate) fn round_trip(&self, input: &[u8]) -> Vec<u8> {
        let mut payload = vec![0xee];
        (self.encode)(input, &mut payload).unwrap();
        assert_eq!(payload.remove(0), 0xee);
        assert!(self.decoded(&payload, input.len()).unwrap() == input);
        payload
    }

    pub(crate) fn check_round_trips(&self) {
        let mut rng = Rng::with_seed(11);
        for length in (1..400).chain([70_000; 12]).chain([1_200_000]) {
            self.round_trip(&patchwork(&mut rng, length));
        }
        // Literals that just fill a section, before a copy and before the end.
        for length in sections::MAX_COUNT - 2..sections::MAX_COUNT + 2 {
            let mut input = noise(length);
            (1..length).for_each(|i| input[i] ^= u8::from(input[i] == input[i - 1]));
            self.round_trip(&input);
            input.extend([input[length - 1]; 500]);
            self.round_trip(&input);
        }
    }

    pub(crate) fn check_damage(&self) {
        let mut rng = Rng::with_seed(12);
        for length in (1..900).step_by(60) {
            let mut payload = self.round_trip(&patchwork(&mut rng, length));
            assert!(self.decoded(&payload, length - 1).is_err());
            assert!(self.decoded(&payload, length + 1).is_err());
            for end in 0..payload.len() {
                assert!(self.decoded(&payload[..end], length).is_err());
            }
            for bit in 0..payload.len() * 8 {
                payload[bit / 8] ^= 1 << (bit % 8);
                let _ = self.decoded(&payload, length);
                payload[bit / 8] ^= 1 << (bit % 8);
            }
            for _ in 0..100 {
                rng.fill(&mut payload);
                let _ = self.decoded(&payload, length);
            }
        }
    }

    /// Noise hardly grows, and yet never shows through: a nested stream must not look like blocks.
    pub(crate) fn check_noise(&self) {
        let input = noise(150_000);
        let payload = self.round_trip(&input);
        assert!(payload.len() < input.len() + input.len() / 100);
        let stretches: std::collections::HashSet<_> = input.windows(8).collect();
        assert!(!payload.windows(8).any(|window| stretches.contains(window)));
    }
}

#[test]
fn round_trips() {
    LZ77.check_round_trips();
}

#[test]
fn the_documented_example_decodes() {
    let payload = [
        0x2e, 0x38, 0x02, 0x81, 0x81, 0x9e, 0x59, 0x38, 0xa8, 0x94, 0xb5, 0x29,
    ];
    assert_eq!(LZ77.decoded(&payload, 17).unwrap(), b"abababababababab!");
}

#[test]
fn survives_damage() {
    LZ77.check_damage();
}

#[test]
fn hides_noise() {
    LZ77.check_noise();
}

#[test]
fn periodic_input_costs_one_period() {
    for period in [
        &b"\0"[..],
        b"ab",
        b"the same line, again and again\n",
        &noise(100_000),
    ] {
        let input = period.repeat((1 << 20) / period.len());
        assert!(LZ77.round_trip(&input).len() < period.len() + period.len() / 100 + 30);
    }
}

#[test]
fn a_repeat_is_found_beyond_a_megabyte_of_other_matches() {
    let (mut rng, words) = (Rng::with_seed(13), noise(1 << 16));
    let word = |_| &words[rng.usize(..65_000)..][..8];
    let half = Vec::from_iter((0..1 << 17).flat_map(word).copied());
    let [once, twice] = [1, 2].map(|times| LZ77.round_trip(&half.repeat(times)).len());
    assert!(twice < once + once / 50, "{once} and {twice}");
}

#[test]
fn parts_of_any_length_round_trip() {
    let mut rng = Rng::with_seed(15);
    for part_length in [1, 7, 100, 129, 3000, 65_536, 70_000] {
        let length = 3 * part_length + 5000;
        for input in [patchwork(&mut rng, length), noise(length)] {
            let mut payload = Vec::new();
            encode_parts(&input, part_length, &mut payload).unwrap();
            assert!(LZ77.decoded(&payload, length).unwrap() == input);
        }
    }
}

#[test]
fn a_limit_is_met_exactly_or_given_up() {
    let input = patchwork(&mut Rng::with_seed(14), 300_000);
    let payload = LZ77.round_trip(&input);
    for limit in [0, payload.len() / 2, payload.len() - 1, payload.len()] {
        let mut out = vec![0xee];
        let fits = encode_within(&input, limit, &mut out).unwrap();
        assert_eq!(fits, limit == payload.len());
        assert!(!fits || out[1..] == payload);
    }
}

#[test]
fn each_corruption_is_named() {
    // The literals "ab", and one copy as its lead, length less one, and distance code.
    let section = |copy: [u32; 3]| {
        written(|out| {
            out.put_number(2)?;
            out.put_number(1)?;
            ans::Encoder::default().write_bytes(&mut { *b"ab" }, out)?;
            let mut integers = binned::Encoder::default();
            copy.iter()
                .try_for_each(|&value| integers.write(&[value], out))
        })
    };
    let counts =
        |counts: [u64; 2]| written(|out| counts.iter().try_for_each(|&n| out.put_number(n)));
    assert_eq!(LZ77.decoded(&section([2, 2, 3]), 5).unwrap(), b"ababa");
    for (payload, cause) in [
        (section([2, 2, 4]), "a copy starts before its block"),
        (section([0, 2, 0]), "a copy starts before its block"),
        (section([2, 2, u32::MAX]), "a copy starts before its block"),
        (section([3, 2, 3]), "a section runs out of literals"),
        (
            section([2, 3, 3]),
            "a section goes past the end of its block",
        ),
        (
            section([2, u32::MAX, 3]),
            "a section goes past the end of its block",
        ),
        (counts([3, 3]), "a section goes past the end of its block"),
        (counts([0, 0]), "a section is empty or too large"),
        (counts([1, u64::MAX]), "a section is empty or too large"),
    ] {
        assert_eq!(LZ77.decoded(&payload, 5), Err(Fault::Corrupt(cause)));
    }
}
