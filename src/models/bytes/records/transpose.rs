//! Turning the rows of a matrix of bytes into its columns.

use crate::kernels::tuned;

/// The side of the squares that turn in registers, and of those that stay in the cache.
const SQUARE: usize = 8;
const TILE: usize = 64;

/// `matrix` has `rows` of `columns` bytes. `out` gets `columns` of `rows` bytes.
pub(super) fn transpose(matrix: &[u8], rows: usize, columns: usize, out: &mut [u8]) {
    tuned(
        #[inline(always)]
        || match (rows, columns) {
            (SQUARE.., SQUARE..) => by_squares(matrix, rows, columns, out),
            (2, _) => interleave::<2>(matrix, out),
            (3, _) => interleave::<3>(matrix, out),
            (4, _) => interleave::<4>(matrix, out),
            (_, 2) => separate::<2>(matrix, out),
            (_, 3) => separate::<3>(matrix, out),
            (_, 4) => separate::<4>(matrix, out),
            _ => {
                for (row, bytes) in matrix.chunks(columns).enumerate() {
                    for (column, &byte) in bytes.iter().enumerate() {
                        out[column * rows + row] = byte;
                    }
                }
            }
        },
    );
}

#[inline(always)]
fn interleave<const ROWS: usize>(matrix: &[u8], out: &mut [u8]) {
    let out = out.as_chunks_mut::<ROWS>().0;
    let rows: [&[u8]; ROWS] = std::array::from_fn(|row| &matrix[row * out.len()..][..out.len()]);
    for column in 0..out.len() {
        out[column] = std::array::from_fn(|row| rows[row][column]);
    }
}

#[inline(always)]
fn separate<const COLUMNS: usize>(matrix: &[u8], out: &mut [u8]) {
    let rows = matrix.as_chunks::<COLUMNS>().0;
    for (column, out) in (0..COLUMNS).zip(out.chunks_mut(rows.len())) {
        for (out, row) in out.iter_mut().zip(rows) {
            *out = row[column];
        }
    }
}

/// The last square each way overlaps the one before it.
#[inline(always)]
fn by_squares(matrix: &[u8], rows: usize, columns: usize, out: &mut [u8]) {
    let starts = |tile: usize, count: usize| {
        let starts = (tile..count.min(tile + TILE)).step_by(SQUARE);
        starts.map(move |start| start.min(count - SQUARE))
    };
    for top in (0..rows).step_by(TILE) {
        for left in (0..columns).step_by(TILE) {
            for row in starts(top, rows) {
                for column in starts(left, columns) {
                    let mut words = [0; SQUARE];
                    for (index, word) in words.iter_mut().enumerate() {
                        let mut bytes = [0; SQUARE];
                        bytes
                            .copy_from_slice(&matrix[(row + index) * columns + column..][..SQUARE]);
                        *word = u64::from_le_bytes(bytes);
                    }
                    swap_corners::<1>(&mut words, 0x00ff_00ff_00ff_00ff);
                    swap_corners::<2>(&mut words, 0x0000_ffff_0000_ffff);
                    swap_corners::<4>(&mut words, 0x0000_0000_ffff_ffff);
                    for (index, word) in words.iter().enumerate() {
                        out[(column + index) * rows + row..][..SQUARE]
                            .copy_from_slice(&word.to_le_bytes());
                    }
                }
            }
        }
    }
}

/// In each square of `2 * SIDE` bytes, swaps the top right quarter with the bottom left.
#[inline(always)]
fn swap_corners<const SIDE: usize>(words: &mut [u64; SQUARE], left_halves: u64) {
    for top in 0..SQUARE {
        if top & SIDE == 0 {
            let changes = (words[top] >> (8 * SIDE) ^ words[top + SIDE]) & left_halves;
            words[top] ^= changes << (8 * SIDE);
            words[top + SIDE] ^= changes;
        }
    }
}
