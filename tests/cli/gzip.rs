//! The form without a subcommand.

use crate::sandbox::{Sandbox, number_lines};

#[test]
fn files_go_there_and_back_and_are_kept() {
    let text = number_lines(0..5000);
    let sandbox = Sandbox::with("in", &text);
    sandbox.run("gizmo in");
    sandbox.exits(1, "gizmo -k in").says("already exists");
    sandbox
        .exits(0, "gizmo -f in in.gzm")
        .says("in.gzm: passed over");
    sandbox.run("gizmo -f --rm -k -kn in; gizmo -t in.gzm");
    assert_eq!(sandbox.names(), ["in", "in.gzm"]);
    sandbox
        .exits(0, "rm in; gizmo -dv in.gzm")
        .says("became 23,890, in in");
    sandbox.exits(0, "gizmo -tv in.gzm").says("in.gzm: OK");
    for script in [
        "cat in",
        "gizmo -dc in.gzm",
        "gizmo < in | gizmo -9 -d",
        "gizmo -c in.gzm | gizmo -d | gizmo -d -",
    ] {
        assert!(sandbox.run(script).text() == text, "{script}");
    }
    assert_eq!(sandbox.run("gizmo | gizmo -d").text(), "");
}

#[test]
fn the_last_digit_picks_the_level() {
    let sandbox = Sandbox::with("in", number_lines(0..2000));
    let stream = |options: &str| sandbox.run(&format!("gizmo {options} < in")).stdout;
    let (default, best) = (stream("compress"), stream("compress --best"));
    assert!(default != best);
    for options in ["", "-1", "-6", "--fast", "-9 -3"] {
        assert!(stream(options) == default, "{options}");
    }
    for options in ["-7", "-9c", "--best", "-19", "-9 -9"] {
        assert!(stream(options) == best, "{options}");
    }
}

#[test]
fn events_are_restored_and_listed_too() {
    let sandbox = Sandbox::with("bytes", [7; 1000]);
    sandbox.run("gizmo bytes; echo 3 79 | gizmo encode --from positions -o events.gzm");
    assert_eq!(sandbox.run("gizmo -dc events.gzm").text(), "3\n79\n");
    let listing = sandbox.run("gizmo -l bytes.gzm events.gzm");
    let rows: Vec<Vec<_>> = listing
        .text()
        .lines()
        .map(|row| row.split_whitespace().collect())
        .collect();
    assert_eq!(rows.len(), 3);
    for (row, length, plain, content) in [(1, "1000", 1000.0, "bytes"), (2, "80", 10.0, "events")] {
        let name = format!("{content}.gzm");
        let size = sandbox.read(&name).len();
        let ratio = format!("{:.3}", plain / size as f64);
        assert_eq!(
            rows[row],
            [&size.to_string(), length, &ratio, content, &name]
        );
    }
}

#[test]
fn tar_can_use_it() {
    let sandbox = Sandbox::with("in", "content\n");
    let script =
        "tar -I gizmo -cf a.tar.gzm in && rm in && tar -I 'gizmo -9' -xf a.tar.gzm && cat in";
    assert_eq!(sandbox.run(script).text(), "content\n");
}

#[test]
fn a_subcommand_stays_one() {
    let sandbox = Sandbox::with("test", "1");
    sandbox.exits(1, "gizmo test").says("the input is empty");
    sandbox.run("gizmo ./test && gizmo -f -- test");
    assert_eq!(sandbox.names(), ["test", "test.gzm"]);
}
