//! Tells what a file is that is not gizmo's. Any byte below 64 may start a classic stream, so such
//! a file would otherwise decode, and perhaps to terabytes.

use gizmo::{Decoder, Progress};

use crate::failure::Failure;

/// A greater first byte is no exponent.
pub const MAX_EXPONENT: u8 = 63;

/// The most that is looked at.
pub const SAMPLE_BYTES: usize = 512;

/// Compressed data of this length is not text by chance.
const SURE_TEXT_BYTES: usize = 16;

const ESCAPE: u8 = 0x1b;

/// The offset of each mark, the mark, and what has it. None is so short that a classic stream is
/// likely to hold it.
const MARKS: [(usize, &[u8], &str); 23] = [
    (0, b"\x1f\x8b\x08", "a gzip file"),
    (0, b"\x1f\x9d\x90", "a compress (.Z) file"),
    (0, b"\x28\xb5\x2f\xfd", "a zstd file"),
    (1, b"\x2a\x4d\x18", "a zstd file"),
    (0, b"\x04\x22\x4d\x18", "an LZ4 file"),
    (0, b"\x02\x21\x4c\x18", "an LZ4 file"),
    (0, b"\xfd7zXZ\0", "an xz file"),
    (0, b"BZh", "a bzip2 file"),
    (0, b"LZIP", "an lzip file"),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive"),
    (0, b"PK\x03\x04", "a zip archive"),
    (0, b"!<arch>\n", "an ar archive"),
    (257, b"ustar", "a tar archive"),
    (0, b"%PDF-", "a PDF file"),
    (0, b"\x89PNG", "a PNG image"),
    (0, b"\xff\xd8\xff", "a JPEG image"),
    (4, b"ftyp", "an MP4 file"),
    (0, b"\x1a\x45\xdf\xa3", "a Matroska file"),
    (0, b"\0asm\x01", "a WebAssembly module"),
    (0, b"\x7fELF", "a program"),
    (0, b"PAR1", "a Parquet file"),
    (0, b"\x93NUMPY", "a NumPy array"),
    (0, b"\x3a\x30\0\0", "a Roaring bitmap"),
];

/// Whether more than `head` is needed to tell. A live classic stream is seldom held up by this.
pub fn is_undecided(head: &[u8]) -> bool {
    let starts_mark = |&(offset, mark, _): &(usize, &[u8], &str)| {
        offset == 0 && head.len() < mark.len() && mark.starts_with(head)
    };
    MARKS.iter().any(starts_mark) || (head.len() < SURE_TEXT_BYTES && is_text(head))
}

/// What a file that starts with `head` looks like, unless that is a classic stream or nothing known.
pub fn kind_of(head: &[u8]) -> Option<&'static str> {
    let head = &head[..head.len().min(SAMPLE_BYTES)];
    let has_mark = |(offset, mark, _): &&(usize, &[u8], &str)| {
        head.get(*offset..).is_some_and(|at| at.starts_with(mark))
    };
    if let Some((.., kind)) = MARKS.iter().find(has_mark) {
        return Some(kind);
    }
    if is_utf16(head) {
        return Some("text in UTF-16");
    }
    // A short classic stream may be all printable. Text seldom ends as one must, and without a line end.
    let is_chance = head.len() < SURE_TEXT_BYTES && !head.ends_with(b"\n") && is_stream(head);
    (!head.is_empty() && is_text(head) && !is_chance).then_some("text")
}

/// The failure for a file that starts with `head`, and looks like `kind`.
pub fn refusal(head: &[u8], kind: &str) -> Failure {
    let cure = match head[0] {
        ..=MAX_EXPONENT => "; if it is a classic one, use `gizmo decode --classic`",
        _ => "",
    };
    Failure::new(format!("not a gizmo stream: it looks like {kind}{cure}"))
}

/// Whether `head` is text in any encoding that [`kind_of`] knows, ISO-2022-JP too.
pub fn is_any_text(head: &[u8]) -> bool {
    let mut sample = head[..head.len().min(SAMPLE_BYTES)].to_vec();
    for at in 0..sample.len() {
        if let [ESCAPE] | [ESCAPE, b'(' | b'$'] | [ESCAPE, b'(' | b'$', b'B' | b'J' | b'@', ..] =
            sample[at..]
            && sample.len() >= SURE_TEXT_BYTES
        {
            sample[at] = b' ';
        }
    }
    kind_of(&sample).is_some_and(|kind| kind.starts_with("text"))
}

fn is_printable(byte: u8) -> bool {
    !byte.is_ascii_control() || byte.is_ascii_whitespace()
}

fn is_text(head: &[u8]) -> bool {
    let is_utf8 = str::from_utf8(head).map_or_else(|error| error.error_len().is_none(), |_| true);
    let is_code_page = head.iter().filter(|byte| !byte.is_ascii()).count() <= head.len() / 8;
    // Logs have colours, but an escape is also a likely exponent.
    let is_colour =
        |rest: &[u8]| rest.starts_with(&[ESCAPE, b'[']) && head.len() >= SURE_TEXT_BYTES;
    (0..head.len()).all(|at| is_printable(head[at]) || is_colour(&head[at..]))
        && (is_utf8 || is_code_page)
}

/// Sparse events at exponent 0 have zeros in every other byte too, but not lines of words.
fn is_utf16(head: &[u8]) -> bool {
    let (units, _) = head.as_chunks::<2>();
    [0, 1].into_iter().any(|low| {
        let mut letters = units.iter().map(|unit| unit[low]);
        units.iter().all(|unit| unit[1 - low] == 0)
            && letters.clone().all(is_printable)
            && letters.clone().any(|byte| byte.is_ascii_alphanumeric())
            && (head[0] != 0 || letters.any(|byte| byte == b'\n'))
    })
}

pub fn is_stream(bytes: &[u8]) -> bool {
    let mut decoder = Decoder::default();
    let mut progress = decoder.open(bytes).and_then(|()| decoder.verify());
    while let Ok(Progress::Filled(_)) = progress {
        progress = decoder.verify();
    }
    progress.is_ok()
}
