//! What a text is read for, and what comes of it.

/// What the values in a text stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Trues and falses.
    Events,
    /// Whole numbers in any order.
    Numbers,
    /// Whole numbers, each above the one before.
    RisingNumbers,
}

/// A piece of what a text holds.
#[derive(Debug, Clone, Copy)]
pub enum Item<'a> {
    /// `count` events, packed from the least significant bit of each byte.
    Events { bits: &'a [u8], count: usize },
    /// Positions or runs.
    Numbers(&'a [u64]),
    /// Tells the user of text that was skipped.
    Note(&'a str),
}
