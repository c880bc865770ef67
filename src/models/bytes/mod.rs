//! The codecs of ordinary bytes, and the table that numbers them.

mod bwt;
mod lz77;
mod records;
mod rle;
mod stored;

use super::Settings;
use crate::error::{Fault, OutOfMemory};
use crate::options;
use records::Inner;

type Decode = fn(&[u8], usize, &mut Vec<u8>) -> Result<(), Fault>;

pub(crate) struct Codec {
    number: u8,
    pub(super) name: &'static str,
    decode: Decode,
    pub(super) decoding_memory: fn(u64) -> u64,
}

macro_rules! codec {
    ($number:expr, $name:expr, $module:ident) => {
        Codec {
            number: $number,
            name: $name,
            decode: $module::decode,
            decoding_memory: $module::decoding_memory,
        }
    };
    ($number:expr, $name:expr, records around $inner:expr) => {
        Codec {
            number: $number,
            name: $name,
            decode: |payload, length, out| $inner.decode_records(payload, length, out),
            decoding_memory: |length| $inner.records_memory(length),
        }
    };
}

pub(super) const FIRST_NUMBER: u8 = 16;

// A number, once released, keeps its meaning for ever.
const STORED: Codec = codec!(FIRST_NUMBER, "stored", stored);
const RLE: Codec = codec!(17, "RLE", rle);
const LZ77: Codec = codec!(18, "LZ77", lz77);
const BWT: Codec = codec!(19, "BWT", bwt);
// Each inner codec has a number, so that a block's header alone says what memory it needs.
const LZ77_RECORDS: Codec = codec!(20, "LZ77 of records", records around Inner::Lz77);
const BWT_RECORDS: Codec = codec!(21, "BWT of records", records around Inner::Bwt);

static CODECS: &[Codec] = &[STORED, RLE, LZ77, BWT, LZ77_RECORDS, BWT_RECORDS];

impl Codec {
    pub(super) fn find(number: u8) -> Option<&'static Self> {
        CODECS.iter().find(|codec| codec.number == number)
    }

    pub(super) fn is_quick(&self) -> bool {
        self.number == STORED.number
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

/// At least what any codec allocates to decode `length` bytes.
pub(super) fn most_decoding_memory(length: u64) -> u64 {
    let memories = CODECS.iter().map(|codec| (codec.decoding_memory)(length));
    memories.max().unwrap_or(0)
}

/// Appends the payload of a block, and returns its codec's number.
pub(crate) fn encode(
    bytes: &[u8],
    codec: options::Codec,
    settings: Settings,
    out: &mut Vec<u8>,
) -> Result<u8, OutOfMemory> {
    let start = out.len();
    if !bytes.is_empty() {
        let number = compress(bytes, codec, settings, out)?;
        if out.len() - start < bytes.len() {
            return Ok(number);
        }
    }
    out.truncate(start);
    stored::encode(bytes, out)?;
    Ok(STORED.number)
}

fn compress(
    bytes: &[u8],
    codec: options::Codec,
    settings: Settings,
    out: &mut Vec<u8>,
) -> Result<u8, OutOfMemory> {
    let (inner, plain, records) = match codec {
        options::Codec::Rle => return rle::encode(bytes, out).map(|()| RLE.number),
        options::Codec::Lz77 => (Inner::Lz77, LZ77, LZ77_RECORDS),
        options::Codec::Bwt => (Inner::Bwt, BWT, BWT_RECORDS),
    };
    if settings.compatible {
        return inner.encode(bytes, out).map(|()| plain.number);
    }
    let has_records = inner.encode_smaller(bytes, settings.width, out)?;
    Ok(if has_records { records } else { plain }.number)
}
