//! Moves about an opened stream at random.

use fastrand::Rng;
use gizmo::{Decoder, Error, Progress, Skipped};

use super::plain::{Plain, read_once};

/// Seeks, skips and reads, and checks each result against `plain`, which is the whole content.
pub fn wander(decoder: &mut Decoder, plain: &Plain, steps: usize, rng: &mut Rng) {
    let length = plain.length();
    for _ in 0..steps {
        let start = decoder.position();
        let distance = rng.u64(..=length) >> (rng.u32(..16) * rng.u32(..2));
        match rng.u8(..7) {
            0 => seek(decoder, rng.u64(..=length)),
            1 => seek(decoder, start.saturating_sub(distance)),
            2 if length < u64::MAX => {
                let refusal = decoder.seek(length + 1);
                assert!(matches!(refusal, Err(Error::Argument(_))), "{refusal:?}");
                assert_eq!(decoder.position(), start);
            }
            3 if distance > 0 => {
                let passed = plain.part(start..start.saturating_add(distance));
                let (count, trues) = (passed.length(), passed.trues());
                let expected = match count {
                    0 => Progress::End,
                    _ => Progress::Filled(Skipped { count, trues }),
                };
                assert_eq!(decoder.skip(distance), Ok(expected), "at {start}");
            }
            // A read of runs may take trues that it cannot close, and must put them back.
            4 if plain.bytes.is_empty() && plain.pairs.is_empty() => {
                let mut runs = [0; 3];
                let count = match decoder.read_runs(&mut runs) {
                    Ok(Progress::Filled(count)) => count,
                    Ok(Progress::End) | Err(Error::OpenRun { .. }) => 0,
                    other => panic!("runs at {start}: {other:?}"),
                };
                assert_eq!(
                    Plain::of_runs(&runs[..count]),
                    plain.part(start..decoder.position())
                );
            }
            _ => {
                let mut read = Plain::default();
                let progress = read_once(decoder, &mut read, rng.usize(1..40)).unwrap();
                assert_eq!(progress == Progress::End, start == length);
                assert_eq!(read, plain.part(start..decoder.position()), "at {start}");
            }
        }
    }
}

fn seek(decoder: &mut Decoder, position: u64) {
    assert_eq!(
        (decoder.seek(position), decoder.position()),
        (Ok(()), position)
    );
}
