//! Other people's archives.

use super::harm::{HARMS, Harm};
use super::mail;
use crate::sandbox::{Sandbox, noise};

#[test]
fn an_old_archive_is_mended_whatever_befell_it() {
    let sandbox = Sandbox::with("notes", noise(2000));
    sandbox.run("tar cf old.tar notes");
    for (encoder, harms) in [
        ("uuencode old.tar | tr '`' ' '", &HARMS[1..]),
        ("base64", &HARMS),
    ] {
        sandbox.run(&format!("cat old.tar | {encoder} > post"));
        mail(&sandbox, "post", harms.iter().copied());
        let printed = sandbox.exits(0, "gizmo unarmor -f post && cmp post.payload old.tar");
        printed
            .says("ISO-2022-JP")
            .says(harms[0].repair().message());
    }
    sandbox.run("uuencode x < old.tar | tr '`' ' ' > post");
    mail(&sandbox, "post", [Harm::Stripping]);
    sandbox
        .exits(0, "gizmo unarmor < post | cmp - old.tar")
        .says("restored trailing spaces");
}

#[test]
fn the_begin_line_never_names_the_output() {
    let sandbox = Sandbox::with("data", "payload");
    let absolute = sandbox.path("absolute").display().to_string();
    sandbox.run("mkdir inner");
    for name in ["../outside", "inside", &absolute, "/dev/stdout"] {
        for option in ["", "-m"] {
            let printed = sandbox.run(&format!(
                "cd inner && uuencode {option} {name} < ../data > post.uu &&
                 gizmo unarmor -f post.uu && cmp post ../data && ls -A"
            ));
            assert_eq!(printed.text(), "post\npost.uu\n");
        }
    }
    assert_eq!(sandbox.names(), ["data", "inner"]);
    sandbox
        .exits(1, "gizmo unarmor inner/post.uu")
        .says("already exists");
}

#[test]
fn a_loss_is_a_failure_that_keeps_what_there_was() {
    let sandbox = Sandbox::with("data", noise(900));
    for (script, words, kept) in [
        ("uuencode x < data | head -n 11", "end line is missing", 450),
        (
            "uuencode x < data | sed '5s/./~/9'",
            "damaged beyond repair",
            855,
        ),
        ("uuencode -m x < data | sed '5s/.//'", "lost or gained", 900),
    ] {
        let printed = sandbox.exits(1, &format!("{script} | gizmo unarmor"));
        assert_eq!(
            printed.says(words).says("may be damaged").stdout.len(),
            kept
        );
    }
    for text in ["", "Hello\n", "Dear Bob,\n\nI forgot it.\n\nAlice\n"] {
        sandbox.write("letter", text);
        sandbox
            .exits(1, "gizmo unarmor letter")
            .says("no base64 or uuencode");
    }
    assert_eq!(sandbox.names(), ["data", "letter"]);
}

#[test]
fn a_last_line_of_one_character_repeated_is_no_ruled_line() {
    for count in (3..45_u8).step_by(3) {
        // In uuencode, each symbol of these bytes is also the count of their line.
        let group = (u32::from(count) * 0x04_1041).to_be_bytes();
        let last = group[1..].repeat(usize::from(count / 3));
        let sandbox = Sandbox::with("data", [noise(90), last].concat());
        sandbox.run("uuencode x < data | gizmo unarmor | cmp - data");
    }
}
