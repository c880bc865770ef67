//! Combining and querying, and Roaring's files.

use std::collections::BTreeSet;

use roaring::{RoaringBitmap, RoaringTreemap};

use crate::sandbox::{Sandbox, noise, number_lines};

fn with_sets() -> (Sandbox, [BTreeSet<usize>; 3]) {
    let sets =
        [(2, 9000), (3, 7000), (7, 8000)].map(|(step, end)| (0..end).step_by(step).collect());
    let sandbox = Sandbox::new();
    for (name, set) in ["a", "b", "c"].into_iter().zip(&sets) {
        sandbox.write(name, number_lines(BTreeSet::clone(set)));
    }
    sandbox.run("gizmo encode --from positions a b c");
    (sandbox, sets)
}

#[test]
fn a_combination_is_the_stream_of_its_positions() {
    let (sandbox, [a, b, c]) = with_sets();
    for (command, expected) in [
        ("and", &(&a & &b) & &c),
        ("or", &(&a | &b) | &c),
        ("xor", &(&a ^ &b) ^ &c),
        ("and-not", &(&a - &b) - &c),
    ] {
        let count = sandbox.run(&format!(
            "cat b.gzm | gizmo {command} --count a.gzm - c.gzm"
        ));
        assert_eq!(count.text(), format!("{}\n", expected.len()));
        sandbox.write("expected", number_lines(expected));
        sandbox.run(&format!(
            "gizmo {command} --best a.gzm b.gzm c.gzm -fo out &&
             gizmo encode --best --from positions --length 8999 -c expected | cmp - out"
        ));
    }
}

#[test]
fn a_query_prints_a_line_for_each_number() {
    let (sandbox, _) = with_sets();
    for (question, answers) in [
        (
            "--contains 6,7 --contains 18446744073709551615",
            "true\nfalse\nfalse\n",
        ),
        ("--rank 0,3,4,99999", "0\n1\n2\n2334\n"),
        ("--select 2333,0", "6999\n0\n"),
        ("--next 4,6", "6\n6\n"),
    ] {
        assert_eq!(
            sandbox.run(&format!("gizmo query b.gzm {question}")).text(),
            answers
        );
    }
    sandbox
        .exits(1, "gizmo query b.gzm --select 2334")
        .says("b.gzm: it has 2334 trues");
    sandbox
        .exits(1, "gizmo query b.gzm --next 7000")
        .says("no true at or after 7000");
    for misuse in [
        "query b.gzm",
        "query b.gzm --rank 1 --select 1",
        "query b.gzm --rank x",
        "and",
        "or - -",
        "or a.gzm --count -o out",
    ] {
        sandbox.exits(2, &format!("gizmo {misuse}"));
    }
}

#[test]
fn large_inputs_come_from_files_offsets_and_pipes() {
    let bits = noise(5 << 20);
    let (trues, sandbox) = (
        bits.iter().map(|byte| byte.count_ones()).sum::<u32>(),
        Sandbox::with("bits", bits),
    );
    sandbox.run("gizmo encode --from bits bits && (echo head; cat bits.gzm) > headed");
    for script in [
        "gizmo query bits.gzm --rank 99999999",
        "cat bits.gzm | gizmo and - bits.gzm --count",
        "(read line; gizmo query --rank 99999999) < headed",
    ] {
        assert_eq!(sandbox.run(script).text(), format!("{trues}\n"));
    }
    sandbox.run("gizmo or bits.gzm bits.gzm | cmp - bits.gzm");
    sandbox.run("ulimit -n 20 && gizmo or --count $(yes bits.gzm | head -n 22)");
}

#[test]
fn a_failure_names_its_file_and_costs_none() {
    let (sandbox, _) = with_sets();
    sandbox.write("bits", noise(1 << 20));
    sandbox.run("gizmo encode --from bits bits && gizmo compress -o bytes a && gizmo encode --from runs --classic -o classic c");
    let mut damaged = sandbox.read("bits.gzm");
    damaged[700_000] ^= 1;
    sandbox.write("damaged", damaged);
    let names = sandbox.names();
    for (arguments, words) in [
        ("damaged -o out", "damaged: corrupt stream"),
        ("bytes -o out", "bytes: it holds bytes"),
        ("classic -o out", "needs a framed stream"),
        ("b -o out", "b: not a gizmo stream: it looks like text"),
        ("absent -o out", "absent: cannot open it"),
        ("b.gzm -fo b.gzm", "the input itself"),
        ("b.gzm >> b.gzm", "the input itself"),
        ("b.gzm -o c.gzm", "already exists"),
    ] {
        sandbox
            .exits(1, &format!("gizmo xor a.gzm {arguments}"))
            .says(words);
    }
    assert_eq!(sandbox.names(), names);
    let padded = sandbox.exits(
        0,
        "(cat b.gzm; head -c 9 /dev/zero) | gizmo query --select 1",
    );
    assert_eq!(padded.says("ignored 9 zero bytes").text(), "3\n");
}

/// Every kind of container, and values at the edges of containers.
fn containers() -> RoaringBitmap {
    let parts = [
        (0..100_000).step_by(1000),
        (300_000..600_000).step_by(3),
        (700_000..800_000).step_by(1),
    ];
    let mut bitmap: RoaringBitmap = parts
        .into_iter()
        .flatten()
        .chain([65_535, 65_536, u32::MAX])
        .collect();
    bitmap.optimize();
    bitmap
}

fn wide_file(buckets: &[(u32, &RoaringBitmap)]) -> Vec<u8> {
    let mut file = (buckets.len() as u64).to_le_bytes().to_vec();
    for (key, bitmap) in buckets {
        file.extend(key.to_le_bytes());
        bitmap.serialize_into(&mut file).unwrap();
    }
    file
}

#[test]
fn roaring_files_come_back_as_they_were() {
    let (bitmap, few) = (containers(), RoaringBitmap::from([0, 9]));
    let narrow = |bitmap: &RoaringBitmap| wide_file(&[(0, bitmap)]).split_off(12);
    let wide = wide_file(&[(0, &bitmap), (1, &few), (u32::MAX, &few)]);
    let wide_values = RoaringTreemap::deserialize_from(&wide[..]).unwrap();
    for (layout, file, values) in [
        (
            "roaring",
            narrow(&bitmap),
            Vec::from_iter(bitmap.iter().map(u64::from)),
        ),
        ("roaring", narrow(&RoaringBitmap::new()), Vec::new()),
        ("roaring64", wide, wide_values.iter().collect()),
        ("roaring64", wide_file(&[]), Vec::new()),
    ] {
        let sandbox = Sandbox::with("set", &file);
        sandbox.exits(
            0,
            &format!("gizmo encode --rm --from {layout} set && gizmo -d set.gzm"),
        );
        assert!(sandbox.read("set") == file, "{layout}");
        let listed = sandbox.run("gizmo decode -c --to positions set.gzm");
        assert!(
            listed
                .text()
                .lines()
                .map(|line| line.parse::<u64>().unwrap())
                .eq(values)
        );
    }
}

#[test]
fn roaring_takes_a_length_and_a_range() {
    let (sandbox, _) = with_sets();
    sandbox.run("gizmo decode --to roaring --range 10..20 b.gzm -o part");
    assert_eq!(
        RoaringBitmap::deserialize_from(&sandbox.read("part")[..]).unwrap(),
        [12, 15, 18].into()
    );
    sandbox
        .exits(1, "gizmo encode --from roaring --length 18 part")
        .says("position 18 is past");
    sandbox.run("gizmo encode --from roaring --length 50 part");
    sandbox
        .exits(0, "gizmo decode -f --rm part.gzm && test -e part.gzm")
        .says("--length 50");
}

#[test]
fn what_roaring_cannot_hold_and_what_is_not_roaring_are_refused() {
    let (bitmap, greatest) = (RoaringBitmap::from([5]), RoaringBitmap::from([u32::MAX]));
    let whole = wide_file(&[(0, &bitmap)]);
    let mut unsorted = wide_file(&[(0, &[1, 1 << 16].into())]).split_off(12);
    unsorted.swap(8, 12);
    let no_runs = [0x3b, 0x30, 0, 0, 1, 0, 0, 0, 0, 0, 0];
    for (layout, file, words) in [
        ("roaring", &whole[..], "--from roaring64"),
        ("roaring64", &whole[12..], "use --from roaring"),
        ("roaring", &whole[12..whole.len() - 1], "ends too soon"),
        ("roaring", &[], "ends too soon"),
        ("roaring", &unsorted, "not a whole 32-bit"),
        ("roaring", &no_runs, "not a whole 32-bit"),
        ("roaring64", &whole.repeat(2), "more follows"),
        (
            "roaring64",
            &wide_file(&[(1, &bitmap), (1, &bitmap)]),
            "out of order",
        ),
        ("roaring64", &wide_file(&[(u32::MAX, &greatest)]), "2^64"),
    ] {
        let sandbox = Sandbox::with("set", file);
        sandbox
            .exits(1, &format!("gizmo encode --from {layout} set"))
            .says(words);
        assert_eq!(sandbox.names(), ["set"]);
    }
    let sandbox = Sandbox::new();
    let past = sandbox.exits(
        1,
        "echo 5 4294967296 | gizmo encode --from positions | gizmo decode --to roaring",
    );
    assert!(
        past.says("position 4294967296")
            .says("roaring64")
            .stdout
            .is_empty()
    );
    sandbox
        .exits(
            1,
            "echo 1e18 | gizmo encode --from runs | gizmo decode --to roaring64",
        )
        .says("1 GiB");
}
