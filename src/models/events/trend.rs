//! The starts of streaks as differences of some order: for a pace that is steady or changes
//! smoothly, such as heartbeats, a timer's ticks or a wheel's pulses.
//!
//! The bits are specified in `docs/format/trend.md`.

use super::filler::Filler;
use super::shape::OVERSHOOT;
use super::{Decoded, Shape, Workspace};
use crate::bits::{BitReader, BitWriter, bit_length, number_bits};
use crate::codes::rough::sequence_bits;
use crate::error::{Fault, OutOfMemory};
use crate::events::Block;
use crate::memory::Grow;

/// The streaks that share their tables. Each chunk starts afresh.
const CHUNK: usize = 1 << 14;
/// The streaks that are turned into changes at once, within the first-level cache.
const BATCH: usize = 512;
const MAX_ORDER: usize = 4;
/// The starts that are weighed, and how many of them are neighbours.
const SAMPLE: usize = 256;
const STRETCH: usize = 16;
/// With fewer, a glance tells nothing.
pub(super) const FEWEST_STREAKS: u64 = 24;

#[derive(Debug, Clone, Copy)]
pub(super) struct Trend {
    /// How many times the starts are differenced.
    order: usize,
    /// The usual difference.
    centre: u64,
}

fn zigzag(value: u64) -> u64 {
    value << 1 ^ (value as i64 >> 63) as u64
}

fn unzigzag(value: u64) -> u64 {
    value >> 1 ^ (value & 1).wrapping_neg()
}

/// Takes from each value but the first the one before it.
fn difference(values: &mut [u64]) {
    let mut before = 0;
    for value in values {
        *value = value.wrapping_sub(std::mem::replace(&mut before, *value));
    }
}

/// Undoes `difference`.
fn accumulate(values: &mut [u64]) {
    let mut sum = 0_u64;
    for value in values {
        sum = sum.wrapping_add(*value);
        *value = sum;
    }
}

/// A place from 0 to `last`. The golden ratio keeps such places from falling in step with a period.
fn site(number: usize, last: usize) -> usize {
    let fraction = u64::from((number as u32).wrapping_mul(0x9e37_79b9));
    ((fraction * last as u64) >> 32) as usize
}

/// Whether a few of `count` steps are much nearer their neighbours than a binned code could use:
/// nearer than steps far away, or so near that they would share a bin.
pub(super) fn glance(count: usize, step: impl Fn(usize) -> u64) -> bool {
    const SITES: usize = 4;
    const RUN: usize = 4;
    let apart = |a, b| bit_length(step(a).abs_diff(step(b)));
    let site = |number: usize| site(1 + number % SITES, count - RUN);
    let (mut near, mut far, mut whole) = (0, 0, 0);
    for (number, offset) in (0..SITES * RUN).map(|index| (index / RUN, index % RUN)) {
        let here = site(number) + offset;
        near += apart(here, here + 1);
        far += apart(here, site(number + 1) + offset);
        whole += bit_length(step(here));
    }
    let looks = (SITES * RUN) as u32;
    near + 4 * looks <= whole || near + 3 * looks / 2 <= far.min(whole)
}

/// The trend that best suits the streaks that start and end at `changes`, and about their bits.
#[inline(never)]
pub(super) fn find(changes: &[u64]) -> (Trend, u64) {
    let pairs = changes.as_chunks::<2>().0;
    let (mut rests, mut spans, mut count) = ([[0; SAMPLE]; MAX_ORDER], [0; SAMPLE], 0);
    let length = if pairs.len() > SAMPLE {
        STRETCH
    } else {
        pairs.len()
    };
    for number in 1..=SAMPLE.min(pairs.len()) / length {
        let pairs = &pairs[site(number, pairs.len() - length)..][..length];
        let mut values = [0; SAMPLE];
        let (values, kept) = (&mut values[..pairs.len()], pairs.len() - MAX_ORDER);
        (values.iter_mut().zip(pairs)).for_each(|(value, pair)| *value = pair[0]);
        for (pass, rests) in rests.iter_mut().enumerate() {
            difference(&mut values[pass..]);
            rests[count..][..kept].copy_from_slice(&values[MAX_ORDER..]);
        }
        for (span, [start, end]) in spans[count..][..kept].iter_mut().zip(pairs) {
            *span = end - start - 1;
        }
        count += kept;
    }
    let total = pairs.len() as u64;
    let weigh = |(rests, order): (&mut [u64; SAMPLE], usize)| {
        let rests = &mut rests[..count];
        let centre = *(rests.select_nth_unstable_by_key(count / 2, |&rest| rest as i64)).1;
        (rests.iter_mut()).for_each(|rest| *rest = zigzag(rest.wrapping_sub(centre)));
        let opening = order as u32 * number_bits(pairs[1][0] - pairs[0][0]);
        let bits = sequence_bits(rests, total) + u64::from(opening + number_bits(zigzag(centre)));
        (Trend { order, centre }, bits)
    };
    let mut best = weigh((&mut rests[0], 1));
    for next in rests.iter_mut().zip(1..).skip(1).map(weigh) {
        best = std::cmp::min_by_key(best, next, |found| found.1);
    }
    let header_bits = number_bits(total) + number_bits(zigzag(pairs[0][0]));
    let other_bits = sequence_bits(&spans[..count], total) + u64::from(header_bits);
    (best.0, best.1 + other_bits)
}

#[inline(never)]
pub(super) fn encode(
    block: &mut Block,
    shape: Shape,
    Trend { order, centre }: Trend,
    workspace: &mut Workspace,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    let pairs = block.make_changes(shape.mark)?.as_chunks::<2>().0;
    let [values, spans] = &mut workspace.pairs;
    values.grow_to(pairs.len().min(CHUNK))?;
    spans.grow_to(pairs.len().min(CHUNK))?;
    let mut writer = BitWriter::new(out);
    writer.put_number(pairs.len() as u64 - 1)?;
    writer.put(order as u64 - 1, MAX_ORDER.ilog2())?;
    writer.put_number(zigzag(centre))?;
    for pairs in pairs.chunks(CHUNK) {
        let (values, spans) = (&mut values[..pairs.len()], &mut spans[..pairs.len()]);
        for (&[start, end], (value, span)) in pairs.iter().zip(values.iter_mut().zip(&mut *spans)) {
            (*value, *span) = (start, end - start - 1);
        }
        let openers = order.min(values.len());
        for pass in 0..openers {
            difference(&mut values[pass..]);
            writer.put_number(zigzag(values[pass]))?;
        }
        let rests = &mut values[openers..];
        (rests.iter_mut()).for_each(|rest| *rest = zigzag(rest.wrapping_sub(centre)));
        if !rests.is_empty() {
            workspace.binned_encoder.write(rests, &mut writer)?;
        }
        workspace.binned_encoder.write(spans, &mut writer)?;
    }
    writer.finish()
}

pub(super) fn decode(
    payload: &[u8],
    shape: Shape,
    Decoded {
        block, workspace, ..
    }: &mut Decoded,
) -> Result<(), Fault> {
    let Workspace {
        binned_decoder,
        pairs: [values, spans],
        changes,
        ..
    } = workspace;
    let mut reader = BitReader::new(payload);
    let count = reader.take_number()?.saturating_add(1);
    if count > shape.marks {
        return Err(OVERSHOOT);
    }
    let order = reader.take(MAX_ORDER.ilog2()) as usize + 1;
    let centre = unzigzag(reader.take_number()?);
    let most = count.min(CHUNK as u64) as usize;
    values.grow_to(most)?;
    spans.grow_to(most)?;
    changes.grow_to(2 * most.min(BATCH))?;
    let mut filler = Filler::new(block, shape);
    for first in (0..count).step_by(CHUNK) {
        let size = (count - first).min(CHUNK as u64) as usize;
        let (values, spans) = (&mut values[..size], &mut spans[..size]);
        let (openers, rests) = values.split_at_mut(order.min(size));
        for opener in openers {
            *opener = unzigzag(reader.take_number()?);
        }
        if !rests.is_empty() {
            binned_decoder.read(&mut reader, rests)?;
        }
        (rests.iter_mut()).for_each(|rest| *rest = unzigzag(*rest).wrapping_add(centre));
        for pass in (0..order.min(size)).rev() {
            accumulate(&mut values[pass..]);
        }
        binned_decoder.read(&mut reader, spans)?;
        for (starts, spans) in values.chunks(BATCH).zip(spans.chunks(BATCH)) {
            filler.add_spans(starts, spans, changes)?;
        }
    }
    reader.finish()?;
    filler.finish()
}
