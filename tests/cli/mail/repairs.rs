//! The reader of armour, run in this process on what mail has made of every kind of it.

use std::collections::BTreeSet;
use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use fastrand::Rng;

use super::harm::{HARMS, Harm};
use crate::armor::{Armor, Repair, Unarmor, Wanted};
use crate::reader::Pieces;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Style {
    Armor,
    BareBase64,
    OneLine,
    Uu,
    OldUu,
}

const STYLES: [Style; 5] = [
    Style::Armor,
    Style::BareBase64,
    Style::OneLine,
    Style::Uu,
    Style::OldUu,
];

impl Style {
    fn write(self, payload: &[u8]) -> String {
        let armored = |mut armor: Armor| {
            String::from_utf8([armor.write(payload), armor.finish()].concat()).unwrap()
        };
        match self {
            Self::Armor => armored(Armor::base64(false)),
            Self::BareBase64 => payload
                .chunks(57)
                .map(|it| STANDARD.encode(it) + "\n")
                .collect(),
            Self::OneLine => STANDARD.encode(payload) + "\n",
            Self::Uu => armored(Armor::uu("data.gzm")),
            Self::OldUu => Self::Uu.write(payload).replace('`', " "),
        }
    }

    fn suffers(self, harm: Harm) -> bool {
        match harm {
            Harm::Rewrapping => !matches!(self, Self::Uu | Self::OldUu),
            Harm::Splitting => self != Self::OneLine,
            Harm::Stripping => self == Self::OldUu,
            _ => true,
        }
    }
}

/// It starts as a framed stream does, and has stretches of zeros as an archive does.
fn payload(rng: &mut Rng, size: usize) -> Vec<u8> {
    let mut bytes = vec![0xf9, b'g'];
    while bytes.len() < size {
        bytes.extend((0..rng.usize(..300)).map(|_| rng.u8(..)));
        bytes.resize(bytes.len() + rng.usize(..100), 0);
    }
    bytes.truncate(size);
    bytes
}

fn unarmor(text: impl Read, wanted: Wanted) -> (Vec<u8>, BTreeSet<Repair>) {
    let (mut reader, mut payload) = (Unarmor::new(text, wanted), Vec::new());
    reader.read_to_end(&mut payload).unwrap();
    (payload, reader.repairs().collect())
}

#[track_caller]
fn read(text: &str) -> (Vec<u8>, BTreeSet<Repair>) {
    let rest = text.as_bytes();
    let whole = unarmor(rest, Wanted::Anything);
    assert!(unarmor(Pieces { rest, piece: 7 }, Wanted::Anything) == whole);
    whole
}

#[test]
fn sound_armour_of_every_length_needs_no_repair() {
    let mut rng = Rng::with_seed(1);
    for size in (2..200).chain(3070..3075) {
        let payload = payload(&mut rng, size);
        for style in STYLES {
            let text = style.write(&payload);
            assert_eq!(read(&text), (payload.clone(), [].into()), "{text}");
        }
    }
}

#[test]
fn each_harm_is_undone_and_mentioned() {
    let mut rng = Rng::with_seed(2);
    for style in STYLES {
        for harm in HARMS.into_iter().filter(|&harm| style.suffers(harm)) {
            let payload = [payload(&mut rng, 900), vec![0; 50]].concat();
            let text = harm.befall(&style.write(&payload), &mut rng);
            let (found, repairs) = read(&text);
            assert!(found == payload, "{text}");
            // Nothing shows what width bare base64 once had.
            let may_pass = harm == Harm::Rewrapping && style != Style::Armor && repairs.is_empty();
            assert!(
                repairs == [harm.repair()].into() || may_pass,
                "{repairs:?} in {text}"
            );
        }
    }
}

#[test]
fn harms_are_undone_in_every_combination() {
    for seed in 0..1280 {
        let (style, mut rng) = (STYLES[seed as usize % 5], Rng::with_seed(seed));
        let size = rng.usize(12..1200);
        let payload = payload(&mut rng, size);
        let mut text = style.write(&payload);
        for (place, harm) in HARMS.into_iter().enumerate() {
            if (seed / 5) >> place & 1 == 1 && style.suffers(harm) {
                text = harm.befall(&text, &mut rng);
            }
        }
        let (found, repairs) = unarmor(text.as_bytes(), Wanted::Streams(|_, _| false));
        assert!(found == payload, "seed {seed}: {text}");
        assert!(
            !repairs.into_iter().any(Repair::is_loss),
            "seed {seed}: {text}"
        );
    }
}

#[test]
fn what_is_flushed_can_be_read_at_once() {
    let mut rng = Rng::with_seed(3);
    for mut armor in [Armor::base64(false), Armor::uu("live.gzm")] {
        let (payload, mut text, mut sent) = (payload(&mut rng, 3000), Vec::new(), 0);
        while sent < payload.len() {
            let count = rng.usize(8..100).min(payload.len() - sent);
            text.extend([armor.write(&payload[sent..][..count]), armor.flush()].concat());
            sent += count;
            // To read past the text so far would be to wait.
            let live = text.chain(std::fs::File::open("/").unwrap());
            let (mut reader, mut found) = (Unarmor::new(live, Wanted::Anything), vec![0; sent]);
            reader.read_exact(&mut found).unwrap();
            assert!(found == payload[..sent] && reader.blocks() == 1);
        }
        text.extend(armor.finish());
        assert_eq!(unarmor(&text[..], Wanted::Anything), (payload, [].into()));
    }
}
