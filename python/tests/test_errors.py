import pickle

import numpy as np
import pytest
from samples import noise

import gizmo_codec as gz

DECODERS = [gz.decode, gz.decode_bits, gz.decode_positions, gz.decode_arrow]


@pytest.mark.parametrize("decode", [*DECODERS, gz.decompress])
def test_every_cut_and_flip_is_an_error(decode):
    stream = gz.compress(b"red, black, " * 9) if decode is gz.decompress else gz.encode(noise((9, 40), 0.1))
    for size in range(len(stream)):
        with pytest.raises(gz.TruncatedError):
            decode(stream[:size])
    for bit in range(8 * len(stream)):
        damaged = bytearray(stream)
        damaged[bit // 8] ^= 1 << bit % 8
        with pytest.raises(gz.Error):
            decode(damaged)


def test_each_fault_has_its_class():
    stream = gz.encode(noise(400))
    with pytest.raises(gz.FormatError, match="not a gizmo stream"):
        gz.decode(b"plain text")
    with pytest.raises(gz.FormatError):
        gz.decompress(b"\x1f\x8b\x08\0\0\0\0\0")
    with pytest.raises(gz.CorruptError, match="at byte"):
        gz.decode(stream[:30] + bytes([stream[30] ^ 1]) + stream[31:])
    with pytest.raises(gz.UnsupportedError, match="newer gizmo"):
        gz.decode(stream[:2] + b"\xf0" + stream[3:])
    with pytest.raises(gz.StateError, match="holds events"):
        gz.decompress(stream)
    with pytest.raises(gz.StateError, match="holds bytes"):
        gz.decode(gz.compress(b"text"))


@pytest.mark.parametrize("decode", DECODERS)
def test_a_bomb_stops_at_a_gibibyte(decode):
    with pytest.raises(gz.LimitError, match=str(2**30)):
        decode(gz.encode_positions(range(2**60)))


def test_the_default_limit_counts_the_bytes_of_the_result():
    stream = gz.encode_positions([7], 2**30 + 1)
    with pytest.raises(gz.LimitError):
        gz.decode(stream)
    assert gz.decode_positions(stream).tolist() == [7]


@pytest.mark.parametrize("decode", [*DECODERS, gz.decompress])
def test_max_output(decode):
    stream = gz.compress(bytes(100)) if decode is gz.decompress else gz.encode(np.ones(100, bool))
    decode(stream, max_output=100)
    with pytest.raises(gz.LimitError, match="99"):
        decode(stream, max_output=99)


@pytest.mark.parametrize("length", [2**60, 2**64 - 1])
def test_a_result_that_cannot_fit_is_a_memory_error(length):
    with pytest.raises(MemoryError):
        gz.decode(gz.encode_positions([], length), max_output=length)


def test_bad_options_are_named():
    with pytest.raises(gz.InvalidArgumentError, match="'default' or 'best', not 9"):
        gz.encode([1], level=9)
    with pytest.raises(gz.InvalidArgumentError, match=r"threads .* not -1"):
        gz.encode([1], threads=-1)
    with pytest.raises(TypeError, match="max_output must be an integer"):
        gz.decode(gz.encode([1]), max_output=1e9)


def test_errors_cross_between_processes():
    with pytest.raises(gz.Error) as caught:
        gz.decode(b"")
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), copy.args) == (gz.TruncatedError, caught.value.args)
