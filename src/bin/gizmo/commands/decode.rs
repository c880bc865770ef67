//! `gizmo decode`.

use gizmo::{Content, Decoder, Error, Hint, Progress};

use crate::args::{BitOrder, Decode, EventRange, Layout};
use crate::failure::{Failure, Result};
use crate::figures::counted;
use crate::files::{BUFFER_BYTES, Input, Naming, Output};
use crate::job::{Conversion, Outcome};
use crate::print::Printer;
use crate::reader::Reader;

/// The numbers of one read, whose text then fits a buffer of the usual size.
const NUMBERS: usize = BUFFER_BYTES / 21;

pub fn run(args: &Decode) -> bool {
    let conversion = Conversion::new(&args.files, Naming::Restored, args.removal.rm);
    conversion.run(|input, output| decode(args, input, output))
}

/// The end of the range, unless `--max-output` comes first.
fn stop(args: &Decode) -> Option<u64> {
    let range = args.range?;
    let limit = args.limit.max_output;
    range
        .end
        .filter(|end| limit.is_none_or(|limit| end - range.start <= limit))
}

fn decode(args: &Decode, input: &mut Input, output: &mut Output) -> Result<Outcome> {
    let start = args.range.unwrap_or_default().start;
    let options = args.limit.options().invert(args.invert);
    // The decoder's limit on output is what ends a range, in whatever layout.
    let options = stop(args).map_or(options, |stop| options.max_output(stop - start));
    let mut seekable = input.clone();
    let mut reader = Reader::open(input, options, args.trust)?;
    if start > 0 && input.size().is_some() {
        reader.allow_seeking(&mut seekable)?;
    }
    reader.skip_to(start)?;
    restore(args, input, reader, output)
}

/// Writes out the events of a reader that stands at the start of the range.
pub fn restore(
    args: &Decode,
    input: &Input,
    mut reader: Reader,
    output: &mut Output,
) -> Result<Outcome> {
    let range = args.range.unwrap_or_default();
    reader.expect(Content::Events)?;
    let is_unchecked = reader.is_classic() && !args.trust.classic;
    // Runs of billions are likelier to come from a foreign file of no known kind.
    if is_unchecked && let Some(exponent @ 32..) = reader.decoder.exponent() {
        input.note(&format!(
            "read as a classic stream with exponent {exponent}, though it may be some other file"
        ));
    }
    let hint = reader.decoder.hint();
    let layout = args.to.or(hint.map(Layout::from)).unwrap_or(Layout::Text);
    if args.bit_order.is_some() && layout != Layout::Bits {
        return Err(Failure::new(
            "it was not made from bits, so --bit-order needs --to bits",
        ));
    }
    let bit_order = match (args.bit_order, hint) {
        (None, Some(Hint::Bits(order))) => order,
        (order, _) => order.unwrap_or(BitOrder::Lsb).into(),
    };
    let mut decoding = Decoding {
        reader,
        output,
        range,
        stop: stop(args),
    };
    let shortfall = match layout {
        Layout::Text => decoding.print_text().map(|()| None)?,
        Layout::Bits => decoding.write_bits(bit_order)?,
        Layout::Positions => decoding.print_positions()?,
        Layout::Runs => decoding.print_numbers(Decoder::read_runs).map(|_| None)?,
    };
    decoding.output.flush()?;
    let position = decoding.reader.decoder.position();
    if range.end.is_some_and(|end| position < end) {
        let events = counted(position, "event");
        input.note(&format!(
            "the stream ends after {events}, before the range does"
        ));
    }
    let Some(shortfall) = shortfall else {
        return Ok(if is_unchecked {
            Outcome::Unchecked
        } else {
            Outcome::Whole
        });
    };
    input.note(&shortfall);
    Ok(Outcome::Partial)
}

struct Decoding<'a, 'b> {
    reader: Reader<'a>,
    output: &'b mut Output,
    range: EventRange,
    stop: Option<u64>,
}

impl<'a> Decoding<'a, '_> {
    /// Reads within the range. `None` at its end.
    fn read(
        &mut self,
        mut read: impl FnMut(&mut Decoder<'a>) -> gizmo::Result<Progress>,
    ) -> Result<Option<usize>> {
        self.reader.read_live(self.output, |decoder| {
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

    fn print_text(&mut self) -> Result<()> {
        let mut bits = vec![0; BUFFER_BYTES / 2];
        let mut printer = Printer::default();
        let capacity = 8 * bits.len();
        while let Some(count) = self.read(|decoder| decoder.read_bits(&mut bits, 0, capacity))? {
            printer.events(&bits, count, self.output)?;
        }
        Ok(())
    }

    /// Gives a note if the bits do not show where the events end.
    fn write_bits(&mut self, order: gizmo::BitOrder) -> Result<Option<String>> {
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
        let length = self.reader.decoder.position() - self.range.start;
        Ok(Some(format!(
            "the last byte is padded with {padding}; encode it again with --length {length}"
        )))
    }

    /// Gives a note if the positions do not show where the events end.
    fn print_positions(&mut self) -> Result<Option<String>> {
        let last = self.print_numbers(Decoder::read_positions)?;
        let length = self.reader.decoder.position();
        let falses = length - last.map_or(self.range.start, |last| last + 1);
        // Whoever gave the end of the range knows it.
        Ok((falses > 0 && self.range.end.is_none()).then(|| {
            let falses = counted(falses, "false");
            format!("positions do not show the {falses} at the end; encode them again with --length {length}")
        }))
    }

    /// Gives the last number.
    fn print_numbers(
        &mut self,
        read: fn(&mut Decoder<'a>, &mut [u64]) -> gizmo::Result<Progress>,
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
