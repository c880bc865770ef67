//! `test` and `recover`, and what the other commands make of a damaged stream.

use std::ops::Range;

use crate::sandbox::{Sandbox, noise};

const NOISE_BYTES: usize = 1_500_000;

/// A sandbox with `good.gzm`, which `command` makes of noise in several blocks, and `bad.gzm`.
fn damaged(command: &str, damage: fn(Vec<u8>) -> Vec<u8>) -> Sandbox {
    let sandbox = Sandbox::with("good", noise(NOISE_BYTES));
    sandbox.run(&format!("gizmo {command} good"));
    sandbox.write("bad.gzm", damage(sandbox.read("good.gzm")));
    sandbox
}

fn flip_a_bit(mut stream: Vec<u8>) -> Vec<u8> {
    let middle = stream.len() / 2;
    stream[middle] ^= 4;
    stream
}

fn drop_bytes(mut stream: Vec<u8>) -> Vec<u8> {
    stream.drain(700_000..700_010);
    stream
}

fn flip_the_first_bit(mut stream: Vec<u8>) -> Vec<u8> {
    stream[0] ^= 0x80;
    stream
}

fn cut_in_half(mut stream: Vec<u8>) -> Vec<u8> {
    stream.truncate(stream.len() / 2);
    stream
}

/// The one range that `recover` lists.
fn lost_range(stderr: &str) -> Range<usize> {
    let ranges: Vec<_> = stderr
        .split_whitespace()
        .filter_map(|word| word.split_once(".."))
        .collect();
    let [(start, end)] = ranges[..] else {
        panic!("{stderr}");
    };
    start.parse().unwrap()..end.trim_end_matches(',').parse().unwrap()
}

#[test]
fn test_checks_every_file_and_writes_nothing() {
    let sandbox = damaged("encode --from bits", flip_a_bit);
    sandbox.write("empty.gzm", "");
    let before = sandbox.names();
    let printed = sandbox.exits(1, "gizmo test bad.gzm empty.gzm good.gzm");
    printed
        .says("bad.gzm: corrupt stream at byte")
        .says("empty.gzm: truncated");
    assert!(!printed.stderr.contains("good.gzm"));
    assert_eq!((printed.text(), sandbox.names()), ("", before));
    sandbox.exits(1, "(cat good.gzm; echo more) | gizmo test");
    sandbox
        .exits(0, "echo 1 | gizmo encode --classic | gizmo test")
        .says("no checksum");
}

#[test]
fn decoding_prints_what_is_good_but_leaves_no_file() {
    let sandbox = damaged("encode --from bits", flip_a_bit);
    let printed = sandbox.exits(1, "gizmo decode -c bad.gzm");
    printed.says("gizmo recover");
    assert!(!printed.stdout.is_empty() && noise(NOISE_BYTES).starts_with(&printed.stdout));
    sandbox.exits(1, "gizmo decode --rm bad.gzm");
    sandbox.exits(1, "gizmo info bad.gzm");
    assert_eq!(sandbox.names(), ["bad.gzm", "good", "good.gzm"]);
}

#[test]
fn a_range_seeks_past_damage() {
    let sandbox = damaged("encode --from bits", flip_a_bit);
    let range = format!(
        "gizmo decode -c --range {}.. bad.gzm",
        8 * (NOISE_BYTES - 10)
    );
    assert_eq!(
        sandbox.run(&range).stdout,
        noise(NOISE_BYTES)[NOISE_BYTES - 10..]
    );
}

#[test]
fn a_range_before_a_cut_can_be_read() {
    let sandbox = damaged("encode --from bits", cut_in_half);
    assert_eq!(
        sandbox.run("gizmo decode -c --range 8..24 bad.gzm").stdout,
        noise(NOISE_BYTES)[1..3]
    );
}

#[test]
fn recovery_fills_the_listed_range_and_keeps_the_rest_in_place() {
    for damage in [flip_a_bit, drop_bytes] {
        for (command, restore, units_per_byte) in [
            ("encode --from bits --bit-order msb", "decode", 8),
            ("compress --block-size 64K", "decompress", 1),
        ] {
            let sandbox = damaged(command, damage);
            let lost = lost_range(&sandbox.exits(1, "gizmo recover bad.gzm").stderr);
            assert!(lost.start > 0 && lost.end < NOISE_BYTES * units_per_byte);
            let mut expected = noise(NOISE_BYTES);
            for unit in lost {
                let mask = if units_per_byte == 8 {
                    0x80 >> (unit % 8)
                } else {
                    0xff
                };
                expected[unit / units_per_byte] &= !mask;
            }
            let restored = sandbox.run(&format!("gizmo {restore} -c bad.recovered.gzm"));
            assert!(restored.stdout == expected, "{command}");
        }
    }
}

#[test]
fn recovery_of_a_stream_with_no_end_saves_its_start() {
    let sandbox = damaged("encode --from bits", cut_in_half);
    sandbox
        .exits(1, "gizmo recover < bad.gzm > saved.gzm")
        .says("lost any events from");
    let saved = sandbox.exits(0, "gizmo decode -c saved.gzm").stdout;
    assert!(
        saved.len() > NOISE_BYTES / 4 && noise(NOISE_BYTES).starts_with(&saved[..saved.len() - 1])
    );
}

#[test]
fn recovery_of_a_sound_stream_succeeds_and_of_a_foreign_file_writes_nothing() {
    let sandbox = Sandbox::with("foreign.gzm", "not a stream at all");
    sandbox.exits(1, "gizmo recover foreign.gzm");
    assert_eq!(sandbox.names(), ["foreign.gzm"]);
    sandbox
        .exits(1, "echo 1 | gizmo encode --classic | gizmo recover")
        .says("only the framed");
    sandbox.run("echo 0110 | gizmo encode | gizmo recover -o sound.gzm");
    assert_eq!(
        sandbox.run("gizmo decode -c sound.gzm").text(),
        "0\n1\n1\n0\n"
    );
}

#[test]
fn recovery_keeps_positions_when_the_start_is_lost() {
    let sandbox = damaged("compress --block-size 64K", flip_the_first_bit);
    let lost = lost_range(&sandbox.exits(1, "gizmo recover bad.gzm").stderr);
    let mut expected = noise(NOISE_BYTES);
    expected[..64 << 10].fill(0);
    assert_eq!(lost, 0..64 << 10);
    assert!(sandbox.run("gizmo decompress -c bad.recovered.gzm").stdout == expected);
}
