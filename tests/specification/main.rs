//! Holds the library, the pages under `docs/format` and the golden streams to one another.

mod agreement;
mod container;
mod decoder;
mod examples;
mod golden;
mod hostile;
mod mixed;
mod pairs;
mod structured;
#[path = "../support/mod.rs"]
mod support;
mod verdict;
