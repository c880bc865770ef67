//! A sequence's bins, and how they are written.

use crate::bits::{BitReader, BitWriter, exp_golomb_bits, low_bits, number_bits};
use crate::codes::ans::MAX_SYMBOLS;
use crate::error::{Fault, OutOfMemory};

pub(super) const MAX_WIDTH: u32 = 63;
/// The Exp-Golomb order of the number of bins.
const COUNT_ORDER: u32 = 2;
/// The tag of a free bin. Every other tag is a change of width on the grid.
const FREE_TAG: u64 = 2;

/// The 2^`width` values from `lower` on.
#[derive(Clone, Copy)]
pub(super) struct Bin {
    pub(super) lower: u64,
    pub(super) width: u32,
    /// A bin on the grid starts at a multiple of its size, above the grid bins before it, and is
    /// cheap to describe. Any other is *free*: it lies anywhere, even within another.
    pub(super) on_grid: bool,
}

impl Bin {
    pub(super) fn exact(value: u64) -> Self {
        Self {
            lower: value,
            width: 0,
            on_grid: false,
        }
    }
}

/// Where the last bin on the grid left off.
#[derive(Clone, Copy, Default)]
pub(super) struct Grid {
    /// Its largest value, if there was such a bin.
    last: Option<u64>,
    width: u32,
}

impl Grid {
    /// The first place where a bin of `width` may go, in units of its size.
    #[inline(always)]
    fn first_place(self, width: u32) -> u128 {
        self.last.map_or(0, |last| u128::from(last >> width) + 1)
    }

    /// The tag of `bin` and the number after it, if it comes next.
    #[inline(always)]
    fn fields(self, bin: Bin) -> [u64; 2] {
        if !bin.on_grid {
            return [FREE_TAG, bin.width.into()];
        }
        let growth = i64::from(bin.width) - i64::from(self.width);
        let zigzag = 2 * growth.unsigned_abs() - u64::from(growth > 0);
        let skipped = (bin.lower >> bin.width) - self.first_place(bin.width) as u64;
        [zigzag + u64::from(zigzag >= FREE_TAG), skipped]
    }

    /// The bits that describe `bin` if it comes next.
    #[inline(always)]
    pub(super) fn bits_for(self, bin: Bin) -> u32 {
        let [tag, number] = self.fields(bin);
        let lower_bits = if bin.on_grid {
            0
        } else {
            number_bits(bin.lower)
        };
        exp_golomb_bits(tag, 0) + exp_golomb_bits(number, 0) + lower_bits
    }

    #[inline(always)]
    pub(super) fn after(self, bin: Bin) -> Self {
        if !bin.on_grid {
            return self;
        }
        Self {
            last: Some(bin.lower + low_bits(u64::MAX, bin.width)),
            width: bin.width,
        }
    }

    #[inline(always)]
    fn read_bin(self, input: &mut BitReader, largest: u64) -> Result<Bin, Fault> {
        let (tag, number) = (input.take_exp_golomb(0)?, input.take_exp_golomb(0)?);
        let on_grid = tag != FREE_TAG;
        let zigzag = tag - u64::from(tag > FREE_TAG);
        let width = match (on_grid, zigzag % 2) {
            (false, _) => number,
            (true, 0) => u64::from(self.width).wrapping_sub(zigzag / 2),
            (true, _) => u64::from(self.width) + zigzag / 2 + 1,
        };
        if width > MAX_WIDTH.into() {
            return Err(Fault::Corrupt("a bin has an impossible width"));
        }
        let lower = if on_grid {
            (self.first_place(width as u32) + u128::from(number)) << width
        } else {
            input.take_number()?.into()
        };
        if lower + ((1 << width) - 1) > largest.into() {
            return Err(Fault::Corrupt("a bin reaches past the largest value"));
        }
        Ok(Bin {
            lower: lower as u64,
            width: width as u32,
            on_grid,
        })
    }
}

/// The bins in the order of their symbols and, in the encoder, how many values each holds.
pub(super) struct Bins {
    pub(super) lowers: [u64; MAX_SYMBOLS],
    pub(super) widths: [u8; MAX_SYMBOLS],
    on_grid: [bool; MAX_SYMBOLS],
    counts: [u32; MAX_SYMBOLS],
    /// May pass the capacity while bins are being tried; those beyond it are not kept.
    length: usize,
}

impl Bins {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self {
            lowers: [0; MAX_SYMBOLS],
            widths: [0; MAX_SYMBOLS],
            on_grid: [false; MAX_SYMBOLS],
            counts: [0; MAX_SYMBOLS],
            length: 0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.length
    }

    #[inline(always)]
    pub(super) fn push(&mut self, bin: Bin, count: u32) {
        if self.length < MAX_SYMBOLS {
            self.lowers[self.length] = bin.lower;
            self.widths[self.length] = bin.width as u8;
            self.on_grid[self.length] = bin.on_grid;
            self.counts[self.length] = count;
        }
        self.length += 1;
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.length = length;
    }

    pub(super) fn counts(&self) -> &[u32] {
        &self.counts[..self.length]
    }

    pub(super) fn widest(&self) -> u32 {
        let widths = self.widths[..self.length].iter();
        widths.fold(0, |widest, &width| widest.max(width.into()))
    }

    /// The length of all the values' offsets.
    pub(super) fn offset_bits(&self) -> u64 {
        let bits = |(&count, width): (&u32, u8)| u64::from(count) * u64::from(width);
        self.counts().iter().zip(self.widths).map(bits).sum()
    }

    /// Each bin, with the grid as it stands before it.
    fn placed(&self) -> impl Iterator<Item = (Grid, Bin)> {
        let mut grid = Grid::default();
        (0..self.length).map(move |index| {
            let bin = Bin {
                lower: self.lowers[index],
                width: self.widths[index].into(),
                on_grid: self.on_grid[index],
            };
            let next = grid.after(bin);
            (std::mem::replace(&mut grid, next), bin)
        })
    }

    /// The length of what [`write`](Self::write) writes.
    pub(super) fn description_bits(&self) -> u64 {
        let bins: u32 = self.placed().map(|(grid, bin)| grid.bits_for(bin)).sum();
        u64::from(exp_golomb_bits(self.length as u64 - 1, COUNT_ORDER) + bins)
    }

    pub(super) fn write(&self, out: &mut BitWriter) -> Result<(), OutOfMemory> {
        out.put_exp_golomb(self.length as u64 - 1, COUNT_ORDER)?;
        for (grid, bin) in self.placed() {
            for field in grid.fields(bin) {
                out.put_exp_golomb(field, 0)?;
            }
            if !bin.on_grid {
                out.put_number(bin.lower)?;
            }
        }
        Ok(())
    }

    /// Reads bins, none of which may hold a value above `largest`.
    pub(super) fn read(&mut self, input: &mut BitReader, largest: u64) -> Result<(), Fault> {
        let last = input.take_exp_golomb(COUNT_ORDER)?;
        if last >= MAX_SYMBOLS as u64 {
            return Err(Fault::Corrupt("a sequence has too many bins"));
        }
        let mut grid = Grid::default();
        for _ in 0..=last {
            let bin = grid.read_bin(input, largest)?;
            grid = grid.after(bin);
            self.push(bin, 0);
        }
        Ok(())
    }
}
