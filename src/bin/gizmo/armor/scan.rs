//! Finds where the blocks of a text begin and end.

use super::findings::{Finding, Findings, Label, Repair};
use super::lines::Line;
use super::{base64, symbols, uu};

pub const BEGIN: &str = "-----BEGIN GIZMO-----";
pub const END: &str = "-----END GIZMO-----";
pub const BEGIN_CLASSIC: &str = "-----BEGIN GIZMO CLASSIC-----";
pub const END_CLASSIC: &str = "-----END GIZMO CLASSIC-----";

/// What `uuencode -m` ends with.
const END_OF_FILE: &[u8] = b"====";

enum Block {
    Base64(base64::Block),
    Uu(uu::Block),
}

#[derive(Default)]
pub struct Scanner {
    pub findings: Findings,
    block: Option<Block>,
    has_passed_text: bool,
    /// A header goes on in indented lines, and a mail's signature there is base64.
    is_in_header: bool,
    /// The margin of the header's first line.
    header_margin: usize,
    /// Between the BEGIN and END lines of a signature that stands among the parts of a block.
    is_in_signature: bool,
}

impl Scanner {
    pub fn take(&mut self, line: &Line) {
        // Filling a paragraph joins the markers to the data.
        let text = line.bare();
        let is_data = |rest: &[u8]| symbols::of(rest.trim_ascii()).is_some();
        let cut = [BEGIN, BEGIN_CLASSIC].into_iter().find_map(|marker| {
            let rest = text.strip_prefix(marker.as_bytes())?;
            rest.starts_with(b" ").then_some(marker.len())
        });
        let cut = cut.or([END, END_CLASSIC].into_iter().find_map(|marker| {
            let rest = text.strip_suffix(marker.as_bytes())?;
            is_data(rest).then_some(rest.len())
        }));
        let Some(cut) = cut.map(|cut| cut + line.margin().len()) else {
            return self.take_one(line);
        };
        let (mut first, mut second) = (line.clone(), line.clone());
        second.text = first.text.split_off(cut);
        self.take_one(&first);
        self.findings.repair_if(true, Repair::Rewrapping);
        self.take(&second);
    }

    pub fn finish(&mut self) {
        self.end(false);
    }

    fn take_one(&mut self, line: &Line) {
        if self.take_marker(line) {
            return;
        }
        let is_prose = self.is_header(line) | self.is_signature(line.bare());
        if let Some(Block::Uu(block)) = &mut self.block {
            return block.take(line, &mut self.findings);
        }
        let symbols = symbols::of(line.bare()).filter(|_| !is_prose);
        let is_uu = symbols.is_none() && uu::is_sure(line);
        if let Some(Block::Base64(block)) = &self.block
            && (block.ends_before(symbols.as_deref()) || is_uu && !block.has_markers())
        {
            self.end(false);
        }
        if self.block.is_none() && is_uu {
            self.begin(Label::None, Block::Uu(uu::Block::new(line, false)));
            return self.take_one(line);
        }
        if self.block.is_none() && symbols.as_deref().is_some_and(|s| self.may_begin(s)) {
            self.begin(Label::None, Block::Base64(base64::Block::new(false, None)));
        }
        let is_text = !line.bare().is_empty();
        self.has_passed_text |= is_text;
        match &mut self.block {
            Some(Block::Base64(block)) => block.take(line, symbols, &mut self.findings),
            _ => self.findings.repair_if(is_text, Repair::Surroundings),
        }
    }

    /// Whether base64 with no BEGIN line may start with these.
    fn may_begin(&self, symbols: &[u8]) -> bool {
        let is_padded = symbols.len().is_multiple_of(4) && symbols.ends_with(&[symbols::PAD]);
        symbols::is_sure(symbols)
            || symbols::start_a_frame(symbols)
            || is_padded
            || (!self.has_passed_text && !symbols::is_wordlike(symbols))
    }

    fn take_marker(&mut self, line: &Line) -> bool {
        let text = line.bare();
        let is = |marker: &str| text == marker.as_bytes();
        let label_for = |name: &[u8]| match name.to_ascii_lowercase().ends_with(b".gzm") {
            true => Label::Stream,
            false => Label::File,
        };
        let marked = |width| Block::Base64(base64::Block::new(true, width));
        let is_end = match &self.block {
            Some(Block::Uu(_)) => is("end"),
            Some(Block::Base64(block)) => {
                is(END) || is(END_CLASSIC) || (text == END_OF_FILE && block.has_markers())
            }
            None => false,
        };
        if is(BEGIN) {
            self.begin(Label::FramedStream, marked(Some(base64::WIDTH)));
        } else if is(BEGIN_CLASSIC) {
            self.begin(Label::Stream, marked(Some(base64::WIDTH)));
        } else if let Some(name) = uu::name_after("begin-base64", text) {
            self.begin(label_for(name), marked(None));
        } else if let Some(name) = uu::name_after("begin", text) {
            self.begin(label_for(name), Block::Uu(uu::Block::new(line, true)));
        } else if !is_end {
            return false;
        }
        line.note_repairs(line.margin(), &mut self.findings);
        if is_end {
            self.end(true);
        }
        (self.is_in_header, self.is_in_signature) = (false, false);
        true
    }

    fn is_header(&mut self, line: &Line) -> bool {
        let (text, margin) = (line.bare(), line.margin().len());
        let is_name = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'-';
        let name = text.iter().take_while(is_name).count();
        if name > 0 && text.get(name) == Some(&b':') {
            (self.is_in_header, self.header_margin) = (true, margin);
        } else {
            let is_indented = margin > self.header_margin && !line.margin().ends_with(b"> ");
            self.is_in_header &= !text.is_empty() && is_indented && !line.margin().ends_with(b">");
        }
        self.is_in_header
    }

    fn is_signature(&mut self, text: &[u8]) -> bool {
        if text.starts_with(b"-----") && text.ends_with(b" SIGNATURE-----") {
            self.is_in_signature = text.starts_with(b"-----BEGIN") && self.block.is_some();
        }
        self.is_in_signature
    }

    fn begin(&mut self, label: Label, block: Block) {
        self.end(false);
        self.findings.push(Finding::Begin(label));
        self.block = Some(block);
    }

    fn end(&mut self, has_end: bool) {
        match self.block.take() {
            Some(Block::Base64(block)) => block.finish(has_end, &mut self.findings),
            Some(Block::Uu(block)) => block.finish(has_end, &mut self.findings),
            None => return,
        }
        self.findings.push(Finding::End);
    }
}
