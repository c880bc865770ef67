"""Decoding in one call.

Each refuses a result of over 1 GiB, unless `max_output` gives the most events or bytes to allow.
"""

import sys
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ._arguments import BitOrder, Data, is_msb_first, new_stream

if TYPE_CHECKING:
    import pyarrow


def decode(data: Data, *, threads: int = 1, max_output: int | None = None) -> NDArray[np.bool_]:
    """Decode to an array of bools: in rows, if the stream records a width that they fill."""
    events, width = new_stream(data, threads, max_output, is_framed=False).bools()
    bools = events.view(np.bool_)
    if width and width <= sys.maxsize and bools.size % width == 0:
        return bools.reshape(bools.size // width, width)
    return bools


def decode_positions(data: Data, *, threads: int = 1, max_output: int | None = None) -> NDArray[np.uint64]:
    """Decode to the rising positions of the trues."""
    return new_stream(data, threads, max_output, is_framed=False).positions()


def decode_bits(
    data: Data, *, bitorder: BitOrder = "big", threads: int = 1, max_output: int | None = None
) -> tuple[NDArray[np.uint8], int]:
    """Decode to packed bits, padded with zeros, and their count. `bitorder` is as in `numpy.packbits`."""
    return new_stream(data, threads, max_output, is_framed=False).bits(is_msb_first(bitorder))


def decode_arrow(data: Data, *, threads: int = 1, max_output: int | None = None) -> "pyarrow.BooleanArray":
    """Decode to a boolean array of pyarrow, which this imports."""
    try:
        import pyarrow
    except ImportError as error:
        error.add_note("decode_arrow needs pyarrow, which gizmo-codec's extra `arrow` installs")
        raise
    bits, length = decode_bits(data, bitorder="little", threads=threads, max_output=max_output)
    return pyarrow.Array.from_buffers(pyarrow.bool_(), length, [None, pyarrow.py_buffer(bits)], null_count=0)


def decompress(data: Data, *, threads: int = 1, max_output: int | None = None) -> bytes:
    """Decompress ordinary bytes."""
    return new_stream(data, threads, max_output, is_framed=True).bytes()
