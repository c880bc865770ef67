"""The benchmark. It prints its tables, and can write them into the manual."""

import argparse
import itertools
import platform
import re
from pathlib import Path

import numcodecs
import numpy as np
import zarr
from numpy.typing import NDArray

import overhead
import peers
from corpus import File, read_sets

START, END = "<!-- benchmark -->\n", "<!-- /benchmark -->"


def setting() -> str:
    cpus = Path("/proc/cpuinfo")
    model = re.search(r"^model name\s*: (.+)", cpus.read_text() if cpus.exists() else "", re.MULTILINE)
    return (
        f"Measured on {model[1].strip() if model else platform.machine()}, with Python "
        f"{platform.python_version()}, NumPy {np.__version__}, Zarr {zarr.__version__} and numcodecs "
        f"{numcodecs.__version__}.\n"
    )


def largest_mask(sets: dict[str, list[File]]) -> tuple[str, NDArray[np.bool_]]:
    """The largest set whose files have rows of one width, stacked."""
    sizes = {
        name: sum(file.length for file in files)
        for name, files in sets.items()
        if files[0].width and len({file.width for file in files}) == 1
    }
    if not sizes:
        raise SystemExit("the corpus has no set of masks of one width: docs/benchmarks.md gives its layout")
    name = max(sizes, key=sizes.__getitem__)
    return name, np.concatenate([file.read() for file in sets[name]])


def around_tables(page: Path) -> tuple[str, str]:
    before, _, rest = page.read_text(encoding="utf-8").partition(START)
    if END not in rest:
        raise SystemExit(f"{page} has no lines {START.strip()} and {END}")
    return before + START, rest[rest.index(END) :]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", help="the folder of real data")
    parser.add_argument("library", type=Path, help="a release build of libgizmo.so")
    parser.add_argument("--page", type=Path, help="the page whose tables to replace")
    arguments = parser.parse_args()
    if not arguments.corpus or not Path(arguments.corpus).is_dir():
        parser.error(f"CORPUS must be the folder of real data, not {arguments.corpus!r}")
    if arguments.page:
        around_tables(arguments.page)

    sets, parts = read_sets(Path(arguments.corpus)), []
    costs = overhead.tables(arguments.library, *largest_mask(sets))
    for part in itertools.chain([setting()], peers.tables(sets), costs):
        print(part, flush=True)
        parts.append(part)
    if arguments.page:
        before, after = around_tables(arguments.page)
        arguments.page.write_text("\n".join([before, *parts, after]), encoding="utf-8")


if __name__ == "__main__":
    main()
