//! Holds every kernel, at every level, to a naive version, on buffers that end at a guard page.

use std::ops::{Deref, DerefMut};

use fastrand::Rng;

use super::classic::Waiting;
use super::fold::Folder;
use super::level::at_every_level;
use super::positions::Position;
use super::split_rice::{BATCH, Codes, GROUP, Splitter, Wide};
use super::{bitmap, bools, classic, gaps, marks, split_rice};

/// A copy of some items, after the last of which any access is a segmentation fault.
struct Guarded<T> {
    mapping: *mut libc::c_void,
    size: usize,
    items: *mut [T],
}

fn guarded<T: Copy>(items: &[T]) -> Guarded<T> {
    // SAFETY: the items go at the end of a new mapping's accessible pages, which is aligned for them.
    unsafe {
        let page = libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let room = size_of_val(items).next_multiple_of(page);
        let (access, kind) = (
            libc::PROT_READ | libc::PROT_WRITE,
            libc::MAP_PRIVATE | libc::MAP_ANONYMOUS,
        );
        let mapping = libc::mmap(std::ptr::null_mut(), room + page, access, kind, -1, 0);
        assert_ne!(mapping, libc::MAP_FAILED);
        assert_eq!(libc::mprotect(mapping.add(room), page, libc::PROT_NONE), 0);
        let start = mapping.add(room).cast::<T>().sub(items.len());
        start.copy_from_nonoverlapping(items.as_ptr(), items.len());
        Guarded {
            mapping,
            size: room + page,
            items: std::ptr::slice_from_raw_parts_mut(start, items.len()),
        }
    }
}

fn guarded_room<T: Copy + Default>(count: usize) -> Guarded<T> {
    guarded(&vec![T::default(); count])
}

impl<T> Deref for Guarded<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: the mapping lives as long as `self`.
        unsafe { &*self.items }
    }
}

impl<T> DerefMut for Guarded<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the mapping lives as long as `self`, and is its alone.
        unsafe { &mut *self.items }
    }
}

impl<T> Drop for Guarded<T> {
    fn drop(&mut self) {
        // SAFETY: `guarded` made this mapping, and nothing borrows it now.
        unsafe { libc::munmap(self.mapping, self.size) };
    }
}

/// Checks many lists of gaps around 2^`exponent`, some with an outlier.
fn for_any_gaps(exponents: std::ops::Range<u32>, check: impl Fn(&[u32], u32, &mut Rng)) {
    at_every_level(|| {
        let mut rng = Rng::with_seed(94);
        for _ in 0..200 {
            let (exponent, count) = (
                rng.u32(exponents.clone()),
                rng.usize(1..=BATCH) >> rng.u32(0..8) | 1,
            );
            let mut list: Vec<u32> = (0..count)
                .map(|_| (-(1.0 - rng.f64()).ln() * f64::from(1_u32 << exponent)) as u32)
                .collect();
            if rng.bool() {
                list[rng.usize(..count)] =
                    (rng.u64(0..400) << exponent).try_into().unwrap_or(u32::MAX);
            }
            check(&guarded(&list), exponent, &mut rng);
        }
    });
}

fn events_of(list: &[u32]) -> Vec<bool> {
    list.iter()
        .flat_map(|&gap| std::iter::repeat_n(false, gap as usize).chain([true]))
        .collect()
}

fn offsets_of(list: &[u32]) -> Vec<u64> {
    list.iter()
        .scan(0, |next, &gap| {
            Some(std::mem::replace(next, *next + u64::from(gap) + 1) + u64::from(gap))
        })
        .collect()
}

/// Packed lowest bit first, with zeros up to a multiple of `N` bytes.
fn packed<const N: usize>(bits: &[bool]) -> Vec<[u8; N]> {
    let mut bytes: Vec<u8> = bits
        .chunks(8)
        .map(|byte| byte.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit)))
        .collect();
    bytes.resize(bytes.len().next_multiple_of(N), 0);
    bytes.as_chunks().0.to_vec()
}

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
