//! The options and the small contents that many tests go through in turn.

use fastrand::Rng;
use gizmo::{Codec, EncoderOptions, Format, Level};

use super::data::{independent, noise, streaky};
use super::plain::Plain;

pub const BYTE_CODECS: [Codec; 3] = [Codec::Rle, Codec::Lz77, Codec::Bwt];

/// Framed at the default level, framed at the best, and classic.
pub fn event_options() -> [EncoderOptions; 3] {
    let default = EncoderOptions::new();
    [
        default,
        default.level(Level::Best),
        default.format(Format::Classic),
    ]
}

/// Parts of several kinds, each of a length that does not depend on the seed.
pub fn event_parts(seed: u64, count: usize) -> Vec<Plain> {
    let mut rng = Rng::with_seed(seed);
    let part = |index| match index % 3 {
        0 => independent(&mut rng, 1500 + index, 0.03),
        1 => streaky(&mut rng, 3000 + index, 60.0, 200.0),
        _ => independent(&mut rng, 200 + index, 0.5),
    };
    (0..count)
        .map(part)
        .map(|events| Plain::of_events(&events))
        .collect()
}

/// Like `event_parts`: by turns they repeat themselves and are noise.
pub fn byte_parts(seed: u64, count: usize) -> Vec<Plain> {
    let mut rng = Rng::with_seed(seed);
    let part = |index| noise(&mut rng, 20 + index).repeat([9, 1][index % 2]);
    (0..count).map(part).map(Plain::of_bytes).collect()
}

/// Seeds, each with its generator. `GIZMO_TEST_ROUND` moves on to others, for a longer search.
pub fn rounds(count: usize) -> impl Iterator<Item = (usize, Rng)> {
    let round = std::env::var("GIZMO_TEST_ROUND").map_or(0, |round| round.parse().unwrap());
    (round * count..(round + 1) * count).map(|seed| (seed, Rng::with_seed(seed as u64)))
}
