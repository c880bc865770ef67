"""gizmo beside the codecs that hold masks in Zarr today."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, cast

import numcodecs
import numpy as np
import zarr
from numpy.typing import NDArray

import gizmo_codec as gz
from corpus import File
from measure import require_same, shortest_times, table

TURNS = 3


@dataclass(frozen=True)
class Coder:
    name: str
    encode: Callable[[NDArray[np.bool_]], bytes]
    # It is also given the count of events.
    decode: Callable[[bytes, int], Any]


def zarr_default() -> Any:  # noqa: ANN401
    """What Zarr chooses for bools, as the numcodecs codec that it calls."""
    (chosen,) = cast("Any", zarr.create_array({}, shape=1, dtype=bool).metadata.to_dict())["codecs"][1:]
    return numcodecs.get_codec({"id": chosen["name"], **chosen["configuration"]})


def coders() -> list[Coder]:
    numcodecs.blosc.use_threads = False
    default, zstd = zarr_default(), numcodecs.Zstd(level=3)
    blosc = numcodecs.Blosc("zstd", clevel=5, shuffle=numcodecs.Blosc.BITSHUFFLE)
    return [
        Coder("gizmo", gz.encode, lambda data, _: gz.decode(data)),
        Coder("Zarr's default", default.encode, lambda data, _: default.decode(data)),
        Coder("Blosc", blosc.encode, lambda data, _: blosc.decode(data)),
        Coder(
            "packbits, zstd",
            lambda events: zstd.encode(np.packbits(events)),
            lambda data, count: np.unpackbits(np.frombuffer(zstd.decode(data), np.uint8), count=count),
        ),
    ]


def race(entrants: list[Coder], events: NDArray[np.bool_]) -> NDArray[np.float64]:
    """Rows of bytes, seconds to encode and seconds to decode, with a column for each coder."""
    encodes = [partial(coder.encode, events) for coder in entrants]
    streams = [encode() for encode in encodes]
    decodes = [
        partial(coder.decode, data, events.size) for coder, data in zip(entrants, streams, strict=True)
    ]
    for coder, decode in zip(entrants, decodes, strict=True):
        require_same(coder.name, np.array_equal(np.frombuffer(decode(), np.bool_), events.ravel()))
    return np.array([list(map(len, streams)), shortest_times(encodes, TURNS), shortest_times(decodes, TURNS)])


def tables(sets: dict[str, list[File]]) -> Iterator[str]:
    entrants, sizes, speeds = coders(), [], []
    for name, files in sets.items():
        size, encoding, decoding = np.sum([race(entrants, file.read()) for file in files], axis=0)
        events = sum(file.length for file in files)
        sizes.append([f"`{name}`", f"{size[0]:,.0f}", *(f"{peer / size[0]:.2f}×" for peer in size[1:])])
        rates = zip(events / encoding / 1e9, events / decoding / 1e9, strict=True)
        speeds.append([f"`{name}`", *(f"{encode:.2f} / {decode:.2f}" for encode, decode in rates)])
    columns = ["Set", *(coder.name for coder in entrants)]
    yield table("Size: gizmo's bytes, and the others' as a multiple", columns, sizes)
    yield table("Speed: billions of events a second, encoding / decoding", columns, speeds)
