//! Events and numbers as text, one a line.

use crate::failure::Result;
use crate::files::{BUFFER_BYTES, Output};

/// The eight lines of each byte of events.
static LINES: [[u8; 16]; 256] = {
    let mut lines = [[b'\n'; 16]; 256];
    let mut index = 0;
    while index < 256 * 8 {
        let (byte, bit) = (index / 8, index % 8);
        lines[byte][2 * bit] = b'0' + (byte >> bit & 1) as u8;
        index += 1;
    }
    lines
};

#[derive(Default)]
pub struct Printer {
    text: Vec<u8>,
}

impl Printer {
    /// Prints the first `count` events of `bits`, which are packed from the least significant bit.
    pub fn events(&mut self, bits: &[u8], count: usize, output: &mut Output) -> Result<()> {
        self.text.resize(BUFFER_BYTES, 0);
        let mut bytes_left = 2 * count;
        for bits in bits[..count.div_ceil(8)].chunks(BUFFER_BYTES / 16) {
            for (lines, &byte) in self.text.as_chunks_mut().0.iter_mut().zip(bits) {
                *lines = LINES[usize::from(byte)];
            }
            let filled = bytes_left.min(BUFFER_BYTES);
            output.write(&self.text[..filled])?;
            bytes_left -= filled;
        }
        Ok(())
    }

    pub fn numbers(&mut self, numbers: &[u64], output: &mut Output) -> Result<()> {
        self.text.clear();
        let mut digits = itoa::Buffer::new();
        for &number in numbers {
            self.text
                .extend_from_slice(digits.format(number).as_bytes());
            self.text.push(b'\n');
        }
        output.write(&self.text)
    }
}
