//! The bit stream of `docs/format/binned.md`.

use super::{Fault, Result, require};

pub struct Bits<'a> {
    payload: &'a [u8],
    position: usize,
}

impl<'a> Bits<'a> {
    pub fn new(payload: &'a [u8]) -> Self {
        Self {
            payload,
            position: 0,
        }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    /// Whole bytes, from a byte boundary.
    pub fn bytes(&mut self, size: u64) -> Result<&'a [u8]> {
        let rest = &self.payload[self.position / 8..];
        let bytes = rest.get(..size as usize).ok_or(Fault::Corrupt)?;
        self.position += 8 * bytes.len();
        Ok(bytes)
    }

    pub fn bits(&mut self, count: u32) -> Result<u64> {
        let mut value = 0;
        for place in 0..count {
            let byte = self.payload.get(self.position / 8).ok_or(Fault::Corrupt)?;
            value |= u64::from(byte >> (self.position % 8) & 1) << place;
            self.position += 1;
        }
        Ok(value)
    }

    /// Counts the zeros before the next one, and consumes that too.
    pub fn zeros(&mut self) -> Result<u64> {
        let mut zeros = 0;
        while self.bits(1)? == 0 {
            zeros += 1;
        }
        Ok(zeros)
    }

    pub fn eg(&mut self, order: u32) -> Result<u64> {
        let width = self.zeros()? + u64::from(order);
        require(width <= 63)?;
        Ok((1 << width) + self.bits(width as u32)? - (1 << order))
    }

    pub fn number(&mut self) -> Result<u64> {
        match self.eg(0)? {
            0 => Ok(0),
            length @ 1..=64 => Ok((1 << (length - 1)) + self.bits(length as u32 - 1)?),
            _ => Err(Fault::Corrupt),
        }
    }

    pub fn padding(&mut self) -> Result<()> {
        let count = self.position.next_multiple_of(8) - self.position;
        require(self.bits(count as u32)? == 0)
    }

    pub fn finish(mut self) -> Result<()> {
        self.padding()?;
        require(self.position == 8 * self.payload.len())
    }
}
