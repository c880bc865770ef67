//! A scratch directory in which to run `gizmo` from a shell.

use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use tempfile::TempDir;

pub struct Sandbox(TempDir);

/// What a script printed.
pub struct Printed {
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Printed {
    pub fn text(&self) -> &str {
        str::from_utf8(&self.stdout).unwrap()
    }

    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert!(
            self.stderr.contains(words),
            "no {words:?} in {:?}",
            self.stderr
        );
        self
    }
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// Starts with one file.
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::new();
        sandbox.write(name, content);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names of all files, hidden ones too, in order.
    pub fn names(&self) -> Vec<String> {
        let name = |entry: fs::DirEntry| entry.file_name().to_string_lossy().into_owned();
        let mut names: Vec<_> = fs::read_dir(&self.0).unwrap().flatten().map(name).collect();
        names.sort();
        names
    }

    /// A shell that finds the `gizmo` under test.
    pub fn shell(&self, script: &str) -> Command {
        let binaries = Path::new(env!("CARGO_BIN_EXE_gizmo")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
        let mut shell = Command::new("sh");
        shell
            .args(["-c", script])
            .current_dir(&self.0)
            .stdin(Stdio::null());
        shell
            .env("PATH", path)
            .env("LC_ALL", "C.UTF-8")
            .env("TERM", "xterm");
        shell
    }

    /// Starts `script` with pipes to its standard input and from its standard output.
    pub fn spawn(&self, script: &str) -> Child {
        self.shell(script)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap()
    }

    #[track_caller]
    pub fn exits(&self, status: i32, script: &str) -> Printed {
        let output = self.shell(script).output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        assert_eq!(output.status.code(), Some(status), "{script}: {stderr}");
        Printed {
            stdout: output.stdout,
            stderr,
        }
    }

    /// Runs a script that must succeed with nothing on standard error, from any part of a pipe.
    #[track_caller]
    pub fn run(&self, script: &str) -> Printed {
        let printed = self.exits(0, script);
        assert_eq!(printed.stderr, "", "{script}");
        printed
    }

    /// The one line of `gizmo info --json`.
    #[track_caller]
    pub fn info(&self, name: &str) -> serde_json::Value {
        serde_json::from_slice(&self.run(&format!("gizmo info --json {name}")).stdout).unwrap()
    }
}

/// Polls for something that another process is to do. The limit only keeps a failure from hanging.
#[track_caller]
pub fn wait_until(mut is_done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_done() {
        assert!(
            start.elapsed() < Duration::from_secs(60),
            "it never happened"
        );
        thread::sleep(Duration::from_millis(5));
    }
}

/// Roulette: true but for one time in 37.
pub fn spins(count: usize) -> Vec<bool> {
    let mut random = fastrand::Rng::with_seed(37);
    (0..count).map(|_| random.u8(..37) > 0).collect()
}

pub fn noise(count: usize) -> Vec<u8> {
    let mut bytes = vec![0; count];
    fastrand::Rng::with_seed(256).fill(&mut bytes);
    bytes
}

pub fn event_lines(events: &[bool]) -> String {
    events
        .iter()
        .map(|&event| if event { "1\n" } else { "0\n" })
        .collect()
}

pub fn number_lines(numbers: impl IntoIterator<Item = usize>) -> String {
    numbers
        .into_iter()
        .map(|number| format!("{number}\n"))
        .collect()
}
