//! Drives the handles in random layouts, with calls of random sizes.

use fastrand::Rng;
use gizmo::{BitOrder, Decoder, Encoder, Error, Progress, Streak};

use super::data::{count_trues, mask_of, packed, positions_of, runs_of};

/// From 1 to `most`, with every order of magnitude as likely.
pub fn any_size(rng: &mut Rng, most: usize) -> usize {
    let bits = rng.u32(0..=most.max(1).ilog2() + 1);
    rng.usize(1..=(1 << bits).min(most.max(1)))
}

/// Reads all that the encoder has through a buffer of this size. Returns whether it has ended.
pub fn drain(encoder: &mut Encoder, stream: &mut Vec<u8>, buffer_size: usize) -> bool {
    let mut buffer = vec![0; buffer_size];
    loop {
        match encoder.read(&mut buffer).unwrap() {
            Progress::Filled(count) => stream.extend(&buffer[..count]),
            other => return other == Progress::End,
        }
    }
}

/// Writes `events`, which start at position `start`, in a layout numbered 0 to 4.
pub fn write_part(
    encoder: &mut Encoder,
    events: &[u8],
    start: usize,
    layout: u8,
    order: BitOrder,
    rng: &mut Rng,
    stream: &mut Vec<u8>,
) {
    let first = rng.usize(0..20);
    let mut write_all =
        |count: usize, write: &dyn Fn(&mut Encoder, usize) -> gizmo::Result<usize>| {
            let mut done = 0;
            while done < count {
                done += write(encoder, done).unwrap();
                if done < count || rng.u8(0..4) == 0 {
                    drain(encoder, stream, 16 * any_size(rng, 1 << 12));
                }
            }
        };
    let trailing = |value: u8| {
        events
            .iter()
            .rev()
            .take_while(|&&event| event == value)
            .count()
    };
    let repeat = |value: bool, count: usize| {
        move |encoder: &mut Encoder, done: usize| {
            Ok(encoder.write_repeat(value, (count - done) as u64)? as usize)
        }
    };
    match layout {
        0 => {
            let loud: Vec<u8> = events
                .iter()
                .enumerate()
                .map(|(index, &event)| event << (index % 8))
                .collect();
            write_all(loud.len(), &|encoder, done| {
                encoder.write_bools(&loud[done..])
            });
        }
        1 => {
            let bits = packed(events, first, order, 0xa5);
            write_all(events.len(), &|encoder, done| {
                encoder.write_bits(&bits, first + done, events.len() - done)
            });
        }
        2 => {
            let runs = runs_of(events);
            write_all(runs.len(), &|encoder, done| {
                encoder.write_runs(&runs[done..])
            });
            write_all(trailing(1), &repeat(true, trailing(1)));
        }
        3 => {
            let positions = positions_of(events, start);
            write_all(positions.len(), &|encoder, done| {
                encoder.write_positions(&positions[done..])
            });
            write_all(trailing(0), &repeat(false, trailing(0)));
        }
        _ => {
            for streak in events.chunk_by(|a, b| a == b) {
                write_all(streak.len(), &repeat(streak[0] == 1, streak.len()));
            }
        }
    }
}

/// Resets the encoder, whose bit order is `order`, and encodes in parts of at most `most` events.
pub fn encode_anyhow(
    encoder: &mut Encoder,
    events: &[u8],
    order: BitOrder,
    most: usize,
    rng: &mut Rng,
) -> Vec<u8> {
    encoder.reset();
    let (mut stream, mut done) = (Vec::new(), 0);
    let only_layout = rng.bool().then(|| rng.u8(0..5));
    while done < events.len() {
        let part = &events[done..][..any_size(rng, most).min(events.len() - done)];
        let layout = only_layout.unwrap_or_else(|| rng.u8(0..5));
        write_part(encoder, part, done, layout, order, rng, &mut stream);
        done += part.len();
    }
    encoder.finish().unwrap();
    assert!(drain(encoder, &mut stream, any_size(rng, most)));
    stream
}

/// One read in a layout numbered 0 to 5, checked against `expected`, which is the whole stream.
pub fn check_one_read(
    decoder: &mut Decoder,
    expected: &[u8],
    layout: u8,
    order: BitOrder,
    size: usize,
    rng: &mut Rng,
) -> Result<Progress, Error> {
    let start = decoder.position() as usize;
    let passed = |decoder: &Decoder| &expected[start..decoder.position() as usize];
    let count_of = |progress| {
        if let Progress::Filled(count) = progress {
            count
        } else {
            0
        }
    };
    let mut numbers = vec![0; if matches!(layout, 2 | 3) { size } else { 0 }];
    let progress;
    match layout {
        0 => {
            let mut events = vec![7; size];
            progress = decoder.read_bools(&mut events)?;
            assert!(
                events[..count_of(progress)] == *passed(decoder),
                "bools at {start}"
            );
        }
        1 => {
            let (first, filler) = (rng.usize(0..80), rng.u8(..));
            let mut bits = vec![filler; (first + size).div_ceil(8) + rng.usize(0..2) * 9];
            progress = decoder.read_bits(&mut bits, first, size)?;
            let mut wanted = packed(passed(decoder), first, order, filler);
            wanted.resize(bits.len(), filler);
            let wrong = (0..8 * bits.len())
                .find(|&bit| (bits[bit / 8] ^ wanted[bit / 8]) & mask_of(bit, order) != 0);
            assert_eq!(
                (wrong, count_of(progress)),
                (None, passed(decoder).len()),
                "bits at {start}"
            );
        }
        2 => {
            progress = decoder.read_runs(&mut numbers)?;
            assert!(
                numbers[..count_of(progress)] == runs_of(passed(decoder)),
                "runs at {start}"
            );
            assert_ne!(
                passed(decoder).last(),
                Some(&1),
                "runs at {start} took open trues"
            );
        }
        3 => {
            progress = decoder.read_positions(&mut numbers)?;
            assert!(
                numbers[..count_of(progress)] == positions_of(passed(decoder), start),
                "positions at {start}"
            );
            assert!(
                count_of(progress) < size || passed(decoder).last() == Some(&1),
                "positions at {start} read ahead"
            );
        }
        4 => {
            let mut streaks = vec![Streak::default(); size];
            progress = decoder.read_streaks(&mut streaks)?;
            let events = streaks[..count_of(progress)].iter().flat_map(|streak| {
                std::iter::repeat_n(u8::from(streak.value), streak.length as usize)
            });
            assert!(
                events.eq(passed(decoder).iter().copied()),
                "streaks at {start}"
            );
        }
        _ => {
            progress = match decoder.skip(size as u64)? {
                Progress::Filled(skipped) => {
                    assert_eq!(
                        (skipped.count, skipped.trues),
                        (passed(decoder).len() as u64, count_trues(passed(decoder))),
                        "skip at {start}"
                    );
                    Progress::Filled(skipped.count as usize)
                }
                Progress::End => Progress::End,
                _ => Progress::NeedsInput,
            }
        }
    }
    Ok(progress)
}

/// Resets the decoder, whose bit order is `order`, and checks that `stream` holds `expected`.
pub fn check_anyhow<'a>(
    decoder: &mut Decoder<'a>,
    stream: &'a [u8],
    expected: &[u8],
    order: BitOrder,
    most: usize,
    rng: &mut Rng,
) {
    decoder.reset();
    let mut unwritten = stream;
    if rng.u8(0..3) == 0 {
        decoder.open(std::mem::take(&mut unwritten)).unwrap();
    }
    let mut only_layout = rng.bool().then(|| rng.u8(0..6));
    loop {
        let (layout, size) = (
            only_layout.unwrap_or_else(|| rng.u8(0..6)),
            any_size(rng, most),
        );
        match check_one_read(decoder, expected, layout, order, size, rng) {
            Ok(Progress::End) => break,
            Ok(Progress::NeedsInput) if unwritten.is_empty() => decoder.finish().unwrap(),
            Ok(Progress::NeedsInput) => {
                let taken = decoder
                    .write(&unwritten[..any_size(rng, most).min(unwritten.len())])
                    .unwrap();
                assert!(taken > 0, "a decoder that needs input took none");
                unwritten = &unwritten[taken..];
            }
            Ok(progress) => assert_ne!(progress, Progress::Filled(0)),
            Err(error) => {
                let rest = &expected[decoder.position() as usize..];
                assert_eq!(
                    (error, count_trues(rest)),
                    (
                        Error::OpenRun {
                            trues: rest.len() as u64
                        },
                        rest.len() as u64
                    )
                );
                only_layout = Some(rng.u8(0..2));
            }
        }
    }
    assert_eq!(decoder.position(), expected.len() as u64);
    assert_eq!(
        (decoder.length(), decoder.trues()),
        (Some(expected.len() as u64), Some(count_trues(expected)))
    );
}
