use super::*;
use fastrand::Rng;

fn encode(code: Code, values: &[u64], padding: bool) -> Vec<u8> {
    let mut bytes = vec![0x55; code.bit_length(values).unwrap().div_ceil(8) as usize];
    assert_eq!(code.encode(values, padding, &mut bytes), Ok(bytes.len()));
    bytes
}

/// The bytes of a string of ones, zeros and spaces.
fn pack(pattern: &str, padding: bool) -> Vec<u8> {
    let mut bits = pattern.replace(' ', "").into_bytes();
    bits.resize(bits.len().next_multiple_of(8), u8::from(padding));
    let byte = |bits: &[u8]| bits.iter().fold(0, |byte, bit| byte << 1 | bit & 1);
    bits.chunks(8).map(byte).collect()
}

fn decode_one(code: Code, data: &[u8]) -> Result<u64> {
    let mut value = [0];
    code.decode(data, &mut value).map(|_| value[0])
}

/// Every code in the order of ties, with the given moduli.
fn codes(moduli: impl IntoIterator<Item = u64>) -> impl Iterator<Item = Code> {
    std::iter::once(Code::Unary)
        .chain((0..64).map(Code::Rice))
        .chain(moduli.into_iter().map(Code::Golomb))
        .chain([Code::Gamma, Code::Step, Code::StepGamma])
}

fn cheapest_of(codes: impl Iterator<Item = Code>, values: &[u64]) -> Result<Code> {
    Ok(codes
        .min_by_key(|code| code.bit_length(values).unwrap_or(u64::MAX))
        .unwrap())
}

#[test]
fn bit_patterns_are_pinned() {
    for (code, value, pattern) in [
        (Code::Unary, 0, "0"),
        (Code::Unary, 3, "1110"),
        (Code::Rice(0), 2, "110"),
        (Code::Rice(4), 1, "0 0001"),
        (Code::Rice(4), 37, "110 0101"),
        (Code::Golomb(1), 2, "110"),
        (Code::Golomb(16), 37, "110 0101"),
        (Code::Golomb(25), 6, "0 0110"),
        (Code::Golomb(25), 7, "0 01110"),
        (Code::Golomb(25), 49, "10 11111"),
        (Code::Gamma, 1, "0"),
        (Code::Gamma, 4, "110 00"),
        (Code::Gamma, 9, "1110 001"),
        (Code::Step, 0, "00"),
        (Code::Step, 2, "10"),
        (Code::Step, 3, "11 00"),
        (Code::Step, 10, "11 11 11 01"),
        (Code::StepGamma, 1, "00"),
        (Code::StepGamma, 9, "11 00 001"),
        (Code::StepGamma, 129, "11 11 01 0000001"),
    ] {
        let length = pattern.replace(' ', "").len() as u64;
        assert_eq!(code.bit_length(&[value]), Ok(length));
        for padding in [false, true] {
            assert_eq!(encode(code, &[value], padding), pack(pattern, padding));
            assert_eq!(decode_one(code, &pack(pattern, padding)), Ok(value));
        }
    }
}

#[test]
fn rice_19_is_the_body_of_a_bip_158_filter() {
    // The basic filter of the testnet genesis block is 01 9d fc a8: a count of one, then the body.
    assert_eq!(
        encode(Code::Rice(19), &[769_941], false),
        [0x9d, 0xfc, 0xa8]
    );
}

#[test]
fn values_round_trip_and_every_cut_is_truncated() {
    let mut rng = Rng::with_seed(14);
    let moduli = (0..64).flat_map(|shift| [1 << shift, (1 << shift) + 1, u64::MAX >> shift]);
    for code in codes(moduli) {
        let mut values = vec![0, 1, 1 << 63, u64::MAX - 1, u64::MAX];
        values.extend((0..64).map(|shift| rng.u64(..) >> shift));
        values.retain(|&value| code.bit_length(&[value]).is_ok_and(|bits| bits < 500));
        let bytes = encode(code, &values, rng.bool());
        let mut decoded = vec![7; values.len()];
        assert_eq!(code.decode(&bytes, &mut decoded), code.bit_length(&values));
        assert_eq!(decoded, values);
        for end in 0..bytes.len() {
            let cut = code.decode(&bytes[..end], &mut decoded);
            assert!(matches!(cut, Err(Error::Truncated { offset, .. }) if offset == end as u64));
        }
        for _ in 0..50 {
            let garbage: Vec<u8> = (0..40).map(|_| rng.u8(..) | rng.u8(..)).collect();
            if let Ok(value) = decode_one(code, &garbage) {
                assert_eq!(code.bit_length(&[value]), code.decode(&garbage, &mut [0]));
            }
        }
    }
}

#[test]
fn no_values_take_no_bits() {
    assert_eq!(Code::Gamma.encode(&[], true, &mut []), Ok(0));
    assert_eq!(Code::Gamma.decode(&[], &mut []), Ok(0));
    assert_eq!(Code::cheapest(&[]), Ok(Code::Unary));
}

#[test]
fn bad_arguments_are_refused() {
    for code in [Code::Rice(64), Code::Golomb(0)] {
        assert!(matches!(code.bit_length(&[]), Err(Error::Argument(_))));
        assert!(matches!(code.decode(&[], &mut []), Err(Error::Argument(_))));
    }
    for code in [Code::Gamma, Code::StepGamma] {
        assert!(matches!(
            code.encode(&[1, 0], false, &mut [0; 9]),
            Err(Error::Argument(_))
        ));
    }
}

#[test]
fn limits_are_found_before_anything_is_written() {
    let mut out = [0x55; 2];
    for (value, most) in [(16, 2), (1 << 60, 2), (u64::MAX, u64::MAX)] {
        let result = Code::Unary.encode(&[value], false, &mut out);
        assert!(matches!(result, Err(Error::Limit { limit, .. }) if limit == most));
    }
    assert_eq!(Code::Unary.encode(&[7], false, &mut out), Ok(1));
    assert_eq!(out, [0xfe, 0x55]);
}

#[test]
fn values_past_64_bits_are_corrupt() {
    for (code, pattern) in [
        (Code::Rice(63), "110".into()),
        (Code::Golomb(u64::MAX), "110".into()),
        (Code::Golomb(u64::MAX), format!("10{}", "1".repeat(64))),
        (Code::Gamma, "1".repeat(64)),
        (Code::StepGamma, "11".repeat(21) + "01"),
        (Code::StepGamma, "11".repeat(21) + "10"),
    ] {
        let result = decode_one(code, &pack(&pattern, false));
        assert!(
            matches!(result, Err(Error::Corrupt { offset: 0, .. })),
            "{code:?}"
        );
    }
}

#[test]
fn cheapest_agrees_with_brute_force() {
    let mut rng = Rng::with_seed(15);
    for _ in 0..2000 {
        let (least, limit, spread) = (rng.u64(..2), 1 << rng.u32(..10), rng.u32(1..10));
        let values: Vec<u64> = (0..rng.usize(1..30))
            .map(|_| least + (rng.u64(..=limit) >> rng.u32(..spread)))
            .collect();
        let expected = cheapest_of(codes(1..2 * limit + 4), &values);
        assert_eq!(Code::cheapest(&values), expected, "{values:?}");
    }
}

#[test]
fn cheapest_is_exact_for_huge_values() {
    let mut rng = Rng::with_seed(16);
    for _ in 0..200 {
        let shift = rng.u32(..30);
        let values: Vec<u64> = (0..rng.usize(1..10))
            .map(|_| rng.u64(..) >> shift >> rng.u32(..4))
            .collect();
        // The smallest best modulus starts an octave, or is where some value's code gets shorter.
        let mut moduli = vec![u64::MAX];
        for top in (25..64).map(|width| 1 << width) {
            moduli.push(top + 1);
            for excess in values.iter().filter_map(|value| value.checked_sub(top)) {
                moduli.extend((1..40).map(|quotient| excess / quotient + 1));
            }
        }
        moduli.sort_unstable();
        assert_eq!(Code::cheapest(&values), cheapest_of(codes(moduli), &values));
    }
}

#[test]
fn roulettes_best_modulus_is_25() {
    let quantile = |index| ((f64::from(index) + 0.5) / 1e5).ln() / (36.0f64 / 37.0).ln();
    let runs: Vec<u64> = (0..100_000).map(|index| quantile(index) as u64).collect();
    assert_eq!(Code::cheapest(&runs), Ok(Code::Golomb(25)));
}
