//! Costs in fixed point, so that encoders choose alike on every machine.

const FRACTION_BITS: u32 = 16;
/// The cost of one bit.
pub(crate) const BIT: u64 = 1 << FRACTION_BITS;
/// The cost of one natural unit of information: log2(e) bits.
pub(crate) const NAT: u64 = 94_548;

/// log2(1 + i / 256), found a bit at a time by squaring.
const LOGARITHMS: [u32; 257] = {
    let mut table = [BIT as u32; 257];
    let mut index = 0;
    while index < 256 {
        let mut power = (256 + index as u64) << 22;
        let mut logarithm = 1;
        while logarithm < BIT {
            power = (power * power) >> 30;
            let carry = power >> 31;
            power >>= carry;
            logarithm = logarithm << 1 | carry;
        }
        table[index] = (logarithm - BIT) as u32;
        index += 1;
    }
    table
};

/// The base 2 logarithm of a positive `value`, in units of [`BIT`].
#[inline]
pub(crate) fn log2(value: u32) -> u64 {
    let whole = (value | 1).ilog2();
    let [_, between, index, _] = (value << (31 - whole) << 1 >> 8).to_le_bytes();
    let (below, above) = (LOGARITHMS[index as usize], LOGARITHMS[index as usize + 1]);
    u64::from((whole << FRACTION_BITS) + below + (above - below) * u32::from(between) / 256)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn log2_is_close_and_never_falls() {
        for value in (1..70_000).chain([u32::MAX - 1]) {
            let exact = f64::from(value).log2() * BIT as f64;
            assert!((log2(value) as f64 - exact).abs() < 4.0, "{value}");
            assert!(log2(value) <= log2(value + 1));
        }
    }
}
