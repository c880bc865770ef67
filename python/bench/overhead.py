"""The binding beside the C library, on the same large arrays."""

import ctypes
from collections.abc import Callable, Iterator
from ctypes import byref, c_size_t, c_uint64, c_void_p
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import gizmo_codec as gz
from measure import require_same, shortest_times, table

TURNS = 9
GIZMO_PARAM_WIDTH = 13


@dataclass(frozen=True)
class Call:
    """One of the C library's calls for a whole buffer."""

    function: str
    source: NDArray[Any]
    count: int
    width: int = 0
    length: int | None = None

    def run(self, library: ctypes.CDLL, keep: int = 0) -> bytes:
        """Returns the first `keep` bytes of the result."""
        kind = "decoder" if self.function.startswith("de") else "encoder"
        new = library[f"gizmo_{kind}_new"]
        new.restype = c_void_p
        handle, result = c_void_p(new()), c_void_p()
        status = self.width and library.gizmo_encoder_set(handle, GIZMO_PARAM_WIDTH, c_uint64(self.width))
        arguments: list[object] = [handle, c_void_p(self.source.ctypes.data), c_size_t(self.count)]
        arguments += [] if self.length is None else [c_uint64(self.length)]
        arguments += [byref(result), byref(c_size_t())]
        arguments += [byref(c_uint64())] if self.function == "decode_positions" else []
        if status := status or library[f"gizmo_{self.function}"](*arguments):
            raise SystemExit(f"gizmo_{self.function} failed with the status {status}")
        kept = ctypes.string_at(result, keep)
        library.gizmo_free(result)
        library[f"gizmo_{kind}_free"](handle)
        return kept


def reading(function: str, stream: bytes) -> Call:
    return Call(function, np.frombuffer(stream, np.uint8), len(stream))


def cases(name: str, mask: NDArray[np.bool_]) -> Iterator[tuple[str, Callable[[], Any], Call]]:
    width = mask.shape[1] if mask.ndim > 1 else 0
    stream, bits = gz.encode(mask), np.packbits(mask, bitorder="little")
    yield f"`encode`, {name}", partial(gz.encode, mask), Call("encode_bools", mask, mask.size, width)
    yield f"`decode`, {name}", partial(gz.decode, stream), reading("decode_bools", stream)
    yield (
        f"`encode_bits`, {name}",
        partial(gz.encode_bits, bits, mask.size, bitorder="little", width=width),
        Call("encode_bits", bits, mask.size, width),
    )
    yield (
        f"`decode_bits`, {name}",
        lambda: gz.decode_bits(stream, bitorder="little")[0],
        reading("decode_bits", stream),
    )


def all_cases(name: str, mask: NDArray[np.bool_]) -> Iterator[tuple[str, Callable[[], Any], Call]]:
    yield from cases(f"`{name}`", mask)
    noise = np.random.default_rng(0).integers(0, 37, mask.size, np.uint8) == 0
    yield from cases("1 in 37", noise)
    positions, stream, arrow = np.flatnonzero(noise), gz.encode(noise), gz.decode_arrow(gz.encode(noise))
    yield (
        "`encode` from Arrow, 1 in 37",
        partial(gz.encode, arrow),
        Call("encode_bits", np.frombuffer(arrow.buffers()[1], np.uint8), noise.size),
    )
    yield (
        "`encode_positions`, 1 in 37",
        partial(gz.encode_positions, positions, noise.size),
        Call("encode_positions", positions, len(positions), length=noise.size),
    )
    yield (
        "`decode_positions`, 1 in 37",
        partial(gz.decode_positions, stream),
        reading("decode_positions", stream),
    )
    bits = np.packbits(mask)
    packed = gz.compress(bits)
    yield f"`compress`, `{name}` packed", partial(gz.compress, bits), Call("compress", bits, bits.size)
    yield f"`decompress`, `{name}` packed", partial(gz.decompress, packed), reading("decompress", packed)
    call = Call("encode_bools", mask, mask.size, mask.shape[1])
    yield f"`encode`, `{name}` as `uint8`", partial(gz.encode, mask.view(np.uint8)), call
    yield f"`encode`, `{name}` in Fortran order", partial(gz.encode, np.asfortranarray(mask)), call


def tables(library_path: Path, name: str, mask: NDArray[np.bool_]) -> Iterator[str]:
    library, rows = ctypes.CDLL(str(library_path)), []
    for label, in_python, call in all_cases(name, mask):
        result = memoryview(in_python()).tobytes()
        require_same(label, result == call.run(library, len(result)))
        in_c, through_python = shortest_times([partial(call.run, library), in_python], TURNS)
        rows.append(
            [label, f"{in_c * 1e3:.1f}", f"{through_python * 1e3:.1f}", f"{through_python / in_c - 1:+.0%}"]
        )
    title = f"The binding's cost, on {mask.size / 1e6:.0f} million events"
    yield table(title, ["Call", "C library, ms", "Python, ms", "Difference"], rows)
