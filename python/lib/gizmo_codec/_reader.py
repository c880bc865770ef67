"""The file object that decompresses."""

import errno
import io
import operator
from typing import IO, TYPE_CHECKING, Any

from . import _native
from ._arguments import LARGEST, ROOM, checked_limit, checked_threads

if TYPE_CHECKING:
    from typing_extensions import Buffer


class RawReader(io.RawIOBase):
    """What an `io.BufferedReader` reads from. That also keeps two threads from being in here at once.

    It has no `fileno`, through which NumPy, for one, would read the compressed bytes.
    """

    mode = "rb"

    def __init__(self, threads: int, max_output: int | None) -> None:
        self._is_owner = False
        self._options = checked_threads(threads), checked_limit(max_output)
        self._restart()

    def attach(self, file: IO[bytes], is_owner: bool) -> None:
        self._file, self._is_owner = file, is_owner
        self._start = file.tell() if getattr(file, "seekable", bool)() else None
        self.name = getattr(file, "name", "")

    def _restart(self) -> None:
        self._decoder = _native.Decoder(*self._options)
        self._unwritten = memoryview(b"")
        self._position = 0

    def _feed(self) -> None:
        if not self._unwritten:
            self._unwritten = memoryview(self._read_some())
        if self._unwritten:
            self._unwritten = self._unwritten[self._decoder.write(self._unwritten) :]
        else:
            self._decoder.finish()

    def _read_some(self) -> bytes:
        # `read` would wait for a pipe to fill the whole request.
        try:
            data: Any = getattr(self._file, "read1", self._file.read)(ROOM)
        except io.UnsupportedOperation:
            data = self._file.read(ROOM)
        if data is None:
            raise BlockingIOError(errno.EAGAIN, "the file has nothing ready to read")
        return bytes(data)

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def readinto(self, buffer: "Buffer", /) -> int:
        out = memoryview(buffer).cast("B")
        while out:
            # With threads, only a second read waits for the blocks that have already come.
            for _ in range(2):
                if (count := self._decoder.read(out)) is not None:
                    self._position += count
                    return count
                if self._unwritten or self._start is not None:
                    break
            self._feed()
        return 0

    def readall(self) -> bytes:
        whole, part = io.BytesIO(), memoryview(bytearray(ROOM))
        while count := self.readinto(part):
            whole.write(part[:count])
        return whole.getvalue()

    def tell(self) -> int:
        return self._position

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        target = operator.index(offset)
        if whence == io.SEEK_END:
            self._skip_to(LARGEST)
        if whence in (io.SEEK_CUR, io.SEEK_END):
            target += self._position
        elif whence != io.SEEK_SET:
            raise ValueError(f"whence must be 0, 1 or 2, not {whence}")
        elif target < 0:
            raise ValueError(f"cannot seek to the negative position {target}")
        if target < self._position:
            if self._start is None:
                raise io.UnsupportedOperation("cannot seek back, since the compressed file cannot")
            self._file.seek(self._start)
            self._restart()
        self._skip_to(target)
        return self._position

    def _skip_to(self, target: int) -> None:
        while self._position < target and (count := self._decoder.skip(target - self._position)) != 0:
            if count is None:
                self._feed()
            else:
                self._position += count

    def close(self) -> None:
        try:
            if self._is_owner:
                self._file.close()
        finally:
            super().close()
