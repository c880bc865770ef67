//! Writes the fields of `docs/format/binned.md` and `huffman.md`, for payloads made by hand.

use fastrand::Rng;

#[derive(Clone, Default)]
pub struct Fields {
    pub bytes: Vec<u8>,
    count: usize,
}

fn digits(value: u64) -> u32 {
    64 - value.leading_zeros()
}

impl Fields {
    pub fn bits(&mut self, value: u64, width: u32) -> &mut Self {
        for place in 0..width {
            self.bytes.resize(self.count / 8 + 1, 0);
            self.bytes[self.count / 8] |= (value >> place & 1).to_le_bytes()[0] << (self.count % 8);
            self.count += 1;
        }
        self
    }

    pub fn flag(&mut self, value: bool) -> &mut Self {
        self.bits(value.into(), 1)
    }

    pub fn eg(&mut self, value: u64, order: u32) -> &mut Self {
        let biased = value + (1 << order);
        let width = biased.ilog2();
        self.bits(0, width - order).flag(true).bits(biased, width)
    }

    pub fn number(&mut self, value: u64) -> &mut Self {
        let length = digits(value);
        self.eg(length.into(), 0).bits(value, length.max(1) - 1)
    }

    /// A binned sequence in the plain form, or nothing for no values.
    pub fn sequence(&mut self, values: &[u64]) -> &mut Self {
        if let Some(longest) = values.iter().map(|&value| u64::from(digits(value))).max() {
            let class_bits = digits(longest);
            self.flag(false).eg(longest, 3).eg(class_bits.into(), 1);
            for &value in values {
                let class = digits(value);
                self.bits(class.into(), class_bits)
                    .bits(value, class.max(1) - 1);
            }
        }
        self
    }

    /// Pads the last byte, and adds these.
    pub fn aligned(&mut self, bytes: &[u8]) -> &mut Self {
        self.bytes.extend(bytes);
        self.count = 8 * self.bytes.len();
        self
    }

    /// Each copy is the literals before it, its length less one, and its distance as written.
    pub fn copies(&mut self, copies: &[[u64; 3]]) -> &mut Self {
        self.number(copies.len() as u64 - 1);
        for field in 0..3 {
            self.sequence(&Vec::from_iter(copies.iter().map(|copy| copy[field])));
        }
        self
    }

    pub fn inner(&mut self, codec: u8, mark: bool, marks: u64, payload: &[u8]) -> &mut Self {
        self.aligned(&[]).bits(codec.into(), 4).flag(mark);
        self.number(marks)
            .number(payload.len() as u64)
            .aligned(payload)
    }

    pub fn code(&mut self, code: &Code) -> &mut Self {
        self.flag(code.is_rising);
        if code.is_rising {
            let (mut free, mut left) = (1, 256);
            for length in 1..=code.longest() {
                let count = code.lengths.iter().filter(|at| at.1 == length).count() as u64;
                self.bits(count, digits(left.min(2 * free)));
                (free, left) = (2 * free - count, left - count);
            }
            return self;
        }
        let (mut next, mut previous) = (0, 2);
        for &(rank, length) in &code.lengths {
            if rank > next {
                self.eg(3, 1).eg((rank - next - 1) as u64, 0);
            }
            let tag = match i64::from(length) - i64::from(previous) {
                change @ (0 | 1) => change,
                -1 => 2,
                change => 2 * change.abs() + i64::from(change < 0),
            };
            self.eg(tag as u64, 1);
            (next, previous) = (rank + 1, length);
        }
        self
    }

    pub fn string(&mut self, code: &Code, ranks: &[usize]) -> &mut Self {
        let (mut sorted, mut words, mut taken) = (code.lengths.clone(), [(0, 0); 256], 0_u64);
        sorted.sort_by_key(|&(rank, length)| (length, rank));
        for (rank, length) in sorted {
            words[rank] = (taken.reverse_bits() >> 50, length);
            taken += 1 << (14 - length);
        }
        let rounds = if ranks.len() < 1024 {
            0
        } else {
            ranks.len() / 32
        };
        let (dealt, rest) = ranks.split_at(32 * rounds);
        let lane = |lane| dealt.chunks(4).skip(lane).step_by(8).flatten();
        for number in 0..7 {
            let size = lane(number).map(|&rank| u64::from(words[rank].1)).sum();
            self.bits(size, digits(4 * rounds as u64 * u64::from(code.longest())));
        }
        for &rank in (0..8).flat_map(lane).chain(rest) {
            self.bits(words[rank].0, words[rank].1);
        }
        self
    }
}

pub struct Code {
    /// Each rank that has a length, in order, and that length.
    pub lengths: Vec<(usize, u32)>,
    pub is_rising: bool,
}

impl Code {
    /// A complete code of any shape that has these ranks.
    pub fn any(rng: &mut Rng, ranks: &[usize]) -> Self {
        let mut ranks = ranks.to_vec();
        ranks.sort();
        ranks.dedup();
        let is_rising = rng.bool();
        if is_rising {
            ranks = Vec::from_iter(0..=ranks[ranks.len() - 1].max(1));
        }
        let (mut lengths, is_deep) = (vec![0], rng.bool());
        while lengths.len() < ranks.len() {
            let last = lengths.len() - 1;
            let at = if is_deep && lengths[last] < 14 {
                last
            } else {
                rng.usize(..=last)
            };
            if lengths[at] < 14 {
                lengths[at] += 1;
                lengths.push(lengths[at]);
            }
        }
        match is_rising {
            true => lengths.sort(),
            false => rng.shuffle(&mut lengths),
        }
        let lengths = ranks.into_iter().zip(lengths).collect();
        Self { lengths, is_rising }
    }

    fn longest(&self) -> u32 {
        self.lengths.iter().map(|at| at.1).max().unwrap()
    }
}
