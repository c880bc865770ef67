//! `gizmo` with no subcommand, which behaves as gzip and zstd do.

use gizmo::{Content, Decoder};

use super::{bytes, decode, pairs, test};
use crate::args::{Action, Compress, Decode, Gzip, Test};
use crate::failure::Result;
use crate::files::{Input, Naming, has_suffix};
use crate::job::{self, Conversion};
use crate::reader::Reader;
use crate::report;

pub fn run(args: &Gzip) -> bool {
    match args.action() {
        Action::Compress => compress(args.as_compress()),
        Action::Restore => restore(&args.as_decode()),
        Action::Test => test::run(&args.as_test()),
        Action::List => list(&args.as_test()),
    }
}

fn compress(mut args: Compress) -> bool {
    // Whoever names the output, or pipes it, expects every input in it.
    if !args.files.stdout && args.files.output.is_none() {
        args.files.inputs.paths.retain(|path| {
            let is_done = has_suffix(path) && path.is_file();
            if is_done {
                let name = Input::name_of(path);
                report::say(format_args!("{name}: passed over, since it ends in .gzm"));
            }
            !is_done
        });
    }
    bytes::compress(&args)
}

fn restore(args: &Decode) -> bool {
    Conversion::new(&args.files, Naming::Restored, args.removal.rm).run(|input, output| {
        let mut reader = Reader::open(input, args.limit.options(args.threads), args.trust)?;
        let _ = reader.prime()?;
        match reader.decoder.content() {
            Some(Content::Bytes) => bytes::restore(reader, output),
            Some(Content::Pairs) => pairs::print(reader, output),
            _ => decode::restore(args, input, reader, output),
        }
    })
}

fn list(args: &Test) -> bool {
    let mut heading = Some(row([
        "compressed",
        "uncompressed",
        "ratio",
        "content",
        "name",
    ]));
    job::inspect(&args.inputs, |input| {
        let row = describe(input, args)?;
        Ok(heading.take().unwrap_or_default() + &row)
    })
}

fn describe(input: &Input, args: &Test) -> Result<String> {
    let mut reader = Reader::open(input, args.threads.options(), args.trust)?;
    let skip_all = |decoder: &mut Decoder| decoder.skip(u64::MAX);
    while reader.read(skip_all)?.is_some() {}
    let (size, length) = (reader.bytes_read, reader.decoder.position());
    let (content, plain_bytes) = match reader.decoder.content() {
        Some(Content::Bytes) => ("bytes", length),
        Some(Content::Pairs) => ("pairs", length.saturating_mul(16)),
        _ => ("events", length.div_ceil(8)),
    };
    let ratio = format!("{:.3}", plain_bytes as f64 / size as f64);
    let (size, length) = (size.to_string(), length.to_string());
    Ok(row([&size, &length, &ratio, content, &input.name]))
}

fn row([size, length, ratio, content, name]: [&str; 5]) -> String {
    format!("{size:>12} {length:>14} {ratio:>9} {content:<7} {name}\n")
}
