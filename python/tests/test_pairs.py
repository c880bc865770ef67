import re
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import assert_same, peak_memory

import gizmo_codec as gz

coordinates = st.floats(-1e6, 1e6)
POINTS = np.random.default_rng(0).integers(0, 1000, (500, 2))


@given(st.lists(st.tuples(coordinates, coordinates), max_size=30), st.floats(1e-8, 1e7))
def test_the_bound_holds_exactly(pairs, max_error):
    restored = gz.restore_pairs(gz.quantize_pairs(pairs, max_error))
    assert (restored.shape, restored.dtype) == ((len(pairs), 2), np.float64)
    for pair, near in zip(pairs, restored.tolist(), strict=True):
        errors = (Fraction(a) - Fraction(b) for a, b in zip(pair, near, strict=True))
        assert sum(error**2 for error in errors) <= Fraction(max_error) ** 2


def test_a_long_track_is_small_and_not_copied_whole():
    track = np.random.default_rng(0).normal(size=(2, 1_100_000)).cumsum(axis=1).T
    streams = []
    assert peak_memory(lambda: streams.append(gz.quantize_pairs(track, 0.5))) < track.nbytes / 2
    assert len(streams[0]) < len(track)
    assert 0.49 < np.hypot(*(gz.restore_pairs(streams[0]) - track).T).max() <= 0.5


@pytest.mark.parametrize(
    "pairs",
    [
        POINTS,
        POINTS.tolist(),
        POINTS.astype(">f8"),
        POINTS.astype("u2", order="F"),
        POINTS.astype("f2"),
        np.c_[POINTS, POINTS][:, 2:],
        POINTS @ [1, 1j],
        (POINTS @ [1, 1j]).astype(">c8").repeat(2)[::2],
    ],
    ids=["int64", "list", "swapped", "fortran", "half", "columns", "complex", "strided complex"],
)
def test_types_and_strides_do_not_show(pairs):
    assert gz.quantize_pairs(pairs, 3) == gz.quantize_pairs(POINTS.astype(float), 3.0)


def test_no_pairs():
    for pairs in ([], np.zeros((0, 2)), np.zeros(0, complex)):
        assert_same(gz.restore_pairs(gz.quantize_pairs(pairs, 1)), np.zeros((0, 2)))


@pytest.mark.parametrize("index", [0, 2**18 + 5])
@pytest.mark.parametrize("value", [np.nan, -np.inf, 1e300, 2**53 + 1])
def test_a_pair_at_fault_is_named(value, index):
    pairs = np.zeros((index + 2, 2), type(value))
    pairs[index, 1] = value
    with pytest.raises(gz.InvalidArgumentError, match=f"pair {index},"):
        gz.quantize_pairs(pairs, 1000)


def test_large_integers_that_need_no_rounding():
    assert abs(gz.restore_pairs(gz.quantize_pairs([[2**60, 0]], 10**6))[0, 0] - 2**60) <= 10**6


@pytest.mark.parametrize("max_error", [0, -1, np.nan, np.inf])
def test_a_bad_bound(max_error):
    with pytest.raises(gz.InvalidArgumentError, match="finite and above zero"):
        gz.quantize_pairs([], max_error)


@pytest.mark.parametrize("pairs", [np.zeros(4), np.zeros((2, 5)), np.zeros((1, 2, 2)), np.float64(1)])
def test_a_bad_shape_is_named(pairs):
    with pytest.raises(gz.InvalidArgumentError, match=re.escape(f"shape {pairs.shape}")):
        gz.quantize_pairs(pairs, 1)


def test_what_is_no_coordinate():
    for pairs in ([["1", "2"]], [[1, None]], np.zeros((3, 2), complex), np.zeros((3, 2), "M8[s]")):
        with pytest.raises(TypeError, match="coordinates must be"):
            gz.quantize_pairs(pairs, 1)
    with pytest.raises(gz.InvalidArgumentError, match="masked"):
        gz.quantize_pairs(np.ma.masked_equal([[1, 2]], 2), 1)


def test_restoring_is_checked_and_limited():
    stream = gz.quantize_pairs(POINTS, 1)
    assert len(gz.restore_pairs(stream, max_output=500)) == 500
    for data, options, error in [
        (stream, {"max_output": 499}, gz.LimitError),
        (stream[:-1], {}, gz.TruncatedError),
        (stream[:99] + bytes([stream[99] ^ 1]) + stream[100:], {}, gz.CorruptError),
        (gz.encode([True]), {}, gz.StateError),
        (b"1.5,2.5\n", {}, gz.FormatError),
    ]:
        with pytest.raises(error):
            gz.restore_pairs(data, **options)
    for decode in (gz.decode, gz.decompress, gz.Bitmap):
        with pytest.raises(gz.StateError, match="pairs"):
            decode(stream)
