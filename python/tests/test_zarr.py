import json
import pickle

import numcodecs
import numpy as np
import pytest
import zarr
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes
from samples import assert_same, levels, masks, noise
from zarr.codecs import TransposeCodec

import gizmo_codec as gz
from gizmo_codec.numcodecs import Gizmo
from gizmo_codec.zarr import GizmoCodec

MASK = noise((70, 90), 0.1)


def create(store, shape=MASK.shape, chunks=(20, 30), dtype=bool, level="default", **options):
    codec = GizmoCodec(level)
    return zarr.create_array(
        store, shape=shape, chunks=chunks, dtype=dtype, serializer=codec, compressors=None, **options
    )


@settings(max_examples=25)
@given(masks(array_shapes(max_side=8)), st.integers(3, 9), st.booleans(), st.sampled_from("CF"), levels)
def test_any_shape_and_order_with_or_without_shards(mask, side, is_sharded, order, level):
    shards = (2 * side,) * mask.ndim if is_sharded else None
    array = create({}, mask.shape, (side,) * mask.ndim, level=level, shards=shards, config={"order": order})
    array[...] = mask
    assert_same(array[...], mask)


@pytest.mark.parametrize(
    "options", [{}, {"shards": (40, 60)}, {"fill_value": True}, {"filters": [TransposeCodec(order=(1, 0))]}]
)
def test_writing_and_reading_parts(options):
    array, expected = create({}, **options), MASK.copy()
    array[...] = MASK
    array[15:45, 3:50:2] = expected[15:45, 3:50:2] = True
    array[:20, :30] = expected[:20, :30] = np.arange(600).reshape(20, 30) % 3
    assert_same(array[...], expected)
    assert_same(array[33, 10:], expected[33, 10:])


def test_an_array_of_no_dimensions():
    array = create({}, (), ())
    array[...] = True
    assert array[...]


def test_a_chunk_is_a_plain_stream(tmp_path):
    create(tmp_path, level="best")[...] = MASK
    codecs = json.loads((tmp_path / "zarr.json").read_text())["codecs"]
    assert codecs == [{"name": "gizmo", "configuration": {"level": "best"}}]
    assert (tmp_path / "c/1/2").read_bytes() == gz.encode(MASK[20:40, 60:], level="best")


def test_zarr_finds_the_codecs_with_no_import(tmp_path, run_python):
    create(tmp_path / "plain")[...] = MASK
    create(tmp_path / "sharded", shards=(40, 60))[...] = MASK
    zarr.create_array(tmp_path / "old", data=MASK, zarr_format=2, compressors=Gizmo())
    script = "import zarr; print([int(zarr.open(name)[...].sum()) for name in ('plain', 'sharded', 'old')])"
    assert run_python(script) == str([int(MASK.sum())] * 3)


@pytest.mark.parametrize("shards", [None, (40, 60)])
def test_other_types_are_refused_at_once(shards):
    with pytest.raises(ValueError, match="bool, not uint8"):
        create({}, dtype="u1", shards=shards)


@pytest.mark.parametrize(
    ("chunk", "error"),
    [
        (gz.encode(MASK[:20, :29]), gz.CorruptError),
        (gz.encode_positions([], 2**60), gz.CorruptError),
        (gz.encode(MASK[:20, :30])[:-1], gz.TruncatedError),
        (bytes(600), gz.FormatError),
    ],
    ids=["short", "bomb", "cut", "zeroed"],
)
def test_a_bad_chunk(tmp_path, chunk, error):
    array = create(tmp_path)
    array[...] = MASK
    (tmp_path / "c/0/0").write_bytes(chunk)
    with pytest.raises(error):
        array[...]


def test_configuration():
    assert GizmoCodec.from_dict({"name": "gizmo"}) == GizmoCodec()
    for configuration, named in [
        ({"level": 9}, "not 9"),
        ({"speed": 1}, "'speed'"),
        ([], "does not describe"),
    ]:
        with pytest.raises(ValueError, match=named):
            GizmoCodec.from_dict({"name": "gizmo", "configuration": configuration})
    assert Gizmo("best").get_config() == {"id": "gizmo", "level": "best"}
    assert numcodecs.get_codec({"id": "gizmo", "level": "best"}) == Gizmo("best")


@pytest.mark.parametrize("kind", [GizmoCodec, Gizmo])
def test_codecs_pickle(kind):
    assert pickle.loads(pickle.dumps(kind("best"))) == kind("best") != kind()
    with pytest.raises(ValueError, match="'fast'"):
        kind("fast")


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("dtype", [bool, "u1", "f8", "M8[s]"])
def test_format_2(order, dtype):
    data = MASK.astype(int).astype(dtype)
    array = zarr.create_array(
        {}, shape=data.shape, dtype=dtype, chunks=(20, 30), zarr_format=2, order=order, compressors=Gizmo()
    )
    array[...] = data
    assert_same(array[...], data)


@pytest.mark.parametrize("order", ["C", "F"])
def test_numcodecs_decodes_into_out(order):
    stream = Gizmo().encode(np.asarray(MASK, order=order))
    out = np.empty(MASK.shape, bool, order)
    Gizmo().decode(stream, out)
    assert_same(out, MASK)
    for size in (MASK.size - 1, MASK.size + 1):
        with pytest.raises(gz.Error):
            Gizmo().decode(stream, bytearray(size))


def test_numcodecs_codes_bools_as_events_and_the_rest_as_bytes():
    assert Gizmo().encode(MASK) == gz.encode(MASK)
    assert Gizmo().encode(b"text") == gz.compress(b"text")
    assert bytes(Gizmo().decode(gz.compress(b"text"))) == b"text"


def test_numcodecs_writes_no_chunk_that_it_cannot_read():
    with pytest.raises(gz.LimitError, match="smaller chunks"):
        Gizmo().encode(np.broadcast_to(False, 2**30 + 1))
