//! The command line's reader of armour, on any text and on any payload.

#![no_main]

#[allow(dead_code, reason = "the command uses the rest")]
#[path = "../../src/bin/gizmo/armor/mod.rs"]
mod armor;

use std::io::Read;

use armor::{Armor, Repair, Unarmor, Wanted};
use gizmo_fuzz::{Choppy, rng_of};

fn read(text: impl Read, wanted: Wanted) -> (Vec<u8>, Vec<Repair>) {
    let (mut reader, mut payload) = (Unarmor::new(text, wanted), Vec::new());
    reader.read_to_end(&mut payload).unwrap();
    (payload, reader.repairs().collect())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut rng = rng_of(data);
    for wanted in [Wanted::Anything, Wanted::Streams(|_, _| true)] {
        let whole = read(data, wanted);
        assert_eq!(read(Choppy(data, rng.fork()), wanted), whole);
        // The most is a stripped line of uuencode: one character and its end.
        assert!(whole.0.len() <= 32 * (data.len() + 1));
    }

    for mut armor in [Armor::base64(false), Armor::uu("any.gzm")] {
        let mut text = Vec::new();
        for piece in data.chunks(rng.usize(1..300)) {
            text.extend(armor.write(piece));
            text.extend(if rng.bool() { armor.flush() } else { vec![] });
        }
        text.extend(armor.finish());
        assert_eq!(read(&text[..], Wanted::Anything), (data.to_vec(), vec![]));
        let margin = rng.choice([">", "> ", "> >"]).unwrap();
        let text = String::from_utf8(text).unwrap();
        let quoted = String::from_iter(text.lines().map(|line| format!("{margin}{line}\r\n")));
        assert_eq!(read(quoted.as_bytes(), Wanted::Anything).0, data);
    }
});
