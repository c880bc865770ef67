//! The commands and their options. The help, the manual page and the completions all come from here.

mod commands;
mod gzip;
mod misuse;
mod quantity;
mod sets;
mod shared;
mod values;

use std::env;
use std::io::{self, IsTerminal};

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};

pub use commands::{Compress, Decode, Decompress, Demo, Encode, Info, Quantize, Restore, Test};
pub use gzip::{Action, Gzip};
pub use quantity::EventRange;
pub use sets::{Combine, Query};
pub use shared::{Armoring, Files, Inputs, Trust};
pub use values::{ArmorStyle, BitOrder, Codec, Form, Layout};

/// Compress streams of true/false events, and files of any kind
///
/// With no command, gizmo compresses and restores files as gzip and zstd do, and keeps its input.
#[derive(Parser)]
#[command(
    name = "gizmo",
    version,
    propagate_version = true,
    args_conflicts_with_subcommands = true,
    mut_args = gzip::allow_repeats,
    after_help = "\
Examples:
  gizmo encode wins.txt                  0s and 1s to wins.txt.gzm
  gizmo encode --column up checks.csv    one column of a table
  gizmo decode -c wins.txt.gzm           and back, to standard output
  gizmo info wins.txt.gzm                size, entropy and charts
  gizmo book.txt                         any file, to book.txt.gzm
  gizmo -d book.txt.gzm                  and back
  tar -I gizmo -cf src.tar.gzm src       an archive

Exit status:
  0 for success, 1 for a failure, 2 for misuse"
)]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    gzip: Gzip,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(skip)]
    Gzip(Gzip),
    /// Compress events
    ///
    /// Text may be 0101..., a list or an array of 0/1, true/false or yes/no, or a column of a CSV, a
    /// TSV or JSON Lines, in UTF-8 or UTF-16. Positions and runs are text of whole numbers, in the same
    /// forms. A mask is a PBM, a PNG with two values, or COCO's run-length JSON.
    #[command(after_help = "\
Examples:
  gizmo encode wins.txt
  gizmo encode --column up checks.csv -o up.gzm
  gizmo encode --where 'status>=500' requests.jsonl -o errors.gzm
  gizmo encode mask.png
  gizmo encode --from roaring index.bin
  gizmo encode --from positions --length 1000000 hits.txt
  probe | gizmo encode --flush-every 1s > live.gzm")]
    Encode(Encode),
    /// Restore events
    ///
    /// Text comes out as one 0 or 1 a line, and positions and runs as one number a line.
    #[command(after_help = "\
Examples:
  gizmo decode wins.txt.gzm
  gizmo decode -c --to positions --range 5000..6000 wins.txt.gzm
  gizmo decode --to coco mask.png.gzm -o mask.json")]
    Decode(Decode),
    /// Compress any file
    #[command(after_help = "\
Examples:
  gizmo compress --best book.txt
  tar c src | gizmo compress > src.tar.gzm")]
    Compress(Compress),
    /// Restore a file made by compress
    #[command(after_help = "\
Examples:
  gizmo decompress book.txt.gzm
  gizmo decompress -c src.tar.gzm | tar x")]
    Decompress(Decompress),
    /// Keep the trues that every stream has
    #[command(after_help = "\
Examples:
  gizmo and late.gzm united.gzm -o both.gzm
  gizmo and late.gzm united.gzm --count")]
    And(Combine),
    /// Keep the trues that any stream has
    #[command(after_help = "Examples:\n  gizmo or days/*.gzm -o year.gzm")]
    Or(Combine),
    /// Keep the trues that an odd number of the streams have
    #[command(after_help = "Examples:\n  gizmo xor old.gzm new.gzm | gizmo decode --to positions")]
    Xor(Combine),
    /// Keep the trues of the first stream that no other has
    #[command(after_help = "Examples:\n  gizmo and-not all.gzm cancelled.gzm diverted.gzm --count")]
    AndNot(Combine),
    /// Look up positions in a stream, without decoding the rest
    ///
    /// Positions and ranks count from 0. An option takes several numbers between commas, and each
    /// answer gets a line.
    #[command(after_help = "\
Examples:
  gizmo query hits.gzm --contains 5,70000
  gizmo query hits.gzm --rank 1000000
  gizmo query hits.gzm --select 0")]
    Query(Query),
    /// Compress pairs of measurements to a stated accuracy
    ///
    /// The input is two columns of a CSV or a TSV, such as a GPS track or I/Q samples. Each pair is
    /// rounded to a hexagonal grid, and comes back within the maximum error, in a straight line.
    #[command(after_help = "\
Examples:
  gizmo quantize --max-error 0.01 samples.csv
  gizmo quantize --max-error 1e-5 --columns lon,lat track.csv -o track.gzm")]
    Quantize(Quantize),
    /// Restore the pairs made by quantize, as CSV
    #[command(after_help = "Examples:\n  gizmo restore track.gzm -o rounded.csv")]
    Restore(Restore),
    /// Write the payload of base64 or uuencode, whatever it is
    ///
    /// This undoes what mail does to text, and mentions each repair. FILE.asc, FILE.b64 and FILE.uu
    /// become FILE, and any other FILE.payload; the name in a begin line is never used. The commands
    /// that read streams need none of this, since they know armour by themselves.
    #[command(after_help = "Examples:\n  gizmo unarmor message.txt -o archive.tar.gz")]
    Unarmor(Files),
    /// Describe a stream, and draw its events
    #[command(after_help = "\
Examples:
  gizmo info wins.txt.gzm
  gizmo info --json *.gzm | jq .trues")]
    Info(Info),
    /// Check streams, and write nothing
    #[command(after_help = "Examples:\n  gizmo test *.gzm")]
    Test(Test),
    /// Save what is intact in a damaged stream
    ///
    /// FILE.gzm becomes FILE.recovered.gzm. Lost events become falses and lost bytes zeros, so that
    /// all that follows keeps its position. Each loss is listed, and makes the exit status 1.
    #[command(after_help = "Examples:\n  gizmo recover damaged.gzm -o saved.gzm")]
    Recover(Files),
    /// Play roulette, and compress the losses and wins
    #[command(after_help = "Examples:\n  gizmo demo --events 1000000 --probability 0.99")]
    Demo(Demo),
    /// Print the completion script for a shell
    #[command(after_help = "Examples:\n  source <(gizmo completions bash)")]
    Completions {
        /// The shell that will run the script
        shell: clap_complete::Shell,
    },
    /// Print the manual page, as roff
    #[command(after_help = "Examples:\n  gizmo manual | man -l -")]
    Manual,
}

/// Parses the process's arguments. An error may also be a request for the help or the version.
pub fn parse() -> Result<Command, clap::Error> {
    if env::args_os().len() == 1 && io::stdout().is_terminal() {
        let kind = ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand;
        return Err(clap::Error::raw(kind, Cli::command().render_help()));
    }
    let parsed = Cli::try_parse()?;
    let command = parsed.command.unwrap_or(Command::Gzip(parsed.gzip));
    let mut cli = Cli::command();
    let (name, misuse) = match &command {
        Command::Gzip(gzip) => ("", gzip.misuse(&cli).or(gzip.files.misuse())),
        Command::Encode(encode) => ("encode", encode.misuse().or(encode.files.misuse())),
        Command::Decode(decode) => ("decode", decode.misuse().or(decode.files.misuse())),
        Command::Compress(compress) => ("compress", compress.files.misuse()),
        Command::Decompress(decompress) => ("decompress", decompress.files.misuse()),
        Command::And(combine) => ("and", combine.misuse()),
        Command::Or(combine) => ("or", combine.misuse()),
        Command::Xor(combine) => ("xor", combine.misuse()),
        Command::AndNot(combine) => ("and-not", combine.misuse()),
        Command::Quantize(quantize) => ("quantize", quantize.misuse().or(quantize.files.misuse())),
        Command::Restore(restore) => ("restore", restore.files.misuse()),
        Command::Unarmor(files) => ("unarmor", files.misuse()),
        Command::Recover(files) => ("recover", files.misuse()),
        _ => return Ok(command),
    };
    let Some(misuse) = misuse else {
        return Ok(command);
    };
    cli.build();
    let mut subcommand = cli.find_subcommand(name).unwrap_or(&cli).clone();
    Err(subcommand.error(ErrorKind::ArgumentConflict, misuse))
}
