//! Generated inputs with structure, as bytes or packed bits.

use fastrand::Rng;

use crate::events::Events;

/// Bits that take a handle through every form of block in turn.
pub fn every_kind() -> Vec<u8> {
    let mut rng = Rng::with_seed(3);
    let mut bits: Vec<u8> = [2.0, 3.0, 8.0, 29.0, 60.0, 1e3]
        .into_iter()
        .flat_map(|one_in| Events::new(4, 1 << 23, one_in).bits())
        .collect();
    for longest in [2, 40] {
        for index in 0..200_000 {
            bits.extend(std::iter::repeat_n(
                if index % 2 == 0 { 0 } else { 0xff },
                rng.usize(1..=longest),
            ));
        }
    }
    bits
}

/// Bytes like words, from a small vocabulary.
pub fn words(size: usize) -> Vec<u8> {
    let mut rng = Rng::with_seed(5);
    let vocabulary: Vec<String> = (0..5000)
        .map(|_| {
            (0..rng.usize(2..10))
                .map(|_| rng.lowercase())
                .chain([' '])
                .collect()
        })
        .collect();
    std::iter::repeat_with(|| &vocabulary[(rng.f64().powi(3) * 5000.0) as usize])
        .flat_map(|word| word.bytes())
        .take(size)
        .collect()
}

pub fn noise(size: usize) -> Vec<u8> {
    let mut bytes = vec![0; size];
    Rng::with_seed(6).fill(&mut bytes);
    bytes
}

/// A serial number, a time, a price that drifts, and a small quantity.
pub fn structures(size: usize) -> Vec<u8> {
    let (mut rng, mut time, mut price) = (Rng::with_seed(7), 1_700_000_000_000_u64, 100_f32);
    let structure = |serial: u32| {
        (time, price) = (time + rng.u64(..200), price + (rng.f32() - 0.5) / 10.0);
        let (cents, quantity) = (
            (price * 100.0).round() / 100.0,
            1 + (rng.u32(..100) >> rng.u32(..6)),
        );
        [
            &serial.to_le_bytes()[..],
            &time.to_le_bytes(),
            &cents.to_le_bytes(),
            &quantity.to_le_bytes(),
        ]
        .concat()
    };
    (0..).flat_map(structure).take(size).collect()
}

/// Two channels of 16 bits, each a few tones and a little hiss.
pub fn sound(size: usize) -> Vec<u8> {
    let mut rng = Rng::with_seed(8);
    let sample = |index: u32| {
        let time = f64::from(index / 2) * [1.0, 1.26][index as usize % 2];
        let tones: f64 = [0.0131, 0.0293, 0.0711]
            .map(|pitch| (time * pitch).sin() * 20.0 / pitch)
            .iter()
            .sum();
        (tones as i16 + rng.i16(-8..8)).to_le_bytes()
    };
    (0..).flat_map(sample).take(size).collect()
}

/// Bits in rows of 4,096, whose 32 edges wander from each row to the next.
pub fn outlines(size: usize) -> Vec<u8> {
    const WIDTH: usize = 4096;
    let (mut rng, mut bits) = (Rng::with_seed(9), vec![0; size]);
    let mut edges = [0; 32].map(|_| rng.usize(..WIDTH));
    for row in bits.as_chunks_mut::<{ WIDTH / 8 }>().0 {
        for edge in &mut edges {
            *edge = edge.saturating_add_signed(rng.isize(-2..=2)).min(WIDTH - 1);
            row[*edge / 8] ^= 0xff << (*edge % 8);
            row[*edge / 8 + 1..]
                .iter_mut()
                .for_each(|byte| *byte ^= 0xff);
        }
    }
    bits
}
