//! Where a result goes: standard output, a device, or a file that appears only once it is whole.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use super::temporary::Temporary;
use super::{Input, display, duplicate, is_same_file, is_standard};
use crate::failure::{Failure, Result};
use crate::report;

/// Names for files that the process already has open. They are links, which must not be replaced.
const DESCRIPTOR_PATHS: [&str; 3] = ["/dev/stderr", "/dev/fd", "/proc/self/fd"];

pub struct Output {
    file: BufWriter<File>,
    name: String,
    destination: Destination,
}

enum Destination {
    Standard,
    InPlace,
    Renamed {
        temporary: Temporary,
        path: PathBuf,
        may_replace: bool,
        /// The input whose mode, owner and time the file is to take.
        model: Option<Box<Metadata>>,
    },
}

impl Output {
    pub fn standard() -> Result<Self> {
        let file = duplicate(io::stdout());
        Self::new(
            "standard output".to_owned(),
            file.map(|file| (file, Destination::Standard)),
        )
    }

    pub fn create(path: &Path, input: &Input, may_replace: bool) -> Result<Self> {
        if is_standard(path) || path == Path::new("/dev/stdout") {
            let output = Self::standard()?;
            refuse_input(
                output.file.get_ref().metadata().ok().as_ref(),
                input,
                &output.name,
            )?;
            return Ok(output);
        }
        let name = display(path);
        let existing = fs::metadata(path).ok();
        refuse_input(existing.as_ref(), input, &name)?;
        let is_descriptor = DESCRIPTOR_PATHS.iter().any(|start| path.starts_with(start));
        let (is_in_place, would_overwrite) = match existing.map(|metadata| metadata.file_type()) {
            Some(kind) if kind.is_dir() => {
                return Err(Failure::new(format!(
                    "{name} is a directory; name a file with -o"
                )));
            }
            Some(kind) if !kind.is_file() || is_descriptor => (true, kind.is_block_device()),
            _ => (false, path.symlink_metadata().is_ok()),
        };
        if would_overwrite && !may_replace {
            return Err(Failure::new(format!(
                "{name} already exists; use -f to overwrite it"
            )));
        }
        if is_in_place {
            let file = File::options().write(true).append(is_descriptor).open(path);
            return Self::new(name, file.map(|file| (file, Destination::InPlace)));
        }
        let model = (input.path.is_some() && input.metadata.is_file())
            .then(|| Box::new(input.metadata.clone()));
        let mode = if model.is_some() { 0o600 } else { 0o666 };
        let created = Temporary::create(directory_of(path), mode).map(|(temporary, file)| {
            let path = path.to_owned();
            (
                file,
                Destination::Renamed {
                    temporary,
                    path,
                    may_replace,
                    model,
                },
            )
        });
        Self::new(name, created)
    }

    fn new(name: String, opened: io::Result<(File, Destination)>) -> Result<Self> {
        let (file, destination) = opened.map_err(|error| cannot_write(&name, &error))?;
        Ok(Self {
            file: BufWriter::with_capacity(32 << 10, file),
            name,
            destination,
        })
    }

    pub fn is_terminal(&self) -> bool {
        self.file.get_ref().is_terminal()
    }

    /// Whether the result will be a regular file of its own.
    pub fn is_file(&self) -> bool {
        matches!(self.destination, Destination::Renamed { .. })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        // A few bytes of input can make a great deal of output, and the bar should still appear.
        report::advance_bar(0);
        self.file
            .write_all(bytes)
            .map_err(|error| self.failure(&error))
    }

    pub fn flush(&mut self) -> Result<()> {
        self.file.flush().map_err(|error| self.failure(&error))
    }

    /// Completes the output. If it `must_be_durable`, a file is on the disk when this returns.
    pub fn commit(mut self, must_be_durable: bool) -> Result<()> {
        self.flush()?;
        let Destination::Renamed {
            temporary,
            path,
            may_replace,
            model,
        } = self.destination
        else {
            return Ok(());
        };
        let file = self.file.get_ref();
        if let Some(model) = model {
            imitate(file, &model);
        }
        let failure = |error| cannot_write(&self.name, &error);
        if must_be_durable {
            file.sync_all().map_err(failure)?;
        }
        temporary.rename(&path, may_replace).map_err(failure)?;
        if must_be_durable {
            let directory = File::open(directory_of(&path));
            directory
                .and_then(|directory| directory.sync_all())
                .map_err(failure)?;
        }
        Ok(())
    }

    fn failure(&self, error: &io::Error) -> Failure {
        match (&self.destination, error.kind()) {
            (Destination::Standard, io::ErrorKind::BrokenPipe) => Failure::OutputClosed,
            _ => cannot_write(&self.name, error),
        }
    }
}

fn cannot_write(name: &str, error: &io::Error) -> Failure {
    Failure::io(&format!("write {name}"), error)
}

fn refuse_input(output: Option<&Metadata>, input: &Input, name: &str) -> Result<()> {
    // A terminal or a socket is rightly both read and written.
    let is_two_way = |kind: fs::FileType| kind.is_char_device() || kind.is_socket();
    if output.is_some_and(|o| is_same_file(o, &input.metadata) && !is_two_way(o.file_type())) {
        return Err(Failure::new(format!(
            "{name} is the input itself; choose another output"
        )));
    }
    Ok(())
}

fn directory_of(path: &Path) -> &Path {
    let parent = path
        .parent()
        .filter(|parent| !parent.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

/// Gives `file` the time, owner and mode of `model`, as far as the user and the file system may.
/// Where they may not, it stays private.
fn imitate(file: &File, model: &Metadata) {
    drop(model.modified().and_then(|time| file.set_modified(time)));
    let mut mode = model.mode() & 0o777;
    if fchown(file, None, Some(model.gid())).is_err() {
        // Another group gets no more than everyone has.
        mode &= 0o707 | (mode & 0o007) << 3;
    }
    drop(file.set_permissions(Permissions::from_mode(mode)));
    drop(fchown(file, Some(model.uid()), None));
}
