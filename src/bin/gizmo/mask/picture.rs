//! What the kinds of mask have in common. A row is packed from the least significant bit.

use gizmo::Hint;

use crate::failure::{Failure, Result};

/// A row is held whole.
pub const MAX_WIDTH: u64 = 1 << 24;

#[derive(Clone, Copy)]
pub struct Size {
    pub width: usize,
    pub height: u64,
}

impl Size {
    pub fn new(width: u64, height: u64) -> Result<Self> {
        if width == 0 || height == 0 {
            return Err(Failure::new("the image has no pixels"));
        }
        if width > MAX_WIDTH {
            return Err(Failure::new(format!(
                "the image is {width} pixels wide, and the most is {MAX_WIDTH}"
            )));
        }
        let width = width as usize;
        Ok(Self { width, height })
    }

    pub fn blank_row(self) -> Vec<u8> {
        vec![0; self.width.div_ceil(8)]
    }
}

/// Takes some pixels, and their count.
pub type Sink<'a> = &'a mut dyn FnMut(&[u8], usize) -> Result<()>;

/// Fills the next row, and pads it with zeros. False after the last.
pub type NextRow<'a> = &'a mut dyn FnMut(&mut [u8]) -> Result<bool>;

/// Reads the pixels, and tells what else the file holds, which `decode` will not give back.
pub type Pixels = Box<dyn FnOnce(Sink) -> Result<Option<String>>>;

/// A mask whose header has been read.
pub struct Mask {
    pub size: Size,
    pub hint: Hint,
    pub pixels: Pixels,
}

pub fn pixel(row: &[u8], x: usize) -> bool {
    row[x / 8] >> (x % 8) & 1 == 1
}

pub fn flip(row: &mut [u8], x: usize) {
    row[x / 8] ^= 1 << (x % 8);
}

/// Turns a row to or from the order of PBM and PNG.
pub fn reverse_bits(row: &mut [u8]) {
    row.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
}

/// Zeroes all that follows the first `count` pixels.
pub fn clear_padding(row: &mut [u8], count: usize) {
    if let [partial, rest @ ..] = &mut row[count / 8..] {
        *partial &= !(0xff << (count % 8));
        rest.fill(0);
    }
}
