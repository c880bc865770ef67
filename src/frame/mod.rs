//! The framed format: checksummed blocks, totals and a seek index. See `docs/format.md`.

mod ahead;
mod draft;
mod fields;
mod framer;
mod index;
mod ledger;
mod map;
mod reader;
mod record;
mod recovery;
mod walk;
mod writer;

pub(crate) use framer::Framer;
pub(crate) use index::{Extent, Index, Key};
pub(crate) use map::Map;
pub(crate) use reader::Reader;
pub(crate) use record::{LEAD, Label};
pub(crate) use writer::{FORKED, Writer};
