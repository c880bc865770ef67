//! Combining bitmaps to a count or to a stream, and the operators that do so.

use std::ops::{BitAnd, BitOr, BitXor, Range, Sub};

use super::handle::Bitmap;
use super::sweep::{Operand, Operation, Stretch, Sweep};
use crate::encoder::Encoder;
use crate::error::{Error, Result};
use crate::events::sources::Target;
use crate::events::{Gaps, Piece};
use crate::kernels::streaks;
use crate::memory;

/// An [`Operation`] on any number of bitmaps, worked out block by block when it is counted or written.
///
/// The result is as long as the longest input, and one bitmap may appear twice. A block whose counts
/// settle the answer is not decoded, and memory does not grow with the inputs' length.
///
/// ```
/// use gizmo::{Bitmap, Combination, Encoder, Operation};
///
/// let mut encoder = Encoder::default();
/// let a = Bitmap::open(encoder.encode_positions(&[1, 2, 3], 10)?)?;
/// let b = Bitmap::open(encoder.encode_positions(&[2, 3, 40], 50)?)?;
/// let mut both = Combination::new(Operation::And, [&a, &b])?;
/// assert_eq!(both.count()?, 2);
/// assert_eq!(both.encode(&mut encoder)?, encoder.encode_positions(&[2, 3], 50)?);
/// # Ok::<(), gizmo::Error>(())
/// ```
pub struct Combination<'a>(Sweep<'a>);

impl std::fmt::Debug for Combination<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter
            .debug_struct("Combination")
            .field("length", &self.0.length)
            .field("written", &self.0.position)
            .finish_non_exhaustive()
    }
}

impl<'a> Combination<'a> {
    /// Borrows the inputs, and reads none of them yet.
    ///
    /// # Errors
    /// [`Error::Argument`] if there are none.
    pub fn new<B: AsRef<[u8]> + 'a>(
        operation: Operation,
        inputs: impl IntoIterator<Item = &'a Bitmap<B>>,
    ) -> Result<Self> {
        let (mut operands, mut decoded) = (Vec::new(), None);
        for input in inputs {
            memory::make_room_for_one(&mut operands)?;
            operands.push(Operand::new(input.as_bytes(), &input.store));
            decoded.get_or_insert(&input.decoded);
        }
        let decoded = decoded.ok_or(Error::Argument("there are no bitmaps to combine"))?;
        Sweep::new(operation, operands, decoded).map(Self)
    }

    /// The trues of the result, without making it.
    pub fn count(&mut self) -> Result<u64> {
        self.0.count()
    }

    /// Resets the encoder, and returns the very stream that it would make of the result's events.
    pub fn encode(&mut self, encoder: &mut Encoder) -> Result<Vec<u8>> {
        self.0.rewind();
        encoder.encode(1, 0, |encoder, _| self.write(encoder).map(usize::from))
    }

    /// Writes the result's next events, and returns whether those were the last. If not, read from
    /// the encoder and call it again.
    pub fn write(&mut self, encoder: &mut Encoder) -> Result<bool> {
        while self.0.position < self.0.length {
            if encoder.is_full() {
                return Ok(false);
            }
            let (positions, stretch) = self.0.stretch()?;
            let count = positions.end - positions.start;
            encoder.write_pieces(count, |target| push(&stretch, &positions, target))?;
            self.0.position = positions.end;
        }
        Ok(true)
    }

    /// After an error that lies in an input's stream: which input that is, counted from zero.
    pub fn faulty_input(&self) -> Option<usize> {
        self.0.culprit
    }
}

fn push(stretch: &Stretch, positions: &Range<u64>, target: &mut dyn Target) -> Result<()> {
    match *stretch {
        Stretch::Bits(mut bits) => {
            while !bits.is_empty() {
                bits = bits.skip(target.push(Piece::Bits(bits))? as usize);
            }
        }
        Stretch::Changes { blank, changes } => {
            let mut next = positions.start;
            for changes in changes.chunks(2 * PUSHED_STREAKS) {
                push_streaks(changes, next, !blank, target)?;
                next = changes[changes.len() - 1];
            }
            target.push(Piece::streak(blank, positions.end - next))?;
        }
    }
    Ok(())
}

const PUSHED_STREAKS: usize = 128;

/// Pushes the events from `start` to the last change: at once as gaps, if the streaks of `mark` are short.
fn push_streaks(changes: &[u64], start: u64, mark: bool, target: &mut dyn Target) -> Result<()> {
    let mut gaps = [0; 4 * PUSHED_STREAKS];
    let (marks, events) = (
        streaks::count_alternate(changes),
        changes[changes.len() - 1] - start,
    );
    let (spans, mut next) = (changes.as_chunks().0, start);
    if marks <= gaps.len() as u64 && events >> 32 == 0 {
        let mut count = 0;
        for &[start, end] in spans {
            gaps[count] = (start - next) as u32;
            (count, next) = (count + (end - start) as usize, end);
        }
        return target
            .push(Piece::Gaps(Gaps::new(mark, &gaps[..count], events)))
            .map(drop);
    }
    for &[start, end] in spans {
        target.push(Piece::streak(!mark, start - next))?;
        target.push(Piece::streak(mark, end - start))?;
        next = end;
    }
    Ok(())
}

fn operate<A: AsRef<[u8]>, B: AsRef<[u8]>>(
    operation: Operation,
    a: &Bitmap<A>,
    b: &Bitmap<B>,
) -> Result<Bitmap> {
    let mut operands = memory::with_room(2)?;
    operands.push(Operand::new(a.as_bytes(), &a.store));
    operands.push(Operand::new(b.as_bytes(), &b.store));
    let mut combination = Combination(Sweep::new(operation, operands, &a.decoded)?);
    Bitmap::open(combination.encode(&mut Encoder::default())?)
}

macro_rules! operators {
    ($($name:ident $method:ident $operation:ident;)*) => {$(
        /// The result is encoded with the default options. It fails if either stream is damaged.
        impl<A: AsRef<[u8]>, B: AsRef<[u8]>> $name<&Bitmap<B>> for &Bitmap<A> {
            type Output = Result<Bitmap>;

            fn $method(self, other: &Bitmap<B>) -> Self::Output {
                operate(Operation::$operation, self, other)
            }
        }
    )*};
}

operators! {
    BitAnd bitand And;
    BitOr bitor Or;
    BitXor bitxor Xor;
    Sub sub AndNot;
}
