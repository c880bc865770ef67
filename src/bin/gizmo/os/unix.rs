//! Unix: descriptors, modes and signals.

#![allow(unsafe_code)]

use std::ffi::{CString, c_char, c_int, c_short};
use std::fs::{self, File, Metadata, OpenOptions, Permissions};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::Path;
use std::sync::Once;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicPtr};
use std::{io, mem, ptr};

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

static WAS_CLOSED: [AtomicBool; 3] = [const { AtomicBool::new(false) }; 3];

/// Rust opens `/dev/null` in place of a closed standard stream before `main`, so that reading and
/// writing it would seem to succeed. The loader runs this earlier.
#[used]
#[cfg_attr(
    target_vendor = "apple",
    unsafe(link_section = "__DATA,__mod_init_func")
)]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
static BEFORE_MAIN: extern "C" fn() = note_closed_streams;

extern "C" fn note_closed_streams() {
    for (was_closed, descriptor) in WAS_CLOSED.iter().zip(0..) {
        was_closed.store(status_flags(descriptor).is_none(), SeqCst);
    }
}

fn status_flags(descriptor: c_int) -> Option<c_int> {
    // SAFETY: this only asks, and any number may be asked about.
    Some(unsafe { libc::fcntl(descriptor, libc::F_GETFL) }).filter(|&flags| flags >= 0)
}

fn duplicate(descriptor: c_int) -> io::Result<File> {
    let was_closed = WAS_CLOSED.get(descriptor as usize);
    if was_closed.is_some_and(|flag| flag.load(SeqCst)) || status_flags(descriptor).is_none() {
        return Err(io::Error::other("it is closed"));
    }
    // SAFETY: the call takes no pointer.
    match unsafe { libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, 3) } {
        ..0 => Err(io::Error::last_os_error()),
        // SAFETY: the copy is open, and nothing else owns it.
        copy => Ok(unsafe { File::from_raw_fd(copy) }),
    }
}

pub fn standard_input() -> io::Result<File> {
    duplicate(libc::STDIN_FILENO)
}

pub fn standard_output() -> io::Result<File> {
    duplicate(libc::STDOUT_FILENO)
}

pub fn standard_error() -> io::Result<File> {
    duplicate(libc::STDERR_FILENO)
}

/// Opens `path` if it leads, by any links, to a file that a process has open, as `/dev/stdout`
/// does. One of this process's own is shared, and another's is opened with `options`.
pub fn open_descriptor(path: &Path, options: &OpenOptions) -> Option<io::Result<File>> {
    let own_tables = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].map(Path::new);
    let resolve = |directory: &Path| directory.canonicalize().unwrap_or(directory.to_owned());
    let mut path = Path::new(".").join(path);
    for _ in 0..MAX_LINKS {
        let directory = path.parent()?;
        if let Some(Ok(descriptor)) = path.file_name()?.to_str().map(str::parse) {
            let table = resolve(directory);
            if own_tables.iter().any(|own| resolve(own) == table) {
                return Some(duplicate(descriptor));
            }
            if table.starts_with("/proc") && table.ends_with("fd") {
                return Some(options.open(&path));
            }
        }
        path = directory.join(fs::read_link(&path).ok()?);
    }
    None
}

pub fn wait_to_read(file: &File) {
    wait(file, libc::POLLIN);
}

pub fn wait_to_write(file: &File) {
    wait(file, libc::POLLOUT);
}

/// A failure shows in the read or write that follows.
fn wait(file: &File, events: c_short) {
    let mut request = libc::pollfd {
        fd: file.as_raw_fd(),
        events,
        revents: 0,
    };
    // SAFETY: the pointer is to one request, as the count says.
    unsafe { libc::poll(&mut request, 1, -1) };
}

pub fn is_appending(file: &File) -> bool {
    status_flags(file.as_raw_fd()).is_some_and(|flags| flags & libc::O_APPEND != 0)
}

pub fn is_same_file(first: &Metadata, second: &Metadata) -> bool {
    (first.dev(), first.ino()) == (second.dev(), second.ino())
}

pub fn is_disk(metadata: &Metadata) -> bool {
    metadata.file_type().is_block_device()
}

/// Whether this is the likes of a terminal or a socket, which is rightly both read and written.
pub fn is_two_way(metadata: &Metadata) -> bool {
    metadata.file_type().is_char_device() || metadata.file_type().is_socket()
}

pub fn create_new(path: &Path, is_private: bool) -> io::Result<File> {
    let mode = if is_private { 0o600 } else { 0o666 };
    File::options()
        .write(true)
        .create_new(true)
        .mode(mode)
        .open(path)
}

/// Gives `file` the owner and mode of `model`, as far as the user and the file system may. Where
/// they may not, it stays private.
pub fn copy_access(file: &File, model: &Metadata) {
    let mut mode = model.mode() & 0o777;
    if fchown(file, None, Some(model.gid())).is_err() {
        // Another group gets no more than everyone has.
        mode &= 0o707 | (mode & 0o007) << 3;
    }
    drop(file.set_permissions(Permissions::from_mode(mode)));
    drop(fchown(file, Some(model.uid()), None));
}

/// The path that a fatal signal removes, or null. Whoever swaps it out owns it.
static DOOMED: AtomicPtr<c_char> = AtomicPtr::new(ptr::null_mut());

/// Names the one file that no fatal signal may leave behind.
///
/// The handler itself removes it and ends the process. So when Ctrl-C also ends the producer of the
/// input, the signal is acted on before the read that finds the input's end returns, and the short
/// output is never renamed.
pub fn remove_on_signal(path: Option<&Path>) {
    static HANDLERS: Once = Once::new();
    HANDLERS.call_once(catch_fatal_signals);
    let path = path.and_then(|path| CString::new(path.as_os_str().as_bytes()).ok());
    let previous = DOOMED.swap(path.map_or(ptr::null_mut(), CString::into_raw), SeqCst);
    if !previous.is_null() {
        // SAFETY: it came from `into_raw`, and the swap made it ours alone.
        drop(unsafe { CString::from_raw(previous) });
    }
}

fn catch_fatal_signals() {
    use libc::{SIGCHLD, SIGCONT, SIGTSTP, SIGTTIN, SIGTTOU, SIGURG, SIGWINCH};
    let harmless = [
        SIGCHLD, SIGCONT, SIGTSTP, SIGTTIN, SIGTTOU, SIGURG, SIGWINCH,
    ];
    #[cfg(target_os = "linux")]
    let signals = 1..=libc::SIGRTMAX();
    #[cfg(not(target_os = "linux"))]
    let signals = (1..32).filter(|signal| ![libc::SIGINFO, libc::SIGIO].contains(signal));
    for signal in signals.filter(|signal| !harmless.contains(signal)) {
        // SAFETY: zeros are a valid action, the pointers are to it or null, and the handler makes
        // only calls that are safe in one. A signal that cannot be caught is merely refused.
        unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            libc::sigaction(signal, ptr::null(), &mut action);
            // What the caller ignores, as `nohup` does, stays ignored.
            if action.sa_sigaction != libc::SIG_IGN {
                action.sa_sigaction = remove_and_die as extern "C" fn(c_int) as usize;
                action.sa_flags = libc::SA_ONSTACK;
                libc::sigfillset(&mut action.sa_mask);
                libc::sigaction(signal, &action, ptr::null_mut());
            }
        }
    }
    // A write past the limit on file size then fails, and is reported like a full disk.
    // SAFETY: no handler is involved.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
}

extern "C" fn remove_and_die(signal: c_int) {
    let path = DOOMED.swap(ptr::null_mut(), SeqCst);
    // SAFETY: the path is a C string that the swap made ours, and all three calls are signal-safe.
    unsafe {
        if !path.is_null() {
            libc::unlink(path);
        }
        // Dying of the signal itself tells a calling shell to stop its loop too.
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}
