import bisect
import mmap
import operator
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import assert_same, noise

import gizmo_codec as gz

numbers = st.integers(0, 99) | st.integers(2**64 - 30, 2**64 - 2) | st.integers(0, 2**64 - 2)
sets = st.sets(numbers, max_size=40)
OPERATORS = [operator.and_, operator.or_, operator.xor, operator.sub]


def bitmap(positions, length=None):
    return gz.Bitmap(gz.encode_positions(positions, length))


@given(sets, st.lists(numbers | st.integers(-30, 0) | st.integers(2**64 - 1, 2**70)))
def test_questions_agree_with_a_set(members, asked):
    stored, ordered = bitmap(members), sorted(members)
    assert (list(stored), len(stored), bool(stored)) == (ordered, len(members), bool(members))
    assert [stored.select(rank) for rank in range(-len(members), len(members))] == ordered * 2
    asked += ordered
    assert (
        [at in stored for at in asked] == stored.contains(asked).tolist() == [at in members for at in asked]
    )
    assert [stored.rank(at) for at in asked] == [bisect.bisect_left(ordered, at) for at in asked]
    for rank in (len(members), -len(members) - 1, 2**70):
        with pytest.raises(IndexError, match=str(rank)):
            stored.select(rank)


@given(sets, sets, st.sampled_from(OPERATORS))
def test_operators_agree_with_sets(left, right, operate):
    a, b = bitmap(left), bitmap(right)
    assert bytes(operate(a, b)) == gz.encode_positions(operate(left, right), max(a.length, b.length))
    assert set(operate(a, a)) == operate(left, left)
    assert (a == b) == (left == right)


def test_equality_is_of_the_sets():
    assert bitmap([1, 2], 99) == bitmap([1, 2]) != bitmap([1, 3])
    assert bitmap([1]) != {1}
    with pytest.raises(TypeError):
        bitmap([1]) & {1}


def test_masks_of_one_width_combine_to_their_shape():
    a, b = noise((40, 50)), noise((40, 50), seed=1)
    assert_same(gz.decode(bytes(gz.Bitmap(gz.encode(a)) ^ gz.Bitmap(gz.encode(b)))), a ^ b)


@pytest.mark.parametrize("dtype", ["i8", "u8", "i4", ">u4", "O"])
def test_contains_keeps_the_shape(dtype):
    mask = noise(3_000_000, 0.1)
    asked = np.random.default_rng(0).integers(0, len(mask), (30, 40)).T
    assert_same(gz.Bitmap(gz.encode(mask), max_memory=0).contains(asked.astype(dtype)), mask[asked])


def test_what_is_no_position():
    stored = bitmap([3, 2**64 - 2])
    assert stored.contains(np.array([-2, 3])).tolist() == [False, True]
    assert [at in stored for at in ("3", None, 3.5, 3.0, np.int8(3))] == [False, False, False, True, True]
    for asked in ([3.5], np.array([3.5]), np.array([True])):
        with pytest.raises(TypeError):
            stored.contains(asked)


def test_long_sets():
    assert list(bitmap(range(5, 30_000, 3))) == list(range(5, 30_000, 3))
    most = bitmap(range(2**64 - 1)) - bitmap([7])
    assert most
    assert (most.trues, most.select(7)) == (2**64 - 2, 8)


def test_a_mapped_file(tmp_path):
    (tmp_path / "set").write_bytes(gz.encode_positions([5, 70]))
    with open(tmp_path / "set", "rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
        with gz.Bitmap(mapped) as stored:
            with pytest.raises(BufferError):
                mapped.close()
            copy = pickle.loads(pickle.dumps(stored))
        with pytest.raises(gz.StateError, match="closed"):
            stored.rank(9)
    assert list(copy) == [5, 70]


def test_streams_that_are_no_bitmaps():
    stream = gz.encode(noise(4000))
    for data, error in [
        (b"\x04\x0f", gz.FormatError),
        (gz.compress(b"a"), gz.StateError),
        (stream[:-1], gz.Error),
    ]:
        with pytest.raises(error):
            gz.Bitmap(data)
    with pytest.raises(gz.CorruptError):
        list(gz.Bitmap(stream[:99] + bytes([stream[99] ^ 1]) + stream[100:]))


def test_threads_share_bitmaps_either_way_round():
    masks = noise(50_000), noise(50_000, seed=1)
    a, b = (gz.Bitmap(gz.encode(mask)) for mask in masks)
    with ThreadPoolExecutor(4) as pool:
        assert set(map(len, pool.map(operator.and_, [a, b] * 100, [b, a] * 100))) == {
            (masks[0] & masks[1]).sum()
        }
