//! Any doubles as a bound and its pairs: each is kept within the bound, or one is named.

#![no_main]

use gizmo::{Error, quantize_pairs, restore_pairs};
use gizmo_fuzz::support::plain::Plain;
use gizmo_fuzz::verdict::verdict;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let values = Vec::from_iter(data.as_chunks().0.iter().copied().map(f64::from_le_bytes));
    let Some((&max_error, values)) = values.split_first() else {
        return;
    };
    let is_keepable = |pair: &[f64; 2]| {
        let is_within_reach = |value: &f64| value.abs() / max_error <= 2_f64.powi(48);
        max_error > 1e-300 && pair.iter().all(is_within_reach)
    };
    let mut pairs = values.as_chunks().0.to_vec();
    let stream = loop {
        match quantize_pairs(&pairs, max_error) {
            Ok(stream) => break stream,
            Err(Error::Pair { index, .. }) => assert!(!is_keepable(&pairs.remove(index as usize))),
            Err(_) => return assert!(!(max_error > 0.0 && max_error.is_finite())),
        }
    };
    let restored = restore_pairs(&stream, None).unwrap();
    assert_eq!(verdict(&stream), Ok(Plain::of_pairs(&restored)));
    assert_eq!(restored.len(), pairs.len());
    for ([x, y], [near_x, near_y]) in pairs.iter().zip(restored) {
        assert!((x - near_x).hypot(y - near_y) <= max_error);
    }
});
