//! Text as people save it.

use super::read;
use crate::text::Kind;

const EVENTS: [u64; 4] = [1, 0, 0, 1];
const NUMBERS: [u64; 4] = [0, 17, 1200, 56789];

/// Checks `text` with each kind of line end and in each Unicode encoding.
#[track_caller]
fn assert_reads(text: &str, kind: Kind, column: Option<&str>, expected: &[u64]) {
    for line_end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", text.replace('\n', line_end));
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                let values = read(bytes, kind, column).map(|reading| reading.values);
                assert_eq!(values.as_deref(), Ok(expected), "{}", bytes.escape_ascii());
            }
        }
    }
}

#[test]
fn lists_of_events() {
    for text in [
        "1001",
        "10\n01\n",
        "1\n0\n0\n1",
        "\n\n1\n\n  \n0 \n\t0\n1\n\n\n",
        "1 0 0 1",
        "1 0\n0 1\n",
        "1,0,0,1\n",
        "1, 0,\n0, 1,\n",
        "1;0;0;1",
        "1\t0\t0\t1",
        "1,0;0\t1",
        "1,0,0\n1",
        "[1,0,0,1]",
        "[1, 0\n, 0, 1]",
        "[\n\ttrue,\n\tfalse,\n\tfalse,\n\ttrue,\n]\n",
        "['t', 'f', \"F\", \"T\"]",
        "TRUE\nFalse\nno\nYes",
        "y\nn\nno\ny",
        "\"1\"\n\" 0 \"\n\"0\"\n'1'",
        "\"1001\"",
        "1.0 0.0 0.00 1.",
        "1.000000000000000000e+00\n0.000000000000000000e+00\n0e0\n1E0",
        "up\n1\n0\n0\n1\n",
        "\"is up\"\n\"1,0\"\n\"0,0\"\nfalse\ntrue\n",
        "up,,\n1,,\n0,,\n0,,\n1,,\n",
        "2024 results\n\nup\n1\n0\n0\n1\n",
        "Exported,2024-01-02\nRows,4\n\nup\n1\n0\n0\n1\n",
        "Wins\n\"\"\nup\n1\n0\n0\n1\n",
        "Wins, by day\n1\n0\n0\n1\n",
        "Results:\n1, 0, 0, 1\n",
        "# seed 1\n10 01\n",
        "// spins\n[1, 0, 0, 1]",
    ] {
        assert_reads(text, Kind::Events, None, &EVENTS);
    }
}

#[test]
fn lists_of_numbers() {
    for text in [
        "0\n17\n1200\n56789",
        "0,17,1200,56789\n",
        "0, 17, 1200, 56789",
        "0 17;1200\t56789",
        "[0,17,1200,56789]",
        "0.0\n+17\n1.2e3\n5.6789E+04\n",
        "\"0\",\"17\",\"1200\",\"56789\"",
        "Hits\nposition\n0\n017\n1200\n56789\n",
    ] {
        assert_reads(text, Kind::RisingNumbers, None, &NUMBERS);
    }
}

#[test]
fn commas_that_cannot_be_thousands_separators() {
    let cases: [(&str, &[u64]); 6] = [
        ("[1,234]", &[1, 234]),
        ("1, 234", &[1, 234]),
        ("1,23", &[1, 23]),
        ("1,234,5678", &[1, 234, 5678]),
        ("1,2,3,\n4,567", &[1, 2, 3, 4, 567]),
        (
            "1,200,300,400,500,600,700,800",
            &[1, 200, 300, 400, 500, 600, 700, 800],
        ),
    ];
    for (text, expected) in cases {
        assert_reads(text, Kind::Numbers, None, expected);
    }
}

#[test]
fn large_numbers_are_exact() {
    let text = "18446744073709551615 9007199254740993.0 1e19";
    assert_reads(
        text,
        Kind::Numbers,
        None,
        &[u64::MAX, (1 << 53) + 1, 10_u64.pow(19)],
    );
}

#[test]
fn tables_by_name_and_by_number() {
    for text in [
        "day,up\n1,1\n2,0\n3,0\n4,1",
        "day;UP ;ms\na;1;1,5\nb;0,0;2,5\nc;0;3\nd;1;4\n",
        "day\tup\n1\tyes\n2\tno\n\n3\tno\n  \n4\tyes\n",
        "day, up, note\n1, 1, a\n2, 0, b\n3, 0, c\n4, 1, d\n",
        "\"a;b\",\"up\"\n\"x,y\",\"1\"\n\"two\nlines\",0\n\"\"\"\",0\n5\" disk,1\n",
        "\"Day\n(UTC)\",up\n1,1\n2,0\n3,0\n4,1\n",
        "day,up,\n1,1,\n2,0,\n,,\n3,0,\n4,1,\n,,\n",
        ",up\n0,True\n1,False\n2,False\n3,True\n",
        "Checks\n\nday,up\n1,1\n2,0\n3,0\n4,1\n",
        "Up\nday,up\n1,1\n2,0\n3,0\n4,1\n",
        "Checks,,\n,,\nday,up,ms\n1,1,5\n2,0,5\n3,0,5\n4,1,5\n",
        "Host,alpha\nRows,4\n\nday,up,ms\n1,1,5\n2,0,5\n3,0,5\n4,1,5\n",
        "kind,up\nfree,1\ntotal,0\nfree,0\ntotal,1\n",
        "sep=;\nday;up\n1;1\n2;0\n3;0\n4;1\n",
    ] {
        assert_reads(text, Kind::Events, Some("up"), &EVENTS);
        assert_reads(text, Kind::Events, Some("2"), &EVENTS);
    }
}

#[test]
fn tables_of_other_shapes() {
    for (text, column) in [
        ("a,1\nb,0\nc,0\nd,1\n", "2"),
        ("Checks\n1,5;1\n2,5;0\n3,5;0\n4,5;1\n", "2"),
        ("Checks\nup\n1\n0\n0\n1\n", "1"),
        ("y\n1\n0\n0\n1\n", "y"),
        ("UP,up\n0,1\n0,0\n0,0\n0,1\n", "up"),
    ] {
        assert_reads(text, Kind::Events, Some(column), &EVENTS);
    }
    let numbers = "id,at\na,0\nb,17\nc,1200\nd,56789\n";
    assert_reads(numbers, Kind::RisingNumbers, Some("at"), &NUMBERS);
}

#[test]
fn headers_in_legacy_code_pages() {
    for (page, name) in [
        (encoding_rs::WINDOWS_1252, "Réussi"),
        (encoding_rs::WINDOWS_1251, "Успех"),
        (encoding_rs::SHIFT_JIS, "成功表"),
    ] {
        let table = format!("day,{name}\n1,1\n2,0\n3,0\n4,1\n");
        let by_name = read(&page.encode(&table).0, Kind::Events, Some(name));
        assert_eq!(by_name.unwrap().values, EVENTS);
        let list = format!("{name}\n1\n0\n0\n1\n");
        assert_eq!(
            read(&page.encode(&list).0, Kind::Events, None)
                .unwrap()
                .values,
            EVENTS
        );
    }
}

#[test]
fn texts_without_values() {
    for text in ["", "\n \n", "[]", "# nothing yet\n"] {
        assert_reads(text, Kind::Events, None, &[]);
    }
    assert_reads("", Kind::Events, Some("up"), &[]);
    assert_reads("day,up\n", Kind::Events, Some("up"), &[]);
}

#[test]
fn whatever_is_skipped_is_mentioned() {
    let table = b"Checks\x1b[0m\r\n\r\nday,up\r\n1,1\r\n,\r\n2,0\r\n,\r\n";
    let expected = [
        "line 1: skipped the title `Checks\\u{1b}[0m`",
        "line 3: skipped the header `day,up`",
        "line 5: skipped an empty row, 2 in all",
    ];
    assert_eq!(
        read(table, Kind::Events, Some("up")).unwrap().notes,
        expected
    );
    let list = read(b"up\n1\n", Kind::Events, None).unwrap();
    assert_eq!(list.notes, ["line 1: skipped the header `up`"]);
}
