//! How steps are ranked, folded into runs and cut into chunks.

use crate::codes::huffman::Order;
use crate::kernels::edges::{BIRTH, DROP, FAR, NEAR, RUN, SHORTEST_RUN, STRAIGHT, Script};
use crate::kernels::word_at;

/// The changes that share their codes. A birth may add one more.
pub(super) const CHUNK: usize = 1 << 15;
/// A chunk looks back no further than this many changes.
pub(super) const MAX_LAG: usize = 1 << 14;
/// No chunk needs more steps, since it can drop only changes that it has.
pub(super) const MAX_STEPS: usize = 2 * CHUNK;

pub(super) const RANKS: usize = 5 + 2 * NEAR as usize;

/// The breaks, no move, and then one on, one back, two on and so forth.
pub(super) static ORDER: Order = {
    let (mut order, mut distance) = ([STRAIGHT; 256], 1);
    (order[0], order[1], order[2], order[3]) = (RUN, FAR, DROP, BIRTH);
    while distance <= NEAR as usize {
        order[3 + 2 * distance] = 2 * distance as u8;
        order[4 + 2 * distance] = 1_u8.wrapping_sub(2 * distance as u8);
        distance += 1;
    }
    order
};

/// Folds the runs of straight steps, of which a Huffman code cannot give one less than a bit.
pub(super) fn fold_runs(script: &mut Script) {
    let steps = &mut script.steps[..script.step_count];
    let (mut read, mut written) = (0, 0);
    while read < steps.len() {
        let mut run = 0;
        while word_at(steps, read + run) == 0 && read + run < steps.len() {
            run += 8;
        }
        run = (run + word_at(steps, read + run).trailing_zeros() as usize / 8)
            .min(steps.len() - read);
        let excess = (run as u32).checked_sub(SHORTEST_RUN);
        script.numbers[3][script.runs] = excess.unwrap_or(0);
        script.runs += usize::from(excess.is_some());
        steps[written] = if excess.is_some() { RUN } else { steps[read] };
        (read, written) = (read + if excess.is_some() { run } else { 1 }, written + 1);
    }
    script.step_count = written;
}
