//! The worked examples, read from the pages themselves.

use crate::support::forge::{from_hex, sole_block};
use crate::support::plain::Plain;
use crate::support::structures::of_spans;
use crate::verdict::verdict;

const FORMAT: &str = include_str!("../../docs/format.md");
const MODELLED: &str = include_str!("../../docs/format/modelled.md");
const BYTES: &str = include_str!("../../docs/format/bytes.md");
const BWT: &str = include_str!("../../docs/format/bwt.md");
const RECORDS: &str = include_str!("../../docs/format/records.md");
const HUFFMAN: &str = include_str!("../../docs/format/huffman.md");
const EDGES: &str = include_str!("../../docs/format/edges.md");
const REPEATS: &str = include_str!("../../docs/format/repeats.md");
const TREND: &str = include_str!("../../docs/format/trend.md");
const FACTORS: &str = include_str!("../../docs/format/factors.md");
const PAIRS: &str = include_str!("../../docs/format/pairs.md");

/// The bytes that a line starts with.
fn leading_bytes(line: &str) -> Vec<u8> {
    let is_byte = |word: &&str| word.len() == 2 && u8::from_str_radix(word, 16).is_ok();
    let words = line.split(' ').take_while(is_byte);
    words.flat_map(from_hex).collect()
}

/// The bytes of the first stretch between two `fence`s that follows these words.
fn bytes_after(page: &str, words: &str, fence: &str) -> Vec<u8> {
    let fenced = page.split_once(words).expect(words).1.split(fence).nth(1);
    fenced.unwrap().lines().flat_map(leading_bytes).collect()
}

#[test]
fn the_classic_example() {
    let stream = bytes_after(FORMAT, "Twenty trues, a false and three trues", "```");
    let expected = Plain::of_streaks([(true, 20), (false, 1), (true, 3)]);
    assert_eq!(verdict(&stream), Ok(expected));
}

#[test]
fn the_framed_example() {
    let words = "The runs 20, 3, 41, 9, 0, 65 and 12, a flush, and then 1,000 trues";
    let runs = Plain::of_runs(&[20, 3, 41, 9, 0, 65, 12]);
    let expected = Plain::joined(&[runs, Plain::of_streaks([(true, 1000)])]);
    assert_eq!(verdict(&bytes_after(FORMAT, words, "```")), Ok(expected));
}

#[test]
fn the_modelled_examples() {
    let examples = MODELLED.split_once("## Examples").unwrap().1;
    let rows = examples.lines().filter(|line| line.starts_with('|'));
    let rows: Vec<Vec<&str>> = rows.map(|row| row.split('|').collect()).collect();
    assert!(rows.len() > 2);
    for cells in &rows[2..] {
        let words = cells[1..4]
            .iter()
            .flat_map(|cell| cell.split([' ', '(', ',', ')']));
        let numbers: Vec<u64> = words.filter_map(|word| word.parse().ok()).collect();
        let (counts, lengths) = numbers.split_at(2);
        let lengths = [lengths, &[counts[0] - lengths.iter().sum::<u64>()]].concat();
        let expected = Plain::of_streaks([true, false].into_iter().cycle().zip(lengths));
        for (codec, cell) in [(5, cells[4]), (6, cells[5])] {
            let payload = leading_bytes(cell.trim_matches([' ', '`']));
            let stream = sole_block(codec, counts, &payload);
            assert_eq!(verdict(&stream).as_ref(), Ok(&expected));
        }
    }
}

#[test]
fn the_byte_examples() {
    for (page, words, codec, text) in [
        (BYTES, "` in LZ77 are", 18, "abababababababab!"),
        (BWT, "and the payload is", 19, "mmiissiissiippii"),
        (RECORDS, "with codec 20 can be", 20, "a1b1c1d1e1f1g1h1i1j1!"),
    ] {
        let stream = sole_block(codec, &[text.len() as u64], &bytes_after(page, words, "`"));
        assert!(page.contains(text));
        assert_eq!(verdict(&stream), Ok(Plain::of_bytes(text)));
    }
}

#[test]
fn the_structured_examples() {
    for (page, words, codec) in [
        (HUFFMAN, "## Example", 8),
        (EDGES, "## Example", 9),
        (REPEATS, "**Repeats.**", 10),
        (REPEATS, "**As bytes.**", 11),
        (REPEATS, "**Difference.**", 12),
        (FACTORS, "## Example", 13),
        (TREND, "## Example", 14),
    ] {
        let example = page.split_once(words).expect(words).1;
        let sentence = example.split_once(" can be `").unwrap().0.trim();
        let (length, list) = sentence.split_once(" events, marks at ").unwrap();
        let length: u64 = length.strip_prefix("In ").unwrap().parse().unwrap();
        let marked = of_spans(list.replace(" and ", ", ").split(", ").map(|span| {
            let (first, last) = span.split_once(" to ").unwrap_or((span, span));
            (first.parse().unwrap(), last.parse::<u64>().unwrap() + 1)
        }));
        let rest = Plain::of_streaks([(false, length - marked.length())]);
        let payload = bytes_after(page, words, "`");
        let stream = sole_block(0x20 | codec, &[length, marked.trues()], &payload);
        assert_eq!(verdict(&stream), Ok(Plain::joined([&marked, &rest])));
    }
}

#[test]
fn the_example_of_pairs() {
    let rows = PAIRS.split_once("## Example").unwrap().1.lines();
    let restored = rows.filter_map(|row| {
        let (x, y) = row
            .strip_suffix(" |")?
            .rsplit_once("| ")?
            .1
            .split_once(", ")?;
        Some([x.parse().ok()?, y.parse().ok()?])
    });
    let stream = bytes_after(PAIRS, "## Example", "```");
    assert_eq!(
        verdict(&stream),
        Ok(Plain::of_pairs(&Vec::from_iter(restored)))
    );
}
