//! Runs every example in the manual, in order and in one directory.

use crate::sandbox::Sandbox;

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
