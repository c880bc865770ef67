//! Choosing a layout, by coding a sample of the records in each of a few.

use super::differences::{MAX_LISTED, Mask};
use super::layout::{Layout, MAX_WIDTH};
use super::{Inner, width};
use crate::codes::ans::cost::log2;
use crate::error::OutOfMemory;
use crate::memory::Grow;

/// The sample is this share of the block, in bands of neighbouring records.
const SAMPLE_SHARE: usize = 48;
const BANDS: usize = 4;
/// It is larger where it would otherwise have too few bytes, or too short columns, to go by.
const MIN_SAMPLE: usize = 2048;
const MIN_BAND_ROWS: usize = 96;
/// A layout must save this share of the sample, since the block is then coded twice.
const WORTHWHILE: usize = 32;

/// The layout that promises the smallest payload, if any does. A `width` of 0 is not known.
pub(super) fn likely_layout(
    input: &[u8],
    width: u64,
    inner: Inner,
) -> Result<Option<Layout>, OutOfMemory> {
    let is_usable = (1..=MAX_WIDTH.min(input.len() / 2) as u64).contains(&width);
    let Some(width) = (is_usable.then_some(width as usize)).or_else(|| width::find(input)) else {
        return Ok(None);
    };
    let (sample, sample_width) = (take_sample(input, width)?, width.min(MAX_LISTED));
    let fitted = fit_mask(&sample, width);
    let is_mixed = fitted != Mask::NONE && fitted != Mask::ALL;
    let mut trials = [
        (&fitted, false, fitted != Mask::NONE),
        (&fitted, true, fitted != Mask::NONE && width > 1),
        // Records that shift, or that change by steps which recur, hide from a count of one column.
        (&Mask::ALL, false, is_mixed),
        (&Mask::NONE, true, width > 1),
    ]
    .into_iter()
    .filter(|trial| trial.2)
    .peekable();
    if trials.peek().is_none() {
        return Ok(None);
    }

    let mut payload = Vec::new();
    inner.encode(&sample, &mut payload)?;
    let (mut best, mut least) = (None, payload.len() - payload.len() / WORTHWHILE);
    for (subtracted, by_column, _) in trials {
        let layout = Layout {
            width: sample_width,
            subtracted: subtracted.clone(),
            by_column,
        };
        payload.clear();
        inner.encode_as(&layout, &sample, &mut payload)?;
        if payload.len() < least {
            (best, least) = (Some(Layout { width, ..layout }), payload.len());
        }
    }
    Ok(best)
}

/// At least two whole records. Of wide ones, each band keeps a different [`MAX_LISTED`] columns.
fn take_sample(input: &[u8], width: usize) -> Result<Vec<u8>, OutOfMemory> {
    let (rows, kept) = (input.len() / width, width.min(MAX_LISTED));
    let size = (input.len() / SAMPLE_SHARE).max(MIN_SAMPLE);
    let band_rows = (size / kept / BANDS).max(MIN_BAND_ROWS).min(rows);
    let bands = ((size / kept).min(rows) / band_rows).clamp(1, BANDS);
    let mut sample = Vec::new();
    sample.make_room(bands * band_rows * kept)?;
    for band in 0..bands {
        let top = rows / bands * band + (rows / bands - band_rows) / 2;
        let left = (width - kept) * (2 * band + 1) / (2 * bands);
        let records = &input[top * width..][..band_rows * width];
        if kept == width {
            sample.try_extend(records)?;
        } else {
            for record in records.chunks(width) {
                sample.try_extend(&record[left..][..kept])?;
            }
        }
    }
    Ok(sample)
}

/// Subtracts the columns whose differences have less entropy than their bytes.
fn fit_mask(sample: &[u8], width: usize) -> Mask {
    if width <= MAX_LISTED {
        Mask::of(width, |column| {
            differences_are_cheaper(&sample[column..], width, width)
        })
    } else if differences_are_cheaper(sample, MAX_LISTED, 1) {
        Mask::ALL
    } else {
        Mask::NONE
    }
}

/// Goes by every `step`th byte, and the one `distance` after it.
fn differences_are_cheaper(bytes: &[u8], distance: usize, step: usize) -> bool {
    let (mut values, mut differences) = ([0u32; 256], [0u32; 256]);
    for (&above, &byte) in bytes.iter().zip(&bytes[distance..]).step_by(step) {
        values[usize::from(byte)] += 1;
        differences[usize::from(byte.wrapping_sub(above))] += 1;
    }
    // The totals are equal, so the greater of these sums has the less entropy.
    let order = |counts: &[u32]| -> u64 {
        let repeated = counts.iter().filter(|&&count| count > 1);
        repeated.map(|&count| u64::from(count) * log2(count)).sum()
    };
    order(&differences) >= order(&values)
}
