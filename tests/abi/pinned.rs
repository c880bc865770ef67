//! The header declares exactly what `pinned.txt` lists.
//!
//! Programs are built against those lines. Add to them freely; to change or remove one is to break
//! the ABI, which takes a new `ABI_VERSION` in `build.rs`.

use crate::declarations;

/// The library that the list describes.
pub const SONAME: &str = "libgizmo.so.0";

const PINNED: &str = include_str!("pinned.txt");

#[test]
fn nothing_is_removed_or_changed() {
    let declared = declarations::all();
    let broken: Vec<_> = PINNED
        .lines()
        .filter(|pinned| !declared.iter().any(|line| line == pinned))
        .collect();
    assert!(
        broken.is_empty(),
        "programs built for {SONAME} rely on these, which the header no longer has:\n{}",
        broken.join("\n")
    );
}

#[test]
fn every_addition_is_listed() {
    let mut unlisted = declarations::all();
    unlisted.retain(|line| !PINNED.lines().any(|pinned| pinned == line));
    assert!(
        unlisted.is_empty(),
        "add these to tests/abi/pinned.txt:\n{}",
        unlisted.join("\n")
    );
}
