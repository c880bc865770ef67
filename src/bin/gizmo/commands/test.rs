//! `gizmo test`.

use crate::args::Test;
use crate::job;
use crate::reader::Reader;

pub fn run(args: &Test) -> bool {
    job::inspect(&args.inputs, |input| {
        let mut reader = Reader::open(input, args.threads.options(), args.trust)?;
        reader.check_rest()?;
        if reader.is_classic() {
            input.note("it reads as a classic stream, which has no checksum to show damage");
        } else if args.inputs.verbose {
            input.note("OK");
        }
        Ok(String::new())
    })
}
