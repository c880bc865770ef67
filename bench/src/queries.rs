//! Questions about stored bitmaps, and combinations of them, beside CRoaring.

use std::hint::black_box;

use croaring::{Bitmap as Roaring, Portable};

use crate::events::narrowed;
use crate::gizmo::{FRAMED, Layout, Library};
use crate::race::{Job, job, race_jobs};
use crate::report::{geometric_mean, heading, note, row, speedup, times, with_commas};
use crate::set::{File, Set};

/// The random questions that each file is asked.
const QUESTIONS: usize = 2000;

/// A set's files in each form.
struct Stored<'a> {
    set: &'a Set,
    positions: Vec<Vec<u32>>,
    ours: Vec<Vec<u8>>,
    roaring: Vec<Vec<u8>>,
    /// Roaring inside zstd.
    wrapped: Vec<Vec<u8>>,
}

impl<'a> Stored<'a> {
    fn new(library: &Library, set: &'a Set) -> Self {
        let positions = set.each(|file| narrowed(&file.trues));
        let roaring = Vec::from_iter(
            positions
                .iter()
                .map(|positions| serialised(Roaring::of(positions))),
        );
        let wrap = |bytes: &Vec<u8>| zstd::bulk::compress(bytes, 3).unwrap();
        Self {
            set,
            ours: set.each(|file| encoded(library, Layout::Positions, &file.trues)),
            wrapped: roaring.iter().map(wrap).collect(),
            roaring,
            positions,
        }
    }

    /// Reads the file of an index from inside zstd.
    fn unwrapper(&self) -> impl FnMut(usize) -> Roaring {
        let mut decompressor = zstd::bulk::Decompressor::new().unwrap();
        let mut buffer = vec![0; self.roaring.iter().map(Vec::len).max().unwrap_or(0)];
        move |index| {
            let size = decompressor.decompress_to_buffer(&self.wrapped[index], &mut buffer[..]);
            Roaring::deserialize::<Portable>(&buffer[..size.unwrap()])
        }
    }

    fn deserialised(&self, index: usize) -> Roaring {
        Roaring::deserialize::<Portable>(&self.roaring[index])
    }
}

fn serialised(mut bitmap: Roaring) -> Vec<u8> {
    bitmap.run_optimize();
    bitmap.serialize::<Portable>()
}

fn encoded(library: &Library, layout: Layout, values: &[u64]) -> Vec<u8> {
    let mut stream = vec![0; 2 * size_of_val(values) + 4096];
    let size = (library.coder(layout, FRAMED).encode)(values, &mut stream);
    stream[..size].to_vec()
}

pub fn run(levels: &[Library], sets: &[Set]) {
    if sets.is_empty() {
        return;
    }
    let library = &levels[0];
    let stored = Vec::from_iter(sets.iter().map(|set| Stored::new(library, set)));
    intersections(levels, &stored);
    lookups(library, &stored);
    unions(library, &stored);
    long_streaks(library);
}

fn intersections(levels: &[Library], sets: &[Stored]) {
    let mut columns = Vec::from(
        [
            "Set",
            "Size, over Roaring's",
            "Over Roaring in zstd",
            "gizmo, ns a value",
            "Beside Roaring",
        ]
        .map(String::from),
    );
    columns.extend(
        levels
            .iter()
            .map(|level| format!("Beside Roaring in zstd, {}", level.kernels)),
    );
    heading(
        "Opening two stored bitmaps and counting their intersection",
        &columns,
    );
    let mut ratios = Vec::new();
    for stored in sets {
        let (files, mut unwrap) = (&stored.positions, stored.unwrapper());
        let shared = |pair: &[Vec<u32>]| {
            pair[0]
                .iter()
                .filter(|at| pair[1].binary_search(at).is_ok())
                .count() as u64
        };
        let expected = Vec::from_iter(files.windows(2).map(shared));
        let pairs = || 1..files.len();
        let mut jobs = vec![
            job(&expected, || {
                let count = |next| {
                    stored
                        .deserialised(next - 1)
                        .and_cardinality(&stored.deserialised(next))
                };
                pairs().map(count).collect()
            }),
            job(&expected, || {
                pairs()
                    .map(|next| unwrap(next - 1).and_cardinality(&unwrap(next)))
                    .collect()
            }),
        ];
        jobs.extend(levels.iter().map(|level| {
            let bitmaps = level.bitmaps(2);
            job(&expected, move || {
                let count = |pair| {
                    bitmaps.open(pair);
                    bitmaps.count_shared()
                };
                stored.ours.windows(2).map(count).collect()
            })
        }));
        let seconds = race_jobs(jobs);
        let values: usize = files.windows(2).flatten().map(Vec::len).sum();
        let size = |files: &[Vec<u8>]| files.iter().map(Vec::len).sum::<usize>() as f64;
        let beside = Vec::from_iter(seconds[2..].iter().map(|ours| seconds[1] / ours));
        let cells = [
            stored.set.name.clone(),
            times(size(&stored.ours) / size(&stored.roaring)),
            times(size(&stored.ours) / size(&stored.wrapped)),
            format!("{:.2}", 1e9 * seconds[2] / values as f64),
            speedup(seconds[0], seconds[2]),
        ];
        row(cells.into_iter().chain(beside.iter().copied().map(times)));
        if stored.set.suits_packed_bits() {
            ratios.push([vec![seconds[0] / seconds[2]], beside].concat());
        }
    }
    if let Some(first) = ratios.first() {
        let means = (0..first.len())
            .map(|column| times(geometric_mean(ratios.iter().map(|set| set[column]))));
        row(["Geometric mean", "", "", ""]
            .map(String::from)
            .into_iter()
            .chain(means));
    }
    for stored in sets.iter().filter(|stored| !stored.set.suits_packed_bits()) {
        note(&format!(
            "The mean leaves out `{}`, whose times are all set-up.",
            stored.set.name
        ));
    }
}

/// Sums the answers to each file's questions.
fn asking<'a>(
    questions: &'a [Vec<u64>],
    expected: &'a [u64],
    answer: impl Fn(usize, u64) -> u64 + 'a,
) -> Job<'a> {
    job(expected, move || {
        let sum =
            |(file, keys): (usize, &Vec<u64>)| keys.iter().map(|&key| answer(file, key)).sum();
        black_box(questions).iter().enumerate().map(sum).collect()
    })
}

fn lookups(library: &Library, sets: &[Stored]) {
    let columns = [
        "Set",
        "Binary search, ns",
        "gizmo's contains, in batches",
        "Rank",
        "Select",
        "CRoaring's contains",
        "Rank",
        "Select",
    ];
    heading(
        "Random lookups in decoded blocks: time over a binary search in the positions",
        &columns,
    );
    for stored in sets {
        let (files, mut rng) = (&stored.positions, fastrand::Rng::with_seed(1));
        let mut draw = |limit: fn(&File) -> u64| {
            let each = |file| Vec::from_iter((0..QUESTIONS).map(|_| rng.u64(..limit(file))));
            Vec::from_iter(stored.set.files.iter().map(each))
        };
        let (places, ranks) = (
            draw(|file| file.length),
            draw(|file| file.trues.len() as u64),
        );
        let search =
            |file: usize, key: u64| files[file].partition_point(|&at| at < key as u32) as u64;
        let sums = |questions: &[Vec<u64>], answer: &dyn Fn(usize, u64) -> u64| {
            let sum = |file: usize| {
                questions[file]
                    .iter()
                    .map(|&key| answer(file, key))
                    .sum::<u64>()
            };
            Vec::from_iter((0..files.len()).map(sum))
        };
        let found = sums(&places, &|file, key| {
            search(file, key + 1) - search(file, key)
        });
        let ranked = sums(&places, &search);
        let selected = sums(&ranks, &|file, rank| files[file][rank as usize].into());

        let (ours, mut answers) = (library.bitmaps(files.len()), [0; QUESTIONS]);
        ours.open(&stored.ours);
        let theirs = Vec::from_iter((0..files.len()).map(|file| stored.deserialised(file)));
        let seconds = race_jobs(vec![
            asking(&places, &ranked, search),
            job(&found, || {
                let count = |(file, keys): (usize, &Vec<u64>)| {
                    ours.contains(file, keys, &mut answers);
                    answers.iter().copied().map(u64::from).sum()
                };
                places.iter().enumerate().map(count).collect()
            }),
            asking(&places, &ranked, |file, key| ours.rank(file, key)),
            asking(&ranks, &selected, |file, rank| ours.select(file, rank)),
            asking(&places, &found, |file, key| {
                theirs[file].contains(key as u32).into()
            }),
            asking(&places, &ranked, |file, key| {
                (key as u32)
                    .checked_sub(1)
                    .map_or(0, |last| theirs[file].rank(last))
            }),
            asking(&ranks, &selected, |file, rank| {
                theirs[file].select(rank as u32).unwrap().into()
            }),
        ]);
        let each = format!("{:.1}", 1e9 * seconds[0] / (QUESTIONS * files.len()) as f64);
        let ratios = seconds[1..].iter().map(|taken| times(taken / seconds[0]));
        row([stored.set.name.clone(), each].into_iter().chain(ratios));
    }
}

fn unions(library: &Library, sets: &[Stored]) {
    let columns = [
        "Set",
        "gizmo, ms",
        "Beside Roaring",
        "Beside Roaring in zstd",
        "gizmo, bytes",
        "Roaring",
        "Roaring in zstd",
    ];
    heading(
        "The union of all the files of a set, from stored bytes to stored bytes",
        &columns,
    );
    for stored in sets {
        let mut all = Vec::from_iter(stored.set.files.iter().flat_map(|file| file.trues.clone()));
        all.sort_unstable();
        all.dedup();
        let unite = |read: &mut dyn FnMut(usize) -> Roaring| {
            let bitmaps = Vec::from_iter((0..stored.ours.len()).map(read));
            serialised(Roaring::fast_or(&Vec::from_iter(&bitmaps)))
        };
        let (mut unwrap, mut compressor) =
            (stored.unwrapper(), zstd::bulk::Compressor::new(3).unwrap());
        let ours = encoded(library, Layout::Positions, &all);
        let plain = unite(&mut |index| stored.deserialised(index));
        assert!(
            Roaring::deserialize::<Portable>(&plain)
                .iter()
                .eq(narrowed(&all))
        );
        let wrapped = compressor.compress(&plain).unwrap();
        let (bitmaps, encoder) = (
            library.bitmaps(stored.ours.len()),
            library.encoder(Layout::Bits, FRAMED),
        );
        let seconds = race_jobs(vec![
            job(&ours, || {
                bitmaps.open(&stored.ours);
                bitmaps.unite(&encoder)
            }),
            job(&plain, || unite(&mut |index| stored.deserialised(index))),
            job(&wrapped, || {
                compressor.compress(&unite(&mut unwrap)).unwrap()
            }),
        ]);
        let cells = [
            stored.set.name.clone(),
            format!("{:.2}", 1e3 * seconds[0]),
            speedup(seconds[1], seconds[0]),
            speedup(seconds[2], seconds[0]),
        ];
        row(cells
            .into_iter()
            .chain([ours.len(), plain.len(), wrapped.len()].map(with_commas)));
    }
}

fn long_streaks(library: &Library) {
    const QUARTER: u64 = 1 << 58;
    let runs = [
        &[QUARTER - 1, QUARTER - 1, 2 * QUARTER - 1][..],
        &[2 * QUARTER - 1, QUARTER - 1, QUARTER - 1],
        &[2 * QUARTER - 1; 2],
    ];
    let [a, b, union] = runs.map(|runs| encoded(library, Layout::Runs, runs));
    let inputs = [a, b];
    let (bitmaps, encoder) = (library.bitmaps(2), library.encoder(Layout::Bits, FRAMED));
    let seconds = race_jobs(vec![job(&union, || {
        bitmaps.open(&inputs);
        bitmaps.unite(&encoder)
    })]);
    note(&format!(
        "The union of two streams of 2^60 events in a few streaks takes {:.1} µs.",
        1e6 * seconds[0]
    ));
}
