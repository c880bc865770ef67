//! Where a result goes: standard output, a device, or a file that appears only once it is whole.

use std::fs::File;
use std::io::ErrorKind::{BrokenPipe, InvalidInput, PermissionDenied, Unsupported};
use std::io::{self, BufWriter, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf};

use super::sparse::Sparse;
use super::temporary::Temporary;
use super::{Input, display, is_standard};
use crate::armor::Armor;
use crate::failure::{Failure, Result};
use crate::os::{self, Metadata};
use crate::report;

const STANDARD_NAME: &str = "standard output";

pub struct Output {
    file: BufWriter<Sparse>,
    pub name: String,
    pub bytes_written: u64,
    /// What turns the bytes into text, if they are to be.
    pub armor: Option<Armor>,
    destination: Destination,
}

enum Destination {
    /// Standard output, or another file that the caller has open.
    Inherited,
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
        Self::inherited(STANDARD_NAME.to_owned(), os::standard_output())
    }

    fn inherited(name: String, file: io::Result<File>) -> Result<Self> {
        Self::new(name, file.map(|file| (file, Destination::Inherited)))
    }

    pub fn create(path: &Path, input: &Input, may_replace: bool) -> Result<Self> {
        let model = (input.path.is_some() && input.metadata.is_file())
            .then(|| Box::new(input.metadata.clone()));
        Self::create_from(
            path,
            std::slice::from_ref(&input.metadata),
            model,
            may_replace,
        )
    }

    /// It is never one of the `inputs`. A new file takes the mode, owner and time of any `model`.
    pub fn create_from(
        path: &Path,
        inputs: &[Metadata],
        model: Option<Box<Metadata>>,
        may_replace: bool,
    ) -> Result<Self> {
        let name = display(path);
        let inherited = if is_standard(path) {
            Some(Self::standard())
        } else {
            let file = os::open_descriptor(path, File::options().append(true));
            file.map(|file| Self::inherited(name.clone(), file))
        };
        if let Some(output) = inherited.transpose()? {
            refuse_input(
                os::metadata(output.file()).ok().as_ref(),
                inputs,
                &output.name,
            )?;
            return Ok(output);
        }
        let existing = os::metadata_at(path).ok();
        refuse_input(existing.as_ref(), inputs, &name)?;
        let (is_in_place, would_overwrite) = match existing {
            Some(existing) if existing.is_dir() => {
                return Err(Failure::new(format!(
                    "{name} is a directory; name a file with -o"
                )));
            }
            Some(existing) if !existing.is_file() => (true, os::is_disk(&existing)),
            _ => (false, path.symlink_metadata().is_ok()),
        };
        if would_overwrite && !may_replace {
            return Err(Failure::new(format!(
                "{name} already exists; use -f to overwrite it"
            )));
        }
        if is_in_place {
            let file = File::options().write(true).open(path);
            return Self::new(name, file.map(|file| (file, Destination::InPlace)));
        }
        let created = Temporary::create(directory_of(path), model.is_some());
        let created = created.map(|(temporary, file)| {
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
            file: BufWriter::with_capacity(32 << 10, Sparse::new(file)),
            name,
            bytes_written: 0,
            armor: None,
            destination,
        })
    }

    fn file(&self) -> &File {
        &self.file.get_ref().file
    }

    pub fn is_terminal(&self) -> bool {
        self.file().is_terminal()
    }

    /// For an output of compressed data.
    pub fn refuse_terminal(&self, is_forced: bool) -> Result<()> {
        if self.is_terminal() && !is_forced {
            return Err(Failure::new(
                "compressed data is not written to a terminal; redirect it, or use -o or -f",
            ));
        }
        Ok(())
    }

    /// Whether what is written will follow something else in a regular file.
    pub fn has_earlier_content(&self) -> bool {
        let mut file = self.file();
        os::metadata(file).is_ok_and(|metadata| metadata.is_file() && metadata.len() > 0)
            && (os::is_appending(file) || file.stream_position().is_ok_and(|offset| offset > 0))
    }

    /// Whether the result will be a regular file of its own.
    pub fn is_file(&self) -> bool {
        matches!(self.destination, Destination::Renamed { .. })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let text = self.armor.as_mut().map(|armor| armor.write(bytes));
        self.write_as_is(text.as_deref().unwrap_or(bytes))
    }

    pub fn end_armor(&mut self) -> Result<()> {
        let text = self.armor.take().map(Armor::finish);
        self.write_as_is(&text.unwrap_or_default())
    }

    fn write_as_is(&mut self, bytes: &[u8]) -> Result<()> {
        // A few bytes of input can make a great deal of output, and the bar should still appear.
        report::advance_bar(0);
        self.bytes_written += bytes.len() as u64;
        self.file
            .write_all(bytes)
            .map_err(|error| self.failure(&error))
    }

    pub fn flush(&mut self) -> Result<()> {
        if let Some(text) = self.armor.as_mut().map(Armor::flush) {
            self.write_as_is(&text)?;
        }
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
        let file = &self.file.get_ref().file;
        if let Some(model) = model {
            drop(model.modified().and_then(|time| file.set_modified(time)));
            os::copy_access(file, &model);
        }
        let failure = |error| cannot_write(&self.name, &error);
        if must_be_durable {
            file.sync_all().map_err(failure)?;
        }
        temporary.rename(&path, may_replace).map_err(failure)?;
        if must_be_durable {
            // A directory that cannot be listed cannot be synced, and some file systems sync none.
            // Syncing the file again is the most that can then be done for its new name.
            File::open(directory_of(&path))
                .and_then(|directory| directory.sync_all())
                .or_else(|error| match error.kind() {
                    PermissionDenied | InvalidInput | Unsupported => file.sync_all(),
                    _ => Err(error),
                })
                .map_err(failure)?;
        }
        Ok(())
    }

    fn is_standard(&self) -> bool {
        let standard = os::standard_output().and_then(|file| os::metadata(&file));
        let both = standard.ok().zip(os::metadata(self.file()).ok());
        self.name == STANDARD_NAME || both.is_some_and(|(a, b)| os::is_same_file(&a, &b))
    }

    fn failure(&self, error: &io::Error) -> Failure {
        match (&self.destination, error.kind()) {
            (Destination::Inherited, BrokenPipe) if self.is_standard() => Failure::OutputClosed,
            _ => cannot_write(&self.name, error),
        }
    }
}

fn cannot_write(name: &str, error: &io::Error) -> Failure {
    Failure::io(&format!("write {name}"), error)
}

fn refuse_input(output: Option<&Metadata>, inputs: &[Metadata], name: &str) -> Result<()> {
    let is_input = |output| inputs.iter().any(|input| os::is_same_file(output, input));
    if output.is_some_and(|o| is_input(o) && !os::is_two_way(o)) {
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
