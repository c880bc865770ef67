//! What a scan of the text comes upon.

use std::collections::VecDeque;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Repair {
    Surroundings,
    OtherBlock,
    Quoting,
    LineEnds,
    Escapes,
    Rewrapping,
    Spaces,
    Parts,
    Joined,
    NoBegin,
    NoEnd,
    DamagedLine,
    OutOfPhase,
}

impl Repair {
    pub fn message(self) -> &'static str {
        match self {
            Self::Surroundings => "skipped the text around the armour",
            Self::OtherBlock => "skipped another encoded block",
            Self::Quoting => "removed `>` quoting",
            Self::LineEnds => "read CRLF or CR line ends",
            Self::Escapes => "removed ISO-2022-JP escapes",
            Self::Rewrapping => "joined rewrapped base64 lines",
            Self::Spaces => "restored trailing spaces that were stripped from uuencode",
            Self::Parts => "joined the parts of a split block, and skipped the text between them",
            Self::Joined => "joined the payloads of several blocks",
            Self::NoBegin => "the armour's begin line is missing",
            Self::NoEnd => "the armour's end line is missing, so it may be cut short",
            Self::DamagedLine => "a line of the armour is damaged beyond repair",
            Self::OutOfPhase => "the base64 has lost or gained characters",
        }
    }

    /// Whether some of the payload may be gone.
    pub fn is_loss(self) -> bool {
        self >= Self::NoBegin
    }

    /// Whether the text holds more than the payload does.
    pub fn skips_text(self) -> bool {
        matches!(self, Self::Surroundings | Self::OtherBlock | Self::Parts) || self.is_loss()
    }
}

/// What stands at the start of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    /// Nothing, or the likes of a signature's BEGIN line.
    None,
    /// uuencode's `begin`, with some other name than a stream's.
    File,
    /// A stream, perhaps a classic one.
    Stream,
    FramedStream,
}

pub enum Finding {
    Begin(Label),
    Bytes(Vec<u8>),
    /// It belongs to the latest block, unless it is [`Repair::Surroundings`].
    Repair(Repair),
    End,
}

#[derive(Default)]
pub struct Findings(pub VecDeque<Finding>);

impl Findings {
    pub fn push(&mut self, finding: Finding) {
        self.0.push_back(finding);
    }

    pub fn repair_if(&mut self, is_made: bool, repair: Repair) {
        if is_made {
            self.push(Finding::Repair(repair));
        }
    }
}

/// What has been passed over since a block's latest line of data.
#[derive(Default)]
pub struct Gap {
    lines: usize,
    text_lines: usize,
    text_length: usize,
}

impl Gap {
    pub fn is_empty(&self) -> bool {
        self.lines == 0
    }

    pub fn has_text(&self) -> bool {
        self.text_lines > 0
    }

    pub fn pass(&mut self, text: &[u8]) {
        self.lines += 1;
        if !text.is_empty() {
            self.text_lines += 1;
            self.text_length = text.len();
        }
    }

    /// The block goes on. One line that is about as long as its neighbours was one of them.
    pub fn close(&mut self, width: usize, findings: &mut Findings) {
        let is_damage = self.lines == 1 && self.text_length.abs_diff(width) <= 3;
        let repair = if is_damage {
            Repair::DamagedLine
        } else {
            Repair::Parts
        };
        findings.repair_if(self.has_text(), repair);
        *self = Self::default();
    }
}
