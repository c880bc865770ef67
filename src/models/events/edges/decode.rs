//! Reading a block of edges, a chunk at a time.

use super::steps::{CHUNK, MAX_LAG, MAX_STEPS, ORDER, RANKS};
use crate::bits::BitReader;
use crate::codes::huffman::{self, Code};
use crate::error::Fault;
use crate::kernels::edges::{self, MAX_LANES, POSITION_LIMIT, SHORTEST_RUN, STRAIGHT};
use crate::kernels::streaks;
use crate::memory::Grow;
use crate::models::events::filler::Filler;
use crate::models::events::shape::{OVERSHOOT, TOO_BIG};
use crate::models::events::{Decoded, Shape, Workspace};

const ASTRAY: Fault = Fault::Corrupt("an edge continues from nothing, or out of its block");
const BAD_CHUNK: Fault = Fault::Corrupt("a chunk of edges has the wrong size");

/// The changes that go to the block at once, within the first-level cache.
const BATCH: usize = 1024;

pub(in crate::models::events) fn decode(
    payload: &[u8],
    shape: Shape,
    Decoded {
        block, workspace, ..
    }: &mut Decoded,
) -> Result<(), Fault> {
    let Workspace {
        gaps: kept,
        table: breaks,
        numbers,
        bytes: steps,
        changes,
        huffman,
        binned_decoder,
        ..
    } = workspace;
    let mut reader = BitReader::new(payload);
    let width = reader.take_number()?.saturating_add(1);
    if shape.length >= POSITION_LIMIT.into() {
        return Err(TOO_BIG);
    }
    if width >= shape.length {
        return Err(Fault::Corrupt(
            "the width of edges is not below the block's length",
        ));
    }
    let (mut filler, mut lag) = (Filler::new(block, shape), 0);
    // Before the row above comes one more change, for a birth to count from.
    kept.grow_to(1)?;
    kept[0] = u32::MAX;
    loop {
        let is_last = reader.take(1) == 1;
        let count = read_steps(&mut reader, shape, huffman, steps)?;
        let groups = &steps.as_chunks().0[..count.div_ceil(64)];
        breaks.grow_to(count + MAX_LANES + 1)?;
        let [drops, births, far_moves, runs] = edges::find_breaks(groups, breaks);
        let break_count = drops + births + far_moves + runs;
        breaks[break_count] = count as u32;

        let starts = [
            0,
            births,
            2 * births,
            2 * births + far_moves,
            2 * births + far_moves + runs,
        ];
        numbers.grow_to(starts[4] + 1)?;
        for list in starts.windows(2).filter(|list| list[0] < list[1]) {
            binned_decoder.read(&mut reader, &mut numbers[list[0]..list[1]])?;
        }
        // A longer birth cannot be right, and its sum could wrap to one that is.
        if numbers[..starts[2]]
            .iter()
            .fold(0, |any, number| any | number)
            >= POSITION_LIMIT
        {
            return Err(OVERSHOOT);
        }
        let straight = numbers[starts[3]..starts[4]]
            .iter()
            .map(|&run| u64::from(run) + u64::from(SHORTEST_RUN));
        let made = (count + births - drops - runs) as u64 + straight.sum::<u64>();
        if made > CHUNK as u64 + 1 || (made < CHUNK as u64 && !is_last) {
            return Err(BAD_CHUNK);
        }

        let made = made as usize;
        let (start, end) = (1 + lag, 1 + lag + made);
        kept.grow_to(end + MAX_LANES)?;
        let numbers = [0, 1, 2, 3].map(|list| &numbers[starts[list]..]);
        let above = edges::follow(
            steps,
            &breaks[..=break_count],
            numbers,
            width as u32,
            kept,
            start,
        );
        lag = MAX_LAG.min(end - above.ok_or(ASTRAY)?);
        changes.grow_to(BATCH.min(made))?;
        for batch in kept[start..end].chunks(BATCH) {
            if !streaks::widen_halves(batch, changes) {
                return Err(OVERSHOOT);
            }
            filler.add_rising(&changes[..batch.len()])?;
        }
        if is_last {
            reader.finish()?;
            return filler.finish();
        }
        kept.copy_within(end - lag - 1..end, 0);
    }
}

/// Starts `steps` with a chunk's, and at least 64 straight ones. Returns how many it has.
fn read_steps(
    reader: &mut BitReader,
    shape: Shape,
    huffman: &mut huffman::Decoder,
    steps: &mut Vec<u8>,
) -> Result<usize, Fault> {
    let count = match reader.take_number()? {
        // A streak has two changes, and is dropped at most once.
        last if last < (3 * shape.marks).min(MAX_STEPS as u64) => last as usize + 1,
        _ => return Err(BAD_CHUNK),
    };
    let code = Code::read(reader)?;
    if code.ranks() > RANKS {
        return Err(Fault::Corrupt("the code of edges has an unknown step"));
    }
    steps.grow_to(count + 64)?;
    huffman.prepare(&code, &ORDER)?;
    huffman.read(reader, &mut steps[..count])?;
    steps[count..][..64].fill(STRAIGHT);
    Ok(count)
}
