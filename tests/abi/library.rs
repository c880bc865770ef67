//! The shared library that Cargo built beside this test.

use std::collections::BTreeSet;
use std::env;
use std::process::Command;

use crate::{declarations, output_of};

fn inspected_with(tool: &str, options: &[&str]) -> String {
    let library = env::current_exe().unwrap().with_file_name("libgizmo.so");
    output_of(Command::new(tool).args(options).arg(library))
}

#[test]
fn it_exports_the_functions_of_the_header_and_nothing_else() {
    let symbols = inspected_with("nm", &["--dynamic", "--defined-only"]);
    let exported: BTreeSet<_> = symbols
        .lines()
        .filter_map(|line| line.split(' ').next_back())
        .collect();
    let declarations = declarations::all();
    let declared: BTreeSet<_> = declarations
        .iter()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next())
        .collect();
    assert!(declared.contains("gizmo_version_string"));
    assert!(exported.iter().all(|name| name.starts_with("gizmo_")));
    let unmatched: Vec<_> = exported.symmetric_difference(&declared).collect();
    assert!(unmatched.is_empty(), "only one side has {unmatched:?}");
}

#[test]
fn its_soname_is_that_of_the_pinned_abi() {
    let soname = crate::pinned::SONAME;
    assert!(inspected_with("readelf", &["--dynamic"]).contains(&format!("[{soname}]")));
}
