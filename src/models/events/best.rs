//! The best level: the slow models, tried against the default level's payload.

use super::table::{ADAPTIVE, GEOMETRIC};
use super::{Shape, Workspace, adaptive, geometric};
use crate::error::OutOfMemory;
use crate::events::{Block, WINDOW};
use crate::models::Settings;

// No block has more pairs than this.
const _: () = assert!(WINDOW / 2 <= adaptive::MAX_PAIRS);

/// Replaces the payload in `out[start..]` if a slow model gives a smaller one, and then returns that
/// codec's number. `settings.width` is the width or period that was given or found, or 0.
pub(super) fn improve(
    block: &mut Block,
    shape: Shape,
    _settings: Settings,
    workspace: &mut Workspace,
    out: &mut Vec<u8>,
    start: usize,
) -> Result<Option<u8>, OutOfMemory> {
    let rivals = [
        (GEOMETRIC, shape.marks <= geometric::MAX_RARE),
        (ADAPTIVE, true),
    ];
    let mut chosen = None;
    for (rival, _) in rivals.iter().filter(|(_, runs)| *runs) {
        let end = out.len();
        (rival.encode)(block, shape, workspace, out)?;
        if out.len() - end < end - start {
            out.drain(start..end);
            chosen = Some(rival.number);
        } else {
            out.truncate(end);
        }
    }
    Ok(chosen)
}
