import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pyarrow as pa
import pytest
from samples import assert_same, noise

import gizmo_codec as gz

MASK = noise(2_000_000, 0.1)
STREAM, POSITIONS, BITS, ARROW = gz.encode(MASK), np.flatnonzero(MASK), np.packbits(MASK), pa.array(MASK)
COMPRESSED = gz.compress(BITS)


def lets_another_thread_run(call):
    """With a switch interval this long, a thread gets the GIL only when its holder lets go."""
    has_run, gate, interval = [], threading.Lock(), sys.getswitchinterval()
    other = threading.Thread(target=lambda: has_run.append(gate.acquire()))
    call()
    gate.acquire()
    sys.setswitchinterval(1000)
    try:
        other.start()
        gate.release()
        return any((call(), has_run)[1] for _ in range(300))
    finally:
        sys.setswitchinterval(interval)
        other.join()


@pytest.mark.parametrize(
    ("function", "argument"),
    [
        (gz.encode, MASK),
        (gz.encode, ARROW),
        (gz.encode_positions, POSITIONS),
        (gz.encode_bits, BITS),
        (gz.compress, BITS),
        (gz.decompress, COMPRESSED),
        (gz.decode, STREAM),
        (gz.Bitmap(STREAM).contains, POSITIONS),
        (gz.Bitmap(STREAM).__xor__, gz.Bitmap(STREAM)),
        (gz.decode_bits, STREAM),
        (gz.decode_positions, STREAM),
    ],
    ids=lambda value: getattr(value, "__name__", type(value).__name__),
)
def test_calls_release_the_gil(function, argument):
    assert lets_another_thread_run(lambda: function(argument))


def test_a_call_that_keeps_the_gil_is_told_apart():
    assert not lets_another_thread_run(lambda: sum(range(9999)))


def test_calls_on_many_threads():
    masks = [noise((300, 300), 0.05, seed) for seed in range(16)]
    with ThreadPoolExecutor(4) as pool:
        for mask, restored in zip(masks, pool.map(gz.decode, pool.map(gz.encode, masks)), strict=True):
            assert_same(restored, mask)


def test_a_signal_interrupts_a_long_encode():
    def interrupt(*_):
        raise TimeoutError

    handler = signal.signal(signal.SIGALRM, interrupt)
    signal.setitimer(signal.ITIMER_REAL, 0.05)
    try:
        with pytest.raises(TimeoutError):
            gz.encode(np.broadcast_to(False, (2**30, 2**20)))
    finally:
        signal.signal(signal.SIGALRM, handler)
