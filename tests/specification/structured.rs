//! The two decoders agree on codecs 8 to 14: on gizmo's choices, on any others, and on damage.

use fastrand::Rng;
use gizmo::{EncoderOptions, Level};

use crate::support::choices::rounds;
use crate::support::pipes::any_size;
use crate::support::structures::{any_structure, outlines, period, skewed};
use crate::support::wild::{Block, DIFFERENCE, EDGES, FACTORS, PACKED, TREND};
use crate::verdict::verdict;

#[test]
fn on_structures_of_every_kind() {
    for (seed, mut rng) in rounds(220) {
        let streaks = any_size(&mut rng, 8000);
        let (plain, width) = any_structure(&mut rng, seed, streaks);
        for level in [Level::Default, Level::Best] {
            let stream = plain.encode(EncoderOptions::new().level(level).width(width));
            assert_eq!(verdict(&stream).as_ref(), Ok(&plain), "seed {seed}");
        }
    }
}

/// Small blocks of each codec in turn, with their seeds. Each is checked first.
fn wild_blocks(count: usize, streaks: usize) -> impl Iterator<Item = (Block, Rng)> {
    rounds(count).filter_map(move |(seed, mut rng)| {
        let (streaks, codec) = (any_size(&mut rng, streaks), PACKED + (seed % 7) as u8);
        let (plain, _) = any_structure(&mut rng, seed / 7, streaks);
        let most = if codec >= FACTORS {
            u64::MAX
        } else {
            1 << rng.u32(16..34)
        };
        let plain = plain.part(
            0..if matches!(codec, 8 | 11 | 12) {
                40_000
            } else {
                most
            },
        );
        let block = Block::wild(&mut rng, &plain, codec)?;
        assert_eq!(verdict(&block.stream()), Ok(plain), "seed {seed}");
        Some((block, rng))
    })
}

#[test]
fn on_choices_that_gizmo_would_not_make() {
    let mut uses = [0; 7];
    wild_blocks(1400, 4000).for_each(|(block, _)| uses[usize::from(block.codec - PACKED)] += 1);
    assert!(uses.iter().all(|&count| count > 40), "{uses:?}");
}

#[test]
fn on_such_choices_in_several_chunks() {
    for codec in PACKED..=TREND {
        let blocks = rounds(4).filter_map(|(seed, mut rng)| {
            let (plain, _) = match seed % 4 {
                0 => outlines(&mut rng, 90_000, 12_000, 9),
                1 => period(&mut rng, 70_000),
                _ => skewed(&mut rng, if codec == DIFFERENCE { 50_000 } else { 110_000 }),
            };
            let block = Block::wild(&mut rng, &plain, codec)?;
            assert_eq!(verdict(&block.stream()), Ok(plain), "{codec}, seed {seed}");
            Some(())
        });
        assert!(blocks.count() > usize::from(codec == EDGES), "{codec}");
    }
}

#[test]
fn on_damage_to_such_choices() {
    let (mut accepted, mut refused) = (0, 0);
    for (sound, mut rng) in wild_blocks(600, 200) {
        for _ in 0..25 {
            let mut block = sound.clone();
            let at = any_size(&mut rng, block.payload.len()) - 1;
            match rng.u8(..12) {
                0 => block.payload.truncate(at),
                1 => block.payload.insert(at, rng.u8(..)),
                2 => block.payload[at..].fill(rng.u8(..2).wrapping_neg()),
                3 => block.length ^= 1 << rng.u32(..64),
                4 => block.marks ^= 1 << rng.u32(..20),
                5 => block.mark ^= true,
                6..9 => block.payload[at] ^= 1 << rng.u8(..8),
                _ => block.payload[rng.usize(..sound.payload.len())] ^= 1 << rng.u8(..8),
            }
            match verdict(&block.stream()) {
                Ok(_) => accepted += 1,
                Err(_) => refused += 1,
            }
        }
    }
    assert!(accepted > 300 && refused > 3000, "{accepted}, {refused}");
}
