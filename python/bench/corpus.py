"""Reading the corpus, whose layout `docs/benchmarks.md` gives, as arrays of bools."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

# A file is one chunk. Nobody keeps a much longer, sparse one as bools.
LONGEST = 2**24


@dataclass(frozen=True)
class File:
    path: Path
    length: int
    width: int = 0

    def read(self) -> NDArray[np.bool_]:
        if self.path.suffix == ".bits":
            bits = np.fromfile(self.path, np.uint8)
            if len(bits) != -(-self.length // 8):
                raise SystemExit(f"{self.path} does not have {self.length} bits")
            events = np.unpackbits(bits, count=self.length, bitorder="little").view(np.bool_)
        else:
            events = np.full(self.length, False)
            events[np.fromstring(self.path.read_text().replace(",", " "), np.int64, sep=" ")] = True
        return events.reshape(-1, self.width) if self.width else events


def read_sets(corpus: Path) -> dict[str, list[File]]:
    """The sets of events and of bitmaps in which no file is longer than `LONGEST`."""
    folders = sorted(path for path in corpus.iterdir() if path.is_dir())
    sets: dict[str, list[File]] = {}
    for folder in sorted(folders, key=lambda folder: not (folder / "index.tsv").exists()):
        for name, file in indexed(folder) if (folder / "index.tsv").exists() else listed(folder):
            sets.setdefault(name, []).append(file)
    return {name: files for name, files in sets.items() if all(file.length <= LONGEST for file in files)}


def indexed(folder: Path) -> Iterator[tuple[str, File]]:
    with (folder / "index.tsv").open(encoding="utf-8-sig", newline="") as index:
        for number, row in enumerate(csv.reader(index, delimiter="\t"), 1):
            cells = [cell.strip() for cell in row]
            if not any(cells) or (number == 1 and "/" not in cells[0]):
                continue
            if len(cells) != 3 or not (cells[1].isdecimal() and cells[2].isdecimal()):
                raise SystemExit(
                    f"{index.name}, line {number}: expected SET/FILE, a length and a width, between tabs"
                )
            yield cells[0].split("/")[0], File(folder / cells[0], int(cells[1]), int(cells[2]))


def listed(folder: Path) -> Iterator[tuple[str, File]]:
    """Nothing, unless every file is a list of positions."""
    files = []
    for path in sorted(path for path in folder.iterdir() if path.is_file()):
        text = path.read_bytes().replace(b",", b" ").strip()
        if not text or text.translate(None, b"0123456789 \r\n"):
            return
        files.append(File(path, int(text.rsplit(None, 1)[-1]) + 1))
    yield from ((folder.name, file) for file in files)
