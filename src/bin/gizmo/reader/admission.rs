//! Keeps a foreign file, or a framed one that has lost its start, from passing for a classic stream.

use super::foreign::{self, MAX_EXPONENT};
use super::recognition::has_record;
use super::witness::{FrameSearch, MAGIC};
use crate::failure::{Failure, Result};
use crate::files::{BUFFER_BYTES, Input};

const SECTOR_BYTES: usize = 512;

/// Fails if `input` shows that it is not what its first byte says, and takes nothing from it. A file
/// is searched at once. For a pipe, this gives the search that must see its bytes as they come.
pub fn admit(input: &Input) -> Result<Option<FrameSearch>> {
    let head = input.peek(|head| head == &MAGIC[..1] || foreign::is_undecided(head))?;
    if head.is_empty() || head.starts_with(&MAGIC) {
        return Ok(None);
    }
    let promises_a_frame = input.with_armor(|armor| armor.promises_a_frame());
    if promises_a_frame.is_some_and(|promises| promises || has_record(&head)) {
        return Err(damaged_start());
    }
    if let Some(kind) = foreign::kind_of(&head) {
        return Err(foreign::refusal(&head, kind));
    }
    if input.is_armored() && head[0] > MAX_EXPONENT {
        return Err(Failure::new(
            "its armour holds no gizmo stream, or one that has lost its start; \
             use `gizmo unarmor` or `gizmo recover`",
        ));
    }
    let mut search = FrameSearch::new();
    let is_framed = match input.size() {
        Some(_) => input.look_ahead(|input| search_all(input, &mut search))?,
        None => search.finds_in(&head),
    };
    if is_framed {
        return Err(damaged_start());
    }
    if head.starts_with(&[0; SECTOR_BYTES]) {
        input.note(
            "it starts with a sector of zeros, which may be falses in a classic stream, \
             or damage to the only block of a framed one",
        );
    }
    Ok(input.size().is_none().then(FrameSearch::new))
}

pub fn damaged_start() -> Failure {
    Failure::new(
        "corrupt stream: it holds framed blocks, but its start is damaged; \
         `gizmo recover` saves what is intact",
    )
}

fn search_all(input: &mut Input, search: &mut FrameSearch) -> Result<bool> {
    let mut buffer = vec![0; BUFFER_BYTES];
    loop {
        let bytes = input.read_some(&mut buffer)?;
        let is_found = search.finds_in(bytes);
        if is_found || bytes.is_empty() {
            return Ok(is_found);
        }
    }
}
