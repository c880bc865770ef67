//! COCO's run lengths, which go down the columns. They are turned to and from rows by way of the
//! pixels that differ from the one above, so memory goes by the runs and not by the area.

use std::io::Read;

use gizmo::Hint;

use super::coco_json::{self, MAX_RUNS};
use super::picture::{MAX_WIDTH, Mask, NextRow, Sink, Size, flip, pixel};
use crate::failure::{Failure, Result};
use crate::files::{Input, Output};
use crate::text::Utf8;

/// Whether `input` is JSON whose first object, or one inside it, has a list or a string of `counts`.
pub fn is_next(input: &Input) -> Result<bool> {
    let verdict = |head: &[u8]| {
        let mut text = Vec::new();
        drop(Utf8::new(head).read_to_end(&mut text));
        text.retain(|byte| !byte.is_ascii_whitespace());
        let text = text.strip_prefix(b"[").unwrap_or(&text);
        let is_counts = |window: &[u8]| matches!(window, b"\"counts\":[" | b"\"counts\":\"");
        let mut depth = 0;
        let first_end = text.iter().position(|&byte| {
            depth += i32::from(byte == b'{') - i32::from(byte == b'}');
            depth == 0
        });
        // A piece of a byte-order mark is no text yet.
        let is_mark = matches!(
            head,
            [0xef | 0xfe | 0xff | 0] | [0xef, 0xbb] | [0xfe, 0xff, 0] | [0xff, 0xfe, _]
        );
        let has_counts = text[..first_end.unwrap_or(text.len())]
            .windows(10)
            .any(is_counts);
        (has_counts || (first_end.is_some() && !is_mark)).then_some(has_counts)
    };
    Ok(verdict(&input.peek(|head| verdict(head).is_none())?) == Some(true))
}

/// COCO counts in 32 bits. The limit also keeps a few bytes of input from taking hours.
fn check_area(width: u64, height: u64) -> Result<()> {
    if height > MAX_WIDTH || width * height > u32::MAX.into() {
        return Err(Failure::new(format!(
            "the mask is too large for COCO, which takes under 2^32 pixels and {MAX_WIDTH} rows at most"
        )));
    }
    Ok(())
}

pub fn open(input: Input) -> Result<Mask> {
    let runs = coco_json::read(Utf8::new(input))?;
    let size = Size::new(runs.width.into(), runs.height.into())?;
    check_area(runs.width.into(), size.height)?;
    let (height, area) = (runs.height, runs.width * runs.height);
    let total: u64 = runs.counts.iter().copied().map(u64::from).sum();
    if total != u64::from(area) {
        return Err(Failure::new(format!(
            "the counts add up to {total}, but a size of [{height}, {}] has {area} pixels",
            size.width
        )));
    }
    let hint = if runs.is_compressed {
        Hint::CocoCompressed
    } else {
        Hint::CocoPlain
    };
    let pixels = Box::new(move |sink: Sink| {
        let (mut row, mut changes) = (size.blank_row(), Vec::new());
        let mut start = 0;
        for (index, count) in runs.counts.into_iter().enumerate() {
            if start % height != 0 {
                changes.push((start % height, start / height));
            }
            if index % 2 == 1 {
                (start.div_ceil(height)..(start + count).div_ceil(height))
                    .for_each(|x| flip(&mut row, x as usize));
            }
            start += count;
        }
        changes.sort_unstable();
        let mut changes = changes.into_iter().peekable();
        for y in 0..height {
            while let Some((_, x)) = changes.next_if(|&(at, _)| at == y) {
                flip(&mut row, x as usize);
            }
            sink(&row, size.width)?;
        }
        Ok(runs
            .has_other_keys
            .then(|| "only the mask's `size` and `counts` are kept".to_owned()))
    });
    Ok(Mask { size, hint, pixels })
}

pub fn write(width: u64, is_plain: bool, next_row: NextRow, output: &mut Output) -> Result<()> {
    let (height, counts) = count_runs(Size::new(width, 1)?, next_row)?;
    let (opening, closing) = if is_plain {
        ('[', "]}\n")
    } else {
        ('"', "\"}\n")
    };
    output.write(format!("{{\"size\":[{height},{width}],\"counts\":{opening}").as_bytes())?;
    let (mut text, mut digits) = (Vec::new(), itoa::Buffer::new());
    for (index, &count) in counts.iter().enumerate() {
        text.clear();
        if is_plain {
            text.extend((index > 0).then_some(b','));
            text.extend(digits.format(count).as_bytes());
        } else {
            coco_json::compress(&counts, index, &mut text);
        }
        output.write(&text)?;
    }
    output.write(closing.as_bytes())
}

/// The height, and the runs down the columns of rows that each have `size`.
fn count_runs(size: Size, next_row: NextRow) -> Result<(u32, Vec<u32>)> {
    let (mut above, mut row) = (size.blank_row(), size.blank_row());
    let mut height = u32::from(next_row(&mut above)?);
    Size::new(size.width as u64, height.into())?;
    let top = above.clone();
    let mut changes = Vec::new();
    while next_row(&mut row)? {
        check_area(size.width as u64, u64::from(height) + 1)?;
        let differences = row.iter().zip(&above).map(|(now, before)| now ^ before);
        for (mut bits, first_x) in differences.zip((0..).step_by(8)) {
            while bits != 0 {
                changes.push((first_x + bits.trailing_zeros(), height));
                bits &= bits - 1;
            }
        }
        if changes.len() >= MAX_RUNS {
            return Err(Failure::new(coco_json::too_many_runs()));
        }
        std::mem::swap(&mut above, &mut row);
        height += 1;
    }
    // The top of a column follows the foot of the one before, and the first follows a false.
    let is_change = |&x: &usize| pixel(&top, x) != (x > 0 && pixel(&above, x - 1));
    changes.extend((0..size.width).filter(is_change).map(|x| (x as u32, 0)));
    changes.sort_unstable();
    changes.push((size.width as u32, 0));
    let mut start = 0;
    let count = |(x, y)| x * height + y - std::mem::replace(&mut start, x * height + y);
    Ok((height, changes.into_iter().map(count).collect()))
}
