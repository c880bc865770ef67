//! What the standard library gets right on Unix and WASI, but not on Windows.

pub use std::fs::Metadata;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

pub fn metadata(file: &File) -> io::Result<Metadata> {
    file.metadata()
}

pub fn metadata_at(path: &Path) -> io::Result<Metadata> {
    fs::metadata(path)
}

pub fn write(mut file: &File, bytes: &[u8]) -> io::Result<usize> {
    file.write(bytes)
}
