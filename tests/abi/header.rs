//! `include/gizmo.h` is what cbindgen makes of `src/ffi`.

use std::{env, fs};

use crate::root;

const LINKAGE: &str = "
/* On Windows, define GIZMO_DLL to call gizmo.dll directly, and not through its import library's stubs. */
#if defined(_WIN32) && defined(GIZMO_DLL)
#define GIZMO_API __declspec(dllimport)
#else
#define GIZMO_API
#endif";

fn generated() -> String {
    let mut config = cbindgen::Config::from_file(root().join("cbindgen.toml")).unwrap();
    config.after_includes = Some(format!(
        "\n/* The version of this header. gizmo_version_string gives that of the library. */\n\
         #define GIZMO_VERSION_MAJOR {}\n#define GIZMO_VERSION_MINOR {}\n#define GIZMO_VERSION_PATCH {}\n\
         #define GIZMO_VERSION_STRING \"{}\"\n{LINKAGE}",
        env!("CARGO_PKG_VERSION_MAJOR"),
        env!("CARGO_PKG_VERSION_MINOR"),
        env!("CARGO_PKG_VERSION_PATCH"),
        env!("CARGO_PKG_VERSION"),
    ));
    // One at a time, so that the header reads in this order.
    let files = [
        "constants",
        "library",
        "encoder",
        "decoder",
        "whole",
        "bitmap",
        "pairs",
        "integer",
    ];
    let builder = files.iter().fold(
        cbindgen::Builder::new().with_config(config),
        |builder, file| builder.with_src(root().join(format!("src/ffi/{file}.rs"))),
    );
    let mut header = Vec::new();
    builder.generate().unwrap().write(&mut header);
    String::from_utf8(header).unwrap()
}

#[test]
fn the_header_is_current() {
    let path = root().join("include/gizmo.h");
    if env::var_os("GIZMO_REGENERATE").is_some() {
        fs::write(&path, generated()).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == generated(),
        "include/gizmo.h is stale: run `make header`"
    );
}
