//! Weighs the codecs that take each gap, pair or byte as it comes, with no look at earlier ones.

use crate::bits::number_bits;
use crate::codes::binned::{Value, estimate_bits};
use crate::codes::rough::{entropy_bits, sequence_bits};
use crate::error::OutOfMemory;
use crate::events::{Block, LIST_LIMIT, WINDOW, append_changes, is_dense};
use crate::memory::Grow;
use crate::models::events::sample::stretches;
use crate::models::events::{Shape, Workspace, binned_pairs, packed, rice_batches};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Plain {
    Raw,
    SplitRice,
    BinnedGaps,
    BinnedPairs,
    Packed,
}

/// How carefully to weigh the codecs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Care {
    /// For the busy blocks of a long stream, where speed is felt.
    Hasty,
    Usual,
    /// Size alone counts.
    Utmost,
}

/// A saving of this many bits is worth having, even if it is a small part of its block.
const WORTHWHILE_BITS: u64 = 3 << 10;
/// Beside coding this many values, the time of an exact estimate is small.
const MANY_VALUES: u64 = 1 << 15;

impl Care {
    /// What a binned codec must come under to be worth its time, beside a fast codec of these bits.
    /// Rice codes are never more than 4.3% above the entropy of independent events, so a hasty
    /// choice keeps those on the fast path.
    fn bar(self, fast_bits: u64, is_dense: bool) -> u64 {
        fast_bits
            - match (self, is_dense) {
                (Self::Hasty, _) => fast_bits / 16,
                (Self::Usual, true) => fast_bits / 24,
                (Self::Usual, false) => (fast_bits / 64).min(WORTHWHILE_BITS.max(fast_bits / 256)),
                (Self::Utmost, _) => fast_bits / 1024,
            }
    }

    /// Haste is only for events that look independent.
    fn given(self, looks_independent: bool) -> Self {
        match self {
            Self::Hasty if !looks_independent => Self::Usual,
            _ => self,
        }
    }

    fn sample_size(self, count: u64) -> usize {
        match self {
            Self::Hasty => 512,
            Self::Usual => (count / 16).clamp(128, 4096) as usize,
            Self::Utmost => 1 << 14,
        }
    }

    /// The bits of `total` values like the sample.
    fn price<T: Value>(self, sample: &[T], total: u64) -> u64 {
        // The exact estimate is cheap for a sequence too short for a table.
        match self == Self::Utmost
            || total < 12
            || (self == Self::Usual && total >= MANY_VALUES && sample.len() > 1024)
        {
            true => estimate_bits(sample, total),
            false => sequence_bits(sample, total),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Estimate {
    pub(super) codec: Plain,
    pub(super) bits: u64,
    /// Whether nothing has shown that an event depends on those near it.
    pub(super) looks_independent: bool,
    /// A codec to take after all, unless this one comes under so many bits.
    pub(super) faster: Option<(Plain, u64)>,
}

/// Whether marks follow marks as often as chance would have it, within five standard deviations.
pub(super) fn streaks_by_chance(shape: Shape, pairs: u64) -> bool {
    let expected = (u128::from(shape.marks).pow(2) / u128::from(shape.length)) as u64;
    (shape.marks - pairs).abs_diff(expected) <= 5 * (expected + 1).isqrt()
}

/// The bits of events that each depend on the one before, and on nothing else.
fn markov_bits(pairs: u64, marks: u64, others: u64) -> u64 {
    entropy_bits(pairs, marks) + entropy_bits(pairs.min(others), others)
}

#[inline(never)]
pub(super) fn weigh(
    block: &mut Block,
    shape: Shape,
    care: Care,
    may_pack: bool,
    workspace: &mut Workspace,
) -> Result<Estimate, OutOfMemory> {
    let pairs = block.pair_count(shape.mark);
    if is_dense(block.streak_count(), shape.length) && shape.length >= 512 {
        return weigh_dense(block, shape, care, may_pack, workspace);
    }
    // Where streaks are long, a sample of gaps would be nearly all zeros, and pairs win anyway.
    if !shape.suits_gaps() || shape.marks / 3 >= pairs {
        let bits = weigh_pairs(block, shape, care, workspace)?.0;
        return Ok(Estimate {
            codec: Plain::BinnedPairs,
            bits,
            looks_independent: false,
            faster: None,
        });
    }
    let sampled = sample_gaps(block, shape, care.sample_size(shape.marks), workspace)?;
    let sample = &workspace.gaps[..sampled];
    let exponent = rice_batches::exponent(shape);
    let quotients: u64 = sample.iter().map(|&gap| u64::from(gap >> exponent)).sum();
    let rice_bits =
        shape.marks * u64::from(exponent + 1) + quotients * shape.marks / sampled as u64;
    let (mut codec, mut bits) = (Plain::SplitRice, rice_bits);
    if shape.length <= WINDOW && (exponent == 0 || shape.length <= rice_bits) {
        (codec, bits) = (Plain::Raw, shape.length);
    }
    let by_chance = streaks_by_chance(shape, pairs);
    let care = care.given(by_chance);
    let (mut bar, mut gap_bits) = (care.bar(bits, false), care.price(sample, shape.marks));
    if gap_bits >= bar && recurs(sample, exponent) {
        gap_bits = estimate_bits(sample, shape.marks);
    }
    let looks_independent = by_chance && gap_bits >= Care::Hasty.bar(bits, false);
    if gap_bits < bar {
        (codec, bits, bar) = (Plain::BinnedGaps, gap_bits, gap_bits - gap_bits / 256);
    }
    if pairs < shape.marks && (!by_chance || care == Care::Utmost || shape.marks < 64) {
        let pair_bits = weigh_gaps_as_pairs(sample, shape.marks, care, &mut workspace.pairs)?;
        if pair_bits < bar {
            (codec, bits) = (Plain::BinnedPairs, pair_bits);
        }
    }
    Ok(Estimate {
        codec,
        bits,
        looks_independent,
        faster: None,
    })
}

/// Whether gaps equal their neighbours far more often than those of independent events would.
fn recurs(sample: &[u32], exponent: u32) -> bool {
    let equal = |lag: usize| {
        sample
            .iter()
            .zip(sample.iter().skip(lag))
            .map(|(a, b)| u32::from(a == b))
            .sum::<u32>()
    };
    (1..=4).map(equal).sum::<u32>() as usize > 3 + ((4 * sample.len()) >> exponent)
}

fn weigh_dense(
    block: &mut Block,
    shape: Shape,
    care: Care,
    may_pack: bool,
    workspace: &mut Workspace,
) -> Result<Estimate, OutOfMemory> {
    let pairs = block.pair_count(shape.mark);
    let mut best = Estimate {
        codec: Plain::Raw,
        bits: shape.length,
        looks_independent: streaks_by_chance(shape, pairs),
        faster: None,
    };
    let markov = markov_bits(pairs, shape.marks, shape.length - shape.marks);
    let rice_bits = rice_batches::expected_bits(shape);
    let is_incompressible = markov >= shape.length - shape.length / 256;
    // Where one byte is so common, a Huffman code is no nearer the entropy than this.
    let suits_rice = best.looks_independent
        && 10 * shape.marks < shape.length
        && rice_bits <= markov + markov / 56;
    if care != Care::Utmost
        && (is_incompressible || suits_rice)
        && let Some(sample) = packed::Sample::of(block, shape)?
    {
        if is_incompressible && sample.is_flat() {
            return Ok(best);
        } else if suits_rice && sample.is_even() {
            (best.codec, best.bits) = (Plain::SplitRice, rice_bits);
            return Ok(best);
        }
    }
    let fit = packed::fit(block, shape, workspace)?;
    best.looks_independent &= fit.is_even;
    if may_pack && fit.bits < best.bits {
        (best.codec, best.bits) = (Plain::Packed, fit.bits);
    }
    let binned = if best.looks_independent {
        if rice_bits < best.bits {
            (best.codec, best.bits) = (Plain::SplitRice, rice_bits);
        }
        (Plain::BinnedGaps, markov + BINNED_TABLE_BITS)
    } else {
        // The sample's rate is not quite the block's, so it only tells how far under this it comes.
        let (pair_bits, sample_markov) = weigh_pairs(block, shape, care, workspace)?;
        (
            Plain::BinnedPairs,
            pair_bits * markov / sample_markov.max(1),
        )
    };
    let bar = care.given(best.looks_independent).bar(best.bits, may_pack);
    if binned.1 < bar {
        best.faster = Some((best.codec, bar));
        (best.codec, best.bits) = binned;
    }
    Ok(best)
}

/// About what the table of geometric gaps takes.
const BINNED_TABLE_BITS: u64 = 256;

/// Starts `workspace.gaps` with about `size` of the block's gaps, and says how many exactly.
fn sample_gaps(
    block: &mut Block,
    shape: Shape,
    size: usize,
    workspace: &mut Workspace,
) -> Result<usize, OutOfMemory> {
    let Workspace {
        scanner,
        gaps: sample,
        ..
    } = workspace;
    let (count, mut taken) = (shape.marks as usize, 0);
    sample.grow_to(size.min(count))?;
    if shape.is_listable() {
        let gaps = block.make_gaps(shape.mark, scanner)?;
        for stretch in stretches(count, size) {
            sample[taken..][..stretch.len()].copy_from_slice(&gaps[stretch.clone()]);
            taken += stretch.len();
        }
        return Ok(taken);
    }
    let bits = block.make_bitmap()?;
    for (stretch, index) in stretches(count, size).zip(0..) {
        let rest = bits.skip(bits.len() / 8 * index);
        taken += scanner
            .fill_gaps(rest, shape.mark, &mut sample[taken..][..stretch.len()])?
            .0;
    }
    Ok(taken)
}

/// The bits of the block as pairs, and by `markov_bits`, if it were all like a sample.
fn weigh_pairs(
    block: &mut Block,
    shape: Shape,
    care: Care,
    workspace: &mut Workspace,
) -> Result<(u64, u64), OutOfMemory> {
    let Workspace {
        pairs: [gaps, streaks],
        changes: excerpt,
        scanner,
        ..
    } = workspace;
    let (total, is_dense) = (
        block.pair_count(shape.mark) as usize,
        is_dense(block.streak_count(), shape.length),
    );
    let size = match care {
        Care::Utmost => care.sample_size(total as u64),
        _ => (total / 32).clamp(32, 1024),
    };
    gaps.grow_to(size.min(total))?;
    streaks.grow_to(size.min(total))?;
    let (mut taken, mut opening_bits) = (0, number_bits(total as u64));
    // The first pair of each stretch only says where the next gap starts.
    let mut take = |changes: &[u64]| {
        if let [_, end, changes @ ..] = changes {
            binned_pairs::split(changes, *end, &mut gaps[taken..], &mut streaks[taken..]);
            taken += changes.len() / 2;
        }
    };
    if is_dense || block.streak_count() > LIST_LIMIT {
        let bits = block.make_bitmap()?.inverted_if(!shape.mark);
        for stretch in stretches(total - 1, size) {
            let rest =
                bits.skip((bits.len() as u64 * stretch.start as u64 / total as u64) as usize);
            excerpt.clear();
            append_changes(rest, 0, false, 2 * stretch.len() + 2, scanner, excerpt)?;
            take(excerpt);
        }
    } else {
        let changes = block.make_changes(shape.mark)?;
        stretches(total - 1, size)
            .for_each(|stretch| take(&changes[2 * stretch.start..2 * stretch.end + 2]));
        opening_bits += number_bits(changes[0]) + number_bits(changes[1] - changes[0]);
    }
    let (gaps, streaks, total) = (&gaps[..taken], &streaks[..taken], total as u64);
    let bits =
        u64::from(opening_bits) + care.price(gaps, total - 1) + care.price(streaks, total - 1);
    let markov = is_dense.then(|| {
        let events = |lengths: &[u64]| lengths.iter().sum::<u64>() + taken as u64;
        markov_bits(taken as u64, events(streaks), events(gaps)) * total / taken.max(1) as u64
    });
    Ok((bits, markov.unwrap_or(0)))
}

/// The bits that `marks` gaps like the sample would take as pairs.
fn weigh_gaps_as_pairs(
    sample: &[u32],
    marks: u64,
    care: Care,
    [gaps, streaks]: &mut [Vec<u64>; 2],
) -> Result<u64, OutOfMemory> {
    gaps.grow_to(sample.len())?;
    streaks.grow_to(sample.len())?;
    let (gaps, streaks) = (&mut gaps[..sample.len()], &mut streaks[..sample.len()]);
    // Without branches, since whether a gap is zero cannot be predicted.
    let (mut later, mut streak) = (0, 0);
    streaks[0] = 0;
    for &gap in &sample[1..] {
        gaps[later] = u64::from(gap).wrapping_sub(1);
        later += usize::from(gap != 0);
        streak = (streak + 1) * u64::from(gap == 0);
        streaks[later] = streak;
    }
    let total = |count: usize| count as u64 * marks / sample.len() as u64;
    let opening_bits = number_bits(sample[0].into()) + number_bits(total(later));
    Ok(u64::from(opening_bits)
        + care.price(&gaps[..later], total(later))
        + care.price(&streaks[..=later], total(later + 1)))
}
