//! Odd but ordinary pipes, links, names and directories.

use std::fs;
use std::io::{Read, Write};
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::time::Duration;
use std::{io, thread};

use crate::sandbox::{Sandbox, noise};

#[test]
fn pipes_that_were_left_non_blocking_are_waited_for() {
    let sandbox = Sandbox::new();
    let ((stdin, mut feed), (mut drain, stdout)) = (io::pipe().unwrap(), io::pipe().unwrap());
    rustix::io::ioctl_fionbio(&stdin, true).unwrap();
    rustix::io::ioctl_fionbio(&stdout, true).unwrap();
    let script = "gizmo compress | gizmo decompress";
    let mut child = sandbox
        .shell(script)
        .stdin(stdin)
        .stdout(stdout)
        .spawn()
        .unwrap();
    // The pauses let gizmo find the one pipe empty, and the other full.
    let pause = || thread::sleep(Duration::from_millis(300));
    pause();
    feed.write_all(&noise(300_000)).unwrap();
    drop(feed);
    pause();
    let mut restored = Vec::new();
    drain.read_to_end(&mut restored).unwrap();
    assert!(child.wait().unwrap().success() && restored == noise(300_000));
}

#[test]
fn a_closed_standard_stream_is_a_failure_only_where_it_is_needed() {
    let sandbox = Sandbox::with("in", "1\n");
    sandbox.run("gizmo in <&- >&- 2>&-; gizmo test in.gzm >&-; gizmo -dc in.gzm 1<> /dev/null");
    for arguments in [
        "-o out <&-",
        "encode -o out /dev/stdin <&-",
        "-c in >&-",
        "in -o /dev/stdout >&-",
        "in -f -o /dev/fd/9",
        "info in.gzm >&-",
        "--version >&-",
    ] {
        sandbox
            .exits(1, &format!("gizmo {arguments}"))
            .says("it is closed");
    }
    sandbox.exits(1, "gizmo encode missing 2>&-");
    assert_eq!(sandbox.names(), ["in", "in.gzm"]);
}

#[test]
fn a_link_to_an_open_file_is_written_through() {
    let sandbox = Sandbox::with("in", "hello\n");
    sandbox.run(
        "ln -s /dev/stdout first; ln -s first second; ln -s /dev/fd table; ln -s table/3 third",
    );
    for how in [
        "first > out",
        "second > out",
        "table/1 > out",
        "third 3> out",
    ] {
        let script = format!("gizmo compress -f in -o {how} && gizmo -d < out");
        assert_eq!(sandbox.run(&script).text(), "hello\n", "{how}");
    }
    assert!(
        ["first", "second", "third"]
            .iter()
            .all(|name| sandbox.path(name).is_symlink())
    );
}

#[test]
fn names_may_start_with_a_dash() {
    let sandbox = Sandbox::with("-d", "1\n");
    sandbox.write("-", "dash\n");
    sandbox.run("gizmo --rm -- -d ./- && gizmo -d --rm -- -d.gzm -.gzm");
    assert_eq!(sandbox.names(), ["-", "-d"]);
    assert_eq!(
        (sandbox.read("-"), sandbox.read("-d")),
        (b"dash\n".into(), b"1\n".into())
    );
}

#[test]
fn a_directory_need_not_be_listable_nor_its_parents_open() {
    const NOBODY: u32 = 65534;
    let sandbox = Sandbox::new();
    sandbox.run("mkdir -p shut/drop; cd shut/drop; cp \"$(command -v gizmo)\" .; echo 1 > in; chmod 755 gizmo in; chmod 333 .");
    let mut shell = sandbox.shell("./gizmo --rm in && ./gizmo -dc in.gzm && test ! -e in");
    // Nothing is barred to root. A child changes its user before its directory, so it is led in first.
    if rustix::process::geteuid().is_root() {
        sandbox.run("chmod 755 . shut; chmod 777 shut");
        sandbox.run(&format!("chown {NOBODY} shut"));
        shell =
            sandbox.shell("chmod 0 .. && ./gizmo --rm in && ./gizmo -dc in.gzm && test ! -e in");
        shell.uid(NOBODY).gid(NOBODY);
    }
    let output = shell
        .current_dir(sandbox.path("shut/drop"))
        .output()
        .unwrap();
    sandbox.run("chmod 755 shut shut/drop");
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    assert!(output.status.success() && output.stdout == b"1\n");
}

#[test]
fn long_stretches_of_zeros_become_holes() {
    let zeros = vec![0; 4 << 20];
    let content = [&zeros[..], &noise(5000), &zeros[..9000], b"x", &zeros].concat();
    let sandbox = Sandbox::with("in", &content);
    sandbox.write("old", vec![1; content.len()]);
    sandbox
        .run("gizmo --rm in; gizmo -d in.gzm; gizmo -dc in.gzm > redirected; truncate -s 8M probe");
    sandbox.run("gizmo -dc in.gzm >> appended; gizmo -dc in.gzm 1<> old");
    for name in ["in", "redirected", "appended", "old"] {
        assert!(sandbox.read(name) == content, "{name}");
    }
    let blocks = |name| fs::metadata(sandbox.path(name)).unwrap().blocks();
    // The probe shows what this file system makes of a hole.
    assert!(blocks("in").max(blocks("redirected")) < blocks("probe") + 2048);
}
