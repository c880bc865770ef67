//! Writes a file, and leaves holes for long stretches of zeros where that is safe.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};

use crate::os;
use crate::patient::Patient;

const PAGE: [u8; 4096] = [0; 4096];

/// Shorter holes would fragment a file for little gain.
const MIN_HOLE_BYTES: usize = 32 << 10;

pub struct Sparse {
    pub file: File,
    may_skip: bool,
    /// The zeros that have been taken and are not yet in the file.
    owed_zeros: u64,
}

impl Sparse {
    pub fn new(mut file: File) -> Self {
        // A seek does nothing in a file that appends, and over old content it would leave that.
        let regular = os::metadata(&file)
            .ok()
            .filter(|metadata| metadata.is_file());
        let may_skip = !os::is_appending(&file)
            && regular.is_some_and(|metadata| file.stream_position().ok() == Some(metadata.len()));
        Self {
            file,
            may_skip,
            owed_zeros: 0,
        }
    }
}

impl Write for Sparse {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.may_skip {
            return Patient(&self.file).write(bytes);
        }
        let is_blank = |page: &&[u8]| **page == PAGE[..page.len()];
        let pages = || bytes.chunks(PAGE.len());
        let zeros: usize = pages().take_while(is_blank).map(<[u8]>::len).sum();
        if zeros > 0 {
            self.owed_zeros += zeros as u64;
            return Ok(zeros);
        }
        self.flush()?;
        let filled = pages().take_while(|page| !is_blank(page)).map(<[u8]>::len);
        self.file.write(&bytes[..filled.sum()])
    }

    fn flush(&mut self) -> io::Result<()> {
        match std::mem::take(&mut self.owed_zeros) {
            0 => Ok(()),
            few if few < MIN_HOLE_BYTES as u64 => {
                self.file.write_all(&[0; MIN_HOLE_BYTES][..few as usize])
            }
            many => {
                // Writing the last zero gives the file its length.
                self.file.seek(SeekFrom::Current(many as i64 - 1))?;
                self.file.write_all(&[0])
            }
        }
    }
}

impl Drop for Sparse {
    /// What came before a failure is still delivered.
    fn drop(&mut self) {
        drop(self.flush());
    }
}
