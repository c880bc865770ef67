//! All the bytes of an input at once. A large one is mapped, so that only what is looked at is read.

use std::fs::File;
use std::io::{self, Read, Write};

use memmap2::{Mmap, MmapOptions};

use super::Input;
use crate::failure::{Failure, Result};

/// Up to this size, reading is quicker than mapping.
const MOST_READ_BYTES: u64 = 64 << 10;

/// A pipe that brings more than this goes to a temporary file.
const MOST_HELD_BYTES: u64 = 4 << 20;

enum Bytes {
    Read(Vec<u8>),
    Mapped(Mmap),
}

pub struct Whole {
    bytes: Bytes,
    size: usize,
}

impl Whole {
    /// The rest of the input.
    pub fn of(input: &mut Input) -> Result<Self> {
        let bytes = match input.size() {
            Some(size) if size > MOST_READ_BYTES => {
                let offset = input.offset()?;
                // Some file systems cannot map.
                map(&input.file, offset).or_else(|_| read(input))?
            }
            _ => read(input)?,
        };
        Ok(Self {
            size: bytes.all().len(),
            bytes,
        })
    }

    pub fn truncate(&mut self, size: usize) {
        self.size = size;
    }
}

impl Bytes {
    fn all(&self) -> &[u8] {
        match self {
            Self::Read(bytes) => bytes,
            Self::Mapped(bytes) => bytes,
        }
    }
}

impl AsRef<[u8]> for Whole {
    fn as_ref(&self) -> &[u8] {
        &self.bytes.all()[..self.size]
    }
}

fn read(input: &mut Input) -> Result<Bytes> {
    let mut head = Vec::new();
    let read = input.take(MOST_HELD_BYTES).read_to_end(&mut head);
    if read.map_err(|error| Failure::io("read it", &error))? < MOST_HELD_BYTES as usize {
        return Ok(Bytes::Read(head));
    }
    let spooled = tempfile::tempfile().and_then(|mut file| {
        file.write_all(&head)?;
        io::copy(input, &mut file)?;
        map(&file, 0)
    });
    spooled.map_err(|error| Failure::io("copy it to a temporary file", &error))
}

#[allow(unsafe_code)]
fn map(file: &File, offset: u64) -> io::Result<Bytes> {
    // SAFETY: the map is only read. No program can stop another from changing a file meanwhile, so the
    // manual forbids that; gizmo itself replaces a file by renaming, which leaves a map as it was.
    unsafe { MmapOptions::new().offset(offset).map(file) }.map(Bytes::Mapped)
}
