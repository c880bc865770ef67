//! The table that numbers the event codecs.

use super::{
    Decoded, Shape, as_bytes, binned_gaps, binned_pairs, copies, edges, factors, mixed, modelled,
    packed, plain, repeats, split_rice,
};
use crate::error::Fault;
use crate::events::{LIST_LIMIT, WINDOW};

pub(crate) struct Codec {
    pub(super) number: u8,
    pub(crate) name: &'static str,
    decode: fn(&[u8], Shape, &mut Decoded) -> Result<(), Fault>,
    /// At least what decoding allocates.
    pub(crate) decoding_memory: fn(Shape) -> u64,
}

/// Declares each codec as a constant, and a table of them all.
macro_rules! codecs {
    ($($constant:ident = ($number:expr, $name:expr, $decode:expr, $memory:expr);)*) => {
        $(pub(super) const $constant: Codec = Codec {
            number: $number,
            name: $name,
            decode: $decode,
            decoding_memory: $memory,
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
    AS_BYTES = (11, "as bytes", as_bytes::decode, as_bytes::decoding_memory);
    DIFFERENCE = (12, "difference", decode_difference, difference_memory);
    FACTORS = (13, "factors", decode_factors, factors_memory);
}

fn decode_difference(payload: &[u8], shape: Shape, decoded: &mut Decoded) -> Result<(), Fault> {
    copies::decode(payload, shape, decode_inner::<{ REPEATS.number }>, decoded)
}

fn decode_factors(payload: &[u8], shape: Shape, decoded: &mut Decoded) -> Result<(), Fault> {
    factors::decode(
        payload,
        shape,
        decode_inner::<{ DIFFERENCE.number }>,
        decoded,
    )
}

/// Decodes a block inside another, which may have no codec after number `LAST`. That bounds the depth.
fn decode_inner<const LAST: u8>(
    number: u8,
    payload: &[u8],
    shape: Shape,
    decoded: &mut Decoded,
) -> Result<(), Fault> {
    let codec = Codec::find(number).filter(|_| number <= LAST);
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
    // A mark flips where it is, and where it is copied to, which may be anywhere.
    let inner = Shape {
        marks: shape.length / 2,
        ..shape
    };
    shape.length.min(WINDOW) / 2 + inner_memory(REPEATS.number, inner)
}

fn factors_memory(shape: Shape) -> u64 {
    usual_memory(shape) + inner_memory(DIFFERENCE.number, shape)
}

/// The most that a codec up to number `last` needs.
fn inner_memory(last: u8, shape: Shape) -> u64 {
    let codecs = CODECS.iter().filter(|codec| codec.number <= last);
    codecs
        .map(|codec| (codec.decoding_memory)(shape))
        .max()
        .unwrap_or(0)
}

fn usual_memory(shape: Shape) -> u64 {
    (1 << 17) + shape.length.min(WINDOW) / 8 + 20 * shape.marks.min(LIST_LIMIT)
}

impl Codec {
    pub(crate) fn find(number: u8) -> Option<&'static Self> {
        CODECS.iter().find(|codec| codec.number == number)
    }

    pub(crate) fn is_quick(&self) -> bool {
        [CONSTANT.number, RAW.number, SPLIT_RICE.number].contains(&self.number)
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
        (self.decode)(payload, shape, decoded)
    }
}
