//! WASI as the web page hosts it: three standard streams, which closing leaves open, and no files.

#![allow(unsafe_code)]

use std::fs::{File, Metadata, OpenOptions};
use std::io;
use std::os::fd::{FromRawFd, RawFd};
use std::path::Path;

fn standard(descriptor: RawFd) -> io::Result<File> {
    // SAFETY: WASI cannot duplicate a descriptor, but the host keeps this one open for ever.
    Ok(unsafe { File::from_raw_fd(descriptor) })
}

pub fn standard_input() -> io::Result<File> {
    standard(0)
}

pub fn standard_output() -> io::Result<File> {
    standard(1)
}

pub fn standard_error() -> io::Result<File> {
    standard(2)
}

pub fn open_descriptor(_: &Path, _: &OpenOptions) -> Option<io::Result<File>> {
    None
}

pub fn wait_to_read(_: &File) {}

pub fn wait_to_write(_: &File) {}

pub fn is_appending(_: &File) -> bool {
    false
}

pub fn is_same_file(_: &Metadata, _: &Metadata) -> bool {
    false
}

pub fn is_disk(_: &Metadata) -> bool {
    false
}

pub fn is_two_way(_: &Metadata) -> bool {
    false
}

pub fn create_new(_: &Path, _is_private: bool) -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}

pub fn copy_access(_: &File, _: &Metadata) {}

pub fn remove_on_signal(_: Option<&Path>) {}
