//! The commands write armour that other programs read, and read what those write.

use std::io::{BufRead, BufReader, Write};

use super::harm::{HARMS, Harm};
use super::mail;
use crate::sandbox::{Sandbox, event_lines, noise, spins};

fn with_events() -> Sandbox {
    let sandbox = Sandbox::with("spins", event_lines(&spins(20_000)));
    sandbox.run("gizmo encode spins");
    sandbox
}

#[test]
fn base64_and_uudecode_read_what_gizmo_writes() {
    let sandbox = with_events();
    sandbox
        .run("gizmo encode --armor spins && gizmo encode --armor=uu spins && mv spins.gzm plain");
    sandbox.run("sed '1d;$d' spins.gzm.asc | base64 -d | cmp - plain");
    sandbox.run("uudecode spins.gzm.uu && cmp spins.gzm plain");
    sandbox.run("mv spins given && gizmo decode --rm spins.gzm.asc && cmp spins given");
    assert_eq!(
        sandbox.names(),
        ["given", "plain", "spins", "spins.gzm", "spins.gzm.uu"]
    );
    let named = sandbox.run("cp given 'a $b\nend' && gizmo compress -c --armor=uu a* | head -n 1");
    assert_eq!(named.text(), "begin 644 a__b_end.gzm\n");
}

const ENCODERS: [&str; 5] = [
    "base64",
    "base64 -w0",
    "uuencode data",
    "uuencode -m data",
    "uuencode data | tr '`' ' '",
];

#[test]
fn gizmo_reads_what_base64_and_uuencode_write() {
    let sandbox = with_events();
    sandbox.run("echo 1 > one && : > none && gizmo encode --classic spins -o classic");
    for encoder in ENCODERS {
        sandbox.run(&format!(
            "cat classic | {encoder} | gizmo decode | cmp - spins"
        ));
        for name in ["spins", "one"] {
            sandbox.run(&format!(
                "gizmo encode -c {name} | {encoder} | gizmo decode | cmp - {name}"
            ));
        }
        sandbox.run(&format!(
            "gizmo -c none | {encoder} | gizmo -d | cmp - none"
        ));
    }
}

#[test]
fn their_output_survives_every_harm_at_once() {
    let sandbox = Sandbox::with("data", noise(3000));
    for encoder in ENCODERS {
        sandbox.run(&format!("gizmo -c data | {encoder} > letter"));
        let is_uu = encoder.starts_with("uuencode data");
        mail(&sandbox, "letter", HARMS.into_iter().skip(is_uu.into()));
        for reading in ["gizmo -dc letter", "cat letter | gizmo decompress"] {
            let printed = sandbox.exits(0, &format!("{reading} | cmp - data"));
            for harm in HARMS
                .into_iter()
                .filter(|harm| !matches!(harm, Harm::Rewrapping | Harm::Stripping))
            {
                assert_eq!(printed.stderr.matches(harm.repair().message()).count(), 1);
            }
        }
    }
}

#[test]
fn every_command_that_reads_streams_reads_armour() {
    let sandbox = with_events();
    sandbox
        .run("gizmo compress -o bytes spins && echo 1,2 | gizmo quantize --max-error 1 -o pairs");
    let of_events = [
        "decode -c",
        "decode -c --range 9000..9080 --to bits",
        "decode -c --to roaring",
        "decode -c --to pbm --width 100",
        "-dc",
        "-t",
        "-l",
        "test",
        "info --json",
        "recover -c",
        "and spins.gzm",
        "or",
        "xor --count",
        "and-not spins.gzm",
        "query --select 9000",
    ];
    for (name, commands) in [
        ("spins.gzm", &of_events[..]),
        ("bytes", &["decompress -c", "-dc"]),
        ("pairs", &["restore -c", "-dc"]),
    ] {
        sandbox.run(&format!("uuencode x < {name} > letter"));
        mail(&sandbox, "letter", [Harm::Surrounding, Harm::Quoting]);
        for command in commands {
            for script in [
                format!("gizmo {command} in"),
                format!("cat in | gizmo {command} -"),
            ] {
                let expected = sandbox.run(&format!("cp {name} in && {script}"));
                let found = sandbox.exits(0, &format!("cp letter in && {script}"));
                assert!(found.says("quoting").stdout == expected.stdout, "{script}");
            }
        }
    }
}

#[test]
fn other_attachments_are_passed_over_and_streams_are_joined() {
    let sandbox = with_events();
    sandbox.write("photo", [&b"\xff\xd8\xff"[..], &noise(2000)].concat());
    let part = "printf -- '\\n--next\\nContent-Transfer-Encoding: base64\\n\\n'";
    sandbox.run(&format!(
        "for name in photo spins.gzm photo spins.gzm; do {part}; base64 $name; done > letter"
    ));
    sandbox
        .exits(
            0,
            "cat spins spins > twice && gizmo decode --rm letter -o out && cmp out twice",
        )
        .says("skipped another encoded block")
        .says("kept");
    for refused in [
        "base64 photo",
        "uuencode photo photo",
        "echo Dear Bob, I forgot it",
    ] {
        for reading in ["| gizmo test", "> text; gizmo test text"] {
            sandbox
                .exits(1, &format!("{refused} {reading}"))
                .says("it looks like text");
        }
    }
}

#[test]
fn a_classic_stream_that_needed_a_repair_brings_a_warning() {
    let sandbox = with_events();
    for style in ["--armor", "--armor=uu"] {
        sandbox.run(&format!("gizmo encode -c --classic {style} spins > letter"));
        sandbox.run("gizmo decode -c letter | cmp - spins");
        sandbox
            .exits(1, "cat letter letter | gizmo decode")
            .says("several armoured blocks");
        for harm in ["sed 's/^/> /' letter", "(cat letter; echo Alice)"] {
            for command in ["decode", "decode --classic", "-d"] {
                let printed = sandbox.exits(0, &format!("{harm} | gizmo {command} | cmp - spins"));
                assert_eq!(
                    printed.stderr.matches("warning: a classic stream").count(),
                    1
                );
            }
        }
    }
    let framed = sandbox.exits(0, "base64 spins.gzm | sed 's/^/> /' | gizmo test");
    assert!(!framed.says("quoting").stderr.contains("warning"));
}

#[test]
fn live_events_pass_through_armour_without_waiting() {
    for style in ["--armor", "--armor=uu"] {
        let sandbox = Sandbox::new();
        let script = format!("gizmo encode {style} --flush-every 10ms | gizmo decode");
        let mut child = sandbox.spawn(&script);
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        for event in ["1", "0", "1"] {
            writeln!(child.stdin.as_mut().unwrap(), "{event}").unwrap();
            assert_eq!(lines.next().unwrap().unwrap(), event);
        }
        drop(child.stdin.take());
        assert!(child.wait().unwrap().success());
    }
}

/// Each text, and each payload, is larger than the memory that the command may have.
#[test]
fn armour_streams_in_bounded_memory() {
    let sandbox = Sandbox::with("noise", noise(3 << 18));
    sandbox.run("gizmo compress --block-size 64K noise");
    let limited = |command| format!("(ulimit -d 8192; gizmo {command} 2> /dev/null) | wc -c");
    let streams = "for _ in $(seq 12); do cat noise.gzm; done";
    let armored = limited("compress --codec rle --block-size 64K --armor").replace("wc -c", "");
    for script in [
        format!("{streams} | base64 -w0 | {}", limited("-d")),
        format!(
            "for _ in $(seq 12); do cat noise; done | {armored} {}",
            limited("-d")
        ),
        format!(
            "(echo begin 644 x; yes M | head -n 209715; printf ')\\nend\\n') | {}",
            limited("unarmor")
        ),
    ] {
        assert_eq!(
            sandbox.run(&script).text(),
            format!("{}\n", 9 << 20),
            "{script}"
        );
    }
}
