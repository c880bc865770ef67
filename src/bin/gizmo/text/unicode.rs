//! Character encodings. Values are ASCII, so only UTF-16 needs converting; a legacy code page
//! matters in the names of columns alone.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The most that one UTF-16 code unit, with a pending surrogate, becomes in UTF-8.
pub const MIN_READ_BYTES: usize = 8;

/// The code pages in which spreadsheets save.
const CODE_PAGES: [&Encoding; 15] = [
    WINDOWS_1252,
    encoding_rs::WINDOWS_1250,
    encoding_rs::WINDOWS_1251,
    encoding_rs::WINDOWS_1253,
    encoding_rs::WINDOWS_1254,
    encoding_rs::WINDOWS_1255,
    encoding_rs::WINDOWS_1256,
    encoding_rs::WINDOWS_1257,
    encoding_rs::WINDOWS_1258,
    encoding_rs::WINDOWS_874,
    encoding_rs::SHIFT_JIS,
    encoding_rs::GBK,
    encoding_rs::EUC_KR,
    encoding_rs::BIG5,
    encoding_rs::MACINTOSH,
];

/// Reads `text` as UTF-8 if it is that, and as the commonest code page if not.
pub fn guess(text: &[u8]) -> Cow<'_, str> {
    str::from_utf8(text).map_or_else(
        |_| WINDOWS_1252.decode_without_bom_handling(text).0,
        Cow::from,
    )
}

/// Everything that `text` may spell, as a file does not name its code page.
pub fn readings(text: &[u8]) -> impl Iterator<Item = Cow<'_, str>> {
    let encodings = [UTF_8].into_iter().chain(CODE_PAGES);
    encodings.filter_map(|page| page.decode_without_bom_handling_and_without_replacement(text))
}

/// Strips a byte-order mark, turns UTF-16 into UTF-8, and passes anything else through.
pub struct Transcoder<R> {
    input: BufReader<R>,
    state: State,
}

enum State {
    Start,
    /// One ASCII byte has been passed on; a zero next would make it half of a UTF-16 code unit.
    SecondByte,
    Bytes,
    Utf16(Decoder),
    Ended,
}

impl<R: Read> Transcoder<R> {
    pub fn new(input: R) -> Self {
        Self {
            input: BufReader::new(input),
            state: State::Start,
        }
    }

    /// Fills part of `out`, which has room for [`MIN_READ_BYTES`]. Zero means the end.
    pub fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            let filled = match &mut self.state {
                State::Start => self.read_start(out)?,
                State::SecondByte => {
                    let is_utf16 = self.take_if(|byte| byte == 0)?.is_some();
                    if !matches!(self.state, State::Ended) {
                        self.state = if is_utf16 {
                            utf16(UTF_16LE)
                        } else {
                            State::Bytes
                        };
                    }
                    0
                }
                State::Bytes => return self.input.read(out),
                State::Utf16(decoder) => {
                    let units = self.input.fill_buf()?;
                    let is_last = units.is_empty();
                    let (_, taken, filled, _) = decoder.decode_to_utf8(units, out, is_last);
                    self.input.consume(taken);
                    if is_last {
                        self.state = State::Ended;
                    }
                    filled
                }
                State::Ended => return Ok(0),
            };
            if filled > 0 {
                return Ok(filled);
            }
        }
    }

    /// Takes no more bytes than it needs to tell the encoding, so that a live pipe is not held up.
    fn read_start(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let mut start = Vec::new();
        while matches!(start[..], [] | [0 | 0xfe | 0xff | 0xef] | [0xef, 0xbb]) {
            match self.take_if(|_| true)? {
                Some(byte) => start.push(byte),
                None => break,
            }
        }
        let (state, text) = match start[..] {
            [] => (State::Ended, &[][..]),
            [0xef, 0xbb, 0xbf] => (State::Bytes, &[][..]),
            [0xff, 0xfe] => (utf16(UTF_16LE), &[][..]),
            [0xfe, 0xff] => (utf16(UTF_16BE), &[][..]),
            [0, 1..0x80] => (utf16(UTF_16BE), &start[1..]),
            [1..0x80] => (State::SecondByte, &start[..]),
            _ => (State::Bytes, &start[..]),
        };
        self.state = state;
        out[..text.len()].copy_from_slice(text);
        Ok(text.len())
    }

    fn take_if(&mut self, is_wanted: impl Fn(u8) -> bool) -> io::Result<Option<u8>> {
        let next = self.input.fill_buf()?.first().copied();
        match next {
            None => self.state = State::Ended,
            Some(byte) if is_wanted(byte) => self.input.consume(1),
            Some(_) => return Ok(None),
        }
        Ok(next)
    }
}

fn utf16(encoding: &'static Encoding) -> State {
    State::Utf16(encoding.new_decoder_without_bom_handling())
}
