//! Every coder on one set of events, each given the form that suits it.

use crate::events::narrowed;
use crate::gizmo::{BEST, FRAMED, Layout, Library, Params, Shape};
use crate::peers::{self, pictures};
use crate::race::{Entrant, Score, race};
use crate::report::{heading, row, with_commas};
use crate::set::{File, Set};

#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    Zstd(i32),
    Pcodec,
    XzGaps,
    Roaring,
    G4,
    Jbig,
    /// The default level, with the kernels of this index.
    Gizmo(usize),
    Best,
    GizmoWithoutWidth,
    BestWithoutWidth,
}

pub struct Contest<'a> {
    pub set: &'a Set,
    scores: Vec<(Entry, Score)>,
}

/// A set in each form. Those that it cannot take are empty.
struct Forms {
    bits: Vec<Vec<u8>>,
    values: Vec<Vec<u8>>,
    positions: Vec<Vec<u64>>,
    narrow: Vec<Vec<u32>>,
    gaps: Vec<Vec<u8>>,
    pictures: Vec<Vec<u8>>,
}

impl Forms {
    fn of(set: &Set) -> Self {
        fn each_if<T>(set: &Set, applies: bool, form: impl Fn(&File) -> T) -> Vec<T> {
            if applies { set.each(form) } else { Vec::new() }
        }
        let is_narrow = set.is_narrow();
        Self {
            bits: each_if(set, is_narrow, File::bits),
            values: each_if(set, !is_narrow, File::values),
            positions: each_if(set, !is_narrow, |file| file.trues.clone()),
            narrow: each_if(set, is_narrow, |file| narrowed(&file.trues)),
            gaps: set.each(File::varint_gaps),
            pictures: each_if(set, is_narrow && set.has_rows(), File::picture),
        }
    }

    fn entrant<'a>(
        &'a self,
        set: &Set,
        levels: &'a [Library],
        entry: Entry,
    ) -> Option<Entrant<'a>> {
        let (is_narrow, is_picture) = (set.is_narrow(), !self.pictures.is_empty());
        let ours = |level: usize, params: Params, with_width: bool| {
            let shapes = set.each(|file| Shape {
                units: if is_narrow {
                    file.length as usize
                } else {
                    file.trues.len()
                },
                width: if with_width { file.width } else { 0 },
            });
            let level = &levels[level];
            if is_narrow {
                level.coder_for(Layout::Bits, params, shapes).on(&self.bits)
            } else {
                level
                    .coder_for(Layout::Positions, params, shapes)
                    .on(&self.positions)
            }
        };
        Some(match entry {
            Entry::Zstd(level) => {
                peers::zstd(level, false).on(if is_narrow { &self.bits } else { &self.values })
            }
            Entry::Pcodec if is_narrow => peers::pcodec().on(&self.narrow),
            Entry::Pcodec => peers::pcodec().on(&self.positions),
            Entry::XzGaps => peers::xz(false).on(&self.gaps),
            Entry::Roaring if is_narrow => peers::roaring().on(&self.narrow),
            Entry::G4 if is_picture => pictures::g4(set.each(File::sides))?.on(&self.pictures),
            Entry::Jbig if is_picture => pictures::jbig(set.each(File::sides))?.on(&self.pictures),
            Entry::Gizmo(level) => ours(level, FRAMED, true),
            Entry::Best => ours(0, BEST, true),
            Entry::GizmoWithoutWidth if set.has_rows() => ours(0, FRAMED, false),
            Entry::BestWithoutWidth if set.has_rows() => ours(0, BEST, false),
            _ => return None,
        })
    }
}

const SIZE_COLUMNS: [(&str, Entry); 11] = [
    ("zstd -3", Entry::Zstd(3)),
    ("zstd -19", Entry::Zstd(19)),
    ("pcodec", Entry::Pcodec),
    ("xz on gaps", Entry::XzGaps),
    ("Roaring", Entry::Roaring),
    ("Fax G4", Entry::G4),
    ("JBIG", Entry::Jbig),
    ("gizmo", Entry::Gizmo(0)),
    ("gizmo best", Entry::Best),
    ("gizmo, no width", Entry::GizmoWithoutWidth),
    ("gizmo best, no width", Entry::BestWithoutWidth),
];

impl<'a> Contest<'a> {
    /// Races the `timed` entries. The others of the table of sizes run once.
    pub fn hold(set: &'a Set, levels: &[Library], timed: &[Entry]) -> Self {
        let forms = Forms::of(set);
        let enter = |entry| Some((entry, forms.entrant(set, levels, entry)?));
        let (entries, entrants): (Vec<_>, Vec<_>) = timed.iter().copied().filter_map(enter).unzip();
        let mut scores = Vec::from_iter(entries.into_iter().zip(race(entrants)));
        let untimed = SIZE_COLUMNS
            .into_iter()
            .filter(|column| !timed.contains(&column.1));
        let untimed = untimed.filter_map(|column| enter(column.1));
        scores.extend(untimed.map(|(entry, mut entrant)| (entry, entrant())));
        Self { set, scores }
    }

    pub fn score(&self, entry: Entry) -> Option<Score> {
        let found = self.scores.iter().find(|score| score.0 == entry);
        found.map(|score| score.1)
    }
}

/// The least of each row is in bold.
pub fn print_sizes(title: &str, first_column: &str, contests: &[Contest]) {
    let is_used = |column: &(&str, Entry)| {
        contests
            .iter()
            .any(|contest| contest.score(column.1).is_some())
    };
    let (names, entries): (Vec<_>, Vec<_>) = SIZE_COLUMNS.into_iter().filter(is_used).unzip();
    heading(title, &[&[first_column], &names[..]].concat());
    for contest in contests {
        let sizes = Vec::from_iter(
            entries
                .iter()
                .map(|&entry| Some(contest.score(entry)?.size)),
        );
        let least = sizes.iter().flatten().min();
        let cells = sizes.iter().map(|size| match size {
            Some(size) if Some(size) == least => format!("**{}**", with_commas(*size)),
            Some(size) => with_commas(*size),
            None => String::new(),
        });
        row([contest.set.name.clone()].into_iter().chain(cells));
    }
}
