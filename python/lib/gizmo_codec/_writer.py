"""The file objects that compress."""

import contextlib
import errno
import io
import os
import threading
from collections.abc import Iterator
from types import TracebackType
from typing import IO

from ._arguments import Data, Level, byte_view, new_encoder
from ._errors import StateError


class Outlet:
    """Where a stream goes. It stands apart from the writer, so that the encoder makes no cycle with that."""

    file: IO[bytes]

    def write(self, part: memoryview) -> None:
        # The file may keep what it is given, and an unbuffered one may take only the start.
        rest = bytes(part)
        while rest:
            count: int | None = self.file.write(rest)
            if not isinstance(self.file, io.RawIOBase):
                return
            if not count:
                raise BlockingIOError(errno.EAGAIN, "the file takes no more for now")
            rest = rest[count:]


def is_failure(error: BaseException | None) -> bool:
    is_clean_exit = isinstance(error, SystemExit) and not error.code
    return not (error is None or isinstance(error, GeneratorExit) or is_clean_exit)


class Writer(io.BufferedIOBase):
    """Compresses what is written. Only a whole stream gets its end, so a part never passes for all."""

    mode = "wb"

    def __init__(self, level: Level, threads: int) -> None:
        self._lock = threading.RLock()
        self._process: int | None = None
        self._position = 0
        self._is_broken = self._is_abandoned = False
        self._outlet = Outlet()
        self._encoder = new_encoder(self._outlet.write, level, threads)

    def attach(self, file: IO[bytes], is_owner: bool) -> None:
        self._outlet.file, self._is_owner, self._process = file, is_owner, os.getpid()
        self.name = getattr(file, "name", "")

    def abandon(self) -> None:
        """Has `close` write out what there is, and leave the stream reading as truncated."""
        self._is_abandoned = True

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._outlet.file.fileno()

    def tell(self) -> int:
        self._check_open()
        return self._position

    def write(self, data: Data, /) -> int:
        view = byte_view(data)
        with self._working():
            self._encoder.write_bytes(view)
            self._position += len(view)
        return len(view)

    def flush(self) -> None:
        """Makes all that has been written readable from the file. That ends a block."""
        self._check_open()
        # Closing calls this, also in a forked child and after a failure, when it must write nothing.
        if self._process == os.getpid() and not (self._is_broken and self._is_abandoned):
            with self._working():
                self._encoder.flush()
                self._flush_file()

    def close(self) -> None:
        if self._process != os.getpid():
            super().close()
            return
        with self._lock, contextlib.ExitStack() as closing:
            if self._is_owner:
                closing.callback(self._outlet.file.close)
            closing.callback(super().close)
            closing.callback(setattr, self, "_process", None)
            if self._is_broken and self._is_abandoned:
                return
            with self._working():
                (self._encoder.flush if self._is_abandoned else self._encoder.finish)()
                self._flush_file()

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None, /
    ) -> None:
        if is_failure(error):
            self.abandon()
        self.close()

    def _flush_file(self) -> None:
        if hasattr(self._outlet.file, "flush"):
            self._outlet.file.flush()

    def _check_open(self) -> None:
        if self.closed:
            raise StateError("I/O operation on a closed file")

    @contextlib.contextmanager
    def _working(self) -> Iterator[None]:
        """Work that leaves a gap in the stream if it fails."""
        self._check_open()
        if self._process != os.getpid():
            raise StateError("the file was opened by the parent process, which alone may write to it")
        with self._lock:
            self._check_open()
            if self._is_broken:
                raise StateError("an earlier write failed, so the stream is left unfinished")
            self._is_broken = True
            yield
            self._is_broken = False


class TextWriter(io.TextIOWrapper):
    """Tells its writer when a `with` block fails."""

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None, /
    ) -> None:
        writer: object = self.buffer
        if is_failure(error) and isinstance(writer, Writer):
            writer.abandon()
        self.close()
