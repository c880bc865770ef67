//! Subtracting from a byte the one a record before it, and adding that back.

use crate::kernels::tuned;

/// The widest record whose columns can differ in whether they are subtracted.
pub(super) const MAX_LISTED: usize = 256;

/// For each column, all ones if it is subtracted and zero if not. It repeats across wider records.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Mask([u8; MAX_LISTED]);

impl Mask {
    pub(super) const NONE: Self = Self([0; MAX_LISTED]);
    pub(super) const ALL: Self = Self([u8::MAX; MAX_LISTED]);

    /// For a `width` of at most [`MAX_LISTED`]. The columns repeat to fill the mask.
    pub(super) fn of(width: usize, mut is_subtracted: impl FnMut(usize) -> bool) -> Self {
        let mut mask = Self::NONE;
        for column in 0..MAX_LISTED {
            mask.0[column] = match column.checked_sub(width) {
                Some(earlier) => mask.0[earlier],
                None => u8::from(is_subtracted(column)).wrapping_neg(),
            };
        }
        mask
    }

    pub(super) fn columns(&self, width: usize) -> &[u8] {
        &self.0[..width.min(MAX_LISTED)]
    }

    /// As much of the mask as can be laid end to end over records.
    fn period(&self, width: usize) -> &[u8] {
        &self.0[..MAX_LISTED - MAX_LISTED % width.min(MAX_LISTED)]
    }
}

/// Fills `out`, which is as long as `records`.
pub(super) fn subtract(records: &[u8], width: usize, mask: &Mask, out: &mut [u8]) {
    let mask = mask.period(width);
    out[..width].copy_from_slice(&records[..width]);
    let pairs = (records[width..].chunks(mask.len())).zip(records.chunks(mask.len()));
    tuned(
        #[inline(always)]
        || {
            for (out, (bytes, above)) in out[width..].chunks_mut(mask.len()).zip(pairs) {
                for (((out, byte), above), mask) in out.iter_mut().zip(bytes).zip(above).zip(mask) {
                    *out = byte.wrapping_sub(above & mask);
                }
            }
        },
    );
}

/// The same in place, for `rows` records that lie column by column.
pub(super) fn subtract_in_columns(columns: &mut [u8], rows: usize, mask: &Mask) {
    for (column, &mask) in columns.chunks_mut(rows).zip(mask.0.iter().cycle()) {
        if mask != 0 {
            let mut above = 0;
            for byte in column {
                (*byte, above) = (byte.wrapping_sub(above), *byte);
            }
        }
    }
}

/// Undoes [`subtract`], in place.
pub(super) fn add(records: &mut [u8], width: usize, mask: &Mask) {
    if *mask == Mask::NONE {
        return;
    }
    let mask = mask.columns(width);
    tuned(
        #[inline(always)]
        || {
            let done = match width {
                1 => add_narrow::<1>(records, mask),
                2 => add_narrow::<2>(records, mask),
                3..=4 => add_narrow::<4>(records, mask),
                5..=8 => add_narrow::<8>(records, mask),
                9..=16 => add_narrow::<16>(records, mask),
                17..=32 => add_narrow::<32>(records, mask),
                _ => 0,
            };
            for start in (done.max(width)..records.len()).step_by(width) {
                let (above, record) = records[start - width..start + width].split_at_mut(width);
                for (bytes, above) in record.chunks_mut(MAX_LISTED).zip(above.chunks(MAX_LISTED)) {
                    for ((byte, above), mask) in bytes.iter_mut().zip(above).zip(mask) {
                        *byte = byte.wrapping_add(above & mask);
                    }
                }
            }
        },
    );
}

/// Keeps a record of more than `N / 2` bytes in a register. Returns how many bytes are done.
#[inline(always)]
fn add_narrow<const N: usize>(records: &mut [u8], columns: &[u8]) -> usize {
    let (width, mut mask) = (columns.len(), [0; N]);
    mask[..width].copy_from_slice(columns);
    let Some(mut record) = records.first_chunk::<N>().copied() else {
        return 0;
    };
    let mut start = 0;
    // A load that overlaps the last store would stall, so each comes before that store.
    while let Some(&next) = records[start + width..].first_chunk::<N>() {
        records[start..start + N].copy_from_slice(&record);
        for column in 0..N {
            record[column] = next[column].wrapping_add(record[column] & mask[column]);
        }
        start += width;
    }
    start
}
