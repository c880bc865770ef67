//! `gizmo decode`.

mod picture;
mod sequence;
mod window;

use gizmo::{Content, Hint};

use crate::args::{BitOrder, Decode, Layout};
use crate::failure::{Failure, Result};
use crate::figures::counted;
use crate::files::{Input, Naming, Output};
use crate::job::{Conversion, Outcome};
use crate::reader::Reader;
use crate::roaring::Builder;
use sequence::Sequence;
use window::Window;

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
    let options = args.limit.options(args.threads).invert(args.invert);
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
    if args.width.is_some() && !layout.is_mask() {
        return Err(Failure::new(
            "--width shapes a mask, so it needs --to pbm, png or coco",
        ));
    }
    if args.form.is_some() && !matches!(layout, Layout::Pbm | Layout::Coco) {
        return Err(Failure::new("--form needs --to pbm or coco"));
    }
    let bit_order = match (args.bit_order, hint) {
        (None, Some(Hint::Bits(order))) => order,
        (order, _) => order.unwrap_or(BitOrder::Lsb).into(),
    };
    let mut window = Window {
        reader,
        range,
        stop: stop(args),
    };
    let mut sequence = Sequence {
        window: &mut window,
        output,
    };
    let shortfall = match layout {
        Layout::Text => sequence.print_text().map(|()| None)?,
        Layout::Bits => sequence.write_bits(bit_order)?,
        Layout::Positions => sequence.print_positions()?,
        Layout::Runs => sequence.print_runs().map(|()| None)?,
        Layout::Roaring | Layout::Roaring64 => {
            let has_own_limit = args.limit.max_output.is_some();
            sequence.write_roaring(Builder::new(layout == Layout::Roaring64, has_own_limit))?
        }
        Layout::Pbm | Layout::Png | Layout::Coco => {
            picture::write(args, layout, &mut window, output)?
        }
    };
    output.flush()?;
    let position = window.reader.decoder.position();
    if range.end.is_some_and(|end| position < end) {
        let events = counted(position, "event");
        input.note(&format!(
            "the stream ends after {events}, before the range does"
        ));
    }
    let loses_shape = hint.is_some_and(|hint| Layout::from(hint).is_mask()) && !layout.is_mask();
    Ok(match shortfall.inspect(|note| input.note(note)) {
        None if is_unchecked => Outcome::Unchecked,
        None if !loses_shape => Outcome::Whole,
        _ => Outcome::Partial,
    })
}
