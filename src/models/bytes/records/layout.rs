//! How a block's records are rearranged, and the header that says so.

use super::differences::{self, MAX_LISTED, Mask};
use super::transpose::transpose;
use crate::error::{Fault, OutOfMemory};
use crate::memory::{Grow, filled};

/// The header has three bytes for it.
pub(super) const MAX_WIDTH: usize = (1 << 24) - 1;
/// The columns of wider records are too many and too alike to repay a table each.
const MAX_PARTS: usize = 64;

/// The first byte of the header is one of these, plus `BY_COLUMN` or not.
const NONE_SUBTRACTED: u8 = 0;
const ALL_SUBTRACTED: u8 = 2;
const LISTED_SUBTRACTED: u8 = 4;
const BY_COLUMN: u8 = 1;

const CUT_SHORT: Fault = Fault::Corrupt("the header of a block of records is cut short");

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Layout {
    /// The bytes in a record: at least one, and at most half of the block.
    pub(super) width: usize,
    /// The columns that hold their differences from the record before.
    pub(super) subtracted: Mask,
    /// Whether the bytes go column by column, and not record by record.
    pub(super) by_column: bool,
}

impl Layout {
    pub(super) fn write(&self, out: &mut Vec<u8>) -> Result<(), OutOfMemory> {
        let columns = self.subtracted.columns(self.width);
        let form = match (columns.contains(&0), columns.contains(&u8::MAX)) {
            (_, false) => NONE_SUBTRACTED,
            (false, true) => ALL_SUBTRACTED,
            (true, true) => LISTED_SUBTRACTED,
        };
        out.try_push(form + u8::from(self.by_column))?;
        out.try_extend(&self.width.to_le_bytes()[..3])?;
        if form == LISTED_SUBTRACTED {
            for eight in columns.chunks(8) {
                out.try_push(eight.iter().rfold(0, |bits, column| bits << 1 | column & 1))?;
            }
        }
        Ok(())
    }

    /// Reads the header of a block of `length` bytes. Returns what follows it as well.
    pub(super) fn read(payload: &[u8], length: usize) -> Result<(Self, &[u8]), Fault> {
        let (&header, mut rest) = payload.split_first_chunk().ok_or(CUT_SHORT)?;
        let (form, width) = (header[0], (u32::from_le_bytes(header) >> 8) as usize);
        if !(1..=length / 2).contains(&width) {
            return Err(Fault::Corrupt("a record's width does not fit its block"));
        }
        let subtracted = match form & !BY_COLUMN {
            NONE_SUBTRACTED => Mask::NONE,
            ALL_SUBTRACTED => Mask::ALL,
            LISTED_SUBTRACTED if width <= MAX_LISTED => {
                let list;
                (list, rest) = rest.split_at_checked(width.div_ceil(8)).ok_or(CUT_SHORT)?;
                let is_listed = |column: usize| list[column / 8] >> (column % 8) & 1 == 1;
                if (width..8 * list.len()).any(is_listed) {
                    return Err(Fault::Corrupt("a listed column lies outside its record"));
                }
                Mask::of(width, is_listed)
            }
            LISTED_SUBTRACTED => return Err(Fault::Corrupt("too many columns are listed")),
            _ => return Err(Fault::Corrupt("a block of records has an unknown form")),
        };
        let layout = Self {
            width,
            subtracted,
            by_column: form & BY_COLUMN != 0,
        };
        Ok((layout, rest))
    }

    /// The length of the stretches of an arranged block that each have statistics of their own.
    pub(super) fn part_length(&self, length: usize) -> usize {
        if self.by_column && self.width <= MAX_PARTS {
            length / self.width
        } else {
            length
        }
    }

    pub(super) fn arrange(&self, input: &[u8]) -> Result<Vec<u8>, OutOfMemory> {
        let (mut arranged, rows) = self.copy_of_tail(input)?;
        let whole = rows * self.width;
        let (records, out) = (&input[..whole], &mut arranged[..whole]);
        if self.by_column {
            transpose(records, rows, self.width, out);
            differences::subtract_in_columns(out, rows, &self.subtracted);
        } else {
            differences::subtract(records, self.width, &self.subtracted, out);
        }
        Ok(arranged)
    }

    /// Undoes [`arrange`](Self::arrange).
    pub(super) fn restore(&self, bytes: &mut Vec<u8>) -> Result<(), OutOfMemory> {
        let whole = bytes.len() / self.width * self.width;
        if self.by_column {
            let (mut records, rows) = self.copy_of_tail(bytes)?;
            transpose(&bytes[..whole], self.width, rows, &mut records[..whole]);
            *bytes = records;
        }
        differences::add(&mut bytes[..whole], self.width, &self.subtracted);
        Ok(())
    }

    /// A buffer as long as `bytes` with what follows their last whole record, and the count of those.
    fn copy_of_tail(&self, bytes: &[u8]) -> Result<(Vec<u8>, usize), OutOfMemory> {
        let (mut copy, rows) = (filled(bytes.len(), 0)?, bytes.len() / self.width);
        copy[rows * self.width..].copy_from_slice(&bytes[rows * self.width..]);
        Ok((copy, rows))
    }
}
