//! Runs every example in the manual, in order and in one directory.

use crate::sandbox::{Sandbox, event_lines};

pub const PAGE: &str = include_str!("../../docs/cli.md");

#[test]
fn the_examples_print_what_the_manual_shows() {
    let sandbox = Sandbox::new();
    let mut commands_run = 0;
    for block in PAGE.split("```").skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap();
        if language == "sh" {
            sandbox.exits(0, &format!("set -e\n{body}"));
            continue;
        }
        assert_eq!(language, "console");
        for example in format!("\n{body}").split("\n$ ").skip(1) {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            let output = sandbox
                .shell(&format!("exec 2>&1\n{command}"))
                .output()
                .unwrap();
            let printed = String::from_utf8(output.stdout).unwrap();
            assert_eq!(printed.trim_end(), shown.trim_end(), "{command}");
            commands_run += 1;
        }
    }
    assert_eq!(commands_run, PAGE.matches("\n$ ").count());
}

#[test]
fn the_readme_s_first_commands_find_the_cancelled_flights() {
    let flights = include_str!("../../examples/flights.csv");
    let sandbox = Sandbox::new();
    sandbox.run("mkdir examples");
    sandbox.write("examples/flights.csv", flights);
    let lines = include_str!("../../README.md").lines();
    for arguments in lines.filter_map(|line| line.strip_prefix("cargo run --release -- ")) {
        sandbox.exits(0, &format!("gizmo {arguments}"));
    }
    let rows = flights.lines().skip(1);
    let cancelled: Vec<bool> = rows.map(|row| row.ends_with(',')).collect();
    assert!(sandbox.run("gizmo decode -c cancelled.gzm").text() == event_lines(&cancelled));
}
