//! Finding and drawing marks.

use super::cases::{any_size, coins, events_of, for_any_gaps, for_cases, offsets_of, packed};
use super::guard::{guarded, guarded_room};
use crate::kernels::marks::{self, Sought};

#[test]
fn marks_are_found_and_drawn() {
    for_any_gaps(0..9, |list, _, rng| {
        let (events, mark) = (events_of(list), rng.bool());
        let mut groups = packed::<64>(&events);
        groups
            .as_flattened_mut()
            .iter_mut()
            .for_each(|byte| *byte ^= if mark { 0 } else { 0xff });
        let (groups, mut found) = (
            guarded(&groups),
            guarded_room(marks::FIND_SLACK + rng.usize(0..2500)),
        );
        let (bytes, count) = marks::find(&groups, marks::Sought::Marks(mark), 5, &mut found);
        let expected = offsets_of(list)
            .into_iter()
            .filter(|&offset| offset < 8 * bytes as u64)
            .map(|offset| offset as u32 + 5);
        assert!(bytes > 0 && expected.eq(found[..count].iter().copied()));

        let (start, end) = (rng.usize(0..200), rng.usize(200..events.len() + 300));
        let mut canvas: Vec<bool> = (0..end.next_multiple_of(64)).map(|_| rng.bool()).collect();
        let mut words = guarded(&packed(&canvas));
        let (count, length) = marks::draw_some(list, mark, &mut words, start, end);
        let fitting = offsets_of(list).partition_point(|&offset| start + (offset as usize) < end);
        assert_eq!(
            (count, length),
            (fitting, events_of(&list[..fitting]).len())
        );
        canvas[start..start + length]
            .iter_mut()
            .zip(events)
            .for_each(|(bit, is_mark)| *bit = is_mark == mark);
        assert_eq!(*words, packed(&canvas));
    });
}

#[test]
fn marks_and_changes_are_found_where_the_density_varies() {
    for_cases(300, |rng| {
        let (mut events, length) = (Vec::new(), 512 * any_size(rng, 7));
        while events.len() < length {
            let (one_in, rare) = (any_size(rng, 12), rng.u8(..4) > 0);
            events.extend((0..any_size(rng, 15)).map(|_| (rng.usize(..one_in) == 0) == rare));
        }
        let (groups, value) = (guarded(&packed(&events[..length])), rng.bool());
        for sought in [Sought::Marks(value), Sought::Changes(value)] {
            let mut found = guarded_room(marks::FIND_SLACK - 1 + any_size(rng, 16));
            let (bytes, count) = marks::find(&groups, sought, 7, &mut found);
            let expected = (0..8 * bytes).filter(|&at| match sought {
                Sought::Marks(_) => events[at] == value,
                Sought::Changes(_) => {
                    events[at] != at.checked_sub(1).map_or(value, |at| events[at])
                }
            });
            assert!(expected.eq(found[..count].iter().map(|&at| at as usize - 7)));
            assert!(8 * bytes == length || found.len() - count < marks::FIND_SLACK);
        }
    });
}

/// The sums of a strip just fit 16 bits, or just do not, or a gap is too long for 32.
#[test]
fn marks_are_drawn_at_the_limits_of_each_lane() {
    for (long, count, short) in [
        (510, 128, 20),
        (511, 128, 20),
        (512, 128, 20),
        (1 << 24, 1, 99),
    ] {
        let mut list = vec![short; 4000];
        list[128..][..count].fill(long);
        let events = events_of(&list);
        for_cases(if count == 1 { 1 } else { 16 }, |rng| {
            let start = rng.usize(..64);
            let before = coins(rng, start);
            let expected = packed(&[&before[..], &events].concat());
            let mut words = guarded_room(expected.len());
            words[..start.min(1)].copy_from_slice(&packed(&before));
            marks::draw(&guarded(&list), events.len(), true, &mut words, start);
            assert!(*words == expected);
        });
    }
}
