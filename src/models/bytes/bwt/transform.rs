//! The Burrows-Wheeler transform and its inverse.
//!
//! A *row* is the place of a suffix in sorted order. The *column* is the text's last byte, then the
//! byte before each suffix in that order; the whole text has none, and is skipped.

use libsais::BwtConstruction;
use libsais::bwt::AuxIndicesSamplingRate;

use crate::error::{Fault, OutOfMemory};
use crate::memory::filled;

/// A link holds a row in its top bits, and the low bits of a byte in the rest.
const LINK_BYTE_BITS: u32 = 6;
pub(super) const MAX_LENGTH: usize = 1 << (u32::BITS - LINK_BYTE_BITS);

/// The text is cut into lanes that the inverse walks in step, so that their cache misses overlap.
pub(super) const MAX_LANES: usize = 8;
const MIN_LANE_LENGTH: usize = 1 << 16;

/// The row at which each lane starts.
pub(super) type Starts = [u32; MAX_LANES];

fn lane_length(length: usize) -> usize {
    (length.next_power_of_two() / MAX_LANES).max(MIN_LANE_LENGTH)
}

pub(super) fn lane_count(length: usize) -> usize {
    length.div_ceil(lane_length(length))
}

/// Turns a text into its column, in place.
pub(super) fn forward(bytes: &mut [u8]) -> Result<Starts, OutOfMemory> {
    let length = bytes.len();
    let mut suffixes = filled(length, 0i32)?;
    let mut rows_from_one = [1; MAX_LANES];
    BwtConstruction::replace_text(bytes)
        .with_borrowed_temporary_array_buffer(&mut suffixes)
        .single_threaded()
        .with_aux_indices_in_buffer(
            AuxIndicesSamplingRate::from(lane_length(length) as i32),
            &mut rows_from_one[..lane_count(length)],
        )
        .run()
        // The arguments are sound, which leaves only its own allocations to fail.
        .map_err(|_| OutOfMemory)?;
    Ok(rows_from_one.map(|row| row as u32 - 1))
}

/// Turns a column back into its text, in place.
pub(super) fn inverse(bytes: &mut [u8], starts: &Starts) -> Result<(), Fault> {
    let (lane_length, lanes) = (lane_length(bytes.len()), lane_count(bytes.len()));
    let starts = &starts[..lanes];
    if starts.iter().any(|&row| row as usize >= bytes.len()) {
        return Err(Fault::Corrupt("a BWT index lies outside its block"));
    }
    let first_rows = first_rows(bytes);
    let links = link(bytes, first_rows, starts[0])?;
    // Rows are sorted by their first byte, so the row gives the bits that a link has no room for.
    let quarters = [first_rows[64], first_rows[128], first_rows[192]];

    let mut rows = [0; MAX_LANES];
    let rows = &mut rows[..lanes];
    rows.copy_from_slice(starts);
    let mut beginnings = 0;
    for step in 0..lane_length.min(bytes.len()) {
        for (lane, row) in rows.iter_mut().enumerate() {
            let Some(byte) = bytes.get_mut(lane * lane_length + step) else {
                break;
            };
            let link = links[*row as usize];
            let quarter: u8 = quarters.iter().map(|&first| u8::from(*row >= first)).sum();
            *byte = quarter << LINK_BYTE_BITS | (link % (1 << LINK_BYTE_BITS)) as u8;
            beginnings += u32::from(*row == starts[0]);
            *row = link >> LINK_BYTE_BITS;
        }
    }
    // The lanes of a true transform join up into one cycle through every row.
    rows.rotate_right(1);
    if rows != starts || beginnings != 1 {
        return Err(Fault::Corrupt("a BWT index does not fit its block"));
    }
    Ok(())
}

/// For each byte value, the first row that begins with it or with a higher one.
fn first_rows(column: &[u8]) -> [u32; 256] {
    let mut rows = [0; 256];
    for &byte in column {
        rows[usize::from(byte)] += 1;
    }
    let mut total = 0;
    rows.map(|count| {
        total += count;
        total - count
    })
}

/// Links each row to that of the suffix one byte shorter, and the shortest to the whole text.
fn link(column: &[u8], mut free_rows: [u32; 256], text_row: u32) -> Result<Vec<u32>, OutOfMemory> {
    let mut links = filled(column.len(), 0)?;
    for (index, &byte) in (0..).zip(column) {
        let next_row = match index {
            0 => text_row,
            _ => index - u32::from(index <= text_row),
        };
        let row = &mut free_rows[usize::from(byte)];
        links[*row as usize] =
            next_row << LINK_BYTE_BITS | (u32::from(byte) % (1 << LINK_BYTE_BITS));
        *row += 1;
    }
    Ok(links)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_column_follows_the_suffix_array() {
        let text = b"mmiissiissiippii";
        let suffixes = [15, 14, 10, 6, 2, 11, 7, 3, 1, 0, 13, 12, 9, 5, 8, 4];
        let sorted = libsais::SuffixArrayConstruction::for_text(text)
            .in_owned_buffer32()
            .single_threaded()
            .run()
            .unwrap();
        assert_eq!(sorted.suffix_array(), suffixes);

        let mut column = *text;
        let starts = forward(&mut column).unwrap();
        let before = suffixes.iter().filter(|&&suffix| suffix > 0);
        let before: Vec<_> = before.map(|&suffix| text[suffix as usize - 1]).collect();
        assert_eq!((column[0], &column[1..], starts[0]), (b'i', &before[..], 9));
        inverse(&mut column, &starts).unwrap();
        assert_eq!(&column, text);
    }

    #[test]
    fn every_shape_of_lanes_round_trips_and_checks_its_starts() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in [1, 2, 65_535, 65_536, 65_537, 1 << 19, (1 << 19) + 1] {
            let text: Vec<_> = (0..length).map(|_| rng.u8(..)).collect();
            let mut column = text.clone();
            let starts = forward(&mut column).unwrap();
            for change in [1, length as u32] {
                let mut wrong = starts;
                wrong[lane_count(length) - 1] ^= change;
                let mut bytes = column.clone();
                assert!(inverse(&mut bytes, &wrong).is_err() || (length < 65_537 && bytes != text));
            }
            inverse(&mut column, &starts).unwrap();
            assert!(column == text);
        }
    }

    #[test]
    fn only_true_transforms_are_accepted() {
        for digits in 0..3u32.pow(6) {
            for row in 0..6 {
                let column = [0, 1, 2, 3, 4, 5].map(|place| (digits / 3u32.pow(place) % 3) as u8);
                let mut bytes = column;
                if inverse(&mut bytes, &[row; MAX_LANES]).is_ok() {
                    assert_eq!(forward(&mut bytes).unwrap()[0], row);
                    assert_eq!(bytes, column);
                }
            }
        }
    }
}
