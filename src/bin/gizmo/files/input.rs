//! A file to read, or standard input.

use std::fs::{self, File, Metadata};
use std::io::{self, IsTerminal, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{display, duplicate, is_same_file, is_standard};
use crate::failure::{Failure, Result};
use crate::report;

/// Clones share one open file.
#[derive(Clone)]
pub struct Input {
    file: Arc<File>,
    /// `None` for standard input.
    pub path: Option<PathBuf>,
    pub name: String,
    /// As it was when the file was opened.
    pub(super) metadata: Metadata,
}

impl Input {
    pub fn name_of(path: &Path) -> String {
        if is_standard(path) {
            return "standard input".to_owned();
        }
        display(path)
    }

    pub fn open(path: &Path) -> Result<Self> {
        let name = Self::name_of(path);
        let path = (!is_standard(path)).then(|| path.to_owned());
        let cannot_open = |error| Failure::io("open it", &error);
        let file = path
            .as_ref()
            .map_or_else(|| duplicate(io::stdin()), File::open);
        let file = file.map_err(cannot_open)?;
        let metadata = file.metadata().map_err(cannot_open)?;
        if metadata.is_dir() {
            return Err(Failure::new("this is a directory; name the files in it"));
        }
        Ok(Self {
            file: Arc::new(file),
            path,
            name,
            metadata,
        })
    }

    /// Tells the user something about this input that is no failure.
    pub fn note(&self, message: &str) {
        report::say(format_args!("{}: {message}", self.name));
    }

    pub fn is_terminal(&self) -> bool {
        self.file.is_terminal()
    }

    /// The size of a regular file.
    pub fn size(&self) -> Option<u64> {
        self.metadata.is_file().then_some(self.metadata.len())
    }

    /// Waits for some bytes, and gives them. None means the end.
    pub fn read_some<'a>(&mut self, buffer: &'a mut [u8]) -> Result<&'a [u8]> {
        let filled = self
            .read(buffer)
            .map_err(|error| Failure::io("read it", &error))?;
        Ok(&buffer[..filled])
    }

    /// Removes the file, unless it may hold something that was not read.
    pub fn remove(&self) -> Result<()> {
        let Some(path) = &self.path else {
            return Ok(());
        };
        let cannot_remove = |error| Failure::io("remove it", &error);
        let (then, now) = (
            &self.metadata,
            fs::symlink_metadata(path).map_err(cannot_remove)?,
        );
        if !now.is_file() {
            self.note("kept, since it is not a regular file");
            return Ok(());
        }
        let stamp = |metadata: &Metadata| (metadata.len(), metadata.modified().ok());
        if !is_same_file(then, &now) || stamp(then) != stamp(&now) {
            return Err(Failure::new(
                "kept, since it changed while it was being read",
            ));
        }
        fs::remove_file(path).map_err(cannot_remove)
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.file.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result.inspect(|&filled| report::advance_bar(filled)),
            }
        }
    }
}

impl Seek for Input {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        self.file.seek(place)
    }
}
