//! The fast path: evenly spaced `0`s and `1`s, read a word at a time.

use super::batch::Batch;

/// Takes from the start of `text` as many eights as it can of a digit followed by `separator`, and
/// gives the count of events. A separator has at most two bytes.
pub fn take(text: &[u8], separator: &[u8], batch: &mut Batch) -> usize {
    match *separator {
        [] => Pattern::new([b'0']).take(text, batch),
        [first] => Pattern::new([b'0', first]).take(text, batch),
        [first, second] => Pattern::new([b'0', first, second]).take(text, batch),
        _ => 0,
    }
}

/// Eight events of `STRIDE` bytes each, which fill `STRIDE` words.
struct Pattern<const STRIDE: usize> {
    /// The text of eight falses.
    falses: [u64; STRIDE],
}

impl<const STRIDE: usize> Pattern<STRIDE> {
    /// For each word, the bits in which `1` differs from `0`, and the factor that moves the bit of
    /// event `e` to bit `56 + e`. Its other products land past the word or below bit 56, and no
    /// two in one place, so nothing carries.
    const MASKS_AND_FACTORS: [(u64, u64); STRIDE] = {
        let mut words = [(0, 0); STRIDE];
        let mut event = 0;
        while event < 8 {
            let (word, bit) = (event * STRIDE / 8, event * STRIDE % 8 * 8);
            words[word].0 |= 1 << bit;
            words[word].1 |= 1 << (56 + event - bit);
            event += 1;
        }
        words
    };

    #[inline]
    fn new(one_false: [u8; STRIDE]) -> Self {
        let byte = |word, index| one_false[(word * 8 + index) % STRIDE];
        let word = |word| u64::from_le_bytes(std::array::from_fn(|index| byte(word, index)));
        Self {
            falses: std::array::from_fn(word),
        }
    }

    #[inline]
    fn take(&self, text: &[u8], batch: &mut Batch) -> usize {
        let (eights, _) = text.as_chunks::<8>().0.as_chunks::<STRIDE>();
        // Looking at one eight first keeps the cost low for text that is not evenly spaced.
        if eights
            .first()
            .is_none_or(|eight| self.pack(&[*eight]).is_none())
        {
            return 0;
        }
        let taken = self.take_groups::<8>(eights, batch);
        8 * (taken + self.take_groups::<1>(&eights[taken..], batch))
    }

    /// Takes `GROUP` eights at a time, and gives the count of eights.
    #[inline]
    fn take_groups<const GROUP: usize>(
        &self,
        eights: &[[[u8; 8]; STRIDE]],
        batch: &mut Batch,
    ) -> usize {
        let mut taken = 0;
        for group in eights.as_chunks::<GROUP>().0 {
            let Some(events) = self.pack(group) else {
                break;
            };
            batch.push_events(events, 8 * GROUP as u32);
            taken += GROUP;
        }
        taken
    }

    #[inline(always)]
    fn pack<const GROUP: usize>(&self, group: &[[[u8; 8]; STRIDE]; GROUP]) -> Option<u64> {
        let mut events = 0;
        let mut differences = [0; STRIDE];
        for (index, eight) in group.iter().enumerate() {
            let mut gathered = 0;
            for word in 0..STRIDE {
                let difference = u64::from_le_bytes(eight[word]) ^ self.falses[word];
                differences[word] |= difference;
                gathered |= difference.wrapping_mul(Self::MASKS_AND_FACTORS[word].1);
            }
            events |= (gathered >> 56) << (8 * index);
        }
        let is_clean = |word: usize| differences[word] & !Self::MASKS_AND_FACTORS[word].0 == 0;
        (0..STRIDE).all(is_clean).then_some(events)
    }
}
