//! Events to runs and back, with no compression.

use crate::error::{Error, Result};
use crate::events::sources::TOO_LONG;
use crate::options::Content;
use crate::whole::{Buffer, allocate};

/// The count of trues before each false. Zero is false, and all else true.
///
/// ```
/// assert_eq!(gizmo::rle(&[1, 1, 0, 0, 1, 0])?, [2, 0, 1]);
/// # Ok::<(), gizmo::Error>(())
/// ```
///
/// # Errors
/// [`Error::Argument`] if there are no events, and [`Error::OpenRun`] if the last is true.
pub fn rle(events: &[u8]) -> Result<Vec<u64>> {
    rle_into(events)
}

/// The events of these runs, as 0s and 1s: at most `max_output`, or 2^30 if that is `None`.
///
/// # Errors
/// [`Error::Limit`] if there would be more.
pub fn unrle(runs: &[u64], max_output: Option<u64>) -> Result<Vec<u8>> {
    unrle_into(runs, max_output)
}

pub(crate) fn rle_into<B: Buffer<u64>>(events: &[u8]) -> Result<B> {
    match events.iter().rev().take_while(|&&event| event != 0).count() {
        0 if events.is_empty() => {
            return Err(Error::Argument("there are no events, and so no run"));
        }
        0 => {}
        trues => {
            return Err(Error::OpenRun {
                trues: trues as u64,
            });
        }
    }
    let mut runs = B::zeroed(events.iter().filter(|&&event| event == 0).count())?;
    for (run, trues) in runs
        .as_mut()
        .iter_mut()
        .zip(events.split(|&event| event == 0))
    {
        *run = trues.len() as u64;
    }
    Ok(runs)
}

pub(crate) fn unrle_into<B: Buffer<u8>>(runs: &[u64], max_output: Option<u64>) -> Result<B> {
    let length = runs
        .iter()
        .try_fold(runs.len() as u64, |sum, &run| sum.checked_add(run))
        .ok_or(TOO_LONG)?;
    let mut events: B = allocate(length, length, Content::Events, max_output)?;
    runs.iter().fold(0, |start, &run| {
        events.as_mut()[start..][..run as usize].fill(1);
        start + run as usize + 1
    });
    Ok(events)
}
