//! Packing fields, and lanes of Huffman codes.

use super::cases::{any_size, coins, for_cases, packed};
use super::guard::{guarded, guarded_room};
use crate::kernels::huffman::{LANES, MAX_LENGTH, ROUND, TURN, Table, write_lane};
use crate::kernels::packer::Packer;

/// The bytes of these bits, with a word of zeros from the byte of the next bit on.
fn with_slack(bits: &[bool]) -> Vec<u8> {
    let mut bytes = packed::<1>(bits).into_flattened();
    bytes.resize(bits.len() / 8 + 8, 0);
    bytes
}

fn value_of(bits: &[bool]) -> u64 {
    bits.iter()
        .rfold(0, |value, &bit| value << 1 | u64::from(bit))
}

#[test]
fn fields_are_packed() {
    for_cases(100, |rng| {
        let (start, count) = (rng.usize(..20), any_size(rng, 12));
        let bits = coins(rng, start + count);
        let mut out = guarded(&with_slack(&[&bits[..start], &vec![false; count]].concat()));
        let (mut packer, mut rest) = (Packer::new(&mut out, start), &bits[start..]);
        while let Some(field) = rest.split_off(..rng.usize(..=56).min(rest.len())) {
            packer.put(value_of(field), field.len() as u32);
            if rest.is_empty() {
                break;
            }
        }
        assert_eq!(packer.position(), bits.len());
        assert_eq!(*out, with_slack(&bits));
    });
}

/// The word of each byte in a complete code.
fn any_code(rng: &mut fastrand::Rng) -> Vec<Vec<bool>> {
    let (mut words, count, is_deep) = (vec![Vec::new()], 1 + any_size(rng, 8).min(255), rng.bool());
    while words.len() < count {
        let last = words.len() - 1;
        let at = if is_deep && words[last].len() < MAX_LENGTH {
            last
        } else {
            rng.usize(..=last)
        };
        if words[at].len() < MAX_LENGTH {
            words.push([&words[at][..], &[true]].concat());
            words[at].push(false);
        }
    }
    words
}

#[test]
fn a_lane_is_written() {
    for_cases(200, |rng| {
        let (code, start, mut words) = (any_code(rng), rng.usize(..20), [0; 256]);
        for (word, bits) in words.iter_mut().zip(&code) {
            *word = value_of(bits) << (64 - bits.len()) | bits.len() as u64;
        }
        let bytes = Vec::from_iter((1..any_size(rng, 9)).map(|_| rng.usize(..code.len()) as u8));
        let mut bits = vec![false; start];
        bits.extend(bytes.iter().flat_map(|&byte| &code[usize::from(byte)]));
        let (bytes, mut out) = (guarded(&bytes), guarded_room(bits.len() / 8 + 8));
        let (turns, singles) = bytes.as_chunks();
        assert_eq!(
            write_lane(&words, turns.iter(), singles, &mut out, start),
            bits.len()
        );
        assert_eq!(*out, with_slack(&bits));
    });
}

/// Any bits are a string of a complete code. The lanes start anywhere, and may run off the end.
#[test]
fn lanes_are_read() {
    for_cases(200, |rng| {
        let (code, mut entries) = (any_code(rng), [0; 1 << MAX_LENGTH]);
        for (byte, word) in code.iter().enumerate() {
            let slots = entries[value_of(word) as usize..]
                .iter_mut()
                .step_by(1 << word.len());
            slots.for_each(|entry| *entry = (byte << 8 | word.len()) as u16);
        }
        let (size, rounds) = (8 * any_size(rng, 11), any_size(rng, 7) - 1);
        // Ones lead to the longest words.
        let bits = if rng.u8(..4) == 0 {
            vec![true; size]
        } else {
            coins(rng, size)
        };
        let starts = [(); LANES].map(|()| rng.usize(..size + 9) >> rng.u8(..3));
        let (mut ends, mut out) = (starts, guarded_room(ROUND * rounds + rng.usize(..70)));
        let expected = Vec::from_iter((0..out.len()).map(|at| {
            let end = &mut ends[if at < ROUND * rounds {
                at / TURN % LANES
            } else {
                LANES - 1
            }];
            let bit = |at: usize| bits.get(at) == Some(&true);
            let is_next = |word: &Vec<bool>| (*end..).zip(word).all(|(at, &own)| bit(at) == own);
            let byte = code.iter().position(is_next).unwrap();
            *end += code[byte].len();
            byte as u8
        }));
        let (entries, longest) = (&entries, code.iter().map(Vec::len).max().unwrap());
        let (data, (dealt, rest)) = (
            guarded(packed::<1>(&bits).as_flattened()),
            out.split_at_mut(ROUND * rounds),
        );
        assert_eq!(
            Table { entries, longest }.read(&data, starts, dealt.as_chunks_mut().0, rest),
            ends
        );
        assert_eq!(*out, expected);
    });
}
