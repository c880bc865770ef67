//! `gizmo test`.

use gizmo::{DecoderOptions, Format};

use crate::args::Inputs;
use crate::job;
use crate::reader::Reader;

pub fn run(inputs: &Inputs) -> bool {
    job::inspect(inputs, |input| {
        let mut reader = Reader::new(input, DecoderOptions::new());
        reader.check_rest()?;
        if reader.decoder.format() == Some(Format::Classic) {
            input.note("it reads as a classic stream, which has no checksum to show damage");
        }
        Ok(String::new())
    })
}
