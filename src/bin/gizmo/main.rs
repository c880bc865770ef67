//! The `gizmo` command: files, text and terminals around the library, which does all the coding.

mod args;
mod commands;
mod failure;
mod figures;
mod files;
mod job;
mod print;
mod reader;
mod report;
mod text;
mod writer;

use std::process::ExitCode;

use args::Command;
use commands::{bytes, decode, demo, encode, info, manual, recover, test};

fn main() -> ExitCode {
    let is_success = match args::parse().unwrap_or_else(|error| error.exit()) {
        Command::Encode(args) => encode::run(&args),
        Command::Decode(args) => decode::run(&args),
        Command::Compress(args) => bytes::compress(&args),
        Command::Decompress(args) => bytes::decompress(&args),
        Command::Info(args) => info::run(&args),
        Command::Test(inputs) => test::run(&inputs),
        Command::Recover(files) => recover::run(&files),
        Command::Demo(args) => job::show(demo::play(&args)),
        Command::Completions { shell } => job::show(Ok(manual::completions(shell))),
        Command::Manual => job::show(manual::page()),
    };
    if is_success {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}
