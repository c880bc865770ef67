"""Compression for masks, null bitmaps and other true/false data, and for ordinary bytes.

The codecs for Zarr are in `gizmo_codec.zarr` and `gizmo_codec.numcodecs`.
"""

from ._bitmap import Bitmap
from ._decoding import decode, decode_arrow, decode_bits, decode_positions, decompress
from ._encoding import compress, encode, encode_bits, encode_positions
from ._errors import (
    CorruptError,
    Error,
    FormatError,
    InvalidArgumentError,
    LimitError,
    StateError,
    TruncatedError,
    UnsupportedError,
)
from ._files import open
from ._native import VERSION
from ._pairs import quantize_pairs, restore_pairs

__version__: str = VERSION
del VERSION

__all__ = [
    "Bitmap",
    "CorruptError",
    "Error",
    "FormatError",
    "InvalidArgumentError",
    "LimitError",
    "StateError",
    "TruncatedError",
    "UnsupportedError",
    "compress",
    "decode",
    "decode_arrow",
    "decode_bits",
    "decode_positions",
    "decompress",
    "encode",
    "encode_bits",
    "encode_positions",
    "open",
    "quantize_pairs",
    "restore_pairs",
]
