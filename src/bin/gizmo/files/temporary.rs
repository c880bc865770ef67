//! The file that an output is written to until it is complete. No failure or signal leaves it.

use std::ffi::c_int;
use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{io, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;
use tempfile::TempPath;

/// Files are worked on one at a time. The lock keeps a signal from falling between the creation or
/// the renaming of the file and its record here.
static STATE: Mutex<State> = Mutex::new(State {
    path: None,
    is_watching_signals: false,
});

struct State {
    /// Dropping this removes the file.
    path: Option<TempPath>,
    is_watching_signals: bool,
}

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The one temporary file, which goes when this is dropped.
pub struct Temporary(());

impl Temporary {
    /// Creates the file in `directory`, with `mode` less the umask.
    pub fn create(directory: &Path, mode: u32) -> io::Result<(Self, File)> {
        let mut state = state();
        if !state.is_watching_signals {
            watch_signals()?;
            state.is_watching_signals = true;
        }
        let mut builder = tempfile::Builder::new();
        builder
            .prefix(".gizmo-")
            .permissions(Permissions::from_mode(mode));
        // The library's error would name the random file, of which the user knows nothing.
        let created = builder
            .tempfile_in(directory)
            .map_err(|error| error.kind())?;
        let (file, path) = created.into_parts();
        state.path = Some(path);
        Ok((Self(()), file))
    }

    pub fn rename(self, target: &Path, may_replace: bool) -> io::Result<()> {
        let mut state = state();
        let path = state.path.take().ok_or(io::ErrorKind::NotFound)?;
        let renamed = if may_replace {
            path.persist(target)
        } else {
            path.persist_noclobber(target)
        };
        renamed.map_err(|failure| failure.error)
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        state().path = None;
    }
}

fn watch_signals() -> io::Result<()> {
    let ignored = ignored_signals();
    let fatal = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ];
    let is_heeded = |signal: &c_int| ignored & (1 << (signal - 1)) == 0;
    let mut signals = Signals::new(fatal.into_iter().filter(is_heeded))?;
    thread::Builder::new().spawn(move || {
        // A write past the limit on file size then fails, and is reported like a full disk.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            let mut state = state();
            state.path = None;
            // Dying of the signal itself tells a calling shell to stop its loop too.
            drop(emulate_default_handler(signal));
        }
    })?;
    Ok(())
}

/// The mask of the signals that the caller set to be ignored, as `nohup` does. Only Linux tells.
fn ignored_signals() -> u64 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok())
        .unwrap_or(0)
}
