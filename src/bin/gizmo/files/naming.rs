//! What an output is called when the user does not say.

use std::path::{Path, PathBuf};

use super::is_standard;
use crate::failure::{Failure, Result};

const EXTENSION: &str = "gzm";

#[derive(Clone, Copy, PartialEq)]
pub enum Naming {
    /// `FILE` becomes `FILE.gzm`.
    Compressed,
    /// `FILE.gzm` becomes `FILE`.
    Restored,
    /// `FILE.gzm` becomes `FILE.recovered.gzm`.
    Recovered,
}

impl Naming {
    pub fn output_for(self, input: &Path) -> Result<PathBuf> {
        let stem = has_suffix(input).then(|| match input.with_extension("") {
            // What `-.gzm` holds is a file.
            dash if is_standard(&dash) => Path::new(".").join(dash),
            stem => stem,
        });
        match self {
            Self::Compressed => Ok(append(input, EXTENSION)),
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
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION))
}

fn append(path: &Path, extension: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.extend([".", extension].map(AsRef::as_ref));
    name.into()
}
