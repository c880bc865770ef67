//! The two values of an image, and which of them is true.

use super::picture::flip;
use crate::failure::{Failure, Result};

/// Red, green, blue and alpha, in 16 bits each.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Colour([u16; 4]);

const BLACK: Colour = Colour([0, 0, 0, u16::MAX]);
const WHITE: Colour = Colour([u16::MAX; 4]);
const CLEAR: Colour = Colour([0; 4]);

impl Colour {
    fn of(pixel: &[u8], sample_bytes: usize) -> Self {
        let sample = |index: usize| {
            let bytes = &pixel[index * sample_bytes..][..sample_bytes];
            u16::from_be_bytes([bytes[0], bytes[sample_bytes - 1]])
        };
        match pixel.len() / sample_bytes {
            1 => Self([sample(0), sample(0), sample(0), u16::MAX]),
            3 => Self([sample(0), sample(1), sample(2), u16::MAX]),
            // What cannot be seen has no colour.
            samples if sample(samples - 1) == 0 => CLEAR,
            2 => Self([0, 0, 0, 1].map(sample)),
            _ => Self([0, 1, 2, 3].map(sample)),
        }
    }

    /// Orders by opacity, and then by brightness.
    fn rank(self) -> (u16, u32, Self) {
        let [red, green, blue, alpha] = self.0;
        let brightness = 299 * u32::from(red) + 587 * u32::from(green) + 114 * u32::from(blue);
        (alpha, brightness, self)
    }
}

/// Sorts pixels into those of the first value met, and those of the other.
pub struct Shades {
    pixel_bytes: usize,
    sample_bytes: usize,
    first: Option<Colour>,
    second: Option<Colour>,
}

impl Shades {
    pub fn new(samples: usize, sample_bytes: usize) -> Self {
        Self {
            pixel_bytes: samples * sample_bytes,
            sample_bytes,
            first: None,
            second: None,
        }
    }

    /// For rows of one bit a pixel, in which 0 is black and 1 white.
    pub fn black_and_white() -> Self {
        Self {
            first: Some(BLACK),
            second: Some(WHITE),
            ..Self::new(1, 1)
        }
    }

    /// Sets the bits of the pixels that have the second value.
    pub fn sort(&mut self, pixels: &[u8], row: &mut [u8]) -> Result<()> {
        row.fill(0);
        let (mut last, mut is_second) = (&[][..], false);
        for (x, pixel) in pixels.chunks_exact(self.pixel_bytes).enumerate() {
            if !pixel.iter().eq(last) {
                let colour = Colour::of(pixel, self.sample_bytes);
                (last, is_second) = (pixel, colour != *self.first.get_or_insert(colour));
                if is_second && colour != *self.second.get_or_insert(colour) {
                    let [a, b] = self.names();
                    return Err(Failure::new(format!(
                        "the image has more than two values, such as {a}, {b} and {}; \
                         a mask has two, so apply a threshold first",
                        self.name(colour)
                    )));
                }
            }
            if is_second {
                flip(row, x);
            }
        }
        Ok(())
    }

    pub fn has_both(&self) -> bool {
        self.second.is_some()
    }

    /// A lone value is true unless it is black or clear.
    pub fn is_first_true(&self) -> bool {
        let first = self.first.unwrap_or(BLACK);
        let is_seen = first != BLACK && first != CLEAR;
        self.second
            .map_or(is_seen, |second| first.rank() > second.rank())
    }

    /// Says which value is which, unless they are black and white.
    pub fn note(&self) -> Option<String> {
        let is_plain = |colour: Option<Colour>| colour.is_none_or(|c| c == BLACK || c == WHITE);
        let [first, second] = self.names();
        let meaning = match (self.has_both(), self.is_first_true()) {
            (false, value) => format!("every pixel is {first}, which is {value}"),
            (true, true) => format!("{first} is true and {second} false"),
            (true, false) => format!("{second} is true and {first} false"),
        };
        let is_kept = is_plain(self.first) && is_plain(self.second);
        (!is_kept).then(|| format!("{meaning}; trues will come back white, and falses black"))
    }

    fn names(&self) -> [String; 2] {
        [self.first, self.second].map(|colour| self.name(colour.unwrap_or(CLEAR)))
    }

    fn name(&self, colour: Colour) -> String {
        let [red, green, blue, alpha] = colour
            .0
            .map(|sample| sample >> (16 - 8 * self.sample_bytes));
        match colour.0[3] {
            0 => "transparent".to_owned(),
            u16::MAX if red == green && green == blue => format!("grey {red}"),
            u16::MAX => format!("rgb({red}, {green}, {blue})"),
            _ => format!("rgba({red}, {green}, {blue}, {alpha})"),
        }
    }
}
