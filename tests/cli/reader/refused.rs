//! Text that is wrong or ambiguous: the message gives the line, the cause and the cure.

use super::read;
use crate::text::Kind;

/// Each case is a text, its faulty line, and words that the message must hold.
#[track_caller]
fn assert_refused(kind: Kind, column: Option<&str>, cases: &[(&str, u64, &str)]) {
    for &(text, line, words) in cases {
        for line_end in ["\n", "\r\n", "\r"] {
            let text = text.replace('\n', line_end);
            let result = read(text.as_bytes(), kind, column);
            let message = result.expect_err(&text.escape_debug().to_string());
            let place = message.split([':', ',']).next().unwrap();
            assert_eq!(place, format!("line {line}"), "{text:?}: {message}");
            assert!(message.contains(words), "{text:?}: {message}");
        }
    }
}

#[test]
fn wrong_events() {
    assert_refused(
        Kind::Events,
        None,
        &[
            ("1\n\n2\n", 3, "`2` is not an event; write 0 or 1"),
            ("2\n1\n", 1, "`2` is not an event"),
            ("-1\n1\n", 1, "`-1` is not an event"),
            ("NaN\n1\n", 1, "`NaN` is not an event"),
            ("up\n#N/A\n1\n", 2, "`#N/A` is not an event"),
            ("1 0 maybe 1", 1, "after value 2: `maybe`"),
            ("x 0 1 1\n0", 1, "`x` is not an event"),
            ("0101010121", 1, "after value 8: `2`"),
            ("0.5", 1, "`0.5` is not an event"),
            ("10.0", 1, "`10.0` is not an event"),
            ("1e1", 1, "`1e1` is not an event"),
            ("[true, null]", 1, "`null` is not an event"),
            ("hello\nworld\n", 1, "`hello` is not an event"),
            ("\x01\x02\x03", 1, "--from bits"),
            ("```\n1\n```", 1, "code fence"),
            ("1\n\"0\n1\n", 2, "quote is never closed"),
            (
                "y\n0\n1\n",
                1,
                "may be a header or an event; name it with --column",
            ),
        ],
    );
}

#[test]
fn empty_cells() {
    let empty = "a cell is empty";
    assert_refused(
        Kind::Events,
        None,
        &[
            ("1,,0", 1, empty),
            ("up\n\"\"\n0\n", 2, empty),
            ("1, ,0", 1, empty),
            ("1\t\t0", 1, empty),
            ("1\n,0", 2, empty),
            ("1,0,,\n", 1, empty),
            ("[1,\n,0]", 2, empty),
            ("[1,,]", 1, empty),
            ("up\n1\n\"\"\n0\n", 3, empty),
        ],
    );
    assert_refused(
        Kind::Events,
        Some("2"),
        &[
            ("day,up\n1,\n2,1\n", 2, empty),
            ("day,up\n1,1\n\n2, \n", 4, empty),
            ("a,\nb,1\n", 1, empty),
        ],
    );
    assert_refused(Kind::Events, Some("up"), &[("up\n1\n\"\"\n0\n", 3, empty)]);
}

#[test]
fn broken_arrays() {
    assert_refused(
        Kind::Events,
        None,
        &[
            ("\n[1,\n0", 2, "`[` is never closed"),
            ("[[1,0],[0,1]]", 1, "one flat array"),
            ("[1]\n[0]", 2, "one flat array"),
            ("[1]\n0", 2, "one flat array"),
            ("1 0]", 1, "one flat array"),
        ],
    );
}

#[test]
fn tables_without_a_column() {
    assert_refused(
        Kind::Events,
        None,
        &[
            (
                "day,up\n1,1\n",
                1,
                "2 columns, `day,up`; pick one with --column",
            ),
            (
                "Checks\nhost;state;up\nalpha;ok;1\nbeta;ok;0\n",
                2,
                "3 columns",
            ),
            (",up\n0,1\n1,0\n", 1, "2 columns"),
            ("0,1\n1,0\n", 2, "2 columns, or one list"),
            ("0\t1\n\t0\n", 2, "2 columns, or one list"),
            ("2024-01-02,1\n", 1, "--column"),
            ("n,up\n1,1\n", 1, "--column"),
            ("a b c\n0 1 1\n", 2, "several values"),
            ("up\n1\n0\n10\n", 4, "several values"),
            ("up\n1,0\n0,0\n", 2, "several values"),
        ],
    );
}

#[test]
fn wrong_numbers() {
    assert_refused(
        Kind::RisingNumbers,
        None,
        &[
            ("-3\n4\n", 1, "`-3` is negative"),
            ("3\n4.5\n", 2, "not a whole number"),
            ("3\n0x10\n", 2, "not a number"),
            ("at\nabout 3\n4\n", 2, "`about` is not a number"),
            ("18446744073709551616", 1, "too large"),
            ("1.23457E+11", 1, "rounded"),
            ("1,234", 1, "`1,234` may be one number or several"),
            (
                "5\n1,000,000\n",
                2,
                "`1,000,000` may be one number or several",
            ),
            ("1,234.0, 5,678.0", 1, "may be one number or several"),
            ("5\n\"1,234\"\n", 2, "thousands separator"),
            ("1.000", 1, "thousands separator"),
            ("at\n5\n6 234\n", 3, "several values"),
            ("3\n9\n7\n", 3, "7 follows 9; add --sort"),
            ("3 3", 1, "3 follows 3; add --sort"),
        ],
    );
}

#[test]
fn wrong_tables() {
    assert_refused(
        Kind::Events,
        Some("up"),
        &[
            (
                "Checks\nday,ok\n1,1\n",
                2,
                "no column named `up` in `day,ok`",
            ),
            ("up,up\n1,0\n", 1, "columns 1 and 2 are both named `up`"),
            ("day,up\n1,2\n2,1\n", 2, "`2` is not an event"),
            ("day,up\n\"a\nb\",1\n2,2\n", 4, "`2` is not an event"),
            ("ms,up\n5,1\n1,0,1\n", 3, "the row from `1` has 3"),
            ("up,ms\n1,5\n1", 3, "the row from `1` has 1"),
            ("day,up\n1,1\n2,0\nTotal,1\n", 4, "row of totals"),
            ("day,up\n1,1\nSum:,\n", 3, "row of totals"),
            ("up,note\n1,a\n0,\"b\n1,c\n", 3, "quote is never closed"),
        ],
    );
    assert_refused(
        Kind::Events,
        Some("2"),
        &[
            ("day,up\n1,maybe\n2,1\n", 2, "`maybe` is not an event"),
            ("a,2\nb,1\n", 1, "`2` is not an event"),
            ("x,y\n5,0\n6,1\n", 1, "may be a header or an event"),
            ("up\n1\n0\n", 1, "no column 2"),
        ],
    );
}
