//! A list of copies, each of earlier items and after some literal ones.

use crate::bits::{BitReader, BitWriter, number_bits};
use crate::codes::binned::{self, MAX_VALUES};
use crate::error::{Fault, OutOfMemory};
use crate::memory::{Grow, held_by};

pub(super) const MAX_COPIES: usize = MAX_VALUES;

const ASTRAY: Fault = Fault::Corrupt("a copy reaches outside its block");

/// The bits of so many values like a sample.
pub(super) type Price = fn(&[u32], u64) -> u64;

pub(super) fn price_of_middle(values: &[u32], price: Price) -> u64 {
    let size = (values.len() / 8).clamp(64, 1024).min(values.len());
    price(
        &values[(values.len() - size) / 2..][..size],
        values.len() as u64,
    )
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Copy {
    pub(super) start: usize,
    pub(super) length: usize,
    pub(super) distance: usize,
}

impl Copy {
    pub(super) fn end(self) -> usize {
        self.start + self.length
    }
}

/// The copies as they are written: the literals before each, its length less one, and its distance
/// or else zero for the last one's again.
#[derive(Debug, Default)]
pub(super) struct CopyList {
    fields: [Vec<u32>; 3],
    /// The last copy's.
    pub(super) end: usize,
    pub(super) distance: usize,
    /// The items in all the copies.
    pub(super) copied: usize,
}

impl CopyList {
    /// The most bytes that a list of so many items takes.
    pub(super) fn memory(total: u64) -> u64 {
        12 * total.min(MAX_COPIES as u64)
    }

    pub(super) fn bytes_held(&self) -> usize {
        self.fields.iter().map(held_by).sum()
    }

    pub(super) fn clear(&mut self) {
        self.fields.iter_mut().for_each(Vec::clear);
        (self.end, self.distance, self.copied) = (0, 0, 0);
    }

    pub(super) fn len(&self) -> usize {
        self.fields[0].len()
    }

    #[inline(always)]
    pub(super) fn push(&mut self, copy: Copy) -> Result<(), OutOfMemory> {
        let distance = copy.distance * usize::from(copy.distance != self.distance);
        for (field, value) in
            (self.fields.iter_mut()).zip([copy.start - self.end, copy.length - 1, distance])
        {
            field.try_push(value as u32)?;
        }
        (self.end, self.distance) = (copy.end(), copy.distance);
        self.copied += copy.length;
        Ok(())
    }

    #[inline]
    pub(super) fn iter(&self) -> impl Iterator<Item = Copy> {
        let [literals, lengths, distances] = &self.fields;
        let mut last = Copy {
            start: 0,
            length: 0,
            distance: 0,
        };
        (literals.iter().zip(lengths).zip(distances)).map(
            move |((&literals, &length), &distance)| {
                last = Copy {
                    start: last.end() + literals as usize,
                    length: length as usize + 1,
                    distance: if distance == 0 {
                        last.distance
                    } else {
                        distance as usize
                    },
                };
                last
            },
        )
    }

    pub(super) fn estimate_bits(&self, price: Price) -> u64 {
        let fields = self
            .fields
            .iter()
            .map(|field| price_of_middle(field, price));
        fields.sum::<u64>() + u64::from(number_bits(self.len() as u64))
    }

    /// There must be 1 to `MAX_COPIES`.
    pub(super) fn write(
        &self,
        encoder: &mut binned::Encoder,
        out: &mut BitWriter,
    ) -> Result<(), OutOfMemory> {
        out.put_number(self.len() as u64 - 1)?;
        let [literals, lengths, distances] = &self.fields;
        encoder.write_smooth(literals, out)?;
        encoder.write_smooth(lengths, out)?;
        encoder.write(distances, out)
    }

    /// Reads copies that must lie within `total` items, which is at most 2^22.
    pub(super) fn read(
        &mut self,
        decoder: &mut binned::Decoder,
        input: &mut BitReader,
        total: usize,
    ) -> Result<(), Fault> {
        let count = match input.take_number()? {
            last if last < MAX_COPIES.min(total) as u64 => last as usize + 1,
            _ => return Err(Fault::Corrupt("a block has too many copies")),
        };
        for field in &mut self.fields {
            field.try_resize(count, 0)?;
            decoder.read(input, field)?;
        }
        let [literals, lengths, distances] = &self.fields;
        let (mut end, mut copied, mut is_astray) = (0, 0, distances[0] == 0);
        for ((&literals, &length), &distance) in literals.iter().zip(lengths).zip(distances) {
            is_astray |= u64::from(distance) > end + u64::from(literals);
            end += u64::from(literals) + u64::from(length) + 1;
            copied += u64::from(length) + 1;
        }
        if is_astray || end > total as u64 {
            return Err(ASTRAY);
        }
        (self.end, self.copied) = (end as usize, copied as usize);
        Ok(())
    }
}
