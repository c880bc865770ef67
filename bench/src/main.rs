//! Times gizmo, through its C ABI, beside its peers. `docs/benchmarks.md` gives the method.

mod bitmaps;
mod bytes;
mod chart;
mod command;
mod content;
mod contest;
mod corpus;
mod events;
mod gizmo;
mod gizmo_bitmaps;
mod made_up;
mod memory;
mod messages;
mod pairs;
mod peers;
mod queries;
mod race;
mod real;
mod releases;
mod report;
mod roulette;
mod ruby;
mod set;
mod threads;

use std::path::PathBuf;
use std::process::ExitCode;

use corpus::Corpus;
use gizmo::Library;

const PARTS: [&str; 16] = [
    "events",
    "made-up",
    "bitmaps",
    "queries",
    "speed",
    "densities",
    "size",
    "messages",
    "older",
    "threads",
    "bytes",
    "records",
    "pairs",
    "memory",
    "command",
    "ruby",
];

#[derive(Default)]
struct Arguments {
    build: PathBuf,
    corpus: Option<PathBuf>,
    older: Option<PathBuf>,
    chart: Option<PathBuf>,
    page: Option<PathBuf>,
    parts: Vec<String>,
}

fn parse_arguments() -> Option<Arguments> {
    let mut words = std::env::args().skip(1);
    let mut arguments = Arguments {
        build: words.next()?.into(),
        ..Arguments::default()
    };
    while let Some(word) = words.next() {
        match word.as_str() {
            "--corpus" => arguments.corpus = Some(words.next()?.into()),
            "--older" => arguments.older = Some(words.next()?.into()),
            "--chart" => arguments.chart = Some(words.next()?.into()),
            "--page" => arguments.page = Some(words.next()?.into()),
            part if PARTS.contains(&part) => arguments.parts.push(word),
            _ => return None,
        }
    }
    if arguments.parts.is_empty() {
        arguments.parts = PARTS.map(String::from).into();
    }
    Some(arguments)
}

fn run(arguments: &Arguments) -> Result<(), String> {
    let levels = Library::load_levels(&arguments.build.join("libgizmo.so"))?;
    let older = arguments
        .older
        .as_deref()
        .map(Library::load_levels)
        .transpose()?;
    let corpus = arguments.corpus.as_deref().map(Corpus::read).transpose()?;
    let corpus = corpus.unwrap_or_default();
    if let Some(page) = &arguments.page {
        report::check_page(page, &arguments.parts)?;
    }
    let fastest = &levels[0];
    for part in &arguments.parts {
        let start = std::time::Instant::now();
        match part.as_str() {
            "events" => real::run(&levels, &corpus, arguments.chart.as_deref())?,
            "made-up" => made_up::run(fastest),
            "bitmaps" => bitmaps::run(fastest, &corpus.bitmaps),
            "queries" => queries::run(&levels, &corpus.bitmaps),
            "speed" => roulette::speed(&levels),
            "densities" => roulette::densities(&levels),
            "size" => roulette::size(fastest),
            "messages" => messages::run(fastest),
            "older" => releases::run(&levels, older.as_deref()),
            "threads" => threads::run(fastest),
            "bytes" => corpus.bytes.iter().for_each(|set| bytes::run(fastest, set)),
            "records" => bytes::records(fastest),
            "pairs" => pairs::run(fastest),
            "memory" => memory::run(fastest),
            "command" => command::run(&arguments.build.join("gizmo")),
            _ => ruby::run()?,
        }
        let text = report::take();
        if text.is_empty() {
            eprintln!("Skipped {part}: its input was not given.");
            continue;
        }
        eprintln!("Ran {part} in {:.0} s.", start.elapsed().as_secs_f64());
        if let Some(page) = &arguments.page {
            report::write_into(page, part, &text)?;
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    let Some(arguments) = parse_arguments() else {
        eprintln!(
            "usage: gizmo-bench BUILD_DIR [--corpus DIR] [--older LIBGIZMO.so] [--chart FILE.svg] \
             [--page FILE.md] [{}]...",
            PARTS.join("|")
        );
        return ExitCode::from(2);
    };
    run(&arguments).map_or_else(
        |error| {
            eprintln!("gizmo-bench: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
