//! `gizmo and`, `or`, `xor`, `and-not` and `query`.

use std::path::Path;

use gizmo::{Bitmap, Combination, Content, Error, Operation};

use crate::args::{Combine, Query, Trust};
use crate::failure::{Failure, Result};
use crate::figures::counted;
use crate::files::{Input, Output, Whole};
use crate::os::Metadata;
use crate::reader;
use crate::writer::write_stream;

/// The decoded blocks that a query keeps.
const KEPT_BYTES: u64 = 8 << 20;

/// Names the file that a failure belongs to.
fn within(path: &Path, failure: Failure) -> Failure {
    match failure {
        Failure::Message(message) => Failure::new(format!("{}: {message}", Input::name_of(path))),
        Failure::OutputClosed => failure,
    }
}

fn explain(error: Error) -> Failure {
    Failure::new(match error {
        Error::Corrupt { .. } | Error::Truncated { offset: 1.., .. } => {
            format!("{error}; `gizmo recover` saves what is intact")
        }
        Error::State(cause) if cause.contains("holds pairs") => {
            return reader::misfit(Some(Content::Pairs), Content::Events);
        }
        Error::State(_) => {
            "it holds bytes, not events; use `gizmo encode` to make a bitmap".to_owned()
        }
        Error::Format { cause, .. } if cause.contains("classic") => {
            format!("{error}; convert it with `gizmo decode -c FILE | gizmo encode`")
        }
        _ => error.to_string(),
    })
}

/// The file is closed again, so that any number can be combined.
fn open(path: &Path) -> Result<(Bitmap<Whole>, Metadata)> {
    let mut input = Input::open(path)?;
    if input.is_terminal() {
        return Err(Failure::new(
            "compressed data is not read from a terminal; name a file",
        ));
    }
    reader::unarmor(&input, Trust::default())?;
    reader::admit(&input)?;
    let mut whole = Whole::of(&mut input)?;
    let bytes = whole.as_ref();
    if let Some(end) = Bitmap::open(bytes)
        .err()
        .and_then(reader::end_before_garbage)
        && bytes[end as usize..].iter().all(|&byte| byte == 0)
    {
        reader::note_padding(&input, bytes.len() as u64 - end);
        whole.truncate(end as usize);
    }
    Ok((Bitmap::open(whole).map_err(explain)?, input.metadata))
}

/// Gives the text to print.
pub fn combine(operation: Operation, args: &Combine) -> Result<Vec<u8>> {
    let opened = args
        .paths
        .iter()
        .map(|path| open(path).map_err(|failure| within(path, failure)));
    let (bitmaps, files): (Vec<_>, Vec<_>) = opened.collect::<Result<_>>()?;
    let mut combination = Combination::new(operation, &bitmaps)?;
    let blame = |combination: &Combination, error| match combination.faulty_input() {
        Some(index) => within(&args.paths[index], explain(error)),
        None => error.into(),
    };
    if args.count {
        let count = combination
            .count()
            .map_err(|error| blame(&combination, error))?;
        return Ok(format!("{count}\n").into());
    }
    let path = args.output.as_deref().unwrap_or(Path::new("-"));
    let mut output = Output::create_from(path, &files, None, args.force)?;
    output.refuse_terminal(args.force)?;
    let options = args
        .audience
        .options(args.threads)
        .level(args.effort.level());
    let options = options.width(shared(&bitmaps, Bitmap::width).unwrap_or(0));
    let options = shared(&bitmaps, Bitmap::hint).map_or(options, |hint| options.hint(hint));
    write_stream(options, &mut output, None, |writer| {
        writer.until_done(|encoder| {
            combination
                .write(encoder)
                .map_err(|error| blame(&combination, error))
        })
    })?;
    output.commit(false).map(|()| Vec::new())
}

/// What all the inputs say alike of themselves, and so holds for their combination.
fn shared<T: PartialEq>(
    bitmaps: &[Bitmap<Whole>],
    label: fn(&Bitmap<Whole>) -> Option<T>,
) -> Option<T> {
    let first = label(&bitmaps[0]);
    bitmaps
        .iter()
        .all(|bitmap| label(bitmap) == first)
        .then_some(first)?
}

/// Gives the text to print.
pub fn query(args: &Query) -> Result<Vec<u8>> {
    answer(args).map_err(|failure| within(&args.path, failure))
}

fn answer(args: &Query) -> Result<Vec<u8>> {
    let (mut bitmap, _) = open(&args.path)?;
    bitmap.set_max_memory(KEPT_BYTES);
    let (question, mut lines) = (&args.question, Vec::new());
    let mut answers = vec![0; question.contains.len()];
    bitmap
        .contains_each(&question.contains, &mut answers)
        .map_err(explain)?;
    lines.extend(answers.iter().map(|&answer| (answer == 1).to_string()));
    for &position in &question.rank {
        lines.push(bitmap.rank(position).map_err(explain)?.to_string());
    }
    for &rank in &question.select {
        let position = bitmap.select(rank).map_err(explain)?.ok_or_else(|| {
            let trues = counted(bitmap.trues(), "true");
            Failure::new(format!(
                "it has {trues}, so none has rank {rank}; ranks count from 0"
            ))
        })?;
        lines.push(position.to_string());
    }
    for &from in &question.next {
        let none = || Failure::new(format!("it has no true at or after {from}"));
        lines.push(
            bitmap
                .next(from)
                .map_err(explain)?
                .ok_or_else(none)?
                .to_string(),
        );
    }
    Ok((lines.join("\n") + "\n").into())
}
