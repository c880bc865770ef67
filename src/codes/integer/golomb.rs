//! The Golomb code: a quotient in unary, then the remainder in truncated binary.
//!
//! From Solomon Golomb, "Run-length encodings", IEEE Transactions on Information Theory 12(3),
//! 1966.

use super::{Coder, rice};
use crate::bits::{Misread, MsbReader, MsbWriter, bit_length, low_bits};
use crate::error::{Error, Result};
use crate::memory::Grow;

#[derive(Clone, Copy)]
pub(super) struct Golomb {
    modulus: u64,
    /// The bits of a long remainder.
    width: u32,
    /// This many of the smallest remainders take a bit less: 2^`width` - `modulus`.
    short: u64,
    largest_quotient: u64,
}

impl Golomb {
    pub(super) fn new(modulus: u64) -> Result<Self> {
        if modulus == 0 {
            return Err(Error::Argument("a Golomb modulus must be at least 1"));
        }
        let width = bit_length(modulus - 1);
        Ok(Self {
            modulus,
            width,
            short: low_bits(modulus.wrapping_neg(), width),
            largest_quotient: u64::MAX / modulus,
        })
    }

    /// The remainder of `value`, as a field and its width.
    fn remainder(self, value: u64) -> (u64, u32) {
        match value % self.modulus {
            remainder if remainder < self.short => (remainder, self.width - 1),
            remainder => (remainder + self.short, self.width),
        }
    }
}

impl Coder for Golomb {
    fn length(self, value: u64) -> u128 {
        u128::from(value / self.modulus) + u128::from(1 + self.remainder(value).1)
    }

    fn write(self, value: u64, out: &mut MsbWriter) {
        let (field, width) = self.remainder(value);
        out.put_unary(value / self.modulus);
        out.put(field, width);
    }

    fn read(self, input: &mut MsbReader) -> Result<u64, Misread> {
        let whole = input.take_unary(self.largest_quotient)? * self.modulus;
        let mut remainder = input.take(self.width.saturating_sub(1))?;
        if self.width > 0 && remainder >= self.short {
            remainder = (remainder << 1 | input.take(1)?) - self.short;
        }
        whole.checked_add(remainder).ok_or(Misread::TooLarge)
    }
}

/// The smallest modulus of the least length, given the length under each Rice exponent.
pub(super) fn best_modulus(values: &[u64], rice_lengths: &[u128; rice::EXPONENTS]) -> Result<u64> {
    let mut sorted = Vec::new();
    sorted.try_extend(values)?;
    sorted.sort_unstable();
    let exponent = rice::best_exponent(rice_lengths);
    let mut best = (rice_lengths[usize::from(exponent)], 1 << exponent);
    // A modulus above 2^63 makes no code shorter than that one does.
    for (width, &rice_length) in rice_lengths.iter().enumerate().skip(2) {
        // A modulus saves one bit a value at most over the power of two above it.
        if rice_length - values.len() as u128 <= best.0 {
            let octave = Octave::new(&sorted, width as u32);
            octave.search(octave.top / 2 + 1, octave.top - 1, &mut best);
        }
    }
    Ok(best.1)
}

/// The moduli m between two powers of two, of which the upper is `top` = 2^`width`.
///
/// Under these a value v takes `width` + 2 + floor((v - `top`) / m) bits. As m grows, that never
/// falls for a value below `top` and never rises for any other. So the two ends of a range of
/// moduli bound the lengths within it, and most ranges can be dismissed whole.
struct Octave<'a> {
    width: u32,
    top: u64,
    /// The values below `top` and the rest, both sorted.
    small: &'a [u64],
    large: &'a [u64],
}

impl<'a> Octave<'a> {
    fn new(sorted: &'a [u64], width: u32) -> Self {
        let top = 1 << width;
        let (small, large) = sorted.split_at(sorted.partition_point(|&value| value < top));
        Self {
            width,
            top,
            small,
            large,
        }
    }

    /// No modulus from `low` to `high` gives a shorter length. Exact when they are equal.
    fn bound(&self, low: u64, high: u64) -> u128 {
        let short = self.small.partition_point(|&value| value < self.top - low);
        let mut length = self.small.len() as u128 * u128::from(self.width + 1) - short as u128;
        let mut rest = self.large;
        while let Some(&least) = rest.first() {
            let quotient = (least - self.top) / high;
            let floor = self.top + quotient * high;
            let alike = rest.partition_point(|&value| value - floor < high);
            length += alike as u128 * (u128::from(self.width + 2) + u128::from(quotient));
            rest = &rest[alike..];
        }
        length
    }

    /// Lowers `best`, a length and its modulus, to the best from `low` to `high`.
    fn search(&self, low: u64, high: u64, best: &mut (u128, u64)) {
        if low == high {
            *best = (self.bound(low, high), low).min(*best);
            return;
        }
        let middle = low.midpoint(high);
        let mut halves = [(low, middle), (middle + 1, high)]
            .map(|(low, high)| (self.bound(low, high), low, high));
        halves.sort_unstable();
        for (bound, low, high) in halves {
            if (bound, low) < *best {
                self.search(low, high, best);
            }
        }
    }
}
