//! The integer codes, against their definitions spelled out a bit at a time.

#![no_main]

use gizmo::Error;
use gizmo::integer::Code;

fn binary(value: u128, width: u32) -> String {
    let digit = |place| if value >> place & 1 == 1 { '1' } else { '0' };
    (0..width).rev().map(digit).collect()
}

fn spelled(code: Code, value: u64) -> String {
    let gamma =
        |prefix| spelled(prefix, value.ilog2().into()) + &binary(value.into(), value.ilog2());
    match code {
        Code::Unary => "1".repeat(value as usize) + "0",
        Code::Rice(exponent) => spelled(Code::Golomb(1 << exponent), value),
        Code::Golomb(modulus) => {
            let (rest, width) = (u128::from(value % modulus), modulus.ilog2());
            let short_codes = (2 << width) - u128::from(modulus);
            let is_long = rest >= short_codes;
            let rest = rest + u128::from(is_long) * short_codes;
            spelled(Code::Unary, value / modulus) + &binary(rest, width + u32::from(is_long))
        }
        Code::Gamma => gamma(Code::Unary),
        Code::Step => "11".repeat(value as usize / 3) + &binary((value % 3).into(), 2),
        Code::StepGamma => gamma(Code::Step),
        other => panic!("{other:?} needs a definition here"),
    }
}

fn bits_of(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| binary(byte.into(), 8)).collect()
}

/// `values` must have a code that is short enough to spell.
fn check_encoding(code: Code, values: &[u64], padding: bool) -> String {
    let bits = String::from_iter(values.iter().map(|&value| spelled(code, value)));
    assert_eq!(code.bit_length(values), Ok(bits.len() as u64));
    let mut out = vec![0x5a; bits.len().div_ceil(8)];
    assert_eq!(code.encode(values, padding, &mut out), Ok(out.len()));
    let pad = binary(padding.into(), 1).repeat(8 * out.len() - bits.len());
    assert_eq!(bits_of(&out), bits.clone() + &pad);
    if let [_, too_short @ ..] = &mut out.clone()[..] {
        assert!(matches!(
            code.encode(values, padding, too_short),
            Err(Error::Limit { .. })
        ));
    }
    let mut decoded = vec![0; values.len()];
    assert_eq!(code.decode(&out, &mut decoded), Ok(bits.len() as u64));
    assert_eq!(decoded, values);
    bits
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(([kind, shift, count, parameter @ ..], data)) = data.split_first_chunk::<11>() else {
        return;
    };
    let (shift, padding) = (shift % 64, kind & 0x80 != 0);
    let modulus = (u64::from_le_bytes(*parameter) >> shift).max(1);
    let codes = [
        Code::Unary,
        Code::Rice(shift),
        Code::Golomb(modulus),
        Code::Gamma,
        Code::Step,
        Code::StepGamma,
    ];
    let code = codes[usize::from(*kind) % codes.len()];

    // Whatever decodes is the one spelling of its values.
    let mut values = vec![0; usize::from(*count)];
    match code.decode(data, &mut values) {
        Ok(length) => assert_eq!(
            check_encoding(code, &values, padding),
            bits_of(data)[..length as usize]
        ),
        Err(error) => assert!(matches!(
            error,
            Error::Truncated { .. } | Error::Corrupt { .. }
        )),
    }

    let words = data.as_chunks().0.iter().take(usize::from(*count));
    let values = Vec::from_iter(words.map(|&word| u64::from_le_bytes(word) >> shift));
    let cheapest = Code::cheapest(&values).unwrap();
    let least = check_encoding(cheapest, &values, padding).len() as u64;
    let near = |modulus: u64| [modulus.max(2) - 1, modulus.saturating_add(1)].map(Code::Golomb);
    let neighbours = near(if let Code::Golomb(best) = cheapest {
        best
    } else {
        modulus
    });
    for rival in codes
        .into_iter()
        .chain(neighbours)
        .chain((0..64).map(Code::Rice))
    {
        assert!(
            rival.bit_length(&values).unwrap_or(u64::MAX) >= least,
            "{rival:?} beats {cheapest:?}"
        );
    }
});
