//! Size and speed on real events.

use std::path::Path;

use crate::chart::{self, Dot, Panel};
use crate::contest::{Contest, Entry, print_sizes};
use crate::corpus::Corpus;
use crate::gizmo::Library;
use crate::race::Score;
use crate::report::{geometric_mean, heading, row, speedup, times};

const BASELINE: Entry = Entry::Zstd(1);

const CHARTED: [(&str, Entry); 7] = [
    ("gizmo", Entry::Gizmo(0)),
    ("gizmo best", Entry::Best),
    ("zstd -1", BASELINE),
    ("zstd -19", Entry::Zstd(19)),
    ("pcodec", Entry::Pcodec),
    ("Roaring", Entry::Roaring),
    ("JBIG", Entry::Jbig),
];

pub fn run(levels: &[Library], corpus: &Corpus, chart: Option<&Path>) -> Result<(), String> {
    let mut timed = Vec::from(CHARTED.map(|dot| dot.1));
    timed.extend((1..levels.len()).map(Entry::Gizmo));
    let sets = corpus.events.iter().chain(&corpus.bitmaps);
    let contests = Vec::from_iter(sets.map(|set| {
        let for_best = [Entry::Best, Entry::Zstd(19)];
        Contest::hold(
            set,
            levels,
            if set.suits_packed_bits() {
                &timed
            } else {
                &for_best
            },
        )
    }));
    if contests.is_empty() {
        return Ok(());
    }
    print_sizes("Size on real events, in bytes", "Set", &contests);
    let packed = Vec::from_iter(
        contests
            .iter()
            .filter(|contest| contest.set.suits_packed_bits()),
    );
    if !packed.is_empty() {
        print_speeds(levels, &packed);
    }
    print_best_times(&contests);
    chart.map_or(Ok(()), |path| {
        std::fs::write(path, draw(&packed)).map_err(|error| format!("{}: {error}", path.display()))
    })
}

fn print_speeds(levels: &[Library], contests: &[&Contest]) {
    let mut columns = Vec::from(["Set", "zstd -1 encodes, MB/s", "And decodes"].map(String::from));
    for level in levels {
        columns.extend(["Encode", "Decode"].map(|way| format!("{way}, {}", level.kernels)));
    }
    heading(
        "Speed on real events, from and to packed bits, beside zstd -1",
        &columns,
    );
    let mut table = Vec::new();
    for contest in contests {
        let zstd = contest.score(BASELINE).unwrap();
        let ratios = Vec::from_iter((0..levels.len()).flat_map(|level| {
            let ours = contest.score(Entry::Gizmo(level)).unwrap();
            assert_eq!(
                ours.size,
                contest.score(Entry::Gizmo(0)).unwrap().size,
                "the kernels disagree"
            );
            [zstd.encode / ours.encode, zstd.decode / ours.decode]
        }));
        let bytes: u64 = contest
            .set
            .files
            .iter()
            .map(|file| file.length.div_ceil(8))
            .sum();
        let speeds = zstd
            .times()
            .map(|seconds| format!("{:.0}", bytes as f64 / seconds / 1e6));
        let front = [contest.set.name.clone()].into_iter().chain(speeds);
        row(front.chain(ratios.iter().copied().map(times)));
        table.push(ratios);
    }
    let means = (0..2 * levels.len())
        .map(|column| geometric_mean(table.iter().map(|ratios| ratios[column])));
    let front = ["**Geometric mean**", "", ""].map(String::from);
    row(front
        .into_iter()
        .chain(means.map(|mean| format!("**{}**", times(mean)))));
}

fn print_best_times(contests: &[Contest]) {
    let columns = [
        "Set",
        "zstd -19 encodes, ms",
        "gizmo best encodes, ms",
        "And decodes, ms",
        "Encode, beside zstd -19's encoding",
        "Decode, beside the same",
    ];
    heading("The best level's time on real events", &columns);
    for contest in contests {
        let [zstd, ours] =
            [Entry::Zstd(19), Entry::Best].map(|entry| contest.score(entry).unwrap());
        let milliseconds =
            [zstd.encode, ours.encode, ours.decode].map(|seconds| format!("{:.1}", seconds * 1e3));
        let front = [contest.set.name.clone()].into_iter().chain(milliseconds);
        row(front.chain(ours.times().map(|seconds| speedup(zstd.encode, seconds))));
    }
}

/// JBIG needs rows, so the sets with them and those without have a panel each.
fn draw(contests: &[&Contest]) -> String {
    let kinds = [
        ("Images and tables", true),
        ("Columns, logs and indexes", false),
    ];
    let panels = kinds.into_iter().filter_map(|(title, has_rows)| {
        let chosen = Vec::from_iter(
            contests
                .iter()
                .filter(|contest| contest.set.has_rows() == has_rows),
        );
        let dot = |(name, entry): (&'static str, Entry)| {
            let pairs = chosen
                .iter()
                .map(|contest| contest.score(entry).zip(contest.score(BASELINE)));
            let pairs: Vec<(Score, Score)> = pairs.collect::<Option<_>>()?;
            let both_ways = |score: &Score| score.encode + score.decode;
            Some(Dot {
                name,
                size: geometric_mean(
                    pairs
                        .iter()
                        .map(|(own, zstd)| own.size as f64 / zstd.size as f64),
                ),
                speed: geometric_mean(
                    pairs
                        .iter()
                        .map(|(own, zstd)| both_ways(zstd) / both_ways(own)),
                ),
                is_ours: matches!(entry, Entry::Gizmo(_) | Entry::Best),
            })
        };
        (!chosen.is_empty()).then(|| Panel {
            title: format!("{title}: {} sets", chosen.len()),
            dots: CHARTED.into_iter().filter_map(dot).collect(),
        })
    });
    chart::draw(&Vec::from_iter(panels))
}
