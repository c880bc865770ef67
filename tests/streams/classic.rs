//! The classic format: its vectors, its terminator, its exponent and its faults.

use gizmo::{
    Decoder, DecoderOptions, Encoder, EncoderOptions, Error, Format, Progress, best_exponent, rle,
    unrle,
};

use crate::support::data::roulette;
use crate::support::forge::from_hex;
use crate::support::memory::within_memory;
use crate::support::pipes::drain;
use crate::support::plain::{Outcome, Plain, decode, decode_every_way};

fn classic() -> EncoderOptions {
    EncoderOptions::new().format(Format::Classic)
}

fn keeping_the_terminator() -> DecoderOptions {
    DecoderOptions::new().keep_terminator(true)
}

/// The events of runs whose last the terminator closes.
fn without_terminator(runs: &[u64]) -> Plain {
    let whole = Plain::of_runs(runs);
    whole.part(0..whole.length() - 1)
}

/// The exponent, the runs and the stream.
fn vectors() -> Vec<(u8, Vec<u64>, Vec<u8>)> {
    let vector = |line: &str| {
        let cells: Vec<&str> = line.split('\t').collect();
        let runs = cells[1].split(',').map(|run| run.parse().unwrap());
        (
            cells[0].parse().unwrap(),
            runs.collect(),
            from_hex(cells[2]),
        )
    };
    let vectors = Vec::from_iter(include_str!("classic.tsv").lines().skip(1).map(vector));
    assert!(!vectors.is_empty());
    vectors
}

#[test]
fn the_vectors_are_exact_both_ways() {
    for (exponent, runs, stream) in vectors() {
        let plain = without_terminator(&runs);
        assert_eq!(plain.encode(classic().exponent(exponent)), stream);
        assert_eq!(decode(&stream).unwrap(), plain);
        let kept = Decoder::new(keeping_the_terminator()).decode_runs(&stream);
        assert_eq!(kept, Ok(runs));
    }
}

#[test]
fn a_cut_gives_its_whole_runs_and_is_truncation_unless_it_looks_like_padding() {
    for (exponent, runs, stream) in vectors() {
        for size in 1..stream.len() {
            let (mut spare_bits, mut whole) = (8 * (size as u64 - 1), 0);
            while let Some(rest) =
                spare_bits.checked_sub((runs[whole] >> exponent) + 1 + u64::from(exponent))
            {
                (spare_bits, whole) = (rest, whole + 1);
            }
            let outcome = decode(&stream[..size]);
            if whole > 0 && spare_bits < 8 && spare_bits <= runs[whole] >> exponent {
                assert_eq!(outcome.unwrap(), without_terminator(&runs[..whole]));
            } else {
                assert_eq!(outcome.plain, Plain::of_runs(&runs[..whole]));
                assert!(
                    matches!(outcome.error, Some(Error::Truncated { offset, .. }) if offset == size as u64)
                );
            }
        }
    }
}

#[test]
fn an_exponent_and_then_only_ones_is_truncated() {
    for exponent in 0..=63 {
        let outcome = decode(&[&[exponent][..], &[0xff; 64]].concat());
        assert_eq!(outcome.plain, Plain::default());
        assert!(matches!(outcome.error, Some(Error::Truncated { .. })));
    }
}

#[test]
fn nothing_wraps_at_64_bits() {
    let stream_of = |codes: &[(usize, u64)]| {
        let code = |&(ones, low): &(usize, u64)| format!("{}0{low:063b}", "1".repeat(ones));
        let bits = String::from_iter(codes.iter().map(code)) + "1111111";
        let byte = |bits: &[u8]| bits.iter().fold(0, |byte, bit| byte << 1 | bit & 1);
        Vec::from_iter(
            [63].into_iter()
                .chain(bits.as_bytes().chunks_exact(8).map(byte)),
        )
    };
    let most = u64::MAX >> 1;
    let longest = Plain::of_streaks([(true, u64::MAX)]);
    assert_eq!(longest.encode(classic()), stream_of(&[(1, most)]));
    assert_eq!(decode(&stream_of(&[(1, most)])).unwrap(), longest);
    for (codes, delivered) in [
        (&[(2, 0)][..], Plain::default()),
        (&[(0, 5), (2, 0)], Plain::of_runs(&[5])),
        (&[(1, 0), (0, most)], Plain::of_runs(&[1 << 63])),
        (&[(1, most), (0, 0)], longest.clone()),
    ] {
        let outcome = decode(&stream_of(codes));
        assert_eq!(outcome.plain, delivered);
        assert!(matches!(outcome.error, Some(Error::Corrupt { .. })));
    }
}

#[test]
fn a_live_decoder_holds_the_last_false_back_unless_asked_to_keep_it() {
    // With exponent 7 each of these runs is a byte.
    let runs = [3, 0, 100, 0, 0, 7];
    for keep in [false, true] {
        let mut decoder = Decoder::new(DecoderOptions::new().keep_terminator(keep));
        let mut outcome = Outcome::default();
        assert_eq!(decoder.write(&[7]), Ok(1));
        assert_eq!(decoder.exponent(), Some(7));
        for count in 1..=runs.len() {
            assert_eq!(decoder.write(&[runs[count - 1] as u8]), Ok(1));
            assert!(outcome.read_from(&mut decoder));
            let expected = if keep {
                Plain::of_runs
            } else {
                without_terminator
            };
            assert_eq!(outcome.plain, expected(&runs[..count]));
        }
        let before = outcome.plain.clone();
        decoder.finish().unwrap();
        assert!(!outcome.read_from(&mut decoder));
        assert_eq!(outcome.unwrap(), before);
    }
}

#[test]
fn a_framed_stream_has_no_terminator_to_keep() {
    let plain = Plain::of_events(&[1, 0, 1]);
    let stream = plain.encode(EncoderOptions::new());
    assert_eq!(
        decode_every_way(keeping_the_terminator(), &stream).unwrap(),
        plain
    );
}

#[test]
fn the_automatic_exponent_is_the_best_for_the_first_runs() {
    let plain = Plain::of_events(&roulette(1, 400_000));
    let smallest = (0..20).map(|exponent| plain.encode(classic().exponent(exponent)));
    assert!(Some(plain.encode(classic())) == smallest.min_by_key(Vec::len));

    // It does not wait for the end, and so later runs cannot change it.
    let (mut encoder, mut stream) = (Encoder::new(classic()).unwrap(), Vec::new());
    plain.write_to(&mut encoder, &mut stream);
    drain(&mut encoder, &mut stream, 100);
    assert_eq!(stream.first(), Some(&5));
}

#[test]
fn a_unary_part_of_gigabytes_takes_bounded_memory() {
    within_memory(4 << 20, || {
        let mut encoder = Encoder::new(classic().exponent(0)).unwrap();
        assert_eq!(encoder.write_runs(&[1 << 34, 3]), Ok(2));
        encoder.finish().unwrap();
        let (mut decoder, mut outcome) = (Decoder::default(), Outcome::default());
        let (mut buffer, mut size) = (vec![0; 1 << 16], 0);
        while let Progress::Filled(count) = encoder.read(&mut buffer).unwrap() {
            assert_eq!(decoder.write(&buffer[..count]), Ok(count));
            assert!(outcome.read_from(&mut decoder));
            size += count as u64;
        }
        decoder.finish().unwrap();
        outcome.read_from(&mut decoder);
        assert_eq!(size, (1 << 31) + 2);
        assert_eq!(outcome.unwrap(), Plain::of_runs(&[1 << 34, 3]));
    });
}

#[test]
fn no_layout_buffers_the_long_run_that_it_closes() {
    let closers: [fn(&mut Encoder) -> gizmo::Result<usize>; 4] = [
        |encoder| encoder.write_bools(&[0; 5000]),
        |encoder| encoder.write_bits(&[0; 625], 0, 5000),
        |encoder| encoder.write_runs(&[0; 5000]),
        |encoder| encoder.write_positions(&[(1 << 30) + 5000]),
    ];
    within_memory(4 << 20, || {
        for exponent in 0..3 {
            for close in closers {
                let mut encoder = Encoder::new(classic().exponent(exponent)).unwrap();
                assert_eq!(encoder.write_repeat(true, 1 << 30), Ok(1 << 30));
                assert!(close(&mut encoder).unwrap() > 0);
            }
        }
    });
}

#[test]
fn rle_and_unrle_undo_each_other() {
    let events = [&[1; 10][..], &[0, 0], &[1; 10], &[0]].concat();
    assert_eq!(rle(&events), Ok(vec![10, 0, 10]));
    assert_eq!(unrle(&[10, 0, 10], None), Ok(events));
    assert_eq!(rle(&[2, 255, 0]), Ok(vec![2]));
    assert_eq!(unrle(&[], None), Ok(vec![]));
}

#[test]
fn rle_and_unrle_refuse_what_they_cannot_give() {
    assert!(matches!(rle(&[]), Err(Error::Argument(_))));
    assert_eq!(rle(&[1, 0, 1, 1]), Err(Error::OpenRun { trues: 2 }));
    assert_eq!(unrle(&[2], Some(3)), Ok(vec![1, 1, 0]));
    for (runs, limit) in [
        (&[3][..], Some(3)),
        (&[1 << 30], None),
        (&[u64::MAX, 0], None),
    ] {
        assert!(matches!(unrle(runs, limit), Err(Error::Limit { .. })));
    }
}

#[test]
fn the_best_exponent_minimises_the_cost_of_a_run() {
    for step in 0..500 {
        let probability = 1.0 - 0.95_f64.powi(step);
        let cost = |k: u8| f64::from(k) + 1.0 / (1.0 - probability.powf(2_f64.powi(k.into())));
        let best = best_exponent(probability).unwrap();
        assert!((0..64).all(|other| cost(best) <= cost(other)), "{step}");
    }
    assert_eq!(best_exponent(36.0 / 37.0), Ok(5));
    assert_eq!(best_exponent(1.0), Ok(63));
    for refused in [-0.1, 1.1, f64::NAN, f64::INFINITY] {
        assert!(matches!(best_exponent(refused), Err(Error::Argument(_))));
    }
}
