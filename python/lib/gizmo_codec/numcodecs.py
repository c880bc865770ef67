"""The codec for numcodecs and Zarr 2, which find it by the id `gizmo`."""

from typing import Any

import numpy as np
from numcodecs.abc import Codec
from numcodecs.compat import ensure_contiguous_ndarray, ensure_ndarray_like, ndarray_copy

from ._arguments import Data, Level, checked_level, new_stream
from ._encoding import compress, encode
from ._errors import CorruptError, LimitError
from ._native import DEFAULT_LIMIT

__all__ = ["Gizmo"]


class Gizmo(Codec):  # type: ignore[misc]
    """A compressor that codes an array of bools as events, and anything else as ordinary bytes."""

    codec_id = "gizmo"

    def __init__(self, level: Level = "default") -> None:
        self.level = checked_level(level)

    def encode(self, buf: Data) -> bytes:
        array = ensure_ndarray_like(buf)
        if array.nbytes > DEFAULT_LIMIT:
            raise LimitError(
                f"a chunk of {array.nbytes} bytes could not be read back, since decoding stops at "
                f"{DEFAULT_LIMIT}: use smaller chunks"
            )
        if array.dtype != np.bool_:
            return compress(ensure_contiguous_ndarray(array).view(np.uint8), level=self.level)
        # A compressor takes and gives items in the order of their memory.
        return encode(array.T if array.flags.fnc else array, level=self.level)

    def decode(self, buf: Data, out: Data | None = None) -> Any:  # noqa: ANN401
        room = None if out is None else ensure_ndarray_like(out).nbytes
        stream = new_stream(ensure_contiguous_ndarray(buf), 1, room, is_framed=True)
        items = stream.bytes() if stream.holds_bytes() else stream.bools()[0].view(np.bool_)
        if room is not None and len(items) != room:
            raise CorruptError(f"the stored chunk has {len(items)} bytes, where {room} were expected")
        return ndarray_copy(items, out)
