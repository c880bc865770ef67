"""Feeding an encoder with arrays of bools, from NumPy or Arrow."""

from collections.abc import Iterator
from typing import Any, NoReturn, Protocol

import numpy as np
from numpy.typing import NDArray

from ._errors import InvalidArgumentError
from ._native import Encoder

# Items that must be checked or rearranged go this many at a time, so no whole copy is ever made.
SLAB = 1 << 19


class ArrowArray(Protocol):
    def __arrow_c_array__(self) -> tuple[object, object]: ...


class ArrowStream(Protocol):
    def __arrow_c_stream__(self) -> object: ...


def is_for_numpy(source: object) -> bool:
    """Tables, and columns that pandas keeps in NumPy, offer Arrow too, often by way of a copy."""
    return isinstance(getattr(source, "dtype", None), np.dtype) or len(getattr(source, "shape", ())) > 1


def write_arrow(encoder: Encoder, source: object) -> bool:
    """Returns false, having written nothing, if `source` is for NumPy to convert."""
    is_array, is_stream = (hasattr(type(source), f"__arrow_c_{kind}__") for kind in ("array", "stream"))
    is_convertible = hasattr(type(source), "__array__")
    if not (is_array or is_stream) or (is_convertible and is_for_numpy(source)):
        return False
    exporter: Any = source
    try:
        exported = exporter.__arrow_c_array__() if is_array else exporter.__arrow_c_stream__()
    except (ImportError, TypeError):
        # pandas needs pyarrow to export, and cannot export a sparse column.
        if is_convertible:
            return False
        raise
    if encoder.write_arrow_array(*exported) if is_array else encoder.write_arrow_stream(exported):
        return True
    if is_convertible:
        return False
    raise InvalidArgumentError(
        f"this {type(source).__name__} is not of Arrow's boolean type: pass one boolean column, or cast it"
    )


def unmasked(source: Any) -> NDArray[Any]:  # noqa: ANN401
    """`source` as a plain array. That would silently uncover whatever a masked array hides."""
    if isinstance(source, np.ndarray) and type(source) is not np.ndarray and np.ma.is_masked(source):
        raise InvalidArgumentError(
            "the array has masked values: choose what they are with array.filled(...), "
            "or pass array.mask for the mask itself"
        )
    return np.asarray(source)


def write_bools(encoder: Encoder, array: NDArray[Any]) -> None:
    """Writes the items in C order."""
    if array.dtype == np.bool_ and array.flags.c_contiguous:
        encoder.write_bools(array.reshape(-1))
        return
    done = 0
    for slab in slabs(array):
        if not are_events(slab):
            refuse(array, slab, done)
        events = slab if slab.itemsize == 1 else slab.astype(np.bool_)
        if not events.flags.c_contiguous:
            events = in_c_order(events)
        encoder.write_bools(events.reshape(-1))
        done += slab.size


def slabs(array: NDArray[Any]) -> Iterator[NDArray[Any]]:
    """Views of at most `SLAB` items, and at least one, that cover the array in C order."""
    if array.size == 0:
        return
    array = np.atleast_1d(array)
    rows = SLAB // (array.size // len(array))
    for start in range(0, len(array), rows or 1):
        yield from [array[start : start + rows]] if rows else slabs(array[start])


def in_c_order(slab: NDArray[Any]) -> NDArray[Any]:
    # Gathering it first in the order of its memory keeps a transposition inside the cache.
    return np.ascontiguousarray(slab.copy(order="K"))


def is_event(value: object) -> bool:
    return isinstance(value, int | np.integer | np.bool_) and value in (0, 1)


def are_events(slab: NDArray[Any]) -> bool:
    match slab.dtype.kind:
        case "b":
            return True
        case "i" | "u":
            return bool(slab.view(slab.dtype.str.replace("i", "u")).max() <= 1)
        case kind:
            return kind == "O" and all(map(is_event, slab.flat))


def refuse(array: NDArray[Any], slab: NDArray[Any], done: int) -> NoReturn:
    """Names the first value at fault in a slab that comes after `done` items of the array."""
    match slab.dtype.kind:
        case "O":
            at = next(at for at, value in enumerate(slab.flat) if not is_event(value))
        case "i" | "u" | "f":
            at = int(np.argmax((slab != 0) & (slab != 1)))
        case _:
            at = 0
    index = ", ".join(map(str, np.unravel_index(done + at, array.shape)))
    place = f" at [{index}]" if index else ""
    raise InvalidArgumentError(
        f"the value {slab.item(at)!r:.60}{place} ({array.dtype}) is not a bool or the integer 0 or 1: "
        "make a mask first, as with array != 0"
    )
