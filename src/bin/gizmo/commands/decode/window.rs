//! The events of a stream that fall in a range.

use gizmo::{Decoder, Error, Progress};

use crate::args::EventRange;
use crate::failure::Result;
use crate::files::Output;
use crate::reader::Reader;

pub struct Window<'a> {
    pub reader: Reader<'a>,
    pub range: EventRange,
    /// The end of the range, unless `--max-output` comes first.
    pub stop: Option<u64>,
}

impl<'a> Window<'a> {
    /// Reads within the range. `None` at its end. Any `output` is flushed before a wait for input.
    pub fn read(
        &mut self,
        output: Option<&mut Output>,
        mut read: impl FnMut(&mut Decoder<'a>) -> gizmo::Result<Progress>,
    ) -> Result<Option<usize>> {
        self.reader.read_live(output, |decoder| {
            let Some(stop) = self.stop else {
                return read(decoder);
            };
            if decoder.position() == stop {
                return Ok(Progress::End);
            }
            match read(decoder) {
                // Only a run stops short of the limit: one that the range cuts.
                Err(Error::Limit { limit, .. }) if limit == stop - self.range.start => {
                    match stop - decoder.position() {
                        0 => Ok(Progress::End),
                        trues => Err(Error::OpenRun { trues }),
                    }
                }
                result => result,
            }
        })
    }

    /// How many events there are, if that can be known without reading them.
    pub fn length(&self) -> Result<Option<u64>> {
        let end = |length: u64| length.min(self.range.end.unwrap_or(length));
        Ok(self
            .reader
            .length()?
            .map(|length| end(length).saturating_sub(self.range.start)))
    }
}
