"""Pairs of measurements, kept to a stated accuracy."""

import io
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Data, new_stream
from ._bools import slabs, unmasked
from ._errors import InvalidArgumentError
from ._native import Quantizer


def quantize_pairs(pairs: ArrayLike, max_error: float) -> bytes:
    """Encode pairs so that each is restored within `max_error` of itself, in a straight line.

    `pairs` has the shape (n, 2), or is n complex numbers.
    """
    quantizer, stream, done = Quantizer(max_error), io.BytesIO(), 0
    for slab in slabs(in_two_columns(unmasked(pairs))):
        stream.write(quantizer.write(as_doubles(slab, done)))
        done += len(slab)
    stream.write(quantizer.finish())
    return stream.getvalue()


def restore_pairs(data: Data, *, max_output: int | None = None) -> NDArray[np.float64]:
    """Decode to an array of the shape (n, 2): at most `max_output` pairs, or without that 1 GiB."""
    return new_stream(data, 1, max_output, is_framed=True).pairs().reshape(-1, 2)


def in_two_columns(array: NDArray[Any]) -> NDArray[Any]:
    if array.ndim == 1 and array.dtype.kind == "c":
        array = array[:, np.newaxis].view(array.real.dtype)
    if array.shape[1:] != (2,) and array.shape != (0,):
        raise InvalidArgumentError(
            f"pairs have the shape (n, 2), or are n complex numbers, not {array.dtype} of the shape "
            f"{array.shape}: see numpy.column_stack"
        )
    if not np.can_cast(array.dtype, np.float64):
        raise TypeError(f"coordinates must be numbers that float64 holds, not {array.dtype}")
    return array


def as_doubles(slab: NDArray[Any], done: int) -> NDArray[np.float64]:
    """Refuses to round, since that would add to the error. `done` pairs come before the slab."""
    doubles: NDArray[np.float64] = np.require(slab, np.float64, ["C", "A"])
    if slab.dtype.kind in "iu":
        large = np.flatnonzero(np.abs(doubles) >= 2**53)
        for at, value in zip(large.tolist(), slab.flat[large].tolist(), strict=True):
            if float(value) != value:
                raise InvalidArgumentError(
                    f"cannot quantize pair {done + at // 2}, counting from 0: float64 cannot hold {value}, "
                    "so subtract an origin first"
                )
    return doubles
