//! What the fuzz targets share. Their oracles are those of the ordinary tests.

#[path = "../../tests/support"]
pub mod support {
    pub mod choices;
    pub mod data;
    pub mod fields;
    pub mod forge;
    pub mod pipes;
    pub mod plain;
    pub mod scenes;
    pub mod structures;
    pub mod wander;
    pub mod wild;
}
#[path = "../../tests/specification/decoder/mod.rs"]
pub mod decoder;
#[path = "../../tests/specification/verdict.rs"]
pub mod verdict;

mod choppy;
mod mend;
mod oracle;

pub use choppy::Choppy;
pub use mend::mended;
pub use oracle::{affordable, check_decoding, rng_of};
