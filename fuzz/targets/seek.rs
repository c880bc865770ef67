//! Seeks and recovery in framed streams whose headers and indexes may lie under valid checksums.

#![no_main]

use gizmo::Decoder;
use gizmo_fuzz::support::plain::{Feed, Plain, decode_with, read_once};
use gizmo_fuzz::support::wander::wander;
use gizmo_fuzz::{affordable, mended, rng_of};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let input = mended(data);
    let (options, mut rng) = (affordable(&input), rng_of(data));
    let strict = decode_with(options, &input, Feed::Opened);

    let recovered = decode_with(options.recover(true), &input, Feed::Opened);
    let feed = Feed::Written(rng.usize(1..50));
    assert_eq!(decode_with(options.recover(true), &input, feed), recovered);
    assert!(recovered.plain.starts_with(&strict.plain));
    assert!(recovered.losses.is_sorted_by_key(|loss| loss.start));

    let mut decoder = Decoder::new(options);
    decoder.open(&input).unwrap();
    if strict.error.is_none() {
        assert_eq!(recovered, strict);
        let totals = (Some(strict.plain.length()), Some(strict.plain.trues()));
        assert_eq!((decoder.length(), decoder.trues()), totals);
        return wander(&mut decoder, &strict.plain, 12, &mut rng);
    }
    // A forged index can lead anywhere, but a seek that succeeds has arrived.
    let length = decoder.length().unwrap_or(recovered.plain.length());
    for _ in 0..8 {
        let (position, mut read) = (rng.u64(..=length), Plain::default());
        if decoder.seek(position).is_ok() {
            _ = read_once(&mut decoder, &mut read, 20);
            assert_eq!(decoder.position(), position + read.length());
        }
    }
});
