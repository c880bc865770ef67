//! Pipes that stay open.

use std::io::{Read, Write};
use std::sync::mpsc;
use std::thread;

use crate::sandbox::{Sandbox, wait_until};

/// Sends each text down `pipeline`, and waits for its answer before it sends more.
fn converse(pipeline: &str, exchanges: &[(&str, &str)]) {
    let sandbox = Sandbox::new();
    let mut child = sandbox.spawn(pipeline);
    let mut stdout = child.stdout.take().unwrap();
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut byte = [0];
        while stdout.read_exact(&mut byte).is_ok() && sender.send(byte[0]).is_ok() {}
    });
    for (text, answer) in exchanges {
        child
            .stdin
            .as_ref()
            .unwrap()
            .write_all(text.as_bytes())
            .unwrap();
        let mut received = Vec::new();
        wait_until(|| {
            received.extend(receiver.try_iter());
            received.len() >= answer.len()
        });
        assert_eq!(received, answer.as_bytes(), "{pipeline}");
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn events_arrive_while_the_input_is_still_open() {
    let through =
        |options| format!("gizmo encode --flush-every 10ms {options} 2> log | gizmo decode");
    converse(
        &through(""),
        &[("1", "1\n"), ("10\n", "1\n0\n"), ("no\n", "0\n")],
    );
    converse(&through("--from runs"), &[("5\n", "5\n"), ("0\n", "0\n")]);
    converse(
        &through("--from positions"),
        &[("5\n", "5\n"), ("9\n", "9\n")],
    );
    converse(&through("--from bits"), &[("a", "a"), ("bc", "bc")]);
    converse(
        &through("--column up"),
        &[("day,up\n1,1\n", "1\n"), ("2,0\r\n", "0\n")],
    );
}

#[test]
fn bytes_arrive_while_the_input_is_still_open() {
    converse(
        "gizmo compress --flush-every 0.01 | gizmo decompress",
        &[("a", "a"), ("bc", "bc")],
    );
}

#[test]
fn a_failure_hands_over_what_came_before_it() {
    // The pipe holds less than this, so the fault comes in a later read than the first event.
    let sandbox = Sandbox::with("in", format!("1{}2", "\n".repeat(1 << 18)));
    let printed = sandbox.exits(1, "cat in | gizmo encode --flush-every 1h | gizmo decode");
    assert_eq!(
        printed.says("`2` is not an event").says("truncated").text(),
        "1\n"
    );
}

#[test]
fn flushing_to_a_file_that_cannot_be_followed_is_mentioned() {
    Sandbox::new()
        .exits(0, "gizmo compress --flush-every 1s -o out")
        .says("only at the end");
}
