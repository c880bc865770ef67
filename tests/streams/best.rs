//! What the best level makes of events that depend on others.

use fastrand::Rng;
use gizmo::{BitOrder, Decoder, Encoder, EncoderOptions, Level, Progress};

use crate::support::pipes::{any_size, check_anyhow, encode_anyhow};
use crate::support::scenes::{self, SCENES, Scene};

fn best(width: u64) -> EncoderOptions {
    EncoderOptions::new().level(Level::Best).width(width)
}

fn encode(options: EncoderOptions, events: &[u8]) -> Vec<u8> {
    Encoder::new(options).unwrap().encode_bools(events).unwrap()
}

fn codecs_of(stream: &[u8]) -> Vec<&'static str> {
    let mut decoder = Decoder::default();
    decoder.open(stream).unwrap();
    while decoder.verify().unwrap() != Progress::End {}
    decoder.codecs().collect()
}

#[test]
fn any_scene_round_trips_with_any_width_however_it_is_cut() {
    let (mut rng, order) = (Rng::with_seed(1), BitOrder::LsbFirst);
    for scene in SCENES.repeat(12) {
        let length = any_size(&mut rng, 40_000);
        let (events, width) = scene(&mut rng, length);
        let wrong = any_size(&mut rng, 3 * events.len()) as u64;
        let options = best([width, width, 0, wrong, u64::MAX][rng.usize(..5)]);
        let stream = encode(options, &events);
        let (mut encoder, most) = (Encoder::new(options).unwrap(), events.len());
        assert!(encode_anyhow(&mut encoder, &events, order, most, &mut rng) == stream);
        check_anyhow(
            &mut Decoder::default(),
            &stream,
            &events,
            order,
            most,
            &mut rng,
        );
    }
}

#[test]
fn rows_and_repeats_take_far_less_than_compatibility_allows() {
    let mut rng = Rng::with_seed(2);
    for (index, scene) in SCENES[..5].iter().enumerate() {
        let (events, width) = scene(&mut rng, 100_000);
        let old = encode(best(0).compatibility(gizmo::Compatibility::V0_1), &events);
        assert_eq!(codecs_of(&old).len(), 1);
        assert_ne!(codecs_of(&old), ["mixed"]);
        let size = encode(best(width), &events).len();
        assert!(
            10 * size < 6 * old.len(),
            "{index}: {size} and {}",
            old.len()
        );
    }
}

#[test]
fn a_period_is_found() {
    let (events, width) = scenes::timetable(&mut Rng::with_seed(3), 100_000);
    let [given, found] = [width, 0].map(|width| encode(best(width), &events).len());
    assert!(found <= given, "{found} and {given}");
}

#[test]
fn patterns_and_drifts_come_near_their_information() {
    let mut rng = Rng::with_seed(4);
    let scenes: [(Scene, f64); 2] = [
        (scenes::pattern(&mut rng, 200_000), 0.47 * 1.12),
        (scenes::drift(&mut rng, 200_000), 0.85 * 1.005),
    ];
    for ((events, _), most) in scenes {
        let bits = 8.0 * encode(best(0), &events).len() as f64 / events.len() as f64;
        assert!(bits < most, "{bits}");
    }
}
