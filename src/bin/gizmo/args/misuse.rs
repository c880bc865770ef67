//! The combinations of options that are misuse because of their values, which clap cannot express.

use std::env;

use super::commands::{Decode, Encode, Quantize};
use super::gzip::{Action, Gzip};
use super::sets::Combine;
use super::shared::Files;
use super::values::Layout;
use crate::files::is_standard;

impl Gzip {
    pub(super) fn misuse(&self, cli: &clap::Command) -> Option<&'static str> {
        let first = &self.files.inputs.paths[0];
        let is_command = cli.find_subcommand(first).is_some() || first.as_os_str() == "help";
        if is_command && env::args_os().all(|argument| argument != "--") {
            Some("a command comes before its options; write a file of that name as ./NAME")
        } else if self.trust.classic && self.action() == Action::Compress {
            Some("--classic needs -d, -t or -l; to write that format, use `gizmo encode`")
        } else {
            None
        }
    }
}

impl Files {
    pub fn is_to_stdout(&self) -> bool {
        self.stdout || self.output.as_deref().is_some_and(is_standard)
    }

    pub(super) fn misuse(&self) -> Option<&'static str> {
        (self.inputs.paths.len() > 1 && self.output.is_some() && !self.is_to_stdout())
            .then_some("-o names the output of one file; use -c to join several")
    }
}

impl Encode {
    pub(super) fn misuse(&self) -> Option<&'static str> {
        let from = self.from.unwrap_or(Layout::Text);
        if self.sort && from != Layout::Positions {
            Some("--sort needs --from positions")
        } else if self.sort && self.live.flush_every.is_some() {
            Some("--sort waits for the end of the input, so it cannot be used with --flush-every")
        } else if self.bit_order.is_some() && from != Layout::Bits {
            Some("--bit-order needs --from bits")
        } else if self.column.is_some() && (from == Layout::Bits || from.is_mask()) {
            Some("--column picks from text, so it cannot be used with bits or a mask")
        } else if self.column.is_some() && from.is_roaring() {
            Some("--column picks from text, so it cannot be used with a Roaring bitmap")
        } else if self.condition.is_some() && from != Layout::Text {
            Some("--where makes events of text, so it cannot be used with another --from")
        } else if self.classic && self.files.is_to_stdout() && self.files.inputs.paths.len() > 1 {
            Some("classic streams cannot be joined; give one file, or leave out --classic")
        } else {
            None
        }
    }
}

impl Quantize {
    pub(super) fn misuse(&self) -> Option<&'static str> {
        (!matches!(self.columns.len(), 0 | 2))
            .then_some("--columns takes two names or numbers, such as lon,lat or 2,3")
    }
}

impl Decode {
    pub(super) fn misuse(&self) -> Option<&'static str> {
        (self.bit_order.is_some() && self.to.is_some_and(|layout| layout != Layout::Bits))
            .then_some("--bit-order needs --to bits")
    }
}

impl Combine {
    pub(super) fn misuse(&self) -> Option<&'static str> {
        (self.paths.iter().filter(|path| is_standard(path)).count() > 1)
            .then_some("standard input can be read only once")
    }
}
