//! The header compiles alone and without warnings, as C and as C++.

use std::process::Command;

use crate::{output_of, root};

/// A strict compiler for a standard such as `c99` or `c++11`, which reads the header first.
pub fn compiler(standard: &str) -> Command {
    let host = output_of(Command::new("rustc").args(["--print", "host-tuple"]));
    let is_cpp = standard.contains("++");
    let mut command = cc::Build::new()
        .host(host.trim())
        .target(host.trim())
        .opt_level(0)
        .cargo_metadata(false)
        .cpp(is_cpp)
        .std(standard)
        .get_compiler()
        .to_command();
    command
        .args(["-Wall", "-Wextra", "-Werror", "-pedantic", "-Wundef"])
        .args(["-x", if is_cpp { "c++" } else { "c" }])
        .arg("-include")
        .arg(root().join("include/gizmo.h"));
    command
}

/// Compiles a program that includes the header a second time, and gives its assembly.
fn assembly(standard: &str, flags: &[&str]) -> String {
    output_of(
        compiler(standard)
            .args(flags)
            .args(["-S", "-o", "-", "-I"])
            .args(["include", "tests/abi/user.c"].map(|path| root().join(path))),
    )
}

#[test]
fn the_header_is_clean_c() {
    for standard in ["c99", "c17"] {
        assembly(standard, &["-Wstrict-prototypes", "-Wredundant-decls"]);
    }
}

#[test]
fn the_header_is_clean_cpp_with_c_linkage() {
    for standard in ["c++11", "c++17"] {
        let assembly = assembly(standard, &["-Wold-style-cast"]);
        assert!(assembly.contains("gizmo_encoder_new"));
        assert!(!assembly.contains("_Z17gizmo_encoder_new"), "it is mangled");
    }
}
