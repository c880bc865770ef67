//! The queues of compressed bytes at either end of a handle.

mod input;
mod output;

pub(crate) use input::Input;
pub(crate) use output::Output;

use crate::progress::Loss;

/// What came of asking a format's reader for more.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Step {
    /// New content is ready to deliver.
    Loaded,
    /// Content was checked and passed over without being decoded.
    Passed {
        length: u64,
        trues: u64,
    },
    Lost(Loss),
    NeedsInput,
    End,
}
