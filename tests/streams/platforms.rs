//! Shows that another CPU writes the same bytes. `platforms/Makefile` runs `record` on the host, and
//! `repeat` on the other.
//!
//! The generators' random sizes and logarithms differ between CPUs. So the other CPU takes its inputs
//! from the recorded streams, which also shows that it reads them.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use fastrand::Rng;
use gizmo::{BitOrder, Compatibility, Decoder, Encoder, EncoderOptions, Format, Level, Progress};

use crate::support::choices::{BYTE_CODECS, rounds};
use crate::support::data::{independent, noise, streaky, table};
use crate::support::golden::{self, goldens};
use crate::support::pipes::{any_size, drain, write_part};
use crate::support::plain::{Outcome, Plain};
use crate::support::scenes::SCENES;
use crate::support::structures::{STRUCTURES, any_structure};

/// Longer inputs are never held as a byte an event.
const SHORT: u64 = 1 << 21;
const LAYOUTS: u8 = 5;

/// Each has the width of its rows, or 0.
fn inputs() -> Vec<(Plain, u64)> {
    let (mut rng, mut inputs) = (Rng::with_seed(94), Vec::new());
    let mut add = |events: Vec<u8>, width| inputs.push((Plain::of_events(&events), width));
    for one_in in [2.0, 3.0, 8.0, 20.0, 37.0, 150.0, 2e3] {
        add(independent(&mut rng, 200_000, 1.0 / one_in), 0);
    }
    add(independent(&mut rng, 5_000_000, 1.0 / 37.0), 0);
    add(streaky(&mut rng, 300_000, 6.0, 20.0), 0);
    for scene in SCENES {
        let (events, width) = scene(&mut rng, 40_000);
        add(events.clone(), width);
        // Cut to 32 bits, it would be the right one.
        add(events, width + (1 << 32));
    }
    for (seed, mut rng) in rounds(6 * STRUCTURES.len()) {
        let streaks = [any_size(&mut rng, 5_000), 20_000][usize::from(seed % 6 == 0)];
        inputs.push(any_structure(&mut rng, seed, streaks));
    }
    let text = include_bytes!("../../docs/format.md").to_vec();
    for bytes in [text, noise(&mut rng, 5000), table(&mut rng, 13, 100_000)] {
        inputs.push((Plain::of_bytes(bytes), 0));
    }
    inputs
}

/// The first is the default.
fn settings(plain: &Plain, width: u64) -> Vec<EncoderOptions> {
    let default = EncoderOptions::new();
    let old = default.compatibility(Compatibility::V0_1);
    let framed = [default.width(width), old].map(|options| [options, options.level(Level::Best)]);
    let mut settings = framed.concat();
    if !plain.bytes.is_empty() {
        settings.extend(BYTE_CODECS.map(|codec| default.codec(codec)));
        settings.push(default.block_size(3000).threads(3));
    } else if plain.length() <= SHORT {
        settings.push(default.format(Format::Classic));
    }
    settings
}

/// The streams whose inputs are the same on every CPU, and their names.
fn fixed_streams() -> Vec<(String, Vec<u8>)> {
    let named = |golden: golden::Golden| (golden.name.to_owned(), golden.encode());
    let mut streams = Vec::from_iter(goldens().into_iter().map(named));
    let (mut rng, mut place) = (Rng::with_seed(94), [47.6, -122.3]);
    let track = Vec::from_iter((0..5000).map(|_| {
        place = place.map(|axis| axis + f64::from(rng.i32(-9000..10_000)) / 1e7);
        place
    }));
    for max_error in [1e-9, 1e-5, 0.3] {
        let stream = gizmo::quantize_pairs(&track, max_error).unwrap();
        let restored = gizmo::restore_pairs(&stream, None).unwrap();
        let exact = restored.iter().flatten().flat_map(|at| at.to_le_bytes());
        let exact = Encoder::default().compress(&Vec::from_iter(exact)).unwrap();
        streams.push((format!("pairs within {max_error}"), stream));
        streams.push((format!("pairs restored within {max_error}"), exact));
    }
    streams
}

fn recorded(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("GIZMO_RECORDED").expect("GIZMO_RECORDED names no folder"))
        .join(name)
}

#[test]
#[ignore = "it is half of a test"]
fn record() {
    let (mut streams, mut widths) = (fixed_streams(), String::new());
    for (input, (plain, width)) in inputs().into_iter().enumerate() {
        widths += &format!("{width}\n");
        for (setting, options) in settings(&plain, width).into_iter().enumerate() {
            streams.push((format!("{input}-{setting}"), plain.encode(options)));
        }
    }
    fs::write(recorded("widths"), widths).unwrap();
    let mut unused = BTreeSet::from_iter(goldens().iter().flat_map(|golden| golden.codecs));
    for (name, stream) in streams {
        let mut decoder = Decoder::default();
        decoder.open(&stream).unwrap();
        while decoder.verify().unwrap() != Progress::End {}
        decoder.codecs().for_each(|codec| _ = unused.remove(&codec));
        fs::write(recorded(&name), &stream).unwrap();
    }
    assert!(unused.is_empty(), "no input takes {unused:?}");
}

fn encode_in(layout: u8, events: &[u8], options: EncoderOptions, rng: &mut Rng) -> Vec<u8> {
    let order = [BitOrder::LsbFirst, BitOrder::MsbFirst][usize::from(rng.bool())];
    let (mut encoder, mut stream) = (Encoder::new(options.bit_order(order)).unwrap(), Vec::new());
    write_part(&mut encoder, events, 0, layout, order, rng, &mut stream);
    encoder.finish().unwrap();
    assert!(drain(&mut encoder, &mut stream, 1 << 12));
    stream
}

#[test]
#[ignore = "it is half of a test"]
fn repeat() {
    let read = |name: &str| fs::read(recorded(name)).expect(name);
    let mut compared = BTreeSet::new();
    let mut compare = |name: &str, stream: Vec<u8>, how: &str| {
        assert!(stream == read(name), "{name} differs {how}");
        compared.insert(recorded(name));
    };
    for (name, stream) in fixed_streams() {
        compare(&name, stream, "as it is");
    }
    let (widths, mut rng) = (read("widths"), Rng::with_seed(94));
    for (input, width) in str::from_utf8(&widths).unwrap().lines().enumerate() {
        let (first, mut decoder) = (read(&format!("{input}-0")), Decoder::default());
        decoder.open(&first).unwrap();
        let plain = Outcome::of(&mut decoder).unwrap();
        let events = (plain.bytes.is_empty() && plain.length() <= SHORT).then(|| plain.events());
        for (setting, options) in (0..).zip(settings(&plain, width.parse().unwrap())) {
            let name = format!("{input}-{setting}");
            let Some(events) = &events else {
                compare(&name, plain.encode(options), "as streaks or bytes");
                continue;
            };
            // The default goes through every layout, and the other settings take them in turn.
            let own = (input as u8 % LAYOUTS + setting) % LAYOUTS;
            for layout in (0..LAYOUTS).filter(|&layout| setting == 0 || layout == own) {
                let stream = encode_in(layout, events, options, &mut rng);
                compare(&name, stream, &format!("in layout {layout}"));
            }
        }
    }
    let files = fs::read_dir(recorded("")).unwrap().count();
    assert_eq!(compared.len() + 1, files, "a stream was left out");
    println!(
        "{} streams are the same with {}",
        files - 1,
        gizmo::kernels()
    );
}
