import tracemalloc
from pathlib import Path

import numpy as np
from hypothesis import strategies as st

ROOT = Path(__file__).resolve().parents[2]

levels = st.sampled_from(["default", "best"])


def noise(shape, density=0.5, seed=0):
    return np.random.default_rng(seed).random(shape, np.float32) < density


def masks(shapes):
    return st.builds(noise, shapes, st.sampled_from([0, 0.01, 0.3, 0.5, 0.99, 1]), st.integers(0, 99))


events = masks(st.integers(0, 3000))


def assert_same(actual, expected):
    np.testing.assert_array_equal(actual, expected, strict=True)


def peak_memory(work):
    """The most that Python and NumPy held at once, in bytes."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
