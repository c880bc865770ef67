"""`open`, which works as `gzip.open` does."""

import builtins
import io
import os
from typing import IO, Any, BinaryIO, Literal, Protocol, TextIO, TypeAlias, cast, overload

from ._arguments import Level
from ._errors import InvalidArgumentError
from ._reader import RawReader
from ._writer import TextWriter, Writer


class Readable(Protocol):
    def read(self, size: int, /) -> bytes | None: ...


class Writable(Protocol):
    def write(self, data: bytes, /) -> object: ...


File: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes] | Readable | Writable

MODES = [access + kind for access in "rwxa" for kind in ("", "b", "t")]


@overload
def open(
    filename: File,
    mode: Literal["r", "rb", "w", "wb", "x", "xb", "a", "ab"] = "rb",
    *,
    level: Level = "default",
    threads: int = 1,
    max_output: int | None = None,
) -> BinaryIO: ...


@overload
def open(
    filename: File,
    mode: Literal["rt", "wt", "xt", "at"],
    *,
    level: Level = "default",
    threads: int = 1,
    max_output: int | None = None,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
) -> TextIO: ...


def open(
    filename: File,
    mode: str = "rb",
    *,
    level: Level = "default",
    threads: int = 1,
    max_output: int | None = None,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
) -> IO[Any]:
    """Open a path or a binary file object, to read or write compressed bytes, or with "t" text.

    A file object is left open. A `with` block that fails leaves what it wrote reading as truncated.
    """
    # All is checked before the file is opened, since opening may empty it.
    if mode not in MODES:
        raise InvalidArgumentError(f"mode must be one of {', '.join(MODES)}, not {mode!r}")
    is_reading, is_text = "r" in mode, "t" in mode
    if is_text:
        encoding = io.text_encoding(encoding)
        io.TextIOWrapper(io.BytesIO(), encoding, errors, newline)
    elif (encoding, errors, newline) != (None, None, None):
        raise InvalidArgumentError(f"encoding, errors and newline are for text modes, not {mode!r}")
    coder = RawReader(threads, max_output) if is_reading else Writer(level, threads)

    if isinstance(filename, str | bytes | os.PathLike):
        # Unbuffered, so that a forked child has none of the parent's bytes to write again.
        coder.attach(builtins.open(filename, f"{mode[0]}b", buffering=0), is_owner=True)  # noqa: SIM115
    elif hasattr(filename, "read" if is_reading else "write") and not isinstance(filename, io.TextIOBase):
        coder.attach(cast("IO[bytes]", filename), is_owner=False)
    else:
        raise TypeError(f"expected a path or a binary file object, not {type(filename).__name__}")

    binary = cast("BinaryIO", io.BufferedReader(coder, 1 << 16) if isinstance(coder, RawReader) else coder)
    if is_text:
        return (io.TextIOWrapper if is_reading else TextWriter)(binary, encoding, errors, newline)
    return binary
