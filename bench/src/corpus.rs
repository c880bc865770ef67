//! Size and speed on files: sets of real bitmaps, and ordinary bytes.

use std::path::{Path, PathBuf};

use crate::events::narrowed;
use crate::gizmo::{BEST, FRAMED, Layout, Library};
use crate::peers;
use crate::race::{race, race_of};
use crate::table::{heading, row, speedup, with_commas};

fn entries(folder: &Path) -> Vec<PathBuf> {
    let listing = folder
        .read_dir()
        .unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<_> = listing.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn name_of(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into()
}

/// The positions in a file, if it is a list of rising numbers.
fn parse_bitmap(bytes: &[u8]) -> Option<Vec<u64>> {
    let numbers = std::str::from_utf8(bytes)
        .ok()?
        .split([',', ' ', '\r', '\n'])
        .filter(|word| !word.is_empty());
    let positions: Vec<u64> = numbers
        .map(|word| word.parse().ok())
        .collect::<Option<_>>()?;
    (!positions.is_empty() && positions.is_sorted_by(|a, b| a < b)).then_some(positions)
}

/// Each folder of `corpus` is a set: of bitmaps if all its files are, and otherwise of bytes.
pub fn run(library: &Library, corpus: &Path, wants_bitmaps: bool) {
    let sets = entries(corpus).into_iter().filter(|path| path.is_dir());
    if wants_bitmaps {
        let columns = [
            "Set",
            "CRoaring",
            "zstd -3",
            "pcodec",
            "gizmo",
            "gizmo best",
            "Encode, beside pcodec",
            "Decode",
        ];
        heading("Real bitmaps, in bits a set bit", &columns);
    }
    for set in sets {
        let paths = entries(&set);
        let files: Vec<_> = paths
            .iter()
            .map(|path| std::fs::read(path).unwrap())
            .collect();
        match files
            .iter()
            .map(|file| parse_bitmap(file))
            .collect::<Option<Vec<_>>>()
        {
            Some(positions) if wants_bitmaps => bitmaps(library, name_of(&set), &positions),
            None if !wants_bitmaps => bytes(library, &name_of(&set), &paths, &files),
            _ => {}
        }
    }
}

fn zstd_size(positions: &[u64]) -> usize {
    let mut bits = vec![0_u8; positions[positions.len() - 1] as usize / 8 + 1];
    positions
        .iter()
        .for_each(|&at| bits[at as usize / 8] |= 1 << (at % 8));
    zstd::bulk::compress(&bits, 3).unwrap().len()
}

fn bitmaps(library: &Library, name: String, positions: &[Vec<u64>]) {
    let narrow: Vec<_> = positions
        .iter()
        .map(|positions| narrowed(positions))
        .collect();
    let [pcodec, ours] = race_of([
        peers::pcodec().on(&narrow),
        library.coder(Layout::Positions, FRAMED).on(positions),
    ]);
    let roaring = peers::roaring().on(&narrow)().size;
    let best = library.coder(Layout::Positions, BEST).on(positions)().size;
    let zstd = positions.iter().map(|positions| zstd_size(positions)).sum();
    let set_bits: usize = positions.iter().map(Vec::len).sum();
    let sizes = [roaring, zstd, pcodec.size, ours.size, best]
        .map(|size| format!("{:.3}", 8.0 * size as f64 / set_bits as f64));
    row([name].into_iter().chain(sizes).chain([
        speedup(pcodec.encode, ours.encode),
        speedup(pcodec.decode, ours.decode),
    ]));
}

fn bytes(library: &Library, name: &str, paths: &[PathBuf], files: &[Vec<u8>]) {
    let total: usize = files.iter().map(Vec::len).sum();
    let largest = files.iter().map(Vec::len).max().unwrap_or(0);
    let ours = |codec| Some(library.coder(Layout::Bytes, &[("CODEC", codec)]));
    let coders = || {
        let all = [
            ("zlib -6", Some(peers::zlib())),
            ("zstd -3", Some(peers::zstd(3, false))),
            ("zstd -19", Some(peers::zstd(19, false))),
            ("bzip2 -9", Some(peers::bzip2())),
            ("xz -9", Some(peers::xz())),
            ("bzip3", peers::bzip3(largest)),
            ("gizmo RLE", ours("CODEC_RLE")),
            ("gizmo LZ77", ours("CODEC_LZ77")),
            ("gizmo BWT", ours("CODEC_BWT")),
        ];
        all.into_iter()
            .filter_map(|(name, coder)| Some((name, coder?)))
    };
    let names: Vec<_> = coders().map(|coder| coder.0).collect();
    let scores = race(coders().map(|coder| coder.1.on(files)).collect());
    let score_of = |name| {
        names
            .iter()
            .position(|&known| known == name)
            .map(|index| scores[index])
    };
    heading(
        &format!("Bytes: {name}, {} bytes", with_commas(total)),
        &[
            "Coder",
            "Bytes",
            "Encode, MB/s",
            "Decode, MB/s",
            "Beside its rival",
        ],
    );
    for (&name, score) in names.iter().zip(&scores) {
        let rival = [("gizmo LZ77", "zlib -6"), ("gizmo BWT", "bzip3")]
            .into_iter()
            .find(|pair| pair.0 == name);
        let beside = rival.and_then(|(_, rival)| {
            let peer = score_of(rival)?;
            Some(format!(
                "{rival}: {} and {}",
                speedup(peer.encode, score.encode),
                speedup(peer.decode, score.decode)
            ))
        });
        let speeds = [score.encode, score.decode]
            .map(|seconds| format!("{:.1}", total as f64 / seconds / 1e6));
        row([name.into(), with_commas(score.size)]
            .into_iter()
            .chain(speeds)
            .chain([beside.unwrap_or_default()]));
    }

    heading(
        &format!("Bytes: {name}, file by file"),
        &[&["File"], &names[..]].concat(),
    );
    for (path, file) in paths.iter().zip(files) {
        let sizes =
            coders().map(|coder| with_commas(coder.1.on(std::slice::from_ref(file))().size));
        row([name_of(path)].into_iter().chain(sizes));
    }
}
