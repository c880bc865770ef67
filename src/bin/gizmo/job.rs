//! Runs a command's work on each of its files, with the habits of gzip and zstd.

use std::path::{Path, PathBuf};

use crate::args::{ArmorStyle, Armoring, Files, Inputs};
use crate::armor::{Armor, Repair};
use crate::failure::{Failure, Result};
use crate::figures::grouped;
use crate::files::{Input, Naming, Output, name_inside};
use crate::report;

/// How much of its input an output stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    /// All of it.
    Whole,
    /// Not enough to make the input again, so the input must stay.
    Partial,
    /// All that a classic stream gave, which may have been some other file. The input must stay.
    Unchecked,
    /// What was left of a damaged input. It is kept, but counts as a failure.
    Salvaged,
}

/// Calls `work` for each input, and reports its failure. True if there was none.
fn for_each(inputs: &Inputs, mut work: impl FnMut(&mut Input) -> Result<()>) -> bool {
    let mut is_success = true;
    for path in &inputs.paths {
        let result = Input::open(path).and_then(|mut input| work(&mut input));
        report::clear_bar();
        match result {
            Ok(()) => {}
            Err(Failure::OutputClosed) => break,
            Err(Failure::Message(message)) => {
                report::say(format_args!("{}: {message}", Input::name_of(path)));
                is_success = false;
            }
        }
    }
    is_success
}

/// Reads each input as a stream, and prints what `describe` says of it.
pub fn inspect(inputs: &Inputs, mut describe: impl FnMut(&mut Input) -> Result<String>) -> bool {
    for_each(inputs, |input| {
        if input.is_terminal() {
            return Err(Failure::new(
                "compressed data is not read from a terminal; name a file",
            ));
        }
        if !inputs.quiet {
            report::start_bar(&input.name, input.size());
        }
        let description = describe(input)?;
        report::clear_bar();
        print(description.as_bytes())
    })
}

/// Prints the result of a command that has only one, or reports its failure. True if it had none.
pub fn show(result: Result<Vec<u8>>) -> bool {
    let Err(Failure::Message(message)) = result.and_then(|text| print(&text)) else {
        return true;
    };
    report::say(message);
    false
}

fn print(text: &[u8]) -> Result<()> {
    if text.is_empty() {
        return Ok(());
    }
    let mut output = Output::standard()?;
    output.write(text)?;
    output.commit(false)
}

/// A command that makes an output of each input.
pub struct Conversion<'a> {
    files: &'a Files,
    naming: Naming,
    removes_input: bool,
    armor: Option<ArmorStyle>,
    is_classic: bool,
}

impl<'a> Conversion<'a> {
    pub fn new(files: &'a Files, naming: Naming, removes_input: bool) -> Self {
        Self {
            files,
            naming,
            removes_input,
            armor: None,
            is_classic: false,
        }
    }

    /// Has each output written as text, if the user asks for that.
    pub fn armored(self, armoring: Armoring, is_classic: bool) -> Self {
        Self {
            naming: match armoring.armor {
                Some(ArmorStyle::Base64) => Naming::Armored("asc"),
                Some(ArmorStyle::Uu) => Naming::Armored("uu"),
                None => self.naming,
            },
            armor: armoring.armor,
            is_classic,
            ..self
        }
    }

    pub fn run(&self, mut work: impl FnMut(&mut Input, &mut Output) -> Result<Outcome>) -> bool {
        for_each(&self.files.inputs, |input| {
            let mut output = self.create_output(input)?;
            // A bar would tear what is typed or printed.
            if !(self.files.inputs.quiet || input.is_terminal() || output.is_terminal()) {
                report::start_bar(&input.name, input.size());
            }
            let outcome = match work(input, &mut output)? {
                Outcome::Whole if input.has_repair(Repair::skips_text) => Outcome::Partial,
                outcome => outcome,
            };
            output.end_armor()?;
            let is_removal_asked = self.removes_input && input.path.is_some();
            let may_remove = is_removal_asked && outcome == Outcome::Whole && output.is_file();
            let (read, written) = (grouped(input.bytes_read()), grouped(output.bytes_written));
            let summary = format!("{read} bytes became {written}, in {}", output.name);
            output.commit(may_remove)?;
            if self.files.inputs.verbose {
                input.note(&summary);
            }
            if may_remove {
                input.remove()?;
            } else if is_removal_asked && outcome == Outcome::Unchecked {
                input.note(
                    "kept, since nothing can check a classic stream; add --classic to remove it",
                );
            } else if is_removal_asked {
                input.note("kept, since the output is not a file that holds all of it");
            }
            if outcome == Outcome::Salvaged {
                return Err(Failure::new(match self.naming {
                    Naming::Unarmored => "the payload may be damaged; what there was is saved",
                    _ => "the stream is damaged; what was intact is saved",
                }));
            }
            Ok(())
        })
    }

    fn create_output(&self, input: &Input) -> Result<Output> {
        let force = self.files.force;
        let reads_stream = matches!(self.naming, Naming::Restored | Naming::Recovered);
        if reads_stream && input.is_terminal() && !force {
            return Err(Failure::new(
                "compressed data is not read from a terminal; name a file, or use -f",
            ));
        }
        let path: PathBuf = match (&self.files.output, &input.path) {
            (Some(path), _) => path.clone(),
            (None, Some(path)) if !self.files.stdout => self.naming.output_for(path)?,
            _ => Path::new("-").into(),
        };
        let mut output = Output::create(&path, input, force)?;
        if !matches!(self.naming, Naming::Restored | Naming::Armored(_)) {
            output.refuse_terminal(force)?;
        }
        output.armor = self.armor.map(|style| match style {
            ArmorStyle::Base64 => Armor::base64(self.is_classic),
            ArmorStyle::Uu => Armor::uu(&name_inside(input.path.as_deref(), &path)),
        });
        Ok(output)
    }
}
