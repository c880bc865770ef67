//! Compressed bytes that wait to be read.

/// An encoder takes no more input while this many bytes wait.
const HIGH_WATER: usize = 1 << 17;

#[derive(Debug, Default)]
pub(crate) struct Output {
    bytes: Vec<u8>,
    read: usize,
}

impl Output {
    pub(crate) fn clear(&mut self) {
        self.bytes.clear();
        self.read = 0;
    }

    pub(crate) fn len(&self) -> usize {
        self.bytes.len() - self.read
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) fn is_full(&self) -> bool {
        self.len() >= HIGH_WATER
    }

    /// The vector to append to.
    #[inline]
    pub(crate) fn tail(&mut self) -> &mut Vec<u8> {
        // Moving no more than was read keeps the cost linear when reads are tiny.
        if self.read > 0 && 2 * self.read >= self.bytes.len() {
            self.bytes.drain(..self.read);
            self.read = 0;
        }
        &mut self.bytes
    }

    /// Removes `count` unread bytes, starting at index `at` of `tail`.
    pub(crate) fn cut(&mut self, at: usize, count: usize) {
        // The bytes before are few and those after are a whole block, so the former move.
        self.bytes.copy_within(self.read..at, self.read + count);
        self.read += count;
    }

    pub(crate) fn read(&mut self, out: &mut [u8]) -> usize {
        let count = out.len().min(self.len());
        out[..count].copy_from_slice(&self.bytes[self.read..][..count]);
        self.read += count;
        count
    }
}
