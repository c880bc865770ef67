//! Reading the corpus directory, whose layout `docs/benchmarks.md` gives.

use std::path::{Path, PathBuf};

use crate::set::{File, Set};

pub struct ByteSet {
    pub name: String,
    pub file_names: Vec<String>,
    pub files: Vec<Vec<u8>>,
}

#[derive(Default)]
pub struct Corpus {
    /// The sets of a folder that has an `index.tsv`.
    pub events: Vec<Set>,
    /// The folders whose files all list rising 32-bit positions.
    pub bitmaps: Vec<Set>,
    pub bytes: Vec<ByteSet>,
}

impl Corpus {
    pub fn read(directory: &Path) -> Result<Self, String> {
        let mut corpus = Self::default();
        for folder in entries(directory)?.iter().filter(|path| path.is_dir()) {
            if folder.join("index.tsv").exists() {
                corpus.events.extend(read_indexed(folder)?);
                continue;
            }
            let paths = Vec::from_iter(entries(folder)?.into_iter().filter(|path| path.is_file()));
            let files: Vec<_> = paths
                .iter()
                .map(|path| read(path))
                .collect::<Result<_, _>>()?;
            let bitmap = |file: &Vec<u8>| parse_positions(file).map(File::of_positions);
            let name = name_of(folder);
            let bitmaps: Option<_> = files.iter().map(bitmap).collect();
            match bitmaps.map(|files| Set {
                name: name.clone(),
                files,
            }) {
                _ if files.is_empty() => {}
                Some(set) if set.is_narrow() => corpus.bitmaps.push(set),
                Some(set) => corpus.events.push(set),
                None => corpus.bytes.push(ByteSet {
                    name,
                    file_names: paths.iter().map(|path| name_of(path)).collect(),
                    files,
                }),
            }
        }
        Ok(corpus)
    }
}

fn read(path: &Path) -> Result<Vec<u8>, String> {
    std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let mut paths: Vec<_> = (folder.read_dir())
        .and_then(|listing| listing.map(|entry| Ok(entry?.path())).collect())
        .map_err(|error| format!("{}: {error}", folder.display()))?;
    paths.sort();
    Ok(paths)
}

fn name_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    name.to_string_lossy().into()
}

/// The positions in a file, if it is a list of rising numbers.
fn parse_positions(bytes: &[u8]) -> Option<Vec<u64>> {
    let words = std::str::from_utf8(bytes)
        .ok()?
        .split([',', ' ', '\r', '\n']);
    let numbers = words
        .filter(|word| !word.is_empty())
        .map(|word| word.parse().ok());
    let positions: Vec<u64> = numbers.collect::<Option<_>>()?;
    (!positions.is_empty() && positions.is_sorted_by(|a, b| a < b)).then_some(positions)
}

/// After any title line, the index has a line for each file: `SET/FILE`, the length and the width.
fn read_indexed(folder: &Path) -> Result<Vec<Set>, String> {
    let (index, mut sets) = (folder.join("index.tsv"), Vec::<Set>::new());
    let text = String::from_utf8(read(&index)?)
        .map_err(|_| format!("{} is not UTF-8", index.display()))?;
    for (line, number) in text.trim_start_matches('\u{feff}').lines().zip(1..) {
        let is_title = number == 1 && !line.contains('/');
        if is_title || line.trim().is_empty() {
            continue;
        }
        let fault = |cause: &str| format!("{}, line {number}: {cause}", index.display());
        let (name, path, length, width) = parse_entry(line)
            .ok_or_else(|| fault("expected SET/FILE, a length and a width, between tabs"))?;
        let file = read_events(&folder.join(path), length, width).map_err(|cause| fault(&cause))?;
        match sets.iter_mut().find(|set| set.name == name) {
            Some(set) => set.files.push(file),
            None => sets.push(Set {
                name: name.into(),
                files: vec![file],
            }),
        }
    }
    Ok(sets)
}

fn parse_entry(line: &str) -> Option<(&str, &str, u64, u64)> {
    let [path, length, width] = Vec::from_iter(line.split('\t').map(str::trim))[..] else {
        return None;
    };
    Some((
        path.split_once('/')?.0,
        path,
        length.parse().ok()?,
        width.parse().ok()?,
    ))
}

fn read_events(path: &Path, length: u64, width: u64) -> Result<File, String> {
    let bytes = read(path)?;
    if path
        .extension()
        .is_some_and(|extension| extension == "bits")
    {
        if bytes.len() as u64 != length.div_ceil(8) {
            return Err(format!("{} does not have {length} bits", path.display()));
        }
        return Ok(File::of_events(length, width, |at| {
            bytes[(at / 8) as usize] >> (at % 8) & 1 == 1
        }));
    }
    let file = parse_positions(&bytes).map(File::of_positions);
    (file.filter(|file| file.length == length))
        .map(|file| File { width, ..file })
        .ok_or_else(|| {
            format!(
                "{} is not a rising list that ends at its length less one",
                path.display()
            )
        })
}
