//! Finds marks that are spread evenly, at most four to a lane of 32 bits but seldom none.
//!
//! With each lane's bits reversed, counting leading zeros gives the gap before its next mark.

use std::arch::aarch64::*;
use std::mem::transmute;

use super::Neon;
use crate::kernels::isa::FIND_SLACK;
use crate::kernels::isa::portable::{self, EACH_BYTE};

const SLOTS: u8 = 4;

/// As `Isa::find_marks`.
#[inline(always)]
pub(super) fn find_marks(
    isa: Neon,
    groups: &[[u8; 64]],
    flip: u64,
    base: u32,
    out: &mut [u32],
) -> (usize, usize) {
    let mut found = 0;
    for (index, group) in groups.iter().enumerate() {
        let Some(room) = out[found..].first_chunk_mut::<FIND_SLACK>() else {
            return (64 * index, found);
        };
        let base = base + 512 * index as u32;
        found += match find_in_group(isa, group, flip, base, room) {
            Some(count) => count,
            None => portable::find_marks(&[*group], flip, base, room).1,
        };
    }
    (64 * groups.len(), found)
}

/// Stores `base + i` for each mark `i`, and returns how many there are, unless a lane is too full.
#[inline(always)]
fn find_in_group(
    isa: Neon,
    group: &[u8; 64],
    flip: u64,
    base: u32,
    out: &mut [u32; FIND_SLACK],
) -> Option<usize> {
    // SAFETY: `isa` proves NEON, and the arrays and vectors hold the same plain integers. Each store
    // is of four items, and starts a whole number of items, and below 256 bytes, into `out`.
    unsafe {
        let mut marks: [uint8x16_t; 4] = transmute(*group);
        for marks in &mut marks {
            *marks = veorq_u8(*marks, vreinterpretq_u8_u64(vdupq_n_u64(flip)));
        }
        let [a, b, c, d] = marks;
        let counts = isa.add_fours([vcntq_u8(a), vcntq_u8(b), vcntq_u8(c), vcntq_u8(d)]);
        if vmaxvq_u8(counts) > SLOTS {
            return None;
        }
        // The product sums each byte with those before it, and turns items into bytes.
        let [front, back]: [u64; 2] = transmute(counts);
        let sums_before = |counts: u64| counts.wrapping_mul((4 * EACH_BYTE) << 8);
        let in_front = front.wrapping_mul(4 * EACH_BYTE) >> 56;
        let starts = [sums_before(front), sums_before(back) + in_front * EACH_BYTE];
        let starts: [[u8; 4]; 4] = transmute(starts);

        let mut base = vdupq_n_u32(base);
        for (marks, starts) in marks.into_iter().zip(starts) {
            let places = places_of(isa, marks);
            let (low, high) = (vmovl_u8(vget_low_u8(places)), vmovl_high_u8(places));
            let lanes = [
                vaddw_u16(base, vget_low_u16(low)),
                vaddw_high_u16(base, low),
                vaddw_u16(base, vget_low_u16(high)),
                vaddw_high_u16(base, high),
            ];
            for (lane, start) in lanes.into_iter().zip(starts) {
                vst1q_u32(out.as_mut_ptr().byte_add(start.into()), lane);
            }
            base = vaddq_u32(base, vdupq_n_u32(128));
        }
        Some(vaddvq_u8(counts).into())
    }
}

/// For each lane, the places in the vector of its first four marks, or junk where it has fewer.
#[inline(always)]
fn places_of(_: Neon, marks: uint8x16_t) -> uint8x16_t {
    /// The bits before each lane, plus the marks before each slot.
    const BEFORE: [u8; 16] = [0, 1, 2, 3, 32, 33, 34, 35, 64, 65, 66, 67, 96, 97, 98, 99];
    // SAFETY: the first argument proves NEON, and any sixteen bytes are a valid vector.
    unsafe {
        let mut rest = vreinterpretq_u32_u8(vrev32q_u8(vrbitq_u8(marks)));
        let mut gaps = [rest; SLOTS as usize];
        for gap in &mut gaps {
            *gap = vclzq_u32(rest);
            rest = vshlq_u32(vaddq_u32(rest, rest), vreinterpretq_s32_u32(*gap));
        }
        let [a, b, c, d] = gaps;
        let gaps = vsliq_n_u32::<16>(vsliq_n_u32::<8>(a, b), vsliq_n_u32::<8>(c, d));
        let before = transmute::<[u8; 16], uint32x4_t>(BEFORE);
        vreinterpretq_u8_u32(vmlaq_n_u32(before, gaps, EACH_BYTE as u32))
    }
}
