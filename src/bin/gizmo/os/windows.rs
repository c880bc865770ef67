//! Windows, with what the standard library offers there. Ctrl-C leaves the temporary file.

use std::fs::{File, Metadata, OpenOptions};
use std::io;
use std::os::windows::io::AsHandle;
use std::path::Path;
use std::thread;
use std::time::Duration;

pub fn standard_input() -> io::Result<File> {
    Ok(io::stdin().as_handle().try_clone_to_owned()?.into())
}

pub fn standard_output() -> io::Result<File> {
    Ok(io::stdout().as_handle().try_clone_to_owned()?.into())
}

pub fn standard_error() -> io::Result<File> {
    Ok(io::stderr().as_handle().try_clone_to_owned()?.into())
}

pub fn open_descriptor(_: &Path, _: &OpenOptions) -> Option<io::Result<File>> {
    None
}

pub fn wait_to_read(_: &File) {
    thread::sleep(Duration::from_millis(1));
}

pub fn wait_to_write(file: &File) {
    wait_to_read(file);
}

pub fn is_appending(_: &File) -> bool {
    false
}

/// With no number for a file, two that agree in all else are taken to be one.
pub fn is_same_file(first: &Metadata, second: &Metadata) -> bool {
    let marks = |file: &Metadata| (file.len(), file.created().ok(), file.modified().ok());
    first.is_file() && second.is_file() && marks(first) == marks(second)
}

pub fn is_disk(_: &Metadata) -> bool {
    false
}

pub fn is_two_way(metadata: &Metadata) -> bool {
    !metadata.is_file()
}

pub fn create_new(path: &Path, _is_private: bool) -> io::Result<File> {
    File::create_new(path)
}

pub fn copy_access(file: &File, model: &Metadata) {
    drop(file.set_permissions(model.permissions()));
}

pub fn remove_on_signal(_: Option<&Path>) {}
