//! An input that is cut into reads anywhere.

use std::io::Read;

use fastrand::Rng;

use crate::support::pipes::any_size;

/// Gives reads of random sizes.
pub struct Choppy<'a>(pub &'a [u8], pub Rng);

impl Read for Choppy<'_> {
    fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        (&mut self.0)
            .take(any_size(&mut self.1, 200) as u64)
            .read(out)
    }
}
