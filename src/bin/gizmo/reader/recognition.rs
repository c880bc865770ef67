//! Tells armour from a stream, and from text that holds none.

use std::io::Read;

use super::foreign::{self, SAMPLE_BYTES};
use super::realign::Realigned;
use super::witness::{FrameSearch, MAGIC};
use crate::args::Trust;
use crate::armor::{Unarmor, Wanted};
use crate::failure::Result;
use crate::files::Input;
use crate::text::Utf8;

/// A pipe that gives this much text and no armour is refused, since it may never end.
const MAX_PREAMBLE_BYTES: u64 = 64 << 20;

const STREAMS: Wanted = Wanted::Streams(may_be_stream);

/// If `input` is armour, it gives the payload from now on. Whatever reads a stream calls this first.
pub fn unarmor(input: &Input, trust: Trust) -> Result<()> {
    if input.is_armored() {
        return Ok(());
    }
    let head = input.peek(foreign::is_undecided)?;
    let is_record = |two: &[u8]| two[0] == MAGIC[0] && b"gbz".contains(&two[1]);
    let is_text = foreign::is_any_text(&head);
    if !(is_text || may_be_mail(&head)) || (head.contains(&0) && head.windows(2).any(is_record)) {
        return Ok(());
    }
    // What may be a classic stream is armour only if a block is in sight.
    if trust.classic || !is_text {
        let head = input.peek(|head| is_text && !has_block(head))?;
        if !has_block(&head) {
            return Ok(());
        }
    }
    if !input.unarmor(STREAMS, MAX_PREAMBLE_BYTES)? && input.size().is_none() {
        return Err(foreign::refusal(&head, "text"));
    }
    Ok(())
}

/// Mail is in any character set, and has few control characters.
fn may_be_mail(head: &[u8]) -> bool {
    let is_foreign = |byte: &u8| matches!(byte, 0..=8 | 0x10..=0x1a | 0x1c..=0x1f);
    let has_mark = head.starts_with(&[0xff, 0xfe]) || head.starts_with(&[0xfe, 0xff]);
    !head.starts_with(&MAGIC) && (has_mark || !head.iter().take(SAMPLE_BYTES).any(is_foreign))
}

fn has_block(text: &[u8]) -> bool {
    let mut payload = Unarmor::new(Utf8::new(text), STREAMS);
    payload.read(&mut [0]).is_ok_and(|filled| filled > 0)
}

/// A classic stream, or a framed one that has lost its start.
fn may_be_stream(payload: &[u8], is_whole: bool) -> bool {
    foreign::kind_of(payload).is_none()
        && (!is_whole || foreign::is_stream(payload) || has_record(payload))
}

/// Whether a payload has an intact record, even one that a lost line has shifted.
pub fn has_record(payload: &[u8]) -> bool {
    let (mut search, mut realigned) = (FrameSearch::new(), Vec::new());
    let read = Realigned::new(payload).read_to_end(&mut realigned);
    read.is_ok() && (search.finds_in(&realigned) || search.finds_in(&[]))
}
