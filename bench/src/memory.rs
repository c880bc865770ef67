//! What a handle needs as its stream grows: memory, and time.

use crate::content::{every_kind, outlines, sound, words};
use crate::events::{Events, ROULETTE};
use crate::gizmo::{BEST, BWT, CLASSIC, FRAMED, LZ77, Layout, Library, Params};
use crate::race::seconds;
use crate::report::{heading, row};

const MIB: f64 = (1 << 20) as f64;

fn status_mib(key: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix(key))
        .unwrap();
    line.split_whitespace()
        .next()
        .unwrap()
        .parse::<f64>()
        .unwrap()
        / 1024.0
}

/// The seconds that `work` takes, and the MiB by which it raises the resident memory at its peak.
fn measure(work: impl FnOnce()) -> [f64; 2] {
    // SAFETY: it only hands free pages back, so that `work` cannot reuse them unseen.
    unsafe { libc::malloc_trim(0) };
    std::fs::write("/proc/self/clear_refs", "5").unwrap();
    let before = status_mib("VmRSS:");
    [seconds(work), status_mib("VmHWM:") - before]
}

/// Streams `input`, `copies` times over, through an encoder and then a decoder. Measures each.
fn stream(
    library: &Library,
    layout: Layout,
    params: Params,
    input: &[u8],
    copies: usize,
) -> [[f64; 2]; 2] {
    let (mut stream, mut size) = (vec![1; copies * input.len() * 3 / 2 + (1 << 20)], 0);
    let encoding = measure(|| {
        let encoder = library.encoder(layout, params);
        for _ in 0..copies {
            let mut done = 0;
            while done < encoder.units(input) {
                done += encoder.write(input, done);
                size += encoder.read_stream(&mut stream[size..]).unwrap();
            }
        }
        encoder.finish();
        while let Some(count) = encoder.read_stream(&mut stream[size..]) {
            size += count;
        }
    });
    let (mut output, mut decoded) = (vec![1; input.len()], 0);
    let decoding = measure(|| {
        let (decoder, mut written, mut done) = (library.decoder(layout, params), 0, 0);
        while let Some(count) = decoder.read(&mut output, done) {
            done += count;
            if done == decoder.units(input) {
                assert!(output == input, "the decoder gave back the wrong data");
                (done, decoded) = (0, decoded + 1);
            } else if written < size {
                written += decoder.write_stream(&stream[written..size]);
            } else {
                decoder.finish();
            }
        }
    });
    assert_eq!(decoded, copies);
    [encoding, decoding]
}

pub fn run(library: &Library) {
    let columns = [
        "Stream",
        "Input, MiB",
        "Encoder, MiB",
        "Decoder, MiB",
        "Ten times the input",
        "Time to encode",
        "Time to decode",
    ];
    heading("Memory, and ten times the input", &columns);
    let (roulette, mixed, text) = (
        Events::new(1, 1 << 28, ROULETTE).bits(),
        every_kind(),
        words(9 << 20),
    );
    let jobs = [
        ("Roulette, classic", Layout::Bits, CLASSIC, &roulette),
        ("Roulette, framed", Layout::Bits, FRAMED, &roulette),
        ("Every kind of event block", Layout::Bits, FRAMED, &mixed),
        (
            "Outlines, best level",
            Layout::Bits,
            BEST,
            &outlines(2 << 20),
        ),
        ("Words, LZ77", Layout::Bytes, LZ77, &text),
        ("Sound, LZ77", Layout::Bytes, LZ77, &sound(9 << 20)),
        ("Words, BWT in 8 MiB blocks", Layout::Bytes, BWT, &text),
    ];
    for (name, layout, params, input) in jobs {
        let [once, tenfold] = [1, 10].map(|copies| stream(library, layout, params, input, copies));
        let memory = |[_, mib]: [f64; 2]| format!("{mib:.1}");
        let growth = |way: usize| format!("{:.1}×", tenfold[way][0] / once[way][0]);
        let (size, later) = (
            format!("{:.0}", input.len() as f64 / MIB),
            format!("{} and {}", memory(tenfold[0]), memory(tenfold[1])),
        );
        row([
            name.into(),
            size,
            memory(once[0]),
            memory(once[1]),
            later,
            growth(0),
            growth(1),
        ]);
    }
}
