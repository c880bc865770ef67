import csv
import io
import os
import pickle
import tarfile
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import assert_same, noise

import gizmo_codec as gz

TEXT = b"".join(b"line %d\n" % number for number in range(30_000))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "file.gzm"


def in_blocks(data, size):
    sink = io.BytesIO()
    with gz.open(sink, "wb") as file:
        for start in range(0, len(data), size):
            file.write(data[start : start + size])
            file.flush()
    return sink.getvalue()


BLOCKS = in_blocks(TEXT, 50_000)


@pytest.mark.parametrize("spell", [str, os.fsencode, lambda path: path])
def test_paths(path, spell):
    with gz.open(spell(path), "wb", level="best") as file:
        assert file.write(TEXT[:999]) == file.tell() == 999
    assert path.read_bytes() == gz.compress(TEXT[:999], level="best")
    with gz.open(spell(path)) as file:
        assert list(file) == TEXT[:999].splitlines(keepends=True)
    assert file.closed


def test_modes(path):
    for mode, data in [("x", b""), ("ab", b"one "), ("a", b""), ("a", b"two")]:
        with gz.open(path, mode) as file:
            file.write(data)
    with gz.open(path, "r") as file:
        assert file.read() == b"one two"
        with pytest.raises(io.UnsupportedOperation):
            file.write(b"more")
    with pytest.raises(FileExistsError):
        gz.open(path, "x")


@pytest.mark.parametrize(
    "options",
    [
        {"mode": "w+"},
        {"mode": "wb", "level": 9},
        {"mode": "wb", "threads": -1},
        {"mode": "wb", "encoding": "utf-8"},
        {"mode": "wt", "encoding": "no such"},
        {"mode": "wt", "newline": "?"},
    ],
)
def test_bad_options_leave_the_file_alone(path, options):
    path.write_bytes(b"precious")
    with pytest.raises((ValueError, LookupError)):
        gz.open(path, **options)
    assert path.read_bytes() == b"precious"


@pytest.mark.parametrize("file", [3, io.StringIO()])
def test_what_is_no_binary_file_is_refused(file):
    with pytest.raises(TypeError, match="binary file"):
        gz.open(file, "wb")


def test_text(path):
    rows = [["née", "two\nlines"], ["1", "2"]]
    with gz.open(path, "wt", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    with gz.open(path, "rt", encoding="utf-8", newline="") as file:
        assert list(csv.reader(file)) == rows


def test_pickle_numpy_and_tar(path):
    mask = noise((50, 50))
    for save, load in [
        (lambda file: pickle.dump(mask, file), pickle.load),
        (lambda f: np.save(f, mask), np.load),
    ]:
        with gz.open(path, "wb") as file:
            save(file)
        with gz.open(path) as file:
            assert_same(load(file), mask)
    with gz.open(path, "wb") as file, tarfile.open(fileobj=file, mode="w") as tar:
        tar.add(__file__, "test.py")
    with gz.open(path) as file, tarfile.open(fileobj=file) as tar, open(__file__, "rb") as original:
        assert tar.extractfile("test.py").read() == original.read()


@given(st.lists(st.tuples(st.integers(0, len(TEXT)), st.integers(0, 2), st.integers(0, 70_000)), max_size=5))
def test_seeking(moves):
    source = io.BytesIO(b"header" + BLOCKS)
    source.seek(6)
    with gz.open(source) as file:
        for target, whence, size in moves:
            assert file.seek(target - [0, file.tell(), len(TEXT)][whence], whence) == target
            assert file.read(size) == TEXT[target : target + size]
    assert not source.closed


@pytest.mark.parametrize("threads", [1, 2])
def test_a_pipe_gives_what_was_flushed(threads):
    reading, writing = os.pipe()
    with (
        open(reading, "rb") as source,
        open(writing, "wb") as sink,
        gz.open(sink, "wb", threads=threads) as writer,
        gz.open(source, threads=threads) as reader,
    ):
        for line in (b"first\n", b"second\n"):
            writer.write(line)
            writer.flush()
            assert reader.readline() == line


class Trickle(io.RawIOBase):
    def __init__(self, data=b"", room=10**9):
        self.data, self.room = bytearray(data), room

    def write(self, data):
        if len(self.data) >= self.room:
            raise OSError("no space left")
        self.data += data[:7]
        return len(data[:7])

    def read(self, size):
        part, self.data = self.data[:7], self.data[7:]
        return bytes(part)


def test_short_reads_and_writes():
    trickle = Trickle()
    with gz.open(trickle, "wb") as file:
        file.write(TEXT[:9999])
    with gz.open(trickle) as file:
        assert file.read() == TEXT[:9999]
        with pytest.raises(io.UnsupportedOperation):
            file.seek(0)


def test_a_failed_write_is_never_sealed_over():
    trickle = Trickle(room=20)
    file = gz.open(trickle, "wb")
    file.write(TEXT)
    with pytest.raises(OSError, match="no space"):
        file.flush()
    trickle.room = 10**9
    for call in (lambda: file.write(b"more"), file.flush, file.close):
        with pytest.raises(gz.StateError, match="earlier write failed"):
            call()
    assert file.closed
    with pytest.raises(gz.TruncatedError):
        gz.decompress(trickle.data)


@pytest.mark.parametrize(("mode", "line"), [("wb", b"half\n"), ("wt", "half\n")])
def test_a_block_that_fails_leaves_a_truncated_stream(path, mode, line):
    def fail():
        with gz.open(path, mode) as file:
            file.write(line)
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fail()
    with gz.open(path) as file:
        assert file.readline() == b"half\n"
        with pytest.raises(gz.TruncatedError):
            file.read()


def test_a_writer_that_is_dropped_finishes(path):
    gz.open(path, "wb").write(b"whole")
    assert gz.decompress(path.read_bytes()) == b"whole"


def test_a_closed_writer(path):
    with gz.open(path, "wb") as file:
        file.close()
    with pytest.raises(ValueError, match="closed file"):
        file.write(b"late")


def test_a_forked_child_leaves_the_stream_alone(run_python):
    script = """
import os, sys, gizmo_codec as gz
with gz.open("file", "wt") as file:
    file.write("before ")
    file.flush()
    file.buffer.write(b"and ")
    if os.fork() == 0:
        sys.exit()
    assert os.wait()[1] == 0
    file.write("after")
print(gz.open("file", "rt").read())
"""
    assert run_python(script) == "before and after"


def test_threads_share_a_writer(path):
    lines = TEXT.splitlines(keepends=True)[:2000]
    with gz.open(path, "wb") as file, ThreadPoolExecutor(4) as pool:
        list(pool.map(file.write, lines))
    assert sorted(gz.decompress(path.read_bytes()).splitlines(keepends=True)) == sorted(lines)


@pytest.mark.parametrize(
    ("data", "options", "error"),
    [
        (b"", {}, gz.TruncatedError),
        (BLOCKS[:-1], {}, gz.TruncatedError),
        (BLOCKS[:999] + bytes([BLOCKS[999] ^ 1]) + BLOCKS[1000:], {}, gz.CorruptError),
        (b"\x1f\x8b\x08\0", {}, gz.FormatError),
        (gz.encode([True]), {}, gz.StateError),
        (BLOCKS, {"max_output": 999}, gz.LimitError),
    ],
    ids=["empty", "cut", "damaged", "gzip", "events", "limit"],
)
def test_faults(data, options, error):
    with gz.open(io.BytesIO(data), **options) as file, pytest.raises(error):
        file.read()
