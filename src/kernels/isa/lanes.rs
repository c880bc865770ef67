//! A vector of 32-bit integers, as wide as the instruction set has. Portable code has one lane.

/// The most lanes that any vector has. Buffers have this many items to spare.
pub(crate) const MAX_LANES: usize = 16;

/// Arithmetic wraps. Each slice must have an item for every lane.
pub(in crate::kernels) trait Lanes: Copy {
    const COUNT: usize;
    type Vector: Copy;

    fn splat(self, value: u32) -> Self::Vector;
    fn load(self, values: &[u32]) -> Self::Vector;
    fn store(self, vector: Self::Vector, values: &mut [u32]);
    /// Widens signed bytes.
    fn load_bytes(self, bytes: &[u8]) -> Self::Vector;
    /// Stores each lane that fits a signed byte, and junk for the others.
    fn store_bytes(self, vector: Self::Vector, bytes: &mut [u8]);

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Each lane by its own count. One over 31 gives zero.
    fn shift_left(self, vector: Self::Vector, counts: Self::Vector) -> Self::Vector;
    fn shift_right(self, vector: Self::Vector, counts: Self::Vector) -> Self::Vector;
    /// Each lane plus all those before it.
    fn running_sums(self, vector: Self::Vector) -> Self::Vector;
    /// The last lane, in every lane.
    fn last(self, vector: Self::Vector) -> Self::Vector;
    /// All ones in each lane whose top bit is set, or whose lowest is.
    fn is_negative(self, vector: Self::Vector) -> Self::Vector;
    fn is_odd(self, vector: Self::Vector) -> Self::Vector;
    /// The top bit of each lane.
    fn signs(self, vector: Self::Vector) -> u32;

    /// A bit for each lane that is not zero.
    #[inline(always)]
    fn nonzero(self, vector: Self::Vector) -> u32 {
        self.signs(self.or(vector, self.sub(self.splat(0), vector)))
    }
}

impl Lanes for super::Portable {
    const COUNT: usize = 1;
    type Vector = u32;

    #[inline(always)]
    fn splat(self, value: u32) -> u32 {
        value
    }

    #[inline(always)]
    fn load(self, values: &[u32]) -> u32 {
        values[0]
    }

    #[inline(always)]
    fn store(self, vector: u32, values: &mut [u32]) {
        values[0] = vector;
    }

    #[inline(always)]
    fn load_bytes(self, bytes: &[u8]) -> u32 {
        bytes[0] as i8 as u32
    }

    #[inline(always)]
    fn store_bytes(self, vector: u32, bytes: &mut [u8]) {
        bytes[0] = vector as u8;
    }

    #[inline(always)]
    fn add(self, a: u32, b: u32) -> u32 {
        a.wrapping_add(b)
    }

    #[inline(always)]
    fn sub(self, a: u32, b: u32) -> u32 {
        a.wrapping_sub(b)
    }

    #[inline(always)]
    fn or(self, a: u32, b: u32) -> u32 {
        a | b
    }

    #[inline(always)]
    fn xor(self, a: u32, b: u32) -> u32 {
        a ^ b
    }

    #[inline(always)]
    fn and(self, a: u32, b: u32) -> u32 {
        a & b
    }

    #[inline(always)]
    fn shift_left(self, vector: u32, counts: u32) -> u32 {
        vector.unbounded_shl(counts)
    }

    #[inline(always)]
    fn shift_right(self, vector: u32, counts: u32) -> u32 {
        vector.unbounded_shr(counts)
    }

    #[inline(always)]
    fn running_sums(self, vector: u32) -> u32 {
        vector
    }

    #[inline(always)]
    fn last(self, vector: u32) -> u32 {
        vector
    }

    #[inline(always)]
    fn is_negative(self, vector: u32) -> u32 {
        (vector as i32 >> 31) as u32
    }

    #[inline(always)]
    fn is_odd(self, vector: u32) -> u32 {
        (vector % 2).wrapping_neg()
    }

    #[inline(always)]
    fn signs(self, vector: u32) -> u32 {
        vector >> 31
    }
}
