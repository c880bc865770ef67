//! LZ77 and RLE.

use super::binned::{sequence, symbols};
use super::bits::Bits;
use super::{Result, require};

pub fn decode(payload: &[u8], length: u64, with_distances: bool) -> Result<Vec<u8>> {
    let (mut bits, mut text) = (Bits::new(payload), Vec::new());
    let (mut latest, mut older) = (1, 2);
    while (text.len() as u64) < length {
        let (literal_count, copies) = (bits.number()?, bits.number()?);
        require((1..=65_536).contains(&literal_count.max(copies)))?;
        let mut literals = literals(&mut bits, literal_count)?.into_iter();
        let leads = sequence(&mut bits, copies, 32)?;
        let lengths = sequence(&mut bits, copies, 32)?;
        let codes = match with_distances {
            true => sequence(&mut bits, copies, 32)?,
            false => vec![0; copies as usize],
        };
        require(leads.iter().sum::<u64>() <= literal_count)?;
        let copied = lengths.iter().sum::<u64>() + copies;
        require(text.len() as u64 + literal_count + copied <= length)?;
        for ((lead, less_one), code) in leads.into_iter().zip(lengths).zip(codes) {
            text.extend(literals.by_ref().take(lead as usize));
            (latest, older) = match code {
                0 => (latest, older),
                1 => (older, latest),
                _ => (code as usize - 1, latest),
            };
            require(latest <= text.len())?;
            for _ in 0..=less_one {
                text.push(text[text.len() - latest]);
            }
        }
        text.extend(literals);
    }
    bits.finish()?;
    Ok(text)
}

fn literals(bits: &mut Bits, count: u64) -> Result<Vec<u8>> {
    if count == 0 {
        return Ok(Vec::new());
    }
    let (mut alphabet, mut covered, mut present) = (Vec::new(), bits.eg(1)?, true);
    while covered < 256 {
        let less_one = bits.eg(1)?;
        require(less_one < 256 - covered)?;
        if present {
            alphabet.extend(covered as u8..=(covered + less_one) as u8);
        }
        covered += less_one + 1;
        present = !present;
    }
    require(!alphabet.is_empty())?;
    let symbols = symbols(bits, count, alphabet.len())?;
    Ok(symbols.into_iter().map(|symbol| alphabet[symbol]).collect())
}
