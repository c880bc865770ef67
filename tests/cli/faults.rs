//! Inputs that are not what they seem, and outputs that would not hold their input.

use crate::sandbox::{Sandbox, noise, number_lines};

#[test]
fn a_framed_stream_whose_start_is_damaged_is_not_classic() {
    // The first has several blocks, and the second only one.
    for (size, byte, count) in [
        (1_200_000, 0, 1),
        (1_200_000, 0, 512),
        (1_200_000, 3, 200_000),
        (900, 0, 2),
        (900, 0x39, 1),
        (900, 0xff, 1),
    ] {
        let sandbox = Sandbox::with("in", noise(size));
        let mut stream = sandbox.run("gizmo encode --from bits < in").stdout;
        stream[..count].fill(byte);
        sandbox.write("bad.gzm", stream);
        for command in [
            "test",
            "info",
            "decode --rm",
            "decode -c",
            "decompress",
            "-d --rm",
            "-l",
        ] {
            let printed = sandbox.exits(1, &format!("gizmo {command} bad.gzm"));
            assert_eq!(
                printed
                    .says("start is damaged")
                    .says("gizmo recover")
                    .text(),
                ""
            );
        }
        sandbox
            .exits(1, "cat bad.gzm | gizmo test")
            .says("gizmo recover");
        assert_eq!(sandbox.names(), ["bad.gzm", "in"]);
    }
}

#[test]
fn a_zeroed_sector_that_nothing_can_explain_is_mentioned() {
    let sandbox = Sandbox::with("in.gzm", [vec![0; 512], noise(500), vec![0x7f]].concat());
    sandbox
        .exits(0, "gizmo -d --rm in.gzm")
        .says("a sector of zeros")
        .says("kept");
}

#[test]
fn a_classic_input_is_removed_only_if_the_user_vouches_for_it() {
    let sandbox = Sandbox::new();
    sandbox.run("echo 1101 | gizmo encode --classic -o in.gzm");
    for command in ["decode", "-d"] {
        sandbox
            .exits(0, &format!("gizmo {command} -f --rm in.gzm"))
            .says("add --classic");
        assert_eq!(sandbox.names(), ["in", "in.gzm"]);
    }
    sandbox.run("gizmo decode -f --rm --classic in.gzm");
    assert_eq!(sandbox.names(), ["in"]);
    assert_eq!(sandbox.read("in"), b"1\n1\n0\n1\n");
    sandbox
        .exits(1, "gizmo encode < in | gizmo decode --classic")
        .says("this one is framed");
}

#[test]
fn a_foreign_file_is_named() {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| "1\n0\n".encode_utf16().flat_map(bytes).collect();
    let with_noise = |mark: &[u8]| [mark, &noise(600)].concat();
    for (content, kind) in [
        (number_lines(0..1000).into(), "text"),
        (b"0101\n".into(), "text"),
        (b"\n\n# caf\xe9 notes, in a code page\n".into(), "text"),
        (b"\x1b[32mok\x1b[0m started\n".into(), "text"),
        (b"plain".into(), "text"),
        (utf16(u16::to_le_bytes), "UTF-16"),
        (utf16(u16::to_be_bytes), "UTF-16"),
        (with_noise(b"\x1f\x8b\x08"), "gzip"),
        (with_noise(b"\x28\xb5\x2f\xfd"), "zstd"),
        (with_noise(b"\x04\x22\x4d\x18"), "LZ4"),
        (with_noise(b"\xfd7zXZ\0"), "xz"),
        (with_noise(b"%PDF-1.7"), "PDF"),
    ] {
        let sandbox = Sandbox::with("in", content);
        for script in [
            "gizmo decode --max-output 1M < in",
            "gizmo test in",
            "gizmo info in",
            "gizmo -dc in",
            "gizmo decompress < in",
            "dd bs=1 < in 2> log | gizmo -t",
        ] {
            // Only UTF-16 cannot be told from a live stream by its first bytes.
            if kind != "UTF-16" || !script.starts_with("dd") {
                assert_eq!(
                    sandbox
                        .exits(1, script)
                        .says("looks like")
                        .says(kind)
                        .text(),
                    ""
                );
            }
        }
    }
}

#[test]
fn a_classic_stream_that_looks_foreign_still_opens() {
    let sandbox = Sandbox::with("short", b"\x0a\x41\x3f");
    assert_eq!(
        sandbox
            .run("gizmo decode --to positions < short | wc -l")
            .text()
            .trim(),
        "521"
    );
    sandbox.write("gzip", b"\x1f\x8b\x08\0\0\x7f");
    sandbox.exits(1, "gizmo info gzip").says("--classic");
    assert_eq!(sandbox.info("--classic gzip")["exponent"], 31);
    // A true in every 16 events looks much like UTF-16.
    sandbox.run("seq 2 16 999 | gizmo encode --from positions --classic --exponent 0 | gizmo info");
}

#[test]
fn a_classic_stream_is_never_added_to_a_file() {
    let sandbox = Sandbox::with("in", "1101");
    sandbox.run("gizmo encode --classic < in >> log");
    let before = sandbox.read("log");
    for script in [
        "gizmo encode --classic < in >> log",
        "gizmo encode --classic -f in -o /dev/fd/3 3>> log",
        "(gizmo encode --classic -c in; gizmo encode --classic -c in) > log",
    ] {
        sandbox.exits(1, script).says("cannot follow");
        assert_eq!(sandbox.read("log"), before);
    }
}

#[test]
fn an_input_stays_if_its_order_duplicates_or_padding_are_not_kept() {
    for (content, options, stays) in [
        (&b"7\n3\n"[..], "--from positions --sort", true),
        (b"3\n3\n", "--from positions --sort", true),
        (b"3\n7\n", "--from positions --sort", false),
        (b"\xff", "--from bits --length 4", true),
        (b"\x0f\0", "--from bits --length 4", true),
        (b"\x0f", "--from bits --length 4 --bit-order msb", true),
        (b"\x0f", "--from bits --length 4", false),
        (b"{\"up\":1}", "", true),
    ] {
        let sandbox = Sandbox::with("in", content);
        sandbox.exits(0, &format!("gizmo encode --rm {options} in"));
        assert_eq!(sandbox.path("in").exists(), stays, "{content:?} {options}");
    }
}

#[test]
fn zeros_after_a_stream_are_padding() {
    let text = number_lines(0..3000);
    for (options, zeros) in [("", 1), ("", 10_000), ("--block-size 1K", 300_000)] {
        let sandbox = Sandbox::with("in", &text);
        let mut stream = sandbox
            .run(&format!("gizmo compress {options} < in"))
            .stdout;
        stream.resize(stream.len() + zeros, 0);
        sandbox.write("out.gzm", &stream);
        for command in ["decompress", "test", "info", "recover", "-l"] {
            let printed = sandbox.exits(0, &format!("gizmo {command} out.gzm"));
            assert!(
                !printed
                    .says(&format!("ignored {zeros} zero byte"))
                    .stderr
                    .contains("lost")
            );
        }
        assert!(sandbox.read("out") == text.as_bytes());
        assert!(sandbox.run("gizmo -dc out.recovered.gzm").text() == text);
        stream.push(1);
        sandbox.write("out.gzm", &stream);
        sandbox.exits(1, "gizmo test out.gzm");
        sandbox.exits(1, "gizmo recover -f out.gzm");
    }
    let sandbox = Sandbox::new();
    sandbox.run("(echo 0110 | gizmo encode; head -c 99 /dev/zero) > in.gzm");
    let printed = sandbox.exits(0, "gizmo decode -c --range 2.. in.gzm");
    assert_eq!(printed.says("99 zero bytes").text(), "1\n0\n");
    assert_eq!(
        sandbox.exits(0, "gizmo decode -c --to runs in.gzm").text(),
        "0\n2\n"
    );
    sandbox
        .exits(1, "gizmo decode -c --to runs --invert in.gzm")
        .says("open run");
}

#[test]
fn zeros_in_place_of_the_end_record_are_damage() {
    let sandbox = Sandbox::with("in", noise(3000));
    let mut stream = sandbox.run("gizmo compress --block-size 1K < in").stdout;
    let end = stream
        .windows(2)
        .rposition(|pair| pair == b"\xf9z")
        .unwrap();
    stream[end..].fill(0);
    sandbox.write("in.gzm", stream);
    sandbox.exits(1, "gizmo test in.gzm").says("gizmo recover");
    sandbox.exits(1, "gizmo recover in.gzm").says("lost");
}

#[test]
fn recovery_tells_of_a_block_from_another_stream() {
    let sandbox = Sandbox::new();
    let mut content = noise(3 * 4096);
    let mut compress = |change: u8| {
        content[5000] ^= change;
        sandbox.write("in", &content);
        sandbox.run("gizmo compress --block-size 4K < in").stdout
    };
    let (mut stream, other) = (compress(0), compress(1));
    stream[..10_000].copy_from_slice(&other[..10_000]);
    sandbox.write("in.gzm", stream);
    sandbox
        .exits(1, "gizmo recover in.gzm")
        .says("from another stream");
    assert_eq!(sandbox.info("in.recovered.gzm")["length"], 3 * 4096);
}
