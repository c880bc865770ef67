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

/// Gaps merged from one list of stops.
const BATCH: usize = 1024;

/// The state of a unary stream being read.
pub(crate) struct Merger<'a> {
    unary: &'a [u8],
    next_bit: usize,
}

impl<'a> Merger<'a> {
    pub(crate) fn new(unary: &'a [u8]) -> Self {
        Self { unary, next_bit: 0 }
    }

    /// Fills `gaps` from the next quotients and the planes that `planes` starts with, which cover
    /// whole groups. Returns their sum, or `None` if a quotient is missing or a gap passes 32 bits.
    pub(crate) fn merge(
        &mut self,
        planes: &[[u8; 8]],
        exponent: u32,
        gaps: &mut [u32],
    ) -> Option<u64> {
        let stride = exponent as usize;
        let mut stops = [0; BATCH + 2 * GROUP + 16];
        let mut sum = 0;
        dispatch!(|isa| {
            for (index, batch) in gaps.chunks_mut(BATCH).enumerate() {
                let planes = &planes[index * (BATCH / GROUP) * stride..];
                let (count, first_bit) = (batch.len(), self.next_bit);
                // A quotient from the list is below 2^7, and must still fit after its shift.
                let listed = exponent <= 25 && self.list_stops(isa, count, &mut stops);
                if !listed {
                    stops.fill(0);
                }
                let (groups, rest) = batch.as_chunks_mut::<GROUP>();
                let whole = groups.len();
                for (index, group) in groups.iter_mut().enumerate() {
                    let quotients = quotients_at(&stops, index, listed);
                    *group = merge_group(isa, &quotients, &planes[index * stride..][..stride]);
                }
                if !rest.is_empty() {
                    let quotients = quotients_at(&stops, whole, listed);
                    let group = merge_group(isa, &quotients, &planes[whole * stride..][..stride]);
                    rest.copy_from_slice(&group[..count % GROUP]);
                }
                if !listed {
                    self.add_quotients_singly(exponent, batch)?;
                }
                let remainder_planes = &planes[..count.div_ceil(GROUP) * stride];
                sum += (((self.next_bit - first_bit - count) as u64) << exponent)
                    + sum_planes(remainder_planes, stride);
            }
            Some(sum)
        })
    }

    /// Whether every quotient has been read, and only the zeros that pad the last byte are left.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.next_bit.div_ceil(8) == self.unary.len()
            && word_at(self.unary, self.next_bit / 8) >> (self.next_bit % 8) == 0
    }

    /// Lists, after the previous one, the low bytes of the places of the next `count` ones.
    /// Gives up at a word of zeros, after which a byte might not tell how far apart they are.
    #[inline(always)]
    fn list_stops(&mut self, isa: impl Isa, count: usize, stops: &mut [u8]) -> bool {
        let (mut index, skipped) = (self.next_bit / 64, self.next_bit % 64);
        stops[0] = self.next_bit.wrapping_sub(1) as u8;
        let mut word = word_at(self.unary, 8 * index) >> skipped << skipped;
        let mut listed = 0;
        loop {
            let Some(out) = stops[1 + listed..].first_chunk_mut() else {
                return false;
            };
            isa.list_bits(word, (64 * index) as u8, out);
            listed += word.count_ones() as usize;
            if listed >= count {
                self.next_bit = 64 * index + usize::from(stops[count] % 64) + 1;
                return true;
            }
            index += 1;
            word = word_at(self.unary, 8 * index);
            if word == 0 {
                return false;
            }
        }
    }

    fn add_quotients_singly(&mut self, exponent: u32, gaps: &mut [u32]) -> Option<()> {
        for gap in gaps {
            let start = self.next_bit;
            loop {
                let byte = self.unary.get(self.next_bit / 8)? >> (self.next_bit % 8);
                if byte != 0 {
                    self.next_bit += byte.trailing_zeros() as usize + 1;
                    break;
                }
                self.next_bit += 8 - self.next_bit % 8;
            }
            *gap |= u32::try_from(((self.next_bit - start - 1) as u64) << exponent).ok()?;
        }
        Some(())
    }
}

/// The quotients of a group: the distances between its stops, or zeros if none were listed.
#[inline(always)]
fn quotients_at(stops: &[u8], group: usize, listed: bool) -> [u8; GROUP] {
    let stops = &stops[GROUP * group..][..=GROUP];
    let mut quotients = [0; GROUP];
    for (index, quotient) in quotients.iter_mut().enumerate() {
        *quotient = stops[index + 1]
            .wrapping_sub(stops[index])
            .wrapping_sub(listed.into());
    }
    quotients
}

#[inline(always)]
fn merge_group(isa: impl Isa, quotients: &[u8; GROUP], planes: &[[u8; 8]]) -> [u32; GROUP] {
    let mut gaps = [0; GROUP];
    isa.widen_into(&mut gaps, quotients, planes.len() as u32);
    for (index, eight) in planes.chunks(8).enumerate() {
        let mut bytes = [0; GROUP];
        for (bit, plane) in eight.iter().enumerate() {
            isa.mark_bytes(&mut bytes, u64::from_le_bytes(*plane), 1 << bit);
        }
        isa.widen_into(&mut gaps, &bytes, 8 * index as u32);
    }
    gaps
}

/// The sum of the remainders in these planes.
#[inline(always)]
fn sum_planes(planes: &[[u8; 8]], stride: usize) -> u64 {
    let mut sum = 0;
    for group in planes.chunks_exact(stride.max(1)) {
        for (bit, plane) in group.iter().enumerate() {
            sum += u64::from(u64::from_le_bytes(*plane).count_ones()) << bit;
        }
    }
    sum
}
