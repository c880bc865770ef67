//! A slow decoder that follows `docs/format.md` and its pages step by step, and shares no code with
//! the library. Where the two disagree, one of them or the page is wrong.

mod adaptive;
mod binned;
mod bits;
mod bwt;
mod bytes;
mod classic;
mod copies;
mod edges;
mod events;
mod factors;
mod framed;
mod geometric;
mod huffman;
mod mixed;
mod pairs;
mod range;
mod records;
mod repeats;
mod trend;

use std::cell::RefCell;
use std::collections::BTreeSet;

/// Why an input was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Format,
    Unsupported,
    Corrupt,
    Truncated,
}

type Result<T> = std::result::Result<T, Fault>;

/// What an input holds: at most one of events, bytes and pairs.
#[derive(Debug, Default)]
pub struct Decoded {
    /// Each is as long as can be.
    pub streaks: Vec<(bool, u64)>,
    pub bytes: Vec<u8>,
    pub pairs: Vec<[f64; 2]>,
    /// `None` in the classic format.
    pub label: Option<Label>,
}

/// What a framed input says of itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub holds_bytes: bool,
    pub hint: u8,
    pub width: u64,
}

pub fn decode(input: &[u8]) -> Result<Decoded> {
    match input.first() {
        None => Err(Fault::Truncated),
        Some(0..=63) => classic::decode(input),
        Some(0xf9) => framed::decode(input),
        Some(_) => Err(Fault::Format),
    }
}

thread_local! {
    static NOTES: RefCell<BTreeSet<&'static str>> = RefCell::default();
}

/// Records that a payload has some variant of its codec.
fn note(holds: bool, variant: &'static str) {
    NOTES.with_borrow_mut(|notes| notes.extend(holds.then_some(variant)));
}

/// The variants of codecs that an input has.
pub fn variants(input: &[u8]) -> BTreeSet<&'static str> {
    NOTES.take();
    _ = decode(input);
    NOTES.take()
}

fn require(holds: bool) -> Result<()> {
    holds.then_some(()).ok_or(Fault::Corrupt)
}

/// The count of binary digits.
fn digits(value: u64) -> u32 {
    64 - value.leading_zeros()
}

fn append(streaks: &mut Vec<(bool, u64)>, value: bool, length: u64) {
    match streaks.last_mut() {
        Some(last) if last.0 == value => last.1 += length,
        _ if length > 0 => streaks.push((value, length)),
        _ => {}
    }
}
