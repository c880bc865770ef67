//! `encode` and `decode`: layouts, formats, ranges and limits.

use crate::sandbox::{Sandbox, event_lines, noise, number_lines, spins};

/// Events that end in a false, in each layout, by the layout's name.
fn layouts(events: &[bool]) -> [(&'static str, Vec<u8>); 4] {
    let byte = |eight: &[bool]| {
        eight
            .iter()
            .rev()
            .fold(0, |byte, &event| byte << 1 | u8::from(event))
    };
    let positions = (0..events.len()).filter(|&index| events[index]);
    let runs = events
        .split_inclusive(|&event| !event)
        .map(|run| run.len() - 1);
    [
        ("text", event_lines(events).into()),
        ("bits", events.chunks(8).map(byte).collect()),
        ("positions", number_lines(positions).into()),
        ("runs", number_lines(runs).into()),
    ]
}

#[test]
fn every_layout_converts_to_every_other_and_comes_back_unasked() {
    let mut events = spins(200_000);
    events[199_999] = false;
    let layouts = layouts(&events);
    let sandbox = Sandbox::new();
    for (from, content) in &layouts {
        sandbox.write(from, content);
        sandbox.run(&format!(
            "gizmo encode --from {from} --length 200000 {from}"
        ));
        assert!(
            sandbox
                .exits(0, &format!("gizmo decode < {from}.gzm"))
                .stdout
                == *content
        );
        for (to, expected) in &layouts {
            let decoded = sandbox.exits(0, &format!("gizmo decode -c --to {to} {from}.gzm"));
            assert!(decoded.stdout == *expected, "{from} to {to}");
        }
    }
}

#[test]
fn every_format_and_level_round_trips() {
    let text = event_lines(&spins(100_001));
    let sandbox = Sandbox::with("in", &text);
    for options in ["", "--best", "--classic", "--classic --exponent 0"] {
        let script = format!("gizmo encode {options} < in | gizmo decode");
        assert!(sandbox.run(&script).text() == text, "{options}");
        let empty = format!("gizmo encode {options} 2> note | gizmo decode");
        assert_eq!(sandbox.run(&empty).text(), "");
    }
    let size = |options| {
        sandbox
            .run(&format!("gizmo encode {options} < in"))
            .stdout
            .len()
    };
    assert!(size("--best") < size(""));
}

#[test]
fn the_classic_format_is_exact() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox
            .run("echo 1 | gizmo encode --classic --exponent 4")
            .stdout,
        [0x04, 0x0f]
    );
    let empty = sandbox.exits(0, "gizmo encode --classic --exponent 4");
    assert_eq!(empty.says("holds no events").stdout, [0x04, 0x07]);
}

#[test]
fn untidy_text_gives_the_same_stream_as_clean_text() {
    let sandbox = Sandbox::with(
        "in.csv",
        "\u{feff}Checks\r\nday;Up\r\n1;TRUE\r\n2;no\r\n3;1,0",
    );
    let table = sandbox.exits(0, "gizmo encode -qc --column up in.csv");
    table
        .says("in.csv: line 1: skipped the title")
        .says("line 2: skipped the header");
    assert_eq!(table.stdout, sandbox.run("echo 101 | gizmo encode").stdout);
}

#[test]
fn wrong_text_names_the_file_and_leaves_no_output() {
    let sandbox = Sandbox::with("in.txt", "1\n0\n2\n");
    sandbox
        .exits(1, "gizmo encode --rm in.txt")
        .says("in.txt: line 3: `2` is not an event");
    assert_eq!(sandbox.names(), ["in.txt"]);
}

#[test]
fn bit_order_is_remembered_and_can_be_changed() {
    let sandbox = Sandbox::with("in", [0xc0, 0x01]);
    sandbox.run("gizmo encode --from bits --bit-order msb in");
    assert_eq!(
        sandbox.run("gizmo decode -c --to positions in.gzm").text(),
        "0\n1\n15\n"
    );
    assert_eq!(
        sandbox
            .run("gizmo decode -c --to text --range ..3 in.gzm")
            .text(),
        "1\n1\n0\n"
    );
    assert_eq!(sandbox.run("gizmo decode -c in.gzm").stdout, [0xc0, 0x01]);
    assert_eq!(
        sandbox.run("gizmo decode -c --bit-order lsb in.gzm").stdout,
        [0x03, 0x80]
    );
    sandbox
        .exits(1, "echo 1 | gizmo encode | gizmo decode --bit-order msb")
        .says("--to bits");
}

#[test]
fn inversion_swaps_events_in_every_layout() {
    let sandbox = Sandbox::new();
    for encode in [
        "echo 0100 | gizmo encode --invert",
        "echo 1 | gizmo encode --invert --from positions --length 4",
        "echo 0 1 0 | gizmo encode --invert --from runs",
        "printf '\\002' | gizmo encode --invert --from bits --length 4",
    ] {
        let decode = |options| sandbox.run(&format!("{encode} | gizmo decode --to text {options}"));
        assert_eq!(decode("").text(), "1\n0\n1\n1\n");
        assert_eq!(decode("--invert").text(), "0\n1\n0\n0\n");
    }
}

#[test]
fn length_drops_padding_and_nothing_else() {
    let sandbox = Sandbox::with("padded", [0xff, 0, 0, 0]);
    sandbox.write("longer", [0xff, 0, 1]);
    let three =
        sandbox.run("gizmo encode -c --from bits --length 3 padded | gizmo decode --to text");
    assert_eq!(three.text(), "1\n1\n1\n");
    for (script, words) in [
        (
            "gizmo encode -c --from bits --length 3 longer",
            "more events than --length 3",
        ),
        (
            "gizmo encode -c --from bits --length 33 padded",
            "32 events, but --length is 33",
        ),
        (
            "echo 101 | gizmo encode --length 2",
            "more events than --length 2",
        ),
        (
            "echo 101 | gizmo encode --length 4",
            "3 events, but --length is 4",
        ),
        (
            "echo 2 2 | gizmo encode --from runs --length 5",
            "more events than --length 5",
        ),
        (
            "echo 5 | gizmo encode --from positions --length 5",
            "position 5 is past",
        ),
    ] {
        sandbox.exits(1, script).says(words);
    }
}

#[test]
fn sorting_accepts_any_order_and_duplicates() {
    let sandbox = Sandbox::with("in", "9 2 9 5");
    sandbox
        .exits(1, "gizmo encode --from positions in")
        .says("--sort");
    let sorted = sandbox.exits(
        0,
        "gizmo encode -c --from positions --sort in | gizmo decode",
    );
    assert_eq!(sorted.says("1 duplicate").text(), "2\n5\n9\n");
}

#[test]
fn what_a_layout_cannot_hold_is_mentioned_and_keeps_the_input() {
    for (to, content) in [("positions", &b"0\n1\n"[..]), ("bits", &[0x03])] {
        let sandbox = Sandbox::new();
        sandbox.run("echo 11000 | gizmo encode -o in.gzm");
        sandbox
            .exits(0, &format!("gizmo decode --rm --to {to} in.gzm"))
            .says("--length 5")
            .says("kept");
        assert_eq!(sandbox.read("in"), content);
        assert_eq!(sandbox.names(), ["in", "in.gzm"]);
    }
    let open = Sandbox::new().exits(1, "echo 10111 | gizmo encode | gizmo decode --to runs");
    assert_eq!(open.says("3 trues that no false closes").text(), "1\n");
}

#[test]
fn ranges_agree_with_slices_in_files_pipes_and_both_formats() {
    let bytes = noise(400_000);
    let event = |index: usize| bytes[index / 8] >> (index % 8) & 1 == 1;
    let sandbox = Sandbox::with("in", &bytes);
    sandbox.run("gizmo encode --from bits in; gizmo encode --from bits --classic in -o classic");
    for (start, mut end) in [(0, 70), (1_999_001, 2_000_900), (5, 5)] {
        // Runs need a range that ends in a false.
        while end > start && event(end - 1) {
            end += 1;
        }
        let events: Vec<bool> = (start..end).map(event).collect();
        let mut expected = layouts(&events);
        expected[2].1 = number_lines((start..end).filter(|&index| event(index))).into();
        for source in ["< in.gzm", "< classic"] {
            for (to, content) in &expected {
                let decode = format!("gizmo decode --range {start}..{end} --to {to}");
                for script in [
                    format!("{decode} {source}"),
                    format!("cat {source} | {decode}"),
                ] {
                    assert!(sandbox.exits(0, &script).stdout == *content, "{script}");
                }
            }
        }
    }
}

#[test]
fn ranges_at_and_past_the_end() {
    let sandbox = Sandbox::new();
    sandbox.run("echo 01110 | gizmo encode -o in.gzm");
    for decode in ["gizmo decode -c in.gzm", "cat in.gzm | gizmo decode"] {
        assert_eq!(
            sandbox.run(&format!("{decode} --range 3..")).text(),
            "1\n0\n"
        );
        assert_eq!(
            sandbox.run(&format!("{decode} --range 3..5")).text(),
            "1\n0\n"
        );
        assert_eq!(sandbox.run(&format!("{decode} --range 5..")).text(), "");
        let clipped = sandbox.exits(0, &format!("{decode} --range 3..9"));
        assert_eq!(clipped.says("ends after 5 events").text(), "1\n0\n");
        sandbox
            .exits(1, &format!("{decode} --range 6.."))
            .says("ends after 5 events");
        let cut = sandbox.exits(1, &format!("{decode} --range ..3 --to runs"));
        assert_eq!(cut.says("2 trues that no false closes").text(), "0\n");
    }
}

#[test]
fn huge_runs_take_no_time_for_each_event() {
    let huge = 1_u64 << 60;
    let sandbox = Sandbox::with("in", format!("{huge}\n3\n"));
    sandbox.run("gizmo encode --from runs in && gizmo test in.gzm && gizmo recover in.gzm");
    assert_eq!(sandbox.info("in.gzm")["trues"], huge + 3);
    assert_eq!(
        sandbox.run("gizmo decode -c in.recovered.gzm").stdout,
        sandbox.read("in")
    );
    let range = format!("gizmo decode --to text --range {}..{}", huge - 1, huge + 2);
    for script in [
        format!("{range} -c in.gzm"),
        format!("cat in.gzm | {range}"),
    ] {
        assert_eq!(sandbox.run(&script).text(), "1\n0\n1\n");
    }
    assert_eq!(
        sandbox
            .run("gizmo decode -c --to positions --range 1..3 in.gzm")
            .text(),
        "1\n2\n"
    );
    sandbox
        .exits(1, "gizmo decode --to text --max-output 1M in.gzm -o out")
        .says("--max-output");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn more_events_than_a_stream_holds_are_refused() {
    let sandbox = Sandbox::new();
    for (from, numbers) in [
        ("runs", "18446744073709551614 0"),
        ("positions", "18446744073709551615"),
    ] {
        sandbox.exits(1, &format!("echo {numbers} | gizmo encode --from {from}"));
    }
}

#[test]
fn output_exactly_at_the_limit_succeeds() {
    let sandbox = Sandbox::new();
    sandbox.run("echo 01110 | gizmo encode -o in.gzm");
    sandbox.run("gizmo decode -c --max-output 5 in.gzm");
    sandbox.run("gizmo decode -c --max-output 2 --range 2..4 in.gzm");
    sandbox.run("cat in.gzm | gizmo decode --max-output 2 --range 2..4");
    sandbox
        .exits(1, "gizmo decode -c --max-output 4 in.gzm")
        .says("--max-output");
}

#[test]
fn one_long_line_streams_in_little_memory() {
    let script = "ulimit -d 16384; head -c 50000000 /dev/zero | tr '\\0' 1 | gizmo encode | gizmo decode | wc -l";
    assert_eq!(Sandbox::new().run(script).text().trim(), "50000000");
}
