//! The payload of an input that is armoured, with a word to the user of each repair.

use std::collections::BTreeSet;
use std::io::{self, Read};

use crate::armor::{Repair, Unarmor, Wanted};
use crate::report;
use crate::text::Utf8;

pub struct Armored {
    payload: Unarmor<Utf8<Box<dyn Read + Send>>>,
    name: String,
    pub repairs: BTreeSet<Repair>,
    /// No checksum will show whether the repairs were right.
    is_classic: bool,
}

impl Armored {
    pub fn new(text: Box<dyn Read + Send>, wanted: Wanted, name: &str) -> Self {
        Self {
            payload: Unarmor::new(Utf8::new(text), wanted),
            name: name.to_owned(),
            repairs: BTreeSet::new(),
            is_classic: false,
        }
    }

    pub fn has_block(&self) -> bool {
        self.payload.blocks() > 0
    }

    pub fn promises_a_frame(&self) -> bool {
        self.payload.promises_a_frame()
    }

    /// Says that the payload is being read as a classic stream.
    pub fn expect_classic(&mut self) -> io::Result<()> {
        self.is_classic = true;
        self.warn_if(!self.repairs.is_empty());
        self.refuse_joined_classic()
    }

    fn warn_if(&self, is_due: bool) {
        if is_due && self.is_classic {
            report::say(format_args!(
                "{}: warning: a classic stream has no checksum, so nothing shows whether the repair \
                 gave back the right events",
                self.name
            ));
        }
    }

    fn refuse_joined_classic(&self) -> io::Result<()> {
        if self.is_classic && self.payload.blocks() > 1 {
            return Err(io::Error::other(
                "it holds several armoured blocks, and nothing can join a classic stream; \
                 save each to a file of its own",
            ));
        }
        Ok(())
    }
}

impl Read for Armored {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let filled = self.payload.read(out)?;
        let was_sound = self.repairs.is_empty();
        for repair in self.payload.repairs() {
            if self.repairs.insert(repair) {
                report::say(format_args!("{}: {}", self.name, repair.message()));
            }
        }
        self.warn_if(was_sound && !self.repairs.is_empty());
        self.refuse_joined_classic().map(|()| filled)
    }
}
