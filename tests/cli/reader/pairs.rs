//! Two columns of numbers.

use std::io::Read;

use super::Pieces;
use crate::text::{self, Column};

type Reading = Result<(Vec<[f64; 2]>, Vec<String>), String>;

fn read_from(input: impl Read, columns: Option<[&str; 2]>) -> Reading {
    let columns: Option<[Column; 2]> = columns.map(|both| both.map(|it| it.parse().unwrap()));
    let (mut pairs, mut notes) = (Vec::new(), Vec::new());
    let note = |note: &str| notes.push(note.to_owned());
    let result = text::read_pairs::<text::Error>(input, columns.as_ref(), note, |pair, _| {
        pairs.push(pair);
        Ok(())
    });
    result.map_err(|error| error.to_string())?;
    Ok((pairs, notes))
}

#[track_caller]
fn read(text: impl AsRef<[u8]>, columns: Option<[&str; 2]>) -> Reading {
    let rest = text.as_ref();
    let whole = read_from(rest, columns);
    assert_eq!(read_from(Pieces { rest, piece: 1 }, columns), whole);
    whole
}

const PAIRS: [[f64; 2]; 2] = [[1.5, -2.0], [1234.25, 0.125]];

#[test]
fn two_columns_need_no_option() {
    for text in [
        "1.5,-2\n1234.25,0.125\n",
        "x,y\r\n1.5,-2\r\n1234.25,0.125",
        "\u{feff}I\tQ\n1.5\t-2\n1234.25\t.125\n",
        "x;y\n1,5;-2\n1.234,25;0,125\n",
        "x,y\n\"1,5\",\"-2\"\n\"1 234,25\",\"0,125\"\n",
        "x, y\n+1.5, \u{2212}2\n\"1,234.25\", 1.25e-1\n",
        "x,y,\n1.5,-2,\n1234.25,0.125,\n",
        "Track of 9 March\n\n# made by hand\nx,y\n1.5,-2\n,\n\n1234.25,0.125\n\n",
        "1.5 -2\n1234.25 0.125\n",
        "x y\n1.5 -2\n1234.25 0.125\n",
    ] {
        let pairs = read(text, None).map(|(pairs, _)| pairs);
        assert_eq!(pairs, Ok(PAIRS.to_vec()), "{text:?}");
    }
    let utf16 = "\u{feff}1.5,-2\n1234.25,0.125\n".encode_utf16();
    let utf16 = Vec::from_iter(utf16.flat_map(u16::to_le_bytes));
    assert_eq!(read(utf16, None).unwrap().0, PAIRS);
    for empty in ["", "\n", "# nothing yet\n", "x,y\n"] {
        assert!(read(empty, None).unwrap().0.is_empty());
    }
}

#[test]
fn columns_are_picked_by_name_or_number() {
    for header in ["at,Lon,Lat", ",Lon,Lat"] {
        let text = format!("Ride 7\n{header}\n9:00,-2,1.5\n,,\n9:01,0.125,1234.25\n");
        for columns in [["lat", "LON"], ["3", "2"], ["3", "lon"]] {
            let (pairs, notes) = read(&text, Some(columns)).unwrap();
            assert_eq!(pairs, PAIRS);
            let expected = [
                "line 1: skipped the title `Ride 7`",
                &format!("line 2: skipped the header `{header}`"),
                "line 4: skipped an empty row, 1 in all",
            ];
            assert_eq!(notes, expected);
        }
    }
}

#[test]
fn what_is_wrong_or_ambiguous_is_refused_with_its_line() {
    for (text, columns, words) in [
        ("1,2,3\n", None, "line 1: there are 3 column(s)"),
        ("1\n2\n", None, "line 1: there are 1 column(s)"),
        ("x,y\n1,2\n3,\n", None, "line 3: a cell is empty"),
        ("1,\n3,4\n", None, "line 1: a cell is empty"),
        ("x,y\n#DIV/0!,2\n3,4\n", None, "line 2: `#DIV/0!` is not"),
        ("NA,NA\n3,4\n", None, "line 1: `NA` is not a number"),
        ("x,y\n1,2\n3,four\n", None, "line 3: `four` is not a number"),
        ("x,y\n1,2\n3,4,5\n", None, "line 3: the header has 2"),
        ("x;y\n1,234;2\n", None, "line 2: `1,234` may have"),
        ("x;y\n1.234;2\n", None, "line 2: `1.234` may have"),
        ("x;y\n1,5;2.5\n1,234;2\n", None, "line 3: `1,234` may have"),
        ("dear\nsir\n", None, "line 1: no row near the start"),
        ("x,y\n1,2\n", Some(["x", "z"]), "no column `z`"),
        ("1,2\n", Some(["1", "3"]), "no column `3`"),
        ("x,x,y\n1,2,3\n", Some(["x", "y"]), "several columns"),
        ("n,x,y\na,1,2\nTotal,1,2\n", Some(["x", "y"]), "totals"),
    ] {
        let message = read(text, columns).unwrap_err();
        assert!(message.contains(words), "{text:?}: {message}");
    }
}
