//! The classic format.

use super::{Decoded, Fault, Result, append, require};

pub fn decode(input: &[u8]) -> Result<Decoded> {
    let exponent = usize::from(input[0]);
    let bits: Vec<bool> = input[1..]
        .iter()
        .flat_map(|byte| (0..8).map(move |index| byte << index & 0x80 != 0))
        .collect();
    let (mut decoded, mut rest) = (Decoded::default(), &bits[..]);
    let mut with_terminator = 0u128;
    while let Some(ones) = rest.iter().position(|bit| !bit) {
        let low = rest[ones + 1..].get(..exponent).ok_or(Fault::Truncated)?;
        let run = low
            .iter()
            .fold(ones as u128, |run, &bit| 2 * run + u128::from(bit));
        // The false of the run before was not the terminator after all.
        let falses = u64::from(with_terminator > 0);
        with_terminator += run + 1;
        require(with_terminator <= 1 << 64)?;
        append(&mut decoded.streaks, false, falses);
        append(&mut decoded.streaks, true, run as u64);
        rest = &rest[ones + 1 + exponent..];
    }
    if with_terminator == 0 || rest.len() >= 8 {
        return Err(Fault::Truncated);
    }
    Ok(decoded)
}
