//! The table that numbers the event codecs.

use super::copy_list::CopyList;
use super::{
    Decoded, Shape, as_bytes, binned_gaps, binned_pairs, copies, edges, factors, mixed, modelled,
    packed, plain, repeats, split_rice, trend,
};
use crate::error::Fault;
use crate::events::{LIST_LIMIT, WINDOW};
use crate::models::bytes;

/// For the tables of the entropy coders, and the least sizes of buffers.
const TABLES_MEMORY: u64 = 1 << 17;

pub(crate) struct Codec {
    pub(super) number: u8,
    pub(crate) name: &'static str,
    decode: fn(&[u8], Shape, &mut Decoded) -> Result<(), Fault>,
    /// At least what decoding allocates, apart from what only the payload can tell.
    pub(crate) own_memory: fn(Shape) -> u64,
}

/// Declares each codec as a constant, and a table of them all.
macro_rules! codecs {
    ($($constant:ident = ($number:expr, $name:expr, $decode:expr, $memory:expr);)*) => {
        $(pub(super) const $constant: Codec = Codec {
            number: $number,
            name: $name,
            decode: $decode,
            own_memory: $memory,
        };)*
        static CODECS: &[Codec] = &[$($constant),*];
    };
}

// A number, once released, keeps its meaning for ever.
codecs! {
    CONSTANT = (0, "constant", plain::decode_constant, |_| 0);
    RAW = (1, "raw", plain::decode_raw, usual_memory);
    SPLIT_RICE = (2, "split Rice", split_rice::decode, usual_memory);
    BINNED_GAPS = (3, "binned gaps", binned_gaps::decode, usual_memory);
    BINNED_PAIRS = (4, "binned pairs", binned_pairs::decode, usual_memory);
    GEOMETRIC = (5, "geometric", modelled::decode_geometric, usual_memory);
    ADAPTIVE = (6, "adaptive", modelled::decode_adaptive, usual_memory);
    MIXED = (7, "mixed", modelled::decode_mixed, mixed_memory);
    PACKED = (8, "packed", packed::decode, usual_memory);
    EDGES = (9, "edges", edges::decode, listed_memory);
    REPEATS = (10, "repeats", repeats::decode, listed_memory);
    AS_BYTES = (11, "as bytes", as_bytes::decode, bitmap_memory);
    DIFFERENCE = (12, "difference", decode_difference, difference_memory);
    FACTORS = (13, "factors", decode_factors, |_| TABLES_MEMORY);
    TREND = (14, "trend", trend::decode, listed_memory);
}

// The codecs that a transform may hold, as a bit for each number. They bound the depth.
const IN_DIFFERENCE: u16 = (1 << AS_BYTES.number) - 1;
const IN_FACTORS: u16 = ((1 << FACTORS.number) - 1) | 1 << TREND.number;

fn among(allowed: u16) -> impl Iterator<Item = &'static Codec> {
    (CODECS.iter()).filter(move |codec| allowed >> codec.number & 1 == 1)
}

fn decode_difference(payload: &[u8], shape: Shape, decoded: &mut Decoded) -> Result<(), Fault> {
    copies::decode(payload, shape, decode_inner::<IN_DIFFERENCE>, decoded)
}

fn decode_factors(payload: &[u8], shape: Shape, decoded: &mut Decoded) -> Result<(), Fault> {
    factors::decode(payload, shape, decode_inner::<IN_FACTORS>, decoded)
}

fn decode_inner<const ALLOWED: u16>(
    number: u8,
    payload: &[u8],
    shape: Shape,
    decoded: &mut Decoded,
) -> Result<(), Fault> {
    let codec = among(ALLOWED).find(|codec| codec.number == number);
    let codec = codec.ok_or(Fault::Corrupt("an inner block has a codec that it may not"))?;
    codec.decode(payload, shape, decoded)
}

fn listed_memory(shape: Shape) -> u64 {
    2 * usual_memory(shape) + (1 << 18)
}

fn mixed_memory(shape: Shape) -> u64 {
    usual_memory(shape) + mixed::memory(shape.length, shape.marks)
}

fn difference_memory(shape: Shape) -> u64 {
    bitmap_memory(shape) + CopyList::memory(shape.length)
}

/// The most that a block of any of these codecs needs.
fn most_memory(allowed: u16, shape: Shape) -> u64 {
    among(allowed)
        .map(|codec| (codec.own_memory)(shape) + codec.most_inner_memory(shape))
        .fold(0, u64::max)
}

fn bitmap_memory(shape: Shape) -> u64 {
    TABLES_MEMORY + shape.length.min(WINDOW) / 8
}

fn usual_memory(shape: Shape) -> u64 {
    bitmap_memory(shape) + 20 * shape.marks.min(LIST_LIMIT)
}

impl Codec {
    pub(crate) fn find(number: u8) -> Option<&'static Self> {
        CODECS.iter().find(|codec| codec.number == number)
    }

    pub(crate) fn is_quick(&self) -> bool {
        [CONSTANT.number, RAW.number, SPLIT_RICE.number].contains(&self.number)
    }

    /// The most that a payload can add to `own_memory`, chiefly for its inner blocks.
    pub(crate) fn most_inner_memory(&self, shape: Shape) -> u64 {
        if self.number == AS_BYTES.number {
            bytes::most_decoding_memory(shape.length.min(WINDOW).div_ceil(8))
        } else if self.number == DIFFERENCE.number {
            // A mark flips where it is, and where it is copied to, which may be anywhere.
            let marks = shape.length / 2;
            2 * most_memory(IN_DIFFERENCE, Shape { marks, ..shape })
        } else if self.number == FACTORS.number {
            factors::memory(shape.marks) + most_memory(IN_FACTORS, shape)
        } else {
            0
        }
    }

    /// Fills the empty `decoded` with the events that `shape` describes.
    pub(crate) fn decode(
        &self,
        payload: &[u8],
        shape: Shape,
        decoded: &mut Decoded,
    ) -> Result<(), Fault> {
        if (self.number == CONSTANT.number) != (shape.marks == 0) {
            return Err(Fault::Corrupt(
                "the block's count of rare events does not suit its codec",
            ));
        }
        decoded.prepare(self.number, (self.own_memory)(shape))?;
        (self.decode)(payload, shape, decoded)
    }
}
