//! `--width`, `--compatible` and `--threads`, and the picture that `info` draws.

use crate::sandbox::{Sandbox, noise};

fn picture(sandbox: &Sandbox, name: &str) -> Vec<String> {
    let printed = sandbox.run(&format!("LC_ALL=C gizmo info {name}"));
    assert!(printed.text().lines().all(|line| line.len() <= 80));
    let lines = printed.text().lines().filter(|line| line.starts_with('|'));
    lines.map(str::to_owned).collect()
}

#[test]
fn the_width_is_recorded_unless_an_old_reader_must_open_the_stream() {
    let sandbox = Sandbox::with("in", "011001");
    for command in ["encode", "compress"] {
        for (options, width, version) in [
            ("", None, 1),
            ("--width 4", Some(4), 2),
            ("--width 4 --compatible 0.1", None, 1),
        ] {
            sandbox.run(&format!(
                "gizmo {command} -f {options} in; gizmo recover -f in.gzm"
            ));
            assert_eq!(sandbox.info("in.gzm")["width"].as_u64(), width);
            assert_eq!(sandbox.info("in.recovered.gzm")["width"].as_u64(), width);
            assert_eq!(sandbox.read("in.gzm")[2] >> 4, version);
        }
    }
}

#[test]
fn an_old_reader_gets_only_its_own_codecs() {
    let records: Vec<u8> = (0..4000_u32)
        .flat_map(|n| [n, 3 * n, 7])
        .flat_map(u32::to_le_bytes)
        .collect();
    let sandbox = Sandbox::with("in", records);
    for command in ["", "compress"] {
        sandbox.run(&format!("gizmo {command} -f --compatible 0.1 in"));
        assert_eq!(
            sandbox.info("in.gzm")["codecs"],
            serde_json::json!(["lz77"])
        );
    }
}

#[test]
fn threads_change_no_byte() {
    let content = noise(1_100_000);
    let sandbox = Sandbox::with("in", &content);
    for (there, back) in [
        ("encode --from bits", "decode"),
        ("compress --block-size 256K", "decompress"),
        ("", "-d"),
    ] {
        sandbox.run(&format!(
            "gizmo {there} -f in; gizmo {there} -T3 < in | cmp - in.gzm"
        ));
        assert!(
            sandbox
                .run(&format!("gizmo {back} --threads 0 < in.gzm"))
                .stdout
                == content
        );
        sandbox.run("gizmo test -T2 in.gzm");
    }
}

#[test]
fn a_stream_with_a_width_is_drawn() {
    let sandbox = Sandbox::with("small", "011001");
    sandbox.run("gizmo encode --width 4 small");
    assert_eq!(picture(&sandbox, "small.gzm"), ["| ## |", "| #  |"]);
    assert!(
        sandbox
            .run("gizmo info small.gzm")
            .text()
            .contains("width    4, in 2 rows")
    );
    // The left half is true above, and all below. The lines run out on the way.
    let rows = ("1".repeat(77) + &"0".repeat(75)).repeat(160) + &"1".repeat(152 * 160);
    sandbox.write("large", rows);
    sandbox.run("gizmo encode --width 152 large");
    let above = format!("|{}:{}|", "#".repeat(38), " ".repeat(37));
    let below = format!("|{}|", "#".repeat(76));
    assert_eq!(
        picture(&sandbox, "large.gzm"),
        [vec![above; 20], vec![below; 20]].concat()
    );
    for width in [1, 1 << 32, u64::MAX] {
        sandbox.run(&format!(
            "echo 18446744073709551614 | gizmo encode --from runs --width {width} -fo huge"
        ));
        assert!((1..=48).contains(&picture(&sandbox, "huge").len()));
    }
}
