//! The geometric codec.

use super::range::Range;
use super::{Result, require};

pub fn gaps(payload: &[u8], events: u64, rare: u64) -> Result<Vec<u64>> {
    require(rare <= 1 << 21)?;
    let mut survival = (u128::from(events - rare) << 64) / u128::from(events);
    let mut digit_chances = Vec::new();
    while survival > 1 << 63 {
        digit_chances.push((survival * 65_536 / ((1 << 64) + survival)) as i64);
        survival = (survival * survival) >> 64;
    }
    let run = |coder: &mut Range, limit: u64| {
        let mut run = 0u128;
        while coder.read((survival >> 48) as i64) {
            run += 1 << digit_chances.len();
            require(run <= limit.into())?;
        }
        for (place, &chance) in digit_chances.iter().enumerate().rev() {
            run += u128::from(coder.read(chance)) << place;
        }
        require(run <= limit.into())?;
        Ok(run as u64)
    };

    let (mut coder, mut gaps) = (Range::start(payload)?, Vec::new());
    let mut common_left = events - rare;
    for number in 1..=rare {
        let gap = if number < rare {
            run(&mut coder, common_left)?
        } else if coder.even() {
            require(common_left > 0)?;
            run(&mut coder, common_left - 1)?
        } else {
            common_left
        };
        gaps.push(gap);
        common_left -= gap;
    }
    coder.finish()?;
    Ok(gaps)
}
