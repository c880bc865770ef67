"""Feeding an encoder with the positions of the trues."""

import itertools
from collections.abc import Iterable, Iterator, Set
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from ._arguments import LARGEST, checked_count
from ._bools import SLAB, slabs, unmasked
from ._errors import InvalidArgumentError, LimitError
from ._native import Encoder

# The stream's length, which is one more, has 64 bits too.
LAST_POSITION = LARGEST - 1


def write_positions(encoder: Encoder, positions: Iterable[SupportsIndex]) -> int:
    """Returns the count of events written: one more than the last position."""
    if isinstance(positions, range) and positions and positions.step == 1:
        start, last = (checked_count("a position", positions[at], LAST_POSITION) for at in (0, -1))
        encoder.write_repeat(False, start)
        encoder.write_repeat(True, last + 1 - start)
        return last + 1
    end = 0
    for batch in batches(positions):
        write = encoder.write_positions if batch.itemsize == 8 else encoder.write_positions32
        try:
            write(batch)
        except (InvalidArgumentError, LimitError):
            name_the_fault(batch, end)
            raise
        # Taken as unsigned, a negative position is larger than any other, so it can only pass as the last.
        if batch[-1] < 0:
            name_the_fault(batch, end)
        end = int(batch[-1]) + 1
    return end


def batches(positions: Iterable[SupportsIndex]) -> Iterator[NDArray[Any]]:
    """Contiguous arrays of 32-bit or 64-bit integers, none of them empty."""
    if not hasattr(positions, "__array__"):
        items = iter(sorted(positions, key=int) if isinstance(positions, Set) else positions)
        while batch := list(itertools.islice(items, SLAB)):
            yield from_python(batch)
        return
    array = unmasked(positions)
    if array.ndim != 1:
        raise InvalidArgumentError(
            f"positions have one dimension, not the shape {array.shape}: see numpy.flatnonzero"
        )
    if array.size and array.dtype.kind not in "iuO":
        raise TypeError(f"positions must be integers, not {array.dtype}")
    is_plain = array.dtype.isnative and array.flags.c_contiguous and array.flags.aligned
    if array.size and array.dtype.kind != "O" and array.itemsize >= 4 and is_plain:
        yield array
        return
    for slab in slabs(array):
        yield from_python(list(slab)) if slab.dtype.kind == "O" else slab.astype(f"{slab.dtype.kind}8")


def from_python(positions: list[Any]) -> NDArray[np.uint64]:
    # NumPy itself would round floats, and take integers past 2^63 for floats.
    kinds = set(map(type, positions))
    if bool in kinds:
        raise TypeError("positions must be integers, not bool")
    if kinds != {int} or min(positions) < 0 or max(positions) > LAST_POSITION:
        positions = [checked_count("a position", position, LAST_POSITION) for position in positions]
    return np.array(positions, np.uint64)


def name_the_fault(batch: NDArray[Any], end: int) -> None:
    """Raises for a position of the batch that is out of range or out of order, if there is one."""
    for extreme in (batch.min(), batch.max()):
        checked_count("a position", extreme, LAST_POSITION)
    falls = np.flatnonzero(batch[1:] <= batch[:-1])
    if int(batch[0]) < end:
        before, after = end - 1, batch[0]
    elif falls.size:
        before, after = batch[falls[0] : falls[0] + 2]
    else:
        return
    raise InvalidArgumentError(
        f"positions must rise, and {after} follows {before}: numpy.unique sorts them and drops repeats"
    ) from None
