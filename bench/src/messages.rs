//! Short streams of roulette, on reused handles.

use crate::events::{Events, LENGTH, ROULETTE};
use crate::gizmo::{BEST, CLASSIC, FRAMED, Layout, Library};
use crate::peers;
use crate::race::race_of;
use crate::report::{heading, row, times, with_commas};

pub fn run(library: &Library) {
    // Enough different ones that the branch predictor cannot learn them.
    for (length, count) in [(10_000, 2000), (1_000_000, 32)] {
        let messages =
            Vec::from_iter((0..count).map(|seed| Events::new(seed, length, ROULETTE).bits()));
        let long = [Events::new(1, LENGTH, ROULETTE).bits()];
        let ours = |params| library.coder(Layout::Bits, params).on(&messages);
        let [long_stream, zstd, classic, framed, best] = race_of([
            library.coder(Layout::Bits, FRAMED).on(&long),
            peers::zstd(1, false).on(&messages),
            ours(CLASSIC),
            ours(FRAMED),
            ours(BEST),
        ]);
        let columns = [
            "Coder",
            "Mean bytes",
            "Encode, µs",
            "Decode, µs",
            "Time to encode, over the classic format's",
            "Time to encode a run, over a long framed stream's",
        ];
        let title = format!(
            "Messages of {} roulette events, from and to packed bits",
            with_commas(length)
        );
        heading(&title, &columns);
        let share_of_long = (count as usize * length) as f64 / LENGTH as f64;
        for (name, score) in [
            ("zstd -1", zstd),
            ("gizmo classic", classic),
            ("gizmo", framed),
            ("gizmo best", best),
        ] {
            let totals = [score.size as f64, score.encode * 1e6, score.decode * 1e6];
            let means = totals.map(|total| format!("{:.1}", total / count as f64));
            let ratios = [classic.encode, long_stream.encode * share_of_long]
                .map(|other| times(score.encode / other));
            row([name.into()].into_iter().chain(means).chain(ratios));
        }
    }
}
