//! The C interface as a file and as a binary: the header, the exports, and the pinned ABI.

mod header;

use std::path::Path;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}
