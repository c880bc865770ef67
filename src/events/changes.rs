//! A block as its *changes*: where each streak of marks starts, and where it ends.

use std::ops::Range;

use super::{Bits, Block, LIST_LIMIT, Scanner};
use crate::error::OutOfMemory;
use crate::kernels::marks::Sought;
use crate::memory::Grow;

/// Gives the changes a bounded range at a time, however many there are.
pub(crate) enum Changes<'a> {
    Listed(&'a [u64]),
    Scanned(Scan<'a>),
}

pub(crate) struct Scan<'a> {
    /// The events not yet looked at, true for a mark, and the position of the first.
    rest: Bits<'a>,
    position: u64,
    /// The changes from number `first` on.
    found: &'a mut Vec<u64>,
    first: usize,
    scanner: &'a mut Scanner,
}

impl<'a> Changes<'a> {
    pub(crate) fn of(
        block: &'a mut Block,
        mark: bool,
        scanner: &'a mut Scanner,
        buffer: &'a mut Vec<u64>,
    ) -> Result<Self, OutOfMemory> {
        if block.streak_count() <= LIST_LIMIT {
            return block.make_changes(mark).map(Self::Listed);
        }
        buffer.clear();
        Ok(Self::Scanned(Scan {
            rest: block.make_bitmap()?.inverted_if(!mark),
            position: 0,
            found: buffer,
            first: 0,
            scanner,
        }))
    }

    /// The range must lie within the changes, and start within the last one that was asked for.
    pub(crate) fn get(&mut self, range: Range<usize>) -> Result<&[u64], OutOfMemory> {
        let scan = match self {
            Self::Listed(changes) => return Ok(&changes[range]),
            Self::Scanned(scan) => scan,
        };
        scan.found.drain(..range.start - scan.first);
        scan.first = range.start;
        let is_inside = (scan.first + scan.found.len()) % 2 == 1;
        let missing = range.len().saturating_sub(scan.found.len());
        let looked_at = append_changes(
            scan.rest,
            scan.position,
            is_inside,
            missing,
            scan.scanner,
            scan.found,
        )?;
        (scan.rest, scan.position) = (scan.rest.skip(looked_at), scan.position + looked_at as u64);
        Ok(&scan.found[..range.len()])
    }
}

/// Appends the first `count` changes of events that start at `position`, or as many as there are.
/// `is_inside` says whether a true came before them. Returns the events looked at.
pub(crate) fn append_changes(
    bits: Bits,
    position: u64,
    mut is_inside: bool,
    mut count: usize,
    scanner: &mut Scanner,
    changes: &mut Vec<u64>,
) -> Result<usize, OutOfMemory> {
    changes.make_room(count)?;
    let mut done = 0;
    while count > 0 && done < bits.len() {
        let (offsets, looked_at) =
            scanner.offsets(bits.skip(done), Sought::Changes(is_inside), count)?;
        let start = position + done as u64;
        changes.extend(offsets.iter().map(|&offset| start + u64::from(offset)));
        is_inside ^= offsets.len() % 2 == 1;
        (count, done) = (count - offsets.len(), done + looked_at);
    }
    if count > 0 && is_inside {
        changes.push(position + done as u64);
    }
    Ok(done)
}
