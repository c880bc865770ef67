//! Speed and size on independent events.

use crate::events::{Events, LENGTH, ROULETTE, narrowed};
use crate::gizmo::{BEST, CLASSIC, FRAMED, INVERTED, Layout, Library, Params};
use crate::peers;
use crate::race::{Entrant, Item, race, race_of};
use crate::report::{heading, note, row, speedup, times, with_commas};

/// A format's name and parameters.
type Format<'a> = (&'a str, Params<'a>);

const FORMATS: [Format; 2] = [("classic", CLASSIC), ("framed", FRAMED)];

/// Prints two rows for each format.
fn race_layout<T: Item>(
    levels: &[Library],
    runs: usize,
    layout: Layout,
    inputs: &[Vec<T>],
    peer: (&str, Entrant),
    formats: &[Format],
) {
    let ours = formats.iter().flat_map(|format| {
        levels
            .iter()
            .map(|level| level.coder(layout, format.1).on(inputs))
    });
    let scores = race([peer.1].into_iter().chain(ours).collect());
    let per_run = |seconds: f64| format!("{:.2}", seconds * 1e9 / runs as f64);
    for (way, job) in ["Encode from", "Decode to"].into_iter().enumerate() {
        for ((format, _), ours) in formats.iter().zip(scores[1..].chunks(levels.len())) {
            let peer_seconds = scores[0].times()[way];
            let front = [
                format!("{job} {layout:?}").to_lowercase(),
                format.to_string(),
                format!("{}: {}", peer.0, per_run(peer_seconds)),
                per_run(ours[0].times()[way]),
            ];
            let ratios = ours
                .iter()
                .map(|score| speedup(peer_seconds, score.times()[way]));
            row(front.into_iter().chain(ratios));
        }
    }
}

pub fn speed(levels: &[Library]) {
    let events = Events::new(1, LENGTH, ROULETTE);
    let count = events.falses.len();
    let mut columns = vec!["Job", "Format", "Peer, ns a run", "gizmo, ns a run"];
    columns.extend(levels.iter().map(|level| level.kernels.as_str()));
    heading("Speed on roulette", &columns);

    let bits = [events.bits()];
    race_layout(
        levels,
        count,
        Layout::Bits,
        &bits,
        ("zstd -1", peers::zstd(1, false).on(&bits)),
        &FORMATS,
    );
    let runs = [events.runs()];
    race_layout(
        levels,
        count,
        Layout::Runs,
        &runs,
        ("dsi-bitstream", peers::dsi_rice(5).on(&runs)),
        &FORMATS,
    );
    let (positions, narrow) = ([events.falses.clone()], [narrowed(&events.falses)]);
    race_layout(
        levels,
        count,
        Layout::Positions,
        &positions,
        ("CRoaring", peers::roaring().on(&narrow)),
        &[("framed", INVERTED)],
    );
    race_layout(
        levels,
        count,
        Layout::Positions32,
        &narrow,
        ("CRoaring", peers::roaring().on(&narrow)),
        &[("framed", INVERTED)],
    );
    let bools = [events.bools()];
    race_layout(
        levels,
        count,
        Layout::Bools,
        &bools,
        ("zstd -1", peers::zstd(1, false).on(&bools)),
        &FORMATS,
    );

    let [copy] = race_of([peers::memcpy().on(&bits)]);
    note(&format!(
        "The limit, `memcpy` of the packed bits, takes {:.2} ns a run.",
        copy.decode * 1e9 / count as f64
    ));
}

pub fn densities(levels: &[Library]) {
    let mut columns = vec!["One false in", "Format", "Over the entropy", "zstd -1"];
    let names: Vec<_> = levels
        .iter()
        .flat_map(|level| ["Encode", "Decode"].map(|way| format!("{way}, {}", level.kernels)))
        .collect();
    columns.extend(names.iter().map(String::as_str));
    heading(
        "Other densities, from and to packed bits, beside zstd -1",
        &columns,
    );
    let mut notes = String::new();
    for one_in in [2, 8, 100, 1000, 1_000_000] {
        let events = Events::new(2, LENGTH, one_in as f64);
        let bits = [events.bits()];
        let ours = FORMATS.iter().flat_map(|format| {
            levels
                .iter()
                .map(|level| level.coder(Layout::Bits, format.1).on(&bits))
        });
        let scores = race(
            [false, true]
                .map(|checksum| peers::zstd(1, checksum).on(&bits))
                .into_iter()
                .chain(ours)
                .collect(),
        );
        let (zstd, checked) = (scores[0], scores[1]);
        for ((format, _), ours) in FORMATS.iter().zip(scores[2..].chunks(levels.len())) {
            let sizes =
                [ours[0].size, zstd.size].map(|size| format!("{:.2}%", events.excess(size)));
            let ratios = ours.iter().flat_map(|score| {
                [
                    speedup(zstd.encode, score.encode),
                    speedup(zstd.decode, score.decode),
                ]
            });
            row([with_commas(one_in), format.to_string()]
                .into_iter()
                .chain(sizes)
                .chain(ratios));
        }
        if one_in == 2 {
            let ratio = speedup(checked.decode, scores[2 + levels.len()].decode);
            notes = format!(
                "At one in 2, zstd only copies. With its checksum on too, framed decoding is {ratio} as fast."
            );
        }
    }
    note(&notes);
}

pub fn size(library: &Library) {
    let events = Events::new(1, LENGTH, ROULETTE);
    let (bits, runs, positions) = (
        [events.bits()],
        [narrowed(&events.runs())],
        [narrowed(&events.falses)],
    );
    let ours = |params| library.coder(Layout::Bits, params).on(&bits);
    let (names, entrants): (Vec<_>, Vec<_>) = [
        ("CRoaring", peers::roaring().on(&positions)),
        ("zstd -1", peers::zstd(1, false).on(&bits)),
        ("zstd -19", peers::zstd(19, false).on(&bits)),
        ("deflate", peers::zlib().on(&bits)),
        ("pcodec", peers::pcodec().on(&runs)),
        ("gizmo classic", ours(CLASSIC)),
        ("gizmo", ours(FRAMED)),
        ("gizmo best", ours(BEST)),
    ]
    .into_iter()
    .unzip();
    heading(
        "Size on roulette",
        &[
            "Coder",
            "Bytes",
            "Over the entropy",
            "Encode, ns a run",
            "Decode, ns a run",
        ],
    );
    let scores = race(entrants);
    for (&name, score) in names.iter().zip(&scores) {
        let excess = events.excess(score.size);
        let [encode, decode] = [score.encode, score.decode]
            .map(|seconds| format!("{:.1}", seconds * 1e9 / events.falses.len() as f64));
        row([
            name.into(),
            with_commas(score.size),
            format!("{excess:.2}%"),
            encode,
            decode,
        ]);
    }
    let encoding = |name| scores[names.iter().position(|&known| known == name).unwrap()].encode;
    let ratio = times(encoding("gizmo best") / encoding("pcodec"));
    note(&format!(
        "The best level takes {ratio} pcodec's time to encode."
    ));
    best_level_size(library);
}

fn best_level_size(library: &Library) {
    heading(
        "The best level at other densities",
        &["One false in", "Bytes", "Entropy"],
    );
    for one_in in [2, 8, 1000, 1_000_000] {
        let events = Events::new(2, LENGTH, one_in as f64);
        let bits = [events.bits()];
        let size = library.coder(Layout::Bits, BEST).on(&bits)().size;
        row([
            with_commas(one_in),
            with_commas(size),
            with_commas(events.entropy() as usize),
        ]);
    }
}
