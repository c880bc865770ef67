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

fn repeated_streaks(compatibility: Compatibility, codec: &str, memory: u64) {
    let options = EncoderOptions::new()
        .level(Level::Best)
        .compatibility(compatibility);
    round_trip(
        options,
        Pattern::of_events(streaks_of(100.0, 400.0)),
        Some(codec),
        memory,
    );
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

/// Lone trues, at a few distances.
fn spaced(rng: &mut Rng, length: usize) -> Vec<u8> {
    let gaps = std::iter::repeat_with(|| [6, 13, 200, 201][rng.usize(..4)]);
    let events = gaps.flat_map(|gap| std::iter::repeat_n(0, gap).chain([1]));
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
    binned_gaps: events(Level::Default, "binned gaps", spaced);
    binned_pairs: events(Level::Default, "binned pairs", streaks_of(60.0, 200.0));
    // Any sparser, and the pattern would repeat within a block, which the mixed codec learns.
    geometric: events(Level::Best, "geometric", one_in(50.0));
    adaptive: repeated_streaks(Compatibility::V0_1, "adaptive", 8 * MIB);
    mixed: repeated_streaks(Compatibility::default(), "mixed", 32 * MIB);
    mixed_at_its_largest: busiest_picture();
    stored: bytes(Codec::Rle, "stored", 1);
    rle: bytes(Codec::Rle, "RLE", 50);
    lz77: bytes(Codec::Lz77, "LZ77", 50);
    bwt: bytes(Codec::Bwt, "BWT", 2000);
}
