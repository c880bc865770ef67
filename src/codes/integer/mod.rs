//! Classic integer codes over bare bit strings, for building formats of your own.
//!
//! Bits fill each byte from its most significant end. A string holds nothing but the codes: no
//! count, no parameter and no checksum.

mod gamma;
mod golomb;
mod rice;
mod step;
#[cfg(test)]
mod tests;
mod unary;

use crate::bits::{Misread, MsbReader, MsbWriter};
use crate::error::{Error, Result};
use gamma::Gamma;
use golomb::Golomb;
use rice::Rice;
use step::Step;
use unary::Unary;

/// A prefix code for 64-bit values.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Code {
    /// n ones and a zero: 3 is `1110`.
    Unary,
    /// With an exponent k of 0 to 63: `n >> k` in unary, then the low k bits of n.
    Rice(u8),
    /// With a modulus m of at least 1: `n / m` in unary, then `n % m` in truncated binary.
    Golomb(u64),
    /// Elias gamma, for values from 1: the number of bits after the highest one, in unary, then
    /// those bits. 9 is `1110 001`.
    Gamma,
    /// `11` for each whole 3, then the remainder in two bits: 10 is `11 11 11 01`.
    Step,
    /// Gamma, for values from 1, with its unary part in the step code: 9 is `11 00 001`.
    StepGamma,
}

/// One code with a valid parameter.
trait Coder: Copy {
    /// The smallest value that has a code.
    const LEAST: u64 = 0;

    fn length(self, value: u64) -> u128;
    fn write(self, value: u64, out: &mut MsbWriter);
    fn read(self, input: &mut MsbReader) -> Result<u64, Misread>;

    fn total_length(self, values: &[u64]) -> Result<u128> {
        values.iter().try_fold(0, |total, &value| {
            if value < Self::LEAST {
                return Err(Error::Argument("a gamma code cannot express zero"));
            }
            Ok(total + self.length(value))
        })
    }
}

/// A code that can stand before other bits, and gives up once its value must pass `most`.
trait Prefix: Coder {
    fn read_up_to(self, most: u64, input: &mut MsbReader) -> Result<u64, Misread>;
}

/// Evaluates `$body` with the [`Coder`] of `$code`, so that each code gets a loop of its own.
macro_rules! with_coder {
    ($code:expr, |$coder:ident| $body:expr) => {
        with_coder!($code, $coder, $body,
            Code::Unary => Unary,
            Code::Rice(exponent) => Rice::new(exponent)?,
            Code::Golomb(modulus) => Golomb::new(modulus)?,
            Code::Gamma => Gamma(Unary),
            Code::Step => Step,
            Code::StepGamma => Gamma(Step))
    };
    ($code:expr, $coder:ident, $body:expr, $($pattern:pat => $make:expr),*) => {
        match $code {
            $($pattern => {
                let $coder = $make;
                $body
            })*
        }
    };
}

impl Code {
    /// The exact number of bits that `values` take, without padding.
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] for a bad parameter or a value that the code cannot express, and
    /// [`Error::Limit`] if the length does not fit 64 bits.
    pub fn bit_length(self, values: &[u64]) -> Result<u64> {
        self.total_length(values)?
            .try_into()
            .map_err(|_| Error::Limit {
                what: "the length in bits",
                limit: u64::MAX,
            })
    }

    /// Writes `values` at the start of `out`, fills the last byte with `padding` bits, and returns
    /// the number of bytes written.
    ///
    /// # Errors
    ///
    /// Those of [`bit_length`](Self::bit_length), and [`Error::Limit`] if `out` is too short.
    /// After an error, `out` is untouched.
    pub fn encode(self, values: &[u64], padding: bool, out: &mut [u8]) -> Result<usize> {
        let (length, limit) = (self.bit_length(values)?.div_ceil(8), out.len() as u64);
        if length > limit {
            let what = "the output in bytes";
            return Err(Error::Limit { what, limit });
        }
        let mut writer = MsbWriter::new(out);
        with_coder!(self, |coder| for &value in values {
            coder.write(value, &mut writer);
        });
        writer.finish(padding);
        Ok(length as usize)
    }

    /// Fills `values` from the start of `data`, and returns the number of bits read. Whatever
    /// follows those bits is ignored.
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] for a bad parameter, [`Error::Truncated`] if `data` ends too soon, and
    /// [`Error::Corrupt`] for a code whose value does not fit 64 bits. The values before the fault
    /// have then been stored.
    pub fn decode(self, data: &[u8], values: &mut [u64]) -> Result<u64> {
        let mut input = MsbReader::new(data);
        with_coder!(self, |coder| for value in values {
            let start = input.position();
            *value = coder
                .read(&mut input)
                .map_err(|misread| explain(misread, start, data))?;
        });
        Ok(input.position())
    }

    /// The code and parameter that take the fewest bits for `values`, out of all of them.
    ///
    /// A tie goes to the code declared first, and then to the smaller parameter. The search sorts a
    /// copy of `values`.
    ///
    /// # Errors
    ///
    /// [`Error::Memory`] if there is no room for the copy.
    pub fn cheapest(values: &[u64]) -> Result<Self> {
        let rice_lengths = rice::lengths(values);
        let exponent = rice::best_exponent(&rice_lengths);
        let modulus = golomb::best_modulus(values, &rice_lengths)?;
        let codes = [
            Self::Unary,
            Self::Rice(exponent),
            Self::Golomb(modulus),
            Self::Gamma,
            Self::Step,
            Self::StepGamma,
        ];
        let length = |code: &Self| code.total_length(values).unwrap_or(u128::MAX);
        Ok(codes.into_iter().min_by_key(length).unwrap_or(Self::Unary))
    }

    fn total_length(self, values: &[u64]) -> Result<u128> {
        with_coder!(self, |coder| coder.total_length(values))
    }
}

/// The error for a code that starts at bit `start` of `data`.
fn explain(misread: Misread, start: u64, data: &[u8]) -> Error {
    match misread {
        Misread::Truncated => Error::Truncated {
            offset: data.len() as u64,
            cause: "the data ends before the last code does",
        },
        Misread::TooLarge => Error::Corrupt {
            offset: start / 8,
            cause: "a code's value passes 64 bits",
        },
    }
}
