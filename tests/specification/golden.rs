//! The files in `tests/golden` must decode, or be refused, for ever.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use gizmo::{BitOrder, Decoder, EncoderOptions, Error, Hint, Progress};

use crate::decoder::{Fault, variants};
use crate::support::forge::{SOLE, flipped, sealed, sole_block, unsealed};
use crate::support::golden::{Golden, directory, goldens};
use crate::support::plain::{Plain, decode, records};
use crate::verdict::{agreed_fault, verdict};

/// Each name, why it is refused, and how it was made.
fn refused() -> Vec<(&'static str, Fault, Vec<u8>)> {
    use Fault::{Corrupt, Format, Truncated, Unsupported};
    let parts = [[20, 3, 41], [9, 0, 65], [12, 7, 30]].map(|runs| Plain::of_runs(&runs));
    let records = records(EncoderOptions::new(), &parts);
    let spliced = |order: &[usize]| order.iter().flat_map(|&at| records[at].clone()).collect();
    let (whole, sole) = (records.concat(), parts[0].encode(EncoderOptions::new()));
    let end = sealed(&flipped(unsealed(&records[3]), 8 * 5));
    let wrong_digest = [records[..3].concat(), end].concat();
    let garbage = [&whole[..], b"garbage"].concat();
    let long_run = [&[63, 0xc0][..], &[0; 8]].concat();
    let empty = |descriptor| sealed(&[0xf9, b'g', descriptor, SOLE, 0, 0, 0]);
    let wide = sealed(&[&[0xf9, b'g', 0x20][..], &[0xff; 9], &[2, SOLE, 0, 0, 0]].concat());
    vec![
        ("bad-magic.gzm", Format, flipped(&whole, 8)),
        ("bad-checksum.gzm", Corrupt, flipped(&sole, 8 * 7)),
        ("bad-dropped-block.gzm", Corrupt, spliced(&[0, 2, 3])),
        ("bad-no-end.gzm", Truncated, spliced(&[0, 1, 2])),
        ("bad-digest.gzm", Corrupt, wrong_digest),
        ("bad-trailing-garbage.gzm", Corrupt, garbage),
        // One gap of 15 in ten events.
        (
            "bad-overshoot.gzm",
            Corrupt,
            sole_block(2, &[10, 1], &[7, 2]),
        ),
        ("bad-cut-code.classic", Truncated, vec![4, 0xa0]),
        ("bad-long-run.classic", Corrupt, long_run),
        // Unsupported by 0.1.0. It names version 2 and has no width, so its other fields make no sense.
        ("unsupported-version.gzm", Corrupt, empty(0x20)),
        ("unsupported-version-15.gzm", Unsupported, empty(0xf0)),
        ("bad-width.gzm", Corrupt, wide),
        (
            "unsupported-codec.gzm",
            Unsupported,
            sole_block(15, &[10, 1], &[1]),
        ),
    ]
}

/// The list, once any file that was asked for has been written.
static GOLDENS: LazyLock<Vec<Golden>> = LazyLock::new(|| {
    let goldens = goldens();
    if std::env::var_os("GIZMO_REGENERATE").is_some() {
        let good = goldens.iter().map(|golden| (golden.name, golden.encode()));
        for (name, stream) in good.chain(refused().into_iter().map(|bad| (bad.0, bad.2))) {
            let path = directory().join(name);
            if !path.exists() {
                std::fs::write(path, stream).unwrap();
            }
        }
    }
    goldens
});

fn read(name: &str) -> Vec<u8> {
    LazyLock::force(&GOLDENS);
    std::fs::read(directory().join(name)).expect(name)
}

fn codecs_of(stream: &[u8]) -> Vec<&'static str> {
    let mut decoder = Decoder::default();
    decoder.open(stream).unwrap();
    while decoder.verify().unwrap() != Progress::End {}
    decoder.codecs().collect()
}

#[test]
fn both_decoders_give_the_expected_content() {
    for golden in &*GOLDENS {
        let (stream, plain) = (golden.read(), golden.plain());
        assert_eq!(decode(&stream).unwrap(), plain, "{}", golden.name);
        assert_eq!(verdict(&stream), Ok(plain), "{}", golden.name);
    }
}

#[test]
fn both_decoders_refuse_the_bad_streams_for_the_same_reason() {
    for (name, expected, _) in refused() {
        assert_eq!(agreed_fault(&read(name)), Some(expected), "{name}");
    }
}

#[test]
fn every_codec_that_the_library_knows_is_represented() {
    let mut represented = BTreeSet::<&str>::new();
    for golden in &*GOLDENS {
        assert_eq!(codecs_of(&golden.read()), golden.codecs, "{}", golden.name);
        represented.extend(golden.codecs);
    }
    represented.extend(codecs_of(&read("pairs/track.gzm")));
    let is_known = |&number: &u8| {
        let counts = &[2, 1][..if number < 16 { 2 } else { 1 }];
        let error = decode(&sole_block(number, counts, &[])).error;
        !matches!(error, Some(Error::Unsupported { .. }))
    };
    assert_eq!(represented.len(), (0..32).filter(is_known).count());
}

#[test]
fn every_variant_of_a_codec_is_represented() {
    for (name, variant) in [
        ("packed-listed", "a listed code"),
        ("packed-rising", "a rising code"),
        ("packed-rising", "a string in lanes"),
        ("packed-chunks", "packed with a code that serves again"),
        ("packed-chunks", "packed with a second code"),
        ("edges", "edges with drops"),
        ("edges-far", "edges with far moves"),
        ("edges-runs", "edges with runs"),
        ("edges-chunks", "edges in several chunks"),
        ("repeats-gaps", "repeats of gaps"),
        ("repeats-pairs", "repeats of pairs"),
        ("as-bytes", "as bytes in LZ77"),
        ("as-bytes-best", "as bytes in BWT"),
        ("difference", "a difference at one distance"),
        ("difference-copies", "a difference with several copies"),
        ("factors-best", "a modelled block inside another"),
        ("factors-shared", "several factors"),
        ("factors-shared", "factors with shared quotients"),
        ("factors-divided", "factors with divided streaks"),
        ("factors-chunks", "factors in several chunks"),
        ("factors-chunks", "a difference inside factors"),
        ("factors-repeats", "edges or repeats inside another block"),
        ("factors-trend", "a trend inside factors"),
        ("trend-steady", "a steady trend"),
        ("trend-chunks", "a curved trend"),
        ("trend-chunks", "a trend in several chunks"),
    ] {
        let found = variants(&read(&format!("{name}.gzm")));
        assert!(found.contains(variant), "{name} has only {found:?}");
    }
}

#[test]
fn the_hint_the_width_and_the_packed_counts_are_represented() {
    let (hinted, mut decoder) = (read("hint-msb-bits.gzm"), Decoder::default());
    decoder.open(&hinted).unwrap();
    assert_eq!(decoder.hint(), Some(Hint::Bits(BitOrder::MsbFirst)));
    let (wide, mut decoder) = (read("width-concatenated.gzm"), Decoder::default());
    decoder.open(&wide).unwrap();
    assert_eq!(
        (decoder.hint(), decoder.width()),
        (Some(Hint::Png), Some(300))
    );
    assert_eq!(read("split-rice-dense-packed.gzm")[3] & 0x80, 0x80);
}

#[test]
fn every_file_has_an_entry() {
    let good = GOLDENS.iter().map(|golden| golden.name);
    let names = good.chain(refused().into_iter().map(|bad| bad.0));
    let listed: BTreeSet<_> = names
        .chain(["README.md", "pairs"])
        .map(Into::into)
        .collect();
    let files = std::fs::read_dir(directory()).unwrap();
    let found: BTreeSet<_> = files.map(|file| file.unwrap().file_name()).collect();
    assert_eq!(found, listed);
}
