//! `gizmo demo`: roulette, in which a true is a lost spin.

use std::io;

use flate2::Compression;
use flate2::bufread::DeflateEncoder;
use gizmo::{Decoder, DecoderOptions, Encoder, EncoderOptions, Format, Level, Progress};

use crate::args::Demo;
use crate::failure::{Failure, Result};
use crate::figures::{entropy, grouped, significant};

/// Small and odd, so that the streaming round trip cuts runs and codes everywhere.
const PIECE: usize = 61;

pub fn play(args: &Demo) -> Result<Vec<u8>> {
    let seed = args.seed.unwrap_or_else(|| fastrand::u64(..1_000_000));
    let mut random = fastrand::Rng::with_seed(seed);
    let events: Vec<u8> = (0..args.events)
        .map(|_| u8::from(random.f64() < args.probability))
        .collect();
    let (length, trues) = (
        args.events.into(),
        events.iter().map(|&event| u64::from(event)).sum(),
    );
    let exponent = gizmo::best_exponent(args.probability)?;

    let framed = EncoderOptions::new();
    let classic = framed.format(Format::Classic).exponent(exponent);
    let text: Vec<u8> = events.iter().map(|event| b'0' + event).collect();
    let pack = |eight: &[u8]| eight.iter().rev().fold(0, |byte, event| byte << 1 | event);
    let bits: Vec<u8> = events.chunks(8).map(pack).collect();
    let sizes = [
        ("entropy", entropy(trues, length) * length as f64 / 8.0),
        ("gizmo, classic", round_trip(&events, classic)? as f64),
        ("gizmo, framed", round_trip(&events, framed)? as f64),
        (
            "gizmo, framed, best",
            round_trip(&events, framed.level(Level::Best))? as f64,
        ),
        ("deflate on packed bits", deflated_size(&bits)? as f64),
        ("deflate on text", deflated_size(&text)? as f64),
    ];

    let mut lines = vec![
        format!(
            "Roulette with seed {seed}: {} events, {} of them true",
            grouped(length),
            grouped(trues)
        ),
        format!("Probability of a true: {}", significant(args.probability)),
        format!("Best exponent: {exponent}\n"),
        format!("{:<24}{:>12}{:>16}", "", "bytes", "bits per event"),
    ];
    lines.extend(sizes.map(|(name, size)| {
        let (bytes, rate) = (
            grouped(size.round() as u64),
            significant(8.0 * size / length as f64),
        );
        format!("{name:<24}{bytes:>12}{rate:>16}")
    }));
    lines.push("\nThe one-call and streaming round trips both match.\n".to_owned());
    Ok(lines.join("\n").into())
}

/// Checks that both ways of calling make one stream and restore `events`, and gives its size.
fn round_trip(events: &[u8], options: EncoderOptions) -> Result<usize> {
    let stream = Encoder::new(options)?.encode_bools(events)?;
    if Decoder::default().decode_bools(&stream)? != events {
        return Err(Failure::new(
            "the one-call round trip changed the events; this is a bug",
        ));
    }
    if encode_in_pieces(events, options)? != stream || decode_in_pieces(&stream)? != events {
        return Err(Failure::new(
            "the streaming round trip differs; this is a bug",
        ));
    }
    Ok(stream.len())
}

fn encode_in_pieces(events: &[u8], options: EncoderOptions) -> gizmo::Result<Vec<u8>> {
    let mut encoder = Encoder::new(options)?;
    pump(
        &mut encoder,
        events,
        Encoder::write_bools,
        Encoder::finish,
        Encoder::read,
    )
}

fn decode_in_pieces(stream: &[u8]) -> gizmo::Result<Vec<u8>> {
    let mut decoder = Decoder::new(DecoderOptions::new());
    pump(
        &mut decoder,
        stream,
        Decoder::write,
        Decoder::finish,
        Decoder::read_bools,
    )
}

/// Passes `input` through either handle, a piece at a time.
fn pump<H>(
    handle: &mut H,
    mut input: &[u8],
    write: fn(&mut H, &[u8]) -> gizmo::Result<usize>,
    finish: fn(&mut H) -> gizmo::Result<()>,
    read: fn(&mut H, &mut [u8]) -> gizmo::Result<Progress>,
) -> gizmo::Result<Vec<u8>> {
    let (mut output, mut piece) = (Vec::new(), [0; PIECE]);
    loop {
        match read(handle, &mut piece)? {
            Progress::Filled(count) => output.extend_from_slice(&piece[..count]),
            Progress::NeedsInput if input.is_empty() => finish(handle)?,
            Progress::NeedsInput => {
                input = &input[write(handle, &input[..input.len().min(PIECE)])?..]
            }
            Progress::Lost(_) | Progress::End => return Ok(output),
        }
    }
}

fn deflated_size(data: &[u8]) -> Result<u64> {
    let mut deflated = DeflateEncoder::new(data, Compression::default());
    io::copy(&mut deflated, &mut io::sink()).map_err(|error| Failure::io("deflate", &error))
}
