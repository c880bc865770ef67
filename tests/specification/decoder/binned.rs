//! Binned sequences and symbol strings.

use super::bits::Bits;
use super::{Result, digits, require};

const STEPS: [usize; 12] = [1, 3, 5, 7, 19, 37, 79, 157, 317, 633, 1269, 2531];

/// No values take no sequence.
pub fn sequence(bits: &mut Bits, count: u64, value_size: u32) -> Result<Vec<u64>> {
    if count == 0 {
        Ok(Vec::new())
    } else if bits.bits(1)? == 0 {
        plain_form(bits, count, value_size)
    } else {
        table_form(bits, count, value_size)
    }
}

fn plain_form(bits: &mut Bits, count: u64, value_size: u32) -> Result<Vec<u64>> {
    let longest = bits.eg(3)?;
    require(longest <= value_size.into())?;
    let class_bits = bits.eg(1)?;
    require(class_bits <= digits(longest).into())?;
    let floor = longest.saturating_sub((1 << class_bits) - 1);
    (0..count)
        .map(|_| {
            let class = bits.bits(class_bits as u32)?;
            require(floor + class <= longest)?;
            if class == 0 {
                return bits.bits(floor as u32);
            }
            let width = (floor + class - 1) as u32;
            Ok((1 << width) + bits.bits(width)?)
        })
        .collect()
}

fn table_form(bits: &mut Bits, count: u64, value_size: u32) -> Result<Vec<u64>> {
    let last_bin = bits.eg(2)?;
    require(last_bin < 256)?;
    let (mut bins, mut grid_width, mut grid_end) = (Vec::new(), 0i128, 0u128);
    for _ in 0..=last_bin {
        let (tag, x) = (i128::from(bits.eg(0)?), bits.eg(0)?);
        let width = match tag {
            2 => x.into(),
            0 | 1 => grid_width + tag,
            _ if tag % 2 == 1 => grid_width - (tag - 1) / 2,
            _ => grid_width + tag / 2,
        };
        require((0..=63).contains(&width))?;
        let size = 1u128 << width;
        let lower = if tag == 2 {
            bits.number()?.into()
        } else {
            let lower = (grid_end.div_ceil(size) + u128::from(x)) * size;
            (grid_width, grid_end) = (width, lower + size);
            lower
        };
        require(lower + size <= 1 << value_size)?;
        bins.push((lower as u64, width as u32));
    }
    symbols(bits, count, bins.len())?
        .into_iter()
        .map(|symbol| Ok(bins[symbol].0 + bits.bits(bins[symbol].1)?))
        .collect()
}

fn weights(bits: &mut Bits, log: u32, alphabet: usize) -> Result<Vec<u64>> {
    let mut order = log.saturating_sub(digits(alphabet as u64));
    let (mut weights, mut left) = (Vec::new(), 1 << log);
    for _ in 1..alphabet {
        let less_one = bits.eg(order)?;
        require(less_one < left - 1)?;
        weights.push(less_one + 1);
        left -= less_one + 1;
        order = (order + digits(less_one)) / 2;
    }
    weights.push(left);
    Ok(weights)
}

pub fn symbols(bits: &mut Bits, count: u64, alphabet: usize) -> Result<Vec<usize>> {
    if alphabet == 1 {
        return Ok(vec![0; count as usize]);
    }
    let log = bits.bits(4)? as u32;
    let states = 1 << log;
    require(log <= 12 && log <= digits(count) + 1 && states >= alphabet)?;
    let mut rank = weights(bits, log, alphabet)?;

    let (mut symbol_of, mut state) = (vec![0; states], 0);
    for (symbol, &weight) in rank.iter().enumerate() {
        for _ in 0..weight {
            symbol_of[state] = symbol;
            state = (state + STEPS[log as usize - 1]) % states;
        }
    }
    let mut width_and_base = Vec::new();
    for &symbol in &symbol_of {
        let width = log + 1 - digits(rank[symbol]);
        width_and_base.push((width, (rank[symbol] << width) - states as u64));
        rank[symbol] += 1;
    }

    let mut lanes = (0..count.min(4))
        .map(|_| bits.bits(log))
        .collect::<Result<Vec<_>>>()?;
    (0..count)
        .map(|index| {
            let lane = &mut lanes[index as usize % 4];
            let state = *lane as usize;
            if index + 4 < count {
                let (width, base) = width_and_base[state];
                *lane = base + bits.bits(width)?;
            }
            Ok(symbol_of[state])
        })
        .collect()
}
