//! Encoding and decoding a whole buffer in one call.

use crate::decoder::{Decoder, output_limit};
use crate::encoder::Encoder;
use crate::error::{Error, OutOfMemory, Result};
use crate::memory;
use crate::options::Content;
use crate::progress::Progress;

/// The most bytes that a result may take, unless the caller sets a limit.
pub const DEFAULT_LIMIT: u64 = 1 << 30;

/// Memory for a result: a `Vec` in Rust, the C heap in C, and an object in Python.
pub trait Buffer<T>: AsMut<[T]> + Sized {
    /// Room for `count` items, all zero.
    fn zeroed(count: usize) -> Result<Self, OutOfMemory>;
}

impl<T: Copy + Default> Buffer<T> for Vec<T> {
    fn zeroed(count: usize) -> Result<Self, OutOfMemory> {
        memory::filled(count, T::default())
    }
}

/// Room for `count` items that stand for `length` events or bytes, if the limit allows it.
pub(crate) fn allocate<T, B: Buffer<T>>(
    count: u64,
    length: u64,
    content: Content,
    limit: Option<u64>,
) -> Result<B> {
    match limit {
        Some(limit) if length > limit => Err(output_limit(content, limit)),
        None if count > DEFAULT_LIMIT / size_of::<T>() as u64 => {
            Err(output_limit(Content::Bytes, DEFAULT_LIMIT))
        }
        _ => Ok(B::zeroed(countable(count)?)?),
    }
}

/// Streams count in 64 bits on every CPU, and the caller's memory may not.
pub(crate) fn countable(count: u64) -> Result<usize> {
    usize::try_from(count).map_err(|_| Error::Limit {
        what: "the items of one result on this CPU",
        limit: usize::MAX as u64,
    })
}

/// A handle that a one-call method uses, and leaves ready for anything whatever the outcome.
trait Lent: Sized {
    const RESET: fn(&mut Self);

    fn between_resets<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        Self::RESET(self);
        let outcome = work(self);
        Self::RESET(self);
        outcome
    }
}

impl Lent for Encoder {
    const RESET: fn(&mut Self) = Self::reset;
}

impl Lent for Decoder<'_> {
    const RESET: fn(&mut Self) = Self::reset;
}

/// Each of these resets the encoder, and returns a whole stream.
impl Encoder {
    /// Encodes a byte an event.
    pub fn encode_bools(&mut self, events: &[u8]) -> Result<Vec<u8>> {
        self.encode(events.len(), 0, |encoder, done| {
            encoder.write_bools(&events[done..])
        })
    }

    /// Encodes the first `count` bits.
    pub fn encode_bits(&mut self, bits: &[u8], count: usize) -> Result<Vec<u8>> {
        self.encode(count, 0, |encoder, done| {
            encoder.write_bits(bits, done, count - done)
        })
    }

    /// Encodes runs.
    pub fn encode_runs(&mut self, runs: &[u64]) -> Result<Vec<u8>> {
        self.encode(runs.len(), 0, |encoder, done| {
            encoder.write_runs(&runs[done..])
        })
    }

    /// Encodes `length` events that are true at these positions alone.
    pub fn encode_positions(&mut self, positions: &[u64], length: u64) -> Result<Vec<u8>> {
        let falses = match positions.last() {
            Some(&last) if last >= length => {
                return Err(Error::Argument("a position is not below the length"));
            }
            Some(last) => length - last - 1,
            None => length,
        };
        self.encode(positions.len(), falses, |encoder, done| {
            encoder.write_positions(&positions[done..])
        })
    }

    /// Compresses ordinary bytes.
    pub fn compress(&mut self, bytes: &[u8]) -> Result<Vec<u8>> {
        self.encode(bytes.len(), 0, |encoder, done| {
            encoder.write_bytes(&bytes[done..])
        })
    }

    /// Writes `count` items with `write`, which gets the count so far, and then `falses`.
    pub(crate) fn encode(
        &mut self,
        count: usize,
        mut falses: u64,
        mut write: impl FnMut(&mut Self, usize) -> Result<usize>,
    ) -> Result<Vec<u8>> {
        self.between_resets(|encoder| {
            let (mut stream, mut done) = (Vec::new(), 0);
            while done < count || falses > 0 {
                if done < count {
                    done += write(encoder, done)?;
                } else {
                    falses -= encoder.write_repeat(false, falses)?;
                }
                encoder.read_into(&mut stream)?;
            }
            encoder.finish()?;
            encoder.read_into(&mut stream)?;
            Ok(stream)
        })
    }

    fn read_into(&mut self, stream: &mut Vec<u8>) -> Result<()> {
        while self.waiting() > 0 {
            let start = stream.len();
            // Unlike a handle's buffers, a short result should have no room to spare.
            stream
                .try_reserve(self.waiting())
                .map_err(|_| OutOfMemory)?;
            stream.resize(start + self.waiting(), 0);
            _ = self.read(&mut stream[start..])?;
        }
        Ok(())
    }
}

/// Each of these resets the decoder, and decodes a whole input. Without a `max_output`, a result of
/// over 1 GiB is refused. Either limit is checked before the result is allocated.
impl<'a> Decoder<'a> {
    /// Decodes to a byte an event.
    pub fn decode_bools(&mut self, data: &'a [u8]) -> Result<Vec<u8>> {
        self.whole_bools(data).map(|(events, _)| events)
    }

    /// Decodes to packed bits, padded with zeros, and their count.
    pub fn decode_bits(&mut self, data: &'a [u8]) -> Result<(Vec<u8>, u64)> {
        self.whole_bits(data, Ok)
    }

    /// Decodes to runs.
    pub fn decode_runs(&mut self, data: &'a [u8]) -> Result<Vec<u64>> {
        self.whole_runs(data).map(|(runs, _)| runs)
    }

    /// Decodes to the positions of the trues, and the count of all events.
    pub fn decode_positions(&mut self, data: &'a [u8]) -> Result<(Vec<u64>, u64)> {
        self.whole_positions(data)
    }

    /// Decompresses ordinary bytes.
    pub fn decompress(&mut self, data: &'a [u8]) -> Result<Vec<u8>> {
        self.whole_bytes(data).map(|(bytes, _)| bytes)
    }

    #[doc(hidden)]
    pub fn whole_bools<B: Buffer<u8>>(&mut self, data: &'a [u8]) -> Result<(B, u64)> {
        self.decode(
            data,
            Content::Events,
            |length, _| Ok(length),
            |decoder, out, done| decoder.read_bools(&mut out[done..]),
        )
    }

    /// `count` turns the length into the caller's type, before anything is allocated.
    #[doc(hidden)]
    pub fn whole_bits<B: Buffer<u8>, N>(
        &mut self,
        data: &'a [u8],
        count: fn(u64) -> Result<N>,
    ) -> Result<(B, N)> {
        // Progress is in bytes, since the bits may be too many to count. Only the last read ends in one.
        let read = |decoder: &mut Self, out: &mut [u8], done| {
            let out = &mut out[done..];
            let progress = decoder.read_bits(out, 0, 8 * out.len().min(usize::MAX / 8))?;
            Ok(progress.map(|events| events.div_ceil(8)))
        };
        let size = |length, _| count(length).map(|_| length.div_ceil(8));
        let (bits, length) = self.decode(data, Content::Events, size, read)?;
        Ok((bits, count(length)?))
    }

    pub(crate) fn whole_runs<B: Buffer<u64>>(&mut self, data: &'a [u8]) -> Result<(B, u64)> {
        self.decode(
            data,
            Content::Events,
            |length, trues| Ok(length.saturating_sub(trues)),
            |decoder, out, done| decoder.read_runs(&mut out[done..]),
        )
    }

    #[doc(hidden)]
    pub fn whole_positions<B: Buffer<u64>>(&mut self, data: &'a [u8]) -> Result<(B, u64)> {
        self.decode(
            data,
            Content::Events,
            |_, trues| Ok(trues),
            |decoder, out, done| decoder.read_positions(&mut out[done..]),
        )
    }

    #[doc(hidden)]
    pub fn whole_bytes<B: Buffer<u8>>(&mut self, data: &'a [u8]) -> Result<(B, u64)> {
        self.decode(
            data,
            Content::Bytes,
            |length, _| Ok(length),
            |decoder, out, done| decoder.read_bytes(&mut out[done..]),
        )
    }

    #[doc(hidden)]
    pub fn whole_pairs<B: Buffer<[f64; 2]>>(&mut self, data: &'a [u8]) -> Result<B> {
        let read = |decoder: &mut Self, out: &mut [_], done| decoder.read_pairs(&mut out[done..]);
        Ok(self
            .decode(data, Content::Pairs, |length, _| Ok(length), read)?
            .0)
    }

    /// `size` turns the length and the trues into a count of items. Returns those and the length.
    fn decode<T: Copy + Default, B: Buffer<T>>(
        &mut self,
        data: &'a [u8],
        content: Content,
        size: impl FnOnce(u64, u64) -> Result<u64>,
        mut read: impl FnMut(&mut Self, &mut [T], usize) -> Result<Progress>,
    ) -> Result<(B, u64)> {
        self.between_resets(|decoder| {
            if decoder.options().recover {
                return Err(Error::State(
                    "recovery needs the streaming calls, which can report a loss",
                ));
            }
            decoder.open(data)?;
            let (length, trues) = decoder.measure()?;
            if let Some(held) = decoder
                .content()
                .filter(|&held| held != content && length > 0)
            {
                return Err(content.refusal(held));
            }
            let mut result: B = allocate(
                size(length, trues)?,
                length,
                content,
                decoder.options().max_output,
            )?;
            let mut done = 0;
            while let Progress::Filled(count @ 1..) = read(decoder, result.as_mut(), done)? {
                done += count;
            }
            // The totals were only a claim. With one more slot, a read goes on to the end and checks them.
            if read(decoder, &mut [T::default()], 0)? != Progress::End {
                return Err(Error::Corrupt {
                    offset: data.len() as u64,
                    cause: "the stream holds more than its totals say",
                });
            }
            Ok((result, length))
        })
    }

    /// The length and the trues, by scanning if need be.
    fn measure(&mut self) -> Result<(u64, u64)> {
        while self.length().is_none() {
            _ = self.skip(u64::MAX)?;
        }
        self.seek(0)?;
        Ok((self.length().unwrap_or(0), self.trues().unwrap_or(0)))
    }
}
