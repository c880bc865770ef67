//! JSON Lines.

use super::{read, read_where};
use crate::text::Kind;

#[test]
fn a_key_is_read_from_each_object() {
    for (text, column) in [
        (
            "{\"up\":true,\"n\":\"}\\\"\"}\n\n{\"n\":{\"up\":1},\"up\":0}",
            Some("up"),
        ),
        (
            "\u{feff}{\"Up\": \"yes\"}\r\n{\"\\u0055p\": 0.0}\r\n",
            Some("up"),
        ),
        ("# {log}\n{\"up\":1}\n// {\"up\":1}\n{\"up\":0}", None),
        ("{\n  \"up\": 1\n}\n{\n  \"up\": 0\n}\n", None),
        (
            "[\n{\"up\":1,\"x\":NaN},\n{\"up\":0,\"x\":-Infinity}]",
            Some("up"),
        ),
        ("{\"a\":{\"b.c\":1}}\n{\"a.b.c\":0}\n", Some("a.b.c")),
        ("{\"7\":1,\"8\":0}{\"7\":0}", Some("7")),
    ] {
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [text.as_bytes(), &utf16] {
            assert_eq!(
                read(bytes, Kind::Events, column).unwrap().values,
                [1, 0],
                "{text}"
            );
        }
    }
    let large = read(b"{\"at\":18446744073709551614}", Kind::Numbers, Some("at"));
    assert_eq!(large.unwrap().values, [u64::MAX - 1]);
}

#[test]
fn null_and_a_missing_key_are_empty_to_a_condition() {
    let text = "{}\n{\"v\":null}\n{\"v\":\"\"}\n{\"v\":500}\n{\"v\":\"404\"}\n";
    assert_eq!(read_where(text, "v=").unwrap().values, [1, 1, 1, 0, 0]);
    assert_eq!(read_where(text, "v>=404").unwrap().values, [0, 0, 0, 1, 1]);
    assert!(read_where(text, "w=").unwrap_err().contains("no key `w`"));
}

#[test]
fn faults_are_refused_with_their_line() {
    let deep = format!("{{\"up\":{}", "{\"a\":[".repeat(20_000));
    for (second, words) in [
        ("{\"up\":null}", "`null` is not an event"),
        ("{\"down\":1}", "no key `up` among `down`"),
        ("{\"up\":1,\"up\":0}", "two values"),
        ("{\"up\":1,}", "not JSON"),
        ("{'up':1}", "not JSON"),
        ("{\"up\":1", "never closed"),
        ("{\"up\n{\"up\":1}", "never closed"),
        ("true", "outside the JSON objects"),
        (&deep, "never closed"),
    ] {
        let text = format!("{{\"up\":1}}\n{second}\n");
        let error = read(text.as_bytes(), Kind::Events, Some("up")).unwrap_err();
        assert!(
            error.starts_with("line 2: ") && error.contains(words),
            "{error}"
        );
    }
    let error = |text: &str| read(text.as_bytes(), Kind::Events, None).unwrap_err();
    assert!(error("{\"a\":1,\"b\":0}").contains("2 keys, `a, b`; pick one with --column"));
    assert!(error("[{\"a\":1},").contains("no `]`"));
}
