//! What a block's header says of its content, and the faults of a payload that says otherwise.

use crate::error::Fault;
use crate::events::{Block, LIST_LIMIT, WINDOW};

pub(super) const OVERSHOOT: Fault = Fault::Corrupt("the block's runs overshoot its length");
pub(super) const MISCOUNT: Fault = Fault::Corrupt("the block's rare events do not match its count");
pub(super) const TOO_BIG: Fault = Fault::Corrupt("the block holds more than its codec allows");

/// For bytes, only the length counts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Shape {
    pub(crate) length: u64,
    /// The rarer value, and how often it occurs.
    pub(crate) mark: bool,
    pub(crate) marks: u64,
}

impl Shape {
    pub(crate) fn of(block: &Block) -> Self {
        let mark = block.count(true) < block.count(false);
        Self {
            length: block.len(),
            mark,
            marks: block.count(mark),
        }
    }

    pub(crate) fn trues(&self) -> u64 {
        self.count(true)
    }

    pub(super) fn count(&self, value: bool) -> u64 {
        if value == self.mark {
            self.marks
        } else {
            self.length - self.marks
        }
    }

    /// Whether all the gaps fit one list. Otherwise they need a bitmap.
    pub(super) fn is_listable(&self) -> bool {
        self.marks <= LIST_LIMIT
    }

    pub(super) fn suits_gaps(&self) -> bool {
        self.length <= WINDOW || (self.is_listable() && self.length >> 32 == 0)
    }
}
