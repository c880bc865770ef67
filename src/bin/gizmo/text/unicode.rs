//! Character encodings. Values are ASCII, so only UTF-16 needs converting; a legacy code page
//! matters in the names of columns alone.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The most that one UTF-16 code unit, with a pending surrogate, becomes in UTF-8.
pub const MIN_READ_BYTES: usize = 8;

/// The most that is read to tell the encoding.
const MAX_START_BYTES: usize = 1024;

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
    /// What was read to tell the encoding, and then the rest.
    input: Chain<Cursor<Vec<u8>>, BufReader<R>>,
    is_list: bool,
    state: State,
}

enum State {
    Start,
    /// The first byte of a list has been passed on; a zero next would make it half of a UTF-16 code unit.
    SecondByte,
    Bytes,
    Utf16(Decoder),
    Ended,
}

impl<R: Read> Transcoder<R> {
    pub fn new(input: R, is_list: bool) -> Self {
        Self {
            input: Cursor::default().chain(BufReader::new(input)),
            is_list,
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
        let (state, mark_bytes) = loop {
            let next = self.take_if(|_| true)?;
            start.extend(next);
            let is_all = next.is_none() || start.len() == MAX_START_BYTES;
            match start[..] {
                [] => return Ok(0),
                [0xef, 0xbb, 0xbf] => break (State::Bytes, 3),
                [0xff, 0xfe] => break (utf16(UTF_16LE), 2),
                [0xfe, 0xff] => break (utf16(UTF_16BE), 2),
                [first @ (b'0' | b'1' | b'[')] if self.is_list => {
                    (self.state, out[0]) = (State::SecondByte, first);
                    return Ok(1);
                }
                _ => match unmarked_encoding(&start, self.is_list, is_all) {
                    Some(state) => break (state, 0),
                    None => continue,
                },
            }
        };
        self.state = state;
        *self.input.get_mut().0 = Cursor::new(start.split_off(mark_bytes));
        Ok(0)
    }

    fn take_if(&mut self, is_wanted: impl Fn(u8) -> bool) -> io::Result<Option<u8>> {
        let rest = self.input.get_mut().1;
        let next = rest.fill_buf()?.first().copied();
        match next {
            None => self.state = State::Ended,
            Some(byte) if is_wanted(byte) => rest.consume(1),
            Some(_) => return Ok(None),
        }
        Ok(next)
    }
}

/// The encoding of a text that has no byte-order mark, once its `start` shows it. Only UTF-16 has
/// zero bytes, and it has one beside each line end and delimiter.
fn unmarked_encoding(start: &[u8], is_list: bool, is_all: bool) -> Option<State> {
    let count = |wanted: u8| start.iter().filter(|&&byte| byte == wanted).count();
    let (units, _) = start.as_chunks::<2>();
    if count(0) > 0 {
        let zeros = |half: usize| units.iter().filter(|unit| unit[half] == 0).count();
        return match *units {
            [[1..=255, 0]] | [.., [b'\n' | b'\r', 0]] => Some(utf16(UTF_16LE)),
            [[0, 1..=255]] | [.., [0, b'\n' | b'\r']] => Some(utf16(UTF_16BE)),
            _ if !is_all => None,
            _ if zeros(0) == 0 && zeros(1) > 1 => Some(utf16(UTF_16LE)),
            _ if zeros(1) == 0 && zeros(0) > 1 => Some(utf16(UTF_16BE)),
            _ => Some(State::Bytes),
        };
    }
    // Half of a code unit may be any byte, so a line end proves little after text that is not clean.
    let is_clean = || {
        str::from_utf8(start).is_ok_and(|text| {
            text.contains(char::is_alphanumeric)
                && !text.contains(|c: char| c.is_control() && !c.is_whitespace())
        })
    };
    let is_settled = match start {
        [b'{', b'"'] => true,
        [.., b'\n' | b'\r'] => {
            is_clean() || count(b'\n').max(count(b'\r')) > 1 && !start.trim_ascii().is_empty()
        }
        [.., b' ' | b',' | b';' | b'\t'] => is_list && is_clean(),
        _ => false,
    };
    (is_settled || is_all).then_some(State::Bytes)
}

fn utf16(encoding: &'static Encoding) -> State {
    State::Utf16(encoding.new_decoder_without_bom_handling())
}
