//! Gives the shared library its SONAME, so that a program needs only `libgizmo.so.N` to run.

use std::env;

/// It rises only if the C ABI breaks. The Makefile reads it from this line.
const ABI_VERSION: u32 = 0;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let target = |key: &str| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    if target("VENDOR") == "apple" {
        // `make install` gives the library its install name, which needs the room.
        return println!("cargo::rustc-link-arg=-Wl,-headerpad_max_install_names");
    }
    if target("FAMILY") != "unix" {
        return;
    }
    let soname = format!("libgizmo.so.{ABI_VERSION}");
    // `rustc-cdylib-link-arg` would also rename the shared library of any crate that uses this one.
    println!("cargo::rustc-link-arg=-Wl,-soname,{soname}");
    #[cfg(unix)]
    link_beside_library(&soname);
}

/// Lets a program that was linked in the build tree run from there. Nothing else depends on it, so a
/// failure, most often because the link is there already, does not matter.
#[cfg(unix)]
fn link_beside_library(soname: &str) {
    let out_dir = std::path::PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    if let Some(profile_dir) = out_dir.ancestors().nth(3) {
        _ = std::os::unix::fs::symlink("libgizmo.so", profile_dir.join(soname));
    }
}
