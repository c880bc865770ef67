//! The classic format of Ruby Quiz #94: an exponent, and then each run as a Rice code.

mod exponent;
mod reader;
mod writer;

pub use exponent::best_exponent;
pub(crate) use reader::Reader;
pub(crate) use writer::Writer;
