"""Encoding in one call."""

import io
from collections.abc import Iterable
from typing import SupportsIndex

from numpy.typing import ArrayLike

from ._arguments import BitOrder, Data, Level, byte_view, checked_count, new_encoder
from ._bools import ArrowArray, ArrowStream, unmasked, write_arrow, write_bools
from ._errors import InvalidArgumentError
from ._positions import write_positions

# Each gathers its stream in a BytesIO, whose getvalue() hands that over with no copy.


def encode(
    array: ArrayLike | ArrowArray | ArrowStream, *, level: Level = "default", threads: int = 1
) -> bytes:
    """Encode an array of bools, or of integers that are all 0 or 1, from NumPy or Arrow.

    With two dimensions or more, the stream records the length of the last as its width.
    `level` is "default" or "best". `threads` is the most to use, or 0 for one for each CPU.
    """
    stream = io.BytesIO()
    encoder = new_encoder(stream.write, level, threads)
    if not write_arrow(encoder, array):
        events = unmasked(array)
        if events.ndim > 1:
            encoder = new_encoder(stream.write, level, threads, width=events.shape[-1])
        write_bools(encoder, events)
    encoder.finish()
    return stream.getvalue()


def encode_positions(
    positions: Iterable[SupportsIndex],
    length: int | None = None,
    *,
    level: Level = "default",
    threads: int = 1,
) -> bytes:
    """Encode `length` events that are true at these positions alone. They must rise, or be a set.

    Without a `length`, the events end with the last true.
    """
    length = None if length is None else checked_count("length", length)
    stream = io.BytesIO()
    encoder = new_encoder(stream.write, level, threads)
    end = write_positions(encoder, positions)
    if length is not None:
        if length < end:
            raise InvalidArgumentError(f"the position {end - 1} is not below the length, {length}")
        encoder.write_repeat(False, length - end)
    encoder.finish()
    return stream.getvalue()


def encode_bits(
    bits: Data,
    length: int | None = None,
    *,
    bitorder: BitOrder = "big",
    width: int = 0,
    level: Level = "default",
    threads: int = 1,
) -> bytes:
    """Encode the first `length` bits of a buffer, or all of them. `bitorder` is as in `numpy.packbits`.

    If the events come in rows, `width` is the count in each. There is no padding between rows.
    """
    view = memoryview(bits)  # type: ignore[arg-type]
    if view.itemsize != 1 or view.format == "?":
        kind = "bools" if view.itemsize == 1 else f"items of {view.itemsize} bytes"
        raise TypeError(f"packed bits must be bytes or uint8, not {kind}")
    if view.shape and view.ndim > 1 and width not in (0, 8 * view.shape[-1]):
        raise InvalidArgumentError(
            f"the packed rows have {8 * view.shape[-1]} bits, not the width {width}, and their padding "
            "would pass for events: use numpy.packbits with no axis"
        )
    packed = byte_view(bits)
    length = 8 * len(packed) if length is None else checked_count("length", length, 8 * len(packed))
    stream = io.BytesIO()
    encoder = new_encoder(stream.write, level, threads, width, bitorder)
    encoder.write_bits(packed, length)
    encoder.finish()
    return stream.getvalue()


def compress(data: Data, *, level: Level = "default", threads: int = 1) -> bytes:
    """Compress the ordinary bytes of any buffer."""
    stream = io.BytesIO()
    encoder = new_encoder(stream.write, level, threads)
    encoder.write_bytes(byte_view(data))
    encoder.finish()
    return stream.getvalue()
