//! The codecs of events, one to a file, and the choice between them.

mod adaptive;
mod as_bytes;
mod best;
mod binned_gaps;
mod binned_pairs;
mod choice;
mod copies;
mod copy_list;
mod decoded;
mod edges;
mod factors;
mod filler;
mod gap_chunks;
mod geometric;
mod mixed;
mod modelled;
mod nested;
mod packed;
mod plain;
mod probe;
mod repeats;
mod rice_batches;
mod sample;
mod shape;
mod split_rice;
mod table;
mod trend;
mod workspace;

pub(crate) use choice::encode;
pub(crate) use decoded::Decoded;
pub(crate) use shape::Shape;
pub(crate) use table::Codec;
pub(crate) use workspace::Workspace;
