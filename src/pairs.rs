//! Pairs of measurements, kept to a stated accuracy.

use crate::decoder::Decoder;
use crate::error::{Error, OutOfMemory, Result};
use crate::frame::Framer;
use crate::io::Output;
use crate::memory::Grow;
use crate::models::{Shape, pairs};
use crate::options::DecoderOptions;

/// A stream from which each pair is restored within `max_error` of itself, in a straight line.
///
/// ```
/// let track = [[51.50072, -0.12462], [51.50081, -0.12449], [51.50093, -0.12431]];
/// let stream = gizmo::quantize_pairs(&track, 0.00001)?;
/// for ([x, y], [near_x, near_y]) in track.iter().zip(gizmo::restore_pairs(&stream, None)?) {
///     assert!((x - near_x).hypot(y - near_y) <= 0.00001);
/// }
/// # Ok::<(), gizmo::Error>(())
/// ```
///
/// # Errors
/// Those of [`Quantizer::new`] and [`Quantizer::write`].
pub fn quantize_pairs(pairs: &[[f64; 2]], max_error: f64) -> Result<Vec<u8>> {
    let (mut quantizer, mut stream) = (Quantizer::new(max_error)?, Vec::new());
    quantizer.write(pairs, &mut stream)?;
    quantizer.finish(&mut stream)?;
    Ok(stream)
}

/// The pairs of a whole input, which are the same on every platform. [`Decoder::read_pairs`] streams.
///
/// # Errors
/// [`Error::Limit`] for more than `max_pairs`, or without that for a result of over 1 GiB;
/// [`Error::State`] if the stream holds no pairs but something else; and any fault in the stream.
pub fn restore_pairs(stream: &[u8], max_pairs: Option<u64>) -> Result<Vec<[f64; 2]>> {
    let options = DecoderOptions {
        max_output: max_pairs,
        ..DecoderOptions::new()
    };
    Decoder::new(options).whole_pairs(stream)
}

/// Does the work of [`quantize_pairs`] piece by piece, in bounded memory. Each method appends to
/// `stream` whatever is ready, so the caller may send that on and clear it between calls.
pub struct Quantizer {
    max_error: f64,
    /// A full block is kept until more arrives, since only then is it known not to be the sole one.
    block: Vec<[f64; 2]>,
    taken: u64,
    framer: Framer,
    output: Output,
    is_broken: bool,
}

impl std::fmt::Debug for Quantizer {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter
            .debug_struct("Quantizer")
            .field("max_error", &self.max_error)
            .field("taken", &self.taken)
            .finish_non_exhaustive()
    }
}

impl Quantizer {
    /// # Errors
    /// [`Error::Argument`] unless `max_error` is finite and above zero.
    pub fn new(max_error: f64) -> Result<Self> {
        if !pairs::is_bound(max_error) {
            return Err(Error::Argument(
                "the maximum error must be finite and above zero",
            ));
        }
        Ok(Self {
            max_error,
            block: Vec::new(),
            taken: 0,
            framer: Framer::default(),
            output: Output::default(),
            is_broken: false,
        })
    }

    /// Takes all of `pairs`.
    ///
    /// # Errors
    /// [`Error::Pair`] names the first with a NaN, an infinity, or a value of over 2^49 times the
    /// maximum error, and then none is taken. [`Error::Memory`] is lasting.
    pub fn write(&mut self, mut pairs: &[[f64; 2]], stream: &mut Vec<u8>) -> Result<()> {
        for (index, &pair) in (self.taken..).zip(pairs) {
            if let Some(cause) = pairs::flaw(pair, self.max_error) {
                return Err(Error::Pair { index, cause });
            }
        }
        self.taken += pairs.len() as u64;
        self.guard(|this| {
            while !pairs.is_empty() {
                if this.block.len() == pairs::MAX_PAIRS {
                    this.end_block(false, stream)?;
                }
                let (now, later) =
                    pairs.split_at(pairs.len().min(pairs::MAX_PAIRS - this.block.len()));
                this.block.try_extend(now)?;
                pairs = later;
            }
            Ok(())
        })
    }

    /// Ends a block, so that all the pairs so far can be restored from the stream so far.
    pub fn flush(&mut self, stream: &mut Vec<u8>) -> Result<()> {
        self.guard(|this| match this.block[..] {
            [] => Ok(()),
            _ => this.end_block(false, stream),
        })
    }

    /// Ends the stream.
    pub fn finish(mut self, stream: &mut Vec<u8>) -> Result<()> {
        if !self.framer.has_begun() {
            return self.guard(|this| this.end_block(true, stream));
        }
        self.flush(stream)?;
        self.framer.write_end(&mut self.output)?;
        Ok(self.hand_over(stream)?)
    }

    fn guard(&mut self, work: impl FnOnce(&mut Self) -> Result<(), OutOfMemory>) -> Result<()> {
        self.is_broken = self.is_broken || work(self).is_err();
        if self.is_broken {
            return Err(Error::Memory);
        }
        Ok(())
    }

    fn end_block(&mut self, sole: bool, stream: &mut Vec<u8>) -> Result<(), OutOfMemory> {
        let shape = Shape {
            length: self.block.len() as u64,
            ..Shape::default()
        };
        self.framer.write_block(sole, &mut self.output, |out| {
            pairs::encode(&self.block, self.max_error, out).map(|()| (pairs::NUMBER, shape))
        })?;
        self.block.clear();
        self.hand_over(stream)
    }

    fn hand_over(&mut self, stream: &mut Vec<u8>) -> Result<(), OutOfMemory> {
        let start = stream.len();
        stream.try_resize(start + self.output.len(), 0)?;
        self.output.read(&mut stream[start..]);
        Ok(())
    }
}
