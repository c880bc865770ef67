//! The combinations of options that are misuse because of their values, which clap cannot express.

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use super::{Cli, Command, Decode, Encode, Files, Layout};
use crate::files::is_standard;

/// Parses the process's arguments. An error may also be a request for the help or the version.
pub fn parse() -> Result<Command, clap::Error> {
    let command = Cli::try_parse()?.command;
    let (name, misuse) = match &command {
        Command::Encode(encode) => ("encode", encode.misuse().or(encode.files.misuse())),
        Command::Decode(decode) => ("decode", decode.misuse().or(decode.files.misuse())),
        Command::Compress(compress) => ("compress", compress.files.misuse()),
        Command::Decompress(decompress) => ("decompress", decompress.files.misuse()),
        Command::Recover(files) => ("recover", files.misuse()),
        _ => return Ok(command),
    };
    let Some(misuse) = misuse else {
        return Ok(command);
    };
    let mut cli = Cli::command();
    cli.build();
    let mut subcommand = cli.find_subcommand(name).unwrap_or(&cli).clone();
    Err(subcommand.error(ErrorKind::ArgumentConflict, misuse))
}

impl Files {
    fn is_to_stdout(&self) -> bool {
        self.stdout || self.output.as_deref().is_some_and(is_standard)
    }

    fn misuse(&self) -> Option<&'static str> {
        (self.inputs.paths.len() > 1 && self.output.is_some() && !self.is_to_stdout())
            .then_some("-o names the output of one file; use -c to join several")
    }
}

impl Encode {
    fn misuse(&self) -> Option<&'static str> {
        if self.sort && self.from != Layout::Positions {
            Some("--sort needs --from positions")
        } else if self.sort && self.live.flush_every.is_some() {
            Some("--sort waits for the end of the input, so it cannot be used with --flush-every")
        } else if self.bit_order.is_some() && self.from != Layout::Bits {
            Some("--bit-order needs --from bits")
        } else if self.column.is_some() && self.from == Layout::Bits {
            Some("--column picks from text, so it cannot be used with --from bits")
        } else if self.classic && self.files.is_to_stdout() && self.files.inputs.paths.len() > 1 {
            Some("classic streams cannot be joined; give one file, or leave out --classic")
        } else {
            None
        }
    }
}

impl Decode {
    fn misuse(&self) -> Option<&'static str> {
        (self.bit_order.is_some() && self.to.is_some_and(|layout| layout != Layout::Bits))
            .then_some("--bit-order needs --to bits")
    }
}
