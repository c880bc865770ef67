//! Damages a known stream. What survives must be delivered, and the rest reported as lost.

#![no_main]

use gizmo::{Decoder, DecoderOptions, EncoderOptions, Error, Format};
use gizmo_fuzz::rng_of;
use gizmo_fuzz::support::choices::{byte_parts, event_parts};
use gizmo_fuzz::support::data::noise;
use gizmo_fuzz::support::plain::{FEEDS, Feed, Outcome, Plain, decode_with, records};

/// New bytes are noise, since the fuzzer could learn to forge a checksum with bytes of its own.
fn damage(stream: &mut Vec<u8>, edit: &[u8; 4]) {
    let [kind, amount, place @ ..] = *edit;
    let at = usize::from(u16::from_le_bytes(place)) % stream.len();
    let end = stream.len().min(at + usize::from(amount));
    match kind % 8 {
        0..3 => stream[at] ^= 1 << (amount % 8),
        3..5 => _ = stream.drain(at.max(1).min(end)..end),
        5..7 => _ = stream.splice(at..at, noise(&mut rng_of(edit), amount.into())),
        _ => stream.truncate(at + 1),
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [seed, count, edits @ ..] = data else {
        return;
    };
    let make_parts = [event_parts, byte_parts][usize::from(seed % 2)];
    let parts = make_parts((*seed).into(), usize::from(count % 8) + 1);
    let (whole, records) = (
        Plain::joined(&parts),
        records(EncoderOptions::new(), &parts),
    );
    let mut input = records.concat();
    for edit in edits.as_chunks().0.iter().take(6) {
        damage(&mut input, edit);
    }

    let mut rng = rng_of(data);
    let feed = FEEDS[rng.usize(..FEEDS.len())];
    let recovered = decode_with(DecoderOptions::new().recover(true), &input, feed);
    let survives = |record: &[u8]| input.windows(record.len()).any(|window| window == record);
    if !records.iter().any(|record| survives(record)) {
        assert!(
            recovered.plain.length() == 0
                && (recovered.error.is_some() || !recovered.losses.is_empty())
        );
        return;
    }
    let (mut start, mut survivors) = (0, Vec::new());
    for (part, record) in parts.iter().zip(&records) {
        let end = start + part.length();
        let is_reported = recovered.losses.iter().any(|loss| match loss.count {
            Some(count) => loss.start <= start && end <= loss.start + count,
            // Junk before the first block may have been a whole stream.
            None => loss.start <= start && (loss.start > 0 || !survives(&records[0])),
        });
        assert_ne!(is_reported, survives(record), "{start}: {recovered:?}");
        survivors.extend((!is_reported).then_some(part));
        start = end;
    }
    assert_eq!(
        (recovered.plain, recovered.error),
        (Plain::joined(survivors), None)
    );

    // Without recovery the damage is an error, and nothing wrong comes before it or after a seek.
    let options = DecoderOptions::new().format(Format::Framed);
    let strict = decode_with(options, &input, Feed::Opened);
    assert!(whole.starts_with(&strict.plain));
    assert_eq!(strict.error.is_none(), input == records.concat());
    let (mut decoder, position) = (Decoder::new(options), rng.u64(..whole.length()));
    decoder.open(&input).unwrap();
    match decoder.seek(position) {
        Ok(()) => assert!(
            whole
                .part(position..u64::MAX)
                .starts_with(&Outcome::of(&mut decoder).plain)
        ),
        Err(error) => assert!(strict.error.is_some() && !matches!(error, Error::Argument(_))),
    }
});
