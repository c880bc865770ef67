//! The `gizmo` command: files, text and terminals around the library, which does all the coding.

mod args;
mod armor;
mod commands;
mod failure;
mod figures;
mod files;
mod job;
mod mask;
mod os;
mod patient;
mod print;
mod reader;
mod report;
mod roaring;
mod text;
mod writer;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use args::Command;
use commands::{
    bytes, decode, demo, encode, gzip, info, manual, pairs, recover, sets, test, unarmor,
};
use gizmo::Operation;

fn main() -> ExitCode {
    let is_success = match args::parse() {
        Ok(command) => run(command),
        Err(error) if error.use_stderr() || io::stdout().is_terminal() => error.exit(),
        // The help and the version are results too, which clap would lose without a word.
        Err(help) => job::show(Ok(help.to_string().into())),
    };
    if is_success {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}

fn run(command: Command) -> bool {
    match command {
        Command::Gzip(args) => gzip::run(&args),
        Command::Encode(args) => encode::run(&args),
        Command::Decode(args) => decode::run(&args),
        Command::Compress(args) => bytes::compress(&args),
        Command::Decompress(args) => bytes::decompress(&args),
        Command::And(args) => job::show(sets::combine(Operation::And, &args)),
        Command::Or(args) => job::show(sets::combine(Operation::Or, &args)),
        Command::Xor(args) => job::show(sets::combine(Operation::Xor, &args)),
        Command::AndNot(args) => job::show(sets::combine(Operation::AndNot, &args)),
        Command::Query(args) => job::show(sets::query(&args)),
        Command::Quantize(args) => pairs::quantize(&args),
        Command::Restore(args) => pairs::restore(&args),
        Command::Unarmor(files) => unarmor::run(&files),
        Command::Info(args) => info::run(&args),
        Command::Test(args) => test::run(&args),
        Command::Recover(files) => recover::run(&files),
        Command::Demo(args) => job::show(demo::play(&args)),
        Command::Completions { shell } => job::show(Ok(manual::completions(shell))),
        Command::Manual => job::show(manual::page()),
    }
}
