//! PNG of any depth and colour type, with at most two values. It is written as one bit of grey.

use std::io::{self, BufReader, Write};

use gizmo::Hint;
use png::{BitDepth, ColorType, Decoder, DecodingError, Encoder, Reader, Transformations};

use super::interlace::Passes;
use super::picture::{Mask, NextRow, Sink, Size, reverse_bits};
use super::shades::Shades;
use crate::failure::{Failure, Result};
use crate::files::{BUFFER_BYTES, Input, Output};

const SIGNATURE: &[u8] = b"\x89PNG";

const MAX_HEIGHT: u64 = i32::MAX as u64;

pub fn is_next(input: &Input) -> Result<bool> {
    let head = input.peek(|head| head.len() < SIGNATURE.len() && SIGNATURE.starts_with(head))?;
    Ok(head.starts_with(SIGNATURE))
}

pub fn open(input: Input) -> Result<Mask> {
    let mut decoder = Decoder::new(BufReader::with_capacity(BUFFER_BYTES, input));
    let header = decoder.read_header_info().map_err(unreadable)?;
    let size = Size::new(header.width.into(), header.height.into())?;
    let is_packed = (header.color_type, header.bit_depth) == (ColorType::Grayscale, BitDepth::One);
    if !is_packed {
        decoder.set_transformations(Transformations::EXPAND);
    }
    let reader = decoder.read_info().map_err(unreadable)?;
    if reader.info().animation_control.is_some() {
        return Err(Failure::new("the PNG is animated; give one image a file"));
    }
    let (colour, depth) = reader.output_color_type();
    let shades = match depth {
        BitDepth::One => Shades::black_and_white(),
        _ => Shades::new(colour.samples(), depth as usize / 8),
    };
    let image = Image {
        reader,
        size,
        shades,
        is_packed,
    };
    Ok(Mask {
        size,
        hint: Hint::Png,
        pixels: Box::new(move |sink: Sink| image.read(sink)),
    })
}

fn unreadable(error: DecodingError) -> Failure {
    match error {
        DecodingError::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
            Failure::new("the PNG is cut short; check that it is whole")
        }
        DecodingError::IoError(error) => Failure::io("read it", &error),
        DecodingError::LimitsExceeded => {
            Failure::new("a row or a chunk of the PNG takes more than 64 MiB")
        }
        other => Failure::new(format!("not a sound PNG: {other}")),
    }
}

struct Image {
    reader: Reader<BufReader<Input>>,
    size: Size,
    shades: Shades,
    is_packed: bool,
}

impl Image {
    fn read(mut self, sink: Sink) -> Result<Option<String>> {
        let Size { width, height } = self.size;
        let mut row = self.size.blank_row();
        let mut emit = |row: &mut [u8], shades: &Shades| {
            if shades.is_first_true() {
                row.iter_mut().for_each(|byte| *byte = !*byte);
            }
            sink(row, width)
        };
        if self.reader.info().interlaced {
            let mut passes = Passes::new(self.size)?;
            while self.next_row(&mut row)? {
                passes.push(&row);
            }
            for y in 0..height as usize {
                passes.gather(y, &mut row);
                emit(&mut row, &self.shades)?;
            }
        } else {
            // Rows of the first value alone are only counted, until it is known which is true.
            let (mut held, mut blank) = (0, self.size.blank_row());
            for y in 1..=height {
                self.next_row(&mut row)?;
                if !self.shades.has_both() && y < height {
                    held += 1;
                    continue;
                }
                for _ in 0..std::mem::take(&mut held) {
                    blank.fill(0);
                    emit(&mut blank, &self.shades)?;
                }
                emit(&mut row, &self.shades)?;
            }
        }
        self.reader.finish().map_err(unreadable)?;
        Ok(self.shades.note().or(self.metadata_note()))
    }

    /// Sets the bits of the second value. A row of a pass fills only the start.
    fn next_row(&mut self, row: &mut [u8]) -> Result<bool> {
        let Some(pixels) = self.reader.next_row().map_err(unreadable)? else {
            return Ok(false);
        };
        let pixels = pixels.data();
        if self.is_packed {
            row[..pixels.len()].copy_from_slice(pixels);
            reverse_bits(&mut row[..pixels.len()]);
        } else {
            self.shades.sort(pixels, row)?;
        }
        Ok(true)
    }

    fn metadata_note(&self) -> Option<String> {
        let info = self.reader.info();
        let texts = info.uncompressed_latin1_text.len()
            + info.compressed_latin1_text.len()
            + info.utf8_text.len();
        let has_more = info.pixel_dims.is_some()
            || info.exif_metadata.is_some()
            || (self.is_packed && info.trns.is_some());
        (texts > 0 || has_more).then(|| "its metadata is not kept".to_owned())
    }
}

pub fn write(size: Size, next_row: NextRow, output: &mut Output) -> Result<()> {
    if size.height > MAX_HEIGHT {
        return Err(Failure::new(format!(
            "a PNG cannot have {} rows; use --to pbm, or --range",
            size.height
        )));
    }
    let mut relay = Relay {
        output,
        failure: None,
    };
    let written = write_to(&mut relay, size, next_row);
    relay.failure.map_or(written, Err)
}

fn write_to(relay: &mut Relay, size: Size, next_row: NextRow) -> Result<()> {
    let failure =
        |error: png::EncodingError| Failure::new(format!("cannot write the PNG: {error}"));
    let mut encoder = Encoder::new(relay, size.width as u32, size.height as u32);
    encoder.set_depth(BitDepth::One);
    let mut writer = encoder.write_header().map_err(failure)?;
    let mut rows = writer
        .stream_writer_with_size(BUFFER_BYTES)
        .map_err(failure)?;
    let mut row = size.blank_row();
    while next_row(&mut row)? {
        reverse_bits(&mut row);
        rows.write_all(&row)
            .map_err(|error| failure(error.into()))?;
    }
    rows.finish().map_err(failure)?;
    writer.finish().map_err(failure)
}

/// Keeps the output's own failure, since the encoder drops those of its last writes.
struct Relay<'a> {
    output: &'a mut Output,
    failure: Option<Failure>,
}

impl Write for Relay<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.failure.is_none() {
            self.failure = self.output.write(bytes).err();
        }
        match self.failure {
            Some(_) => Err(io::ErrorKind::Other.into()),
            None => Ok(bytes.len()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
