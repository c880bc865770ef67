//! `compress` and `decompress`.

use crate::sandbox::{Sandbox, noise, number_lines};

#[test]
fn every_codec_round_trips_and_is_the_one_used() {
    let content = number_lines(0..20_000) + &"z".repeat(100_000);
    let sandbox = Sandbox::with("in", &content);
    for (options, codec) in [
        ("", "lz77"),
        ("--best", "bwt"),
        ("--codec rle", "rle"),
        ("--codec lz77 --best", "lz77"),
        ("--codec bwt --block-size 64K", "bwt"),
    ] {
        sandbox.run(&format!("gizmo compress -f {options} in"));
        let info = sandbox.info("in.gzm");
        let codecs = info["codecs"].as_array().unwrap();
        // Either may work on records.
        let is_asked = |name: &serde_json::Value| name.as_str().unwrap().starts_with(codec);
        assert!(
            !codecs.is_empty() && codecs.iter().all(is_asked),
            "{options}"
        );
        assert_eq!(info["length"], content.len());
        assert!(sandbox.run("gizmo decompress -c in.gzm").text() == content);
    }
}

#[test]
fn empty_and_random_files_round_trip_and_join() {
    let sandbox = Sandbox::with("noise", noise(300_000));
    sandbox.write("empty", "");
    let joined = sandbox.run("gizmo compress -c noise empty noise | gizmo decompress");
    assert!(joined.stdout == noise(300_000).repeat(2));
    assert_eq!(
        sandbox
            .run("gizmo compress < empty | gizmo decompress")
            .text(),
        ""
    );
}

#[test]
fn the_wrong_command_names_the_right_one() {
    let sandbox = Sandbox::new();
    sandbox
        .exits(1, "echo 1 | gizmo compress | gizmo decode")
        .says("gizmo decompress");
    sandbox
        .exits(1, "echo 1 | gizmo encode | gizmo decompress")
        .says("gizmo decode");
    sandbox
        .exits(1, "echo 1 | gizmo encode --classic | gizmo decompress")
        .says("gizmo decode");
    sandbox
        .exits(1, "echo plain | gizmo decompress")
        .says("not a gizmo stream");
}

#[test]
fn limits_are_kept() {
    let sandbox = Sandbox::with("in", [7; 2048]);
    sandbox.run("gizmo compress --rm in");
    sandbox
        .exits(1, "gizmo decompress --max-output 2047 in.gzm")
        .says("--max-output");
    assert_eq!(sandbox.names(), ["in.gzm"]);
    sandbox.run("gizmo decompress --max-output 2K in.gzm");
    for size in ["0", "1T"] {
        sandbox
            .exits(2, &format!("gizmo compress -c --block-size {size} in"))
            .says("--block-size");
    }
}
