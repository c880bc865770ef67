//! Size and speed on ordinary bytes.

use crate::corpus::ByteSet;
use crate::gizmo::{BWT, LZ77, Layout, Library, Params};
use crate::race::{Coder, race, race_of};
use crate::report::{heading, note, row, speedup, times, with_commas};
use crate::{content, peers};

fn coders(library: &Library, largest: usize) -> Vec<(&'static str, Coder<'_, u8>)> {
    let ours = |params| Some(library.coder(Layout::Bytes, params));
    let all = [
        ("zlib -6", Some(peers::zlib())),
        ("zstd -3", Some(peers::zstd(3, false))),
        ("zstd -19", Some(peers::zstd(19, false))),
        ("bzip2 -9", Some(peers::bzip2())),
        ("xz -9", Some(peers::xz(true))),
        ("bzip3", peers::bzip3(largest)),
        ("gizmo RLE", ours(&[("CODEC", "CODEC_RLE")])),
        ("gizmo LZ77", ours(LZ77)),
        ("gizmo BWT", ours(BWT)),
    ];
    let found = all
        .into_iter()
        .filter_map(|(name, coder)| Some((name, coder?)));
    found.collect()
}

pub fn run(library: &Library, set: &ByteSet) {
    let ByteSet {
        name,
        file_names,
        files,
    } = set;
    let total: usize = files.iter().map(Vec::len).sum();
    let largest = files.iter().map(Vec::len).max().unwrap_or(0);
    let entered = coders(library, largest)
        .into_iter()
        .map(|(name, coder)| (name, coder.on(files)));
    let (names, entrants): (Vec<_>, Vec<_>) = entered.unzip();
    let scores = race(entrants);
    let score_of = |name| Some(scores[names.iter().position(|&known| known == name)?]);
    let [fast, small] = ["zstd -3", "zstd -19"].map(|name| score_of(name).unwrap());
    let columns = [
        "Coder",
        "Bytes",
        "Size, beside zstd -19",
        "Encode, MB/s",
        "Decode, MB/s",
        "Encode, beside zstd -3",
        "Decode",
    ];
    heading(
        &format!("Bytes: {name}, {} bytes", with_commas(total)),
        &columns,
    );
    for (&name, score) in names.iter().zip(&scores) {
        let speed = |seconds: f64| format!("{:.1}", total as f64 / seconds / 1e6);
        row([
            name.into(),
            with_commas(score.size),
            times(score.size as f64 / small.size as f64),
            speed(score.encode),
            speed(score.decode),
            speedup(fast.encode, score.encode),
            speedup(fast.decode, score.decode),
        ]);
    }
    if let Some((peer, ours)) = score_of("bzip3").zip(score_of("gizmo BWT")) {
        let [encode, decode] = [
            speedup(peer.encode, ours.encode),
            speedup(peer.decode, ours.decode),
        ];
        note(&format!(
            "BWT encodes at {encode} bzip3's speed, and decodes at {decode}."
        ));
    }

    heading(
        &format!("Bytes: {name}, file by file"),
        &[&["File"], &names[..]].concat(),
    );
    for (name, file) in file_names.iter().zip(files) {
        let size_with = |coder: Coder<u8>| coder.on(std::slice::from_ref(file))().size;
        let sizes = coders(library, largest)
            .into_iter()
            .map(|coder| with_commas(size_with(coder.1)));
        row([name.clone()].into_iter().chain(sizes));
    }
}

/// What the codecs of records gain, and what looking for them costs.
pub fn records(library: &Library) {
    const SIZE: usize = 1 << 20;
    const OLDER: (&str, &str) = ("COMPATIBILITY", "COMPATIBILITY_0_1");
    let columns = [
        "A MiB of",
        "zstd -19",
        "LZ77 without records",
        "LZ77",
        "BWT without records",
        "BWT",
        "LZ77's time to encode, over that without",
    ];
    heading("Made-up records, in bytes", &columns);
    for (name, input) in [
        ("Structures of 20 bytes", content::structures(SIZE)),
        ("16-bit stereo sound", content::sound(SIZE)),
        ("Words", content::words(SIZE)),
        ("Random bytes", content::noise(SIZE)),
    ] {
        let inputs = [input];
        let ours = |params: Params| library.coder(Layout::Bytes, params).on(&inputs);
        let [plain, lz77] = race_of([ours(&[LZ77[0], OLDER]), ours(LZ77)]);
        let zstd = peers::zstd(19, false).on(&inputs)();
        let scores = [zstd, plain, lz77, ours(&[BWT[0], OLDER])(), ours(BWT)()];
        let sizes = scores.map(|score| with_commas(score.size));
        row([name.into()]
            .into_iter()
            .chain(sizes)
            .chain([times(lz77.encode / plain.encode)]));
    }
}
