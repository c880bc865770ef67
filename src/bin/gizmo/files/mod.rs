//! Inputs and outputs, handled so that no failure or interruption costs the user a file.

mod armored;
mod input;
mod naming;
mod output;
mod sparse;
mod temporary;
mod whole;

use std::path::Path;

pub use input::Input;
pub use naming::{Naming, has_suffix, name_inside};
pub use output::Output;
pub use whole::Whole;

/// The bytes of one read or write: enough to make system calls cheap, and few enough for the cache.
pub const BUFFER_BYTES: usize = 128 << 10;

/// Whether `path` stands for standard input or standard output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A path for a message, with nothing in it that a terminal would act on.
fn display(path: &Path) -> String {
    let name = path.to_string_lossy();
    name.replace(char::is_control, "?")
}
