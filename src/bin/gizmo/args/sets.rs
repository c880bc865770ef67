//! The options of the commands that take streams as sets.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::shared::{Audience, Effort, Threads};

#[derive(Args)]
pub struct Combine {
    /// Framed streams of events; - is standard input
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    pub paths: Vec<PathBuf>,
    /// Name the output [default: standard output]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Write to standard output, which is the default
    #[arg(short = 'c', long, conflicts_with = "output")]
    stdout: bool,
    /// Print how many trues the result has, and write no stream
    #[arg(long, conflicts_with_all = ["output", "best", "compatible"])]
    pub count: bool,
    /// Overwrite a file, and allow compressed data on a terminal
    #[arg(short, long)]
    pub force: bool,
    #[command(flatten)]
    pub effort: Effort,
    #[command(flatten)]
    pub audience: Audience,
    #[command(flatten)]
    pub threads: Threads,
}

#[derive(Args)]
pub struct Query {
    /// A framed stream of events; - is standard input
    #[arg(value_name = "FILE", default_value = "-", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,
    #[command(flatten)]
    pub question: Question,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Question {
    /// Print whether the event at position N is true or false
    #[arg(long, value_name = "N", value_delimiter = ',')]
    pub contains: Vec<u64>,
    /// Print how many trues come before position N
    #[arg(long, value_name = "N", value_delimiter = ',')]
    pub rank: Vec<u64>,
    /// Print the position of the true that has N others before it
    #[arg(long, value_name = "N", value_delimiter = ',')]
    pub select: Vec<u64>,
    /// Print the position of the first true at or after N
    #[arg(long, value_name = "N", value_delimiter = ',')]
    pub next: Vec<u64>,
}
