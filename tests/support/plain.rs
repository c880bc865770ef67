//! Uncompressed content of any length, and the loops that take it through the handles.

use std::io::Cursor;
use std::ops::Range;

use gizmo::{Decoder, DecoderOptions, Encoder, EncoderOptions, Error, Loss, Progress, Streak};

use super::pipes::drain;

/// Events, bytes or pairs: at most one of the three holds anything.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Plain {
    /// Each is as long as can be.
    pub streaks: Vec<(bool, u64)>,
    pub bytes: Vec<u8>,
    /// The bits of each value. Only decoding gives these.
    pub pairs: Vec<[u64; 2]>,
}

impl std::fmt::Debug for Plain {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let streaks = &self.streaks[..self.streaks.len().min(8)];
        let bytes = &self.bytes[..self.bytes.len().min(16)];
        let (length, pairs) = (self.length(), &self.pairs[..self.pairs.len().min(4)]);
        write!(
            formatter,
            "{length} from {streaks:?} {bytes:02x?} {pairs:x?}"
        )
    }
}

impl Plain {
    pub fn of_streaks(streaks: impl IntoIterator<Item = (bool, u64)>) -> Self {
        let mut plain = Self::default();
        streaks.into_iter().for_each(|streak| plain.push(streak));
        plain
    }

    pub fn of_events(events: &[u8]) -> Self {
        Self::of_streaks(events.iter().map(|&event| (event != 0, 1)))
    }

    pub fn of_runs(runs: &[u64]) -> Self {
        Self::of_streaks(runs.iter().flat_map(|&run| [(true, run), (false, 1)]))
    }

    pub fn of_bytes(bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            bytes: bytes.into(),
            ..Self::default()
        }
    }

    pub fn of_pairs(pairs: &[[f64; 2]]) -> Self {
        Self {
            pairs: pairs.iter().map(|pair| pair.map(f64::to_bits)).collect(),
            ..Self::default()
        }
    }

    pub fn joined<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut whole = Self::default();
        for part in parts {
            part.streaks.iter().for_each(|&streak| whole.push(streak));
            whole.bytes.extend(&part.bytes);
            whole.pairs.extend(&part.pairs);
        }
        whole
    }

    fn push(&mut self, (value, length): (bool, u64)) {
        match self.streaks.last_mut() {
            Some((last, total)) if *last == value => *total += length,
            _ if length == 0 => {}
            _ => self.streaks.push((value, length)),
        }
    }

    pub fn length(&self) -> u64 {
        let events: u64 = self.streaks.iter().map(|streak| streak.1).sum();
        events + (self.bytes.len() + self.pairs.len()) as u64
    }

    pub fn trues(&self) -> u64 {
        let trues = self.streaks.iter().filter(|streak| streak.0);
        trues.map(|streak| streak.1).sum()
    }

    /// A byte an event.
    pub fn events(&self) -> Vec<u8> {
        let streak = |&(value, length): &(bool, u64)| vec![u8::from(value); length as usize];
        self.streaks.iter().flat_map(streak).collect()
    }

    /// As much of the range as there is.
    pub fn part(&self, range: Range<u64>) -> Self {
        let within = |position: u64| position.clamp(range.start, range.end);
        let mut end = 0;
        let mut part = Self::of_streaks(self.streaks.iter().map(|&(value, length)| {
            end += length;
            (value, within(end) - within(end - length))
        }));
        let places = |count: usize| {
            let [start, end] = [range.start, range.end].map(|at| at.min(count as u64) as usize);
            start..end
        };
        part.bytes = self.bytes[places(self.bytes.len())].to_vec();
        part.pairs = self.pairs[places(self.pairs.len())].to_vec();
        part
    }

    pub fn starts_with(&self, prefix: &Self) -> bool {
        self.part(0..prefix.length()) == *prefix
    }

    /// Writes all of this, and moves output to `stream` only when the encoder is full.
    pub fn write_to(&self, encoder: &mut Encoder, stream: &mut Vec<u8>) {
        for &(value, mut left) in &self.streaks {
            while {
                left -= encoder.write_repeat(value, left).unwrap();
                left > 0
            } {
                drain(encoder, stream, 1 << 16);
            }
        }
        let mut rest = &self.bytes[..];
        while !rest.is_empty() {
            rest = &rest[encoder.write_bytes(rest).unwrap()..];
            drain(encoder, stream, 1 << 16);
        }
    }

    pub fn encode(&self, options: EncoderOptions) -> Vec<u8> {
        let (mut encoder, mut stream) = (Encoder::new(options).unwrap(), Vec::new());
        self.write_to(&mut encoder, &mut stream);
        finish(&mut encoder, stream)
    }
}

fn finish(encoder: &mut Encoder, mut stream: Vec<u8>) -> Vec<u8> {
    encoder.finish().unwrap();
    assert!(drain(encoder, &mut stream, 1 << 12));
    stream
}

/// A framed stream in pieces: a flushed block for each part, and then the end record.
pub fn records(options: EncoderOptions, parts: &[Plain]) -> Vec<Vec<u8>> {
    let mut encoder = Encoder::new(options).unwrap();
    let mut records = vec![Vec::new(); parts.len()];
    for (part, record) in parts.iter().zip(&mut records) {
        part.write_to(&mut encoder, record);
        encoder.flush().unwrap();
        drain(&mut encoder, record, 1 << 12);
    }
    records.push(finish(&mut encoder, Vec::new()));
    records
}

/// How a decoder gets its input.
#[derive(Clone, Copy, Debug)]
pub enum Feed {
    Opened,
    Reader,
    /// This many bytes at a time.
    Written(usize),
}

pub const FEEDS: [Feed; 4] = [
    Feed::Opened,
    Feed::Reader,
    Feed::Written(1),
    Feed::Written(usize::MAX),
];

/// All that a decoder said.
#[derive(Debug, Default, PartialEq)]
pub struct Outcome {
    pub plain: Plain,
    pub losses: Vec<Loss>,
    pub error: Option<Error>,
}

impl Outcome {
    /// All that is left in a decoder that has its whole input.
    pub fn of(decoder: &mut Decoder) -> Self {
        let mut outcome = Self::default();
        assert!(!outcome.read_from(decoder), "there is no more input");
        outcome
    }

    /// The content of a decode that must have met no trouble.
    #[track_caller]
    pub fn unwrap(self) -> Plain {
        assert_eq!((self.error, &self.losses[..]), (None, &[][..]));
        self.plain
    }

    /// Reads until the end, an error or a need for input, and says whether it was the last of these.
    pub fn read_from(&mut self, decoder: &mut Decoder) -> bool {
        loop {
            match read_once(decoder, &mut self.plain, 200) {
                Ok(Progress::Filled(count)) => assert_ne!(count, 0),
                Ok(Progress::Lost(loss)) => self.losses.push(loss),
                Ok(progress) => return progress == Progress::NeedsInput,
                Err(error) => {
                    self.error = Some(error);
                    return false;
                }
            }
        }
    }
}

/// Appends at most `capacity` streaks, bytes or pairs, whichever the stream holds.
pub fn read_once(
    decoder: &mut Decoder,
    plain: &mut Plain,
    capacity: usize,
) -> Result<Progress, Error> {
    let mut streaks = vec![Streak::default(); capacity];
    let progress = match decoder.read_streaks(&mut streaks) {
        Err(Error::State(cause)) if cause.contains("holds pairs") => {
            let mut pairs = vec![[0.0; 2]; capacity];
            let progress = decoder.read_pairs(&mut pairs)?;
            if let Progress::Filled(count) = progress {
                plain.pairs.extend(Plain::of_pairs(&pairs[..count]).pairs);
            }
            return Ok(progress);
        }
        Err(Error::State(_)) => {
            let mut bytes = vec![0; capacity];
            let progress = decoder.read_bytes(&mut bytes)?;
            if let Progress::Filled(count) = progress {
                plain.bytes.extend(&bytes[..count]);
            }
            return Ok(progress);
        }
        other => other?,
    };
    if let Progress::Filled(count) = progress {
        for streak in &streaks[..count] {
            plain.push((streak.value, streak.length));
        }
    }
    Ok(progress)
}

pub fn decode_with(options: DecoderOptions, input: &[u8], feed: Feed) -> Outcome {
    let mut reader = Cursor::new(input);
    let (mut decoder, mut outcome) = (Decoder::new(options), Outcome::default());
    match feed {
        Feed::Opened => decoder.open(input).unwrap(),
        Feed::Reader => decoder.open_reader(&mut reader).unwrap(),
        Feed::Written(size) => {
            let mut rest = input;
            while !rest.is_empty() {
                let taken = decoder.write(&rest[..size.min(rest.len())]).unwrap();
                assert_ne!(taken, 0, "a decoder that needs input took none");
                rest = &rest[taken..];
                if !outcome.read_from(&mut decoder) {
                    assert_ne!(outcome.error, None, "the stream ended before a finish");
                    return outcome;
                }
            }
            decoder.finish().unwrap();
        }
    }
    assert!(!outcome.read_from(&mut decoder), "there is no more input");
    outcome
}

/// Decodes through every feed, which must all say the same.
#[track_caller]
pub fn decode_every_way(options: DecoderOptions, input: &[u8]) -> Outcome {
    let outcome = decode_with(options, input, FEEDS[0]);
    for &feed in &FEEDS[1..] {
        assert_eq!(decode_with(options, input, feed), outcome, "{feed:?}");
    }
    outcome
}

#[track_caller]
pub fn decode(input: &[u8]) -> Outcome {
    decode_every_way(DecoderOptions::new(), input)
}
