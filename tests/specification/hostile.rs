//! Hostile widths, distances, factors, counts and nesting. Each stands beside a sound block that it
//! differs from, and must be corrupt to both decoders.

use crate::decoder::Fault;
use crate::support::fields::{Code, Fields};
use crate::support::memory::within_memory;
use crate::support::plain::decode;
use crate::support::wild::{AS_BYTES, Block, DIFFERENCE, EDGES, FACTORS, PACKED, REPEATS, TREND};
use crate::verdict::agreed_fault;

const WORD: u64 = u32::MAX as u64;
const WINDOW: u64 = 1 << 22;

fn check(sound: &[Block], hostile: &[Block]) {
    within_memory(6 << 20, || {
        for (index, block) in hostile.iter().enumerate() {
            assert!(decode(&block.stream()).error.is_some(), "hostile {index}");
        }
    });
    for (blocks, expected) in [(sound, None), (hostile, Some(Fault::Corrupt))] {
        for (index, block) in blocks.iter().enumerate() {
            assert_eq!(agreed_fault(&block.stream()), expected, "number {index}");
        }
    }
}

fn block(codec: u8, length: u64, marks: u64, fields: &Fields) -> Block {
    let payload = fields.bytes.clone();
    Block {
        codec,
        mark: true,
        length,
        marks,
        payload,
    }
}

fn code(lengths: &[(usize, u32)]) -> Code {
    Code {
        lengths: lengths.to_vec(),
        is_rising: false,
    }
}

/// A sequence of any count of this value, in which each takes no bits.
fn constant(fields: &mut Fields, value: u64) -> &mut Fields {
    fields.flag(true).eg(0, 2).eg(2, 0).eg(0, 0).number(value)
}

#[test]
fn codes() {
    let packed = |length, lengths: &[(usize, u32)]| {
        let mut fields = Fields::default();
        block(PACKED, length, 1, fields.code(&code(lengths)).bits(0b10, 2))
    };
    let only = |length: u64, marks| {
        let mut fields = Fields::default();
        fields.code(&code(&[(1, 0)]));
        (1..length.div_ceil(8 << 15)).for_each(|_| _ = fields.flag(false));
        block(PACKED, length, marks, &fields)
    };
    let rising = |ones| {
        block(
            PACKED,
            16,
            1,
            Fields::default().flag(true).bits(ones, 2).bits(2, 2),
        )
    };
    check(
        &[
            packed(16, &[(0, 1), (1, 1)]),
            packed(9, &[(0, 1), (1, 1)]),
            only(WINDOW, 1 << 19),
            rising(2),
        ],
        &[
            packed(9, &[(0, 1), (2, 1)]),
            packed(16, &[(0, 1), (1, 2)]),
            packed(16, &[(0, 1), (1, 0)]),
            packed(16, &[(0, 1), (1, 15)]),
            packed(16, &[(0, 1), (256, 1)]),
            packed(16, &[(0, 1), (1 << (usize::BITS - 2), 1)]),
            only(WINDOW + 8, (1 << 19) + 1),
            only(WINDOW, 1),
            rising(3),
            rising(0),
        ],
    );
}

/// One chunk, whose lists are the gaps, the spans, the distances and the counts.
fn chunk(fields: &mut Fields, is_last: bool, ranks: &[usize], lists: [&[u64]; 4]) {
    let code = Code::any(&mut fastrand::Rng::with_seed(1), ranks);
    fields
        .flag(is_last)
        .number(ranks.len() as u64 - 1)
        .code(&code)
        .string(&code, ranks);
    lists.iter().for_each(|list| _ = fields.sequence(list));
}

#[test]
fn edges() {
    let edges = |length, marks, width: u64, ranks: &[usize], lists: [&[u64]; 4]| {
        let mut fields = Fields::default();
        chunk(fields.number(width.wrapping_sub(1)), true, ranks, lists);
        block(EDGES, length, marks, &fields)
    };
    let wide = |length, width| edges(length, 1, width, &[3], [&[0], &[0], &[], &[]]);
    let born = |gap, span| edges(99, 1, 9, &[3], [&[gap], &[span], &[], &[]]);
    let far = |distance| edges(999, 67, 200, &[3, 4, 1], [&[0], &[0], &[distance], &[]]);
    let run = |marks, count| edges(1 << 20, marks, 9, &[3, 0], [&[0], &[0], &[], &[count]]);
    let steps = |marks, ranks| edges(99, marks, 9, ranks, [&[0], &[0], &[], &[]]);
    // Each chunk but the last adds `made` changes, to the first one's two.
    let chunks = |length, count: u64, made: u64| {
        let mut fields = Fields::default();
        chunk(
            fields.number(8),
            false,
            &[3, 0],
            [&[0], &[0], &[], &[made - 6]],
        );
        (1..count).for_each(|_| chunk(&mut fields, false, &[0], [&[], &[], &[], &[made - 4]]));
        chunk(&mut fields, true, &[4, 4], [&[]; 4]);
        block(EDGES, length, count * made / 2 + 1, &fields)
    };
    check(
        &[
            wide(99, 98),
            wide((1 << 30) - 1, (1 << 30) - 2),
            born(98, 0),
            far(2),
            run(3, 0),
            run(16_384, 32_762),
            steps(1, &[3, 2]),
            steps(2, &[3, 4, 4]),
            chunks(1 << 29, 4, 32_768),
            chunks(WINDOW, 5, 32_768),
        ],
        &[
            wide(99, 99),
            wide(99, 1 << 32),
            wide(99, u64::MAX),
            wide(99, 0),
            wide(1 << 30, 9),
            wide(u64::MAX, 9),
            born(99, 0),
            born(1 << 31, 0),
            born(0, 1 << 31),
            born(WORD, 0),
            born(0, WORD),
            far(3),
            far(WORD),
            far(WORD - 1),
            far(2 + (1 << 31)),
            run(3, 1),
            run(16_385, 32_764),
            run(3, WORD),
            run(1, WORD - 3),
            steps(1, &[3, 2, 2]),
            steps(2, &[3, 2, 4, 4]),
            steps(2, &[4, 4, 3]),
            steps(2, &[3, 4]),
            steps(2, &[3, 4, 6]),
            steps(2, &[3, 4, 131]),
            chunks(1 << 29, 4, 32_766),
            chunks(1 << 29, 5, 32_768),
            chunks(1 << 29, 3000, 32_768),
        ],
    );
}

#[test]
fn repeats() {
    let gaps = |length, marks, copies: &[[u64; 3]], gap| {
        let mut fields = Fields::default();
        block(
            REPEATS,
            length,
            marks,
            constant(fields.flag(false).copies(copies), gap),
        )
    };
    let all = |length, marks: u64, gap| gaps(length, marks, &[[1, marks - 2, 1]], gap);
    let copy = |copy| gaps(99, 9, &[copy], 1);
    let pairs = |length, marks, total: u64, value| {
        let mut fields = Fields::default();
        fields.flag(true).number(total.wrapping_sub(1)).copies(&[[
            1,
            total.wrapping_sub(2) & WORD,
            1,
        ]]);
        block(
            REPEATS,
            length,
            marks,
            constant(constant(&mut fields, value), value),
        )
    };
    let counted = |last| {
        let mut fields = Fields::default();
        fields.flag(false).number(last);
        [1, 0, 1, 1]
            .into_iter()
            .for_each(|value| _ = constant(&mut fields, value));
        block(REPEATS, 1 << 20, 140_000, &fields)
    };
    let mut most_copies = counted(65_535);
    most_copies.marks = 131_072;
    check(
        &[
            copy([2, 6, 2]),
            all(WORD, 147_456, 9),
            pairs(WORD, 73_728, 73_728, 0),
            pairs(99, 6, 3, 1),
            most_copies,
        ],
        &[
            copy([2, 6, 3]),
            copy([2, 6, 0]),
            copy([2, 7, 2]),
            copy([0, 6, 1]),
            copy([2, 6, WORD]),
            copy([WORD, 6, 2]),
            copy([2, WORD, 2]),
            gaps(99, 9, &[[2, WORD, 2], [0, 0, 0]], 1),
            all(WORD + 1, 9, 9),
            all(WORD, 147_457, 9),
            all(WORD, 9, WORD),
            all(WORD, 4, (1 << 30) - 1),
            all(17, 8, 2),
            pairs(WORD, 73_729, 73_729, 0),
            pairs(WORD, 147_456, 73_728, 1),
            pairs(99, 6, 0, 1),
            pairs(99, 6, 3, WORD),
            pairs(99, 7, 3, 1),
            counted(65_536),
            counted(u64::MAX),
        ],
    );
}

/// A true and then a copy of it with these flips, which must make the next event false.
fn difference(length: u64, distance: u64, flips: &Block) -> Block {
    let mut fields = Fields::default();
    fields
        .copies(&[[1, (length - 2) & WORD, distance]])
        .inner(0, false, 0, &[]);
    block(
        DIFFERENCE,
        length,
        1,
        fields.inner(flips.codec, true, flips.marks, &flips.payload),
    )
}

/// Streaks of one at 0 and `factor`, if `quotients` are two trues and the other arguments are 0.
fn factors(
    length: u64,
    factor: u64,
    [first, remainder, span]: [u64; 3],
    quotients: &Block,
) -> Block {
    let (mut fields, count) = (Fields::default(), quotients.marks);
    fields
        .bits(0, 2)
        .number(factor.wrapping_sub(2))
        .flag(false)
        .flag(false)
        .number(first);
    fields
        .number(quotients.length - count)
        .number(count.wrapping_sub(1));
    fields.inner(quotients.codec, true, count, &quotients.payload);
    for _ in 0..count.div_ceil(16_384).min(9) {
        constant(constant(&mut fields, remainder), span);
    }
    block(FACTORS, length, count.min(length / 2), &fields)
}

/// `marks` trues after `gap` falses, as binned pairs.
fn streak(length: u64, gap: u64, marks: u64) -> Block {
    block(
        4,
        length,
        marks,
        Fields::default()
            .number(0)
            .number(gap)
            .sequence(&[marks - 1]),
    )
}

#[test]
fn distances_and_factors() {
    let flipped = |length, distance| difference(length, distance, &streak(length - 1, 0, 1));
    let two = |factor, rest| factors(u64::MAX, factor, rest, &streak(4, 0, 2));
    let many = |count| factors(WINDOW, 9, [0; 3], &streak(2 * count, 0, count));
    let late = |gap| factors(u64::MAX, 4, [0; 3], &streak(u64::MAX, gap, 2));
    let mut spare = flipped(99, 1);
    spare.payload.push(0);
    check(
        &[
            flipped(99, 1),
            flipped(WINDOW, 1),
            two(9, [0, 8, 0]),
            two(u64::MAX - 1, [0; 3]),
            two(9, [u64::MAX - 10, 0, 0]),
            many(73_728),
            late((1 << 62) - 2),
        ],
        &[
            flipped(99, 0),
            flipped(99, 2),
            flipped(99, WORD),
            flipped(WINDOW + 1, 1),
            flipped(u64::MAX, 1),
            spare,
            difference(99, 1, &streak(98, 1, 1)),
            difference(99, 1, &streak(98, 0, 50)),
            two(9, [0, 9, 0]),
            two(u64::MAX, [0; 3]),
            two(0, [0; 3]),
            two(1, [0; 3]),
            two(9, [u64::MAX - 9, 0, 0]),
            two(9, [u64::MAX, 0, 0]),
            two(9, [0, 0, 8]),
            two(9, [0, 0, u64::MAX]),
            two(u64::MAX - 1, [0, 2, 0]),
            many(73_729),
            many(1 << 62),
            late((1 << 62) - 1),
            factors(99, 9, [0; 3], &streak(100, 0, 2)),
        ],
    );
}

/// `count` streaks at a steady pace. The start and the step are given as they are stored.
fn trend(length: u64, count: u64, [start, step, span]: [u64; 3]) -> Block {
    let mut fields = Fields::default();
    fields.number(count.wrapping_sub(1)).bits(0, 2).number(step);
    for first in (0..count).step_by(16_384).take(9) {
        fields.number(start.wrapping_add(first.wrapping_mul(step)));
        if count - first > 1 {
            constant(&mut fields, 0);
        }
        constant(&mut fields, span);
    }
    block(TREND, length, count.min(length / 2), &fields)
}

#[test]
fn trends() {
    check(
        &[
            trend(99, 9, [0, 4, 0]),
            trend(99, 2, [192, 4, 0]),
            trend(u64::MAX, 2, [0, 3, 0]),
            trend(1 << 40, 73_728, [0, 8, 0]),
        ],
        &[
            trend(99, 9, [0, 2, 0]),
            trend(99, 9, [0, 0, 0]),
            trend(99, 9, [80, 3, 0]),
            trend(99, 2, [194, 4, 0]),
            trend(99, 2, [1, 8, 0]),
            trend(99, 2, [0, 8, u64::MAX]),
            trend(99, 50, [0, 4, 0]),
            trend(u64::MAX, 2, [0, 1, 0]),
            trend(u64::MAX, 3, [0, u64::MAX, 0]),
            trend(1 << 40, 73_729, [0, 8, 0]),
            trend(u64::MAX, 1 << 62, [0, 4, 0]),
        ],
    );
}

#[test]
fn nesting() {
    let in_factors = |inner: &Block| factors(inner.length + 1, 2, [0; 3], inner);
    let in_difference = |inner: &Block| difference(inner.length + 1, 1, inner);
    let as_bytes = |codec| block(AS_BYTES, 8, 1, Fields::default().aligned(&[codec, 2]));
    let first = streak(8, 0, 1);
    let numbered = |codec| Block {
        codec,
        ..first.clone()
    };
    let deep =
        |wrap: &dyn Fn(&Block) -> Block| (0..3000).fold(first.clone(), |inner, _| wrap(&inner));
    check(
        &[
            in_factors(&first),
            in_factors(&in_difference(&first)),
            in_factors(&as_bytes(16)),
            in_factors(&trend(8, 1, [0; 3])),
        ],
        &[
            in_factors(&in_factors(&first)),
            in_difference(&in_difference(&first)),
            in_difference(&in_factors(&first)),
            in_difference(&as_bytes(16)),
            in_factors(&numbered(15)),
            in_difference(&trend(8, 1, [0; 3])),
            in_difference(&numbered(15)),
            in_factors(&numbered(0)),
            deep(&in_factors),
            deep(&in_difference),
            as_bytes(11),
            as_bytes(22),
            Block {
                length: 1 << 40,
                ..as_bytes(16)
            },
            Block {
                length: 2,
                payload: vec![16, 0x81],
                ..as_bytes(16)
            },
        ],
    );
}
