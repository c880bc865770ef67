//! A file to read, or standard input.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io::{self, IsTerminal, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::armored::Armored;
use super::{BUFFER_BYTES, display, is_standard};
use crate::armor::{Repair, Wanted};
use crate::failure::{Failure, Result};
use crate::os::{self, Metadata};
use crate::patient::Patient;
use crate::report;

/// Clones share one open file, and their place in it.
#[derive(Clone)]
pub struct Input {
    pub(super) file: Arc<File>,
    place: Arc<Mutex<Place>>,
    /// `None` for standard input.
    pub path: Option<PathBuf>,
    pub name: String,
    /// As it was when the file was opened.
    pub metadata: Metadata,
}

#[derive(Default)]
struct Place {
    /// What has been peeked at, and is still to be read.
    ahead: VecDeque<u8>,
    /// A peek has met the end. A terminal would wait to be read again.
    has_ended: bool,
    bytes_read: u64,
    /// Once there is armour, its payload gives the bytes, and this other input the text.
    armored: Option<(Armored, Input)>,
}

impl Place {
    fn fetch(&mut self, file: &File, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.armored {
            Some((payload, _)) => payload.read(buffer),
            None => Patient(file).read(buffer),
        }
    }
}

/// A reader that ends early once it has given as much as a limit, which may be raised meanwhile.
struct Limited(Input, Arc<AtomicU64>);

impl Read for Limited {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.bytes_read() >= self.1.load(Relaxed) {
            return Ok(0);
        }
        self.0.read(buffer)
    }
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
        let file = match &path {
            None => os::standard_input(),
            Some(path) => os::open_descriptor(path, File::options().read(true))
                .unwrap_or_else(|| File::open(path)),
        };
        let file = file.map_err(cannot_open)?;
        let metadata = os::metadata(&file).map_err(cannot_open)?;
        if metadata.is_dir() {
            return Err(Failure::new("this is a directory; name the files in it"));
        }
        Ok(Self {
            file: Arc::new(file),
            place: Arc::default(),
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

    /// The size of a regular file, in which one can seek. Armour is read as a pipe is.
    pub fn size(&self) -> Option<u64> {
        (self.metadata.is_file() && !self.is_armored()).then_some(self.metadata.len())
    }

    /// Gives the payload of the armour from now on. False if there is none, or for a pipe, none in the
    /// first `patience` bytes. A regular file is then as it was.
    pub fn unarmor(&self, wanted: Wanted, patience: u64) -> Result<bool> {
        let start = self.size().map(|_| self.clone().offset()).transpose()?;
        let text = Self {
            place: Arc::new(Mutex::new(std::mem::take(&mut self.place()))),
            ..self.clone()
        };
        let limit = Arc::new(AtomicU64::new(start.map_or(patience, |_| u64::MAX)));
        let limited = Box::new(Limited(text.clone(), limit.clone()));
        self.place().armored = Some((Armored::new(limited, wanted, &self.name), text.clone()));
        self.peek(|_| false)?;
        if text.bytes_read() < limit.swap(u64::MAX, Relaxed)
            && self.with_armor(|armor| armor.has_block()) == Some(true)
        {
            return Ok(true);
        }
        *self.place() = Place::default();
        report::rewind_bar(text.bytes_read());
        start.map_or(Ok(()), |start| self.clone().go_to(start))?;
        Ok(false)
    }

    pub fn is_armored(&self) -> bool {
        self.place().armored.is_some()
    }

    pub fn with_armor<T>(&self, work: impl FnOnce(&mut Armored) -> T) -> Option<T> {
        self.place().armored.as_mut().map(|(armor, _)| work(armor))
    }

    pub fn has_repair(&self, is_meant: fn(Repair) -> bool) -> bool {
        self.with_armor(|armor| armor.repairs.iter().copied().any(is_meant)) == Some(true)
    }

    /// Waits for some bytes, and gives them. None means the end.
    pub fn read_some<'a>(&mut self, buffer: &'a mut [u8]) -> Result<&'a [u8]> {
        let filled = self.read(buffer).map_err(cannot_read)?;
        Ok(&buffer[..filled])
    }

    /// Gives the next bytes without taking them. It waits for more while they `are_too_few`, up to
    /// the end or a buffer's worth.
    pub fn peek(&self, are_too_few: impl Fn(&[u8]) -> bool) -> Result<Vec<u8>> {
        let place = &mut *self.place();
        let mut buffer = vec![0; BUFFER_BYTES];
        while !place.has_ended
            && place.ahead.len() < BUFFER_BYTES
            && (place.ahead.is_empty() || are_too_few(place.ahead.make_contiguous()))
        {
            let filled = place.fetch(&self.file, &mut buffer).map_err(cannot_read)?;
            place.ahead.extend(&buffer[..filled]);
            place.has_ended = filled == 0;
        }
        Ok(place.ahead.clone().into())
    }

    /// Lets `look` read and seek in a regular file, and then goes back.
    pub fn look_ahead<T>(&self, look: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mut input = self.clone();
        let (start, bytes_read) = (input.offset()?, self.bytes_read());
        let seen = look(&mut input)?;
        input.go_to(start)?;
        report::rewind_bar(
            std::mem::replace(&mut self.place().bytes_read, bytes_read) - bytes_read,
        );
        Ok(seen)
    }

    pub fn offset(&mut self) -> Result<u64> {
        self.stream_position().map_err(cannot_read)
    }

    pub fn go_to(&mut self, offset: u64) -> Result<()> {
        self.seek(SeekFrom::Start(offset)).map_err(cannot_read)?;
        Ok(())
    }

    pub fn bytes_read(&self) -> u64 {
        let place = self.place();
        let text = place.armored.as_ref().map(|(_, text)| text);
        text.map_or(place.bytes_read, Self::bytes_read)
    }

    fn place(&self) -> MutexGuard<'_, Place> {
        self.place.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Removes the file, unless it may hold something that was not read.
    pub fn remove(&self) -> Result<()> {
        let Some(path) = &self.path else {
            return Ok(());
        };
        let cannot_remove = |error| Failure::io("remove it", &error);
        if !fs::symlink_metadata(path).map_err(cannot_remove)?.is_file() {
            self.note("kept, since it is not a regular file");
            return Ok(());
        }
        let (then, now) = (
            &self.metadata,
            os::metadata_at(path).map_err(cannot_remove)?,
        );
        let stamp = |metadata: &Metadata| (metadata.len(), metadata.modified().ok());
        if !os::is_same_file(then, &now) || stamp(then) != stamp(&now) {
            return Err(Failure::new(
                "kept, since it changed while it was being read",
            ));
        }
        fs::remove_file(path).map_err(cannot_remove)
    }
}

fn cannot_read(error: io::Error) -> Failure {
    Failure::io("read it", &error)
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut place = self.place();
        let filled = if place.ahead.is_empty() && !place.has_ended {
            place.fetch(&self.file, buffer)?
        } else {
            place.ahead.read(buffer)?
        };
        place.bytes_read += filled as u64;
        if place.armored.is_none() {
            report::advance_bar(filled);
        }
        Ok(filled)
    }
}

impl Seek for Input {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        let mut place = self.place();
        let offset = (&*self.file).seek(match target {
            SeekFrom::Current(step) => SeekFrom::Current(step - place.ahead.len() as i64),
            _ => target,
        })?;
        place.ahead.clear();
        place.has_ended = false;
        Ok(offset)
    }
}
