//! Any bytes as a framed stream, with the checksums made valid so that the codecs are reached.

#![no_main]

use gizmo_fuzz::{check_decoding, mended};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    check_decoding(&mended(data));
});
