"""A stream of events as the set of its trues' positions."""

import functools
import operator
from collections.abc import Iterator
from typing import Any, Self, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import LARGEST, Data, byte_view, checked_count
from ._bools import unmasked
from ._errors import StateError

BATCH = 4096


def clamped(position: SupportsIndex) -> int:
    """No stream has an event at `LARGEST`, so that stands for every position out of range."""
    position = operator.index(position)
    return position if 0 <= position <= LARGEST else LARGEST


class Bitmap:
    """A framed stream of events, queried where it lies as the set of its trues' positions.

    It borrows `data`, which may be any buffer and must not change. It keeps up to `max_memory` bytes of
    decoded blocks, 64 MiB by default. A block is checked when a question first needs it.
    """

    def __init__(self, data: Data, *, max_memory: int | None = None) -> None:
        self._max_memory = None if max_memory is None else checked_count("max_memory", max_memory)
        view = byte_view(data)
        self._held: tuple[_native.Bitmap, memoryview] | None = _native.Bitmap(view, self._max_memory), view

    def _opened(self) -> tuple[_native.Bitmap, memoryview]:
        if (held := self._held) is None:
            raise StateError("the bitmap is closed")
        return held

    @property
    def _handle(self) -> _native.Bitmap:
        return self._opened()[0]

    def close(self) -> None:
        """Lets go of the buffer, so that an `mmap` can be closed."""
        self._held = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def length(self) -> int:
        """The events in the stream, true or false."""
        return self._handle.length

    @property
    def trues(self) -> int:
        """The size of the set. Unlike `len`, it can pass 2^63 - 1."""
        return self._handle.trues

    def __len__(self) -> int:
        return self.trues

    def __bool__(self) -> bool:
        return self.trues > 0

    def __contains__(self, position: object) -> bool:
        if isinstance(position, float | np.floating) and position.is_integer():
            position = int(position)
        return isinstance(position, SupportsIndex) and self._handle.contains(clamped(position))

    def __iter__(self) -> Iterator[int]:
        batch, start = np.empty(BATCH, np.uint64), 0
        while count := self._handle.read_positions(start, batch):
            yield from batch[:count].tolist()
            start = int(batch[count - 1]) + 1

    def contains(self, array: ArrayLike) -> NDArray[np.bool_]:
        """Whether each of an array of integers is in the set, in the array's shape. Any order will do."""
        asked = unmasked(array) if hasattr(array, "__array__") else np.array(array, object)
        if asked.dtype.kind == "O":
            positions = np.fromiter(map(clamped, asked.flat), np.uint64, asked.size)
        elif asked.dtype.kind in "iu" or asked.size == 0:
            positions = np.require(
                asked, np.int64 if asked.dtype.kind == "i" else np.uint64, ["C", "A"]
            ).reshape(-1)
        else:
            raise TypeError(f"positions must be integers, not {asked.dtype}")
        answers = np.empty(asked.size, np.bool_)
        self._handle.contains_each(positions, answers)
        # Taken as unsigned, a negative position is 2^63 or more.
        if self.length > 2**63:
            answers &= positions >= 0
        return answers.reshape(asked.shape)

    def rank(self, position: SupportsIndex) -> int:
        """The count of trues before `position`."""
        return self._handle.rank(clamped(max(operator.index(position), 0)))

    def select(self, rank: SupportsIndex) -> int:
        """The position of the true that has `rank` others before it. A negative rank counts from the end."""
        rank = operator.index(rank)
        position = self._handle.select(clamped(rank + self.trues if rank < 0 else rank))
        if position is None:
            raise IndexError(f"there is no true of rank {rank} among {self.trues}")
        return position

    def _combine(self, symbol: str, other: "Bitmap") -> "Bitmap":
        return Bitmap(self._handle.combine(symbol, other._handle), max_memory=self._max_memory)

    def __and__(self, other: "Bitmap") -> "Bitmap":
        return self._combine("&", other) if isinstance(other, Bitmap) else NotImplemented

    def __or__(self, other: "Bitmap") -> "Bitmap":
        return self._combine("|", other) if isinstance(other, Bitmap) else NotImplemented

    def __xor__(self, other: "Bitmap") -> "Bitmap":
        return self._combine("^", other) if isinstance(other, Bitmap) else NotImplemented

    def __sub__(self, other: "Bitmap") -> "Bitmap":
        return self._combine("-", other) if isinstance(other, Bitmap) else NotImplemented

    def __eq__(self, other: object) -> bool:
        """Whether the sets are the same, whatever the lengths and codecs."""
        if not isinstance(other, Bitmap):
            return NotImplemented
        return self.trues == other.trues and self._handle.count_shared(other._handle) == self.trues

    def __bytes__(self) -> bytes:
        """The stream."""
        return self._opened()[1].tobytes()

    def __reduce__(self) -> tuple[Any, ...]:
        return functools.partial(type(self), max_memory=self._max_memory), (bytes(self),)

    def __repr__(self) -> str:
        return f"<Bitmap: {self.trues} of {self.length} events true>" if self._held else "<Bitmap: closed>"
