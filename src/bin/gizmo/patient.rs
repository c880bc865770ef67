//! Reads and writes that wait, even where a parent has left the file non-blocking.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};

use crate::os;

/// The mode itself is left alone, since the parent shares it.
pub struct Patient<'a>(pub &'a File);

impl Patient<'_> {
    fn retry(
        &self,
        wait: fn(&File),
        mut attempt: impl FnMut(&File) -> io::Result<usize>,
    ) -> io::Result<usize> {
        loop {
            match attempt(self.0) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => wait(self.0),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => return result,
            }
        }
    }
}

impl Read for Patient<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.retry(os::wait_to_read, |mut file| file.read(buffer))
    }
}

impl Write for Patient<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.retry(os::wait_to_write, |file| os::write(file, bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
