//! What must hold of decoding any input at all.

use fastrand::Rng;
use gizmo::{BitOrder, Decoder, DecoderOptions, Error};

use crate::support::pipes::check_anyhow;
use crate::support::plain::{Feed, Outcome, decode_with};
use crate::verdict::confirm;

/// Longer contents are compared as streaks, and not a byte an event.
const MOST_SPELLED_OUT: u64 = 1 << 16;

/// The choices that need no guidance depend on the input alone, so that a finding repeats.
pub fn rng_of(data: &[u8]) -> Rng {
    Rng::with_seed(crc32fast::hash(data).into())
}

/// A few bytes can stand for megabytes of work. Most inputs are held to small blocks, and one in
/// sixteen may have the densest block of events.
pub fn affordable(input: &[u8]) -> DecoderOptions {
    let is_lavish = rng_of(input).u8(..16) == 0;
    DecoderOptions::new().max_memory(if is_lavish { 8 << 20 } else { 1 << 20 })
}

/// Every kernel level, feed and layout agrees, and so does the specification's decoder.
pub fn check_decoding(input: &[u8]) -> Outcome {
    let (options, mut rng) = (affordable(input), rng_of(input));
    let outcome = decode_with(options, input, Feed::Opened);
    if !matches!(outcome.error, Some(Error::Limit { .. })) {
        _ = confirm(input, &outcome);
    }
    let is_short = outcome.error.is_none() && outcome.plain.length() <= MOST_SPELLED_OUT;
    let has_events = outcome.plain.bytes.is_empty() && outcome.plain.pairs.is_empty();
    let events = (is_short && has_events).then(|| outcome.plain.events());
    gizmo::at_every_level(|| {
        let feed = [Feed::Reader, Feed::Written(rng.usize(1..100))][rng.usize(..2)];
        assert_eq!(decode_with(options, input, feed), outcome, "{feed:?}");
        if let Some(events) = &events {
            let (decoder, order) = (&mut Decoder::default(), BitOrder::LsbFirst);
            check_anyhow(decoder, input, events, order, 1 << 14, &mut rng);
        }
    });
    outcome
}
