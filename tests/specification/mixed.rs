//! The two decoders agree on the mixed codec.

use fastrand::Rng;
use gizmo::{EncoderOptions, Level};

use crate::support::forge::{from_hex, record_sizes, sole_block};
use crate::support::golden::goldens;
use crate::support::pipes::any_size;
use crate::support::plain::Plain;
use crate::support::scenes::SCENES;
use crate::verdict::verdict;

const MIXED: u8 = 7;
/// The bit of a tag that makes true the mark.
const MARK: u8 = 0x20;

/// Which of the four models a stream's first block has, if its codec is mixed.
fn model_of(stream: &[u8]) -> Option<usize> {
    let width = stream[3..].iter().position(|&byte| byte < 0x80)? + 1;
    let tag = stream[3 + if stream[2] >> 4 == 2 { width } else { 0 }];
    let (header, _) = record_sizes(stream)?;
    (tag & 0x1f == MIXED).then(|| stream[header].leading_zeros().min(3) as usize)
}

#[test]
fn on_the_examples() {
    let page = include_str!("../../docs/format/mixed.md");
    let examples = page.split_once("## Examples").unwrap().1;
    let rows = examples
        .lines()
        .filter_map(|line| line.strip_suffix("` |")?.split_once("| `"));
    let payloads = Vec::from_iter(rows.map(|(_, digits)| from_hex(&digits.replace(' ', ""))));
    assert_eq!(payloads.len(), 4);
    let lengths = [15, 4, 7, 6, 6, 7, 6, 5, 9, 1, 30];
    let expected = Plain::of_streaks([false, true].into_iter().cycle().zip(lengths));
    for payload in payloads {
        let stream = sole_block(MIXED | MARK, &[96, 23], &payload);
        assert_eq!(verdict(&stream).as_ref(), Ok(&expected));
    }
}

#[test]
fn each_golden_stream_has_the_model_that_it_is_named_for() {
    for (model, name) in ["picture", "table", "line", "drift"].iter().enumerate() {
        let prefix = format!("mixed-{name}");
        let named = Vec::from_iter(
            goldens()
                .into_iter()
                .filter(|golden| golden.name.starts_with(&prefix)),
        );
        assert!(!named.is_empty());
        for golden in named {
            assert_eq!(model_of(&golden.read()), Some(model), "{}", golden.name);
        }
    }
}

#[test]
fn on_scenes_of_every_kind() {
    let (mut rng, mut uses) = (Rng::with_seed(1), [0; 4]);
    for scene in SCENES.repeat(10) {
        let length = 60_000 >> rng.u32(..5);
        let (events, width) = scene(&mut rng, length);
        let plain = Plain::of_events(&events);
        let stream = plain.encode(EncoderOptions::new().level(Level::Best).width(width));
        if let Some(model) = model_of(&stream) {
            uses[model] += 1;
            assert_eq!(verdict(&stream), Ok(plain));
        }
    }
    assert!(uses.iter().all(|&count| count >= 5), "{uses:?}");
}

#[test]
fn on_random_payloads() {
    let (mut rng, mut accepted) = (Rng::with_seed(2), 0);
    for _ in 0..1500 {
        let most = 1 << rng.u32(3..34);
        let length = 1 + any_size(&mut rng, most);
        let marks = any_size(&mut rng, (length / 2).min(300));
        let mut payload = Vec::from_iter((0..any_size(&mut rng, 40)).map(|_| rng.u8(..)));
        // Drift would take its time over the long ones.
        payload[0] |= u8::from(length > 1 << 12) << 5;
        let stream = sole_block(MIXED, &[length as u64, marks as u64], &payload);
        accepted += usize::from(verdict(&stream).is_ok());
    }
    assert!(accepted > 50, "only {accepted} payloads made sense");
}
