import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, integer_dtypes, unsigned_integer_dtypes
from samples import assert_same, events, levels, masks, noise, peak_memory

import gizmo_codec as gz


@given(masks(array_shapes(max_dims=2, max_side=90)), levels)
def test_one_or_two_dimensions_keep_their_shape(mask, level):
    assert_same(gz.decode(gz.encode(mask, level=level)), mask)


@given(masks(array_shapes(min_dims=3, max_dims=5, max_side=7)))
def test_more_dimensions_come_back_as_rows(mask):
    assert_same(gz.decode(gz.encode(mask)), mask.reshape(-1, mask.shape[-1]))


@pytest.mark.parametrize(
    ("shape", "expected"), [((), (1,)), ((0,), (0,)), ((0, 7), (0, 7)), ((7, 0), (0,)), ((7, 1), (7, 1))]
)
def test_degenerate_shapes(shape, expected):
    assert_same(gz.decode(gz.encode(np.ones(shape, bool))), np.ones(expected, bool))


@given(masks(array_shapes(max_dims=4, min_side=2, max_side=12)), st.data())
def test_strides_and_order_do_not_show(mask, data):
    steps = [data.draw(st.sampled_from([1, 2, -1, -3])) for _ in mask.shape]
    view = mask[tuple(slice(None, None, step) for step in steps)]
    view = view.transpose(data.draw(st.permutations(range(mask.ndim))))
    assert gz.encode(view) == gz.encode(view.copy(order="C"))


@pytest.mark.parametrize(
    "arrange",
    [
        lambda flat: flat.reshape(1200, 1000).T,
        lambda flat: flat.reshape(-1, 2).T,
        lambda flat: flat.reshape(100, 60, 200).transpose(2, 0, 1),
        lambda flat: flat[::-1],
        lambda flat: flat.astype(np.int16).reshape(2, -1),
        lambda flat: np.broadcast_to(flat[:999], (1001, 999)),
    ],
)
def test_large_views_are_taken_in_order(arrange):
    view = arrange(noise(1_200_000, 0.02))
    assert_same(gz.decode(gz.encode(view)).ravel(), view.astype(bool).ravel())


@pytest.mark.parametrize(("dtype", "order"), [(bool, "C"), (bool, "F"), (np.int16, "C")])
def test_no_whole_copy_is_made(dtype, order):
    mask = np.zeros((4000, 4000), dtype, order)
    assert peak_memory(lambda: gz.encode(mask)) < mask.size / 4


@given(events, integer_dtypes() | unsigned_integer_dtypes())
def test_integers_of_0_and_1_are_events(mask, dtype):
    assert gz.encode(mask.astype(dtype)) == gz.encode(mask)


@pytest.mark.parametrize(
    "source",
    [
        [True, False, True],
        (1, 0, 1),
        np.array([1, False, np.True_], object),
        np.ma.array([1, 0, 1]),
        bytearray([1, 0, 1]),
    ],
)
def test_other_sequences(source):
    assert gz.decode(gz.encode(source)).tolist() == [True, False, True]


def test_an_empty_list():
    assert_same(gz.decode(gz.encode([])), np.zeros(0, bool))


def test_a_bool_of_any_byte_but_zero_is_true():
    assert gz.encode(np.array([0, 2, 255], np.uint8).view(bool)) == gz.encode([0, 1, 1])


@pytest.mark.parametrize(
    ("source", "named"),
    [
        ([0, 1, 2], "2 at [2]"),
        (np.array([[0, 1], [-1, 7]], np.int8), "-1 at [1, 0]"),
        (np.array([[0, 1], [255, 0]], np.uint8).T, "255 at [0, 1]"),
        (np.array([1, 256], ">u2"), "256 at [1]"),
        (np.array([2**63], np.uint64), f"{2**63} at [0]"),
        ([0, 2**70], f"{2**70} at [1]"),
        ([1.0, 0.5], "0.5 at [1]"),
        ([1.0, 0.0], "1.0 at [0] (float64)"),
        ([0, np.nan], "nan at [1]"),
        ([True, None], "None at [1]"),
        (["yes"], "'yes' at [0]"),
        (b"bytes", "b'bytes'"),
        (7, "value 7 "),
    ],
)
def test_any_other_value_is_named(source, named):
    with pytest.raises(ValueError, match=re.escape(named)) as caught:
        gz.encode(source)
    assert isinstance(caught.value, gz.Error)


def test_a_value_far_in_is_placed():
    array = np.zeros((1500, 1000), np.uint8)
    array[1400, 3] = 9
    with pytest.raises(ValueError, match=re.escape("9 at [1400, 3]")):
        gz.encode(array)


def test_masked_values_are_refused():
    with pytest.raises(ValueError, match="filled"):
        gz.encode(np.ma.array([True, False], mask=[True, False]))


def test_the_result_is_the_callers_to_change():
    stream = gz.encode([True])
    gz.decode(stream)[0] = False
    assert gz.decode(stream)[0]


def test_threads_change_no_byte():
    mask = noise((3000, 3000), 0.3)
    stream = gz.encode(mask)
    assert len(stream) > 900_000
    assert gz.encode(mask, threads=3) == gz.encode(mask, threads=0) == stream
    assert_same(gz.decode(stream, threads=2), mask)


def test_the_best_level_is_smaller():
    disc = np.hypot(*np.ogrid[-300:300, -300:300]) < 280
    assert len(gz.encode(disc, level="best")) < len(gz.encode(disc))
