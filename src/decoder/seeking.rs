//! Moving through a stream without delivering it.

use super::Decoder;
use super::reads::Stop;
use crate::classic;
use crate::error::{Error, Result};
use crate::events::sinks::SkipSink;
use crate::io::Step;
use crate::options::Content;
use crate::progress::{Progress, Skipped};

const PAST_THE_END: Error = Error::Argument("the position is past the end of the stream");

impl Decoder<'_> {
    /// Passes over at most `count` events or bytes, and counts the trues among them.
    ///
    /// Whole framed blocks are not decoded, and after `open` the seek index jumps over them unread.
    pub fn skip(&mut self, count: u64) -> Result<Progress<Skipped>> {
        self.discard(count, true)
    }

    /// Decodes and drops all that the input so far holds, to find its faults.
    pub fn verify(&mut self) -> Result<Progress<Skipped>> {
        self.discard(u64::MAX, false)
    }

    /// Makes `position` the next to be read. It decodes one framed block at most, and scans a
    /// classic stream.
    ///
    /// # Errors
    /// [`Error::State`] without `open`, or while recovering. [`Error::Argument`] past the end, and
    /// then the position stays as it was.
    pub fn seek(&mut self, position: u64) -> Result<()> {
        self.check_fault()?;
        if self.input.size().is_none() {
            return Err(Error::State("only an opened stream can seek"));
        }
        if self.options.recover {
            return Err(Error::State("a recovering decoder cannot seek"));
        }
        if self.state.length.is_some_and(|length| position > length) {
            return Err(PAST_THE_END);
        }
        let before = self.state.position;
        if position < before {
            self.go_back_to(position);
        }
        while self.state.position < position {
            if self.skip(position - self.state.position)? == Progress::End {
                return self.seek(before).and(Err(PAST_THE_END));
            }
        }
        Ok(())
    }

    /// Goes back to `position` or before it.
    fn go_back_to(&mut self, position: u64) {
        if let Some(distance) = self.pending.rewind(self.state.position - position) {
            self.state.position -= distance;
            return;
        }
        self.pending.clear();
        // A fault that no read has reached yet now lies ahead again.
        self.state.fault = None;
        if let Some(reader) = &mut self.state.classic {
            *reader = classic::Reader::new(reader.exponent(), self.options.keep_terminator);
            self.input.jump(1);
            self.state.position = 0;
        } else {
            let checkpoint = self.map.before(position).unwrap_or_default();
            self.framed.jump(checkpoint, &mut self.input);
            self.state.position = checkpoint.point.position;
        }
    }

    fn discard(&mut self, count: u64, may_pass: bool) -> Result<Progress<Skipped>> {
        let mut sink = SkipSink {
            remaining: count,
            trues: 0,
        };
        let stop = self.drain_into(&mut sink, may_pass);
        let skipped = Skipped {
            count: count - sink.remaining,
            trues: sink.trues,
        };
        if skipped.count > 0 {
            Ok(Progress::Filled(skipped))
        } else {
            self.report(stop, skipped)
        }
    }

    fn drain_into(&mut self, sink: &mut SkipSink, may_pass: bool) -> Stop {
        self.check_fault()?;
        while sink.remaining > 0 {
            let before = sink.remaining;
            match self.pending.content() {
                Some(Content::Bytes | Content::Pairs) => {
                    sink.drop_events(self.pending.take_items(before).len() as u64, 0)
                }
                Some(Content::Events) => {
                    self.pending
                        .deliver(sink, self.options.invert, u64::MAX)
                        .map_err(|_| self.fail(Error::Memory))?;
                }
                None => match self.pass_or_load(if may_pass { before } else { 0 })? {
                    Step::Loaded => {}
                    Step::Passed { length, trues } => {
                        sink.drop_events(length, self.trues_as_read(length, trues))
                    }
                    Step::Lost(loss) => return Ok(Progress::Lost(loss)),
                    Step::NeedsInput => return Ok(Progress::NeedsInput),
                    Step::End => return Ok(Progress::End),
                },
            }
            self.state.position += before - sink.remaining;
        }
        Ok(Progress::Filled(()))
    }

    fn pass_or_load(&mut self, passable: u64) -> Result<Step> {
        match self
            .map
            .before(self.state.position.saturating_add(passable))
        {
            Some(checkpoint)
                if self.state.fault.is_none() && self.framed.is_before(&checkpoint) =>
            {
                self.pending.make_way();
                Ok(self.framed.jump(checkpoint, &mut self.input))
            }
            _ => self.load(passable),
        }
    }
}
