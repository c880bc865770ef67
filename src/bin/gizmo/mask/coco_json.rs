//! Finds the one run-length mask in a JSON text, and spells its counts.

use std::fmt;
use std::io::{BufReader, Read};

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use crate::failure::{Failure, Result};

/// A mask's runs are held whole, at up to 12 bytes each.
pub const MAX_RUNS: usize = 1 << 25;

/// The parser holds each string whole.
const MAX_TEXT_BYTES: u64 = 256 << 20;

/// The first character of a compressed count. Each holds five bits, and one that says more follow.
const FIRST_CHARACTER: u8 = b'0';
const MORE: u8 = 0x20;
const SIGN: u8 = 0x10;

pub struct RunLengths {
    pub height: u32,
    pub width: u32,
    /// Falses and trues in turn, down the columns.
    pub counts: Vec<u32>,
    pub is_compressed: bool,
    /// The text has more than `size` and `counts`, as an annotation does.
    pub has_other_keys: bool,
}

pub fn read(text: impl Read) -> Result<RunLengths> {
    let mut text = BufReader::new(text).take(MAX_TEXT_BYTES);
    let mut parser = serde_json::Deserializer::from_reader(&mut text);
    let mut found = Found::default();
    let search = Search {
        found: &mut found,
        is_wanted: false,
    };
    if let Err(error) = search.deserialize(&mut parser).and_then(|_| parser.end()) {
        return Err(Failure::new(match text.limit() {
            0 => format!("a COCO mask may take {} MiB at most", MAX_TEXT_BYTES >> 20),
            _ if error.is_io() => format!("cannot read it: {error}"),
            _ => format!("not the JSON of one COCO mask: {error}"),
        }));
    }
    let (size, counts) = found.mask.ok_or_else(|| {
        Failure::new("there is no object with `size` and `counts`; polygons must be turned into run lengths first")
    })?;
    let Node::List(size) = size else {
        return Err(wrong_size());
    };
    let [height, width] = size[..] else {
        return Err(wrong_size());
    };
    let (counts, is_compressed) = match counts {
        Node::List(counts) => (counts, false),
        Node::Text(text) => (expand(text.as_bytes())?, true),
        _ => {
            return Err(Failure::new(
                "`counts` is neither a string nor a list of whole numbers from 0 to 2^32 - 1",
            ));
        }
    };
    let has_other_keys = found.has_other_keys;
    Ok(RunLengths {
        height,
        width,
        counts,
        is_compressed,
        has_other_keys,
    })
}

fn wrong_size() -> Failure {
    Failure::new("`size` is not [height, width], in whole numbers from 1 to 2^32 - 1")
}

pub fn too_many_runs() -> String {
    format!("a COCO mask may have {MAX_RUNS} runs at most; use PBM or PNG")
}

/// From the fourth on, a count is written as its difference from the last of the same value.
fn base(counts: &[u32], index: usize) -> i64 {
    if index > 2 {
        counts[index - 2].into()
    } else {
        0
    }
}

fn expand(text: &[u8]) -> Result<Vec<u32>> {
    let wrong = |cause: &str| Failure::new(format!("the compressed `counts` {cause}"));
    let mut counts = Vec::new();
    let (mut difference, mut shift) = (0_i64, 0);
    for &character in text {
        let code = character.wrapping_sub(FIRST_CHARACTER);
        if code >= 2 * MORE {
            let character = character.escape_ascii();
            return Err(wrong(&format!(
                "hold `{character}`, which is not among the characters from 0 to o"
            )));
        }
        if shift > 55 {
            return Err(wrong("hold a count of too many digits"));
        }
        difference |= i64::from(code & !MORE) << shift;
        shift += 5;
        if code & MORE == 0 {
            difference -= i64::from(code & SIGN != 0) << shift;
            let count = (difference + base(&counts, counts.len())).try_into();
            counts.push(count.map_err(|_| wrong("hold a count that is negative or too large"))?);
            (difference, shift) = (0, 0);
        }
        if counts.len() > MAX_RUNS {
            return Err(Failure::new(too_many_runs()));
        }
    }
    (shift == 0)
        .then_some(counts)
        .ok_or_else(|| wrong("end in the middle of a count"))
}

/// Appends count number `index` as it stands in a JSON string.
pub fn compress(counts: &[u32], index: usize, text: &mut Vec<u8>) {
    let mut rest = i64::from(counts[index]) - base(counts, index);
    loop {
        let code = rest as u8 & (MORE - 1);
        rest >>= 5;
        let is_last = rest == -i64::from(code & SIGN != 0);
        match FIRST_CHARACTER + code + if is_last { 0 } else { MORE } {
            b'\\' => text.extend(b"\\\\"),
            character => text.push(character),
        }
        if is_last {
            return;
        }
    }
}

/// A JSON value, as far as a mask could use it.
enum Node {
    Number(u32),
    List(Vec<u32>),
    Text(String),
    Other,
}

#[derive(Default)]
struct Found {
    /// `size` and `counts`.
    mask: Option<(Node, Node)>,
    has_other_keys: bool,
}

/// Walks a value, and keeps its content only if it `is_wanted`.
struct Search<'a> {
    found: &'a mut Found,
    is_wanted: bool,
}

impl Search<'_> {
    fn within(&mut self, is_wanted: bool) -> Search<'_> {
        Search {
            found: self.found,
            is_wanted,
        }
    }
}

impl<'a> DeserializeSeed<'a> for Search<'_> {
    type Value = Node;

    fn deserialize<D: de::Deserializer<'a>>(self, parser: D) -> Result<Node, D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'a> Visitor<'a> for Search<'_> {
    type Value = Node;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Node, E> {
        Ok(Node::Other)
    }

    fn visit_bool<E>(self, _: bool) -> Result<Node, E> {
        Ok(Node::Other)
    }

    fn visit_i64<E>(self, number: i64) -> Result<Node, E> {
        Ok(number.try_into().map_or(Node::Other, Node::Number))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Node, E> {
        Ok(number.try_into().map_or(Node::Other, Node::Number))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Node, E> {
        let whole = number as u32;
        Ok(if f64::from(whole) == number {
            Node::Number(whole)
        } else {
            Node::Other
        })
    }

    fn visit_str<E>(self, text: &str) -> Result<Node, E> {
        Ok(if self.is_wanted {
            Node::Text(text.to_owned())
        } else {
            Node::Other
        })
    }

    fn visit_seq<S: SeqAccess<'a>>(mut self, mut list: S) -> Result<Node, S::Error> {
        let mut numbers = self.is_wanted.then(Vec::new);
        while let Some(node) = list.next_element_seed(self.within(false))? {
            match (node, &mut numbers) {
                (_, Some(numbers)) if numbers.len() == MAX_RUNS => {
                    return Err(de::Error::custom(too_many_runs()));
                }
                (Node::Number(number), Some(numbers)) => numbers.push(number),
                _ => numbers = None,
            }
        }
        Ok(numbers.map_or(Node::Other, Node::List))
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> Result<Node, M::Error> {
        let (mut size, mut counts) = (None, None);
        while let Some(key) = map.next_key::<String>()? {
            let slot = match &*key {
                "size" => &mut size,
                "counts" => &mut counts,
                _ => {
                    self.found.has_other_keys = true;
                    map.next_value_seed(self.within(false))?;
                    continue;
                }
            };
            if slot
                .replace(map.next_value_seed(self.within(true))?)
                .is_some()
            {
                return Err(de::Error::custom(format!("`{key}` comes twice")));
            }
        }
        if let Some(mask) = size.zip(counts)
            && self.found.mask.replace(mask).is_some()
        {
            return Err(de::Error::custom("give one mask a file, but a second ends"));
        }
        Ok(Node::Other)
    }
}
