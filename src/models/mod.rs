//! The block codecs of the framed format, one to a file, and the table that numbers them.

mod adaptive;
mod binned_gaps;
mod binned_pairs;
mod bwt;
mod choice;
mod gap_chunks;
mod geometric;
mod lz77;
mod modelled;
mod plain;
mod rle;
mod split_rice;
mod stored;

pub(crate) use choice::{encode_bytes, encode_events};

use crate::codes::binned;
use crate::error::{Fault, OutOfMemory};
use crate::events::sinks::Sink;
use crate::events::{Block, LIST_LIMIT, Scanner, WINDOW};
use crate::options::Content;

/// What a block's header says of its content. For bytes, only the length counts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Shape {
    pub(crate) length: u64,
    /// The rarer value, and how often it occurs.
    pub(crate) mark: bool,
    pub(crate) marks: u64,
}

impl Shape {
    pub(crate) fn of(block: &Block) -> Self {
        let mark = block.count(true) < block.count(false);
        Self {
            length: block.len(),
            mark,
            marks: block.count(mark),
        }
    }

    pub(crate) fn trues(&self) -> u64 {
        if self.mark {
            self.marks
        } else {
            self.length - self.marks
        }
    }

    /// Whether all the gaps fit one list. Otherwise they need a bitmap.
    fn is_listable(&self) -> bool {
        self.marks <= LIST_LIMIT
    }

    fn suits_gaps(&self) -> bool {
        self.length <= WINDOW || (self.is_listable() && self.length >> 32 == 0)
    }
}

/// Scratch space that the event codecs keep from block to block.
#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) scanner: Scanner,
    binned_encoder: binned::Encoder,
    binned_decoder: binned::Decoder,
    gaps: Vec<u32>,
    pairs: [Vec<u64>; 2],
    words: Vec<[u8; 8]>,
    deferred: split_rice::Deferred,
}

impl Workspace {
    /// Frees the large buffers that only other kinds of block need, so that a stream that has
    /// blocks of every kind takes no more memory than one of them.
    fn shed(&mut self, shape: Shape, block: &mut Block) {
        if shape.length > WINDOW {
            (self.gaps, self.words) = Default::default();
        }
        block.shed(shape.length);
    }
}

type EncodeEvents = fn(&mut Block, Shape, &mut Workspace, &mut Vec<u8>) -> Result<(), OutOfMemory>;
type DecodeEvents = fn(&[u8], Shape, &mut Workspace, &mut Block) -> Result<(), Fault>;
type EncodeBytes = fn(&[u8], &mut Vec<u8>) -> Result<(), OutOfMemory>;
type DecodeBytes = fn(&[u8], usize, &mut Vec<u8>) -> Result<(), Fault>;

pub(crate) struct EventCodec {
    number: u8,
    name: &'static str,
    encode: EncodeEvents,
    decode: DecodeEvents,
}

pub(crate) struct ByteCodec {
    number: u8,
    name: &'static str,
    encode: EncodeBytes,
    decode: DecodeBytes,
    decoding_memory: fn(u64) -> u64,
}

/// Declares each codec as a constant, and a table of them all.
macro_rules! codecs {
    ($table:ident: $kind:ident $fields:tt; $($constant:ident = $values:tt;)*) => {
        $(const $constant: $kind = codecs!(@entry $kind $fields $values);)*
        static $table: &[$kind] = &[$($constant),*];
    };
    (@entry $kind:ident ($($field:ident),*) ($($value:expr),*)) => {
        $kind { $($field: $value),* }
    };
}

// A number, once released, keeps its meaning for ever.
codecs! {
    EVENT_CODECS: EventCodec (number, name, encode, decode);
    CONSTANT = (0, "constant", plain::encode_constant, plain::decode_constant);
    RAW = (1, "raw", plain::encode_raw, plain::decode_raw);
    SPLIT_RICE = (2, "split Rice", split_rice::encode, split_rice::decode);
    BINNED_GAPS = (3, "binned gaps", binned_gaps::encode, binned_gaps::decode);
    BINNED_PAIRS = (4, "binned pairs", binned_pairs::encode, binned_pairs::decode);
    GEOMETRIC = (5, "geometric", modelled::encode_geometric, modelled::decode_geometric);
    ADAPTIVE = (6, "adaptive", modelled::encode_adaptive, modelled::decode_adaptive);
}

codecs! {
    BYTE_CODECS: ByteCodec (number, name, encode, decode, decoding_memory);
    STORED = (16, "stored", stored::encode, stored::decode, stored::decoding_memory);
    RLE = (17, "RLE", rle::encode, rle::decode, rle::decoding_memory);
    LZ77 = (18, "LZ77", lz77::encode, lz77::decode, lz77::decoding_memory);
    BWT = (19, "BWT", bwt::encode, bwt::decode, bwt::decoding_memory);
}

/// What a block of this codec holds, even if the codec is unknown.
pub(crate) fn content_of(number: u8) -> Content {
    if number < STORED.number {
        Content::Events
    } else {
        Content::Bytes
    }
}

/// A codec that this version knows.
#[derive(Clone, Copy)]
pub(crate) enum Known {
    Events(&'static EventCodec),
    Bytes(&'static ByteCodec),
}

/// Where blocks are decoded to. One of `block` and `bytes` is always empty.
#[derive(Default)]
pub(crate) struct Decoded {
    pub(crate) block: Block,
    pub(crate) bytes: Vec<u8>,
    pub(crate) workspace: Workspace,
}

impl Decoded {
    pub(crate) fn clear(&mut self) {
        self.block.clear();
        self.bytes.clear();
        self.workspace.deferred.remaining = 0;
    }

    /// The events that come after those in `block`. They have been checked, but not yet decoded.
    pub(crate) fn deferred(&self) -> u64 {
        self.workspace.deferred.remaining
    }

    /// Hands some of the deferred events, perhaps none, straight to the sink. Returns how many.
    pub(crate) fn pour(&mut self, sink: &mut impl Sink, invert: bool) -> u64 {
        self.block.clear();
        self.workspace.deferred.pour(sink, invert)
    }

    /// Replaces `block` with some of the deferred events.
    pub(crate) fn refill(&mut self) -> Result<(), OutOfMemory> {
        self.workspace.deferred.refill(&mut self.block)
    }
}

impl Known {
    pub(crate) fn find(number: u8) -> Option<Self> {
        let events = EVENT_CODECS
            .iter()
            .find(|codec| codec.number == number)
            .map(Self::Events);
        events.or_else(|| {
            BYTE_CODECS
                .iter()
                .find(|codec| codec.number == number)
                .map(Self::Bytes)
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Events(codec) => codec.name,
            Self::Bytes(codec) => codec.name,
        }
    }

    /// At least what `decode` allocates.
    pub(crate) fn decoding_memory(self, shape: Shape) -> u64 {
        match self {
            Self::Events(_) if shape.marks == 0 => 0,
            Self::Events(_) => {
                (1 << 17) + shape.length.min(WINDOW) / 8 + 20 * shape.marks.min(LIST_LIMIT)
            }
            Self::Bytes(codec) => (codec.decoding_memory)(shape.length),
        }
    }

    /// Leaves `decoded` with exactly the content that `shape` describes, or else empty.
    pub(crate) fn decode(
        self,
        payload: &[u8],
        shape: Shape,
        decoded: &mut Decoded,
    ) -> Result<(), Fault> {
        decoded.clear();
        let outcome = match self {
            Self::Events(codec) if (codec.number == CONSTANT.number) != (shape.marks == 0) => Err(
                Fault::Corrupt("the block's count of rare events does not suit its codec"),
            ),
            Self::Bytes(codec) if codec.number != STORED.number && shape.length == 0 => {
                Err(Fault::Corrupt("an empty block is not stored"))
            }
            Self::Events(codec) => {
                decoded.workspace.shed(shape, &mut decoded.block);
                (codec.decode)(payload, shape, &mut decoded.workspace, &mut decoded.block)
            }
            Self::Bytes(codec) => {
                (codec.decode)(payload, shape.length as usize, &mut decoded.bytes)
            }
        };
        outcome.inspect_err(|_| decoded.clear())
    }
}

const OVERSHOOT: Fault = Fault::Corrupt("the block's runs overshoot its length");
const TOO_BIG: Fault = Fault::Corrupt("the block holds more than its codec allows");
