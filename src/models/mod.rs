//! The block codecs of the framed format. Those of events, bytes and pairs share only a numbering.

pub(crate) mod bytes;
pub(crate) mod events;
pub(crate) mod pairs;
mod settings;

use crate::error::Fault;
use crate::options::Content;
pub(crate) use events::Shape;
pub(crate) use settings::Settings;

/// What a block of this codec holds, even if the codec is unknown.
pub(crate) fn content_of(number: u8) -> Content {
    if number < bytes::FIRST_NUMBER {
        Content::Events
    } else if number == pairs::NUMBER {
        Content::Pairs
    } else {
        Content::Bytes
    }
}

/// Where blocks are decoded to. At most one of the three holds anything.
#[derive(Default)]
pub(crate) struct Decoded {
    pub(crate) events: events::Decoded,
    pub(crate) bytes: Vec<u8>,
    pub(crate) pairs: pairs::Decoded,
}

impl Decoded {
    pub(crate) fn clear(&mut self) {
        self.events.clear();
        self.bytes.clear();
        self.pairs.clear();
    }
}

/// At least what decoding a block allocates, in bytes.
#[derive(Default)]
pub(crate) struct Memory {
    pub(crate) own: u64,
    /// For any blocks inside it, at the worst. Each is held to the limit once its header is read.
    pub(crate) most_inner: u64,
}

/// A codec that this version knows.
#[derive(Clone, Copy)]
pub(crate) enum Known {
    Events(&'static events::Codec),
    Bytes(&'static bytes::Codec),
    Pairs,
}

impl Known {
    pub(crate) fn find(number: u8) -> Option<Self> {
        match content_of(number) {
            Content::Events => events::Codec::find(number).map(Self::Events),
            Content::Bytes => bytes::Codec::find(number).map(Self::Bytes),
            Content::Pairs => Some(Self::Pairs),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Events(codec) => codec.name,
            Self::Bytes(codec) => codec.name,
            Self::Pairs => pairs::NAME,
        }
    }

    /// Whether `decode` takes about as long as copying the block, so that a thread could not help.
    pub(crate) fn is_quick(self) -> bool {
        match self {
            Self::Events(codec) => codec.is_quick(),
            Self::Bytes(codec) => codec.is_quick(),
            Self::Pairs => false,
        }
    }

    pub(crate) fn decoding_memory(self, shape: Shape) -> Memory {
        let (own, most_inner) = match self {
            Self::Events(codec) => ((codec.own_memory)(shape), codec.most_inner_memory(shape)),
            Self::Bytes(codec) => ((codec.decoding_memory)(shape.length), 0),
            Self::Pairs => (pairs::decoding_memory(shape.length), 0),
        };
        Memory { own, most_inner }
    }

    /// Leaves `decoded` with exactly the content that `shape` describes, or else empty. `allowance` is
    /// the memory for it and its inner blocks.
    pub(crate) fn decode(
        self,
        payload: &[u8],
        shape: Shape,
        allowance: u64,
        decoded: &mut Decoded,
    ) -> Result<(), Fault> {
        decoded.clear();
        let outcome = match self {
            Self::Events(codec) => {
                decoded.events.shed(shape);
                decoded.events.allowance = Some(allowance);
                codec.decode(payload, shape, &mut decoded.events)
            }
            Self::Bytes(codec) => codec.decode(payload, shape.length as usize, &mut decoded.bytes),
            Self::Pairs => pairs::decode(payload, shape.length as usize, &mut decoded.pairs),
        };
        outcome.inspect_err(|_| decoded.clear())
    }
}
