//! `gizmo quantize` and `gizmo restore`.

use std::fmt::Write;

use gizmo::{Content, Error, Quantizer};

use crate::args::{Quantize, Restore, Trust};
use crate::failure::{Failure, Result};
use crate::files::{Naming, Output};
use crate::job::{Conversion, Outcome};
use crate::reader::{PAIRS, Reader};
use crate::text;

pub fn quantize(args: &Quantize) -> bool {
    let conversion = Conversion::new(&args.files, Naming::Compressed, false);
    conversion.armored(args.armor, false).run(|input, output| {
        let (mut quantizer, mut stream) = (Quantizer::new(args.max_error)?, Vec::new());
        let mut is_empty = true;
        let columns = args.columns.first_chunk();
        let note = |note: &str| input.note(note);
        text::read_pairs(input.clone(), columns, note, |pair, line| {
            is_empty = false;
            let written = quantizer.write(&[pair], &mut stream);
            written.map_err(|error| match error {
                Error::Pair { .. } => Failure::new(format!("line {line}: {error}")),
                _ => error.into(),
            })?;
            match stream[..] {
                [] => Ok(()),
                _ => output.write(&std::mem::take(&mut stream)),
            }
        })?;
        if is_empty {
            input.note("it holds no pairs, so the stream is empty");
        }
        quantizer.finish(&mut stream)?;
        output.write(&stream)?;
        Ok(Outcome::Partial)
    })
}

pub fn restore(args: &Restore) -> bool {
    Conversion::new(&args.files, Naming::Restored, args.removal.rm).run(|input, output| {
        let reader = Reader::open(input, args.limit.options(args.threads), Trust::default())?;
        print(reader, output)
    })
}

/// Each value has the fewest digits that read back as the same double.
pub fn print(mut reader: Reader, output: &mut Output) -> Result<Outcome> {
    let (mut pairs, mut text) = (PAIRS, String::new());
    reader.expect(Content::Pairs)?;
    while let Some(count) = reader.read_live(Some(output), |from| from.read_pairs(&mut pairs))? {
        text.clear();
        for [x, y] in &pairs[..count] {
            _ = writeln!(text, "{x:?},{y:?}");
        }
        output.write(text.as_bytes())?;
    }
    Ok(Outcome::Whole)
}
