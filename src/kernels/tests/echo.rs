//! A bitmap against itself.

use super::cases::{any_size, coins, for_cases, packed};
use super::guard::guarded;
use crate::kernels::echo;

#[test]
fn earlier_bits_are_added() {
    for_cases(2000, |rng| {
        let distance =
            (any_size(rng, 12).next_multiple_of([1, 64][rng.usize(..2)]) + rng.usize(..3)).max(2)
                - 1;
        let (start, count) = (distance + any_size(rng, 8) - 1, any_size(rng, 13));
        let mut bits = coins(rng, (start + count).next_multiple_of(64));
        let mut words = guarded(&packed(&bits));
        echo::add_earlier(&mut words, start, count, distance);
        (start..start + count).for_each(|at| bits[at] ^= bits[at - distance]);
        assert!(*words == packed(&bits), "{start}, {count}, {distance}");
    });
}

#[test]
fn the_nearest_of_the_most_alike_distances_is_found() {
    for_cases(100, |rng| {
        let (reach, period) = (any_size(rng, 4), any_size(rng, 10));
        let mut bits = coins(rng, 64 * (reach + 9));
        (period..bits.len()).for_each(|at| bits[at] = bits[at - period] != (rng.u8(..30) == 0));
        let sites = [reach, reach + rng.usize(..8), reach + 4, reach + 7];
        let differing = |&distance: &usize| {
            let windows = sites
                .iter()
                .flat_map(|site| (64 * site + distance % 64..).take(64));
            windows
                .filter(|&at| bits[at] != bits[at - distance])
                .count()
        };
        let found = echo::most_alike(&guarded(&packed(&bits)), sites, reach);
        assert_eq!(Some(found), (2..64 * reach).min_by_key(differing));
    });
}
