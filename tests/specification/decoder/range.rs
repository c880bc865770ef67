//! The range coder, counters and mixers of `docs/format/modelled.md`.

use std::sync::LazyLock;

use super::{Result, require};

const LOGIT_LIMIT: i64 = 2815;

pub struct Range<'a> {
    payload: &'a [u8],
    bytes_read: usize,
    range: u64,
    offset: u64,
}

impl<'a> Range<'a> {
    pub fn start(payload: &'a [u8]) -> Result<Self> {
        let mut coder = Self {
            payload,
            bytes_read: 0,
            range: u64::MAX,
            offset: 0,
        };
        coder.shift_in(8);
        require(coder.offset != coder.range)?;
        Ok(coder)
    }

    fn shift_in(&mut self, count: usize) {
        for _ in 0..count {
            let byte = self.payload.get(self.bytes_read).copied().unwrap_or(0);
            self.offset = self.offset << 8 | u64::from(byte);
            self.bytes_read += 1;
        }
    }

    pub fn read(&mut self, chance: i64) -> bool {
        assert!((1..=65_535).contains(&chance));
        let share = (self.range >> 16) * (65_536 - chance as u64);
        let decision = self.offset >= share;
        if decision {
            self.offset -= share;
            self.range -= share;
        } else {
            self.range = share;
        }
        if self.range < 1 << 32 {
            self.range <<= 32;
            self.shift_in(4);
        }
        decision
    }

    pub fn even(&mut self) -> bool {
        self.read(32_768)
    }

    pub fn counted(&mut self, counter: &mut Counter, memory: i64) -> bool {
        let decision = self.read(counter.chance());
        counter.learn(decision, memory);
        decision
    }

    pub fn mixed(&mut self, weights: &mut [i32], inputs: &[i64], rate: i64) -> bool {
        let products = weights.iter().zip(inputs).map(|(&w, x)| i64::from(w) * x);
        let chance = squash(products.sum::<i64>() >> 16);
        let decision = self.read(chance);
        let error = ((65_536 * i64::from(decision) - chance) * rate) >> 4;
        for (weight, input) in weights.iter_mut().zip(inputs) {
            *weight = weight.wrapping_add(((input * error + 32_768) >> 16) as i32);
        }
        decision
    }

    pub fn finish(self) -> Result<()> {
        let Some(&last) = self.payload.last() else {
            return Ok(());
        };
        require(last != 0 && self.bytes_read >= self.payload.len())?;
        let zeros = self.bytes_read - self.payload.len();
        if zeros >= 8 {
            return Ok(());
        }
        let (unit, offset) = (1u128 << (8 * zeros), u128::from(self.offset));
        require(offset < unit && offset + (256 - u128::from(last)) * unit >= self.range.into())
    }
}

/// `squash` of each logit, from the least up.
static CHANCES: LazyLock<Vec<i64>> = LazyLock::new(|| {
    let (mut chances, mut odds) = (vec![0; 2 * LOGIT_LIMIT as usize + 1], 1i64 << 32);
    for logit in 0..=LOGIT_LIMIT {
        let chance = (1 << 48) / ((1 << 32) + odds);
        chances[(LOGIT_LIMIT + logit) as usize] = chance;
        chances[(LOGIT_LIMIT - logit) as usize] = 65_536 - chance;
        odds -= odds >> 8;
    }
    chances
});

pub fn squash(logit: i64) -> i64 {
    CHANCES[(logit.clamp(-LOGIT_LIMIT, LOGIT_LIMIT) + LOGIT_LIMIT) as usize]
}

pub fn stretch(chance: i64) -> i64 {
    CHANCES.partition_point(|&found| found < 16 * (chance >> 4) + 8) as i64 - LOGIT_LIMIT
}

#[derive(Clone, Copy)]
pub struct Counter {
    pub p: i64,
    pub seen: i64,
}

impl Counter {
    pub const NEW: Self = Self {
        p: 1 << 21,
        seen: 0,
    };

    pub fn chance(self) -> i64 {
        (self.p >> 6).max(1)
    }

    pub fn learn(&mut self, decision: bool, memory: i64) {
        let target = if decision { (1 << 22) - 1 } else { 0 };
        self.p += ((target - self.p) * (32_768 / (self.seen + 3))) >> 15;
        self.seen += i64::from(self.seen < memory);
    }
}
