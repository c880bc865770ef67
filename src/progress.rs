//! What a read can come to.

/// The outcome of a read that did not fail.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
pub enum Progress<T = usize> {
    /// This much was delivered. It is zero only if the caller left no room.
    Filled(T),
    /// Nothing can be delivered until more is written, or the handle is finished.
    NeedsInput,
    /// Damage was passed over. Only a decoder that was asked to recover says this.
    Lost(Loss),
    /// Everything has been delivered and checked.
    End,
}

impl<T> Progress<T> {
    pub(crate) fn map<U>(self, change: impl FnOnce(T) -> U) -> Progress<U> {
        match self {
            Self::Filled(count) => Progress::Filled(change(count)),
            Self::NeedsInput => Progress::NeedsInput,
            Self::Lost(loss) => Progress::Lost(loss),
            Self::End => Progress::End,
        }
    }
}

/// A range of events or bytes that recovery could not deliver.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Loss {
    /// The position of the first one lost.
    pub start: u64,
    /// How many were lost, which is zero if the damage cost none. `None` if the end of a stream is
    /// gone and so there is no telling; any later stream then carries on from `start`.
    pub count: Option<u64>,
}

/// What a skip passed over.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Skipped {
    /// The events, or bytes.
    pub count: u64,
    /// How many of the events were true. Zero for bytes.
    pub trues: u64,
}
