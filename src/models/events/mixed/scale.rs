//! Coarse measures of numbers, from which contexts are made.

/// The count of binary digits.
#[inline(always)]
pub(super) fn bits(value: i64) -> u32 {
    u64::BITS - value.leading_zeros()
}

/// Like [`bits`], with two steps to the octave. Values up to 4 are themselves.
#[inline(always)]
pub(super) fn fine(value: i64) -> u32 {
    let dropped = bits(value >> 2);
    2 * dropped + (value >> dropped) as u32
}

/// A measure of a number that may be negative.
#[inline(always)]
pub(super) fn signed(measure: impl Fn(i64) -> u32, value: i64) -> u32 {
    2 * measure(value.abs()) + u32::from(value < 0)
}

/// About 256 ln(`value`), for a positive value below 2^54.
#[inline(always)]
pub(super) fn log(value: i64) -> i32 {
    let octave = value.ilog2() as i32;
    ((256 * (octave - 1) + (value << 8 >> octave) as i32) * 177) >> 8
}

/// A word whose lowest `count` bits are set, or all of them. The count is not negative.
#[inline(always)]
pub(super) fn ones(count: i64) -> u64 {
    if count < 64 { (1 << count) - 1 } else { !0 }
}
