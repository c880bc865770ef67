//! What the handles allocate for events: how much, and what happens when they are refused.

mod allocator;
#[path = "../support/mod.rs"]
mod support;

use gizmo::{Decoder, DecoderOptions, Encoder, EncoderOptions, Error, Level, Progress, Streak};

use allocator::{peak_of, refusing};
use support::choices::rounds;
use support::data::independent;
use support::golden::goldens;
use support::pipes::any_size;
use support::plain::Plain;
use support::structures::{STRUCTURES, any_structure, outlines};
use support::wild::{Block, PACKED};

const MIB: u64 = 1 << 20;

/// Writes a flushed block or more for each part. It allocates nothing itself, if `stream` has room.
fn encode(encoder: &mut Encoder, parts: &[Plain], stream: &mut Vec<u8>) -> Result<(), Error> {
    let mut buffer = [0; 1 << 12];
    let mut drain = |encoder: &mut Encoder| {
        while let Progress::Filled(count) = encoder.read(&mut buffer)? {
            stream.extend(&buffer[..count]);
        }
        Ok(())
    };
    for part in parts {
        for &(value, mut left) in &part.streaks {
            while {
                left -= encoder.write_repeat(value, left)?;
                left > 0
            } {
                drain(encoder)?;
            }
        }
        encoder.flush()?;
        drain(encoder)?;
    }
    encoder.finish()?;
    drain(encoder)
}

/// Writes the stream in pieces, and counts its trues.
fn decode(decoder: &mut Decoder, mut stream: &[u8]) -> Result<u64, Error> {
    let (mut streaks, mut trues) = ([Streak::default(); 500], 0);
    loop {
        match decoder.read_streaks(&mut streaks)? {
            Progress::Filled(count) => {
                let found = streaks[..count].iter().filter(|streak| streak.value);
                trues += found.map(|streak| streak.length).sum::<u64>();
            }
            Progress::End => return Ok(trues),
            _ if stream.is_empty() => decoder.finish()?,
            _ => stream = &stream[decoder.write(&stream[..stream.len().min(1 << 16)])?..],
        }
    }
}

/// Full blocks of every kind, in any order.
fn full_blocks(rng: &mut fastrand::Rng) -> Vec<Plain> {
    let mut parts = vec![outlines(rng, 400_000, 100, 10).0];
    for one_in in [2.0, 5.0, 29.0, 60.0] {
        parts.push(Plain::of_events(&independent(rng, 1 << 22, 1.0 / one_in)));
    }
    for (kind, structure) in STRUCTURES.iter().enumerate() {
        let is_dense = matches!(kind, 2..=5);
        let (plain, _) = structure(rng, if is_dense { 2_000_000 } else { 150_000 });
        parts.push(plain.part(0..if is_dense { 1 << 22 } else { 1 << 61 }));
    }
    rng.shuffle(&mut parts);
    parts
}

fn peaks(level: Level, parts: &[Plain]) -> [u64; 2] {
    let (options, mut stream) = (
        EncoderOptions::new().level(level),
        Vec::with_capacity(1 << 24),
    );
    let trues = parts.iter().map(Plain::trues).sum();
    [
        peak_of(|| encode(&mut Encoder::new(options).unwrap(), parts, &mut stream).unwrap()),
        peak_of(|| assert_eq!(decode(&mut Decoder::default(), &stream), Ok(trues))),
    ]
}

#[test]
fn a_handle_stays_small_through_blocks_of_every_kind() {
    for (seed, mut rng) in rounds(3) {
        let (level, most) = [(Level::Default, 4), (Level::Default, 4), (Level::Best, 32)][seed % 3];
        let peaks = peaks(level, &full_blocks(&mut rng));
        println!("{level:?} {peaks:?}");
        assert!(
            peaks.iter().all(|&peak| peak < most * MIB),
            "seed {seed}: {peaks:?}"
        );
    }
}

/// The least limit, within a sixteenth, under which the stream is decoded. It must be kept to.
fn least_limit(stream: &[u8]) -> u64 {
    let mut limit = 1 << 17;
    loop {
        let mut outcome = Ok(0);
        let options = DecoderOptions::new().max_memory(limit);
        let peak = peak_of(|| outcome = decode(&mut Decoder::new(options), stream));
        assert!(
            peak <= limit,
            "{peak} bytes, over {limit}: {:02x?}",
            &stream[..10]
        );
        match outcome {
            Err(Error::Limit { limit: named, .. }) if named == limit => limit += limit / 16,
            other => break other.map(|_| limit).unwrap(),
        }
    }
}

#[test]
fn a_decoder_keeps_to_its_limit() {
    for (seed, mut rng) in rounds(200) {
        let streaks = any_size(&mut rng, 140_000);
        let (plain, width) = any_structure(&mut rng, seed, streaks);
        least_limit(&plain.encode(EncoderOptions::new().width(width)));
        let part = plain.part(0..if streaks < 20_000 { 1 << 20 } else { 1 << 18 });
        if let Some(block) = Block::wild(&mut rng, &part, PACKED + (seed % 7) as u8) {
            least_limit(&block.stream());
        }
    }
}

#[test]
fn small_blocks_with_others_inside_need_little() {
    let nests = |name: &&str| ["as bytes", "difference", "factors"].contains(name);
    for golden in goldens()
        .iter()
        .filter(|golden| golden.codecs.iter().any(nests))
    {
        let most = if golden.plain().streaks.len() < 10_000 {
            MIB
        } else {
            4 * MIB
        };
        let limit = least_limit(&golden.read());
        assert!(limit <= most, "{}: {limit}", golden.name);
    }
}

#[test]
fn any_allocation_may_fail() {
    for golden in goldens().iter().filter(|golden| golden.is_one_block()) {
        let (parts, stored) = ([golden.plain()], golden.read());
        if !(1..50_000).contains(&parts[0].streaks.len()) {
            continue;
        }
        let (mut expected, mut stream) = (Vec::new(), Vec::with_capacity(1 << 20));
        encode(
            &mut Encoder::new(golden.options).unwrap(),
            &parts,
            &mut expected,
        )
        .unwrap();
        for request in 0.. {
            let (mut encoder, mut decoder) =
                (Encoder::new(golden.options).unwrap(), Decoder::default());
            stream.clear();
            let encoded = refusing(request, || encode(&mut encoder, &parts, &mut stream));
            let decoded = refusing(request, || decode(&mut decoder, &stored).map(drop));
            for (outcome, was_refused) in [encoded, decoded] {
                assert_eq!(
                    outcome.err(),
                    was_refused.then_some(Error::Memory),
                    "{}",
                    golden.name
                );
            }
            if !encoded.1 && !decoded.1 {
                break;
            }
            // After a reset, the handles are as good as new.
            encoder.reset();
            decoder.reset();
            stream.clear();
            encode(&mut encoder, &parts, &mut stream).unwrap();
            assert!(stream == expected, "{}, request {request}", golden.name);
            assert_eq!(decode(&mut decoder, &stored), Ok(parts[0].trues()));
        }
    }
}
