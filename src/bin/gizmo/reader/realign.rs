//! Puts a framed stream back in step with its bytes.
//!
//! A symbol of base64 holds six bits. So where a lost line was not a whole number of groups, all that
//! follows is shifted by two, four or six bits. The next record whose checksum passes shows which.

use std::io::{self, Read};

use gizmo::{Decoder, DecoderOptions, Error, Format, Progress};

use super::witness::MAGIC;
use crate::files::BUFFER_BYTES;

/// The second bytes of a first block, a later block and an end record.
const KINDS: [u8; 3] = *b"gbz";

/// Checks that fail may cover this many bytes for each byte of input, and `FREE_CHECKING` more. Input
/// made of false headers would otherwise take quadratic time.
const CHECKING_PER_BYTE: u64 = 64;
const FREE_CHECKING: u64 = 1 << 28;

pub struct Realigned<R> {
    input: R,
    has_ended: bool,
    bytes: Vec<u8>,
    /// The bit of `bytes` at which the next byte of output starts.
    next: usize,
    allowance: u64,
    witness: Decoder<'static>,
}

impl<R: Read> Realigned<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            has_ended: false,
            bytes: Vec::new(),
            next: 0,
            allowance: FREE_CHECKING,
            witness: Decoder::new(DecoderOptions::new().format(Format::Framed)),
        }
    }

    /// The eight bits from `bit` on, if the input has them.
    #[inline]
    fn byte_at(&mut self, bit: usize) -> io::Result<Option<u8>> {
        while bit + 8 > 8 * self.bytes.len() {
            if self.has_ended {
                return Ok(None);
            }
            let mut more = (&mut self.input).take(BUFFER_BYTES as u64);
            self.has_ended = more.read_to_end(&mut self.bytes)? < BUFFER_BYTES;
        }
        let two = [self.bytes[bit / 8], self.bytes[bit.div_ceil(8)]];
        Ok(Some((u16::from_be_bytes(two) << (bit % 8) >> 8) as u8))
    }

    fn starts_record(&mut self, bit: usize) -> io::Result<bool> {
        Ok(self.byte_at(bit)? == Some(MAGIC[0])
            && (self.byte_at(bit + 8)?).is_some_and(|kind| KINDS.contains(&kind))
            && self.is_intact(bit)?)
    }

    /// A strict decoder judges a record's checksum first, and only then whether it is in its place.
    fn is_intact(&mut self, mut bit: usize) -> io::Result<bool> {
        self.witness.reset();
        let mut piece = Vec::new();
        while self.allowance > 0 {
            piece.clear();
            while let (..256, Some(byte)) = (piece.len(), self.byte_at(bit + 8 * piece.len())?) {
                piece.push(byte);
            }
            let Ok(taken @ 1..) = self.witness.write(&piece) else {
                break;
            };
            bit += 8 * taken;
            self.allowance = self.allowance.saturating_sub(taken as u64);
            match self.witness.skip(u64::MAX) {
                _ if self.witness.content().is_some() => return Ok(true),
                Ok(Progress::NeedsInput) => {}
                Err(Error::Corrupt { cause, .. }) => return Ok(cause.contains("is missing")),
                _ => break,
            }
        }
        Ok(false)
    }
}

impl<R: Read> Read for Realigned<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.next / 8 > self.bytes.len() / 2 {
            self.bytes.drain(..self.next / 8);
            self.next %= 8;
        }
        for (filled, slot) in out.iter_mut().enumerate() {
            for shift in [2, 4, 6] {
                if self.starts_record(self.next + shift)? {
                    self.next += shift;
                    break;
                }
            }
            let Some(byte) = self.byte_at(self.next)? else {
                return Ok(filled);
            };
            *slot = byte;
            self.next += 8;
            self.allowance += CHECKING_PER_BYTE;
        }
        Ok(out.len())
    }
}
