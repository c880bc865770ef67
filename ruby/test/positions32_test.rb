# frozen_string_literal: true

require_relative "helper"

class Positions32Test < GizmoTest
  LAST = (1 << 32) - 1

  def test_they_are_the_same_events_as_positions
    random = Random.new(7)
    many = Array.new(300_000) { random.rand(LAST) }.sort.uniq
    [[[], nil], [[], 5], [[0, LAST], nil], [[3], 1 << 40], [many, nil]].each do |positions, length|
      stream = Gizmo.encode(positions, layout: :positions, length:)
      packed = positions.pack("L*")
      assert_equal stream, Gizmo.encode("-#{packed}".b.byteslice(1..), layout: :positions32, length:)
      expected = [packed, Gizmo::Reader.new(stream).length]
      [stream, StringIO.new(stream)].each { assert_equal expected, Gizmo.decode(_1, layout: :positions32) }
    end
  end

  def test_writers_and_readers
    stream = written { |writer| (writer << true).write([4, 9, 20].pack("L*"), layout: :positions32) << true }
    reader = Gizmo::Reader.new(stream, layout: :positions32)
    assert_equal [0, 2, [20].pack("L"), 21], [reader.first, reader.skip(10), reader.read(1), reader.pos]
    assert_equal [21], reader.to_a
  end

  def test_a_true_past_32_bits_is_refused_after_those_before_it
    stream = Gizmo.encode([LAST, LAST + 1], layout: :positions)
    assert_raises(Gizmo::LimitError) { Gizmo.decode(stream, layout: :positions32) }
    reader = Gizmo::Reader.new(stream, layout: :positions32)
    assert_equal [LAST].pack("L"), reader.readpartial(9)
    assert_raises(Gizmo::LimitError) { reader.read }
  end

  def test_bad_input
    assert_error(ArgumentError, /4 bytes each/) { Gizmo.encode("12345", layout: :positions32) }
    assert_error(TypeError, /must be a String/) { Gizmo.encode([1], layout: :positions32) }
    assert_raises(Gizmo::InvalidArgumentError) { Gizmo.encode([2, 2].pack("L*"), layout: :positions32) }
    assert_raises(Gizmo::InvalidArgumentError) { Gizmo.encode([2].pack("L"), layout: :positions32, length: 2) }
  end
end
