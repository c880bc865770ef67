//! Writes a stream as lines of text.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::base64::WIDTH;
use super::scan::{BEGIN, BEGIN_CLASSIC, END, END_CLASSIC};
use super::uu;

pub struct Armor {
    is_uu: bool,
    /// What goes before the first line, until it has.
    begin: Option<String>,
    end: &'static str,
    /// The bytes that do not yet fill a line.
    waiting: Vec<u8>,
}

impl Armor {
    pub fn base64(is_classic: bool) -> Self {
        let (begin, end) = match is_classic {
            true => (BEGIN_CLASSIC, END_CLASSIC),
            false => (BEGIN, END),
        };
        Self {
            is_uu: false,
            begin: Some(begin.to_owned()),
            end,
            waiting: Vec::new(),
        }
    }

    /// `uudecode` will write the file `name`, so that is cut down to harmless characters.
    pub fn uu(name: &str) -> Self {
        let is_odd = |mark: char| !(mark.is_ascii_alphanumeric() || "._-".contains(mark));
        Self {
            is_uu: true,
            begin: Some(format!("begin 644 {}", name.replace(is_odd, "_"))),
            end: "`\nend",
            waiting: Vec::new(),
        }
    }

    /// Takes `bytes`, and gives the lines that are full.
    pub fn write(&mut self, bytes: &[u8]) -> Vec<u8> {
        let line_bytes = match self.is_uu {
            true => uu::LINE_BYTES,
            false => WIDTH / 4 * 3,
        };
        let mut text = Vec::from_iter(
            self.begin
                .take()
                .into_iter()
                .flat_map(|begin| (begin + "\n").into_bytes()),
        );
        self.waiting.extend(bytes);
        let full = self.waiting.len() / line_bytes * line_bytes;
        for line in self.waiting[..full].chunks(line_bytes) {
            self.write_line(line, &mut text);
        }
        self.waiting.drain(..full);
        text
    }

    /// Gives the rest, for a reader that is waiting. Base64 then ends in padding, since a short line
    /// without any might be a word, and would be held back.
    pub fn flush(&mut self) -> Vec<u8> {
        let (mut text, rest) = (Vec::new(), std::mem::take(&mut self.waiting));
        let lacks_padding = !self.is_uu && rest.len() % 3 == 0;
        let (first, second) = rest.split_at(rest.len().saturating_sub(lacks_padding.into()));
        self.write_line(first, &mut text);
        self.write_line(second, &mut text);
        text
    }

    pub fn finish(mut self) -> Vec<u8> {
        let mut text = self.write(&[]);
        self.write_line(&self.waiting, &mut text);
        text.extend(self.end.bytes().chain(*b"\n"));
        text
    }

    fn write_line(&self, bytes: &[u8], text: &mut Vec<u8>) {
        match bytes {
            [] => {}
            _ if self.is_uu => uu::write_line(bytes, text),
            _ => text.extend(STANDARD.encode(bytes).bytes().chain(*b"\n")),
        }
    }
}
