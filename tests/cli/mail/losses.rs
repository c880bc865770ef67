//! What cannot be repaired goes through `recover`.

use crate::sandbox::{Sandbox, noise};

const BLOCK: usize = 500;

/// Noise is stored as it is, so a line of armour touches one block or two.
#[test]
fn a_lost_line_costs_only_the_blocks_that_it_touches() {
    let data = Vec::from_iter(noise(8 * BLOCK).iter().map(|byte| byte | 1));
    let sandbox = Sandbox::with("data", &data);
    sandbox.run(&format!("gizmo compress --block-size {BLOCK} data"));
    let stream = sandbox.read("data.gzm");
    let is_record = |&at: &usize| matches!(stream[at..], [0xf9, b'g' | b'b' | b'z', ..]);
    let starts = Vec::from_iter((0..stream.len()).filter(is_record));
    assert_eq!(starts.len(), 9);

    // The last three leave what follows a loss shifted by two, four and six bits.
    for (armor, markers, width) in [
        ("gizmo compress -c --armor --block-size 500 data", 1, 64),
        ("uuencode x < data.gzm", 1, 60),
        ("base64 -w 61 data.gzm", 0, 61),
        ("base64 -w 70 data.gzm", 0, 70),
        ("base64 -w 63 data.gzm", 0, 63),
    ] {
        let line_of = |offset: usize| 8 * offset / (6 * width);
        for line in [0, line_of(starts[2] + 250), line_of(starts[5])] {
            let number = line + markers + 1;
            sandbox.run(&format!("{armor} | sed {number}d > letter"));
            sandbox.exits(1, "gizmo test letter").says("gizmo recover");
            let printed = sandbox.exits(1, "gizmo recover -f letter -o saved");

            let touches = |block: &usize| {
                let lost_bits = 6 * width * line..6 * width * (line + 1);
                lost_bits.start < 8 * starts[block + 1] && 8 * starts[*block] < lost_bits.end
            };
            let touched = Vec::from_iter((0..8).filter(touches));
            let lost = touched[0] * BLOCK..(touched[touched.len() - 1] + 1) * BLOCK;
            printed.says(&format!("lost bytes {lost:?}"));
            let mut expected = data.clone();
            expected[lost].fill(0);
            assert!(
                sandbox.run("gizmo -dc saved").stdout == expected,
                "{armor}: {number}"
            );
        }
    }
}

#[test]
fn a_garbled_line_a_missing_part_and_a_cut_are_named() {
    let sandbox = Sandbox::with("data", noise(8 * BLOCK));
    for style in ["--armor", "--armor=uu"] {
        sandbox.run(&format!(
            "gizmo compress -c {style} --block-size {BLOCK} data > letter"
        ));
        for (edit, words, loss) in [
            (
                "17s/./~/9",
                "damaged beyond repair",
                "lost bytes 500..1000,",
            ),
            (
                "17,30c Subject: part 3",
                "joined the parts",
                "lost bytes 500..1500,",
            ),
            ("40,$d", "end line is missing", "lost any bytes from 1500 "),
            ("1,3d", "begin line is missing", "lost bytes 0..500,"),
        ] {
            sandbox
                .exits(1, &format!("sed '{edit}' letter | gizmo recover > saved"))
                .says(words)
                .says(loss);
        }
    }
}
