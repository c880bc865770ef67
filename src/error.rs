//! What can go wrong. Building an error never allocates, so it works when memory has run out.

/// The result of any call that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed. Offsets count bytes from the start of the compressed input.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument was refused. The handle is still usable.
    #[error("invalid argument: {0}")]
    Argument(&'static str),
    /// The call does not suit the handle's state. The handle is still usable.
    #[error("call out of place: {0}")]
    State(&'static str),
    /// The input is not a gizmo stream, or not of the format asked for.
    #[error("not a gizmo stream at byte {offset}: {cause}")]
    Format {
        /// Where the foreign data starts.
        offset: u64,
        /// What was found.
        cause: &'static str,
    },
    /// The stream needs a newer gizmo.
    #[error("unsupported stream at byte {offset}: {feature} {number} needs a newer gizmo")]
    Unsupported {
        /// Where the unknown number stands.
        offset: u64,
        /// What the number names, such as a version or a codec.
        feature: &'static str,
        /// The unknown number.
        number: u8,
    },
    /// The stream is damaged.
    #[error("corrupt stream at byte {offset}: {cause}")]
    Corrupt {
        /// Where the damaged block or code starts.
        offset: u64,
        /// What is wrong with it.
        cause: &'static str,
    },
    /// The input ends before the stream does.
    #[error("truncated stream at byte {offset}: {cause}")]
    Truncated {
        /// Where the input ends.
        offset: u64,
        /// What is missing.
        cause: &'static str,
    },
    /// The events end in trues that no false closes, so they do not form a run.
    #[error("open run: the events end in {trues} trues that no false closes")]
    OpenRun {
        /// How many trues are left over.
        trues: u64,
    },
    /// A pair of measurements cannot be kept within the maximum error.
    #[error("cannot quantize pair {index}, counting from 0: {cause}")]
    Pair {
        /// How many pairs came before it.
        index: u64,
        /// What is wrong with it.
        cause: &'static str,
    },
    /// A limit on output, memory or length would be passed.
    #[error("limit reached: {what} would pass {limit}")]
    Limit {
        /// What is limited, with its unit.
        what: &'static str,
        /// The limit in force.
        limit: u64,
    },
    /// An allocation failed.
    #[error("out of memory")]
    Memory,
    /// The reader given to a decoder failed.
    #[error("cannot read the input at byte {offset}: {kind}")]
    Io {
        /// Where the read was to start.
        offset: u64,
        /// The reader's error.
        kind: std::io::ErrorKind,
    },
}

/// An allocation failed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct OutOfMemory;

/// Why a codec could not decode a payload. The container knows the offset, and adds it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fault {
    Corrupt(&'static str),
    /// The block would need more memory than the caller allows.
    Limit,
    Memory,
}

impl Fault {
    pub(crate) fn at(self, offset: u64, max_memory: u64) -> Error {
        match self {
            Self::Corrupt(cause) => Error::Corrupt { offset, cause },
            Self::Limit => Error::Limit {
                what: "the bytes of memory for a block",
                limit: max_memory,
            },
            Self::Memory => Error::Memory,
        }
    }
}

impl From<OutOfMemory> for Fault {
    fn from(_: OutOfMemory) -> Self {
        Self::Memory
    }
}

impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Self::Memory
    }
}
