//! Times gizmo, through its C ABI, beside its peers. `docs/benchmarks.md` gives the method.

mod chart;
mod command;
mod corpus;
mod events;
mod gizmo;
mod memory;
mod peers;
mod race;
mod roulette;
mod table;

use std::path::PathBuf;
use std::process::ExitCode;

const SECTIONS: [&str; 7] = [
    "speed",
    "densities",
    "size",
    "bitmaps",
    "bytes",
    "memory",
    "command",
];

struct Arguments {
    build: PathBuf,
    corpus: Option<PathBuf>,
    chart: Option<PathBuf>,
    sections: Vec<String>,
}

fn parse_arguments() -> Option<Arguments> {
    let mut words = std::env::args().skip(1);
    let mut arguments = Arguments {
        build: words.next()?.into(),
        corpus: None,
        chart: None,
        sections: Vec::new(),
    };
    while let Some(word) = words.next() {
        match word.as_str() {
            "--corpus" => arguments.corpus = Some(words.next()?.into()),
            "--chart" => arguments.chart = Some(words.next()?.into()),
            section if SECTIONS.contains(&section) => arguments.sections.push(word),
            _ => return None,
        }
    }
    if arguments.sections.is_empty() {
        arguments.sections = SECTIONS.map(String::from).into();
    }
    Some(arguments)
}

fn main() -> ExitCode {
    let Some(Arguments {
        build,
        corpus,
        chart,
        sections,
    }) = parse_arguments()
    else {
        eprintln!(
            "usage: gizmo-bench BUILD_DIR [--corpus DIR] [--chart FILE.svg] [{}]...",
            SECTIONS.join("|")
        );
        return ExitCode::from(2);
    };
    let levels = gizmo::Library::load_levels(&build.join("libgizmo.so"));
    for section in sections {
        match (section.as_str(), &corpus) {
            ("speed", _) => roulette::speed(&levels),
            ("densities", _) => roulette::densities(&levels),
            ("size", _) => roulette::size(&levels[0], chart.as_deref()),
            ("memory", _) => memory::run(&levels[0]),
            ("command", _) => command::run(&build.join("gizmo")),
            (_, Some(corpus)) => corpus::run(&levels[0], corpus, section == "bitmaps"),
            (_, None) => eprintln!("Skipping {section}: no corpus was given."),
        }
    }
    ExitCode::SUCCESS
}
