//! The numbers in headers: little-endian, of a fixed size or as varints (LEB128).

/// No header is longer.
pub(super) const MAX_HEADER: usize = 48;

/// A header being put together.
pub(super) struct FieldWriter {
    bytes: [u8; MAX_HEADER],
    length: usize,
}

impl FieldWriter {
    pub(super) fn new() -> Self {
        Self {
            bytes: [0; MAX_HEADER],
            length: 0,
        }
    }

    pub(super) fn fixed(&mut self, value: u64, size: usize) -> &mut Self {
        self.bytes[self.length..][..size].copy_from_slice(&value.to_le_bytes()[..size]);
        self.length += size;
        self
    }

    pub(super) fn varint(&mut self, mut value: u64) -> &mut Self {
        while value >= 0x80 {
            self.fixed(value | 0x80, 1);
            value >>= 7;
        }
        self.fixed(value, 1)
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }
}

/// Why a field could not be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum BadField {
    CutShort,
    Invalid(&'static str),
}

/// Holds the bytes not yet read.
#[derive(Debug, Clone, Copy)]
pub(super) struct FieldReader<'a>(pub(super) &'a [u8]);

impl FieldReader<'_> {
    pub(super) fn fixed(&mut self, size: usize) -> Result<u64, BadField> {
        let field = self.0.split_off(..size).ok_or(BadField::CutShort)?;
        Ok(field
            .iter()
            .rfold(0, |value, &byte| value << 8 | u64::from(byte)))
    }

    pub(super) fn varint(&mut self) -> Result<u64, BadField> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.fixed(1)?;
            if shift == 63 && byte > 1 {
                break;
            }
            value |= (byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(BadField::Invalid("a number passes 64 bits"))
    }
}
