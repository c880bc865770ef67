//! Every kernel level writes the same bytes, however it is called, and reads them back.

#![no_main]

use fastrand::Rng;
use gizmo::{BitOrder, Decoder, DecoderOptions, Encoder, EncoderOptions, Format, Level};
use gizmo_fuzz::rng_of;
use gizmo_fuzz::support::choices::{BYTE_CODECS, event_options};
use gizmo_fuzz::support::data::{mixed, streaky, table};
use gizmo_fuzz::support::pipes::{check_anyhow, encode_anyhow};
use gizmo_fuzz::support::plain::{Feed, Plain, decode_with};
use gizmo_fuzz::support::scenes::SCENES;
use gizmo_fuzz::support::structures::any_structure;
use gizmo_fuzz::support::wild::{Block, PACKED};
use gizmo_fuzz::verdict::verdict;
use libfuzzer_sys::Corpus;

/// Past one block of any kind, which is 2^22 events or 147,456 streaks.
const LARGE: usize = 4_500_000;

/// The specification's decoder is too slow for more.
const MOST_SPECIFIED: usize = 2000;

fn events_of(shape: u8, data: &[u8], is_large: bool, rng: &mut Rng) -> Vec<u8> {
    let mean = |index: usize| 1.5_f64.powi(data.get(index).map_or(1, |byte| byte % 24).into());
    match (is_large, shape % 3) {
        (true, 0) => mixed(rng, LARGE),
        (true, _) => streaky(rng, LARGE, mean(0), mean(1)),
        (false, 0) => mixed(rng, 50 * data.len()),
        (false, 1) => Plain::of_runs(&Vec::from_iter(data.iter().map(|&run| run.into()))).events(),
        (false, _) => Vec::from_iter((0..8 * data.len()).map(|at| data[at / 8] >> (at % 8) & 1)),
    }
}

fn check_events(options: EncoderOptions, events: &[u8], rng: &mut Rng) {
    let order = [BitOrder::LsbFirst, BitOrder::MsbFirst][rng.usize(..2)];
    let invert = rng.bool();
    let mut encoder = Encoder::new(options.bit_order(order).invert(invert)).unwrap();
    let stream = encoder.encode_bools(events).unwrap();
    let mut decoder = Decoder::new(DecoderOptions::new().bit_order(order).invert(invert));
    gizmo::at_every_level(|| {
        assert!(encode_anyhow(&mut encoder, events, order, events.len(), rng) == stream);
        check_anyhow(&mut decoder, &stream, events, order, events.len(), rng);
    });
    if stream.len() <= MOST_SPECIFIED && !invert {
        assert_eq!(verdict(&stream), Ok(Plain::of_events(events)));
    }
}

fn check_streams_agree(options: EncoderOptions, plain: &Plain) {
    let stream = plain.encode(options);
    gizmo::at_every_level(|| {
        assert!(plain.encode(options) == stream);
        assert_eq!(
            decode_with(DecoderOptions::new(), &stream, Feed::Opened).unwrap(),
            *plain
        );
    });
    if stream.len() <= MOST_SPECIFIED {
        assert_eq!(verdict(&stream).as_ref(), Ok(plain));
    }
}

fn check_wild(codec: u8, plain: &Plain, rng: &mut Rng) {
    let plain = plain.part(0..1 << rng.u32(10..18));
    if let Some(block) = Block::wild(rng, &plain, codec) {
        gizmo::at_every_level(|| assert_eq!(verdict(&block.stream()).as_ref(), Ok(&plain)));
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| -> Corpus {
    let [kind, shape, detail, data @ ..] = input else {
        return Corpus::Reject;
    };
    let (kind, mut rng) = (usize::from(kind % 14), rng_of(input));
    // Large inputs take seconds. The checksum rations them, and they stay out of the corpus.
    let is_large = rng.u16(..600) == 0;
    match kind {
        0..4 => {
            let fixed = EncoderOptions::new()
                .format(Format::Classic)
                .exponent(detail % 64);
            let options = event_options().get(kind).copied().unwrap_or(fixed);
            check_events(
                options,
                &events_of(*shape, data, is_large, &mut rng),
                &mut rng,
            );
        }
        4..6 => {
            // Streaks of every magnitude, whose sum still fits 64 bits.
            let length = |&[digits, scale]: &[u8; 2]| u64::from(digits) << (scale % 49);
            let lengths = data.as_chunks().0.iter().take(255).map(length);
            let plain = Plain::of_streaks([true, false].into_iter().cycle().zip(lengths));
            check_streams_agree(event_options()[kind - 4], &plain);
        }
        9 => {
            // The input disturbs a scene that the best level can still model.
            let length = if is_large { LARGE } else { 40 * data.len() };
            let (mut events, width) = SCENES[usize::from(*shape) % SCENES.len()](&mut rng, length);
            for (event, byte) in events
                .iter_mut()
                .step_by(usize::from(*detail) + 1)
                .zip(data)
            {
                *event ^= u8::from(*byte == 0);
            }
            check_events(
                EncoderOptions::new().level(Level::Best).width(width),
                &events,
                &mut rng,
            );
        }
        10..14 => {
            let streaks = if is_large { LARGE / 25 } else { 4 * data.len() };
            let (mut plain, width) = any_structure(&mut rng, usize::from(*shape), streaks);
            // The input swaps streaks of one value, which keeps the length.
            for (at, _) in (0..).step_by(4).zip(data).filter(|pair| *pair.1 == 0) {
                if at + 2 < plain.streaks.len() {
                    plain.streaks.swap(at, at + 2);
                }
            }
            let options = event_options()[usize::from(kind == 11)].width(width);
            match kind {
                10 if plain.length() < 1 << 20 => check_events(options, &plain.events(), &mut rng),
                13 => check_wild(PACKED + detail % 7, &plain, &mut rng),
                _ => check_streams_agree(options, &plain),
            }
        }
        _ => {
            // Altered copies pass the 64 KiB of an LZ77 section and of a BWT lane.
            let copies = if is_large {
                150_000 / data.len().max(1)
            } else {
                1
            };
            let mut bytes = data.repeat(copies);
            for byte in bytes
                .iter_mut()
                .skip(data.len())
                .step_by(usize::from(*detail) + 1)
            {
                *byte = rng.u8(..);
            }
            // Over a table, the input disturbs records that the encoder can still find.
            if shape % 2 == 1 {
                let mut records = table(&mut rng, usize::from(shape / 2) + 1, 4 * bytes.len());
                records[..bytes.len()].copy_from_slice(&bytes);
                bytes = records;
            }
            let block_size = (bytes.len() >> (detail % 3)).max(1);
            let options = EncoderOptions::new().codec(BYTE_CODECS[kind - 6]);
            check_streams_agree(options.block_size(block_size), &Plain::of_bytes(bytes));
        }
    }
    if is_large {
        Corpus::Reject
    } else {
        Corpus::Keep
    }
});
