//! Writing a block as edges, and guessing what that would take.

use super::steps::{CHUNK, MAX_LAG, MAX_STEPS, ORDER, RANKS, fold_runs};
use crate::bits::{BitWriter, number_bits};
use crate::codes::ans::cost::BIT;
use crate::codes::huffman::{self, Code};
use crate::codes::rough::{sequence_bits, surprise};
use crate::error::OutOfMemory;
use crate::events::{Block, Changes};
use crate::kernels::edges::{MAX_LANES, NO_CHANGE, Place, STRAIGHT, Script};
use crate::kernels::streaks;
use crate::memory::Grow;
use crate::models::events::sample::stretches;
use crate::models::events::{Shape, Workspace};

/// An empty script with room for this many steps and changes.
fn new_script<'a>(
    steps: usize,
    changes: usize,
    bytes: &'a mut Vec<u8>,
    numbers: &'a mut Vec<u32>,
) -> Result<Script<'a>, OutOfMemory> {
    let births = changes / 2 + MAX_LANES;
    bytes.grow_to(steps + MAX_LANES)?;
    numbers.grow_to(5 * births)?;
    let (gaps, rest) = numbers.split_at_mut(births);
    let (streaks, rest) = rest.split_at_mut(births);
    let (runs, far_moves) = rest.split_at_mut(births);
    Ok(Script {
        steps: bytes,
        numbers: [gaps, streaks, far_moves, runs],
        step_count: 0,
        births: 0,
        far_moves: 0,
        runs: 0,
    })
}

/// Starts `window` with the changes as `Script::align` wants them, and returns those.
fn narrow<'a>(
    before: Option<u64>,
    changes: &[u64],
    window: &'a mut Vec<u32>,
) -> Result<&'a [u32], OutOfMemory> {
    let size = changes.len() + MAX_LANES + 2;
    window.grow_to(size)?;
    window[0] = before.unwrap_or(u64::MAX) as u32;
    streaks::narrow(changes, &mut window[1..]);
    window[1 + changes.len()..size].fill(NO_CHANGE);
    Ok(&window[..size])
}

/// Folds the runs if straight steps are so common that it pays. Returns the counts of the ranks,
/// and whether it did.
fn count_ranks(script: &mut Script) -> ([u32; RANKS], bool) {
    let mut counts = huffman::count(&script.steps[..script.step_count]);
    let is_straight = 4 * counts[usize::from(STRAIGHT)] as usize > 3 * script.step_count;
    if is_straight {
        fold_runs(script);
        counts = huffman::count(&script.steps[..script.step_count]);
    }
    (
        std::array::from_fn(|rank| counts[usize::from(ORDER[rank])]),
        is_straight,
    )
}

#[inline(never)]
pub(in crate::models::events) fn encode(
    block: &mut Block,
    shape: Shape,
    width: u64,
    workspace: &mut Workspace,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    let Workspace {
        scanner,
        changes,
        gaps: window,
        table: ways,
        numbers,
        bytes,
        binned_encoder,
        ..
    } = workspace;
    let total = 2 * block.pair_count(shape.mark) as usize;
    let mut all = Changes::of(block, shape.mark, scanner, changes)?;
    ways.grow_to(total.min(MAX_LAG + CHUNK + 1) + MAX_LANES + 2)?;
    let mut writer = BitWriter::new(out);
    writer.put_number(width - 1)?;
    let (mut next, mut lag) = (0, 0);
    while next < total {
        let (first, stop) = (next - lag, total.min(next + CHUNK));
        let changes = all.get(first.saturating_sub(1)..total.min(stop + 1))?;
        let (before, changes) = changes.split_at(first.min(1));
        let window = narrow(before.first().copied(), changes, window)?;
        let mut script = new_script(MAX_STEPS.min(2 * total), stop - next, bytes, numbers)?;
        let start = Place {
            next: 1 + lag,
            above: 1,
        };
        let end = script.align(window, ways, width as u32, start, 1 + stop - first);
        (next, lag) = (first + end.next - 1, MAX_LAG.min(end.next - end.above));
        ways.copy_within(end.next - lag..end.next, 1);

        let (counts, is_straight) = count_ranks(&mut script);
        let code = Code::fit(&counts);
        writer.put((next == total).into(), 1)?;
        writer.put_number(script.step_count as u64 - 1)?;
        code.write(&mut writer)?;
        huffman::write(
            &code,
            &ORDER,
            &script.steps[..script.step_count],
            &mut writer,
        )?;
        for numbers in script
            .listed_numbers()
            .into_iter()
            .filter(|numbers| !numbers.is_empty())
        {
            // Outlines that wander are born anywhere, but straight ones keep to their columns.
            match is_straight {
                true => binned_encoder.write(numbers, &mut writer)?,
                false => binned_encoder.write_smooth(numbers, &mut writer)?,
            }
        }
    }
    writer.finish()
}

/// The bits that a block of `total` changes would take, if `changes` are all or some of them.
/// About `wanted` are looked at.
pub(in crate::models::events) fn estimate(
    changes: &[u64],
    total: u64,
    width: u64,
    wanted: usize,
    workspace: &mut Workspace,
) -> Result<u64, OutOfMemory> {
    /// A sample of rows wider than this shows little, and takes long.
    const LONGEST_LAG: usize = 1 << 11;
    let Workspace {
        gaps: window,
        table: ways,
        numbers,
        bytes,
        ..
    } = workspace;
    let mut script = new_script(
        2 * wanted + 16 + 4 * LONGEST_LAG.min(changes.len()),
        wanted,
        bytes,
        numbers,
    )?;
    let mut sampled = 0;
    // The sample stops short of the last change, whose partner may be out of sight.
    for stretch in stretches(changes.len() - 1, wanted) {
        let (here, earlier) = (
            changes[stretch.start],
            &changes[stretch.start.saturating_sub(LONGEST_LAG)..stretch.start],
        );
        let lag = earlier
            .iter()
            .rev()
            .take_while(|&&change| change + width >= here)
            .count();
        let lag = (lag + 1).min(earlier.len()) / 2 * 2;
        let first = stretch.start - lag;
        let window = narrow(
            changes[..first].last().copied(),
            &changes[first..=stretch.end],
            window,
        )?;
        ways.grow_to(window.len())?;
        ways[..=lag].fill(0);
        let start = Place {
            next: 1 + lag,
            above: 1,
        };
        let end = script.align(
            window,
            ways,
            width as u32,
            start,
            start.next + stretch.len(),
        );
        sampled += (end.next - start.next) as u64;
    }
    let scaled = |count: usize| count as u64 * total / sampled;
    let (counts, _) = count_ranks(&mut script);
    let (mut cost, mut used) = (0, 0);
    for &count in counts.iter().filter(|&&count| count > 0) {
        cost += surprise(count, script.step_count as u32).max(u64::from(count) * BIT);
        used += 1;
    }
    let mut bits = scaled((cost / BIT) as usize)
        + 4 * used
        + u64::from(number_bits(width) + number_bits(total));
    for numbers in script.listed_numbers() {
        bits += sequence_bits(numbers, scaled(numbers.len()));
    }
    // The first row is all births.
    let first_row = changes
        .iter()
        .take_while(|&&change| change < changes[0] + width)
        .take(LONGEST_LAG)
        .count();
    bits += u64::from(number_bits(changes[0])) + 8 * first_row as u64;
    Ok(bits)
}
