//! Behaviour on a real pseudo-terminal.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::process::Child;

use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

use crate::sandbox::{Sandbox, wait_until};

struct Terminal {
    screen: File,
    path: PathBuf,
    shown: Vec<u8>,
}

impl Terminal {
    fn new() -> Self {
        let screen = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
        rustix::io::ioctl_fionbio(&screen, true).unwrap();
        let name = ptsname(&screen, Vec::new()).unwrap();
        Self {
            screen: screen.into(),
            path: OsStr::from_bytes(name.as_bytes()).into(),
            shown: Vec::new(),
        }
    }

    /// `script`, with the terminal in place of `TTY`.
    fn fill_in(&self, script: &str) -> String {
        script.replace("TTY", self.path.to_str().unwrap())
    }

    fn shown(&mut self) -> String {
        // The read always ends in an error: that nothing more has come, or that nothing will.
        drop(self.screen.read_to_end(&mut self.shown));
        String::from_utf8_lossy(&self.shown).into_owned()
    }
}

#[test]
fn compressed_data_stays_off_a_terminal_unless_forced() {
    let sandbox = Sandbox::with("in", "1");
    let mut terminal = Terminal::new();
    sandbox.run("gizmo encode in");
    for script in [
        "encode < in > TTY",
        "compress in -o TTY",
        "recover -c in.gzm > TTY",
    ] {
        let script = terminal.fill_in(&format!("gizmo {script}"));
        sandbox.exits(1, &script).says("not written to a terminal");
    }
    for command in ["decode", "decompress", "info", "test", "recover"] {
        let script = terminal.fill_in(&format!("gizmo {command} < TTY"));
        sandbox.exits(1, &script).says("not read from a terminal");
    }
    sandbox
        .exits(2, &terminal.fill_in("gizmo > TTY"))
        .says("Usage");
    sandbox.run(&terminal.fill_in("gizmo decode -c in.gzm > TTY"));
    wait_until(|| terminal.shown() == "1\r\n");
    sandbox.run(&terminal.fill_in("gizmo encode -f < in > TTY"));
    wait_until(|| terminal.shown().len() > "1\r\n".len());
}

#[test]
fn long_work_shows_a_bar_on_a_terminal_unless_quiet() {
    let sandbox = Sandbox::new();
    let (mut quiet, mut loud) = (Terminal::new(), Terminal::new());
    // More than a pipe holds, so that a child has started its work once this is written.
    let feed = |child: &Child| {
        child
            .stdin
            .as_ref()
            .unwrap()
            .write_all(&[b'1'; 1 << 17])
            .unwrap()
    };
    let children = [
        quiet.fill_in("gizmo encode -q -o quiet 2> TTY"),
        "gizmo encode -o redirected 2> log".to_owned(),
        loud.fill_in("gizmo encode -o loud 2> TTY"),
    ]
    .map(|script| {
        let child = sandbox.spawn(&script);
        feed(&child);
        child
    });
    wait_until(|| {
        let has_bar = loud.shown().contains("iB read");
        children.iter().for_each(feed);
        has_bar
    });
    for mut child in children {
        assert!(child.wait().unwrap().success());
    }
    assert_eq!(
        (quiet.shown(), sandbox.read("log")),
        (String::new(), Vec::new())
    );
    wait_until(|| loud.shown().ends_with("\x1b[2K"));
}
