//! Rice codes: split, folded and classic.

use super::cases::{events_of, for_any_gaps, offsets_of, packed};
use super::guard::{guarded, guarded_room};
use crate::kernels::classic::{self, Waiting};
use crate::kernels::fold::Folder;
use crate::kernels::split_rice::{self, Codes, GROUP, Splitter, Wide};

fn planes_of(list: &[u32], exponent: u32) -> Vec<[u8; 8]> {
    let plane = |group: &[u32], bit: u32| {
        packed(
            &group
                .iter()
                .map(|gap| gap >> bit & 1 == 1)
                .collect::<Vec<_>>(),
        )[0]
    };
    list.chunks(GROUP)
        .flat_map(|group| (0..exponent).map(move |bit| plane(group, bit)))
        .collect()
}

fn quotients_of(list: &[u32], exponent: u32) -> Vec<bool> {
    events_of(&list.iter().map(|gap| gap >> exponent).collect::<Vec<_>>())
}

#[test]
fn split_rice_codes_are_split_and_merged() {
    for_any_gaps(0..31, |list, exponent, _| {
        let (planes, quotients) = (planes_of(list, exponent), quotients_of(list, exponent));
        let (mut made_planes, mut unary) = (
            guarded_room(planes.len()),
            guarded_room(quotients.len() / 64 + 1),
        );
        let mut splitter = Splitter::default();
        splitter.split(list, exponent, &mut made_planes, &mut unary);
        assert_eq!(
            (&*made_planes, splitter.unary_bits()),
            (&*planes, quotients.len())
        );
        assert!(unary.starts_with(&packed(&quotients)));

        let (unary, mut back) = (
            guarded(packed::<1>(&quotients).as_flattened()),
            guarded_room(list.len().next_multiple_of(GROUP)),
        );
        let codes = Codes {
            count: list.len(),
            exponent,
            planes: &made_planes,
            unary: &unary,
            start: 0,
        };
        assert_eq!(codes.merge(&mut back), quotients.len());
        assert_eq!(back[..list.len()], *list);
        let whole = &list[..list.len() / GROUP * GROUP];
        let (codes, mut wide) = (
            Codes {
                count: whole.len(),
                ..codes
            },
            guarded_room(whole.len()),
        );
        if codes.merge_wide(Wide::Runs(&mut wide)).is_some() {
            assert!(
                wide.iter()
                    .copied()
                    .eq(whole.iter().map(|&gap| u64::from(gap)))
            );
            codes.merge_wide(Wide::Positions(&mut wide, 0));
            assert_eq!(*wide, offsets_of(whole));
            let mut narrow = guarded_room(whole.len());
            codes.merge_wide(Wide::Positions32(&mut narrow, 0));
            assert!(
                wide.iter()
                    .map(|&wide| wide as u32)
                    .eq(narrow.iter().copied())
            );
        } else {
            assert!(whole.iter().any(|gap| gap >> exponent >= 64));
        }
        let remainders = list
            .iter()
            .map(|gap| u64::from(gap % (1 << exponent)))
            .sum::<u64>();
        assert_eq!(
            split_rice::sum_remainders(&made_planes, exponent as usize),
            remainders
        );
    });
}

#[test]
fn a_fold_halves_every_gap() {
    for_any_gaps(0..5, |list, _, _| {
        let Some(folder) = Folder::detect() else {
            return;
        };
        let (events, halves) = (events_of(list), quotients_of(list, 1));
        let mut words = guarded(&[&packed(&events)[..], &[[0; 8]]].concat());
        let mut plane = guarded_room(list.len().div_ceil(GROUP) + 1);
        assert_eq!(
            folder.fold(&mut words, events.len(), &mut plane, 1),
            halves.len()
        );
        assert!(words.starts_with(&packed(&halves)) && plane.starts_with(&planes_of(list, 1)));

        let mut back = guarded_room(events.len() / 64 + 2);
        folder.unfold(
            &guarded(packed::<1>(&halves).as_flattened()),
            plane.as_flattened(),
            false,
            &mut back,
        );
        assert!(back.starts_with(&packed(&events)));
    });
}

#[test]
fn classic_codes_are_written_and_read() {
    for_any_gaps(0..classic::MAX_EXPONENT + 1, |list, exponent, rng| {
        let code = |run: u32| {
            std::iter::repeat_n(true, (run >> exponent) as usize)
                .chain([false])
                .chain((0..exponent).rev().map(move |bit| run >> bit & 1 == 1))
        };
        let start = rng.usize(0..8);
        let bits_for = |count: usize| {
            std::iter::repeat_n(false, start)
                .chain(list[..count].iter().flat_map(|&run| code(run)))
                .collect::<Vec<_>>()
        };
        let bytes_of = |bits: &[bool]| {
            packed::<1>(bits)
                .iter()
                .map(|[byte]| byte.reverse_bits())
                .collect::<Vec<_>>()
        };
        let short = list
            .iter()
            .take_while(|&&run| code(run).count() as u64 <= classic::MAX_WIDTH)
            .count();

        let (mut waiting, mut out) = (
            Waiting {
                bits: 0,
                count: start as u64,
            },
            guarded_room(classic::room_for(list.len())),
        );
        let (count, size) = classic::write(list, exponent, &mut waiting, &mut out);
        let bits = bits_for(short);
        assert_eq!(
            (count, 8 * size + waiting.count as usize),
            (short, bits.len())
        );
        assert_eq!(out[..size], bytes_of(&bits)[..size]);

        let mut padded = bits_for(list.len());
        padded.resize(padded.len().next_multiple_of(8), true);
        let mut runs = guarded_room(rng.usize(1..3000));
        let classic::Read { count, end, trues } =
            classic::read(&guarded(&bytes_of(&padded)), start, exponent, &mut runs);
        assert_eq!(
            (&runs[..count], end),
            (&list[..count], bits_for(count).len())
        );
        assert_eq!(
            trues,
            list[..count].iter().map(|&run| u64::from(run)).sum::<u64>()
        );
        assert!(count > 0 || short < 80 || runs.len() < 9);
    });
}
