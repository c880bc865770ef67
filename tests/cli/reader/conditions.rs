//! `--where`.

use super::read_where;

#[track_caller]
fn events(text: impl AsRef<[u8]>, condition: &str) -> String {
    let reading = read_where(text, condition).unwrap();
    reading.values.iter().map(u64::to_string).collect()
}

/// A table whose column `v` has these cells.
fn table(cells: &[&str]) -> String {
    let rows = cells.iter().map(|cell| format!("7,\"{cell}\"\n"));
    format!("id,v\n{}", String::from_iter(rows))
}

#[test]
fn numbers_are_compared_by_value() {
    let text = table(&["9", "10", "1e1", "10.5", "-11", "", "NA", "+10.00"]);
    for (condition, expected) in [
        ("v=10", "01100001"),
        ("V == 10", "01100001"),
        ("v!=10", "10011110"),
        ("v<10", "10001000"),
        ("v<=10", "11101001"),
        ("v>10", "00010000"),
        ("2>=10", "01110001"),
        ("v>-11.5", "11111001"),
        ("v=", "00000100"),
        ("v!=", "11111011"),
        ("v=NA", "00000010"),
        ("v='10'", "01000000"),
    ] {
        assert_eq!(events(&text, condition), expected, "{condition}");
    }
    let notes = read_where(&text, "v>10").unwrap().notes;
    assert_eq!(
        notes[1],
        "line 7: an empty cell has no value to compare and counts as false, 2 in all"
    );
    assert_eq!(
        events(
            table(&["9007199254740993", "9007199254740992"]),
            "v>9007199254740992"
        ),
        "10"
    );
    assert_eq!(events(table(&["-0", "0.0", "0.001", "inf"]), "v>0"), "0011");
    assert_eq!(events(table(&["01234", "1234"]), "v=01234"), "10");
}

#[test]
fn separators_are_read_where_they_are_clear() {
    assert_eq!(
        events(
            table(&["1,234.5", "1,234", "1 234", "1,234,567", "999"]),
            "v>1000"
        ),
        "11110"
    );
    assert_eq!(events("id;v\n1;0,5\n2;1.234\n3;1,234\n", "v>1000"), "010");
    assert_eq!(events(table(&["1.234"]), "v>1000"), "0");
    assert_eq!(events(table(&["1,234"]), "v>1"), "1");
}

#[test]
fn words_dates_and_truths_are_compared_as_such() {
    let words = table(&["ok", " ok ", "OK", "a=b", "fail"]);
    assert_eq!(events(&words, "v=ok"), "11000");
    assert_eq!(events(&words, "v=a=b"), "00010");
    assert_eq!(events(&words, "v<g"), "00111");
    assert_eq!(
        read_where(&words, "v=ok").unwrap().notes[1],
        "line 4: `OK` does not count as `ok`, 1 in all"
    );
    let near = read_where(table(&["ok.", "ｏｋ", "okay"]), "v=ok").unwrap();
    assert!(near.notes[1].ends_with("2 in all"));
    assert_eq!(events(b"id,v\n1,caf\xe9\n2,tea\n", "v=café"), "10");
    assert_eq!(
        events(table(&["TRUE", "True", "false", "1", ""]), "v=true"),
        "11010"
    );
    let dates = table(&[
        "2024-02-29",
        "2024/3/1",
        "2024-03-01 00:00:00.5",
        "2024-03-01T00:30+01:00",
        "2023-12-31",
    ]);
    assert_eq!(events(&dates, "v>=2024-03-01"), "01110");
    assert_eq!(events(&dates, "v>2024-03-01T00:00Z"), "00100");
    assert_eq!(events(table(&["9:30", "10:00:01"]), "v<10:00"), "10");
}

#[test]
fn the_header_is_found_or_its_absence() {
    for (text, condition, expected) in [
        ("Report\n\nday;status\nMon;bad\nTue;ok\n", "status=ok", "01"),
        ("status,,\nday,status,x\nMon,ok,y\n", "status=ok", "1"),
        ("status\nbad\nok\n", "status=ok", "01"),
        ("note\n\na\n\nb\n\n", "note=", "10101"),
        ("day,note\n1,\n2,x\n", "note=", "10"),
        ("day,status\n1,bad\n2,ok\n", "2=ok", "01"),
        ("1,bad\n2,ok\n", "2=ok", "01"),
        ("a,NA\nb,5\n", "2>1", "01"),
        ("day,status\n", "status=ok", ""),
    ] {
        assert_eq!(events(text, condition), expected, "{text:?}");
    }
}

#[test]
fn utf16_needs_no_mark_in_any_script() {
    for name in ["état", "дата", "адрес", "姓名", "あ", "第一"] {
        let text = format!("{name},v\nx,ok\ny,no\n");
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let text: Vec<u8> = text.encode_utf16().flat_map(bytes).collect();
            assert_eq!(events(&text, &format!("{name}=y")), "01", "{name}");
        }
    }
}

#[test]
fn what_cannot_be_compared_is_refused() {
    for (text, condition, words) in [
        (
            &*table(&["1", "12 ms"]),
            "v>5",
            "line 3: `12 ms` is not a number",
        ),
        (&table(&["1,234"]), "v>5", "thousands separator"),
        ("id;v\n1;1.234\n", "v>5", "thousands separator"),
        (
            &table(&["01/02/2024"]),
            "v=2024-01-02",
            "cannot be compared",
        ),
        (
            &table(&["2024-01-02 11:00"]),
            "v>10:00",
            "cannot be compared",
        ),
        (&table(&["o\0k"]), "v=ok", "not text"),
        (&table(&["1"]), "w=1", "no column named `w`"),
        ("bob,bad\nal,ok\n", "2=ok", "may be a header or a row"),
        ("id,v\n1,ok\n2\n", "v=", "line 3: the header has 2 cell(s)"),
    ] {
        let error = read_where(text, condition).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}
