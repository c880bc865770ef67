import ctypes

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import events, noise, peak_memory

import gizmo_codec as gz


class OnlyArray:
    """Has the PyCapsule interface, and nothing else of pyarrow's."""

    def __init__(self, array):
        self.capsules = array.__arrow_c_array__()

    def __arrow_c_array__(self, requested_schema=None):
        return self.capsules

    def with_nulls_uncounted(self):
        prototype = ctypes.PYFUNCTYPE(ctypes.POINTER(ctypes.c_int64), ctypes.py_object, ctypes.c_char_p)
        prototype(("PyCapsule_GetPointer", ctypes.pythonapi))(self.capsules[1], b"arrow_array")[1] = -1
        return self


class OnlyStream:
    def __init__(self, chunked):
        self.capsule = chunked.__arrow_c_stream__()

    def __arrow_c_stream__(self, requested_schema=None):
        return self.capsule


@given(events, st.data())
def test_slices(mask, data):
    part = slice(*sorted(data.draw(st.integers(0, len(mask))) for _ in range(2)))
    assert gz.encode(OnlyArray(pa.array(mask)[part])) == gz.encode(mask[part])


@given(st.lists(st.tuples(events, st.integers(0, 70)), max_size=5))
def test_chunks(parts):
    chunked = pa.chunked_array([pa.array(mask)[start:] for mask, start in parts], pa.bool_())
    expected = gz.encode(np.concatenate([np.zeros(0, bool), *(mask[start:] for mask, start in parts)]))
    assert gz.encode(OnlyStream(chunked)) == gz.encode(chunked) == expected


@given(events)
def test_decode_arrow(mask):
    array = gz.decode_arrow(gz.encode(mask))
    array.validate(full=True)
    assert array.equals(pa.array(mask))


@pytest.mark.parametrize("array", [pa.array([True, None]), pa.chunked_array([[True], [None, False]])])
def test_nulls_are_refused_with_advice(array):
    with pytest.raises(gz.InvalidArgumentError, match=r"has nulls.*fill_null"):
        gz.encode(array)


@given(st.integers(0, 39), st.integers(0, 39), st.integers(1, 40))
def test_nulls_that_nobody_counted(null, start, count):
    array = pa.array([None if at == null else True for at in range(80)])
    part = OnlyArray(array.slice(start, count)).with_nulls_uncounted()
    if start <= null < start + count:
        with pytest.raises(ValueError, match="has nulls"):
            gz.encode(part)
    else:
        assert gz.encode(part) == gz.encode([True] * count)


def test_other_types():
    assert gz.encode(pa.array([1, 0, 1])) == gz.encode([1, 0, 1])
    with pytest.raises(ValueError, match="value 5 at"):
        gz.encode(pa.chunked_array([[1], [5]]))
    for source in (OnlyArray(pa.array(["a"])), OnlyStream(pa.table({"a": [True]}))):
        with pytest.raises(gz.InvalidArgumentError, match="not of Arrow's boolean type"):
            gz.encode(source)


@pytest.mark.parametrize(
    ("traits", "error"),
    [
        ({"shape": (2, 3)}, KeyError),
        ({"dtype": np.dtype(bool)}, KeyError),
        ({}, ImportError),
        ({}, TypeError),
    ],
    ids=["table", "column in NumPy", "no pyarrow", "sparse column"],
)
def test_what_pandas_cannot_lend_to_arrow_goes_through_numpy(traits, error):
    def export(self):
        raise error

    mask = noise((2, 3))
    kind = type("Frame", (), {"__arrow_c_stream__": export, "__array__": lambda *_, **__: mask, **traits})
    assert gz.encode(kind()) == gz.encode(mask)


def test_a_table_has_a_row_for_each_of_its_own():
    assert gz.encode(pa.table({"a": [True, True], "b": [False, True]})) == gz.encode([[1, 0], [1, 1]])


def test_capsules_that_were_used_up():
    array, stream = OnlyArray(pa.array([True])), OnlyStream(pa.chunked_array([[True]]))
    pa.array(array), pa.chunked_array(stream)
    for source in (array, stream):
        with pytest.raises(gz.InvalidArgumentError, match="released"):
            gz.encode(source)


def test_nothing_is_copied_or_kept():
    before = pa.total_allocated_bytes()
    array = pa.array(np.repeat(noise(64), 2**19)).slice(3)
    chunked = pa.chunked_array([array, array])
    most = pa.default_memory_pool().total_bytes_allocated()
    assert peak_memory(lambda: gz.encode(array)) < array.nbytes / 2
    gz.encode(chunked)
    assert pa.default_memory_pool().total_bytes_allocated() - most < 10_000
    array = chunked = None
    assert pa.total_allocated_bytes() == before


def test_numpy_is_the_only_import(run_python):
    script = """
import sys, gizmo_codec as gz
gz.decode(gz.encode([True]))
print({"pyarrow", "zarr", "numcodecs", "dask", "typing_extensions"} & set(sys.modules))
"""
    assert run_python(script) == "set()"
