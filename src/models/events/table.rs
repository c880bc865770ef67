//! The table that numbers the event codecs.

use super::{
    Decoded, Shape, Workspace, binned_gaps, binned_pairs, mixed, modelled, plain, split_rice,
};
use crate::error::{Fault, OutOfMemory};
use crate::events::{Block, LIST_LIMIT, WINDOW};

type Encode = fn(&mut Block, Shape, &mut Workspace, &mut Vec<u8>) -> Result<(), OutOfMemory>;

pub(crate) struct Codec {
    pub(super) number: u8,
    pub(crate) name: &'static str,
    pub(super) encode: Encode,
    decode: fn(&[u8], Shape, &mut Decoded) -> Result<(), Fault>,
    /// At least what decoding allocates.
    pub(crate) decoding_memory: fn(Shape) -> u64,
}

/// Declares each codec as a constant, and a table of them all.
macro_rules! codecs {
    ($($constant:ident = ($number:expr, $name:expr, $encode:expr, $decode:expr, $memory:expr);)*) => {
        $(pub(super) const $constant: Codec = Codec {
            number: $number,
            name: $name,
            encode: $encode,
            decode: $decode,
            decoding_memory: $memory,
        };)*
        static CODECS: &[Codec] = &[$($constant),*];
    };
}

// A number, once released, keeps its meaning for ever.
codecs! {
    CONSTANT = (0, "constant", plain::encode_constant, plain::decode_constant, |_| 0);
    RAW = (1, "raw", plain::encode_raw, plain::decode_raw, usual_memory);
    SPLIT_RICE = (2, "split Rice", split_rice::encode, split_rice::decode, usual_memory);
    BINNED_GAPS = (3, "binned gaps", binned_gaps::encode, binned_gaps::decode, usual_memory);
    BINNED_PAIRS = (4, "binned pairs", binned_pairs::encode, binned_pairs::decode, usual_memory);
    GEOMETRIC = (5, "geometric", modelled::encode_geometric, modelled::decode_geometric, usual_memory);
    ADAPTIVE = (6, "adaptive", modelled::encode_adaptive, modelled::decode_adaptive, usual_memory);
    MIXED = (7, "mixed", |_, _, _, _| Ok(()), modelled::decode_mixed, mixed_memory);
}

fn mixed_memory(shape: Shape) -> u64 {
    usual_memory(shape) + mixed::memory(shape.length, shape.marks)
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
        decoded.workspace.shed(shape, &mut decoded.block);
        (self.decode)(payload, shape, decoded)
    }
}
