//! The options of the form without a subcommand, which are those of gzip and zstd.

use clap::{Arg, ArgAction, ArgMatches, Args, FromArgMatches};

use super::commands::{Compress, Decode, Test};
use super::shared::{Armoring, Audience, Effort, Files, Limit, Removal, Threads, Trust};

#[derive(Args)]
pub struct Gzip {
    /// Restore bytes, events or pairs
    #[arg(short, long, alias = "uncompress")]
    decompress: bool,
    /// Check streams, and write nothing
    #[arg(short, long)]
    test: bool,
    /// List the sizes of streams
    #[arg(short, long)]
    list: bool,
    /// Keep the input, which is the default
    #[arg(short, long, overrides_with = "rm")]
    keep: bool,
    /// Store no name or time, as gizmo never does
    #[arg(short, long, hide = true)]
    no_name: bool,
    #[command(flatten)]
    level: Digit,
    #[command(flatten)]
    pub(super) trust: Trust,
    #[command(flatten)]
    audience: Audience,
    #[command(flatten)]
    armor: Armoring,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    limit: Limit,
    #[command(flatten)]
    pub(super) files: Files,
    #[command(flatten)]
    removal: Removal,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Compress,
    Restore,
    Test,
    List,
}

impl Gzip {
    pub fn action(&self) -> Action {
        match (self.list, self.test, self.decompress) {
            (true, ..) => Action::List,
            (_, true, _) => Action::Test,
            (.., true) => Action::Restore,
            _ => Action::Compress,
        }
    }

    pub fn as_compress(&self) -> Compress {
        Compress {
            effort: Effort {
                best: self.level.is_best,
            },
            audience: self.audience,
            armor: self.armor,
            threads: self.threads,
            files: self.files.clone(),
            removal: self.removal.clone(),
            ..Compress::default()
        }
    }

    pub fn as_decode(&self) -> Decode {
        Decode {
            trust: self.trust,
            threads: self.threads,
            limit: self.limit.clone(),
            files: self.files.clone(),
            removal: self.removal.clone(),
            ..Decode::default()
        }
    }

    pub fn as_test(&self) -> Test {
        Test {
            trust: self.trust,
            threads: self.threads,
            inputs: self.files.inputs.clone(),
        }
    }
}

/// Aliases and scripts add flags that may be there already.
pub(super) fn allow_repeats(option: Arg) -> Arg {
    let id = option.get_id().clone();
    if option.is_positional() {
        return option;
    }
    option.overrides_with(id)
}

/// `-1` to `-9`, of which the last one counts.
struct Digit {
    is_best: bool,
}

const DIGITS: [&str; 9] = ["1", "2", "3", "4", "5", "6", "7", "8", "9"];

/// gzip's default is 6, so whoever asks for more wants more than the default.
const FIRST_BEST: usize = 7;

impl Args for Digit {
    fn augment_args(command: clap::Command) -> clap::Command {
        command.args(DIGITS.into_iter().zip('1'..).map(|(id, digit)| {
            let flag = Arg::new(id).short(digit).action(ArgAction::SetTrue);
            let flag = flag.overrides_with_all(DIGITS);
            match digit {
                '1' => flag.long("fast").help("The default level, as are -2 to -6"),
                '9' => flag
                    .long("best")
                    .help("The smallest stream, more slowly, as with -7 and -8"),
                _ => flag.hide(true),
            }
        }))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Digit {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let is_best = DIGITS[FIRST_BEST - 1..]
            .iter()
            .any(|id| matches.get_flag(id));
        Ok(Self { is_best })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|digit| *self = digit)
    }
}
