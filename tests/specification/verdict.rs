//! Compares the library's reading of an input with the specification's.

use gizmo::{DecoderOptions, Error};

use super::decoder::{self, Decoded, Fault};
use super::support::plain::{Feed, Outcome, Plain, decode_with};

/// Checks that the specification gives the library's content, or else refuses the input too.
/// Which of several faults is found first is not specified.
#[track_caller]
pub fn confirm(input: &[u8], outcome: &Outcome) -> Result<(), Fault> {
    let specified = decoder::decode(input).map(|decoded: Decoded| Plain {
        streaks: decoded.streaks,
        bytes: decoded.bytes,
        ..Plain::of_pairs(&decoded.pairs)
    });
    assert_eq!(
        specified.as_ref().ok(),
        outcome.error.is_none().then_some(&outcome.plain),
        "the library's error is {:?}, for an input that starts {:02x?}",
        outcome.error,
        &input[..input.len().min(100)],
    );
    specified.map(drop)
}

/// The content that both decoders find, or each one's error.
#[track_caller]
pub fn verdict(input: &[u8]) -> Result<Plain, (Error, Fault)> {
    let outcome = decode_with(DecoderOptions::new(), input, Feed::Opened);
    match confirm(input, &outcome) {
        Ok(()) => Ok(outcome.plain),
        Err(fault) => Err((outcome.error.unwrap(), fault)),
    }
}

/// The fault of an input that has one at most, which both decoders must then name alike.
#[track_caller]
#[allow(dead_code, reason = "the fuzz targets share this file")]
pub fn agreed_fault(input: &[u8]) -> Option<Fault> {
    let (error, specified) = verdict(input).err()?;
    let found = match error {
        Error::Format { .. } => Fault::Format,
        Error::Unsupported { .. } => Fault::Unsupported,
        Error::Corrupt { .. } => Fault::Corrupt,
        Error::Truncated { .. } => Fault::Truncated,
        other => panic!("{other}"),
    };
    assert_eq!(found, specified, "{error}");
    Some(found)
}
