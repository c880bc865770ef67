//! What an output is called when the user does not say.

use std::path::{Path, PathBuf};

use super::is_standard;
use crate::failure::{Failure, Result};

const EXTENSION: &str = "gzm";

/// What armour is commonly saved as.
const ARMOR_EXTENSIONS: [&str; 5] = ["asc", "b64", "base64", "uu", "uue"];

#[derive(Clone, Copy, PartialEq)]
pub enum Naming {
    /// `FILE` becomes `FILE.gzm`.
    Compressed,
    /// `FILE` becomes `FILE.gzm`, and then this extension.
    Armored(&'static str),
    /// `FILE.asc` and the like become `FILE`, and any other `FILE.payload`.
    Unarmored,
    /// `FILE.gzm` becomes `FILE`, as do `FILE.gzm.asc` and the like.
    Restored,
    /// `FILE.gzm` becomes `FILE.recovered.gzm`.
    Recovered,
}

impl Naming {
    pub fn output_for(self, input: &Path) -> Result<PathBuf> {
        let unarmored = without_extension(input, &ARMOR_EXTENSIONS);
        let stem = without_extension(unarmored.as_deref().unwrap_or(input), &[EXTENSION]);
        match self {
            Self::Compressed => Ok(append(input, EXTENSION)),
            Self::Armored(extension) => Ok(append(&append(input, EXTENSION), extension)),
            Self::Unarmored => Ok(unarmored.unwrap_or_else(|| append(input, "payload"))),
            Self::Restored => stem.ok_or_else(|| {
                Failure::new("the name does not end in .gzm; name the output with -o, or use -c")
            }),
            Self::Recovered => {
                let stem = stem.as_deref().unwrap_or(input);
                Ok(append(&append(stem, "recovered"), EXTENSION))
            }
        }
    }
}

pub fn has_suffix(path: &Path) -> bool {
    without_extension(path, &[EXTENSION]).is_some()
}

/// The name in uuencode's `begin` line. It is not the output's own, which `uudecode` would overwrite.
pub fn name_inside(input: Option<&Path>, output: &Path) -> String {
    let stem = input.and_then(Path::file_name).unwrap_or("stream".as_ref());
    let name = format!("{}.{EXTENSION}", stem.to_string_lossy());
    match output.ends_with(&name) {
        true => format!("decoded-{name}"),
        false => name,
    }
}

fn without_extension(path: &Path, extensions: &[&str]) -> Option<PathBuf> {
    let found = path.extension()?;
    let is_known = extensions.iter().any(|it| found.eq_ignore_ascii_case(it));
    is_known.then(|| match path.with_extension("") {
        // What `-.gzm` holds is a file.
        dash if is_standard(&dash) => Path::new(".").join(dash),
        stem => stem,
    })
}

fn append(path: &Path, extension: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.extend([".", extension].map(AsRef::as_ref));
    name.into()
}
