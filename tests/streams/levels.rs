//! Runs this whole binary again at each slower kernel level, and compares the bytes that they write.

use std::process::Command;

use fastrand::Rng;
use gizmo::{Encoder, EncoderOptions};

use crate::support::choices::rounds;
use crate::support::data::{independent, mixed};
use crate::support::pipes::any_size;
use crate::support::structures::any_structure;

/// Slowest first.
const LEVELS: &[&str] = if cfg!(target_arch = "aarch64") {
    &["portable", "neon"]
} else {
    &["portable", "avx2", "avx512"]
};
const PARENT_DIGEST: &str = "GIZMO_TEST_PARENT_DIGEST";

/// A checksum of streams that between them take every path through the kernels.
fn digest() -> String {
    let (mut rng, mut hasher) = (Rng::with_seed(94), crc32fast::Hasher::new());
    let mut inputs = [3.0, 8.0, 20.0, 37.0, 2e3]
        .map(|one_in| independent(&mut rng, 5_000_000, 1.0 / one_in))
        .to_vec();
    inputs.extend((0..40).map(|index| mixed(&mut rng, 30_000 * index)));
    for events in inputs {
        hasher.update(&Encoder::default().encode_bools(&events).unwrap());
    }
    for (seed, mut rng) in rounds(330) {
        let streaks = if seed % 15 == 0 {
            200_000
        } else {
            any_size(&mut rng, 20_000)
        };
        let (plain, width) = any_structure(&mut rng, seed, streaks);
        hasher.update(&plain.encode(EncoderOptions::new().width(width)));
    }
    hasher.finalize().to_string()
}

#[test]
fn every_level_passes_and_writes_the_same_bytes() {
    if let Ok(parent) = std::env::var(PARENT_DIGEST) {
        assert_eq!(gizmo::kernels(), std::env::var("GIZMO_KERNELS").unwrap());
        assert_eq!(digest(), parent);
        return;
    }
    let digest = digest();
    for level in LEVELS
        .iter()
        .take_while(|&&level| level != gizmo::kernels())
    {
        let run = Command::new(std::env::current_exe().unwrap())
            .env("GIZMO_KERNELS", level)
            .env(PARENT_DIGEST, &digest)
            .output()
            .unwrap();
        assert!(
            run.status.success(),
            "at level {level}:\n{}",
            String::from_utf8_lossy(&run.stdout)
        );
    }
}
