//! Writes events out as text, bits, positions, runs or a Roaring bitmap.

use gizmo::{Decoder, Progress};

use super::window::Window;
use crate::failure::{Failure, Result};
use crate::figures::counted;
use crate::files::{BUFFER_BYTES, Output};
use crate::print::Printer;
use crate::reader::STREAKS;
use crate::roaring::Builder;

/// The numbers of one read, whose text then fits a buffer of the usual size.
const NUMBERS: usize = BUFFER_BYTES / 21;

pub struct Sequence<'a, 'b> {
    pub window: &'b mut Window<'a>,
    pub output: &'b mut Output,
}

impl<'a> Sequence<'a, '_> {
    fn read(
        &mut self,
        read: impl FnMut(&mut Decoder<'a>) -> gizmo::Result<Progress>,
    ) -> Result<Option<usize>> {
        self.window.read(Some(self.output), read)
    }

    pub fn print_text(&mut self) -> Result<()> {
        let mut bits = vec![0; BUFFER_BYTES / 2];
        let mut printer = Printer::default();
        let capacity = 8 * bits.len();
        while let Some(count) = self.read(|decoder| decoder.read_bits(&mut bits, 0, capacity))? {
            printer.events(&bits, count, self.output)?;
        }
        Ok(())
    }

    /// Gives a note if the bits do not show where the events end.
    pub fn write_bits(&mut self, order: gizmo::BitOrder) -> Result<Option<String>> {
        // A decoder's order is set before it has read the stream's hint, so it is changed here.
        let write = |bytes: &mut [u8], output: &mut Output| {
            if order == gizmo::BitOrder::MsbFirst {
                bytes
                    .iter_mut()
                    .for_each(|byte| *byte = byte.reverse_bits());
            }
            output.write(bytes)
        };
        let mut bits = vec![0; BUFFER_BYTES];
        // The events in the first byte of `bits`, which are too few to write.
        let mut held = 0;
        while let Some(count) =
            self.read(|d| d.read_bits(&mut bits, held, 8 * BUFFER_BYTES - held))?
        {
            let whole_bytes = (held + count) / 8;
            held = (held + count) % 8;
            write(&mut bits[..whole_bytes], self.output)?;
            bits[0] = bits
                .get(whole_bytes)
                .map_or(0, |byte| byte & !(0xff << held));
        }
        if held == 0 {
            return Ok(None);
        }
        write(&mut bits[..1], self.output)?;
        let padding = counted(8 - held as u64, "zero bit");
        let length = self.window.reader.decoder.position() - self.window.range.start;
        Ok(Some(format!(
            "the last byte is padded with {padding}; encode it again with --length {length}"
        )))
    }

    /// Gives a note if the positions do not show where the events end.
    pub fn print_positions(&mut self) -> Result<Option<String>> {
        let last = self.print_numbers(Decoder::read_positions)?;
        Ok(self.note_falses_after(last))
    }

    /// Gives the same note.
    pub fn write_roaring(&mut self, mut builder: Builder) -> Result<Option<String>> {
        let (mut streaks, mut position, mut last) = (STREAKS, self.window.range.start, None);
        while let Some(count) = self.read(|decoder| decoder.read_streaks(&mut streaks))? {
            for streak in &streaks[..count] {
                position += streak.length;
                if streak.value {
                    builder.add(position - streak.length, position)?;
                    last = Some(position - 1);
                }
            }
        }
        builder.write(self.output)?;
        Ok(self.note_falses_after(last))
    }

    fn note_falses_after(&self, last: Option<u64>) -> Option<String> {
        let length = self.window.reader.decoder.position();
        let falses = length - last.map_or(self.window.range.start, |last| last + 1);
        // Whoever gave the end of the range knows it.
        (falses > 0 && self.window.range.end.is_none()).then(|| {
            let falses = counted(falses, "false");
            format!("positions do not show the {falses} at the end; encode them again with --length {length}")
        })
    }

    pub fn print_runs(&mut self) -> Result<()> {
        // The decoder meets any padding before it can say that the last run is open.
        let mut has_unread = false;
        self.print_numbers(|decoder, runs| {
            has_unread = false;
            let primed = decoder.read_bools(&mut [])?;
            has_unread = matches!(primed, Progress::Filled(_));
            if has_unread {
                decoder.read_runs(runs)
            } else {
                Ok(primed)
            }
        })?;
        if has_unread && self.window.reader.is_padded {
            return Err(Failure::new(
                "open run: the events end in trues that no false closes; use --to text, bits or positions to get them",
            ));
        }
        Ok(())
    }

    /// Gives the last number.
    fn print_numbers(
        &mut self,
        mut read: impl FnMut(&mut Decoder<'a>, &mut [u64]) -> gizmo::Result<Progress>,
    ) -> Result<Option<u64>> {
        let mut numbers = vec![0; NUMBERS];
        let mut printer = Printer::default();
        let mut last = None;
        while let Some(count) = self.read(|decoder| read(decoder, &mut numbers))? {
            printer.numbers(&numbers[..count], self.output)?;
            last = numbers[..count].last().copied();
        }
        Ok(last)
    }
}
