//! `gizmo unarmor`.

use crate::args::Files;
use crate::armor::{Repair, Wanted};
use crate::failure::Failure;
use crate::files::{BUFFER_BYTES, Naming};
use crate::job::{Conversion, Outcome};

pub fn run(files: &Files) -> bool {
    let mut buffer = vec![0; BUFFER_BYTES];
    Conversion::new(files, Naming::Unarmored, false).run(|input, output| {
        if !input.unarmor(Wanted::Anything, u64::MAX)? {
            return Err(Failure::new("it holds no base64 or uuencode"));
        }
        while let bytes @ [_, ..] = input.read_some(&mut buffer)? {
            output.write(bytes)?;
            output.flush()?;
        }
        Ok(match input.has_repair(Repair::is_loss) {
            true => Outcome::Salvaged,
            false => Outcome::Whole,
        })
    })
}
