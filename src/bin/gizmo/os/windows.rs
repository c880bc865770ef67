//! Windows: handles, the console and Ctrl-C.

#![allow(unsafe_code)]

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::{AsHandle, AsRawHandle};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::thread;
use std::time::{Duration, SystemTime};

use windows_sys::Win32::Foundation::STATUS_CONTROL_C_EXIT;
use windows_sys::Win32::Storage::FileSystem::{
    BY_HANDLE_FILE_INFORMATION, FILE_FLAG_BACKUP_SEMANTICS, FILE_TYPE_DISK,
    GetFileInformationByHandle, GetFileType,
};
use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;
use windows_sys::core::BOOL;

/// The standard library's takes a pipe for a regular file, fails on a console, and has no number for
/// a file. This one holds nothing for a pipe or a device.
#[derive(Clone)]
pub struct Metadata(Option<Stored>);

#[derive(Clone)]
struct Stored {
    metadata: fs::Metadata,
    /// The numbers of the volume and the file.
    identity: [u32; 3],
}

impl Metadata {
    fn stored(&self) -> Option<&fs::Metadata> {
        self.0.as_ref().map(|stored| &stored.metadata)
    }

    pub fn is_file(&self) -> bool {
        self.stored().is_some_and(fs::Metadata::is_file)
    }

    pub fn is_dir(&self) -> bool {
        self.stored().is_some_and(fs::Metadata::is_dir)
    }

    pub fn len(&self) -> u64 {
        self.stored().map_or(0, fs::Metadata::len)
    }

    pub fn modified(&self) -> io::Result<SystemTime> {
        self.stored().ok_or(ErrorKind::Unsupported)?.modified()
    }
}

pub fn metadata(file: &File) -> io::Result<Metadata> {
    // SAFETY: the handle is open.
    if unsafe { GetFileType(file.as_raw_handle()) } != FILE_TYPE_DISK {
        return Ok(Metadata(None));
    }
    let mut found = BY_HANDLE_FILE_INFORMATION::default();
    // SAFETY: the handle is open, and the pointer is to the type that the call fills.
    if unsafe { GetFileInformationByHandle(file.as_raw_handle(), &mut found) } == 0 {
        return Err(io::Error::last_os_error());
    }
    Ok(Metadata(Some(Stored {
        metadata: file.metadata()?,
        identity: [
            found.dwVolumeSerialNumber,
            found.nFileIndexHigh,
            found.nFileIndexLow,
        ],
    })))
}

pub fn metadata_at(path: &Path) -> io::Result<Metadata> {
    // This needs no right to the content, and opens a directory too.
    let mut options = File::options();
    options
        .access_mode(0)
        .custom_flags(FILE_FLAG_BACKUP_SEMANTICS);
    metadata(&options.open(path)?)
}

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

/// A console reads bytes in its own code page, so it gets them through a stream that turns UTF-8 into UTF-16.
pub fn write(mut file: &File, bytes: &[u8]) -> io::Result<usize> {
    if !file.is_terminal() {
        file.write(bytes)
    } else if io::stderr().is_terminal() {
        io::stderr().write(bytes)
    } else if io::stdout().is_terminal() {
        let count = io::stdout().write(bytes)?;
        io::stdout().flush().map(|()| count)
    } else {
        file.write(bytes)
    }
}

pub fn wait_to_read(_: &File) {
    thread::sleep(Duration::from_millis(1));
}

pub fn wait_to_write(file: &File) {
    wait_to_read(file);
}

/// Yes is the safe answer, and costs nothing, since a seek would leave no hole here anyway.
pub fn is_appending(_: &File) -> bool {
    true
}

/// Some network drives give every file the same number, so the times of creation must agree too.
pub fn is_same_file(first: &Metadata, second: &Metadata) -> bool {
    let marks = |Metadata(stored): &Metadata| {
        let stored = stored.as_ref()?;
        Some((stored.identity, stored.metadata.created().ok()))
    };
    marks(first).is_some() && marks(first) == marks(second)
}

pub fn is_disk(_: &Metadata) -> bool {
    false
}

pub fn is_two_way(metadata: &Metadata) -> bool {
    metadata.0.is_none()
}

/// It takes the access rights that its folder gives to new files.
pub fn create_new(path: &Path, _is_private: bool) -> io::Result<File> {
    File::create_new(path)
}

/// Not even the read-only mark is copied: some file systems would then keep the temporary name for ever.
pub fn copy_access(_: &File, _: &Metadata) {}

fn doomed() -> MutexGuard<'static, Option<PathBuf>> {
    static DOOMED: Mutex<Option<PathBuf>> = Mutex::new(None);
    DOOMED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Names the one file that neither Ctrl-C nor closing the console may leave behind.
pub fn remove_on_signal(path: Option<&Path>) {
    static HANDLER: Once = Once::new();
    // SAFETY: the handler lives as long as the process.
    HANDLER.call_once(|| _ = unsafe { SetConsoleCtrlHandler(Some(remove_and_exit), 1) });
    *doomed() = path.map(Path::to_owned);
}

/// It runs on a thread of its own. Wine's default handler would exit with success.
extern "system" fn remove_and_exit(_event: u32) -> BOOL {
    // While the lock is held, no other file is begun.
    let path = doomed();
    drop(path.as_ref().map(fs::remove_file));
    std::process::exit(STATUS_CONTROL_C_EXIT)
}
