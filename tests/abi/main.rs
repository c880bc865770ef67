//! The C interface as a file and as a binary: the header, the exports, and the pinned ABI.

mod compilers;
mod declarations;
mod header;
#[cfg(target_os = "linux")]
mod library;
mod pinned;

use std::path::Path;
use std::process::Command;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// What a command prints. It must succeed.
fn output_of(command: &mut Command) -> String {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let complaints = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?} failed:\n{complaints}");
    String::from_utf8(output.stdout).unwrap()
}
