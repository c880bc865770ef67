//! All that differs between operating systems. Each system has the same functions.

#[cfg(not(windows))]
mod posix;
#[cfg(unix)]
mod unix;
#[cfg(target_os = "wasi")]
mod wasi;
#[cfg(windows)]
mod windows;

#[cfg(not(windows))]
pub use posix::*;
#[cfg(unix)]
pub use unix::*;
#[cfg(target_os = "wasi")]
pub use wasi::*;
#[cfg(windows)]
pub use windows::*;
