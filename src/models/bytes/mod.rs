//! The codecs of ordinary bytes, and the table that numbers them.

mod bwt;
mod lz77;
mod rle;
mod stored;

use super::Settings;
use crate::error::{Fault, OutOfMemory};
use crate::options;

pub(crate) struct Codec {
    number: u8,
    pub(super) name: &'static str,
    encode: fn(&[u8], &mut Vec<u8>) -> Result<(), OutOfMemory>,
    decode: fn(&[u8], usize, &mut Vec<u8>) -> Result<(), Fault>,
    pub(super) decoding_memory: fn(u64) -> u64,
}

macro_rules! codec {
    ($number:expr, $name:expr, $module:ident) => {
        Codec {
            number: $number,
            name: $name,
            encode: $module::encode,
            decode: $module::decode,
            decoding_memory: $module::decoding_memory,
        }
    };
}

pub(super) const FIRST_NUMBER: u8 = 16;

// A number, once released, keeps its meaning for ever.
const STORED: Codec = codec!(FIRST_NUMBER, "stored", stored);
const RLE: Codec = codec!(17, "RLE", rle);
const LZ77: Codec = codec!(18, "LZ77", lz77);
const BWT: Codec = codec!(19, "BWT", bwt);

static CODECS: &[Codec] = &[STORED, RLE, LZ77, BWT];

impl Codec {
    pub(super) fn find(number: u8) -> Option<&'static Self> {
        CODECS.iter().find(|codec| codec.number == number)
    }

    /// Fills the empty `out` with the `length` bytes that `payload` holds.
    pub(super) fn decode(
        &self,
        payload: &[u8],
        length: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        if length == 0 && self.number != STORED.number {
            return Err(Fault::Corrupt("an empty block is not stored"));
        }
        (self.decode)(payload, length, out)
    }
}

/// Appends the payload of a block, and returns its codec's number.
pub(crate) fn encode(
    bytes: &[u8],
    codec: options::Codec,
    _settings: Settings,
    out: &mut Vec<u8>,
) -> Result<u8, OutOfMemory> {
    let codec = match codec {
        options::Codec::Lz77 => LZ77,
        options::Codec::Bwt => BWT,
        options::Codec::Rle => RLE,
    };
    let start = out.len();
    if !bytes.is_empty() {
        (codec.encode)(bytes, out)?;
    }
    if out.len() - start < bytes.len() {
        return Ok(codec.number);
    }
    out.truncate(start);
    (STORED.encode)(bytes, out)?;
    Ok(STORED.number)
}
