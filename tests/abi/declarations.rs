//! What the header declares, as the C preprocessor sees it.

use crate::compilers::compiler;
use crate::output_of;

/// Each constant, type and function, on one line and with single spaces.
pub fn all() -> Vec<String> {
    let source = output_of(compiler("c99").args(["-E", "-P", "-dD", "/dev/null"]));
    let (directives, code): (Vec<_>, Vec<_>) =
        source.lines().partition(|line| line.starts_with('#'));
    // The include guard, the linkage and the version are no part of the ABI.
    let constants = directives
        .into_iter()
        .map(single_spaced)
        .filter(|line| line.starts_with("#define GIZMO_"))
        .filter(|line| line != "#define GIZMO_H" && line != "#define GIZMO_API")
        .filter(|line| !line.starts_with("#define GIZMO_VERSION_"));
    let code = code.join(" ");
    let statements = code
        .split_inclusive(';')
        .filter(|statement| statement.contains("gizmo_"))
        .map(single_spaced);
    constants.chain(statements).collect()
}

fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
