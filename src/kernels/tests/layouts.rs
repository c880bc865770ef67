//! Bitmaps, bools, runs and positions.

use super::cases::{events_of, for_any_gaps, offsets_of, packed};
use super::guard::{guarded, guarded_room};
use crate::kernels::positions::Position;
use crate::kernels::{bitmap, bools, gaps};

#[test]
fn bitmaps_are_packed_counted_and_copied() {
    for_any_gaps(0..5, |list, _, rng| {
        let events = events_of(list);
        let loud: Vec<u8> = events
            .iter()
            .map(|&event| u8::from(event) << rng.u8(0..8))
            .collect();
        let (mut words, mut back) = (
            guarded_room(events.len().div_ceil(64)),
            guarded_room(events.len()),
        );
        bools::pack(&guarded(&loud), &mut words);
        assert_eq!(*words, packed(&events));
        bools::unpack(&words, &mut back);
        assert!(
            back.iter()
                .copied()
                .eq(events.iter().map(|&event| u8::from(event)))
        );

        assert_eq!(bitmap::count_ones(&words), list.len() as u64);
        let covered = 64 * (words.len() - 1);
        let ones = events[..covered].iter().filter(|&&event| event).count();
        let changes = events[..=covered]
            .windows(2)
            .filter(|pair| pair[0] != pair[1])
            .count();
        assert_eq!(
            bitmap::count_ones_and_changes(&words),
            (ones as u64, changes as u64)
        );
        assert_eq!(
            bitmap::count_uniform_groups(&guarded(&packed(&events)), false),
            list[0] as usize / 512
        );

        let (shift, flip) = (rng.usize(0..8).min(events.len()), rng.bool());
        let expected: Vec<bool> = events[shift..].iter().map(|&event| event != flip).collect();
        let mut out = guarded_room(expected.len() / 8);
        bitmap::copy(
            &guarded(packed::<1>(&events).as_flattened()),
            shift,
            flip,
            &mut out,
        );
        bitmap::swap_bit_order(&mut out);
        assert!(
            out.iter()
                .zip(packed(&expected))
                .all(|(byte, [wanted])| byte.reverse_bits() == wanted)
        );
    });
}

#[test]
fn gaps_become_runs_and_positions_and_back() {
    for_any_gaps(0..31, |list, _, rng| {
        let (offsets, start) = (offsets_of(list), rng.u64(..1 << 62));
        let events = offsets[list.len() - 1] + 1;
        let (mut wide, mut back) = (guarded_room(list.len()), guarded_room(list.len()));
        gaps::to_runs(list, &mut wide);
        assert_eq!(
            (gaps::from_runs(&wide, &mut back), &*back),
            (Some(events), list)
        );
        assert_eq!(u64::from_gaps(list, start, &mut wide), events);
        assert!(
            wide.iter()
                .map(|position| position - start)
                .eq(offsets.iter().copied())
        );
        back.fill(0);
        assert!(u64::to_gaps(&wide, &mut back[1..]) && back[1..] == list[1..]);
        let fitting = &list[..offsets.partition_point(|&offset| offset < u32::REACH)];
        let reached = gaps::count_events(fitting);
        let start = [0, u32::REACH - reached][rng.usize(..2)];
        let mut narrow = guarded_room(fitting.len());
        assert_eq!(u32::from_gaps(fitting, start, &mut narrow), reached);
        let found = narrow.iter().map(|&position| u64::from(position) - start);
        assert!(found.eq(offsets[..fitting.len()].iter().copied()));
        if fitting.len() > 1 {
            back.fill(0);
            assert!(u32::to_gaps(&narrow, &mut back[1..]));
            assert_eq!(back[1..fitting.len()], fitting[1..]);
            let at = rng.usize(1..fitting.len());
            narrow[at] = narrow[at - 1];
            assert!(!u32::to_gaps(&narrow, &mut back[1..]));
        }
        assert_eq!(
            gaps::count_nonzero(list),
            list.iter().filter(|&&gap| gap > 0).count()
        );
        let room = rng.u64(0..=events);
        let count = offsets.partition_point(|&offset| offset < room);
        assert_eq!(
            gaps::fit(list, room),
            (count, gaps::count_events(&list[..count]))
        );
    });
}
