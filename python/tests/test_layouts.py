import array
import mmap
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import assert_same, events, levels, noise

import gizmo_codec as gz


@given(events, st.sampled_from(["i8", "u8", "i4", "u4", "u2", ">i8", "O"]), levels)
def test_positions_are_the_same_events(mask, dtype, level):
    positions = np.flatnonzero(mask)
    stream = gz.encode_positions(positions.astype(dtype), len(mask), level=level)
    assert stream == gz.encode(mask, level=level)
    assert_same(gz.decode_positions(stream), positions.astype(np.uint64))


@given(st.sets(st.integers(0, 2**64 - 2)))
def test_positions_reach_64_bits(positions):
    stream = gz.encode_positions(sorted(positions))
    assert gz.decode_positions(stream).tolist() == sorted(positions)
    assert gz.encode_positions(positions) == stream


@pytest.mark.parametrize(
    "positions",
    [
        range(3, 6),
        iter([3, 4, 5]),
        [np.int8(3), np.uint64(4), 5],
        array.array("H", [3, 4, 5]),
        np.array([5, 4, 3])[::-1],
        np.frombuffer(b"\0" + np.array([3, 4, 5]).tobytes(), np.int64, offset=1),
    ],
)
def test_without_a_length_the_last_true_ends_the_events(positions):
    assert gz.encode_positions(positions) == gz.encode([0, 0, 0, 1, 1, 1])


def test_a_long_range_takes_no_time_and_others_go_in_batches():
    assert len(gz.encode_positions(range(7, 2**60))) < 100
    assert gz.encode_positions(range(0, 1_200_000, 2)) == gz.encode_positions(np.arange(0, 1_200_000, 2))


@pytest.mark.parametrize(
    ("positions", "length", "named"),
    [
        ([5, 3], None, "3 follows 5"),
        (np.array([1, 4, 4]), None, "4 follows 4"),
        (np.r_[: 2**19, 7].astype(">i8"), None, f"7 follows {2**19 - 1}"),
        ([-1], None, "not -1"),
        (range(-2, 3), None, "not -2"),
        (np.array([-3, 2]), None, "not -3"),
        (np.array([2, -3]), None, "not -3"),
        (np.array([2, -1]), None, "not -1"),
        (np.array([2, -3], np.int32), None, "not -3"),
        (np.array([-3], np.int8), None, "not -3"),
        ([2**64], None, f"not {2**64}"),
        (np.array([2**64 - 1], np.uint64), None, f"not {2**64 - 1}"),
        ([2, 9], 9, "position 9 is not below the length, 9"),
        ([], -1, "length must be"),
        (np.ones((2, 2), int), None, "shape (2, 2)"),
    ],
)
def test_a_bad_position_is_named(positions, length, named):
    with pytest.raises(gz.InvalidArgumentError, match=re.escape(named)):
        gz.encode_positions(positions, length)


@pytest.mark.parametrize("positions", [[1.5], np.array([1.0]), [False, True], np.array([False, True]), "12"])
def test_positions_are_integers(positions):
    with pytest.raises(TypeError, match="integer"):
        gz.encode_positions(positions)


@given(events, st.sampled_from([{}, {"bitorder": "big"}, {"bitorder": "little"}]))
def test_bits_are_packed_as_numpy_packs_them(mask, order):
    stream = gz.encode_bits(np.packbits(mask, **order), len(mask), **order)
    assert stream == gz.encode(mask)
    bits, length = gz.decode_bits(stream, **order)
    assert_same(bits, np.packbits(mask, **order))
    assert length == len(mask)


def test_bits_in_rows():
    assert gz.decode(gz.encode_bits(b"\x9f", width=4)).tolist() == [[1, 0, 0, 1], [1, 1, 1, 1]]
    assert gz.decode(gz.encode_bits(b"\x9f", width=3)).shape == (8,)
    assert gz.decode(gz.encode_bits(b"", width=2**64 - 1)).shape == (0,)


def test_rows_that_were_packed_apart_must_have_no_padding():
    mask = noise((5, 16))
    assert gz.encode_bits(np.packbits(mask, axis=1), width=16) == gz.encode(mask)
    with pytest.raises(gz.InvalidArgumentError, match="16 bits, not the width 12"):
        gz.encode_bits(np.packbits(mask[:, :12], axis=1), width=12)


def test_bad_bits():
    with pytest.raises(gz.InvalidArgumentError, match="from 0 to 8, not 9"):
        gz.encode_bits(b"a", 9)
    with pytest.raises(gz.InvalidArgumentError, match="'msb'"):
        gz.encode_bits(b"a", bitorder="msb")
    for unpacked in (np.ones(8, bool), np.ones(8, int)):
        with pytest.raises(TypeError, match="packed bits must be"):
            gz.encode_bits(unpacked)


@given(st.binary(max_size=200), st.integers(1, 50), levels)
def test_bytes(part, repeats, level):
    restored = gz.decompress(gz.compress(part * repeats, level=level))
    assert type(restored) is bytes
    assert restored == part * repeats


def test_a_result_of_one_byte_is_not_pythons_shared_one():
    assert gz.decompress(gz.compress(b"a")) == b"a"
    assert bytes(1)[0] == b"\0"[0] == 0


def test_bytes_that_do_not_shrink():
    data = np.random.default_rng(0).bytes(3_000_000)
    assert gz.decompress(gz.compress(data, threads=2), threads=2) == data


def test_any_buffer_is_taken_in_c_order():
    numbers = np.arange(60.0).reshape(6, 10)
    for view in (numbers, numbers.T, numbers[::2], numbers[:0], numbers[0, 1], numbers.astype(">i2")):
        assert gz.decompress(gz.compress(view)) == view.tobytes()
    for text in ("text", np.array([None]), np.zeros(1, [("name", object)])):
        with pytest.raises(TypeError):
            gz.compress(text)


def test_a_stream_may_lie_in_any_buffer():
    mask = noise(999)
    stream = gz.encode(mask)
    with mmap.mmap(-1, len(stream)) as mapped:
        mapped.write(stream)
        for data in (mapped, bytearray(stream), memoryview(stream), np.frombuffer(stream[::-1], "u1")[::-1]):
            assert_same(gz.decode(data), mask)


def test_joined_streams_and_the_classic_format():
    assert gz.decode(gz.encode([1, 0]) + gz.encode([1])).tolist() == [True, False, True]
    assert gz.decode(b"\x04\x0f").tolist() == [True]
