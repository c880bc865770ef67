//! The codec of pairs: the nearest points of a hexagonal lattice, as two binned sequences.
//! See `docs/format/pairs.md`.

mod axis;
mod lattice;

use crate::bits::{BitReader, BitWriter};
use crate::codes::binned;
use crate::error::{Fault, OutOfMemory};
use crate::memory::{self, Grow};
use axis::{COLUMN, ROW};
use lattice::Lattice;
pub(crate) use lattice::flaw;

pub(crate) const NUMBER: u8 = 28;
pub(super) const NAME: &str = "hexagons";

/// The most pairs in a block.
pub(crate) const MAX_PAIRS: usize = binned::MAX_VALUES;

const MARGIN_BITS: u32 = 4;

#[derive(Default)]
pub(crate) struct Decoded {
    pub(crate) pairs: Vec<[f64; 2]>,
    pub(crate) max_error: Option<f64>,
}

impl Decoded {
    pub(super) fn clear(&mut self) {
        self.pairs.clear();
        self.max_error = None;
    }
}

pub(crate) fn is_bound(max_error: f64) -> bool {
    max_error > 0.0 && max_error.is_finite()
}

/// Appends the payload of at most [`MAX_PAIRS`] pairs, none of which has a [`flaw`].
pub(crate) fn encode(
    pairs: &[[f64; 2]],
    max_error: f64,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    let lattice = Lattice::fit(pairs, max_error);
    let mut cells = memory::with_room(pairs.len())?;
    cells.extend(pairs.iter().map(|&pair| lattice.nearest(pair)));
    let mut out = BitWriter::new(out);
    out.put(max_error.to_bits(), 64)?;
    out.put((lattice.margin - 1).into(), MARGIN_BITS)?;
    axis::write::<ROW>(&cells, &mut out)?;
    axis::write::<COLUMN>(&cells, &mut out)?;
    out.finish()
}

/// Fills the empty `out` with the `length` pairs, at most [`MAX_PAIRS`], that `payload` holds.
pub(super) fn decode(payload: &[u8], length: usize, out: &mut Decoded) -> Result<(), Fault> {
    let mut input = BitReader::new(payload);
    let max_error = f64::from_bits(input.take(64));
    if !is_bound(max_error) {
        return Err(Fault::Corrupt("the maximum error is not a positive number"));
    }
    let lattice = Lattice::new(max_error, input.take(MARGIN_BITS) as u32 + 1);
    let mut cells = memory::filled(length, [0; 2])?;
    axis::read::<ROW>(&mut input, &mut cells)?;
    axis::read::<COLUMN>(&mut input, &mut cells)?;
    input.finish()?;
    out.pairs.make_room(length)?;
    let points = cells.iter().map(|&cell| lattice.point(cell));
    out.pairs.extend(points);
    out.max_error = Some(max_error);
    Ok(())
}

/// The pairs, their cells, and one sequence with its symbols and tables.
pub(super) fn decoding_memory(length: u64) -> u64 {
    44 * length + (64 << 10)
}
