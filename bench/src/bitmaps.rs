//! Real bitmap indexes, from and to 32-bit positions.

use crate::events::narrowed;
use crate::gizmo::{FRAMED, Layout, Library};
use crate::peers;
use crate::race::race_of;
use crate::report::{heading, row, speedup};
use crate::set::Set;

pub fn run(library: &Library, sets: &[Set]) {
    if sets.is_empty() {
        return;
    }
    let columns = [
        "Set",
        "CRoaring, bits a true",
        "pcodec",
        "gizmo",
        "Encode, beside CRoaring",
        "Decode",
        "Encode, beside pcodec",
        "Decode",
    ];
    heading("Real bitmaps, from and to 32-bit positions", &columns);
    for set in sets {
        let positions = set.each(|file| narrowed(&file.trues));
        let scores @ [roaring, pcodec, ours] = race_of([
            peers::roaring().on(&positions),
            peers::pcodec().on(&positions),
            library.coder(Layout::Positions32, FRAMED).on(&positions),
        ]);
        let sizes =
            scores.map(|score| format!("{:.3}", 8.0 * score.size as f64 / set.trues() as f64));
        let ratios = [roaring, pcodec].map(|peer| {
            [
                speedup(peer.encode, ours.encode),
                speedup(peer.decode, ours.decode),
            ]
        });
        row([set.name.clone()]
            .into_iter()
            .chain(sizes)
            .chain(ratios.concat()));
    }
}
