//! The codec of `docs/format/pairs.md`.

use super::binned::sequence;
use super::bits::Bits;
use super::{Result, note, require};

pub fn decode(payload: &[u8], length: usize) -> Result<Vec<[f64; 2]>> {
    let mut bits = Bits::new(payload);
    let max_error = f64::from_bits(bits.bits(64)?);
    require(max_error.is_finite() && max_error > 0.0)?;
    let margin = bits.bits(4)? + 1;
    note(margin < 12, "a wide margin");
    let rows = axis(&mut bits, length, None)?;
    let columns = axis(&mut bits, length, Some(&rows))?;
    bits.finish()?;

    let two_to_1022 = f64::from_bits(0x7fd << 52);
    let radius = max_error.min(two_to_1022) * (1.0 - 1.0 / f64::from(1 << margin));
    let value = |index: i128, factor: f64| match index as f64 * (radius * factor) {
        value if value.is_infinite() => f64::MAX.copysign(value),
        value => value,
    };
    let half_root_3 = f64::from_bits(0x3feb_b67a_e858_4caa);
    let point = |(column, row)| [value(column, half_root_3), value(row, 1.5)];
    Ok(columns.into_iter().zip(rows).map(point).collect())
}

fn signed(number: u64) -> i128 {
    match i128::from(number) {
        number if number % 2 == 0 => number / 2,
        number => -(number + 1) / 2,
    }
}

/// The rows, or given those, the columns.
fn axis(bits: &mut Bits, length: usize, rows: Option<&[i128]>) -> Result<Vec<i128>> {
    if length == 0 {
        return Ok(Vec::new());
    }
    let (order, is_folded) = (bits.bits(2)? as usize, bits.bits(1)? == 1);
    require(order < length)?;
    note(true, ["order 0", "order 1", "order 2", "order 3"][order]);
    note(true, if is_folded { "folded" } else { "not folded" });
    let mut residues = Vec::new();
    for _ in 0..order {
        residues.push(signed(bits.number()?));
    }
    let base = signed(bits.number()?);
    for value in sequence(bits, (length - order) as u64, 64)? {
        residues.push(
            base + if is_folded {
                signed(value)
            } else {
                value.into()
            },
        );
    }

    let mut indices: Vec<i128> = Vec::new();
    for (i, residue) in residues.into_iter().enumerate() {
        let prediction = match order.min(i) {
            0 => 0,
            1 => indices[i - 1],
            2 => 2 * indices[i - 1] - indices[i - 2],
            _ => 3 * indices[i - 1] - 3 * indices[i - 2] + indices[i - 3],
        };
        let index = match rows {
            None => prediction + residue,
            Some(rows) => prediction + 2 * residue + (prediction + rows[i]).rem_euclid(2),
        };
        let index = i128::from(index as i64);
        require(index.abs() <= 1 << 53)?;
        indices.push(index);
    }
    Ok(indices)
}
