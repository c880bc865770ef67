//! The hexagonal lattice that pairs are rounded to.
//!
//! All of it is IEEE 754's basic operations, which Rust never fuses, so every platform agrees.

/// A lattice point: its column and its row, which are both even or both odd.
pub(super) type Cell = [i64; 2];

/// No column or row is farther from zero, so each is exact as a double.
pub(super) const MAX_INDEX: u64 = 1 << 53;

/// The encoder's thinnest margin, which costs 0.0007 bits a pair.
pub(super) const THINNEST: u32 = 12;

/// The double nearest to half the root of 3.
const HALF_ROOT_3: f64 = f64::from_bits(0x3feb_b67a_e858_4caa);

/// Rounding moves a point by less than this part of its larger coordinate. That is eight half-units
/// in the last place: under three here, and under three more for a trip from decimals and back.
const ROUNDING: f64 = power_of_two(-50);

/// A finer bound would bring in subnormal numbers, which round more coarsely.
const FINEST: f64 = power_of_two(-1000);

/// A coarser bound would make a step infinite.
const COARSEST: f64 = power_of_two(1022);

const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

#[derive(Clone, Copy)]
pub(super) struct Lattice {
    /// A hexagon's radius falls short of the bound by 2^-`margin` of it, which is left for rounding.
    pub(super) margin: u32,
    /// From one column to the next, and from one row to the next.
    steps: [f64; 2],
}

impl Lattice {
    pub(super) fn new(max_error: f64, margin: u32) -> Self {
        let bound = max_error.min(COARSEST);
        let radius = bound * (1.0 - power_of_two(-(margin as i32)));
        Self {
            margin,
            steps: [radius * HALF_ROOT_3, radius * 1.5],
        }
    }

    /// The coarsest lattice that keeps the bound for `pairs`, none of which may have a [`flaw`].
    /// Pairs that have been restored from some lattice get that one, and so do not move again.
    pub(super) fn fit(pairs: &[[f64; 2]], max_error: f64) -> Self {
        let values = pairs.as_flattened().iter();
        let largest = values.fold(0.0, |largest, value| value.abs().max(largest));
        let lattices = (1..=THINNEST).rev();
        let mut lattices = lattices.map(|margin| Self::new(max_error, margin));
        let holds_all = |lattice: &Self| {
            let is_held = |&pair: &[f64; 2]| lattice.point(lattice.nearest(pair)) == pair;
            pairs.iter().all(is_held)
        };
        let is_safe = |lattice: &Self| absorbs(max_error, lattice.margin, largest);
        (lattices.clone().find(holds_all))
            .or_else(|| lattices.find(is_safe))
            .unwrap_or(Self::new(max_error, 1))
    }

    /// Columns and rows cut the plane into rectangles, each with lattice points at two opposite
    /// corners. One of those is the nearest.
    #[inline]
    pub(super) fn nearest(self, [x, y]: [f64; 2]) -> Cell {
        let ((column, across), (row, up)) = (split(x / self.steps[0]), split(y / self.steps[1]));
        let odd = (column ^ row) & 1;
        let [below, above] = if odd == 0 {
            [across, 1.0 - across]
        } else {
            [1.0 - across, across]
        };
        // Rows are the root of 3 times as far apart as columns.
        let down = 1.0 - up;
        let is_above = above * above + 3.0 * down * down < below * below + 3.0 * up * up;
        let rise = i64::from(is_above);
        [column + (odd ^ rise), row + rise]
    }

    #[inline]
    pub(super) fn point(self, cell: Cell) -> [f64; 2] {
        [0, 1].map(|axis| (cell[axis] as f64 * self.steps[axis]).clamp(f64::MIN, f64::MAX))
    }
}

/// Why `pair` cannot be kept within `max_error`, if it cannot.
#[inline]
pub(crate) fn flaw([x, y]: [f64; 2], max_error: f64) -> Option<&'static str> {
    if x.is_nan() || y.is_nan() {
        Some("it holds a NaN")
    } else if x.is_infinite() || y.is_infinite() {
        Some("it holds an infinity")
    } else if max_error < FINEST || !absorbs(max_error, 1, x.abs().max(y.abs())) {
        Some("the maximum error is too fine for values of its size")
    } else {
        None
    }
}

/// Whether this margin is wide enough for the rounding of values up to `largest`.
#[inline]
fn absorbs(max_error: f64, margin: u32, largest: f64) -> bool {
    largest * ROUNDING <= max_error * power_of_two(-(margin as i32))
}

/// The floor of `value`, and what is left.
#[inline]
fn split(value: f64) -> (i64, f64) {
    let truncated = value as i64;
    let floor = truncated - i64::from(truncated as f64 > value);
    (floor, value - floor as f64)
}
