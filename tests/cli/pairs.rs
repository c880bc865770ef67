//! `quantize` and `restore`.

use crate::sandbox::Sandbox;

fn parse(text: &str) -> Vec<[f64; 2]> {
    let pairs = text.lines().map(|line| line.split_once(',').unwrap());
    pairs
        .map(|(x, y)| [x, y].map(|it| it.parse().unwrap()))
        .collect()
}

#[test]
fn a_table_is_restored_within_the_bound_as_the_library_restores_it() {
    let mut rng = fastrand::Rng::with_seed(1);
    let line = |_| format!("{:.6},{:.3e}\n", 51.0 + rng.f64(), rng.f64() - 0.5);
    let table = String::from_iter((0..3000).map(line));
    let (pairs, sandbox) = (parse(&table), Sandbox::with("track", &table));
    sandbox.run("gizmo quantize --max-error 1e-4 track");
    let stream = sandbox.read("track.gzm");
    assert!(stream == gizmo::quantize_pairs(&pairs, 1e-4).unwrap());
    let restored = parse(sandbox.run("gizmo restore -c track.gzm").text());
    assert!(restored == gizmo::restore_pairs(&stream, None).unwrap());
    for ([x, y], [near_x, near_y]) in pairs.iter().zip(restored) {
        assert!((x - near_x).hypot(y - near_y) <= 1e-4);
    }
    sandbox.run("gizmo -dc track.gzm | gizmo quantize --max-error 1e-4 | cmp - track.gzm");
    sandbox
        .run("gizmo quantize -c --armor --max-error 1e-4 track | gizmo unarmor | cmp - track.gzm");
    let info = sandbox.info("track.gzm");
    assert!(info["content"] == "pairs" && info["length"] == 3000 && info["max_error"] == 1e-4);
    sandbox
        .exits(1, "gizmo restore -c --max-output 2999 track.gzm")
        .says("raise --max-output");
}

#[test]
fn a_pair_that_cannot_be_kept_is_named_with_its_line() {
    for (value, cause) in [
        ("NaN", "NaN"),
        ("-inf", "infinity"),
        ("1e999", "infinity"),
        ("1e20", "too fine"),
    ] {
        let sandbox = Sandbox::with("track", format!("x,y\n1,2\n\n3,{value}\n"));
        sandbox
            .exits(1, "gizmo quantize --max-error 0.1 track")
            .says("line 4: cannot quantize pair 1,")
            .says(cause);
        assert_eq!(sandbox.names(), ["track"]);
    }
}

#[test]
fn a_stream_for_another_command_names_that_command() {
    let sandbox = Sandbox::new();
    sandbox.run("echo 1,2 | gizmo quantize --max-error 1 -o pairs");
    for command in [
        "decode -c",
        "decode -c --to roaring",
        "decompress -c",
        "and",
        "or",
        "xor",
        "and-not --count",
        "query --rank 1",
    ] {
        sandbox
            .exits(1, &format!("gizmo {command} pairs"))
            .says("pairs: it holds pairs of measurements")
            .says("use `gizmo restore`");
    }
    sandbox
        .exits(1, "echo 1 | gizmo encode | gizmo restore")
        .says("use `gizmo decode`");
    sandbox
        .exits(1, "echo 1 | gizmo compress | gizmo restore")
        .says("use `gizmo decompress`");
}

#[test]
fn recovery_leaves_out_the_lost_pairs_and_moves_no_others() {
    let mut records = vec![Vec::new(); 3];
    let mut quantizer = gizmo::Quantizer::new(0.3).unwrap();
    for (index, record) in records.iter_mut().enumerate() {
        quantizer
            .write(&[[index as f64, 1e13], [7.5, -2.0]], record)
            .unwrap();
        quantizer.flush(record).unwrap();
    }
    quantizer.finish(&mut records[2]).unwrap();
    records.push(gizmo::quantize_pairs(&[[5.0, 6.0]], 0.01).unwrap());
    let mut expected = gizmo::restore_pairs(&records.concat(), None).unwrap();
    expected.drain(2..4);
    records[1][12] ^= 1;
    let sandbox = Sandbox::with("track.gzm", records.concat());
    sandbox
        .exits(1, "gizmo recover track.gzm")
        .says("lost pairs 2..4, which are left out");
    assert_eq!(
        parse(sandbox.run("gizmo restore -c track.recovered.gzm").text()),
        expected
    );
}
