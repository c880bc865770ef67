//! Naming, overwriting, removing, and what a failure or a signal leaves behind.

use std::fs;
use std::io::Write;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::os::unix::process::ExitStatusExt;
use std::sync::Arc;

use rustix::process::{Pid, Signal, kill_process};

use crate::sandbox::{Sandbox, noise, wait_until};

fn mode(sandbox: &Sandbox, name: &str) -> u32 {
    fs::metadata(sandbox.path(name)).unwrap().mode() & 0o7777
}

/// Waits for the temporary file, and gives its name.
fn temporary_file(sandbox: &Sandbox) -> String {
    wait_until(|| {
        sandbox
            .names()
            .first()
            .is_some_and(|name| name.starts_with('.'))
    });
    sandbox.names().remove(0)
}

/// Makes `in` a file that takes no space on the disk, and a long time to compress.
fn create_hole(sandbox: &Sandbox) -> fs::File {
    let file = fs::File::create(sandbox.path("in")).unwrap();
    file.set_len(1 << 38).unwrap();
    file
}

#[test]
fn a_file_gains_and_loses_its_suffix_and_is_kept_unless_removed() {
    let sandbox = Sandbox::with("a b.txt", "1\n0\n");
    sandbox.run("gizmo encode 'a b.txt'");
    assert_eq!(sandbox.names(), ["a b.txt", "a b.txt.gzm"]);
    sandbox.run("rm 'a b.txt'; gizmo decode --rm 'a b.txt.gzm'");
    assert_eq!(sandbox.names(), ["a b.txt"]);
    assert_eq!(sandbox.read("a b.txt"), b"1\n0\n");
    sandbox
        .exits(1, "gizmo decode 'a b.txt'")
        .says("does not end in .gzm");
    let odd_name =
        "n=$(printf '\\377'); echo x > $n; gizmo compress $n && gizmo decompress -c $n.gzm";
    assert_eq!(sandbox.run(odd_name).text(), "x\n");
}

#[test]
fn nothing_is_overwritten_without_force() {
    let sandbox = Sandbox::with("in", "1");
    sandbox.run("echo old > in.gzm; ln -s nowhere link");
    for script in ["gizmo encode in", "gizmo encode in -o link"] {
        sandbox.exits(1, script).says("already exists; use -f");
    }
    sandbox.exits(1, "echo 2 | gizmo encode -f -o in.gzm");
    assert_eq!(sandbox.read("in.gzm"), b"old\n");
    assert_eq!(
        sandbox
            .run("gizmo encode -f in && gizmo decode -c in.gzm")
            .text(),
        "1\n"
    );
}

#[test]
fn a_file_that_appears_during_the_work_is_not_overwritten() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.spawn("gizmo compress -o out 2> log");
    temporary_file(&sandbox);
    sandbox.write("out", "precious");
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert_eq!(sandbox.read("out"), b"precious");
    assert_eq!(sandbox.names(), ["log", "out"]);
}

#[test]
fn the_output_may_not_be_the_input_by_any_path() {
    let sandbox = Sandbox::with("in", "1\n");
    sandbox.run("mkdir sub; ln in hard; ln -s in soft");
    for how in [
        "in -o in",
        "in -o sub/../in",
        "in -o hard",
        "in -o soft",
        "soft -o in",
        "-o in < in",
        "-c in >> in",
        "in -o /dev/stdout >> in",
    ] {
        sandbox
            .exits(1, &format!("gizmo compress -f {how}"))
            .says("is the input itself");
        assert_eq!(sandbox.read("in"), b"1\n");
    }
}

#[test]
fn the_output_takes_the_mode_and_time_of_the_input() {
    let sandbox = Sandbox::with("in", "1");
    sandbox.run("chmod 4750 in; touch -t 200102030405 in; umask 077; gizmo encode in");
    assert_eq!(mode(&sandbox, "in.gzm"), 0o750);
    let time = |name| {
        fs::metadata(sandbox.path(name))
            .unwrap()
            .modified()
            .unwrap()
    };
    assert_eq!(time("in.gzm"), time("in"));
    sandbox.run("umask 027; echo 1 | gizmo encode -o piped");
    assert_eq!(mode(&sandbox, "piped"), 0o640);
}

#[test]
fn a_failed_last_write_keeps_the_input() {
    // The stream is shorter than any buffer, so its one write is its last.
    let sandbox = Sandbox::with("in", noise(3000));
    sandbox
        .exits(1, "ulimit -f 1; gizmo compress --rm in")
        .says("cannot write in.gzm");
    if cfg!(target_os = "linux") {
        sandbox
            .exits(1, "gizmo compress --rm in -o /dev/full")
            .says("No space left");
        sandbox
            .exits(1, "gizmo compress < in > /dev/full")
            .says("cannot write standard output");
    }
    assert_eq!(sandbox.names(), ["in"]);
    assert_eq!(sandbox.read("in"), noise(3000));
}

#[test]
fn a_fifo_is_written_in_place_and_is_no_reason_to_remove_the_input() {
    let sandbox = Sandbox::with("in", "1\n");
    let script = "mkfifo fifo; gizmo decode < fifo & gizmo encode --rm in -o fifo; wait";
    assert_eq!(sandbox.exits(0, script).says("in: kept").text(), "1\n");
    assert!(
        fs::metadata(sandbox.path("fifo"))
            .unwrap()
            .file_type()
            .is_fifo()
    );
    assert_eq!(sandbox.names(), ["fifo", "in"]);
}

#[test]
fn only_regular_files_are_removed() {
    let sandbox = Sandbox::with("in", "1\n");
    sandbox
        .exits(0, "ln -s in link; gizmo encode --rm link")
        .says("not a regular file");
    assert_eq!(sandbox.names(), ["in", "link", "link.gzm"]);
}

#[test]
fn one_failure_does_not_stop_the_other_files() {
    let sandbox = Sandbox::with("good", "1");
    let printed = sandbox.exits(
        1,
        "echo 2 > bad; mkdir dir; gizmo encode missing bad dir good",
    );
    printed
        .says("missing: cannot open")
        .says("bad: line 1")
        .says("dir: this is a directory");
    assert_eq!(sandbox.names(), ["bad", "dir", "good", "good.gzm"]);
    sandbox
        .exits(1, "gizmo encode good -o dir")
        .says("dir is a directory");
    sandbox
        .exits(1, "gizmo encode good -o no/out")
        .says("cannot write no/out: No such file or directory");
}

#[test]
fn a_signal_leaves_nothing_and_a_private_file_is_never_readable() {
    for signal in [Signal::INT, Signal::TERM, Signal::HUP] {
        // A test run in the background or under `nohup` would pass the signal on as ignored. With a
        // handler here, the child starts with the default.
        signal_hook::flag::register_conditional_default(signal.as_raw(), Arc::new(true.into()))
            .unwrap();
        let sandbox = Sandbox::new();
        create_hole(&sandbox);
        let mut child = sandbox.spawn("chmod 600 in; umask 0; exec gizmo compress --rm in");
        let temporary_mode = mode(&sandbox, &temporary_file(&sandbox));
        kill_process(Pid::from_child(&child), signal).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
        assert_eq!(temporary_mode, 0o600);
        assert_eq!(sandbox.names(), ["in"]);
    }
}

#[test]
fn no_signal_that_can_be_caught_leaves_the_temporary_file() {
    let mut names = vec![
        "USR1", "USR2", "ALRM", "XCPU", "VTALRM", "PROF", "ABRT", "SEGV", "SYS",
    ];
    if cfg!(target_os = "linux") {
        names.extend(["IO", "PWR", "RTMIN", "RTMAX"]);
    }
    for name in names {
        let sandbox = Sandbox::new();
        let mut child = sandbox.spawn("ulimit -c 0; exec gizmo compress -o out");
        temporary_file(&sandbox);
        sandbox.run(&format!("kill -s {name} {}", child.id()));
        assert!(child.wait().unwrap().signal().is_some(), "{name}");
        assert_eq!(sandbox.names(), [""; 0], "{name}");
    }
}

#[test]
fn a_signal_that_comes_with_the_end_of_the_input_spares_the_old_output() {
    for _ in 0..30 {
        let sandbox = Sandbox::with("out", "old");
        let mut child = sandbox.spawn("exec gizmo compress -f -o out");
        temporary_file(&sandbox);
        kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
        // Waiting closes the pipe.
        assert!(!child.wait().unwrap().success());
        assert_eq!(sandbox.read("out"), b"old");
        assert_eq!(sandbox.names(), ["out"]);
    }
}

#[test]
fn a_signal_that_the_caller_ignores_stays_ignored() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.spawn("trap '' HUP; exec gizmo compress -o out");
    temporary_file(&sandbox);
    kill_process(Pid::from_child(&child), Signal::HUP).unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(&noise(1 << 20))
        .unwrap();
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_pipe_that_closes_early_ends_the_work_quietly() {
    let sandbox = Sandbox::new();
    sandbox.run("echo 1e18 | gizmo encode --from runs -o in.gzm");
    let script = "(gizmo decode -c --to text in.gzm; echo $? > status) | head -n 1";
    assert_eq!(sandbox.run(script).text(), "1\n");
    assert_eq!(sandbox.read("status"), b"0\n");
}

#[test]
fn an_input_that_changed_or_was_not_all_encoded_is_not_removed() {
    let sandbox = Sandbox::with("titled", "up\n1\n");
    sandbox
        .exits(0, "gizmo encode --rm titled")
        .says("titled: kept");
    let file = create_hole(&sandbox);
    let mut child = sandbox.spawn("gizmo compress --rm in 2> log");
    temporary_file(&sandbox);
    file.set_len(0).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert_eq!(
        sandbox.names(),
        ["in", "in.gzm", "log", "titled", "titled.gzm"]
    );
}
