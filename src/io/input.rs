//! Compressed bytes that wait to be decoded, wherever they come from.

use std::io::{Read, Seek, SeekFrom};

use crate::error::{Error, OutOfMemory, Result};
use crate::memory::Grow;

/// A decoder takes this much input ahead, or one whole block if that is more.
const WRITE_AHEAD: usize = 1 << 18;

/// The least that is worth a call to a reader.
const SMALLEST_FETCH: usize = 1 << 12;

pub(crate) trait ReadSeek: Read + Seek + Send {}

impl<T: Read + Seek + Send> ReadSeek for T {}

#[derive(Default)]
enum Source<'a> {
    /// The caller writes, and has not finished.
    #[default]
    Writing,
    Written,
    Borrowed(&'a [u8]),
    /// The input is the `size` bytes from `base` on.
    Reader {
        reader: &'a mut dyn ReadSeek,
        base: u64,
        size: u64,
    },
}

#[derive(Default)]
pub(crate) struct Input<'a> {
    source: Source<'a>,
    buffer: Vec<u8>,
    consumed: usize,
    offset: u64,
}

impl<'a> Input<'a> {
    pub(crate) fn reset(&mut self) {
        self.source = Source::Writing;
        self.jump(0);
    }

    pub(crate) fn borrow(&mut self, data: &'a [u8]) {
        self.source = Source::Borrowed(data);
    }

    pub(crate) fn attach(&mut self, reader: &'a mut dyn ReadSeek) -> Result<()> {
        let ends = reader
            .stream_position()
            .and_then(|base| Ok((base, reader.seek(SeekFrom::End(0))?)));
        let (base, end) = ends.map_err(|error| Error::Io {
            offset: 0,
            kind: error.kind(),
        })?;
        self.source = Source::Reader {
            reader,
            base,
            size: end.saturating_sub(base),
        };
        Ok(())
    }

    pub(crate) fn accepts_writes(&self) -> bool {
        matches!(self.source, Source::Writing)
    }

    /// Takes what there is room for, given that the next block may need `needed` bytes.
    pub(crate) fn write(&mut self, data: &[u8], needed: usize) -> Result<usize, OutOfMemory> {
        let count = data
            .len()
            .min(needed.max(WRITE_AHEAD).saturating_sub(self.bytes().len()));
        // Moving little more than was consumed keeps the cost linear when writes are tiny.
        if count > 0 && 8 * self.consumed >= self.buffer.len() {
            self.compact();
        }
        self.buffer.try_extend(&data[..count])?;
        Ok(count)
    }

    pub(crate) fn finish(&mut self) {
        if self.accepts_writes() {
            self.source = Source::Written;
        }
    }

    /// The size of the whole input, if it can be read in any order.
    pub(crate) fn size(&self) -> Option<u64> {
        match self.source {
            Source::Writing | Source::Written => None,
            Source::Borrowed(data) => Some(data.len() as u64),
            Source::Reader { size, .. } => Some(size),
        }
    }

    /// Where `bytes` starts in the whole input.
    pub(crate) fn offset(&self) -> u64 {
        self.offset
    }

    /// The unread bytes in hand.
    pub(crate) fn bytes(&self) -> &[u8] {
        match self.source {
            Source::Borrowed(data) => &data[self.offset as usize..],
            _ => &self.buffer[self.consumed..],
        }
    }

    /// Whether `fetch` could bring more bytes.
    pub(crate) fn can_fetch(&self) -> bool {
        self.size()
            .is_some_and(|size| self.offset + (self.bytes().len() as u64) < size)
    }

    /// Whether nothing will ever follow `bytes`.
    pub(crate) fn is_complete(&self) -> bool {
        !self.accepts_writes() && !self.can_fetch()
    }

    pub(crate) fn consume(&mut self, count: usize) {
        self.offset += count as u64;
        if !matches!(self.source, Source::Borrowed(_)) {
            self.consumed += count;
        }
    }

    /// Moves to `offset`, which is at most `size`.
    pub(crate) fn jump(&mut self, offset: u64) {
        self.buffer.clear();
        (self.consumed, self.offset) = (0, offset);
    }

    /// Makes `bytes` at least `count` long, if a reader has that many.
    pub(crate) fn fetch(&mut self, count: usize) -> Result<()> {
        let held = self.bytes().len();
        if held >= count || !self.can_fetch() {
            return Ok(());
        }
        self.compact();
        let Source::Reader { reader, base, size } = &mut self.source else {
            return Ok(());
        };
        let offset = self.offset + held as u64;
        // Reading a share ahead keeps the cost of compacting linear.
        let wanted = (count - held + held / 4).max(SMALLEST_FETCH);
        self.buffer
            .try_resize(held + (wanted as u64).min(*size - offset) as usize, 0)?;
        let read = reader
            .seek(SeekFrom::Start(*base + offset))
            .and_then(|_| reader.read_exact(&mut self.buffer[held..]));
        read.map_err(|error| {
            self.buffer.truncate(held);
            Error::Io {
                offset,
                kind: error.kind(),
            }
        })
    }

    fn compact(&mut self) {
        self.buffer.drain(..std::mem::take(&mut self.consumed));
    }
}
