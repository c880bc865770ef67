//! A slow decoder that follows `docs/format.md` and its pages step by step, and shares no code with
//! the library. Where the two disagree, one of them or the page is wrong.

mod adaptive;
mod binned;
mod bits;
mod bwt;
mod classic;
mod copies;
mod events;
mod framed;
mod geometric;
mod mixed;
mod range;
mod records;

/// Why an input was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Format,
    Unsupported,
    Corrupt,
    Truncated,
}

type Result<T> = std::result::Result<T, Fault>;

/// What an input holds: one of the two is empty.
#[derive(Debug, Default)]
pub struct Decoded {
    /// Each is as long as can be.
    pub streaks: Vec<(bool, u64)>,
    pub bytes: Vec<u8>,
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
