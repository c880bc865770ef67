//! More than 2^32 events or bytes through every codec, exactly and in flat memory.
//!
//! These take minutes, so they run only when asked: `make test-slow`.

mod support;

use fastrand::Rng;
use gizmo::{
    BitOrder, Codec, Compatibility, Decoder, Encoder, EncoderOptions, Format, Level, Progress,
};

use support::data::{independent, noise, packed, streaky};
use support::memory::within_memory;

const MIB: u64 = 1 << 20;
const LENGTH: u64 = (1 << 32) + MIB;

/// The bytes of a pattern, which is repeated. It is odd, so that a position that wrapped at 2^32
/// would land on other content.
const PERIOD: usize = (1 << 19) + 1;

/// A pattern as packed events, or as bytes.
enum Pattern {
    Bits(Vec<u8>),
    Bytes(Vec<u8>),
}

impl Pattern {
    fn of_events(make: impl FnOnce(&mut Rng, usize) -> Vec<u8>) -> Self {
        let events = make(&mut Rng::with_seed(1), 8 * PERIOD);
        Self::Bits(packed(&events, 0, BitOrder::LsbFirst, 0))
    }

    /// Random bytes, each `repeats` times over.
    fn of_bytes(repeats: usize) -> Self {
        let values = noise(&mut Rng::with_seed(1), PERIOD);
        Self::Bytes((0..PERIOD).map(|index| values[index / repeats]).collect())
    }

    /// Where `position` falls in the pattern, and how much follows it there and in the stream.
    fn span(&self, position: u64) -> (usize, usize) {
        let period = PERIOD as u64 * if let Self::Bits(_) = self { 8 } else { 1 };
        let start = position % period;
        (
            start as usize,
            (period - start).min(LENGTH - position) as usize,
        )
    }

    fn write(&self, encoder: &mut Encoder, position: u64) -> u64 {
        let (start, count) = self.span(position);
        let taken = match self {
            Self::Bits(bits) => encoder.write_bits(bits, start, count),
            Self::Bytes(bytes) => encoder.write_bytes(&bytes[start..][..count]),
        };
        taken.unwrap() as u64
    }

    /// Reads all that the decoder has into `copy`, which must each time come to equal the pattern.
    fn check(&self, decoder: &mut Decoder, copy: &mut [u8]) -> Progress {
        loop {
            let (start, count) = self.span(decoder.position());
            let (progress, pattern, per_byte) = match self {
                Self::Bits(bits) => (decoder.read_bits(copy, start, count), bits, 8),
                Self::Bytes(bytes) => (decoder.read_bytes(&mut copy[start..][..count]), bytes, 1),
            };
            match progress.unwrap() {
                Progress::Filled(0) => panic!("there is more than was written"),
                Progress::Filled(filled) if filled == count => {
                    let size = (start + count) / per_byte;
                    assert!(
                        copy[..size] == pattern[..size],
                        "before {}",
                        decoder.position()
                    );
                    copy.fill(0x5a);
                }
                Progress::Filled(_) => {}
                other => return other,
            }
        }
    }
}

/// Pipes an encoder into a decoder. `memory` is for the two handles together.
fn round_trip(options: EncoderOptions, pattern: Pattern, codec: Option<&str>, memory: u64) {
    let (mut copy, mut buffer) = (vec![1; PERIOD], vec![1; 1 << 16]);
    let (mut encoder, mut decoder) = (Encoder::new(options).unwrap(), Decoder::default());
    within_memory(memory, || {
        let mut written = 0;
        loop {
            match encoder.read(&mut buffer).unwrap() {
                Progress::Filled(count) => {
                    let mut rest = &buffer[..count];
                    while !rest.is_empty() {
                        rest = &rest[decoder.write(rest).unwrap()..];
                        assert_eq!(pattern.check(&mut decoder, &mut copy), Progress::NeedsInput);
                    }
                }
                Progress::End => break,
                _ if written < LENGTH => written += pattern.write(&mut encoder, written),
                _ => encoder.finish().unwrap(),
            }
        }
        decoder.finish().unwrap();
        assert_eq!(pattern.check(&mut decoder, &mut copy), Progress::End);
        assert_eq!(decoder.length(), Some(LENGTH));
        let used = Vec::from_iter(decoder.codecs());
        assert!(codec.is_none_or(|codec| used.contains(&codec)), "{used:?}");
    });
}

fn events(level: Level, codec: &str, make: impl FnOnce(&mut Rng, usize) -> Vec<u8>) {
    let options = EncoderOptions::new().level(level);
    round_trip(options, Pattern::of_events(make), Some(codec), 8 * MIB);
}

fn at_best(compatibility: Compatibility, codec: &str, pattern: Pattern, memory: u64) {
    let options = EncoderOptions::new()
        .level(Level::Best)
        .compatibility(compatibility);
    round_trip(options, pattern, Some(codec), memory);
}

fn bytes(chosen: Codec, codec: &str, repeats: usize) {
    let options = EncoderOptions::new().codec(chosen).block_size(1 << 20);
    round_trip(options, Pattern::of_bytes(repeats), Some(codec), 30 * MIB);
}

fn one_in(odds: f64) -> impl FnOnce(&mut Rng, usize) -> Vec<u8> {
    move |rng, length| independent(rng, length, 1.0 / odds)
}

fn streaks_of(trues: f64, falses: f64) -> impl FnOnce(&mut Rng, usize) -> Vec<u8> {
    move |rng, length| streaky(rng, length, trues, falses)
}

/// Lone trues, each after the falses that `gap` gives for its number.
fn spaced(
    mut gap: impl FnMut(&mut Rng, usize) -> usize,
) -> impl FnOnce(&mut Rng, usize) -> Vec<u8> {
    move |rng, length| {
        let gaps = (0..).map(|number| gap(rng, number));
        let events = gaps.flat_map(|gap| std::iter::repeat_n(0, gap).chain([1]));
        events.take(length).collect()
    }
}

/// Rows that each have a few upright bands, whose sides wander.
fn bands(rng: &mut Rng, length: usize) -> Vec<u8> {
    let mut sides = Vec::from_iter((1..=40).map(|side| 25 * side));
    let rows = std::iter::repeat_with(|| {
        for (side, home) in sides.iter_mut().zip((25..).step_by(25)) {
            *side = (*side + rng.usize(..3) - 1).clamp(home - 12, home + 12);
        }
        Vec::from_iter((0..1024).map(|at| (sides.partition_point(|&side| side <= at) % 2) as u8))
    });
    rows.flatten().take(length).collect()
}

/// Random rows that each differ a little from the last.
fn drifting_rows(rng: &mut Rng, length: usize) -> Vec<u8> {
    let mut events = independent(rng, 100, 0.5);
    for at in 100..length {
        events.push(events[at - 100] ^ u8::from(rng.u8(..40) == 0));
    }
    events
}

/// Words from a small vocabulary, as bits.
fn text(rng: &mut Rng, length: usize) -> Vec<u8> {
    let words = Vec::from_iter((0..500).map(|number| noise(rng, 3 + number % 6)));
    let bytes = std::iter::repeat_with(|| &words[rng.usize(..500)]).flatten();
    let events = bytes.flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1));
    events.take(length).collect()
}

/// A noisy chequerboard has the most edges that a block can, and needs the largest tables.
fn busiest_picture() {
    let mut rng = Rng::with_seed(1);
    let square = |at: usize| [0x55, 0xaa][at / 256 % 2] ^ u8::from(rng.u8(..6) == 0) << rng.u8(..8);
    let bits = Vec::from_iter((0..1 << 20).map(square));
    within_memory(32 * MIB, || {
        let options = EncoderOptions::new().level(Level::Best).width(2048);
        let stream = Encoder::new(options)
            .unwrap()
            .encode_bits(&bits, 8 * bits.len())
            .unwrap();
        let mut decoder = Decoder::default();
        assert!(decoder.decode_bits(&stream).unwrap().0 == bits);
        decoder.open(&stream).unwrap();
        while decoder.verify().unwrap() != Progress::End {}
        assert_eq!(Vec::from_iter(decoder.codecs()), ["mixed"]);
    });
}

macro_rules! slow_tests {
    ($($name:ident: $body:expr;)*) => {
        $(#[test]
        #[ignore = "slow"]
        fn $name() {
            $body
        })*
    };
}

slow_tests! {
    classic: {
        let options = EncoderOptions::new().format(Format::Classic);
        round_trip(options, Pattern::of_events(one_in(37.0)), None, 8 * MIB)
    };
    constant: events(Level::Default, "constant", |_, length| vec![1; length]);
    raw: events(Level::Default, "raw", one_in(2.0));
    split_rice: events(Level::Default, "split Rice", one_in(37.0));
    huffman: events(Level::Default, "packed", one_in(4.0));
    // A sparser pattern repeats within a block, and so gets another codec.
    binned_gaps: events(Level::Default, "binned gaps", spaced(|rng, _| [6, 13, 200, 201][rng.usize(..4)]));
    binned_pairs: events(Level::Default, "binned pairs", streaks_of(12.0, 40.0));
    repeats: events(Level::Default, "repeats", streaks_of(60.0, 200.0));
    edges: events(Level::Default, "edges", bands);
    difference: events(Level::Default, "difference", drifting_rows);
    as_bytes: events(Level::Default, "as bytes", text);
    factors: events(Level::Default, "factors", spaced(|rng, _| 2 * rng.usize(1..50) - 1));
    trend: events(Level::Default, "trend", spaced(|rng, number| 10 + number / 16 % 80 + rng.usize(..2)));
    geometric: events(Level::Best, "geometric", one_in(50.0));
    adaptive: at_best(Compatibility::V0_1, "adaptive", Pattern::of_events(streaks_of(100.0, 400.0)), 8 * MIB);
    mixed: at_best(Compatibility::default(), "mixed", Pattern::of_events(bands), 32 * MIB);
    mixed_at_its_largest: busiest_picture();
    stored: bytes(Codec::Rle, "stored", 1);
    rle: bytes(Codec::Rle, "RLE", 50);
    lz77: bytes(Codec::Lz77, "LZ77", 50);
    bwt: bytes(Codec::Bwt, "BWT", 2000);
}
