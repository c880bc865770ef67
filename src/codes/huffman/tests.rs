use super::*;
use crate::bits::{BitReader, written};
use crate::error::Fault;

/// Each byte is its own rank.
const PLAIN_ORDER: Order = {
    let (mut order, mut rank) = ([0; 256], 0);
    while rank < 256 {
        order[rank] = rank as u8;
        rank += 1;
    }
    order
};

fn read_back(payload: &[u8], count: usize) -> Result<Vec<u8>, Fault> {
    let (mut input, mut bytes) = (BitReader::new(payload), vec![0; count]);
    let code = Code::read(&mut input)?;
    let mut decoder = Decoder::default();
    decoder.prepare(&code, &PLAIN_ORDER)?;
    decoder.read(&mut input, &mut bytes)?;
    input.finish().map(|()| bytes)
}

/// Returns the bits that the code says it takes.
fn round_trip(code: &Code, bytes: &[u8]) -> u64 {
    let payload = written(|out| {
        code.write(out)?;
        write(code, &PLAIN_ORDER, bytes, out)
    });
    assert_eq!(read_back(&payload, bytes.len()).as_deref(), Ok(bytes));
    let bits = code.bits(&count(bytes)) + overhead_bits(code, bytes.len());
    assert_eq!(payload.len() as u64, bits.div_ceil(8));
    bits
}

#[test]
fn strings_of_any_skew_and_length_round_trip_in_their_stated_bits() {
    let mut rng = fastrand::Rng::with_seed(1);
    for length in (1..40).chain(1020..1060).chain([40_000; 20]) {
        let (top, skew, stride) = (rng.u8(..), rng.usize(1..40), rng.u8(..) | 1);
        let draw = |_| (0..skew).map(|_| rng.u8(..=top)).min().unwrap();
        let ranks: Vec<u8> = (0..length).map(draw).collect();
        let bytes: Vec<u8> = ranks.iter().map(|rank| rank.wrapping_mul(stride)).collect();
        round_trip(&Code::fit(&count(&bytes)), &bytes);
        let weights: Vec<u32> = (0..=u32::from(top.max(1)))
            .map(|rank| 900 / (rank + 1))
            .collect();
        round_trip(&Code::fit_falling(&weights), &ranks);
    }
}

#[test]
fn counts_that_halve_get_the_lengths_of_their_logarithms() {
    let code = Code::fit(&[8, 0, 32, 4, 16, 4]);
    assert_eq!(code.lengths[..code.ranks], [3, 0, 1, 4, 2, 4]);
}

#[test]
fn the_deepest_tree_is_cut_to_the_limit() {
    let counts: Vec<usize> = (0..18).map(|power| 1 << power).collect();
    let repeated = |(byte, &count)| std::iter::repeat_n(byte as u8, count);
    let bytes: Vec<u8> = counts.iter().enumerate().flat_map(repeated).collect();
    let code = Code::fit(&count(&bytes));
    assert_eq!(code.longest(), 13);
    assert!(round_trip(&code, &bytes) < 201 * bytes.len() as u64 / 100);
}

#[test]
fn one_byte_repeated_takes_only_its_description() {
    let bytes = [200; 5000];
    assert!(round_trip(&Code::fit(&count(&bytes)), &bytes) < 32);
}

#[test]
fn impossible_descriptions_are_corrupt() {
    let impossible = Err(Fault::Corrupt("a Huffman code's lengths are impossible"));
    // Lengths 2, 1 and 1; a length of 15; a skip past the last rank.
    for fields in [
        &[(0, 1), (2, 1), (0, 1)][..],
        &[(26, 1)],
        &[(3, 1), (255, 0)],
    ] {
        let payload = written(|out| {
            out.put(0, 1)?;
            (fields.iter()).try_for_each(|&(value, order)| out.put_exp_golomb(value, order))
        });
        assert_eq!(read_back(&payload, 1), impossible);
    }
    // Three codes of one bit, and no codes at all.
    assert_eq!(read_back(&[0b111], 1), impossible);
    assert_eq!(read_back(&[1], 1), impossible);
}

#[test]
fn a_lane_must_end_where_the_next_starts() {
    let (code, bytes) = (Code::fit(&[1, 1]), [1; 1024]);
    let mut payload = written(|out| {
        code.write(out)?;
        write(&code, &PLAIN_ORDER, &bytes, out)
    });
    payload[1] ^= 1;
    let fault = Fault::Corrupt("a Huffman lane does not match its size");
    assert_eq!(read_back(&payload, 1024), Err(fault));
}
