//! A bitmap against itself at a distance.

use super::low_mask;

/// From this many words back, a stretch is done with vectors.
const FAR_WORDS: usize = 16;

/// Flips each of `count` bits from `start` on, in turn, if the bit `distance` before it is set.
/// The distance is from 1 to `start`.
pub(crate) fn add_earlier(words: &mut [[u8; 8]], start: usize, count: usize, distance: usize) {
    let end = start + count;
    let (first, last) = (start / 64, (end - 1) / 64);
    let (head, tail) = (!low_mask(start % 64), low_mask((end - 1) % 64 + 1));
    if first == last {
        return add_to_word(words, first, head & tail, distance);
    }
    add_to_word(words, first, head, distance);
    dispatch!(|_| add_to_whole_words(&mut words[..last], first + 1, distance));
    add_to_word(words, last, tail, distance);
}

/// Each bit becomes the sum of itself and every `distance`th before it.
#[inline(always)]
fn accumulated(mut word: u64, mut distance: usize) -> u64 {
    while distance < 64 {
        word ^= word << distance;
        distance *= 2;
    }
    word
}

/// The 64 bits that start `shift` bits, below 64, before `high`.
#[inline(always)]
fn straddling(low: u64, high: u64, shift: usize) -> u64 {
    high << (shift % 64) | low >> 1 >> (63 - shift % 64)
}

fn add_to_word(words: &mut [[u8; 8]], index: usize, mask: u64, distance: usize) {
    let back = |count: usize| {
        index
            .checked_sub(count)
            .map_or(0, |at| u64::from_le_bytes(words[at]))
    };
    let word = back(0);
    let high = if distance < 64 {
        word & !mask
    } else {
        back(distance / 64)
    };
    let earlier = straddling(back(distance / 64 + 1), high, distance % 64);
    words[index] =
        (word & !mask | accumulated((word ^ earlier) & mask, distance) & mask).to_le_bytes();
}

#[inline(always)]
fn add_to_whole_words(words: &mut [[u8; 8]], mut next: usize, distance: usize) {
    let (back, shift) = (distance / 64, distance % 64);
    let value = |word: &[u8; 8]| u64::from_le_bytes(*word);
    if back == 0 {
        // Only the product, which repeats the last word's end, waits for that word.
        let (mut previous, repeater) = (value(&words[next - 1]), accumulated(1, distance));
        for word in &mut words[next..] {
            let carried = (previous >> (64 - distance)).wrapping_mul(repeater);
            previous = accumulated(value(word), distance) ^ carried;
            *word = previous.to_le_bytes();
        }
    } else if back < FAR_WORDS {
        for index in next..words.len() {
            let earlier = straddling(
                value(&words[index - back - 1]),
                value(&words[index - back]),
                shift,
            );
            words[index] = (value(&words[index]) ^ earlier).to_le_bytes();
        }
    } else {
        while next < words.len() {
            let (done, rest) = words.split_at_mut(next);
            let sources = done[next - back - 1..].iter().zip(&done[next - back..]);
            for (word, (low, high)) in rest.iter_mut().zip(sources) {
                *word = (value(word) ^ straddling(value(low), value(high), shift)).to_le_bytes();
            }
            next += back;
        }
    }
}

/// The distance, from 2 to below `64 × reach`, at which the events from the words `sites` on differ
/// least from earlier ones. Each site has `reach` words before it and one after.
pub(crate) fn most_alike<const SITES: usize>(
    words: &[[u8; 8]],
    sites: [usize; SITES],
    reach: usize,
) -> usize {
    let value = |index: usize| u64::from_le_bytes(words[index]);
    dispatch!(|_| {
        // Moving a window on by some bits is as good as moving what it is held against back.
        let mut windows = [[0; 64]; SITES];
        for (windows, site) in windows.iter_mut().zip(sites) {
            let (low, high) = (value(site), value(site + 1));
            for (phase, window) in windows.iter_mut().enumerate() {
                *window = low >> phase | high << 1 << (63 - phase);
            }
        }
        let mut least = [u32::MAX; 64];
        for back in 0..reach {
            let earlier = sites.map(|site| value(site - back));
            for (phase, least) in least.iter_mut().enumerate() {
                let mut differing = 0;
                for site in 0..SITES {
                    differing += u64::from((windows[site][phase] ^ earlier[site]).count_ones());
                }
                *least = (*least).min((differing as u32) << 16 | (64 * back + phase) as u32);
            }
            if back == 0 {
                least[..2].fill(u32::MAX);
            }
        }
        (least.into_iter().fold(u32::MAX, u32::min) & 0xffff) as usize
    })
}
