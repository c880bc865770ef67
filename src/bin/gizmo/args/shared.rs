//! The options that several commands have.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueHint};
use gizmo::{Compatibility, DecoderOptions, EncoderOptions, Level};

use super::quantity;
use super::values::{ArmorStyle, Release};

#[derive(Args, Clone, Default)]
pub struct Inputs {
    /// The files to read; - is standard input
    #[arg(value_name = "FILE", default_value = "-", value_hint = ValueHint::FilePath)]
    pub paths: Vec<PathBuf>,
    /// Show no progress bar
    #[arg(short, long, display_order = 200)]
    pub quiet: bool,
    /// Say what became of each file
    #[arg(short, long, display_order = 200)]
    pub verbose: bool,
}

#[derive(Args, Clone, Default)]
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

#[derive(Args, Clone, Default)]
pub struct Removal {
    /// Remove each input once its output is safely on disk
    #[arg(long, conflicts_with = "stdout")]
    pub rm: bool,
}

#[derive(Args, Clone, Default)]
pub struct Effort {
    /// Make the smallest stream, more slowly
    #[arg(long)]
    pub best: bool,
}

#[derive(Args, Clone, Default)]
pub struct Live {
    /// Hold nothing back for longer than this, such as 200ms or 5s
    #[arg(long, value_name = "TIME", value_parser = quantity::delay)]
    pub flush_every: Option<Duration>,
}

#[derive(Args, Clone, Copy, Default)]
pub struct Armoring {
    /// Write text that survives e-mail: base64 in FILE.gzm.asc, or with =uu, uuencode in FILE.gzm.uu
    #[arg(long, alias = "armour", value_name = "STYLE", num_args = 0..=1, require_equals = true, default_missing_value = "base64")]
    pub armor: Option<ArmorStyle>,
}

#[derive(Args, Clone, Default)]
pub struct Limit {
    /// Fail rather than restore more than N events, bytes or pairs; takes K, M, G and T
    #[arg(long, value_name = "N", value_parser = quantity::size)]
    pub max_output: Option<u64>,
}

#[derive(Args, Clone, Copy, Default)]
pub struct Trust {
    /// Read a classic stream, whatever else it looks like, and let --rm remove it
    #[arg(long)]
    pub classic: bool,
}

#[derive(Args, Clone, Copy, Default)]
pub struct Threads {
    /// Work on up to N blocks at once; 0 is one for each CPU. The output is the same [default: 1]
    #[arg(short = 'T', long, value_name = "N")]
    pub threads: Option<usize>,
}

#[derive(Args, Clone, Copy, Default)]
pub struct Audience {
    /// Write only what this release of gizmo reads; 0.1 has no place for a width [default: latest]
    #[arg(long, value_name = "RELEASE")]
    pub compatible: Option<Release>,
}

impl Threads {
    pub fn count(self) -> usize {
        self.threads.unwrap_or(1)
    }

    pub fn options(self) -> DecoderOptions {
        DecoderOptions::new().threads(self.count())
    }
}

impl Audience {
    pub fn reads_width(self) -> bool {
        self.compatible != Some(Release::V0_1)
    }

    pub fn options(self, threads: Threads) -> EncoderOptions {
        let compatibility = match self.compatible {
            Some(Release::V0_1) => Compatibility::V0_1,
            Some(Release::Latest) | None => Compatibility::Latest,
        };
        EncoderOptions::new()
            .compatibility(compatibility)
            .threads(threads.count())
    }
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
    pub fn options(&self, threads: Threads) -> DecoderOptions {
        let options = threads.options();
        self.max_output
            .map_or(options, |limit| options.max_output(limit))
    }
}
