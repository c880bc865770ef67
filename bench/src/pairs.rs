//! Pairs of measurements: gizmo's hexagons beside a square grid.

use std::ffi::c_void;
use std::ptr::null_mut;

use fastrand::Rng;

use crate::gizmo::Library;
use crate::race::{job, race_jobs};
use crate::report::{heading, row, with_commas};

type Pair = [f64; 2];
type Quantize = unsafe extern "C" fn(*const Pair, usize, f64, *mut *mut u8, *mut usize) -> i32;
type Restore = unsafe extern "C" fn(*const u8, usize, u64, *mut *mut Pair, *mut usize) -> i32;

const COUNT: usize = 1_000_000;

/// The result of a one-call function.
///
/// # Safety
/// `call` gives the status of such a function, and passes it the two places.
unsafe fn result_of<T: Copy>(
    library: &Library,
    call: impl FnOnce(*mut *mut T, *mut usize) -> i32,
) -> Vec<T> {
    let (mut items, mut count) = (null_mut(), 0);
    assert_eq!(call(&mut items, &mut count), 0);
    // SAFETY: the call has given `count` items, which are gizmo_free's to free.
    unsafe {
        let result = std::slice::from_raw_parts(items, count).to_vec();
        library.function::<unsafe extern "C" fn(*mut c_void)>("free")(items.cast());
        result
    }
}

fn quantize(library: &Library, pairs: &[Pair], bound: f64) -> Vec<u8> {
    // SAFETY: the name and the type are those of gizmo.h.
    unsafe {
        let call = library.function::<Quantize>("quantize_pairs");
        result_of(library, |stream, size| {
            call(pairs.as_ptr(), pairs.len(), bound, stream, size)
        })
    }
}

fn restore(library: &Library, stream: &[u8]) -> Vec<Pair> {
    // SAFETY: the name and the type are those of gizmo.h.
    unsafe {
        let call = library.function::<Restore>("restore_pairs");
        result_of(library, |pairs, count| {
            call(stream.as_ptr(), stream.len(), 0, pairs, count)
        })
    }
}

fn worst_error(pairs: &[Pair], restored: &[Pair]) -> f64 {
    assert_eq!(pairs.len(), restored.len());
    let errors = pairs.iter().zip(restored);
    let errors = errors.map(|([x, y], [near_x, near_y])| (x - near_x).hypot(y - near_y));
    errors.fold(0.0, f64::max)
}

/// The worst error of a square grid, and the bytes that pcodec makes of its cells.
fn on_squares(pairs: &[Pair], side: f64) -> (f64, usize) {
    let cells = Vec::from_iter(pairs.iter().map(|pair| pair.map(|it| (it / side).round())));
    let restored = Vec::from_iter(cells.iter().map(|cell| cell.map(|it| it * side)));
    let size = |axis: usize| {
        let indices = Vec::from_iter(cells.iter().map(|cell| cell[axis] as i32));
        let packed = pco::standalone::simple_compress(&indices, &pco::ChunkConfig::default());
        packed.unwrap().len()
    };
    (worst_error(pairs, &restored), size(0) + size(1))
}

fn uniform(side: f64) -> Vec<Pair> {
    let mut rng = Rng::with_seed(1);
    Vec::from_iter((0..COUNT).map(|_| [rng.f64() * side, rng.f64() * side]))
}

/// A vehicle whose speed and turning drift, in metres, once a second.
fn track() -> Vec<Pair> {
    let mut rng = Rng::with_seed(2);
    let (mut place, mut heading, mut turn, mut surge) = ([0.0; 2], 0_f64, 0.0, 0.0);
    Vec::from_iter((0..COUNT).map(|_| {
        turn = 0.9 * turn + 0.05 * (rng.f64() - 0.5);
        surge = 0.99 * surge + (rng.f64() - 0.5);
        heading += turn;
        let speed = 15.0 + surge;
        place = [
            place[0] + speed * heading.cos(),
            place[1] + speed * heading.sin(),
        ];
        place
    }))
}

fn same_area(library: &Library) {
    let pairs = uniform(1000.0);
    let unit_hexagon_radius = (2.0 / 27_f64.sqrt()).sqrt();
    let restored = restore(library, &quantize(library, &pairs, unit_hexagon_radius));
    heading(
        "Cells of area 1, on uniform points",
        &["Cells", "Worst error"],
    );
    for (name, error) in [
        ("Squares", on_squares(&pairs, 1.0).0),
        ("gizmo's hexagons", worst_error(&pairs, &restored)),
    ] {
        row([name.into(), format!("{error:.4}")]);
    }
}

pub fn run(library: &Library) {
    same_area(library);
    heading(
        &format!("The same bound, on {} pairs", with_commas(COUNT)),
        &[
            "Points",
            "Bound",
            "Worst error, squares",
            "Worst error, gizmo",
            "Bits a pair, squares and pcodec",
            "Bits a pair, ideal squares",
            "Bits a pair, gizmo",
            "Saving over the better",
            "Quantize, ns a pair",
            "Restore, ns a pair",
        ],
    );
    for (name, pairs, bound, area) in [
        ("Uniform, 1,000 by 1,000", uniform(1e3), 1.0, Some(1e6)),
        ("Uniform, 1 by 1", uniform(1.0), 1e-5, Some(1.0)),
        ("A smooth track", track(), 0.01, None),
        ("A smooth track", track(), 1.0, None),
    ] {
        let side = bound * 2_f64.sqrt();
        let (square_error, square_size) = on_squares(&pairs, side);
        let stream = quantize(library, &pairs, bound);
        let restored = restore(library, &stream);
        let error = worst_error(&pairs, &restored);
        assert!(error <= bound, "a pair is outside the bound");
        let [squares, ours] = [square_size, stream.len()].map(|it| 8.0 * it as f64 / COUNT as f64);
        let ideal = area.map(|area: f64| (area / (side * side)).log2());
        let times = race_jobs(vec![
            job(&stream, || quantize(library, &pairs, bound)),
            job(&restored, || restore(library, &stream)),
        ]);
        let cells = [
            name.into(),
            bound.to_string(),
            format!("{square_error:.3e}"),
            format!("{error:.3e}"),
            format!("{squares:.3}"),
            ideal.map_or_else(String::new, |bits| format!("{bits:.3}")),
            format!("{ours:.3}"),
            format!(
                "{:.3}",
                ideal.map_or(squares, |bits| bits.min(squares)) - ours
            ),
        ];
        let times = times
            .iter()
            .map(|time| format!("{:.1}", time * 1e9 / COUNT as f64));
        row(cells.into_iter().chain(times));
    }
}
