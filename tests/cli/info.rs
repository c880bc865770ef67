//! `info` and `demo`.

use serde_json::json;

use crate::sandbox::Sandbox;

#[test]
fn json_gives_exact_totals_slices_and_runs() {
    let sandbox = Sandbox::with("in", "0 0 1 3 2 88");
    sandbox.run("gizmo encode --from runs in");
    let info = sandbox.info("in.gzm");
    let size = sandbox.read("in.gzm").len();
    for (key, value) in [
        ("file", json!("in.gzm")),
        ("format", json!("framed")),
        ("content", json!("events")),
        ("layout", json!("runs")),
        ("length", json!(100)),
        ("trues", json!(94)),
        ("size", json!(size)),
    ] {
        assert_eq!(info[key], value, "{key}");
    }
    let is_near = |key: &str, value: f64| (info[key].as_f64().unwrap() - value).abs() < 1e-6;
    assert!(is_near("bits_per_event", size as f64 * 0.08) && is_near("entropy", 0.327_445));
    let slices = [&[0, 1, 2, 1, 2, 1][..], &[2; 43], &[1]].concat();
    assert_eq!(info["density"], json!({"slice_events": 2, "trues": slices}));
    let bin =
        |shortest, longest, runs| json!({"shortest": shortest, "longest": longest, "runs": runs});
    assert_eq!(
        info["runs"],
        json!([bin(0, 0, 2), bin(1, 1, 1), bin(2, 3, 2), bin(64, 127, 1)])
    );
    assert_eq!(
        info["inverted_runs"],
        json!([bin(0, 0, 90), bin(1, 1, 3), bin(2, 3, 1)])
    );
}

#[test]
fn classic_empty_and_longest_streams_are_described() {
    let sandbox = Sandbox::new();
    sandbox.run("echo 110 | gizmo encode --classic --exponent 3 -o classic");
    sandbox.run("echo 18446744073709551614 | gizmo encode --from runs -o longest");
    sandbox.exits(0, "gizmo encode -o empty");
    let classic = sandbox.info("< classic");
    assert_eq!(
        (&classic["format"], &classic["exponent"]),
        (&json!("classic"), &json!(3))
    );
    assert_eq!(sandbox.info("longest")["length"], u64::MAX);
    assert_eq!(sandbox.info("empty")["bits_per_event"], json!(null));
    let described = sandbox.run("gizmo info classic empty longest");
    assert!(!described.text().contains("NaN"));
    assert!(
        described
            .text()
            .lines()
            .all(|line| line.chars().count() <= 80)
    );
}

#[test]
fn charts_are_ascii_outside_a_utf8_locale() {
    let sandbox = Sandbox::new();
    sandbox.run("echo 1101110 | gizmo encode -o in");
    assert!(sandbox.run("gizmo info in").text().contains('█'));
    assert!(sandbox.run("LC_ALL=C gizmo info in").text().is_ascii());
}

#[test]
fn the_demo_follows_its_seed_and_copes_with_extremes() {
    let sandbox = Sandbox::new();
    let play = |options| {
        sandbox
            .run(&format!("gizmo demo {options}"))
            .text()
            .to_owned()
    };
    assert_eq!(play("--seed 1"), play("--seed 1"));
    assert_ne!(
        play("--seed 1").replace("seed 1", "seed 2"),
        play("--seed 2")
    );
    for options in [
        "",
        "--events 1",
        "--probability 0",
        "--probability 0.9999999999",
    ] {
        assert!(!play(options).contains("NaN"), "{options}");
    }
}
