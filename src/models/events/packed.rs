//! Dense events, eight at a time, under a Huffman code.

use super::shape::{MISCOUNT, TOO_BIG};
use super::{Decoded, Shape, Workspace};
use crate::bits::{BitReader, BitWriter};
use crate::codes::ans::cost::BIT;
use crate::codes::huffman::{self, Code, Counts, Order};
use crate::codes::rough::surprise;
use crate::error::{Fault, OutOfMemory};
use crate::events::{self, Bits, Block, WINDOW};
use crate::memory::Grow;

/// The bytes that share a code.
const CHUNK: usize = 1 << 15;

/// How many bytes have each count of marks.
const CLASS_SIZES: [usize; 9] = [1, 8, 28, 56, 70, 56, 28, 8, 1];

/// For each value of the mark, the bytes by their marks, then their changes, then their value as
/// marks. That is from the likeliest down, if the events are independent or come in streaks.
static ORDERS: [Order; 2] = {
    let (mut orders, mut rank, mut class) = ([[0; 256]; 2], 0, 0);
    while class < 9 * 8 {
        let mut value = 0_u32;
        while value < 256 {
            if 8 * value.count_ones() + ((value ^ value >> 1) & 0x7f).count_ones() == class {
                (orders[0][rank], orders[1][rank]) = (!value as u8, value as u8);
                rank += 1;
            }
            value += 1;
        }
        class += 1;
    }
    orders
};

/// What fitting codes to a block has shown.
#[derive(Debug, Clone, Copy)]
pub(super) struct Fit {
    pub(super) bits: u64,
    /// Whether only the count of a byte's marks seems to matter.
    pub(super) is_even: bool,
}

/// The block's bytes, with the last padded by events that are not marks.
fn bytes_of(block: &mut Block, shape: Shape) -> Result<&[u8], OutOfMemory> {
    let (bytes, length) = (
        block.make_words()?.as_flattened_mut(),
        shape.length as usize,
    );
    events::fill(bytes, length, length.wrapping_neg() % 8, !shape.mark);
    Ok(&bytes[..length.div_ceil(8)])
}

/// Fits the codes that `encode` needs.
pub(super) fn fit(
    block: &mut Block,
    shape: Shape,
    workspace: &mut Workspace,
) -> Result<Fit, OutOfMemory> {
    let mut whole = Fit {
        bits: 0,
        is_even: true,
    };
    workspace.codes.clear();
    for chunk in bytes_of(block, shape)?.chunks(CHUNK) {
        let ranked = count_ranks(chunk, shape);
        let (code, part) = fit_chunk(&ranked);
        let last = workspace.codes.last().map(|&(code, _)| code);
        let again = last.and_then(|last| Some((last, last.bits_again(&ranked)?)));
        let (code, bits, is_new) = match again {
            Some((last, bits)) if bits <= part.bits => (last, bits, false),
            _ => (code, part.bits, true),
        };
        workspace.codes.try_push((code, is_new))?;
        whole.bits += 1 + bits + huffman::overhead_bits(&code, chunk.len());
        whole.is_even &= part.is_even;
    }
    Ok(whole)
}

fn fit_chunk(counts: &Counts) -> (Code, Fit) {
    let mut weights = [0; 256];
    let (code, is_even) = match even_weights(counts, &mut weights) {
        Some(weights) => (Code::fit_falling(weights), true),
        None => (Code::fit(counts), false),
    };
    (
        code,
        Fit {
            bits: code.bits(counts),
            is_even,
        },
    )
}

/// Falling weights for the ranks that go by their count of marks alone, if those fit the counts.
fn even_weights<'a>(counts: &Counts, weights: &'a mut [u32; 256]) -> Option<&'a [u32]> {
    let ranks = counts.iter().rposition(|&count| count > 0).unwrap_or(0) + 1;
    let counts = &counts[..ranks];
    // Pearson's test says how many bits are lost by giving each byte of a class the class's mean.
    let (mut start, mut ceiling) = (0, u32::MAX);
    let (mut lost_bits, mut used) = (0, 0);
    for size in CLASS_SIZES {
        let class = &counts[start.min(ranks)..(start + size).min(ranks)];
        let sum: u32 = class.iter().sum();
        if sum > 0 {
            let squares: u64 = class.iter().map(|&count| u64::from(count * count)).sum();
            lost_bits += (squares * class.len() as u64 / u64::from(sum) - u64::from(sum)) * 3 / 4;
            used += class.iter().filter(|&&count| count > 0).count() as u64;
        }
        let mean = (16 * sum / class.len().max(1) as u32).max(1);
        lost_bits += u64::from(sum * (mean / ceiling).min(8));
        ceiling = ceiling.min(mean);
        weights[start..][..size].fill(ceiling);
        start += size;
    }
    (ranks > 1 && lost_bits < 2 * used).then_some(&weights[..ranks])
}

/// A sample of a long block's bytes, which may show that `fit` need not run.
pub(super) struct Sample(Counts);

impl Sample {
    const STRETCHES: usize = 32;
    const STRETCH: usize = 128;
    const SIZE: usize = Self::STRETCHES * Self::STRETCH;

    pub(super) fn of(block: &mut Block, shape: Shape) -> Result<Option<Self>, OutOfMemory> {
        let bytes = bytes_of(block, shape)?;
        if bytes.len() < 2 * Self::SIZE {
            return Ok(None);
        }
        let mut sample = [[0; Self::STRETCH]; Self::STRETCHES];
        for (stretch, part) in sample
            .iter_mut()
            .zip(bytes.chunks_exact(bytes.len() / Self::STRETCHES))
        {
            stretch.copy_from_slice(&part[..Self::STRETCH]);
        }
        Ok(Some(Self(count_ranks(sample.as_flattened(), shape))))
    }

    /// Whether no code would save a two-hundredth.
    pub(super) fn is_flat(&self) -> bool {
        /// What a sample's own counts save by chance: half a nat for each but one.
        const CHANCE_BITS: u64 = 184;
        let (cost, flat_bits) = (
            self.0.map(|count| surprise(count, Self::SIZE as u32)),
            8 * Self::SIZE as u64,
        );
        cost.iter().sum::<u64>() / BIT + CHANCE_BITS > flat_bits - flat_bits / 200
    }

    pub(super) fn is_even(&self) -> bool {
        even_weights(&self.0, &mut [0; 256]).is_some()
    }
}

fn count_ranks(bytes: &[u8], shape: Shape) -> Counts {
    let counts = huffman::count(bytes);
    ORDERS[usize::from(shape.mark)].map(|byte| counts[usize::from(byte)])
}

/// `fit` must have run on this block.
pub(super) fn encode(
    block: &mut Block,
    shape: Shape,
    workspace: &mut Workspace,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    let mut writer = BitWriter::new(out);
    let chunks = bytes_of(block, shape)?.chunks(CHUNK).enumerate();
    for ((index, chunk), (code, is_new)) in chunks.zip(&workspace.codes) {
        writer.put((*is_new).into(), (index > 0).into())?;
        if *is_new {
            code.write(&mut writer)?;
        }
        huffman::write(code, &ORDERS[usize::from(shape.mark)], chunk, &mut writer)?;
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
    if shape.length > WINDOW {
        return Err(TOO_BIG);
    }
    let (length, order) = (shape.length as usize, &ORDERS[usize::from(shape.mark)]);
    let bytes = &mut block.hold_bitmap(shape.length)?.as_flattened_mut()[..length.div_ceil(8)];
    let (mut reader, mut marks) = (BitReader::new(payload), 0);
    for (index, chunk) in bytes.chunks_mut(CHUNK).enumerate() {
        if index == 0 || reader.take(1) == 1 {
            workspace
                .huffman
                .prepare(&Code::read(&mut reader)?, order)?;
        }
        workspace.huffman.read(&mut reader, chunk)?;
        marks += Bits::new(chunk, 0, 8 * chunk.len())
            .inverted_if(!shape.mark)
            .count_trues();
    }
    let padding = Bits::new(bytes, length, length.wrapping_neg() % 8).inverted_if(!shape.mark);
    if marks != shape.marks || padding.word() != 0 {
        return Err(MISCOUNT);
    }
    reader.finish()
}
