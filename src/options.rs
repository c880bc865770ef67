//! The choices that a handle is made with.

use crate::error::{Error, Result};

/// The largest exponent. A stream whose first byte is greater is not classic.
pub(crate) const MAX_EXPONENT: u8 = 63;

/// The largest block of bytes: 64 MiB.
pub const MAX_BLOCK_SIZE: usize = 1 << 26;

/// A wire format.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Checked, seekable and recoverable, for events or bytes.
    #[default]
    Framed,
    /// The format of Ruby Quiz #94: events only, with no checksum and no length.
    Classic,
}

/// How hard the framed format tries.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// Small and very fast.
    #[default]
    Default,
    /// The smallest, and much slower both ways.
    Best,
}

/// The oldest release that must be able to read a framed stream.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Compatibility {
    /// This one: any codec and any field may be used.
    #[default]
    Latest,
    /// gizmo 0.1.0: only its codecs are used, and the width is not recorded.
    V0_1,
}

/// A codec for bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Codec {
    /// Repeats of earlier strings. The default.
    Lz77,
    /// The Burrows-Wheeler transform. The best level.
    Bwt,
    /// Repeats of one byte.
    Rle,
}

/// Which end of a byte holds its first event.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum BitOrder {
    /// As in C bitsets and Arrow.
    #[default]
    LsbFirst,
    /// As in Ruby's `B*` and NumPy.
    MsbFirst,
}

/// A note in a framed stream of the layout that it was made from. It changes nothing else.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hint {
    /// A byte, or a word of text, an event.
    Bools,
    /// Packed bits.
    Bits(BitOrder),
    /// Runs.
    Runs,
    /// Positions.
    Positions,
    /// A mask in binary PBM (`P4`).
    PbmRaw,
    /// A mask in plain PBM (`P1`).
    PbmPlain,
    /// A mask in PNG.
    Png,
    /// A mask in COCO's run-length JSON, with its counts as a list.
    CocoPlain,
    /// A mask in COCO's run-length JSON, with its counts as a string.
    CocoCompressed,
    /// A Roaring bitmap of 32-bit values.
    Roaring32,
    /// A Roaring bitmap of 64-bit values.
    Roaring64,
}

/// What a stream holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// True and false events.
    Events,
    /// Ordinary bytes.
    Bytes,
    /// Pairs of measurements, from [`quantize_pairs`](crate::quantize_pairs).
    Pairs,
}

impl Content {
    /// The error for asking this of a stream that holds something else.
    pub(crate) fn refusal(self, held: Self) -> Error {
        Error::State(match (held, self) {
            (Self::Events, Self::Pairs) => "the stream holds events, not pairs",
            (Self::Events, _) => "the stream holds events, not bytes",
            (Self::Bytes, Self::Pairs) => "the stream holds bytes, not pairs",
            (Self::Bytes, _) => "the stream holds bytes, not events",
            (Self::Pairs, Self::Bytes) => "the stream holds pairs of measurements, not bytes",
            (Self::Pairs, _) => "the stream holds pairs of measurements, not events",
        })
    }
}

/// Declares a builder method that stores its argument, wrapped if need be.
macro_rules! setter {
    ($(#[$doc:meta])* $name:ident: $kind:ty) => {
        $(#[$doc])*
        #[must_use]
        pub fn $name(self, $name: $kind) -> Self {
            Self { $name: $name.into(), ..self }
        }
    };
}

/// How an [`Encoder`](crate::Encoder) is to work. An option that does not apply is ignored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct EncoderOptions {
    pub(crate) format: Format,
    pub(crate) exponent: Option<u8>,
    pub(crate) level: Level,
    pub(crate) codec: Option<Codec>,
    pub(crate) block_size: Option<usize>,
    pub(crate) bit_order: BitOrder,
    pub(crate) invert: bool,
    pub(crate) hint: Option<Hint>,
    pub(crate) width: u64,
    pub(crate) compatibility: Compatibility,
    pub(crate) threads: usize,
}

impl Default for EncoderOptions {
    fn default() -> Self {
        Self {
            format: Format::default(),
            exponent: None,
            level: Level::default(),
            codec: None,
            block_size: None,
            bit_order: BitOrder::default(),
            invert: false,
            hint: None,
            width: 0,
            compatibility: Compatibility::default(),
            threads: 1,
        }
    }
}

impl EncoderOptions {
    /// The defaults: framed, at the default level.
    pub fn new() -> Self {
        Self::default()
    }

    setter!(
        /// The wire format.
        format: Format
    );
    setter!(
        /// The exponent of a classic stream, 0 to 63. Unset, it is the best for the first 4,096 runs.
        exponent: u8
    );
    setter!(
        /// How hard the framed format tries.
        level: Level
    );
    setter!(
        /// Makes this a stream of bytes, with this codec. Unset, the level chooses.
        codec: Codec
    );
    setter!(
        /// The bytes in a block, 1 to [`MAX_BLOCK_SIZE`]. Unset, it is 2 MiB, or 8 MiB for BWT.
        block_size: usize
    );
    setter!(
        /// The order of the packed bits that are written.
        bit_order: BitOrder
    );
    setter!(
        /// Swaps true and false as they are written. The stream does not record it.
        invert: bool
    );
    setter!(
        /// The layout to note in a framed stream.
        hint: Hint
    );
    setter!(
        /// The events or bytes in a row. It changes no content, and the last row may be short.
        /// With 0, the default, the encoder looks for rows itself.
        ///
        /// A framed stream records it for [`Decoder::width`](crate::Decoder::width). Neither the
        /// classic format nor [`Compatibility::V0_1`] has a place for it, so they leave it out.
        width: u64
    );
    setter!(
        /// The oldest release that must be able to read the stream.
        compatibility: Compatibility
    );
    setter!(
        /// The most threads to start, each of which codes a framed block. With 1, the default, none
        /// is started, and 0 means one for each CPU. The bytes are the same for every value.
        threads: usize
    );

    pub(crate) fn check(&self) -> Result<()> {
        if self
            .exponent
            .is_some_and(|exponent| exponent > MAX_EXPONENT)
        {
            return Err(Error::Argument("the exponent must be from 0 to 63"));
        }
        if self
            .block_size
            .is_some_and(|size| !(1..=MAX_BLOCK_SIZE).contains(&size))
        {
            return Err(Error::Argument(
                "the block size must be from 1 byte to 64 MiB",
            ));
        }
        Ok(())
    }
}

/// How a [`Decoder`](crate::Decoder) is to work.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct DecoderOptions {
    pub(crate) format: Option<Format>,
    pub(crate) bit_order: BitOrder,
    pub(crate) invert: bool,
    pub(crate) keep_terminator: bool,
    pub(crate) max_output: Option<u64>,
    pub(crate) max_memory: u64,
    pub(crate) recover: bool,
    pub(crate) threads: usize,
}

impl Default for DecoderOptions {
    fn default() -> Self {
        Self {
            format: None,
            bit_order: BitOrder::default(),
            invert: false,
            keep_terminator: false,
            max_output: None,
            max_memory: 512 << 20,
            recover: false,
            threads: 1,
        }
    }
}

impl DecoderOptions {
    /// The defaults: either format, and no limit on the output.
    pub fn new() -> Self {
        Self::default()
    }

    setter!(
        /// Refuses the other format.
        format: Format
    );
    setter!(
        /// The order of the packed bits that are read.
        bit_order: BitOrder
    );
    setter!(
        /// Swaps true and false as they are read.
        invert: bool
    );
    setter!(
        /// Delivers each run of a classic stream with its false at once, the terminator too.
        /// Otherwise the last false is held back until another run follows, and dropped at the end.
        keep_terminator: bool
    );
    setter!(
        /// The most events, bytes or pairs to deliver. What is skipped does not count.
        max_output: u64
    );
    setter!(
        /// The most bytes of memory that one block may need. The default, 512 MiB, admits any block.
        max_memory: u64
    );
    setter!(
        /// Passes over damage in a framed stream, and reports it as [`Progress::Lost`](crate::Progress::Lost).
        recover: bool
    );
    setter!(
        /// The most threads to start, each of which decodes a framed block ahead of the reads. With 1,
        /// the default, none is started, and 0 means one for each CPU. Fewer are used if their blocks
        /// together would pass `max_memory`.
        ///
        /// While the input so far ends inside a block, a read may ask for more before it delivers the
        /// whole blocks before that. A second read, with no write between, waits for them.
        threads: usize
    );
}
