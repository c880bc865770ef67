//! The command line beside the zstd command, as whole processes.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::events::{Events, LENGTH, ROULETTE};
use crate::race::seconds;
use crate::report::{heading, row, speedup};

const RUNS: usize = 7;

/// Runs a command that prints its result. `time` is a small parent, so the peak that it reports is
/// the command's own and not this process's.
fn run_into(program: &Path, arguments: &[&str], input: &Path, output: &Path) -> f64 {
    let mut command = Command::new("time");
    command
        .args(["-f", "%M"])
        .arg(program)
        .args(arguments)
        .arg(input)
        .stdout(File::create(output).unwrap());
    let run = command.output().expect("the benchmark needs GNU time");
    assert!(
        run.status.success(),
        "{}",
        String::from_utf8_lossy(&run.stderr)
    );
    String::from_utf8_lossy(&run.stderr)
        .lines()
        .last()
        .unwrap()
        .parse::<f64>()
        .unwrap()
        / 1024.0
}

/// The output is dropped, so that the disk is not what is timed.
fn time(program: &Path, arguments: &[&str], input: &Path) -> f64 {
    seconds(|| {
        assert!(
            Command::new(program)
                .args(arguments)
                .arg(input)
                .stdout(Stdio::null())
                .status()
                .unwrap()
                .success()
        )
    })
}

pub fn run(gizmo: &Path) {
    let columns = [
        "Input",
        "MiB",
        "Encode, beside zstd -1",
        "Decode",
        "Peak memory, MiB",
    ];
    heading("The command line on roulette", &columns);
    let lines: Vec<u8> = Events::new(1, LENGTH, ROULETTE)
        .bools()
        .iter()
        .flat_map(|event| [b'0' + event, b'\n'])
        .collect();
    let jobs = [
        ("Text, an event a line", "text", lines),
        (
            "Packed bits",
            "bits",
            Events::new(1, 8 * LENGTH, ROULETTE).bits(),
        ),
    ];
    let (folder, zstd) = (tempfile::tempdir().unwrap(), Path::new("zstd"));
    let [input, ours, theirs, output] =
        ["in", "in.gzm", "in.zst", "out"].map(|name| folder.path().join(name));
    for (name, layout, content) in jobs {
        fs::write(&input, &content).unwrap();
        let commands = [
            (zstd, &["-1", "-q", "-c"][..], &input, &theirs),
            (gizmo, &["encode", "-c", "--from", layout], &input, &ours),
            (zstd, &["-d", "-q", "-c"], &theirs, &output),
            (gizmo, &["decode", "-c"], &ours, &output),
        ];
        let peaks =
            commands.map(|(program, arguments, from, to)| run_into(program, arguments, from, to));
        assert!(
            fs::read(&output).unwrap() == content,
            "the command gave back the wrong data"
        );
        let mut best = [f64::MAX; 4];
        for _ in 0..RUNS {
            for (best, (program, arguments, from, _)) in best.iter_mut().zip(commands) {
                *best = best.min(time(program, arguments, from));
            }
        }
        let ratios = [0, 2].map(|peer| speedup(best[peer], best[peer + 1]));
        let peak = peaks[1].max(peaks[3]);
        row([name.into(), (content.len() >> 20).to_string()]
            .into_iter()
            .chain(ratios)
            .chain([format!("{peak:.1}")]));
    }
}
