//! Help, misuse, completions and the manual page.

use crate::sandbox::Sandbox;

const COMMANDS: [&str; 18] = [
    "encode",
    "decode",
    "compress",
    "decompress",
    "and",
    "or",
    "xor",
    "and-not",
    "query",
    "quantize",
    "restore",
    "unarmor",
    "info",
    "test",
    "recover",
    "demo",
    "completions",
    "manual",
];

#[test]
fn misuse_exits_with_2_and_touches_nothing() {
    let sandbox = Sandbox::with("in", "1");
    for (arguments, words) in [
        ("--shrink in", "Usage"),
        ("-f encode in", "comes before its options"),
        ("--classic in", "needs -d"),
        ("-o out in in", "one file"),
        ("encode --width 0 in", "--width"),
        ("encode --width 4 --classic in", "--classic"),
        ("encode --from png --column 1 in", "--column"),
        ("encode --compatible 0.0 in", "0.1"),
        ("-T many in", "--threads"),
        ("encode --where up in", "quote < and >"),
        ("encode --where =1 in", "give a name"),
        ("encode --where 'a=>1' in", "the relation is one of"),
        ("encode --where 'a>' in", "take a number"),
        ("encode --where 'a>10ms' in", "take a number"),
        ("encode --where 'a>1/2/2024' in", "take a number"),
        ("encode --where a=1 --column a in", "--column"),
        ("encode --where a=1 --rm in", "--rm"),
        ("encode --where a=1 --from runs in", "--where"),
        ("encode --exponent 4 in", "--classic"),
        ("encode --classic --exponent 64 in", "64"),
        ("encode --classic --best in", "--best"),
        ("encode --classic -c in in", "cannot be joined"),
        ("encode --sort in", "--from positions"),
        (
            "encode --from positions --sort --flush-every 1 in",
            "--flush-every",
        ),
        ("encode --bit-order msb in", "--from bits"),
        ("encode --from bits --column 1 in", "--column"),
        ("encode --column 0 in", "count from 1"),
        ("encode --column 1 --rm in", "--rm"),
        ("encode --flush-every 0 in", "above zero"),
        ("encode --flush-every 1e99h in", "--flush-every"),
        ("encode -c --rm in", "--rm"),
        ("encode -c -o out in", "--output"),
        ("compress -o out in in", "one file"),
        ("decode --range 5..4 in", "ends before it starts"),
        ("decode --range 5 in", "A..B"),
        ("decode --range ..5 --rm in", "--rm"),
        ("decode --to text --bit-order msb in", "--to bits"),
        ("decode --max-output 99999999T in", "below 2^64"),
        ("encode --armor=hex in", "base64"),
        ("quantize in", "--max-error"),
        ("quantize --max-error 0 in", "above"),
        ("quantize --max-error -1 in", "above"),
        ("quantize --max-error nan in", "above"),
        ("quantize --max-error 1 --columns x in", "two names"),
        ("demo --probability 1", "below 1"),
        ("demo --probability 0/0", "below 1"),
    ] {
        sandbox.exits(2, &format!("gizmo {arguments}")).says(words);
    }
    assert_eq!(sandbox.names(), ["in"]);
}

#[test]
fn the_version_is_the_crate_s() {
    let expected = concat!("gizmo ", env!("CARGO_PKG_VERSION"), "\n");
    assert_eq!(Sandbox::new().run("gizmo --version").text(), expected);
}

#[test]
fn every_option_is_in_the_manual_page_the_completions_and_the_docs() {
    let sandbox = Sandbox::new();
    let page = sandbox.run("gizmo manual").text().replace("\\-", "-");
    assert_eq!(page.matches("\n.TH ").count(), 1);
    let scripts =
        ["bash", "zsh", "fish"].map(|shell| sandbox.run(&format!("gizmo completions {shell}")));
    for command in COMMANDS {
        let help = sandbox.run(&format!("gizmo {command} --help"));
        assert!(help.text().contains("Examples:"), "{command}");
        let section = page
            .split("\n.SS gizmo ")
            .find(|section| section.starts_with(command));
        let lines = help
            .text()
            .lines()
            .map(str::trim)
            .filter(|line| line.starts_with('-'));
        let options = lines.filter_map(|line| line.split_once("--")?.1.split([' ', '[']).next());
        for option in options.filter(|option| !["help", "version"].contains(option)) {
            assert!(
                section.unwrap().contains(&format!("--{option}")),
                "{command} --{option}"
            );
            assert!(
                crate::docs::PAGE.contains(&format!("--{option}")),
                "--{option}"
            );
            assert!(
                scripts.iter().all(|script| script.text().contains(option)),
                "--{option}"
            );
        }
    }
}
