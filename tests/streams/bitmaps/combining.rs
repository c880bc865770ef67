//! AND, OR, XOR and AND NOT, to counts and to streams.

use fastrand::Rng;
use gizmo::{
    BitOrder, Bitmap, Codec, Combination, Encoder, EncoderOptions, Error, Format, Level, Operation,
};

use super::samples::{any_lead, sample, scattered};
use crate::support::data::{independent, noise};
use crate::support::forge::sole_block;
use crate::support::memory::within_memory;
use crate::support::pipes::drain;
use crate::support::plain::{Plain, records};

pub const OPERATIONS: [Operation; 4] = [
    Operation::And,
    Operation::Or,
    Operation::Xor,
    Operation::AndNot,
];

pub fn combined(operation: Operation, inputs: &[&Plain]) -> Plain {
    let mut rests = Vec::from_iter(
        inputs
            .iter()
            .map(|plain| Vec::from_iter(plain.streaks.iter().copied().rev())),
    );
    Plain::of_streaks(std::iter::from_fn(|| {
        let length = rests.iter().filter_map(|rest| Some(rest.last()?.1)).min()?;
        let is_true = |rest: &Vec<(bool, u64)>| rest.last().is_some_and(|streak| streak.0);
        let trues = rests.iter().filter(|rest| is_true(rest)).count();
        let value = match operation {
            Operation::And => trues == rests.len(),
            Operation::Or => trues > 0,
            Operation::Xor => trues % 2 == 1,
            _ => is_true(&rests[0]) && trues == 1,
        };
        for rest in &mut rests {
            rest.pop_if(|streak| {
                streak.1 -= length;
                streak.1 == 0
            });
        }
        Some((value, length))
    }))
}

fn check(inputs: &[(&Plain, &Bitmap)], options: EncoderOptions) {
    let (plains, bitmaps): (Vec<_>, Vec<_>) = inputs.iter().copied().unzip();
    let mut encoder = Encoder::new(options).unwrap();
    for operation in OPERATIONS {
        let expected = combined(operation, &plains);
        let mut combination = Combination::new(operation, bitmaps.iter().copied()).unwrap();
        assert_eq!(
            combination.count(),
            Ok(expected.trues()),
            "{operation:?} of {plains:?}"
        );
        let stream = combination.encode(&mut encoder).unwrap();
        assert!(
            stream == expected.encode(options),
            "{operation:?} of {plains:?}"
        );
    }
}

fn opened(plain: &Plain) -> Bitmap {
    Bitmap::open(plain.encode(EncoderOptions::new())).unwrap()
}

#[test]
fn any_streams_combine_as_their_events_do() {
    let mut rng = Rng::with_seed(13);
    for round in 0..240 {
        let lead = any_lead(&mut rng);
        let samples = Vec::from_iter((0..rng.usize(2..6)).map(|_| {
            let scale = if rng.u8(..6) == 0 {
                rng.u8(..3)
            } else {
                round % 3
            };
            let (plain, stream) = sample(&mut rng, scale, lead);
            let mut bitmap = Bitmap::open(stream).unwrap();
            bitmap.set_max_memory([0, 1 << 30][rng.usize(..2)]);
            (plain, bitmap)
        }));
        let mut inputs = Vec::from_iter(samples.iter().map(|(plain, bitmap)| (plain, bitmap)));
        check(&inputs[..2], EncoderOptions::new());
        if rng.u8(..4) == 0 {
            inputs.push(inputs[rng.usize(..inputs.len())]);
        }
        check(&inputs[1..], EncoderOptions::new());
    }
}

#[test]
fn full_blocks_combine() {
    let mut rng = Rng::with_seed(5);
    let plains = [
        Plain::of_events(&independent(&mut rng, 4_300_000, 0.06)),
        Plain::of_events(&independent(&mut rng, 1_200_000, 0.5)),
        scattered(&mut rng, 80_000, 0, 13),
        scattered(&mut rng, 30_000, 3, 14),
    ];
    let bitmaps = plains.each_ref().map(opened);
    let inputs = Vec::from_iter(plains.iter().zip(&bitmaps));
    for inputs in [&inputs[..3], &inputs[2..]] {
        check(inputs, EncoderOptions::new());
    }
}

#[test]
fn single_marks_that_often_meet_combine_across_unlike_blocks() {
    let mut rng = Rng::with_seed(8);
    for _ in 0..60 {
        let sides = [(); 2].map(|()| {
            let rate = [0.01, 0.05, 0.98][rng.usize(..3)];
            let parts = [(); 3].map(|()| {
                let length = rng.usize(1..20_000);
                Plain::of_events(&independent(&mut rng, length, rate))
            });
            let stream = records(EncoderOptions::new(), &parts).concat();
            (Plain::joined(&parts), Bitmap::open(stream).unwrap())
        });
        let inputs = sides.each_ref().map(|(plain, bitmap)| (plain, bitmap));
        check(&inputs, EncoderOptions::new());
    }
}

#[test]
fn many_inputs_combine() {
    let mut rng = Rng::with_seed(6);
    for false_bits in [6, 30] {
        let plains =
            Vec::from_iter((0..150).map(|index| scattered(&mut rng, index % 90, 2, false_bits)));
        let bitmaps = Vec::from_iter(plains.iter().map(opened));
        check(
            &Vec::from_iter(plains.iter().zip(&bitmaps).skip(1)),
            EncoderOptions::new(),
        );
    }
}

#[test]
fn the_encoder_lends_its_options() {
    let mut rng = Rng::with_seed(7);
    let plains = [
        scattered(&mut rng, 500, 1, 2),
        scattered(&mut rng, 40, 3, 14),
    ];
    let bitmaps = plains.each_ref().map(opened);
    let default = EncoderOptions::new();
    for options in [
        default.level(Level::Best).width(9),
        default.bit_order(BitOrder::MsbFirst).invert(true),
        default.format(Format::Classic),
    ] {
        check(&Vec::from_iter(plains.iter().zip(&bitmaps)), options);
    }
    let mut for_bytes = Encoder::new(default.codec(Codec::Rle)).unwrap();
    let refused = Combination::new(Operation::Or, &bitmaps)
        .unwrap()
        .encode(&mut for_bytes);
    assert!(matches!(refused, Err(Error::State(_))));
    assert!(matches!(
        Combination::new(Operation::Or, &bitmaps[..0]),
        Err(Error::Argument(_))
    ));
}

#[test]
fn the_operators_combine_the_longest_streams() {
    let a = Plain::of_streaks([
        (true, 1 << 60),
        (false, 5),
        (true, u64::MAX - 5 - (1 << 60)),
    ]);
    let b = Plain::of_streaks([(false, 7), (true, 1 << 63), (false, 1 << 62)]);
    let (owner, stream) = (opened(&a), b.encode(EncoderOptions::new()));
    let borrower = Bitmap::open(&stream[..]).unwrap();
    let results = [
        &owner & &borrower,
        &owner | &borrower,
        &owner ^ &borrower,
        &owner - &borrower,
    ];
    for (operation, result) in OPERATIONS.into_iter().zip(results) {
        assert_eq!(
            result.unwrap().as_bytes(),
            combined(operation, &[&a, &b]).encode(EncoderOptions::new())
        );
    }
}

#[test]
fn a_block_whose_counts_settle_the_answer_is_not_decoded() {
    let undecodable = Bitmap::open(sole_block(0x20 | 2, &[1000, 30], &[0; 3])).unwrap();
    assert!(matches!(
        undecodable.contains(0),
        Err(Error::Corrupt { .. })
    ));
    let [none, all] = [false, true].map(|value| opened(&Plain::of_streaks([(value, 2000)])));
    let count = |operation, others: [&Bitmap; 2]| {
        Combination::new(operation, [&undecodable].into_iter().chain(others))?.count()
    };
    assert_eq!(count(Operation::And, [&all, &all]), Ok(30));
    assert_eq!(count(Operation::Xor, [&none, &none]), Ok(30));
    assert_eq!((&undecodable & &none).unwrap().trues(), 0);
    assert_eq!((&undecodable | &all).unwrap().trues(), 2000);
}

#[test]
fn memory_does_not_grow_with_the_inputs() {
    let [a, b] = [9, 19].map(|run| {
        let block = Encoder::default().encode_runs(&vec![run; 1_000_000 / (run as usize + 1)]);
        Bitmap::open(block.unwrap().repeat(100)).unwrap()
    });
    within_memory(12 << 20, || {
        let (mut encoder, mut stream) = (Encoder::default(), Vec::new());
        let mut combination = Combination::new(Operation::Xor, [&a, &b]).unwrap();
        while !combination.write(&mut encoder).unwrap() {
            drain(&mut encoder, &mut stream, 1 << 16);
        }
        encoder.finish().unwrap();
        drain(&mut encoder, &mut stream, 1 << 16);
        assert_eq!(combination.count(), Ok(5_000_000));
        assert_eq!(Bitmap::open(stream).unwrap().trues(), 5_000_000);
    });
}

#[test]
fn a_long_result_is_written_in_parts() {
    let bits = noise(&mut Rng::with_seed(8), 3 << 19);
    let whole = Encoder::default()
        .encode_bits(&bits, 8 * bits.len())
        .unwrap();
    let noise = Bitmap::open(&whole).unwrap();
    let (mut encoder, mut stream, mut pauses) = (Encoder::default(), Vec::new(), 0);
    let mut combination = Combination::new(Operation::And, [&noise, &noise]).unwrap();
    while !combination.write(&mut encoder).unwrap() {
        // Neither a count nor a question may put it off its place.
        assert_eq!(
            (combination.count(), noise.rank(8)),
            (Ok(noise.trues()), Ok(bits[0].count_ones().into()))
        );
        drain(&mut encoder, &mut stream, 1 << 16);
        pauses += 1;
    }
    encoder.finish().unwrap();
    drain(&mut encoder, &mut stream, 1 << 16);
    assert!(pauses > 0 && stream == whole);
}
