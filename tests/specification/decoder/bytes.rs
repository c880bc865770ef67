//! The byte codecs by their numbers.

use super::{Fault, Result, bwt, copies, records, require};

pub fn decode(codec: u8, length: u64, payload: &[u8]) -> Result<Vec<u8>> {
    match codec {
        16 => {
            require(payload.len() as u64 == length)?;
            Ok(payload.iter().map(|byte| byte.wrapping_sub(1)).collect())
        }
        17 | 18 => copies::decode(payload, length, codec == 18),
        19 => bwt::decode(payload, length as usize),
        20 | 21 => records::decode(payload, length as usize, |inner| {
            decode(codec - 2, length, inner)
        }),
        _ => Err(Fault::Unsupported),
    }
}
