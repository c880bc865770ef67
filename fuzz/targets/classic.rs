//! Any bytes as a classic stream.

#![no_main]

use gizmo::{EncoderOptions, Format};
use gizmo_fuzz::check_decoding;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((first, codes)) = data.split_first() else {
        return;
    };
    let input = [&[first % 64], codes].concat();
    let outcome = check_decoding(&input);
    if outcome.error.is_none() {
        // Given its exponent, a content has only one stream.
        let options = EncoderOptions::new().format(Format::Classic);
        assert_eq!(outcome.plain.encode(options.exponent(input[0])), input);
    }
});
