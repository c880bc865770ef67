//! What each file in `tests/golden` holds. An entry, once released, never changes.

mod structured;

use std::path::PathBuf;

use gizmo::{BitOrder, Codec, EncoderOptions, Format, Hint, Level};

use super::forge::{optional_record, with_extra_records};
use super::plain::{Plain, records};

pub fn directory() -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", "golden"]
        .iter()
        .collect()
}

pub struct Golden {
    pub name: &'static str,
    /// In the order of their numbers.
    pub codecs: &'static [&'static str],
    pub options: EncoderOptions,
    /// The parts of each stream. Where there are several, each is flushed.
    streams: Vec<Vec<Plain>>,
}

impl Golden {
    pub fn read(&self) -> Vec<u8> {
        std::fs::read(directory().join(self.name)).expect(self.name)
    }

    pub fn plain(&self) -> Plain {
        Plain::joined(self.streams.iter().flatten())
    }

    pub fn is_one_block(&self) -> bool {
        self.codecs.len() == 1 && self.streams.len() == 1 && self.streams[0].len() == 1
    }

    /// What today's encoder writes, which need not be what the file holds.
    pub fn encode(&self) -> Vec<u8> {
        let encode = |parts: &Vec<Plain>| match &parts[..] {
            [whole] => whole.encode(self.options),
            _ if self.name.starts_with("optional-records") => with_extra_records(
                &records(self.options, parts),
                &optional_record(300, b"skip me"),
            ),
            _ => records(self.options, parts).concat(),
        };
        self.streams.iter().flat_map(encode).collect()
    }
}

/// SplitMix64. It is written out so that no new version of a crate can change the contents.
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ mixed >> 31) % limit
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }
}

fn independent(length: u64, rare: bool, one_in: u64) -> Plain {
    let mut dice = Dice(1);
    Plain::of_streaks((0..length).map(|_| ((dice.below(one_in) == 0) == rare, 1)))
}

/// Falses and trues in turn, with their lengths picked from these.
fn pairs(count: usize, gaps: &[u64], streaks: &[u64]) -> Plain {
    let mut dice = Dice(2);
    let pair = |_| [(false, dice.pick(gaps)), (true, dice.pick(streaks))];
    Plain::of_streaks((0..count).flat_map(pair))
}

/// So regular that even several chunks of it are small.
fn nearly_regular(count: u64, streak: u64) -> Plain {
    let gap = |index| 9 + u64::from(index % 5000 == 4999) * (index / 1000);
    Plain::of_streaks((0..count).flat_map(|index| [(false, gap(index)), (true, streak)]))
}

/// The first `length` events of a picture of a ring.
fn ring(length: u64, width: u64, radius: u64) -> Plain {
    let is_inside = |at: u64| {
        let [x, y] = [at % width, at / width].map(|place| place.abs_diff(radius + 3));
        (radius * radius / 4..radius * radius).contains(&(x * x + y * y))
    };
    Plain::of_streaks((0..length).map(|at| (is_inside(at), 1)))
}

/// Days of 50 events, with two departures on every day and two on weekdays, and a blank fortnight.
fn timetable() -> Plain {
    let mut dice = Dice(6);
    let mut departs = |day: u64, minute: u64| match minute {
        _ if (30..44).contains(&day) => false,
        5 | 30 => dice.below(20) != 0,
        17 | 41 if day < 60 => day % 7 < 5,
        20 | 44 if day >= 60 => day % 7 < 5,
        _ => false,
    };
    Plain::of_streaks((0..4000).map(|at| (departs(at / 50, at % 50), 1)))
}

/// Long enough to be copied wholesale, before a change and after it. Then a slowing beat.
fn interrupted_repeats() -> Plain {
    let repeats = vec![pairs(24, &[1, 2, 3, 5, 50, 90], &[1, 2, 40]); 30];
    let change = Plain::of_streaks([(false, 1 << 23), (true, 1)]);
    let slowing = Plain::of_streaks((100..300).flat_map(|gap| [(false, gap), (true, 1)]));
    Plain::joined(
        repeats
            .iter()
            .chain([&change])
            .chain(&repeats)
            .chain([&slowing]),
    )
}

fn swelling(length: u64) -> Plain {
    let mut dice = Dice(7);
    Plain::of_streaks((0..length).map(|at| (dice.below(300) < at.abs_diff(length / 2) % 300, 1)))
}

fn words(count: usize) -> Plain {
    const WORDS: &str = "the wheel spins and red or black wins unless zero comes up again\n";
    let (mut dice, words) = (Dice(3), Vec::from_iter(WORDS.split_inclusive(' ')));
    Plain::of_bytes(String::from_iter((0..count).map(|_| dice.pick(&words))))
}

fn byte_runs(count: usize, longest: u64, values: u64) -> Plain {
    let mut dice = Dice(4);
    let run = |_| vec![dice.below(values) as u8; 1 + dice.below(longest) as usize];
    Plain::of_bytes(Vec::from_iter((0..count).flat_map(run)))
}

/// `length` bytes of records. A column with a step rises by it, or now and then by one more. Any
/// other picks one of two values.
fn table(length: usize, steps: &[Option<u8>], one_in: u64) -> Plain {
    let (mut dice, mut bytes) = (Dice(5), vec![0_u8; length]);
    for at in 0..length {
        let above = at
            .checked_sub(steps.len())
            .map_or((at * 37) as u8, |at| bytes[at]);
        let chance = u8::from(dice.below(one_in) == 0);
        bytes[at] = match steps[at % steps.len()] {
            Some(step) => above.wrapping_add(step + chance),
            None => (at % steps.len() * 50) as u8 + chance,
        };
    }
    Plain::of_bytes(bytes)
}

pub fn goldens() -> Vec<Golden> {
    let default = EncoderOptions::new();
    let (best, classic) = (default.level(Level::Best), default.format(Format::Classic));
    let [rle, lz77, bwt] = [Codec::Rle, Codec::Lz77, Codec::Bwt].map(|codec| default.codec(codec));
    let hinted = default.hint(Hint::Bits(BitOrder::MsbFirst));

    let nothing = Plain::default;
    let roulette = |length| independent(length, false, 37);
    let coins = || independent(301, true, 2);
    let constant = || Plain::of_streaks([(true, 1000)]);
    let spaced = || pairs(120, &[6, 6, 6, 13, 200, 201], &[1]);
    let streaky = || pairs(90, &[3, 70, 70, 900, 1500], &[5, 8, 8, 8, 40]);
    let drifting = Plain::joined(&[nearly_regular(40, 70), streaky(), roulette(900)]);
    let huge = || Plain::of_runs(&[1 << 32, 5, 1 << 63, 0, (1 << 40) + 1]);
    let noise = || byte_runs(100, 1, 256);
    let repeated = |times| Plain::joined(&vec![byte_runs(150, 2, 256); times]);
    let counters = || table(902, &[Some(1), Some(3), Some(0), Some(5), Some(2)], 30);
    let structures = |length| table(length, &[Some(1), None, None, Some(3), None], 4);
    let doubled = Vec::from_iter((0..20_000).map(|index| (index / 2 % 2) as u8));

    let sole = |name, codecs, options, plain| Golden {
        name,
        codecs,
        options,
        streams: vec![vec![plain]],
    };
    let several = |name, codecs, options, streams| Golden {
        name,
        codecs,
        options,
        streams,
    };
    let mut goldens = vec![
        sole("roulette.classic", &[], classic, roulette(3000)),
        sole("empty.classic", &[], classic.exponent(4), nothing()),
        sole("huge-runs.classic", &[], classic, huge()),
        sole("empty.gzm", &["constant"], default, nothing()),
        sole("constant.gzm", &["constant"], default, constant()),
        sole("raw.gzm", &["raw"], default, coins()),
        sole("split-rice.gzm", &["split Rice"], default, roulette(3000)),
        sole(
            "split-rice-dense-packed.gzm",
            &["split Rice"],
            default,
            independent(600_000, true, 4),
        ),
        sole("binned-gaps.gzm", &["binned gaps"], default, spaced()),
        sole(
            "binned-gaps-chunks.gzm",
            &["binned gaps"],
            default,
            nearly_regular(70_000, 1),
        ),
        sole("binned-pairs.gzm", &["binned pairs"], default, streaky()),
        sole(
            "binned-pairs-chunks.gzm",
            &["binned pairs"],
            default,
            nearly_regular(17_000, 4),
        ),
        sole("geometric.gzm", &["geometric"], best, roulette(3000)),
        sole("adaptive.gzm", &["adaptive"], best, drifting),
        sole(
            "mixed-picture.gzm",
            &["mixed"],
            best.width(60),
            ring(3000, 60, 20),
        ),
        sole(
            "mixed-picture-cut.gzm",
            &["mixed"],
            best.width(41),
            ring(1300, 41, 17),
        ),
        sole(
            "mixed-picture-long.gzm",
            &["mixed"],
            best.width(3000),
            ring(4_500_000, 3000, 700),
        ),
        sole("mixed-table.gzm", &["mixed"], best.width(50), timetable()),
        sole(
            "mixed-line.gzm",
            &["mixed"],
            best.width(1),
            interrupted_repeats(),
        ),
        sole("mixed-drift.gzm", &["mixed"], best, swelling(1200)),
        sole(
            "mixed-drift-season.gzm",
            &["mixed"],
            best.width(1),
            swelling(15_001),
        ),
        sole("huge-runs.gzm", &["binned pairs"], default, huge()),
        sole("huge-runs-best.gzm", &["adaptive"], best, huge()),
        sole("hint-msb-bits.gzm", &["raw"], hinted, coins()),
        sole("empty-bytes.gzm", &["stored"], lz77, nothing()),
        sole("stored.gzm", &["stored"], lz77, noise()),
        sole("rle.gzm", &["RLE"], rle, byte_runs(60, 20, 5)),
        sole("rle-sections.gzm", &["RLE"], rle, Plain::of_bytes(doubled)),
        sole("lz77.gzm", &["LZ77"], lz77, words(70)),
        sole("bwt.gzm", &["BWT"], bwt, words(70)),
        sole("bwt-lanes.gzm", &["BWT"], bwt, repeated(700)),
        sole("records-lz77.gzm", &["LZ77 of records"], lz77, counters()),
        sole(
            "records-lz77-listed.gzm",
            &["LZ77 of records"],
            lz77,
            structures(1503),
        ),
        sole(
            "records-lz77-columns.gzm",
            &["LZ77 of records"],
            lz77,
            table(1201, &[None; 4], 2),
        ),
        sole("records-bwt.gzm", &["BWT of records"], bwt, counters()),
        sole(
            "records-bwt-listed.gzm",
            &["BWT of records"],
            bwt,
            structures(1503),
        ),
        several(
            "blocks.gzm",
            &["constant", "raw", "split Rice"],
            default,
            vec![vec![roulette(3000), constant(), coins()]],
        ),
        several(
            "blocks-bytes.gzm",
            &["stored", "LZ77"],
            lz77,
            vec![vec![words(50), noise(), words(40)]],
        ),
        several(
            "concatenated.gzm",
            &["constant", "raw"],
            default,
            vec![vec![constant(), coins()], vec![nothing()], vec![coins()]],
        ),
        sole("width.gzm", &["raw"], hinted.width(43), coins()),
        sole(
            "width-bytes.gzm",
            &["stored"],
            lz77.width(u64::MAX),
            noise(),
        ),
        several(
            "width-concatenated.gzm",
            &["constant", "raw"],
            default.width(300).hint(Hint::Png),
            vec![vec![coins(), constant()], vec![nothing()]],
        ),
        several(
            "optional-records.gzm",
            &["constant", "raw"],
            default.width(7),
            vec![vec![constant(), coins()]],
        ),
    ];
    goldens.extend(structured::goldens());
    goldens
}
