//! The options of each subcommand.

use clap::{Args, value_parser};

use super::quantity::{self, EventRange};
use super::shared::{
    Armoring, Audience, Effort, Files, Inputs, Limit, Live, Removal, Threads, Trust,
};
use super::values::{BitOrder, Codec, Form, Layout};
use crate::text::{Column, Condition};

#[derive(Args)]
pub struct Encode {
    /// The layout of the input [default: the kind of mask that the file shows, or text]
    #[arg(long, value_name = "LAYOUT")]
    pub from: Option<Layout>,
    /// Read this column of a CSV or TSV, or this key of JSON Lines; numbers count from 1
    #[arg(long, value_name = "NAME|NUMBER", conflicts_with = "rm")]
    pub column: Option<Column>,
    /// Make an event of each row: status=ok, 'delay>15', or note= for an empty cell; also != < <= >=
    #[arg(long = "where", value_name = "CONDITION", conflicts_with_all = ["column", "rm"])]
    pub condition: Option<Condition>,
    /// Accept positions in any order, and duplicates; holds them all in memory
    #[arg(long)]
    pub sort: bool,
    /// The count of events: ends positions with falses, drops the padding of bits, checks the rest
    #[arg(long, value_name = "N")]
    pub length: Option<u64>,
    /// The events in a row, which the stream records [default: a mask's own, or gizmo looks for rows]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..), conflicts_with = "classic")]
    pub width: Option<u64>,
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
    pub audience: Audience,
    #[command(flatten)]
    pub threads: Threads,
    #[command(flatten)]
    pub live: Live,
    #[command(flatten)]
    pub armor: Armoring,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub removal: Removal,
}

#[derive(Args, Default)]
pub struct Decode {
    /// The layout of the output [default: the one that encode was given, or text]
    #[arg(long, value_name = "LAYOUT")]
    pub to: Option<Layout>,
    /// The pixels in a row of a mask [default: as the stream records]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    pub width: Option<u64>,
    /// Whether PBM pixels and COCO counts are spelled out [default: as encode was given, or packed]
    #[arg(long)]
    pub form: Option<Form>,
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
    pub trust: Trust,
    #[command(flatten)]
    pub threads: Threads,
    #[command(flatten)]
    pub limit: Limit,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub removal: Removal,
}

#[derive(Args, Default)]
pub struct Compress {
    /// How to compress [default: lz77, or bwt with --best]
    #[arg(long)]
    pub codec: Option<Codec>,
    #[command(flatten)]
    pub effort: Effort,
    /// The bytes in a block, up to 64M; more take more memory [default: 2M, or 8M for bwt]
    #[arg(long, value_name = "N", value_parser = quantity::block_size)]
    pub block_size: Option<usize>,
    /// The bytes in a row or a record, which the stream records [default: gizmo looks for them]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    pub width: Option<u64>,
    #[command(flatten)]
    pub audience: Audience,
    #[command(flatten)]
    pub threads: Threads,
    #[command(flatten)]
    pub live: Live,
    #[command(flatten)]
    pub armor: Armoring,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub removal: Removal,
}

#[derive(Args)]
pub struct Decompress {
    #[command(flatten)]
    pub threads: Threads,
    #[command(flatten)]
    pub limit: Limit,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub removal: Removal,
}

#[derive(Args)]
pub struct Quantize {
    /// The farthest that a restored pair may lie from its original, in the units of the values
    #[arg(long, value_name = "E", value_parser = quantity::distance, allow_negative_numbers = true)]
    pub max_error: f64,
    /// The two columns, by name or by number from 1 [default: the only two]
    #[arg(long, alias = "column", value_name = "X,Y", value_delimiter = ',')]
    pub columns: Vec<Column>,
    #[command(flatten)]
    pub armor: Armoring,
    #[command(flatten)]
    pub files: Files,
}

pub type Restore = Decompress;

#[derive(Args)]
pub struct Info {
    /// Print a line of JSON for each file
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub trust: Trust,
    #[command(flatten)]
    pub threads: Threads,
    #[command(flatten)]
    pub inputs: Inputs,
}

#[derive(Args)]
pub struct Test {
    #[command(flatten)]
    pub trust: Trust,
    #[command(flatten)]
    pub threads: Threads,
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
