//! The file that an output is written to until it is complete. No failure or signal leaves it.
//!
//! Its path stays relative if the output's is, since a user may be barred from the directories
//! above the current one.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::os;

/// Removes the file when dropped. There is one at a time.
pub struct Temporary(PathBuf);

impl Temporary {
    pub fn create(directory: &Path, is_private: bool) -> io::Result<(Self, File)> {
        let path = directory.join(format!(".gizmo-{:016x}", fastrand::u64(..)));
        // This comes first, so that no signal finds the file there and unknown.
        os::remove_on_signal(Some(&path));
        let file = os::create_new(&path, is_private).inspect_err(|_| os::remove_on_signal(None))?;
        Ok((Self(path), file))
    }

    pub fn rename(self, target: &Path, may_replace: bool) -> io::Result<()> {
        if may_replace {
            return fs::rename(&self.0, target);
        }
        // A link never replaces a file. Not every file system has them.
        match fs::hard_link(&self.0, target) {
            Err(_) if target.symlink_metadata().is_ok() => Err(ErrorKind::AlreadyExists.into()),
            Err(_) => fs::rename(&self.0, target),
            linked => linked,
        }
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        drop(fs::remove_file(&self.0));
        os::remove_on_signal(None);
    }
}
