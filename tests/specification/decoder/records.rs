//! Records around LZ77 or BWT.

use super::bits::Bits;
use super::{Result, require};

pub fn decode(
    payload: &[u8],
    length: usize,
    inner: impl FnOnce(&[u8]) -> Result<Vec<u8>>,
) -> Result<Vec<u8>> {
    let mut bits = Bits::new(payload);
    let (form, width) = (bits.bits(8)?, bits.bits(24)? as usize);
    require(form <= 5 && (1..=length / 2).contains(&width))?;
    let (mut subtracted, mut header_size) = (vec![form / 2 == 1; width], 4);
    if form / 2 == 2 {
        require(width <= 256)?;
        for column in &mut subtracted {
            *column = bits.bits(1)? == 1;
        }
        bits.padding()?;
        header_size += width.div_ceil(8);
    }

    let arranged = inner(&payload[header_size..])?;
    let (mut text, rows) = (arranged.clone(), length / width);
    for row in 0..rows {
        for (column, &is_subtracted) in subtracted.iter().enumerate() {
            let at = row * width + column;
            text[at] = arranged[if form % 2 == 1 {
                column * rows + row
            } else {
                at
            }];
            if row > 0 && is_subtracted {
                text[at] = text[at].wrapping_add(text[at - width]);
            }
        }
    }
    Ok(text)
}
