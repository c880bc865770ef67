//! Made-up events come near their known information at the default level, with no width given.

use fastrand::Rng;
use gizmo::EncoderOptions;

use crate::support::data::independent;
use crate::support::plain::Plain;
use crate::support::structures::{of_positions, repeated};

/// What a block may take beyond its information.
const BLOCK_BYTES: f64 = 200.0;

/// In bits, of an event with this chance.
fn entropy(chance: f64) -> f64 {
    -chance * chance.log2() - (1.0 - chance) * (1.0 - chance).log2()
}

#[track_caller]
fn assert_within(plain: &Plain, bits: f64, blocks: f64) {
    let size = plain.encode(EncoderOptions::new()).len() as f64;
    let most = bits / 8.0 + blocks * BLOCK_BYTES;
    assert!(size <= most, "{size} bytes, not {most}");
}

#[test]
fn random_events_that_repeat_are_paid_for_once_a_block() {
    let mut rng = Rng::with_seed(1);
    for (period, one_in) in [
        (1000, 2.0),
        (1001, 2.0),
        (1000, 37.0),
        (77_777, 2.0),
        (77_777, 9.0),
    ] {
        let events = independent(&mut rng, period, 1.0 / one_in).repeat(4_000_000 / period);
        let bits = period as f64 * entropy(1.0 / one_in);
        assert_within(&Plain::of_events(&events), 1.1 * bits, 1.0);
    }
}

#[test]
fn a_short_pattern_takes_next_to_nothing() {
    let events = [1, 1, 0, 1, 0, 0, 0].repeat(1_000_000);
    assert_within(&Plain::of_events(&events), 0.0, 1.0);
}

#[test]
fn a_day_with_rare_flips_pays_for_each_about_twice() {
    let (mut rng, length) = (Rng::with_seed(2), 1440 * 2000);
    for (busy, one_in) in [(0.5, 1e3), (0.5, 1e4), (0.1, 1e3), (0.02, 1e4)] {
        let day = independent(&mut rng, 1440, 1.0 - busy);
        let bits = 1440.0 * entropy(busy) + length as f64 * entropy(1.0 / one_in);
        // A flip differs from the day before, and so does the day after it.
        assert_within(
            &repeated(&mut rng, &day, length, one_in, false),
            2.5 * bits,
            1.0,
        );
    }
}

#[test]
fn timestamps_pay_nothing_for_digits_that_were_not_measured() {
    const COUNT: usize = 60_000;
    let mut rng = Rng::with_seed(3);
    for (unit, strays) in [
        (1000, 0.0),
        (1000, 0.01),
        (60_000_000_000, 0.0),
        (1_000_000, 0.001),
        (1000, 0.3),
    ] {
        let mut time = 1_700_000_000_123_456_789;
        let next = |_| {
            time += unit * rng.u64(1..=4096);
            time + if rng.f64() < strays {
                rng.u64(..unit)
            } else {
                0
            }
        };
        let stray_bits = entropy(strays.max(1e-9)) + strays * (unit as f64).log2();
        let bits = COUNT as f64 * (12.0 + stray_bits);
        assert_within(&of_positions((0..COUNT).map(next)), 1.01 * bits, 1.0);
    }
}

#[test]
fn identifiers_pay_for_the_time_the_machine_and_the_counter() {
    const COUNT: usize = 60_000;
    let (mut rng, mut time) = (Rng::with_seed(4), 1 << 40);
    let next = |_| {
        time += rng.u64(1..=64);
        time << 22 | (320 + rng.u64(..16)) << 12 | rng.u64(..4)
    };
    let bits = COUNT as f64 * (6.0 + 4.0 + 2.0);
    assert_within(&of_positions((0..COUNT).map(next)), 1.01 * bits, 1.0);
}

#[test]
fn a_pace_pays_only_for_its_changes() {
    const COUNT: usize = 60_000;
    let mut rng = Rng::with_seed(5);
    for (unit, wanders) in [(1, false), (1, true), (1000, true)] {
        let (mut time, mut pace) = (0, 1_000_003);
        let next = |_| {
            let step = pace + rng.u64(..15) - 7;
            (time, pace) = (time + step, if wanders { step } else { pace });
            unit * time
        };
        let bits = COUNT as f64 * 15_f64.log2();
        assert_within(&of_positions((0..COUNT).map(next)), 1.01 * bits, 1.0);
    }
    assert_within(&of_positions((2..60_000_u64).map(|at| at.pow(3))), 0.0, 1.0);
}

#[test]
fn a_schedule_in_nanoseconds_is_paid_for_once() {
    let mut rng = Rng::with_seed(6);
    let day = Vec::from_iter((0..1440).filter(|_| rng.u8(..36) == 0));
    let minutes = (0..1000).flat_map(|days| day.iter().map(move |minute| 1440 * days + minute));
    let times = minutes.map(|minute| 1_700_000_000_000_000_000 + 60_000_000_000 * minute);
    assert_within(&of_positions(times), 0.0, 1.0);
}

#[test]
fn a_stray_gap_does_not_cost_its_neighbour_a_bit() {
    const COUNT: usize = 50_000;
    let (mut rng, mut time) = (Rng::with_seed(7), 0);
    let next = |_| {
        time += if rng.bool() { 17 } else { 1003 };
        time
    };
    let times = [17]
        .into_iter()
        .chain((0..COUNT).map(next).map(|time| 17 + time));
    assert_within(&of_positions(times), 1.01 * COUNT as f64, 1.0);
}
