//! Roaring bitmaps in the portable format: one of 32-bit values, or for 64-bit values a count of
//! *buckets*, each the high half of its values and then a bitmap of their low halves.
//!
//! The crate reads and writes each bitmap. Its own 64-bit type would hold every bucket at once, and
//! drop one whose key is repeated.

use std::io::{self, BufReader, Read};
use std::ops::RangeInclusive;

use roaring::RoaringBitmap;

use crate::failure::{Failure, Result};
use crate::files::{BUFFER_BYTES, Input, Output};

/// The values that one of Roaring's containers spans, and the least that it takes when it is full.
const CONTAINER_VALUES: u64 = 1 << 16;
const FULL_CONTAINER_BYTES: u64 = 10;

/// The most bytes of output that are held, unless the user has set a limit of their own.
const MOST_HELD_BYTES: u64 = 1 << 30;

/// Gives `take` each range of values, rising.
pub fn read(
    input: &mut Input,
    is_wide: bool,
    mut take: impl FnMut(RangeInclusive<u64>) -> Result<()>,
) -> Result<()> {
    let mut input = BufReader::with_capacity(BUFFER_BYTES, input);
    let fault = |error: io::Error| match error.kind() {
        _ if error.raw_os_error().is_some() => Failure::io("read it", &error),
        io::ErrorKind::UnexpectedEof => refusal(is_wide, "it ends too soon"),
        _ => refusal(is_wide, &error.to_string()),
    };
    let buckets = match is_wide {
        true => u64::from_le_bytes(read_field(&mut input).map_err(fault)?),
        false => 1,
    };
    let mut last = None;
    for _ in 0..buckets {
        let key = match is_wide {
            true => u32::from_le_bytes(read_field(&mut input).map_err(fault)?),
            false => 0,
        };
        let bitmap = RoaringBitmap::deserialize_from(&mut input).map_err(fault)?;
        let mut values = bitmap.iter();
        while let Some(range) = values.next_range() {
            let [start, end] =
                [range.start(), range.end()].map(|&low| u64::from(key) << 32 | u64::from(low));
            if last.replace(end) >= Some(start) {
                return Err(refusal(is_wide, "its values are out of order"));
            }
            take(start..=end)?;
        }
    }
    match input.read(&mut [0]).map_err(fault)? {
        0 => Ok(()),
        _ => Err(refusal(is_wide, "more follows its end")),
    }
}

fn read_field<const SIZE: usize>(input: &mut impl Read) -> io::Result<[u8; SIZE]> {
    let mut field = [0; SIZE];
    input.read_exact(&mut field).map(|()| field)
}

fn refusal(is_wide: bool, cause: &str) -> Failure {
    let (bits, other_bits, other) = if is_wide {
        (64, 32, "roaring")
    } else {
        (32, 64, "roaring64")
    };
    Failure::new(format!(
        "not a whole {bits}-bit Roaring bitmap in the portable format: {cause}; \
         for a {other_bits}-bit one, use --from {other}"
    ))
}

/// Takes rising values. The format counts its parts first, so it holds them all until the end.
#[derive(Default)]
pub struct Builder {
    is_wide: bool,
    most_bytes: u64,
    /// The buckets that are done, and their number.
    bytes: Vec<u8>,
    buckets: u64,
    bucket: RoaringBitmap,
    /// The container in hand. It is kept apart until it has taken its smallest form.
    container: RoaringBitmap,
    last: Option<u64>,
}

impl Builder {
    pub fn new(is_wide: bool, has_own_limit: bool) -> Self {
        Self {
            is_wide,
            most_bytes: if has_own_limit {
                u64::MAX
            } else {
                MOST_HELD_BYTES
            },
            ..Self::default()
        }
    }

    /// Adds the values from `start` up to, and not including, `end`.
    pub fn add(&mut self, mut start: u64, end: u64) -> Result<()> {
        if !self.is_wide && end > 1 << 32 {
            return Err(Failure::new(format!(
                "position {} does not fit the 32 bits of --to roaring; use --to roaring64",
                start.max(1 << 32)
            )));
        }
        self.check_room((end - start) / CONTAINER_VALUES * FULL_CONTAINER_BYTES)?;
        while start < end {
            match self.last.map(|last| last ^ start) {
                Some(0x1_0000_0000..) => self.end_bucket()?,
                Some(CONTAINER_VALUES..) => self.end_container(),
                _ => {}
            }
            let last = (start | (CONTAINER_VALUES - 1)).min(end - 1);
            self.container.insert_range(start as u32..=last as u32);
            (self.last, start) = (Some(last), last + 1);
        }
        Ok(())
    }

    fn check_room(&self, more: u64) -> Result<()> {
        if self.bytes.len() as u64 + more <= self.most_bytes {
            return Ok(());
        }
        Err(Failure::new(
            "its Roaring bitmap would take over 1 GiB of memory; set --max-output to allow that",
        ))
    }

    fn end_container(&mut self) {
        self.container.optimize();
        self.bucket |= &self.container;
        self.container.clear();
    }

    fn end_bucket(&mut self) -> Result<()> {
        self.end_container();
        let (bucket, key) = (
            std::mem::take(&mut self.bucket),
            self.last.unwrap_or(0) >> 32,
        );
        let size = size_of::<u32>() + bucket.serialized_size();
        self.check_room(size as u64)?;
        let full = |_| Failure::new("its Roaring bitmap does not fit in memory");
        self.bytes.try_reserve(size).map_err(full)?;
        if self.is_wide {
            self.bytes.extend((key as u32).to_le_bytes());
        }
        self.buckets += 1;
        let written = bucket.serialize_into(&mut self.bytes);
        written.map_err(|error| Failure::io("make the Roaring bitmap", &error))
    }

    pub fn write(mut self, output: &mut Output) -> Result<()> {
        if self.last.is_some() || !self.is_wide {
            self.end_bucket()?;
        }
        if self.is_wide {
            output.write(&self.buckets.to_le_bytes())?;
        }
        output.write(&self.bytes)
    }
}
