"""The codec for Zarr 3, which finds it by the name `gizmo`."""

import asyncio
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np
from zarr.abc.codec import ArrayBytesCodec

from ._arguments import Level, checked_level, new_stream
from ._encoding import encode
from ._errors import CorruptError, InvalidArgumentError, LimitError

if TYPE_CHECKING:
    from zarr.core.array_spec import ArraySpec
    from zarr.core.buffer import Buffer, NDBuffer
    from zarr.core.common import JSON

__all__ = ["GizmoCodec"]


@dataclass(frozen=True)
class GizmoCodec(ArrayBytesCodec):
    """An array-to-bytes codec for bool arrays. Pass it as `serializer`, with `compressors=None`.

    A chunk is stored as the framed stream that `gizmo_codec.encode` makes of it.
    """

    is_fixed_size = False

    level: Level = "default"

    def __post_init__(self) -> None:
        checked_level(self.level)

    @classmethod
    def from_dict(cls, data: "dict[str, JSON]") -> Self:
        configuration = data.get("configuration", {})
        if data.get("name") != "gizmo" or not isinstance(configuration, dict):
            raise InvalidArgumentError(f"this does not describe the gizmo codec: {data!r}")
        if unknown := configuration.keys() - {"level"}:
            raise InvalidArgumentError(f"the gizmo codec has no setting {min(unknown)!r}")
        return cls(checked_level(configuration.get("level", "default")))

    def to_dict(self) -> "dict[str, JSON]":
        return {"name": "gizmo", "configuration": {"level": self.level}}

    def evolve_from_array_spec(self, array_spec: "ArraySpec") -> Self:
        # Unlike `validate`, this is called inside shards too.
        if (dtype := array_spec.dtype.to_native_dtype()) != np.bool_:
            raise InvalidArgumentError(f"the gizmo codec stores arrays of bool, not {dtype}")
        return self

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: "ArraySpec") -> int:
        raise NotImplementedError("the size of a gizmo stream depends on its events")

    def _encode_sync(self, chunk_array: "NDBuffer", chunk_spec: "ArraySpec") -> "Buffer":
        # Zarr hands over a whole chunk in the type that it was assigned in.
        events = chunk_array.as_numpy_array().astype(np.bool_, copy=False)
        return chunk_spec.prototype.buffer.from_bytes(encode(events, level=self.level))

    def _decode_sync(self, chunk_bytes: "Buffer", chunk_spec: "ArraySpec") -> "NDBuffer":
        size = math.prod(chunk_spec.shape)
        misfit = f"the stored chunk does not have the {size} events of the shape {chunk_spec.shape}"
        try:
            events, _ = new_stream(chunk_bytes.as_numpy_array(), 1, size, is_framed=True).bools()
        except LimitError as error:
            raise CorruptError(misfit) from error
        if events.size != size:
            raise CorruptError(misfit)
        return chunk_spec.prototype.nd_buffer.from_numpy_array(
            events.view(np.bool_).reshape(chunk_spec.shape)
        )

    async def _encode_single(self, chunk_array: "NDBuffer", chunk_spec: "ArraySpec") -> "Buffer":
        return await asyncio.to_thread(self._encode_sync, chunk_array, chunk_spec)

    async def _decode_single(self, chunk_bytes: "Buffer", chunk_spec: "ArraySpec") -> "NDBuffer":
        return await asyncio.to_thread(self._decode_sync, chunk_bytes, chunk_spec)
