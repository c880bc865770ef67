//! Two threads beside one.

use crate::content;
use crate::events::{Events, LENGTH, ROULETTE};
use crate::gizmo::{BEST, FRAMED, LZ77, Layout, Library, Params};
use crate::race::race_of;
use crate::report::{heading, row, speedup};

const SMALL_BWT: Params = &[("CODEC", "CODEC_BWT"), ("BLOCK_SIZE", "1048576")];

pub fn run(library: &Library) {
    heading(
        "Two threads, beside one",
        &["Stream", "Input, MiB", "Encode", "Decode"],
    );
    for (name, layout, params, input) in [
        ("Words, LZ77", Layout::Bytes, LZ77, content::words(48 << 20)),
        (
            "Words, BWT in 1 MiB blocks",
            Layout::Bytes,
            SMALL_BWT,
            content::words(12 << 20),
        ),
        (
            "Outlines, best level",
            Layout::Bits,
            BEST,
            content::outlines(16 << 20),
        ),
        (
            "Roulette, best level",
            Layout::Bits,
            BEST,
            Events::new(1, 2 * LENGTH, ROULETTE).bits(),
        ),
        (
            "Roulette",
            Layout::Bits,
            FRAMED,
            Events::new(1, 8 * LENGTH, ROULETTE).bits(),
        ),
    ] {
        let (size, inputs) = (input.len() >> 20, [input]);
        let [one, two] = race_of(["1", "2"].map(|threads| {
            let params = [params, &[("THREADS", threads)]].concat();
            library.coder(layout, &params).on(&inputs)
        }));
        assert_eq!(one.size, two.size, "the threads changed the stream");
        row([
            name.into(),
            size.to_string(),
            speedup(one.encode, two.encode),
            speedup(one.decode, two.decode),
        ]);
    }
}
