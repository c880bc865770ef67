//! The commands and their options. The help, the manual page and the completions all come from here.

mod misuse;
mod quantity;

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint, value_parser};
use gizmo::{DecoderOptions, Hint, Level};

use crate::text::Column;

pub use misuse::parse;
pub use quantity::EventRange;

/// Compress streams of true/false events, and files of any kind
#[derive(Parser)]
#[command(
    name = "gizmo",
    version,
    propagate_version = true,
    after_help = "\
Examples:
  gizmo encode wins.txt                  0s and 1s to wins.txt.gzm
  gizmo encode --column up checks.csv    one column of a table
  gizmo decode -c wins.txt.gzm           and back, to standard output
  gizmo info wins.txt.gzm                size, entropy and charts
  gizmo compress book.txt                any file, to book.txt.gzm

Exit status:
  0 for success, 1 for a failure, 2 for misuse"
)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compress events
    ///
    /// Text may be 0101..., a list or an array of 0/1, true/false or yes/no, or a column of a CSV or
    /// TSV, in UTF-8 or UTF-16. Positions and runs are text of whole numbers, in the same forms.
    #[command(after_help = "\
Examples:
  gizmo encode wins.txt
  gizmo encode --column up checks.csv -o up.gzm
  gizmo encode --from positions --length 1000000 hits.txt
  probe | gizmo encode --flush-every 1s > live.gzm")]
    Encode(Encode),
    /// Restore events
    ///
    /// Text comes out as one 0 or 1 a line, and positions and runs as one number a line.
    #[command(after_help = "\
Examples:
  gizmo decode wins.txt.gzm
  gizmo decode -c --to positions --range 5000..6000 wins.txt.gzm")]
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
    /// Describe a stream, and draw its events
    #[command(after_help = "\
Examples:
  gizmo info wins.txt.gzm
  gizmo info --json *.gzm | jq .trues")]
    Info(Info),
    /// Check streams, and write nothing
    #[command(after_help = "Examples:\n  gizmo test *.gzm")]
    Test(Inputs),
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

#[derive(Args)]
pub struct Inputs {
    /// The files to read; - is standard input
    #[arg(value_name = "FILE", default_value = "-", value_hint = ValueHint::FilePath)]
    pub paths: Vec<PathBuf>,
    /// Show no progress bar
    #[arg(short, long, display_order = 200)]
    pub quiet: bool,
}

#[derive(Args)]
pub struct Files {
    /// Name the output; - is standard output
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Write to standard output
    #[arg(short = 'c', long, conflicts_with = "output")]
    pub stdout: bool,
    /// Overwrite files, and allow compressed data on a terminal
    #[arg(short, long)]
    pub force: bool,
    #[command(flatten)]
    pub inputs: Inputs,
}

#[derive(Args)]
pub struct Removal {
    /// Remove each input once its output is safely on disk
    #[arg(long, conflicts_with = "stdout")]
    pub rm: bool,
}

#[derive(Args)]
pub struct Effort {
    /// Make the smallest stream, more slowly
    #[arg(long)]
    pub best: bool,
}

#[derive(Args)]
pub struct Live {
    /// Hold nothing back for longer than this, such as 200ms or 5s
    #[arg(long, value_name = "TIME", value_parser = quantity::delay)]
    pub flush_every: Option<Duration>,
}

#[derive(Args)]
pub struct Limit {
    /// Fail rather than restore more than N events or bytes; takes K, M, G and T
    #[arg(long, value_name = "N", value_parser = quantity::size)]
    pub max_output: Option<u64>,
}

#[derive(Args)]
pub struct Encode {
    /// The layout of the input
    #[arg(long, value_name = "LAYOUT", default_value = "text")]
    pub from: Layout,
    /// Read this column of a CSV or TSV; numbers count from 1
    #[arg(long, value_name = "NAME|NUMBER", conflicts_with = "rm")]
    pub column: Option<Column>,
    /// Accept positions in any order, and duplicates; holds them all in memory
    #[arg(long)]
    pub sort: bool,
    /// The count of events: ends positions with falses, drops the padding of bits, checks the rest
    #[arg(long, value_name = "N")]
    pub length: Option<u64>,
    /// Which bit of a byte comes first, with --from bits [default: lsb]
    #[arg(long, value_name = "ORDER")]
    pub bit_order: Option<BitOrder>,
    /// Swap true and false; the stream does not record it
    #[arg(long)]
    pub invert: bool,
    #[command(flatten)]
    pub effort: Effort,
    /// Write the classic format: the smallest for short messages, but with no checksum
    #[arg(long, conflicts_with = "best")]
    pub classic: bool,
    /// The classic exponent, 0 to 63 [default: the best for the first events]
    #[arg(long, value_name = "K", requires = "classic", value_parser = value_parser!(u8).range(..=63))]
    pub exponent: Option<u8>,
    #[command(flatten)]
    pub live: Live,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub removal: Removal,
}

#[derive(Args)]
pub struct Decode {
    /// The layout of the output [default: the one that encode was given, or text]
    #[arg(long, value_name = "LAYOUT")]
    pub to: Option<Layout>,
    /// Only events A to B-1, counted from 0; either may be left out
    #[arg(long, value_name = "A..B", value_parser = quantity::range, conflicts_with = "rm")]
    pub range: Option<EventRange>,
    /// Which bit of a byte comes first, with --to bits [default: as encode was given, or lsb]
    #[arg(long, value_name = "ORDER")]
    pub bit_order: Option<BitOrder>,
    /// Swap true and false, which undoes encode --invert
    #[arg(long)]
    pub invert: bool,
    #[command(flatten)]
    pub limit: Limit,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub removal: Removal,
}

#[derive(Args)]
pub struct Compress {
    /// How to compress [default: lz77, or bwt with --best]
    #[arg(long)]
    pub codec: Option<Codec>,
    #[command(flatten)]
    pub effort: Effort,
    /// The bytes in a block, up to 64M; more take more memory [default: 2M, or 8M for bwt]
    #[arg(long, value_name = "N", value_parser = quantity::block_size)]
    pub block_size: Option<usize>,
    #[command(flatten)]
    pub live: Live,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub removal: Removal,
}

#[derive(Args)]
pub struct Decompress {
    #[command(flatten)]
    pub limit: Limit,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub removal: Removal,
}

#[derive(Args)]
pub struct Info {
    /// Print a line of JSON for each file
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub inputs: Inputs,
}

#[derive(Args)]
pub struct Demo {
    /// How many spins to play
    #[arg(long, value_name = "N", default_value_t = 10_000, value_parser = value_parser!(u32).range(1..=100_000_000))]
    pub events: u32,
    /// The chance of a true, which is a loss
    #[arg(long, value_name = "P", default_value = "36/37", value_parser = quantity::probability)]
    pub probability: f64,
    /// Play the same spins again [default: a new seed each time]
    #[arg(long, value_name = "S")]
    pub seed: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Layout {
    Text,
    Bits,
    Positions,
    Runs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum BitOrder {
    Lsb,
    Msb,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Codec {
    Rle,
    Lz77,
    Bwt,
}

impl Effort {
    pub fn level(&self) -> Level {
        if self.best {
            Level::Best
        } else {
            Level::Default
        }
    }
}

impl Limit {
    pub fn options(&self) -> DecoderOptions {
        let options = DecoderOptions::new();
        self.max_output
            .map_or(options, |limit| options.max_output(limit))
    }
}

impl From<BitOrder> for gizmo::BitOrder {
    fn from(order: BitOrder) -> Self {
        match order {
            BitOrder::Lsb => Self::LsbFirst,
            BitOrder::Msb => Self::MsbFirst,
        }
    }
}

impl From<Hint> for Layout {
    fn from(hint: Hint) -> Self {
        match hint {
            Hint::Bits(_) => Self::Bits,
            Hint::Positions => Self::Positions,
            Hint::Runs => Self::Runs,
            _ => Self::Text,
        }
    }
}

impl From<Codec> for gizmo::Codec {
    fn from(codec: Codec) -> Self {
        match codec {
            Codec::Rle => Self::Rle,
            Codec::Lz77 => Self::Lz77,
            Codec::Bwt => Self::Bwt,
        }
    }
}
