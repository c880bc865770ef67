//! Split Rice codes straight to and from a dense bitmap, a word at a time and never a gap at a time.
//!
//! A bitmap is the unary stream of its own gaps. Folding it halves every gap, and what each leaves
//! over is one plane of remainders; `exponent` folds leave the quotients. Unfolding undoes that.

use super::appender::Appender;
use super::{low_mask, splat, word_at};

const EVEN_BITS: u64 = 0x5555_5555_5555_5555;

/// Proof that the CPU gathers and spreads bits quickly.
#[derive(Clone, Copy)]
pub(crate) struct Folder(super::isa::Avx2);

impl Folder {
    pub(crate) fn detect() -> Option<Self> {
        super::level::chosen()
            .avx2()
            .filter(|avx2| avx2.has_fast_pext())
            .map(Self)
    }

    /// Folds `length_bits` of `words` in place, where zeros follow them and a word is to spare.
    /// Stores the plane in every `stride`th word of `planes`. Returns the new length.
    pub(crate) fn fold(
        self,
        words: &mut [[u8; 8]],
        length_bits: usize,
        planes: &mut [[u8; 8]],
        stride: usize,
    ) -> usize {
        let isa = self.0;
        isa.run(
            #[inline(always)]
            || {
                let (mut halved, mut plane, mut odd) =
                    (Appender::default(), Appender::default(), 0);
                for index in 0..length_bits.div_ceil(64) {
                    let marks = u64::from_le_bytes(words[index]);
                    // The carry of an addition tells which stretches of zeros start on an even bit.
                    let zeros = !marks & !odd;
                    let after_zero = zeros << 1 | odd;
                    let (even_starts, carry) =
                        (zeros & !EVEN_BITS & !after_zero).overflowing_add(zeros);
                    let after_odd_count = (EVEN_BITS ^ even_starts << 1) & after_zero;
                    odd = carry.into();

                    let kept = (marks | after_odd_count) & low_mask(length_bits - 64 * index);
                    halved.put_into(words, isa.extract(marks, kept), kept.count_ones() as usize);
                    let (group, word) = plane.put(
                        isa.extract(after_odd_count, marks),
                        marks.count_ones() as usize,
                    );
                    planes[group * stride] = word;
                }
                halved.flush_into(words);
                if plane.length_bits() % 64 != 0 {
                    let (group, word) = plane.put(0, 0);
                    planes[group * stride] = word;
                }
                halved.length_bits()
            },
        )
    }

    /// Unfolds `bytes` with one plane, inverted if `flip`, into `words`. Up to 64 blank bits may
    /// follow the result. The plane needs a word to spare, and `words` two.
    pub(crate) fn unfold(self, bytes: &[u8], plane: &[u8], flip: bool, words: &mut [[u8; 8]]) {
        let (isa, flip) = (self.0, splat(flip));
        let (whole, rest) = bytes.as_chunks::<4>();
        let last = (word_at(rest, 0) as u32).to_le_bytes();
        isa.run(
            #[inline(always)]
            move || {
                let (mut doubled, mut taken) = (Appender::default(), 0);
                for part in [whole, &[last][..usize::from(!rest.is_empty())]] {
                    for marks in part {
                        let marks = u64::from(u32::from_le_bytes(*marks));
                        let odd = &plane[taken / 8..taken / 8 + 8];
                        let odd = isa.deposit(word_at(odd, 0) >> (taken % 8), marks);
                        taken += marks.count_ones() as usize;
                        // Every bit becomes a zero and itself. A mark after an even gap drops the zero.
                        let kept = !isa.deposit(marks & !odd, EVEN_BITS);
                        let bits = isa.extract(isa.deposit(marks, !EVEN_BITS) ^ flip, kept);
                        doubled.put_into(words, bits, kept.count_ones() as usize);
                    }
                }
                doubled.flush_into(words);
            },
        );
    }
}
