//! The symbols of base64: whether a line is made of them, and the bytes that they stand for.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;

use super::findings::{Finding, Findings, Repair};

pub const PAD: u8 = b'=';

/// No word of a letter is this long.
const SURE_SYMBOLS: usize = 20;

/// The symbols of a line without its margin, if that is all it has.
pub fn of(text: &[u8]) -> Option<Vec<u8>> {
    let is_symbol = |byte: &u8| byte.is_ascii_alphanumeric() | matches!(byte, b'+' | b'/');
    if text.iter().all(is_symbol) {
        return (!text.is_empty()).then(|| text.to_vec());
    }
    // Filling a paragraph joins its lines with spaces, and leaves short pieces only at either end.
    let words = text.split(u8::is_ascii_whitespace);
    let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
    if let [_, inner @ .., _] = &words[..]
        && !(words.iter().any(|word| is_sure(word)) && inner.iter().all(|word| word.len() >= 12))
    {
        return None;
    }
    let symbols = words.concat();
    let has_inner_pad = symbols.windows(2).any(|two| two[0] == PAD && two[1] != PAD);
    let is_data = symbols.iter().all(|byte| is_symbol(byte) || *byte == PAD)
        && !symbols.windows(3).any(|three| three == [PAD; 3])
        && (!has_inner_pad || is_sure(&symbols));
    is_data.then_some(symbols)
}

/// Whether these are too many, with too many capitals, for a word, a path or a hash.
pub fn is_sure(symbols: &[u8]) -> bool {
    let capitals = symbols.iter().filter(|byte| byte.is_ascii_uppercase());
    let slashes = symbols.iter().filter(|&&byte| byte == b'/');
    symbols.len() >= SURE_SYMBOLS
        && (5 * capitals.count() >= symbols.len() || 2 * slashes.count() >= symbols.len())
}

/// Whether these are fewer, but too mixed for a name or a serial number.
pub fn is_likely(symbols: &[u8]) -> bool {
    let count = |is_kind: fn(&u8) -> bool| symbols.iter().filter(|byte| is_kind(byte)).count();
    let (capitals, small) = (count(u8::is_ascii_uppercase), count(u8::is_ascii_lowercase));
    let is_mixed = small > 0 && capitals + small < symbols.len();
    symbols.len() >= 10 && 4 * capitals >= symbols.len() && (is_mixed || has_zeros(symbols))
}

fn has_zeros(symbols: &[u8]) -> bool {
    symbols.windows(3).any(|three| three == b"AAA")
}

/// Whether these could as well be a greeting, a name or a number.
pub fn is_wordlike(symbols: &[u8]) -> bool {
    is_capitalised(symbols)
        || symbols.iter().all(u8::is_ascii_lowercase)
        || (symbols.iter().all(u8::is_ascii_uppercase) && !has_zeros(symbols))
        || (symbols.iter()).all(|&byte| byte.is_ascii_digit() || byte == b'/')
}

pub fn is_capitalised(symbols: &[u8]) -> bool {
    matches!(symbols, [b'A'..=b'Z', rest @ ..] if rest.iter().all(u8::is_ascii_lowercase))
}

/// Whether these start with the magic number of a framed stream.
pub fn start_a_frame(symbols: &[u8]) -> bool {
    matches!(symbols, [b'+', b'W', b'c'..=b'f', ..])
}

/// Turns symbols into bytes. After a loss it keeps every bit, so that what follows can be realigned.
#[derive(Default)]
pub struct Decoder {
    /// Those of the group in hand.
    symbols: Vec<u8>,
    pads: usize,
}

impl Decoder {
    /// How far into a group of four the next symbol will be.
    pub fn phase(&self) -> usize {
        (self.symbols.len() + self.pads) % 4
    }

    pub fn push(&mut self, symbols: &[u8], findings: &mut Findings) {
        for stretch in symbols.chunk_by(|&a, &b| (a == PAD) == (b == PAD)) {
            if stretch[0] == PAD {
                self.pads += stretch.len();
                if self.phase() == 0 {
                    self.finish(true, findings);
                }
                continue;
            }
            if self.pads > 0 {
                self.finish(true, findings);
            }
            self.symbols.extend(stretch);
            let whole = self.symbols.len() / 4 * 4;
            findings.push(Finding::Bytes(decoded(&self.symbols[..whole])));
            self.symbols.drain(..whole);
        }
    }

    /// Ends a group. Unless it `must_be_padded`, it may be short.
    pub fn finish(&mut self, must_be_padded: bool, findings: &mut Findings) {
        let (count, is_whole) = (self.symbols.len(), self.phase() == 0);
        if count + self.pads == 0 {
            return;
        }
        self.symbols.resize(4, b'A');
        let mut bytes = decoded(&self.symbols);
        let is_unpadded = !must_be_padded && self.pads == 0 && count > 1 && bytes[count - 1] == 0;
        let is_sound = is_whole && count > 1 || is_unpadded;
        let bits = (6 * count).saturating_sub(2 * self.pads);
        bytes.truncate(if is_sound {
            count - 1
        } else {
            bits.div_ceil(8)
        });
        findings.repair_if(!is_sound, Repair::OutOfPhase);
        findings.push(Finding::Bytes(bytes));
        *self = Self::default();
    }
}

fn decoded(groups: &[u8]) -> Vec<u8> {
    let bytes = STANDARD_NO_PAD.decode(groups);
    bytes.expect("whole groups of symbols always decode")
}
