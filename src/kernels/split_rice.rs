//! Split Rice codes, 64 gaps at a time.
//!
//! The quotients form one unary stream, each as that many zeros and a one. The remainders of a
//! group of 64 are `exponent` words, its planes: word `j` holds bit `j` of each.

use super::appender::Appender;
use super::isa::Isa;
use super::word_at;

pub(crate) const GROUP: usize = 64;

/// The state of a unary stream being written.
#[derive(Debug, Default)]
pub(crate) struct Splitter(Appender);

impl Splitter {
    pub(crate) fn unary_bits(&self) -> usize {
        self.0.length_bits()
    }

    /// Appends the quotients to `unary`, which needs a word to spare, and starts `planes` with the
    /// remainders. A last short group is padded with zeros.
    pub(crate) fn split(
        &mut self,
        gaps: &[u32],
        exponent: u32,
        planes: &mut [[u8; 8]],
        unary: &mut [[u8; 8]],
    ) {
        let (groups, rest) = gaps.as_chunks::<GROUP>();
        let stride = exponent as usize;
        self.0 = dispatch!(|isa| {
            let mut appender = self.0;
            for (index, group) in groups.iter().enumerate() {
                store_planes(isa, group, &mut planes[index * stride..][..stride]);
                match join_quotients(isa, group, exponent) {
                    Some((codes, widths)) => {
                        for (code, width) in codes.into_iter().zip(widths) {
                            appender.put_into(unary, code, width as usize);
                        }
                    }
                    None => appender = put_singly(appender, group, exponent, unary),
                }
            }
            if !rest.is_empty() {
                let mut padded = [0; GROUP];
                padded[..rest.len()].copy_from_slice(rest);
                store_planes(isa, &padded, &mut planes[groups.len() * stride..][..stride]);
                appender = put_singly(appender, rest, exponent, unary);
            }
            appender
        });
        self.0.flush_into(unary);
    }
}

#[inline(always)]
fn store_planes(isa: impl Isa, group: &[u32; GROUP], planes: &mut [[u8; 8]]) {
    for (index, eight) in planes.chunks_mut(8).enumerate() {
        let bytes = isa.narrow(group, 8 * index as u32);
        for (bit, plane) in eight.iter_mut().enumerate() {
            *plane = isa.test_bytes(&bytes, 1 << bit).to_le_bytes();
        }
    }
}

/// The unary codes of a group joined in eights, and their widths, if each eight fits a word.
#[inline(always)]
fn join_quotients(
    isa: impl Isa,
    group: &[u32; GROUP],
    exponent: u32,
) -> Option<([u64; 8], [u64; 8])> {
    if group.iter().fold(0, |any, gap| any | gap) >> exponent >= 16 {
        return None;
    }
    let (codes, widths) = isa.join_unary(&isa.narrow(group, exponent));
    // Reading the lanes back from memory is cheaper than extracting them.
    (widths.iter().fold(0, |any, width| any | width) < 64)
        .then(|| std::hint::black_box((codes, widths)))
}

fn put_singly(
    mut appender: Appender,
    gaps: &[u32],
    exponent: u32,
    unary: &mut [[u8; 8]],
) -> Appender {
    for gap in gaps {
        let quotient = gap >> exponent;
        for _ in 0..quotient / 64 {
            appender.put_into(unary, 0, 64);
        }
        appender.put_into(unary, 1 << (quotient % 64), quotient as usize % 64 + 1);
    }
    appender
}

/// The most gaps to merge at once.
pub(crate) const BATCH: usize = 2048;

/// Room for the stop before a batch, the batch's own, and junk after them.
pub(super) type Stops = [u8; 1 + BATCH + 72];

/// Fills `gaps`, whole groups and at most `BATCH`, from the planes that `planes` starts with and the
/// `count` quotients at bit `start` of `unary`. Returns the bit after those.
///
/// The quotients must be there, and their gaps fit 32 bits.
pub(crate) fn merge(
    unary: &[u8],
    start: usize,
    count: usize,
    planes: &[[u8; 8]],
    exponent: u32,
    gaps: &mut [u32],
) -> usize {
    let (stride, groups) = (exponent as usize, gaps.as_chunks_mut::<GROUP>().0);
    let mut stops: Stops = [0; _];
    let listed = dispatch!(|isa| {
        let listed = list_stops(isa, unary, start, count, &mut stops);
        if listed.is_none() {
            // Stops one apart give quotients of zero, to which the true ones are added below.
            stops = std::array::from_fn(|index| index as u8);
        }
        let planes = &planes[..groups.len() * stride];
        match stride {
            // Unrolling the planes matters where the gaps are short, and so many.
            4 => merge_groups(isa, &stops, planes, 4, groups),
            5 => merge_groups(isa, &stops, planes, 5, groups),
            6 => merge_groups(isa, &stops, planes, 6, groups),
            _ => merge_groups(isa, &stops, planes, stride, groups),
        }
        listed
    });
    listed.unwrap_or_else(|| add_quotients_singly(unary, start, exponent, &mut gaps[..count]))
}

/// Lists the low bytes of the places of the one before `start` and of the next `count`, and returns
/// the bit after them. Gives up at a word of zeros, since bytes might then not tell the distance.
#[inline(always)]
fn list_stops(
    isa: impl Isa,
    unary: &[u8],
    start: usize,
    count: usize,
    stops: &mut Stops,
) -> Option<usize> {
    let (mut index, mut listed) = (start / 64, 0);
    stops[0] = start.wrapping_sub(1) as u8;
    let mut word = word_at(unary, 8 * index) >> (start % 64) << (start % 64);
    loop {
        isa.list_bits(
            word,
            (64 * index) as u8,
            stops[1 + listed..].first_chunk_mut()?,
        );
        listed += word.count_ones() as usize;
        if listed >= count {
            return Some(64 * index + usize::from(stops[count] % 64) + 1);
        }
        index += 1;
        word = word_at(unary, 8 * index);
        if word == 0 {
            return None;
        }
    }
}

fn add_quotients_singly(unary: &[u8], mut bit: usize, exponent: u32, gaps: &mut [u32]) -> usize {
    for gap in gaps {
        let start = bit;
        while unary[bit / 8] >> (bit % 8) == 0 {
            bit += 8 - bit % 8;
        }
        bit += (unary[bit / 8] >> (bit % 8)).trailing_zeros() as usize + 1;
        *gap |= ((bit - start - 1) as u32) << exponent;
    }
    bit
}

/// The quotients of a group: the distances between its stops, less that of a quotient of zero.
#[inline(always)]
pub(super) fn quotients_at(stops: &Stops, group: usize, least: u8) -> [u8; GROUP] {
    let stops = &stops[GROUP * group..][..=GROUP];
    let mut quotients = [0; GROUP];
    for (index, quotient) in quotients.iter_mut().enumerate() {
        *quotient = stops[index + 1]
            .wrapping_sub(stops[index])
            .wrapping_sub(least);
    }
    quotients
}

#[inline(always)]
fn merge_groups(
    isa: impl Isa,
    stops: &Stops,
    planes: &[[u8; 8]],
    stride: usize,
    groups: &mut [[u32; GROUP]],
) {
    for (index, group) in groups.iter_mut().enumerate() {
        // The top eight planes, or fewer, make the byte just below the quotient.
        let (lower, top) = planes[index * stride..][..stride].split_at(stride.saturating_sub(8));
        let unused = 8 - top.len() as u32;
        *group = isa.join_bytes(
            &quotients_at(stops, index, 1),
            &bytes_of(isa, top, unused),
            unused,
        );
        for eight in lower.rchunks(8) {
            for (gap, byte) in group.iter_mut().zip(bytes_of(isa, eight, 0)) {
                *gap = *gap << eight.len() | u32::from(byte);
            }
        }
    }
}

#[inline(always)]
fn bytes_of(isa: impl Isa, planes: &[[u8; 8]], lowest_bit: u32) -> [u8; GROUP] {
    let mut bytes = [0; GROUP];
    for (bit, plane) in (lowest_bit..).zip(planes) {
        isa.mark_bytes(&mut bytes, u64::from_le_bytes(*plane), 1 << bit);
    }
    bytes
}

/// The sum of the remainders in the planes of whole groups.
pub(crate) fn sum_remainders(planes: &[[u8; 8]], stride: usize) -> u64 {
    // Eight groups at a time are a whole number of vectors, in which each lane keeps to one plane.
    let mut ones = [0_u64; 8 * 32];
    let ones = &mut ones[..8 * stride];
    dispatch!(|_| for eight in planes.chunks(ones.len().max(1)) {
        for (ones, plane) in ones.iter_mut().zip(eight) {
            *ones += u64::from(u64::from_le_bytes(*plane).count_ones());
        }
    });
    ones.chunks(stride.max(1))
        .flat_map(|group| group.iter().zip(0..))
        .map(|(ones, bit)| ones << bit)
        .sum()
}
