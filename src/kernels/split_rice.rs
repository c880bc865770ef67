//! Split Rice codes, 64 gaps at a time.
//!
//! The quotients form one unary stream, each as that many zeros and a one. The remainders of a
//! group of 64 are `exponent` words, its planes: word `j` holds bit `j` of each.

use super::appender::Appender;
use super::isa::Isa;
use super::{lanes_of, prefetch, word_at};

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
                        for (code, width) in lanes_of(codes, widths) {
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
        // A count that is known unrolls the loop, and a mask that is known is only a shift.
        for bit in 0..8 {
            if let Some(plane) = eight.get_mut(bit) {
                *plane = isa.test_bytes(&bytes, 1 << bit).to_le_bytes();
            }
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
    (widths.iter().fold(0, |any, width| any | width) < 64).then_some((codes, widths))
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

/// How many bytes ahead the caller's memory is fetched.
const PREFETCH_DISTANCE: usize = 4096;

/// Room for the stop before a batch, the batch's own, and junk after them.
pub(super) type Stops = [u8; 1 + BATCH + 72];

/// A batch of codes, at most `BATCH`. Its quotients must be there, and its gaps fit 32 bits.
#[derive(Clone, Copy)]
pub(crate) struct Codes<'a> {
    pub(crate) count: usize,
    pub(crate) exponent: u32,
    /// These start with the batch's own.
    pub(crate) planes: &'a [[u8; 8]],
    pub(crate) unary: &'a [u8],
    /// The bit of `unary` where its quotients start.
    pub(crate) start: usize,
}

/// The caller's own memory, with room for a batch.
pub(crate) enum Wide<'a> {
    Runs(&'a mut [u64]),
    /// With the position at which the first gap starts.
    Positions(&'a mut [u64], u64),
    Positions32(&'a mut [u32], u32),
}

impl Codes<'_> {
    /// Fills `gaps`, which is whole groups. Returns the bit after the quotients.
    pub(crate) fn merge(self, gaps: &mut [u32]) -> usize {
        let (groups, mut stops) = (gaps.as_chunks_mut::<GROUP>().0, [0; _]);
        let listed = dispatch!(|isa| {
            let listed = list_stops(isa, self.unary, self.start, self.count, &mut stops);
            if listed.is_none() {
                // Stops one apart give quotients of zero, to which the true ones are added below.
                stops = std::array::from_fn(|index| index as u8);
            }
            self.for_each_group(
                isa,
                &stops,
                groups,
                #[inline(always)]
                |gaps, out| *out = gaps,
            );
            listed
        });
        listed.unwrap_or_else(|| {
            add_quotients_singly(
                self.unary,
                self.start,
                self.exponent,
                &mut gaps[..self.count],
            )
        })
    }

    /// As `merge`, for whole groups, but the slow stores to the caller overlap the work.
    /// Does nothing, and gives `None`, if a quotient is long.
    pub(crate) fn merge_wide(self, out: Wide) -> Option<usize> {
        let mut stops = [0; _];
        dispatch!(|isa| {
            let end = list_stops(isa, self.unary, self.start, self.count, &mut stops)?;
            match out {
                Wide::Runs(runs) => self.for_each_group(
                    isa,
                    &stops,
                    runs[..self.count].as_chunks_mut().0,
                    #[inline(always)]
                    |gaps, out| {
                        for (run, gap) in out.iter_mut().zip(gaps) {
                            *run = gap.into();
                        }
                    },
                ),
                Wide::Positions(positions, start) => {
                    let mut last = start.wrapping_sub(1);
                    self.for_each_group(
                        isa,
                        &stops,
                        positions[..self.count].as_chunks_mut().0,
                        #[inline(always)]
                        |gaps, out| last = isa.accumulate(&gaps, last, out),
                    );
                }
                Wide::Positions32(positions, start) => {
                    let mut last = start.wrapping_sub(1);
                    self.for_each_group(
                        isa,
                        &stops,
                        positions[..self.count].as_chunks_mut().0,
                        #[inline(always)]
                        |gaps, out| {
                            prefetch(out, PREFETCH_DISTANCE, size_of_val(out));
                            last = isa.accumulate32(&gaps, last, out);
                        },
                    );
                }
            }
            Some(end)
        })
    }

    #[inline(always)]
    fn for_each_group<T>(
        self,
        isa: impl Isa,
        stops: &Stops,
        out: &mut [[T; GROUP]],
        store: impl FnMut([u32; GROUP], &mut [T; GROUP]),
    ) {
        match self.exponent as usize {
            // Unrolling the planes matters where the gaps are short, and so many.
            4 => merge_groups(isa, stops, self.planes, 4, out, store),
            5 => merge_groups(isa, stops, self.planes, 5, out, store),
            6 => merge_groups(isa, stops, self.planes, 6, out, store),
            stride => merge_groups(isa, stops, self.planes, stride, out, store),
        }
    }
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
fn merge_groups<T>(
    isa: impl Isa,
    stops: &Stops,
    planes: &[[u8; 8]],
    stride: usize,
    out: &mut [[T; GROUP]],
    mut store: impl FnMut([u32; GROUP], &mut [T; GROUP]),
) {
    for (index, out) in out.iter_mut().enumerate() {
        // The top eight planes, or fewer, make the byte just below the quotient.
        let (lower, top) = planes[index * stride..][..stride].split_at(stride.saturating_sub(8));
        let unused = 8 - top.len() as u32;
        let mut gaps = isa.join_bytes(
            &quotients_at(stops, index, 1),
            &bytes_of(isa, top, unused),
            unused,
        );
        for eight in lower.rchunks(8) {
            for (gap, byte) in gaps.iter_mut().zip(bytes_of(isa, eight, 0)) {
                *gap = *gap << eight.len() | u32::from(byte);
            }
        }
        prefetch(
            out,
            PREFETCH_DISTANCE,
            size_of_val(out) * usize::from(size_of::<T>() == 8),
        );
        store(gaps, out);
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
    let (words, mut sum) = (planes.as_flattened(), 0);
    dispatch!(|_| {
        // Eight planes at a time, and whatever follows them in a short group counts for nothing.
        for first in (0..stride).step_by(8) {
            let mut ones = [0_u64; 8];
            let mut rest = words.get(8 * first..).unwrap_or_default();
            while let Some(eight) = rest.first_chunk::<64>() {
                for (ones, plane) in ones.iter_mut().zip(eight.as_chunks().0) {
                    *ones += u64::from(u64::from_le_bytes(*plane).count_ones());
                }
                rest = rest.get(8 * stride..).unwrap_or_default();
            }
            for (index, plane) in rest.as_chunks().0.iter().enumerate() {
                ones[index % stride] += u64::from(u64::from_le_bytes(*plane).count_ones());
            }
            sum += ones
                .iter()
                .zip(first..stride)
                .map(|(ones, bit)| ones << bit)
                .sum::<u64>();
        }
    });
    sum
}
