//! Leads from the changes one width back to the next ones, a vector of them at a time.
//!
//! A *step* is a signed byte. Most are *moves*: twice the distance on, in the way that the edge last
//! went, or else one less twice the distance back, which turns the edge. Odd positive steps are *breaks*.

use std::hint::select_unpredictable;

pub(crate) use super::isa::MAX_LANES;
use super::isa::{Isa, Lanes, Portable};

pub(crate) const STRAIGHT: u8 = 0;
/// Two changes of the row above have no like.
pub(crate) const DROP: u8 = 1;
/// Two changes have no like in the row above. Their distances are listed apart.
pub(crate) const BIRTH: u8 = 3;
/// A move beyond `NEAR`, listed apart as twice the excess less two, and one more if it is back.
pub(crate) const FAR: u8 = 5;
/// So many straight steps. Their count, less `SHORTEST_RUN`, is listed apart.
pub(crate) const RUN: u8 = 7;
pub(crate) const SHORTEST_RUN: u32 = 4;
pub(crate) const NEAR: u32 = 63;

/// Positions and widths are below this, so that their sums and doubles fit a lane.
pub(crate) const POSITION_LIMIT: u32 = 1 << 30;
/// It follows a block's last change, and lies after anything in the row above.
pub(crate) const NO_CHANGE: u32 = i32::MAX as u32;

/// With a shorter lag than this, single lanes are faster, since each vector waits for the last.
const VECTOR_LAG: usize = 6;

/// The next change, and the next in the row above. The *lag* between them is even.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Place {
    pub(crate) next: usize,
    pub(crate) above: usize,
}

/// Steps and the numbers that go with them. Each list has room for all, and `MAX_LANES` to spare.
pub(crate) struct Script<'a> {
    pub(crate) steps: &'a mut [u8],
    /// The events before each birth and within it, both less one, the far moves and the runs.
    pub(crate) numbers: [&'a mut [u32]; 4],
    pub(crate) step_count: usize,
    pub(crate) births: usize,
    pub(crate) far_moves: usize,
    pub(crate) runs: usize,
}

impl Script<'_> {
    pub(crate) fn listed_numbers(&self) -> [&[u32]; 4] {
        let [gaps, streaks, far_moves, runs] = &self.numbers;
        [
            &gaps[..self.births],
            &streaks[..self.births],
            &far_moves[..self.far_moves],
            &runs[..self.runs],
        ]
    }

    /// Adds the steps for the changes before number `stop`. `changes` has one before those, minus one
    /// if none came, and `MAX_LANES` and one after them. `ways` is all ones where an edge last went left.
    pub(crate) fn align(
        &mut self,
        changes: &[u32],
        ways: &mut [u32],
        width: u32,
        start: Place,
        stop: usize,
    ) -> Place {
        dispatch!(|isa| {
            let ways = &mut ways[..changes.len()];
            let (
                Place {
                    mut next,
                    mut above,
                },
                mut count,
            ) = (start, self.step_count);
            let ([gaps, streaks, far_moves, _], mut births) = (&mut self.numbers, self.births);
            let mut was_straight = false;
            while next < stop {
                let room = (next - above).min(stop - next);
                if was_straight {
                    let moves =
                        pass_straight(isa, changes, ways, width, Place { next, above }, stop);
                    self.steps[count..][..moves].fill(STRAIGHT);
                    (next, above, count, was_straight) =
                        (next + moves, above + moves, count + moves, false);
                    continue;
                }
                let (place, steps) = (Place { next, above }, &mut self.steps[count..]);
                let (moves, is_broken, is_straight) =
                    list_moves(isa, changes, ways, width, place, room, steps);
                (next, above, count) = (next + moves, above + moves, count + moves);
                if !is_broken && room > 0 {
                    was_straight = is_straight;
                    continue;
                }
                let [before, here, after] = [changes[next - 1], changes[next], changes[next + 1]];
                let (like, has_like) = (changes[above] + width, above < next);
                // The block's last change cannot be born alone, so it keeps its last partner.
                let is_drop = has_like
                    & (changes[above + 1] + width < here)
                    & ((after != NO_CHANGE) | (above + 2 < next));
                let is_birth = !is_drop & (!has_like | (after < like));
                gaps[births] = here.wrapping_sub(before).wrapping_sub(1);
                streaks[births] = after - here - 1;
                (ways[next], ways[next + 1]) = (u32::MAX, 0);
                self.steps[count] = select_unpredictable(is_drop, DROP, BIRTH);
                if !(is_drop | is_birth) {
                    let on =
                        (here.wrapping_sub(like) ^ ways[above]).wrapping_sub(ways[above]) as i32;
                    ways[next] = ways[above] ^ (on >> 31) as u32;
                    self.steps[count] = (2 * i64::from(on) + i64::from(on < 0)) as u8;
                    if let Some(excess) = on.unsigned_abs().checked_sub(NEAR + 1) {
                        far_moves[self.far_moves] = 2 * excess + u32::from(on < 0);
                        (self.steps[count], self.far_moves) = (FAR, self.far_moves + 1);
                    }
                    (next, above) = (next + 1, above + 1);
                }
                (next, above) = (
                    next + 2 * usize::from(is_birth),
                    above + 2 * usize::from(is_drop),
                );
                (births, count) = (births + usize::from(is_birth), count + 1);
            }
            (self.step_count, self.births) = (count, births);
            Place { next, above }
        })
    }
}

/// Stores the near moves of at most `room` changes, and junk after them. Returns how many, and
/// whether a break follows, and whether a whole vector of straight steps comes first.
#[inline(always)]
fn list_moves<L: Lanes>(
    isa: L,
    changes: &[u32],
    ways: &mut [u32],
    width: u32,
    Place { next, above }: Place,
    room: usize,
    steps: &mut [u8],
) -> (usize, bool, bool) {
    let (row, earlier) = (
        &changes[next..][..=L::COUNT],
        &changes[above..][..=L::COUNT],
    );
    let (width, near, way) = (isa.splat(width), isa.splat(NEAR), isa.load(&ways[above..]));
    let (here, like) = (isa.load(row), isa.add(isa.load(earlier), width));
    let on = isa.sub(isa.xor(isa.sub(here, like), way), way);
    let is_back = isa.is_negative(on);
    isa.store(isa.xor(way, is_back), &mut ways[next..]);
    isa.store_bytes(isa.sub(isa.add(on, on), is_back), steps);
    // A streak and its like must touch, and the test of the distance does not wait for the way.
    let (shift, like_end) = (isa.sub(here, like), isa.add(isa.load(&earlier[1..]), width));
    let apart = isa.or(isa.sub(like_end, here), isa.sub(isa.load(&row[1..]), like));
    let far = isa.or(isa.sub(near, shift), isa.add(near, shift));
    let (first_break, room) = (
        isa.signs(isa.or(apart, far)).trailing_zeros() as usize,
        room.min(L::COUNT),
    );
    (
        first_break.min(room),
        first_break < room,
        L::COUNT > 1 && room < L::COUNT && isa.nonzero(shift) == 0,
    )
}

/// Passes over whole rows of straight steps, which vectors can do however short the rows are.
/// Returns how many steps.
#[inline(always)]
fn pass_straight<L: Lanes>(
    isa: L,
    changes: &[u32],
    ways: &mut [u32],
    width: u32,
    Place { next, above }: Place,
    stop: usize,
) -> usize {
    let mut count = 0;
    while next + count < stop {
        let like = isa.add(isa.load(&changes[above + count..]), isa.splat(width));
        let moved = isa.nonzero(isa.sub(isa.load(&changes[next + count..]), like));
        if moved != 0 {
            count += moved.trailing_zeros() as usize;
            break;
        }
        count += L::COUNT;
    }
    let count = (count.min(stop - next) as u32 / (next - above) as u32) as usize * (next - above);
    isa.store(isa.load(&ways[above..]), &mut ways[above + count..]);
    count
}

/// Starts `breaks` with the number of each step that is one. `steps` is padded with straight ones,
/// and `breaks` has room for them all and `MAX_LANES` more. Returns how many of each kind there are.
pub(crate) fn find_breaks(steps: &[[u8; 64]], breaks: &mut [u32]) -> [usize; 4] {
    dispatch!(|isa| {
        let (mut count, mut kinds) = (0, [0; 4]);
        for (group, first) in steps.iter().zip((0..).step_by(64)) {
            let found = isa.test_bytes(group, 1) & !isa.test_bytes(group, 0x80);
            let (low, high) = (isa.test_bytes(group, 2), isa.test_bytes(group, 4));
            for (count, chosen) in
                kinds
                    .iter_mut()
                    .zip([!high & !low, !high & low, high & !low, high & low])
            {
                *count += (found & chosen).count_ones() as usize;
            }
            // Eight at a time whatever the count: a loop for each would mispredict its end.
            let (mut rest, mut next) = (found, count);
            count += found.count_ones() as usize;
            loop {
                for slot in &mut breaks[next..][..8] {
                    *slot = first + rest.trailing_zeros();
                    rest &= rest.wrapping_sub(1);
                }
                next += 8;
                if next >= count {
                    break;
                }
            }
        }
        kinds
    })
}

/// Follows `steps`, which have `MAX_LANES` to spare, and fills `kept` from `next` on with twice the
/// position of each change, plus one if its edge last went left. The row above starts at `kept[1]`.
/// `breaks` ends with the count of the steps. The lists of births have a number to spare.
///
/// Returns where the row above has come to, or `None` if it ran out or a move left the block.
pub(crate) fn follow(
    steps: &[u8],
    breaks: &[u32],
    numbers: [&[u32]; 4],
    width: u32,
    kept: &mut [u32],
    next: usize,
) -> Option<usize> {
    dispatch!(|isa| follow_with(isa, steps, breaks, numbers, width, kept, next))
}

#[inline(always)]
fn follow_with(
    isa: impl Lanes,
    steps: &[u8],
    breaks: &[u32],
    [gaps, streaks, far_moves, runs]: [&[u32]; 4],
    width: u32,
    kept: &mut [u32],
    mut next: usize,
) -> Option<usize> {
    let (mut far_moves, mut runs) = (far_moves.iter(), runs.iter());
    let (mut above, mut done, mut births) = (1, 0, 0);
    for &end in breaks {
        let (moves, lag) = (end as usize - done, next.checked_sub(above)?);
        match lag {
            VECTOR_LAG.. => make_moves(isa, &steps[done..], moves, width, &mut kept[above..], lag),
            _ if moves == 0 => {}
            0 => return None,
            _ => make_moves(
                Portable,
                &steps[done..],
                moves,
                width,
                &mut kept[above..],
                lag,
            ),
        }
        (next, above, done) = (next + moves, above + moves, end as usize + 1);
        let step = steps[end as usize];
        if step | 2 == BIRTH {
            // A birth is stored either way, since whether this is one or a drop cannot be predicted.
            let is_birth = usize::from(step == BIRTH);
            let start = (kept[next - 1] | 1).wrapping_add(gaps[births].wrapping_add(1) << 1);
            kept[next..][..2]
                .copy_from_slice(&[start, start.wrapping_add(streaks[births] << 1 | 1)]);
            (next, above, births) = (
                next + 2 * is_birth,
                above + 2 - 2 * is_birth,
                births + is_birth,
            );
        } else if step == RUN {
            let count = (runs.next().filter(|_| lag > 0)? + SHORTEST_RUN) as usize;
            go_straight(isa, count, width, &mut kept[above..], lag);
            (next, above) = (next + count, above + count);
        } else if step == FAR {
            let (&number, like) = (far_moves.next()?, *kept[..next].get(above)?);
            let (distance, way) = (i64::from(number / 2 + NEAR + 1), (like ^ number) % 2);
            let position = i64::from(like / 2)
                + i64::from(width)
                + if way == 1 { -distance } else { distance };
            kept[next] = u32::try_from(2 * position).ok()? + way;
            (next, above) = (next + 1, above + 1);
        }
    }
    Some(above)
}

/// As `make_moves`, for straight steps.
#[inline(always)]
fn go_straight<L: Lanes>(isa: L, count: usize, width: u32, kept: &mut [u32], lag: usize) {
    let (width, mut done) = (isa.splat(2 * width), 0);
    // A short row stays in a register, where the next need not wait for it to be stored.
    let mut row = isa.load(kept);
    while done < count {
        if lag > L::COUNT {
            row = isa.load(&kept[done..]);
        }
        row = isa.add(row, width);
        isa.store(row, &mut kept[done + lag..]);
        done += lag.min(L::COUNT);
    }
}

/// `kept` starts with the row above. Junk follows the changes made.
#[inline(always)]
fn make_moves<L: Lanes>(
    isa: L,
    steps: &[u8],
    count: usize,
    width: u32,
    kept: &mut [u32],
    lag: usize,
) {
    let (width, mut done) = (isa.splat(2 * width), 0);
    let reach = count.max(1) - 1 + L::COUNT;
    let (steps, kept) = (&steps[..reach], &mut kept[..lag + reach]);
    loop {
        // SAFETY: `done` is zero or below `count`, so a vector from there ends within `reach`.
        unsafe {
            let like = isa.load(kept.get_unchecked(done..done + L::COUNT));
            let moves = isa.load_bytes(steps.get_unchecked(done..done + L::COUNT));
            let way = isa.is_odd(like);
            let made = isa.add(isa.add(like, width), isa.sub(isa.xor(moves, way), way));
            isa.store(
                made,
                kept.get_unchecked_mut(done + lag..done + lag + L::COUNT),
            );
        }
        done += if L::COUNT == 1 { 1 } else { lag.min(L::COUNT) };
        if done >= count {
            break;
        }
    }
}
