//! Writes events out as a mask.

use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use gizmo::Hint;
use tempfile::SpooledTempFile;

use super::window::Window;
use crate::args::{Decode, Form, Layout};
use crate::failure::{Failure, Result};
use crate::figures::counted;
use crate::files::Output;
use crate::mask::{NextRow, Size, clear_padding, coco, pbm, png};

/// A header gives the height, which a pipe shows only at its end. Its rows wait in memory up to the
/// first limit, and then in a temporary file up to the second.
const SPOOL_MEMORY_BYTES: usize = 8 << 20;
const MAX_SPOOL_BYTES: u64 = 1 << 30;

/// Gives a note if the last row had to be filled.
pub fn write(
    args: &Decode,
    layout: Layout,
    window: &mut Window,
    output: &mut Output,
) -> Result<Option<String>> {
    let decoder = &window.reader.decoder;
    let hint = decoder.hint();
    let width = args.width.or(decoder.width()).ok_or_else(|| {
        Failure::new(
            "the stream records no width, which a mask needs; give --width, or use --to text",
        )
    })?;
    if !window.range.start.is_multiple_of(width) {
        return Err(Failure::new(format!(
            "a mask starts with a whole row, so start --range at a multiple of {width}"
        )));
    }
    let was_plain = matches!(
        (layout, hint),
        (Layout::Pbm, Some(Hint::PbmPlain)) | (Layout::Coco, Some(Hint::CocoPlain))
    );
    let is_plain = args.form.map_or(was_plain, |form| form == Form::Plain);
    let height = window.length()?.map(|length| length.div_ceil(width));
    let mut rows = Rows {
        window,
        size: Size::new(width, height.unwrap_or(1))?,
        // A 1 is black in PBM and white in PNG, and a picture should look the same in both.
        is_negative: matches!(
            (hint.map(Layout::from), layout),
            (Some(Layout::Pbm), Layout::Png) | (Some(Layout::Png), Layout::Pbm)
        ),
        padding: 0,
    };
    let mut write_image = |size, next_row: NextRow| match layout {
        Layout::Png => png::write(size, next_row, output),
        _ => pbm::write(size, is_plain, next_row, output),
    };
    match (layout, height) {
        (Layout::Coco, _) => coco::write(width, is_plain, &mut |row| rows.next(row), output)?,
        (_, Some(_)) => write_image(rows.size, &mut |row| rows.next(row))?,
        (_, None) => {
            let (size, mut spool) = rows.spool()?;
            let mut left = 0..size.height;
            write_image(size, &mut |row| {
                let read = left.next().map(|_| spool.read_exact(row));
                Ok(read.transpose().map_err(cannot_spool)?.is_some())
            })?;
        }
    }
    let falses = counted(rows.padding as u64, "false");
    Ok((rows.padding > 0).then(|| format!("the last row is short, and is filled with {falses}")))
}

struct Rows<'a, 'b> {
    window: &'b mut Window<'a>,
    size: Size,
    is_negative: bool,
    padding: usize,
}

impl Rows<'_, '_> {
    fn next(&mut self, row: &mut [u8]) -> Result<bool> {
        let (width, mut filled) = (self.size.width, 0);
        while filled < width {
            match self.window.read(None, |decoder| {
                decoder.read_bits(row, filled, width - filled)
            })? {
                Some(count) => filled += count,
                None if filled == 0 => return Ok(false),
                None => break,
            }
        }
        self.padding = width - filled;
        clear_padding(row, filled);
        if self.is_negative {
            row.iter_mut().for_each(|byte| *byte = !*byte);
            clear_padding(row, width);
        }
        Ok(true)
    }

    fn spool(&mut self) -> Result<(Size, impl Read + use<>)> {
        let mut spool = BufWriter::new(SpooledTempFile::new(SPOOL_MEMORY_BYTES));
        let (mut row, mut height) = (self.size.blank_row(), 0);
        while self.next(&mut row)? {
            height += 1;
            if height * row.len() as u64 > MAX_SPOOL_BYTES {
                return Err(Failure::new(
                    "a mask of more than 1 GiB must come from a whole framed file, which tells its height",
                ));
            }
            spool.write_all(&row).map_err(cannot_spool)?;
        }
        let mut spool = spool
            .into_inner()
            .map_err(|error| cannot_spool(error.into()))?;
        spool.rewind().map_err(cannot_spool)?;
        Ok((
            Size::new(self.size.width as u64, height)?,
            BufReader::new(spool),
        ))
    }
}

fn cannot_spool(error: io::Error) -> Failure {
    Failure::io("hold the rows in a temporary file", &error)
}
