//! Pairs: the golden streams, and payloads that no encoder would write.

use std::collections::BTreeSet;
use std::fs;

use gizmo::{Quantizer, quantize_pairs, restore_pairs};

use crate::decoder::{Fault, variants};
use crate::support::choices::rounds;
use crate::support::fields::Fields;
use crate::support::forge::{flipped, sealed, sole_block, unsealed};
use crate::support::golden::directory;
use crate::support::memory::within_memory;
use crate::support::plain::Plain;
use crate::verdict::{agreed_fault, verdict};

const HEXAGONS: u8 = 28;

type Block = Vec<[f64; 2]>;

/// Each name, its maximum error, and its blocks. Only exact operations and divisions make them.
fn originals() -> [(&'static str, f64, Vec<Block>); 6] {
    let scatter = |at: i64, prime: i64| (at * at * at * prime % 1009) as f64;
    let block = |count, pair: &dyn Fn(i64) -> [f64; 2]| Vec::from_iter((0..count).map(pair));
    let curve = |at: i64| {
        [
            51.5 + (at * at) as f64 / 7e3,
            -0.12 - (at * (90 - at)) as f64 / 3e3,
        ]
    };
    let cloud = |at| [scatter(at, 31) - 500.0, scatter(at, 57)];
    let walk = |at: i64| [31, 57].map(|prime| (0..at).map(|i| scatter(i, prime) - 504.0).sum());
    let bend = |at: i64| [(at * at * at) as f64, (at * at * (70 - at)) as f64];
    let far = |at| [1e14 + scatter(at, 31), -2e14];
    let edges = vec![[f64::MAX, f64::MIN], [-0.0, 1e308], [f64::MIN, 5e-324]];
    [
        ("track", 1e-5, vec![block(60, &curve)]),
        ("blocks", 0.7, vec![block(60, &cloud), block(90, &walk)]),
        ("bend", 0.25, vec![block(40, &bend)]),
        ("far", 1.0, vec![block(9, &far)]),
        ("edges", f64::MAX, vec![edges]),
        ("empty", 0.5, vec![vec![]]),
    ]
}

fn quantized(blocks: &[Vec<[f64; 2]>], max_error: f64) -> Vec<u8> {
    let (mut quantizer, mut stream) = (Quantizer::new(max_error).unwrap(), Vec::new());
    for (index, block) in blocks.iter().enumerate() {
        if index > 0 {
            quantizer.flush(&mut stream).unwrap();
        }
        quantizer.write(block, &mut stream).unwrap();
    }
    quantizer.finish(&mut stream).unwrap();
    stream
}

fn listing(plain: &Plain) -> String {
    let line = |[x, y]: &[u64; 2]| format!("{x:016x} {y:016x}\n");
    plain.pairs.iter().map(line).collect()
}

#[test]
fn golden_streams_restore_the_same_bits_for_ever() {
    let mut found = BTreeSet::new();
    for (name, max_error, blocks) in originals() {
        let path = |extension| directory().join(format!("pairs/{name}.{extension}"));
        if std::env::var_os("GIZMO_REGENERATE").is_some() && !path("gzm").exists() {
            let stream = quantized(&blocks, max_error);
            fs::write(path("txt"), listing(&verdict(&stream).unwrap())).unwrap();
            fs::write(path("gzm"), stream).unwrap();
        }
        let (stream, pairs) = (fs::read(path("gzm")).unwrap(), blocks.concat());
        let pinned = fs::read_to_string(path("txt")).unwrap();
        assert_eq!(listing(&verdict(&stream).unwrap()), pinned, "{name}");
        let restored = restore_pairs(&stream, None).unwrap();
        assert_eq!(restored.len(), pairs.len());
        for ([x, y], [near_x, near_y]) in pairs.iter().zip(restored) {
            assert!((x - near_x).hypot(y - near_y) <= max_error, "{name}");
        }
        found.extend(variants(&stream));
    }
    let all = [
        "order 0",
        "order 1",
        "order 2",
        "order 3",
        "folded",
        "not folded",
        "a wide margin",
    ];
    assert_eq!(found, all.into());
}

#[test]
fn the_decoders_agree_on_every_flip_under_a_valid_checksum() {
    for (_, max_error, blocks) in originals() {
        let stream = quantize_pairs(&blocks[0], max_error).unwrap();
        for bit in 0..8 * unsealed(&stream).len() {
            _ = verdict(&sealed(&flipped(unsealed(&stream), bit)));
        }
    }
}

fn head(max_error: f64) -> Fields {
    let mut fields = Fields::default();
    fields.bits(max_error.to_bits(), 64).bits(11, 4);
    fields
}

#[test]
fn the_decoders_agree_on_numbers_of_any_size() {
    let mut accepted = 0;
    for (_, mut rng) in rounds(2000) {
        let (length, mut fields) = (rng.usize(3..7), Fields::default());
        fields.bits(rng.u64(..) >> 1, 64).bits(rng.u64(..16), 4);
        for _ in 0..2 {
            let (order, is_folded) = (rng.usize(..4), rng.bool());
            // Some wrap round to a small index.
            let mut number =
                || rng.u64(..) >> rng.u32(10..64) ^ [0, u64::MAX][rng.usize(..16) / 15];
            fields.bits(order as u64, 2).flag(is_folded);
            (0..=order).for_each(|_| _ = fields.number(number()));
            fields.sequence(&Vec::from_iter((order..length).map(|_| number())));
        }
        let stream = sole_block(HEXAGONS, &[length as u64], &fields.bytes);
        accepted += usize::from(verdict(&stream).is_ok());
    }
    assert!((200..1900).contains(&accepted), "{accepted} made sense");
}

#[test]
fn hostile_payloads_are_corrupt_and_take_little_memory() {
    // Every residue of both axes is half of `base`, and takes no bits.
    let steady = |max_error, length, order: u64, base: u64| {
        let mut fields = head(max_error);
        for base in [base, 0] {
            fields.bits(order, 2).flag(false);
            (0..order).for_each(|_| _ = fields.number(0));
            fields.number(base).flag(false).eg(0, 3).eg(0, 1);
        }
        sole_block(HEXAGONS, &[length], &fields.bytes)
    };
    let sound = [
        steady(1.0, 65_536, 2, 2),
        steady(5e-324, 1, 0, 1 << 54),
        steady(f64::MAX, 1, 0, (1 << 54) - 1),
        sole_block(HEXAGONS, &[0], &head(1.0).bytes),
    ];
    let with_flag = |flag: u8| {
        let mut stream = unsealed(&sound[1]).to_vec();
        stream[3] |= flag;
        sealed(&stream)
    };
    let mut hostile = vec![
        steady(1.0, 65_537, 2, 2),
        steady(1.0, 1 << 60, 0, 0),
        steady(1.0, 65_536, 2, 1 << 30),
        steady(1.0, 1, 0, (1 << 54) + 1),
        steady(1.0, 1, 0, u64::MAX),
        steady(1.0, 3, 3, 0),
        steady(1.0, 2, 2, 0),
        steady(1.0, 0, 0, 0),
        sole_block(HEXAGONS, &[0], &[]),
        sole_block(HEXAGONS, &[65_536], &head(1.0).bytes),
        sole_block(HEXAGONS, &[1], &[0; (1 << 21) + 1]),
        with_flag(0x20),
        with_flag(0x80),
        [&sound[1][..], &sole_block(0, &[9, 0], &[])].concat(),
        [&sole_block(16, &[1], &[7])[..], &sound[1]].concat(),
    ];
    let bounds = [0.0, -0.0, -1.0, f64::NAN, f64::INFINITY];
    hostile.extend(bounds.map(|max_error| steady(max_error, 1, 0, 0)));
    within_memory(6 << 20, || {
        for (index, stream) in hostile.iter().enumerate() {
            assert!(restore_pairs(stream, None).is_err(), "hostile {index}");
        }
    });
    for (streams, expected) in [(&sound[..], None), (&hostile, Some(Fault::Corrupt))] {
        for (index, stream) in streams.iter().enumerate() {
            assert_eq!(agreed_fault(stream), expected, "number {index}");
        }
    }
}
