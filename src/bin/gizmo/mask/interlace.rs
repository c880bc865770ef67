//! Puts the seven passes of an interlaced PNG back into rows, at a bit a pixel.

use super::picture::{Size, flip, pixel};
use crate::failure::{Failure, Result};

/// The passes are held whole, in 128 MiB or so.
const MAX_PIXELS: u64 = 1 << 30;

/// The first column and row of each pass of Adam7, and the steps between its columns and its rows.
const PASSES: [[usize; 4]; 7] = [
    [0, 0, 8, 8],
    [4, 0, 8, 8],
    [0, 4, 4, 8],
    [2, 0, 4, 4],
    [0, 2, 2, 4],
    [1, 0, 2, 2],
    [0, 1, 1, 2],
];

pub struct Passes {
    size: Size,
    /// The rows of each pass. They grow as they come, so a header alone takes no memory.
    rows: [Vec<u8>; 7],
}

impl Passes {
    pub fn new(size: Size) -> Result<Self> {
        if size.width.next_multiple_of(8) as u64 * size.height > MAX_PIXELS {
            return Err(Failure::new(
                "an interlaced PNG may have 2^30 pixels at most; save it without interlacing",
            ));
        }
        let rows = Default::default();
        Ok(Self { size, rows })
    }

    fn row_bytes(&self, pass: usize) -> usize {
        let [left, _, step, _] = PASSES[pass];
        self.size
            .width
            .saturating_sub(left)
            .div_ceil(step)
            .div_ceil(8)
    }

    /// Adds the next row, of the first pass that lacks one.
    pub fn push(&mut self, row: &[u8]) {
        for (pass, [_, top, _, step]) in PASSES.into_iter().enumerate() {
            let height = (self.size.height as usize)
                .saturating_sub(top)
                .div_ceil(step);
            let bytes = self.row_bytes(pass);
            if self.rows[pass].len() < height * bytes {
                return self.rows[pass].extend(&row[..bytes]);
            }
        }
    }

    /// Gives row `y` of the image, once every pass is whole.
    pub fn gather(&self, y: usize, row: &mut [u8]) {
        row.fill(0);
        for (pass, [left, top, x_step, y_step]) in PASSES.into_iter().enumerate() {
            if y % y_step == top {
                let source = &self.rows[pass][y / y_step * self.row_bytes(pass)..];
                let places = (left..self.size.width).step_by(x_step).enumerate();
                places
                    .filter(|&(index, _)| pixel(source, index))
                    .for_each(|(_, x)| flip(row, x));
            }
        }
    }
}
