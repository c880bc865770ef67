//! A byte an event, to and from a bit an event.

use super::isa::Isa;

/// Packs `bools` into the first `bools.len().div_ceil(64)` words.
pub(crate) fn pack(bools: &[u8], words: &mut [[u8; 8]]) {
    let (groups, rest) = bools.as_chunks();
    dispatch!(|isa| {
        for (word, group) in words.iter_mut().zip(groups) {
            *word = isa.test_bytes(group, 0xff).to_le_bytes();
        }
        if !rest.is_empty() {
            let mut padded = [0; 64];
            padded[..rest.len()].copy_from_slice(rest);
            words[groups.len()] = isa.test_bytes(&padded, 0xff).to_le_bytes();
        }
    });
}

/// Fills `bools` with a 0 or a 1 for each leading bit of `words`.
pub(crate) fn unpack(words: &[[u8; 8]], bools: &mut [u8]) {
    let (groups, rest) = bools.as_chunks_mut();
    dispatch!(|isa| {
        for (word, group) in words.iter().zip(groups.iter_mut()) {
            *group = unpack_word(isa, word);
        }
        if !rest.is_empty() {
            let count = rest.len();
            rest.copy_from_slice(&unpack_word(isa, &words[groups.len()])[..count]);
        }
    });
}

#[inline(always)]
fn unpack_word(isa: impl Isa, word: &[u8; 8]) -> [u8; 64] {
    let mut group = [0; 64];
    isa.mark_bytes(&mut group, u64::from_le_bytes(*word), 1);
    group
}
