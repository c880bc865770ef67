//! The coders of integers that every model shares.

pub(crate) mod ans;
pub(crate) mod binned;
pub(crate) mod huffman;
pub mod integer;
pub(crate) mod mixer;
pub(crate) mod range;
pub(crate) mod rough;
