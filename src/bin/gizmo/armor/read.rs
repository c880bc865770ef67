//! Picks the wanted blocks out of a text, and gives their payloads.
//!
//! A mail may hold other base64 too: a picture, a signature, a key. A block that shows what it is
//! goes straight through. Any other is held, and counts only if no better one comes.

use std::collections::{BTreeSet, VecDeque};
use std::io::{self, Read};

use super::findings::{Finding, Label, Repair};
use super::lines::{Line, Lines};
use super::scan::Scanner;

/// A doubtful block of this size is settled without waiting for a better one.
const MAX_HELD_BYTES: usize = 1 << 20;

#[derive(Clone, Copy)]
pub enum Wanted {
    /// Whatever the text holds.
    Anything,
    /// Streams. The function says whether an unlabelled payload that does not start as a framed
    /// stream may be one all the same, given its start and whether that is all of it.
    Streams(fn(&[u8], bool) -> bool),
}

struct Held {
    label: Label,
    bytes: Vec<u8>,
    repairs: BTreeSet<Repair>,
}

enum Current {
    Held(Held),
    Chosen,
    Skipped,
}

pub struct Unarmor<R> {
    lines: Lines<R>,
    line: Line,
    scanner: Scanner,
    wanted: Wanted,
    current: Current,
    /// The longest doubtful block so far.
    reserve: Option<Held>,
    /// That of the first block that was chosen.
    label: Option<Label>,
    blocks: usize,
    ready: VecDeque<u8>,
    repairs: BTreeSet<Repair>,
    has_ended: bool,
}

impl<R: Read> Unarmor<R> {
    pub fn new(text: R, wanted: Wanted) -> Self {
        Self {
            lines: Lines::new(text),
            line: Line::default(),
            scanner: Scanner::default(),
            wanted,
            current: Current::Skipped,
            reserve: None,
            label: None,
            blocks: 0,
            ready: VecDeque::new(),
            repairs: BTreeSet::new(),
            has_ended: false,
        }
    }

    /// How many blocks have been chosen.
    pub fn blocks(&self) -> usize {
        self.blocks
    }

    /// Whether the BEGIN line says that the payload is a framed stream.
    pub fn promises_a_frame(&self) -> bool {
        self.label == Some(Label::FramedStream)
    }

    /// Those made so far, once a block has been chosen.
    pub fn repairs(&self) -> impl Iterator<Item = Repair> {
        self.repairs.iter().copied().filter(|_| self.blocks > 0)
    }

    fn step(&mut self) -> io::Result<()> {
        self.has_ended = !self.lines.read(&mut self.line)?;
        if self.has_ended {
            self.scanner.finish();
        } else {
            self.scanner.take(&self.line);
        }
        while let Some(finding) = self.scanner.findings.0.pop_front() {
            self.take(finding);
        }
        if self.has_ended
            && let Some(held) = self.reserve.take()
        {
            self.choose(held);
        }
        Ok(())
    }

    fn take(&mut self, finding: Finding) {
        match (finding, &mut self.current) {
            (Finding::Begin(label), current) => {
                *current = Current::Held(Held {
                    label,
                    bytes: Vec::new(),
                    repairs: BTreeSet::new(),
                });
            }
            (Finding::Repair(repair @ Repair::Surroundings), _)
            | (Finding::Repair(repair), Current::Chosen) => _ = self.repairs.insert(repair),
            (Finding::Repair(repair), Current::Held(held)) => _ = held.repairs.insert(repair),
            (Finding::Bytes(bytes), Current::Chosen) => self.ready.extend(bytes),
            (Finding::Bytes(bytes), Current::Held(held)) => {
                held.bytes.extend(bytes);
                self.consider(false);
            }
            (Finding::End, _) => self.consider(true),
            (_, Current::Skipped) => {}
        }
    }

    /// Settles what becomes of the block that is held, if that can be done yet.
    fn consider(&mut self, is_whole: bool) {
        let Current::Held(held) = &self.current else {
            return;
        };
        let is_sure = held.bytes.starts_with(&[0xf9, b'g'])
            || match self.wanted {
                Wanted::Anything => held.label != Label::None,
                Wanted::Streams(_) => matches!(held.label, Label::Stream | Label::FramedStream),
            };
        if !is_sure && !is_whole && held.bytes.len() < MAX_HELD_BYTES {
            return;
        }
        let is_possible = self.blocks == 0
            && match self.wanted {
                // With no markers, words may have passed for the start of base64.
                Wanted::Anything => held.bytes.len() >= 15 || held.repairs.is_empty(),
                Wanted::Streams(may_be_stream) => !is_sure && may_be_stream(&held.bytes, is_whole),
            };
        let Current::Held(held) = std::mem::replace(&mut self.current, Current::Skipped) else {
            return;
        };
        if is_sure || (is_possible && !is_whole) {
            self.choose(held);
            self.current = Current::Chosen;
            return;
        }
        let is_longer = |other: &Held| held.bytes.len() > other.bytes.len();
        if !is_possible || !self.reserve.as_ref().is_none_or(is_longer) {
            self.skip(&held);
        } else if let Some(shorter) = self.reserve.replace(held) {
            self.skip(&shorter);
        }
    }

    fn skip(&mut self, held: &Held) {
        self.repairs.insert(match held.bytes.len() {
            ..48 if held.label == Label::None => Repair::Surroundings,
            _ => Repair::OtherBlock,
        });
    }

    fn choose(&mut self, mut held: Held) {
        if let Some(other) = self.reserve.take() {
            self.skip(&other);
        }
        if self.blocks > 0 && matches!(self.wanted, Wanted::Anything) {
            self.repairs.insert(Repair::Joined);
        }
        self.blocks += 1;
        self.label.get_or_insert(held.label);
        self.repairs.append(&mut held.repairs);
        self.ready.extend(held.bytes);
    }
}

impl<R: Read> Read for Unarmor<R> {
    /// Waits for more text only while it has nothing to give.
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while !self.has_ended
            && (self.ready.is_empty() || self.ready.len() < out.len() && self.lines.has_line())
        {
            self.step()?;
        }
        self.ready.make_contiguous();
        self.ready.read(out)
    }
}
