"""Checking arguments, and making the native handles from them."""

import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import InvalidArgumentError

if TYPE_CHECKING:
    from typing_extensions import Buffer
else:
    Buffer = object

# NumPy's stubs call an array a buffer only from Python 3.12 on.
Data: TypeAlias = Buffer | NDArray[Any]
Level: TypeAlias = Literal["default", "best"]
BitOrder: TypeAlias = Literal["big", "little"]

LARGEST = 2**64 - 1
MOST_THREADS = 256
# How much of a stream gathers before it is handed on. It stays in the cache.
ROOM = 1 << 19


def checked_count(name: str, value: SupportsIndex, largest: int = LARGEST) -> int:
    try:
        count = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if not 0 <= count <= largest:
        raise InvalidArgumentError(f"{name} must be from 0 to {largest}, not {count}")
    return count


def checked_threads(threads: int) -> int:
    return min(checked_count("threads", threads), MOST_THREADS)


def checked_limit(max_output: int | None) -> int | None:
    return None if max_output is None else checked_count("max_output", max_output)


def checked_level(level: object) -> Level:
    if level not in ("default", "best"):
        raise InvalidArgumentError(f"level must be 'default' or 'best', not {level!r}")
    return "best" if level == "best" else "default"


def is_msb_first(bitorder: BitOrder) -> bool:
    if bitorder not in ("big", "little"):
        raise InvalidArgumentError(f"bitorder must be 'big' or 'little', not {bitorder!r}")
    return bitorder == "big"


def byte_view(data: Data) -> memoryview:
    """The bytes of any buffer, in C order. They are copied only if they do not lie in it."""
    view = memoryview(data)  # type: ignore[arg-type]
    if isinstance(view.obj, np.ndarray) and view.obj.dtype.hasobject:
        raise TypeError("an array of Python objects has no bytes of its own")
    return view.cast("B") if view.c_contiguous and view.nbytes else memoryview(view.tobytes())


def new_encoder(
    sink: Callable[[memoryview], object],
    level: Level,
    threads: int,
    width: int = 0,
    bitorder: BitOrder = "little",
) -> _native.Encoder:
    """`sink` gets each part of the stream, and must copy what it keeps."""
    return _native.Encoder(
        sink,
        np.empty(ROOM, np.uint8).data,
        checked_level(level) == "best",
        checked_threads(threads),
        checked_count("width", width),
        is_msb_first(bitorder),
    )


def new_stream(data: Data, threads: int, max_output: int | None, *, is_framed: bool) -> _native.Stream:
    return _native.Stream(byte_view(data), checked_threads(threads), checked_limit(max_output), is_framed)
