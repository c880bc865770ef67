# frozen_string_literal: true

require_relative "helper"

class OneCallTest < GizmoTest
  def test_every_layout_gives_the_same_stream_and_comes_back
    events = roulette(100_003) << false
    stream = Gizmo.encode(events)
    { bools: events, runs: runs_of(events), bits: [bits_of(events), events.size],
      positions: [positions_of(events), events.size] }.each do |layout, decoded|
      data, length = %i[bits positions].include?(layout) ? decoded : [decoded, nil]
      assert_equal stream, Gizmo.encode(data, layout:, length:)
      assert_equal decoded, Gizmo.decode(stream, layout:)
    end
  end

  def test_short_arrays_of_every_length_in_both_formats
    random = Random.new(2)
    arrays = [[], [false], [true], [true, true]] + (3..130).map { |size| Array.new(size) { random.rand(2).zero? } }
    %i[framed classic].each do |format|
      streams = arrays.map { |events| Gizmo.encode(events, format:) }
      assert_equal streams, streams.uniq
      assert_equal(arrays, streams.map { |stream| Gizmo.decode(stream) })
    end
  end

  def test_options_reach_the_library
    events = roulette(50_000)
    stream = Gizmo.encode(events)
    assert_operator Gizmo.encode(events, level: :best).size, :<, stream.size
    assert_equal "\x04\x0f".b, Gizmo.encode([true], format: :classic, exponent: 4)
    assert_equal [true, false], Gizmo.decode("\x04\x0f", keep_terminator: true)
    assert_equal events.map(&:!), Gizmo.decode(stream, invert: true)
    assert_equal events.map(&:!), Gizmo.decode(Gizmo.encode(events, invert: true))
    assert_equal stream, Gizmo.encode(bits_of(events, "B*"), layout: :bits, bit_order: :msb_first)
    assert_equal [bits_of(events, "B*"), 50_000], Gizmo.decode(stream, layout: :bits, bit_order: :msb_first)
  end

  def test_lengths
    assert_equal [true] * 3, Gizmo.decode(Gizmo.encode("\xff", layout: :bits, length: 3))
    assert_equal [[5], 1000], Gizmo.decode(Gizmo.encode([5], layout: :positions, length: 1000), layout: :positions)
    assert_equal [false, true], Gizmo.decode(Gizmo.encode([1], layout: :positions))
    assert_equal [1 << 32, 1 << 63], Gizmo.decode(Gizmo.encode([1 << 32, 1 << 63], layout: :runs), layout: :runs)
    longest = (1 << 64) - 1
    assert_equal [[], longest], Gizmo.decode(Gizmo.encode([], layout: :positions, length: longest), layout: :positions)
  end

  def test_an_empty_stream_is_empty_in_every_layout
    [Gizmo.encode([]), Gizmo.compress(""), Gizmo.encode([], format: :classic)].each do |stream|
      assert_equal([[], [], ["", 0], [[], 0]], %i[bools runs bits positions].map { Gizmo.decode(stream, layout: _1) })
      assert_empty Gizmo.decompress(stream)
    end
  end

  def test_each_byte_codec
    bytes = text(3000)
    streams = %i[lz77 bwt rle].map { |codec| Gizmo.compress(bytes, codec:) }
    assert_equal streams, streams.uniq
    assert_equal streams.first(2), [Gizmo.compress(bytes), Gizmo.compress(bytes, level: :best)]
    assert_operator Gizmo.compress(bytes, block_size: 100).size, :>, streams.first.size
    assert_equal bytes * 3, Gizmo.decompress(streams.join)
  end

  def test_strings_of_any_encoding_come_back_as_binary_and_untouched
    ["héllo ☃", "héllo".encode("UTF-16LE"), +"\xff\xfe bad", "a\0b\0", +"", "é" * 5000].each do |string|
      before = [string.bytes, string.encoding, string.frozen?]
      [Gizmo.decompress(Gizmo.compress(string)),
       Gizmo.decode(Gizmo.encode(string, layout: :bits), layout: :bits).first,
       Gizmo::ByteReader.new(written(Gizmo::ByteWriter) { _1 << string }.force_encoding("UTF-16LE")).read]
        .each { assert_equal [string.b, Encoding::BINARY, string.b.ascii_only?], [_1, _1.encoding, _1.ascii_only?] }
      assert_equal before, [string.bytes, string.encoding, string.frozen?]
    end
  end
end
