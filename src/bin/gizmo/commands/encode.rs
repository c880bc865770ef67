//! `gizmo encode`.

use gizmo::{EncoderOptions, Format, Hint, Streak};

use crate::args::{BitOrder, Encode, Layout};
use crate::failure::{Failure, Result};
use crate::figures::counted;
use crate::files::{BUFFER_BYTES, Input, Naming, Output};
use crate::job::{Conversion, Outcome};
use crate::mask::{Mask, coco, pbm, png};
use crate::roaring;
use crate::text::{self, Item, Kind, Selection};
use crate::writer::{Writer, write_stream};

pub fn run(args: &Encode) -> bool {
    let is_joined = args.files.is_to_stdout();
    let mut first_shape = None;
    let conversion = Conversion::new(&args.files, Naming::Compressed, args.removal.rm);
    let conversion = conversion.armored(args.armor, args.classic);
    conversion.run(|input, output| {
        let layout = layout_of(args, input)?;
        let mask = match layout {
            Layout::Pbm => Some(pbm::open(input.clone())?),
            Layout::Png => Some(png::open(input.clone())?),
            Layout::Coco => Some(coco::open(input.clone())?),
            _ => None,
        };
        // Joined streams have the layout and the width of the first.
        let shape = (layout, mask.as_ref().map(|mask| mask.size.width));
        if is_joined && *first_shape.get_or_insert(shape) != shape {
            return Err(Failure::new(
                "it cannot join the first file, whose kind or width differs; encode each to a file of its own",
            ));
        }
        encode(args, layout, mask, input, output)
    })
}

fn layout_of(args: &Encode, input: &Input) -> Result<Layout> {
    Ok(match args.from {
        Some(layout) => layout,
        None if args.column.is_some() || args.condition.is_some() => Layout::Text,
        None if png::is_next(input)? => Layout::Png,
        None if pbm::is_next(input)? => Layout::Pbm,
        None if coco::is_next(input)? => Layout::Coco,
        None => Layout::Text,
    })
}

fn encode(
    args: &Encode,
    layout: Layout,
    mask: Option<Mask>,
    input: &mut Input,
    output: &mut Output,
) -> Result<Outcome> {
    if args.classic && output.has_earlier_content() {
        return Err(Failure::new(format!(
            "a classic stream cannot follow what {} already holds, since the whole would \
             decode to other events; write a new file, or leave out --classic",
            output.name
        )));
    }
    let own_width = mask.as_ref().map(|mask| mask.size.width as u64);
    if let Some((own, given)) = own_width
        .zip(args.width)
        .filter(|(own, given)| own != given)
    {
        return Err(Failure::new(format!(
            "the image is {own} pixels wide, but --width is {given}; leave it out"
        )));
    }
    let options = options(args, layout, mask.as_ref()).width(own_width.or(args.width).unwrap_or(0));
    write_stream(options, output, args.live.flush_every, |writer| {
        let mut encoding = Encoding {
            args,
            input,
            writer,
            length: 0,
            unsorted: Vec::new(),
            outcome: Outcome::Whole,
        };
        match (mask, layout) {
            (Some(mask), _) => encoding.read_mask(mask)?,
            _ if layout.is_roaring() => encoding.read_roaring(layout == Layout::Roaring64)?,
            (_, Layout::Bits) => encoding.read_bits()?,
            (_, Layout::Positions) if !args.sort => encoding.read_text(Kind::RisingNumbers)?,
            (_, Layout::Positions | Layout::Runs) => encoding.read_text(Kind::Numbers)?,
            _ => encoding.read_text(Kind::Events)?,
        }
        encoding.write_sorted()?;
        encoding.finish()?;
        Ok(encoding.outcome)
    })
}

fn options(args: &Encode, layout: Layout, mask: Option<&Mask>) -> EncoderOptions {
    let bit_order = args.bit_order.map(Into::into).unwrap_or_default();
    let hint = match layout {
        Layout::Bits => Hint::Bits(bit_order),
        Layout::Positions => Hint::Positions,
        Layout::Runs => Hint::Runs,
        Layout::Roaring => Hint::Roaring32,
        Layout::Roaring64 => Hint::Roaring64,
        _ => mask.map_or(Hint::Bools, |mask| mask.hint),
    };
    let options = args
        .audience
        .options(args.threads)
        .format(if args.classic {
            Format::Classic
        } else {
            Format::Framed
        })
        .level(args.effort.level())
        .bit_order(bit_order)
        .invert(args.invert)
        .hint(hint);
    args.exponent
        .map_or(options, |exponent| options.exponent(exponent))
}

struct Encoding<'a, 'b> {
    args: &'a Encode,
    input: &'a mut Input,
    writer: &'a Writer<'b>,
    /// The events written so far.
    length: u64,
    /// The positions that wait for `--sort`.
    unsorted: Vec<u64>,
    outcome: Outcome,
}

impl Encoding<'_, '_> {
    fn read_mask(&mut self, mask: Mask) -> Result<()> {
        if let Some(dropped) = (mask.pixels)(&mut |bits, count| self.write_bits(bits, count))? {
            self.note_loss(&dropped);
        }
        if self.args.classic || !self.args.audience.reads_width() {
            let width = mask.size.width;
            self.note_loss(&format!(
                "this format has no place for the width; decode it with --width {width}"
            ));
        }
        Ok(())
    }

    fn note_loss(&mut self, note: &str) {
        self.input.note(note);
        self.outcome = Outcome::Partial;
    }

    fn read_bits(&mut self) -> Result<()> {
        let mut buffer = vec![0; BUFFER_BYTES];
        while let bits @ [_, ..] = self.input.read_some(&mut buffer)? {
            let room = self.args.length.unwrap_or(u64::MAX) - self.length;
            let count = room.min(8 * bits.len() as u64) as usize;
            // Padding is the rest of the last byte, and zeros after it, as in a bitset of words.
            if bits[count.div_ceil(8)..].iter().any(|&byte| byte != 0) {
                return Err(self.too_long());
            }
            if count < 8 * bits.len() && !self.is_padding_restored(bits, count) {
                self.outcome = Outcome::Partial;
            }
            self.write_bits(bits, count)?;
        }
        Ok(())
    }

    /// Whether `decode`, which fills the last byte with zeros, gives back all that follows `count`.
    fn is_padding_restored(&self, bits: &[u8], count: usize) -> bool {
        match (&bits[count / 8..], count % 8, self.args.bit_order) {
            ([last], used @ 1.., Some(BitOrder::Msb)) => last << used == 0,
            ([last], used @ 1.., _) => last >> used == 0,
            _ => false,
        }
    }

    fn read_text(&mut self, kind: Kind) -> Result<()> {
        let selection = match (&self.args.condition, &self.args.column) {
            (Some(condition), _) => Selection::Where(condition),
            (None, Some(column)) => Selection::Column(kind, column),
            (None, None) => Selection::All(kind),
        };
        text::read(self.input.clone(), selection, |item| match item {
            Item::Events { bits, count } => self.write_bits(bits, count),
            Item::Numbers(runs) if self.args.from == Some(Layout::Runs) => self.write_runs(runs),
            Item::Numbers(positions) if self.args.sort => self.hold(positions),
            Item::Numbers(positions) => self.write_positions(positions),
            Item::Note(skipped) => {
                self.note_loss(skipped);
                Ok(())
            }
        })
    }

    fn read_roaring(&mut self, is_wide: bool) -> Result<()> {
        const BATCH: usize = 2048;
        let mut positions = Vec::new();
        roaring::read(&mut self.input.clone(), is_wide, |range| {
            let (start, last) = (*range.start(), *range.end());
            let is_long = last - start >= 64;
            positions.extend(if is_long { start..=start } else { range });
            if is_long || positions.len() >= BATCH {
                self.write_positions(&positions)?;
                positions.clear();
            }
            if is_long {
                self.grow_to(u128::from(last) + 1)?;
                let length = last - start;
                self.writer.streaks(&[Streak {
                    value: true,
                    length,
                }])?;
            }
            Ok(())
        })?;
        self.write_positions(&positions)
    }

    fn hold(&mut self, positions: &[u64]) -> Result<()> {
        let full = |_| Failure::new("too many positions to sort in memory; use `sort -nu`");
        self.unsorted.try_reserve(positions.len()).map_err(full)?;
        self.unsorted.extend_from_slice(positions);
        Ok(())
    }

    fn write_sorted(&mut self) -> Result<()> {
        let mut positions = std::mem::take(&mut self.unsorted);
        let count = positions.len();
        if !positions.is_sorted_by(|a, b| a < b) {
            self.outcome = Outcome::Partial;
        }
        positions.sort_unstable();
        positions.dedup();
        if positions.len() < count {
            let duplicates = counted((count - positions.len()) as u64, "duplicate");
            self.input.note(&format!("merged {duplicates}"));
        }
        self.write_positions(&positions)
    }

    fn write_bits(&mut self, bits: &[u8], count: usize) -> Result<()> {
        self.grow_to(u128::from(self.length) + count as u128)?;
        self.writer.bits(bits, count)
    }

    fn write_runs(&mut self, runs: &[u64]) -> Result<()> {
        let events: u128 = runs.iter().map(|&run| u128::from(run) + 1).sum();
        self.grow_to(u128::from(self.length) + events)?;
        self.writer.runs(runs)
    }

    fn write_positions(&mut self, positions: &[u64]) -> Result<()> {
        if let Some(length) = self.args.length
            && let Some(position) = positions.iter().find(|&&position| position >= length)
        {
            return Err(Failure::new(format!(
                "position {position} is past --length {length}; positions count from 0"
            )));
        }
        if let Some(&last) = positions.last() {
            self.grow_to(u128::from(last) + 1)?;
        }
        self.writer.positions(positions)
    }

    fn grow_to(&mut self, length: u128) -> Result<()> {
        let fits = |length: &u64| self.args.length.is_none_or(|limit| *length <= limit);
        self.length = length
            .try_into()
            .ok()
            .filter(fits)
            .ok_or_else(|| self.too_long())?;
        Ok(())
    }

    fn too_long(&self) -> Failure {
        Failure::new(match self.args.length {
            Some(length) => {
                format!("there are more events than --length {length}; raise it, or leave it out")
            }
            None => "there are 2^64 events or more, which no stream holds; split them".to_owned(),
        })
    }

    fn finish(&self) -> Result<()> {
        let lists_trues = |from: Layout| from == Layout::Positions || from.is_roaring();
        match self.args.length {
            Some(length) if self.args.from.is_some_and(lists_trues) => {
                return self.writer.streaks(&[Streak {
                    value: false,
                    length: length - self.length,
                }]);
            }
            Some(length) if length != self.length => {
                let events = counted(self.length, "event");
                return Err(Failure::new(format!(
                    "it ends after {events}, but --length is {length}; check that it is whole"
                )));
            }
            // This is what a failed export leaves.
            None if self.length == 0 => self
                .input
                .note("it holds no events, so the stream is empty"),
            _ => {}
        }
        Ok(())
    }
}
