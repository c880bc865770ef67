//! Finds the width of rows, or the period, when none is given.

use crate::bits::bit_length;
use crate::error::OutOfMemory;
use crate::kernels::echo;
use crate::memory::Grow;

/// A wider row must be given, unless it repeats exactly.
const WIDEST: usize = 1 << 16;
/// Narrower rows are found as repeats, and neighbours that near are alike by chance.
const NARROWEST: u32 = 8;

/// The two distances at which a sample of the changes most often has a like change, or zeros.
/// The time is a small part of that of coding them all.
#[inline(never)]
pub(super) fn vote(
    changes: &[u64],
    votes: &mut Vec<u8>,
    ballots: &mut Vec<u32>,
) -> Result<[u64; 2], OutOfMemory> {
    let count = changes.len();
    let voters = (count / 256).clamp(16, 128).min(count / 2);
    let candidates = (count / 2 / voters).clamp(4, 512);
    let widest = WIDEST.min(((changes[count - 1] - changes[0]) / 3).min(WIDEST as u64) as usize);
    votes.grow_to(widest)?;
    let votes = &mut votes[..widest];
    ballots.grow_to(voters * candidates)?;
    let mut cast = 0;
    for voter in 1..=voters {
        let index = (count - 1) / voters * voter - voter % 2;
        let (here, earlier) = (changes[index], &changes[..index]);
        for &[like, _] in earlier.as_rchunks().1.iter().rev().take(candidates) {
            if here - like >= widest as u64 {
                break;
            }
            votes[(here - like) as usize] += 1;
            ballots[cast] = (here - like) as u32;
            cast += 1;
        }
    }
    // The table is left clear, by going over the same ballots again.
    let mut best = [(0, 0); 2];
    for &distance in &ballots[..cast] {
        let count = std::mem::take(&mut votes[distance as usize]);
        if usize::from(count) > 2 + voters / 32 && distance >= NARROWEST {
            // A far change is worth more, being costlier to code without it, but a near one breaks a tie.
            let score = u32::from(count) * (4 + bit_length(distance as u64).min(8));
            let entry = (score, u64::MAX - distance as u64);
            best = [best[0].max(entry), best[0].min(entry).max(best[1])];
        }
    }
    Ok(best.map(|(score, distance)| if score > 0 { u64::MAX - distance } else { 0 }))
}

/// The distance at which some busy stretches of a bitmap are most like earlier events, if it is long
/// enough to tell. It finds rows and periods that are too noisy to repeat exactly.
#[inline(never)]
pub(super) fn correlate(words: &[[u8; 8]], length: usize, plain_bits: u64) -> Option<u64> {
    const FURTHEST_WORDS: usize = 256;
    let count = (length / 64).checked_sub(2).filter(|&count| count >= 14)?;
    let reach = (count / 256).clamp(2, FURTHEST_WORDS);
    let changes = |&index: &usize| {
        let word = u64::from_le_bytes(words[index]);
        (word ^ word >> 1).count_ones()
    };
    let part = (count - reach) / 4;
    let sites = [0, 1, 2, 3].map(|site| {
        let start = reach + site * part + part / 2;
        (start..start + (part / 2).min(16))
            .max_by_key(changes)
            .unwrap_or(start)
    });
    // Two words tell enough where they are nearly all information.
    Some(match 5 * plain_bits > 4 * length as u64 {
        true => echo::most_alike(words, [sites[1], sites[3]], reach),
        false => echo::most_alike(words, sites, reach),
    } as u64)
}
