//! `gizmo manual` and `gizmo completions`, both made from the definitions behind `--help`.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use crate::args::Cli;
use crate::failure::{Failure, Result};

/// The sections that no option has a place for, as headings and paragraphs.
const TOPICS: [(&str, &[&str]); 4] = [
    (
        "EVENTS",
        &[
            "An event is a true or a false. A run of n is n trues and the false that closes them. \
         A position is the place of a true, counted from 0. \
         Events are read and written in four layouts: text, packed bits, positions and runs. \
         They may also be the pixels of a mask in PBM, PNG or COCO's run-length JSON, row by row.",
            "The framed format, which is the default, has checksums and can be sought in, joined and \
         recovered. The classic format is a byte for the exponent and a Rice code for each run. \
         It has no checksum, so damage and some truncations go unnoticed.",
        ],
    ),
    (
        "FILES",
        &[
            "With no file, or -, standard input goes to standard output. \
         Otherwise FILE becomes FILE.gzm and back, and the input is kept. \
         With several files, one failure does not stop the others.",
            "An output is written to a temporary file, which takes the input's mode and is renamed on \
         success. A device or FIFO is written in place.",
        ],
    ),
    (
        "DIAGNOSTICS",
        &[
            "Text that is wrong or ambiguous is refused, with its line, the cause and the cure. \
         Whatever is skipped, or does not fit the layout of the output, is mentioned on standard \
         error, even with -q.",
        ],
    ),
    ("SEE ALSO", &["gzip(1), zstd(1)"]),
];

pub fn completions(shell: clap_complete::Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "gizmo", &mut script);
    script
}

/// One page for all the commands, as roff.
pub fn page() -> Result<Vec<u8>> {
    let mut page = Vec::new();
    render(&mut page).map_err(|error| Failure::io("make the page", &error))?;
    Ok(page)
}

fn render(page: &mut Vec<u8>) -> io::Result<()> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    let source = concat!("gizmo ", env!("CARGO_PKG_VERSION"));
    let man = Man::new(cli.clone()).title("GIZMO").source(source);
    man.render_title(page)?;
    man.render_name_section(page)?;
    Roff::new().control("SH", ["SYNOPSIS"]).to_writer(page)?;
    for command in [&cli].into_iter().chain(cli.get_subcommands()) {
        let usage = command.clone().render_usage().to_string();
        let usage = usage.lines().next().unwrap_or_default();
        let usage = usage.trim_start_matches("Usage: ");
        Roff::new()
            .text([roman(usage)])
            .control("br", [])
            .to_writer(page)?;
    }
    man.render_description_section(page)?;
    render_examples(&cli, page)?;
    man.render_options_section(page)?;
    Roff::new().control("SH", ["COMMANDS"]).to_writer(page)?;
    for command in cli.get_subcommands() {
        render_command(command, page)?;
    }
    let mut roff = Roff::new();
    for (heading, paragraphs) in TOPICS {
        roff.control("SH", [heading]);
        for &paragraph in paragraphs {
            roff.text([roman(paragraph)]).control("sp", []);
        }
    }
    roff.to_writer(page)
}

fn render_command(command: &clap::Command, page: &mut Vec<u8>) -> io::Result<()> {
    Roff::new()
        .control("SS", ["gizmo", command.get_name()])
        .to_writer(page)?;
    let is_everywhere = |arg: &clap::Arg| matches!(arg.get_id().as_str(), "help" | "version");
    let own = command.clone().mut_args(|arg| {
        let is_hidden = is_everywhere(&arg);
        arg.hide(is_hidden)
    });
    let man = Man::new(own);
    let mut sections = Vec::new();
    man.render_description_section(&mut sections)?;
    man.render_options_section(&mut sections)?;
    // These are parts of the command's subsection, and not sections of their own.
    for line in sections.split_inclusive(|&byte| byte == b'\n') {
        if !line.starts_with(b".SH") {
            page.write_all(line)?;
        }
    }
    render_examples(command, page)
}

fn render_examples(command: &clap::Command, page: &mut Vec<u8>) -> io::Result<()> {
    let text = command
        .get_after_help()
        .map(ToString::to_string)
        .unwrap_or_default();
    let mut roff = Roff::new();
    roff.control("PP", []).control("nf", []);
    for line in text.lines() {
        roff.text([if line.ends_with(':') {
            bold(line)
        } else {
            roman(line)
        }]);
    }
    roff.control("fi", []).to_writer(page)
}
